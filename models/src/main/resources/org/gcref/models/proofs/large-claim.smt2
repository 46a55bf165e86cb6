(set-info :invariants "FORWARDED-ONCE")
(set-info :claim "One worker wins a large object, and each loser then learns the space that the winner has named.")
(set-info :assumes "Claims are cleared only in a stop.")

(declare-sort Thread 0)
(declare-datatype Word ((claim)))
(include memory)

(declare-datatype Pc ((start) (saw-free) (won) (lost) (told)))
(declare-datatype State ((state (memory Memory) (pc (Array Thread Pc)) (space (Array Thread Int)))))

(define-fun at ((s State) (t Thread) (here Pc)) Bool (= (select (pc s) t) here))

(define-fun init ((s State)) Bool (and (= (latest now claim) 0) (forall ((t Thread)) (at s t start))))

(define-step BlockDescriptors.claimLarge.look () (at s t start) (read claim) (next (pc t (ite (= got 0) saw-free lost))))

(define-step BlockDescriptors.claimLarge.win ((wanted Int))
  (at s t saw-free) (= got 0) (> wanted 0)
  (update claim wanted)
  (next (pc t won) (space t wanted)))

(define-step BlockDescriptors.claimLarge.lose () (at s t saw-free) (distinct got 0) (read claim) (next (pc t lost)))

(define-step BlockDescriptors.claimedSpace () (at s t lost) (read claim) (next (pc t told) (space t got)))

; claimLarge has returned true.
(define-step winner () (at s t won) (mark 0) (next))

(define-fun safe ((s State)) Bool (and
  (forall ((t Thread) (u Thread)) (=> (and (at s t won) (at s u won)) (= t u)))
  (forall ((t Thread)) (=> (or (at s t won) (at s t told))
    (and (> (latest now claim) 0) (= (select (space s) t) (latest now claim)))))))

(define-fun invariant ((s State)) Bool (and
  (safe s)
  (<= (last now claim) 1)
  (= (value claim 0) 0)
  (=> (= (last now claim) 1) (> (value claim 1) 0))
  (forall ((t Thread)) (=> (at s t lost) (= (view now t claim) 1)))))

(instance (sizes (Thread 2)))
