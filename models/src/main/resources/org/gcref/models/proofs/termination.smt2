(set-info :invariants "IDLE-MEANS-NO-WORK TERMINATES")
(set-info :claim "At a count of zero there is no work, once a worker has left there never is again, and no worker sleeps through the end.")
(set-info :assumes "A worker has scanned its own blocks when it counts itself out. The count is reset while no worker runs.")

; Any number of workers, with a pending set for each of any number of spaces. The count may rise from zero; see
; Note [The count can rise from zero].

(declare-sort Thread 0)
(declare-sort Space 0)
(declare-datatype Word ((running) (changed) (pending (of Space))))
(include memory)
(define-sort Counted () Thread)
(include counting)

; A worker that is `peeking` may be asleep.
(declare-datatype Pc ((counted) (idle) (testing) (peeking) (returning) (waking) (left)))
(declare-datatype State ((state
  (memory Memory)
  (pc (Array Thread Pc))
  (busy (Array Thread Bool))                     ; it has roots or blocks of its own to scan
  (seen-empty (Array Thread (Array Space Bool))) ; since it last exported
  (heard (Array Thread Int))
  (exporter (Array Space Thread))                ; ghost: who added last
  (last-out Thread)                              ; ghost: who counted out last
  (count Tickets))))

(define-fun at ((s State) (t Thread) (here Pc)) Bool (= (select (pc s) t) here))
(define-fun no-space () (Array Space Bool) ((as const (Array Space Bool)) false))
(define-fun after-seeing ((s State) (t Thread) (k Space) (size Int)) (Array Space Bool)
  (ite (> size 0) (select (seen-empty s) t) (store (select (seen-empty s) t) k true)))

; TerminationDetector.reset.
(define-fun init ((s State)) Bool (and
  (forall ((t Thread)) (and (at s t counted) (select (busy s) t) (has-ticket (count s) t (latest now running))))
  (forall ((t Thread)) (= (select (seen-empty s) t) no-space))
  (forall ((k Space)) (= (latest now (pending k)) 0))
  (= (latest now changed) 0)))

(define-step PendingBlockSet.add.count ((k Space)) (read-locked (pending k)) (next))

(define-step PendingBlockSet.add.export ((k Space))
  (select (busy s) t)
  (write-locked (pending k) (+ got 1))
  (next (seen-empty t no-space) (exporter k t)))

(define-step TerminationDetector.offerWork () (update changed (+ got 1)) (next))

(define-step PendingBlockSet.size.look ((k Space))
  (at s t counted)
  (read (pending k))
  (next (seen-empty t (after-seeing s t k got))))

(define-step PendingBlockSet.take.count ((k Space))
  (read-locked (pending k))
  (next (seen-empty t (after-seeing s t k got))))

(define-step PendingBlockSet.take.remove ((k Space))
  (at s t counted) (> got 0)
  (write-locked (pending k) (- got 1))
  (next (busy t true)))

; CopyWorker.run does this when it has run out of its own blocks, and found every pending set empty.
(define-step TerminationDetector.awaitWork.count-out ()
  (at s t counted) (forall ((k Space)) (select (select (seen-empty s) t) k))
  (update running (- got 1))
  (next (pc t (ite (= got 1) waking idle)) (busy t false) (last-out t) (count (return-ticket (count s) t got))))

(define-step TerminationDetector.awaitWork.wake () (at s t waking) (update changed (+ got 1)) (next (pc t left)))

(define-step TerminationDetector.awaitWork.listen ()
  (or (at s t idle) (at s t peeking))
  (read changed)
  (next (pc t testing) (heard t got)))

(define-step TerminationDetector.awaitWork.read-count ()
  (at s t testing)
  (read running)
  (next (pc t (ite (= got 0) left peeking))))

; For CopyWorker.anyPending.
(define-step PendingBlockSet.size.peek ((k Space))
  (at s t peeking)
  (read (pending k))
  (next (pc t (ite (> got 0) returning peeking))))

(define-step TerminationDetector.awaitWork.count-in ()
  (at s t returning)
  (update running (+ got 1))
  (next (pc t counted) (seen-empty t no-space) (count (give-ticket (count s) t got))))

(define-fun no-work ((s State)) Bool (and
  (forall ((k Space)) (<= (latest now (pending k)) 0))
  (forall ((t Thread)) (not (select (busy s) t)))))
(define-fun is-over ((s State)) Bool (= (latest now running) 0))
(define-fun unwoken ((s State) (t Thread)) Bool (= (select (heard s) t) (latest now changed)))

(define-fun safe ((s State)) Bool (and
  (=> (is-over s) (no-work s))
  (forall ((t Thread)) (=> (at s t left) (no-work s)))
  (forall ((t Thread)) (=> (and (at s t peeking) (unwoken s t) (is-over s)) (at s (last-out s) waking)))))

(define-fun invariant ((s State)) Bool (and
  (safe s)
  (only-updated now running 0)
  (is-signal now changed)
  (>= (latest now running) 0)
  ; A stale zero is as good as a fresh one.
  (forall ((j Time)) (=> (and (stored now running j) (= (value running j) 0)) (no-work s)))
  (forall ((t Thread)) (=> (at s t waking) (no-work s)))
  (forall ((t Thread)) (=> (at s t counted) (has-ticket (count s) t (latest now running))))
  (forall ((t Thread)) (=> (select (busy s) t) (at s t counted)))
  ; Others may miss a block, but the worker that exported it cannot.
  (forall ((k Space)) (let ((t (select (exporter s) k))) (=> (> (latest now (pending k)) 0)
    (and (at s t counted) (not (select (select (seen-empty s) t) k))))))
  (forall ((k Space) (j Time)) (=> (and (> (latest now (pending k)) 0) (readable now (select (exporter s) k) (pending k) j))
    (> (value (pending k) j) 0)))
  (forall ((k Space)) (>= (latest now (pending k)) 0))
  (=> (is-over s) (or (publishes now changed running) (and (at s (last-out s) waking) (sees now (last-out s) running))))
  (forall ((t Thread)) (=> (or (at s t testing) (at s t peeking)) (<= (select (heard s) t) (latest now changed))))
  (forall ((t Thread)) (=> (and (at s t testing) (unwoken s t))
    (>= (view now t running) (carries changed (last now changed) running))))))

(instance (sizes (Thread 3) (Space 3)))
