(set-info :invariants "NO-DATA-RACE")
(set-info :claim "A spin lock has one holder, who sees all that earlier holders have written.")
(set-info :assumes "Only the holder unlocks.")

(declare-sort Thread 0)
(declare-datatype Word ((flag) (guarded)))
(include memory)

(declare-datatype State ((state (memory Memory) (holds (Array Thread Bool)))))

(define-fun init ((s State)) Bool (and (= (latest now flag) 0) (forall ((t Thread)) (not (select (holds s) t)))))

(define-step SpinLock.lock.win () (= got 0) (update flag 1) (next (holds t true)))
(define-step SpinLock.lock.lose () (distinct got 0) (read flag) (next))
(define-step SpinLock.unlock () (select (holds s) t) (write flag 0) (next (holds t false)))

; The holder's own work.
(define-step use ((v Int)) (select (holds s) t) (write guarded v) (next))

(define-fun safe ((s State)) Bool
  (forall ((t Thread) (u Thread)) (=> (and (select (holds s) t) (select (holds s) u)) (= t u))))

(define-fun invariant ((s State)) Bool (and
  (safe s)
  ; Each unlock but the last has been followed at once by a lock.
  (forall ((k Time)) (=> (and (stored now flag k) (= (value flag k) 0) (< k (last now flag))) (stored now flag (+ k 1))))
  (=> (= (latest now flag) 0) (publishes now flag guarded))
  (forall ((t Thread)) (=> (select (holds s) t)
    (and (distinct (latest now flag) 0) (sees now t flag) (sees now t guarded))))))

(instance (sizes (Thread 2)))
