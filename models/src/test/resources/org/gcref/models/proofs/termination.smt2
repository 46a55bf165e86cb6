; IDLE-MEANS-NO-WORK: any number of workers, with a pending set for each of any number of spaces.
; The count may rise from zero; see Note [The count can rise from zero].

(declare-sort Thread 0)
(declare-sort Space 0)

(declare-datatype Pc ((counted) (idle) (peeking) (returning) (left)))
(declare-datatype State ((state
  (running Int)
  (pending (Array Space Int))
  (pc (Array Thread Pc))
  (busy (Array Thread Bool))                    ; it has roots or blocks of its own to scan
  (seen-empty (Array Thread (Array Space Bool))) ; since it last exported
  (exporter (Array Space Thread))               ; ghost: who added last
  (ticket (Array Thread Int))                   ; ghost: each counted worker has its own number below the count,
  (holder (Array Int Thread)))))                ; which says "the count is at least theirs" without counting a set

(define-fun at ((s State) (t Thread) (here Pc)) Bool (= (select (pc s) t) here))
(define-fun goto ((s State) (t Thread) (next Pc)) State ((_ update-field pc) s (store (pc s) t next)))
(define-fun set-busy ((s State) (t Thread) (b Bool)) State ((_ update-field busy) s (store (busy s) t b)))
(define-fun add-pending ((s State) (k Space) (change Int)) State
  ((_ update-field pending) s (store (pending s) k (+ (select (pending s) k) change))))
(define-fun set-seen ((s State) (t Thread) (seen (Array Space Bool))) State
  ((_ update-field seen-empty) s (store (seen-empty s) t seen)))
(define-fun no-space () (Array Space Bool) ((as const (Array Space Bool)) false))
(define-fun give-ticket ((s State) (t Thread) (i Int)) State
  ((_ update-field holder) ((_ update-field ticket) s (store (ticket s) t i)) (store (holder s) i t)))
(define-fun has-ticket ((s State) (t Thread)) Bool
  (let ((i (select (ticket s) t))) (and (<= 0 i) (< i (running s)) (= (select (holder s) i) t))))
(define-fun leave-count ((s State) (t Thread)) State
  (let ((last (select (holder s) (- (running s) 1))))
    (goto ((_ update-field running)
            (ite (= (select (ticket s) last) (- (running s) 1)) (give-ticket s last (select (ticket s) t)) s)
            (- (running s) 1))
          t (ite (= (running s) 1) left idle))))

; TerminationDetector.reset.
(define-fun init ((s State)) Bool (and
  (forall ((t Thread)) (and (at s t counted) (has-ticket s t)))
  (forall ((t Thread) (k Space)) (not (select (select (seen-empty s) t) k)))
  (forall ((k Space)) (= (select (pending s) k) 0))))

; PendingBlockSet.add, from Workspace.export.
(define-fun step.export ((s State) (n State) (t Thread)) Bool (exists ((k Space)) (and
  (select (busy s) t)
  (= n ((_ update-field exporter) (set-seen (add-pending s k 1) t no-space) (store (exporter s) k t))))))

; PendingBlockSet.take gets a block.
(define-fun step.take ((s State) (n State) (t Thread)) Bool (exists ((k Space)) (and
  (at s t counted) (> (select (pending s) k) 0)
  (= n (set-busy (add-pending s k (- 1)) t true)))))

; PendingBlockSet.take reads a size.
(define-fun step.look ((s State) (n State) (t Thread)) Bool (exists ((k Space)) (and
  (at s t counted)
  (= n (ite (> (select (pending s) k) 0) s (set-seen s t (store (select (seen-empty s) t) k true)))))))

; TerminationDetector.awaitWork counts down. CopyWorker.run calls it when scavengeAll has run out of the worker's own blocks and
; found every pending set empty.
(define-fun step.count-out ((s State) (n State) (t Thread)) Bool (and
  (at s t counted) (forall ((k Space)) (select (select (seen-empty s) t) k))
  (= n (set-busy (leave-count s t) t false))))

; TerminationDetector.awaitWork reads the count.
(define-fun step.read-count ((s State) (n State) (t Thread)) Bool (and
  (or (at s t idle) (at s t peeking))
  (= n (goto s t (ite (= (running s) 0) left peeking)))))

; CopyWorker.anyPending reads a size.
(define-fun step.peek ((s State) (n State) (t Thread)) Bool (exists ((k Space)) (and
  (at s t peeking)
  (= n (goto s t (ite (> (select (pending s) k) 0) returning peeking))))))

; TerminationDetector.awaitWork counts up.
(define-fun step.count-in ((s State) (n State) (t Thread)) Bool (and
  (at s t returning)
  (= n (goto (set-seen ((_ update-field running) (give-ticket s t (running s)) (+ (running s) 1)) t no-space)
             t counted))))

(define-fun no-work ((s State)) Bool (and
  (forall ((k Space)) (<= (select (pending s) k) 0))
  (forall ((t Thread)) (not (select (busy s) t)))))

; At zero there is no work, and once a worker has left there never is again.
(define-fun safe ((s State)) Bool (and
  (=> (= (running s) 0) (no-work s))
  (forall ((t Thread)) (=> (at s t left) (no-work s)))))

(define-fun invariant ((s State)) Bool (and
  (>= (running s) 0)
  (forall ((t Thread)) (=> (at s t left) (no-work s)))
  (forall ((t Thread)) (=> (at s t counted) (has-ticket s t)))
  (forall ((t Thread)) (=> (select (busy s) t) (at s t counted)))
  (forall ((k Space)) (=> (> (select (pending s) k) 0)
    (and (at s (select (exporter s) k) counted) (not (select (select (seen-empty s) (select (exporter s) k)) k)))))))

(set-info :run "look look look count-out export read-count peek take count-in")

; A worker takes a block before it counts itself in.
(define-fun twin.take-uncounted ((s State) (n State) (t Thread)) Bool (exists ((k Space)) (and
  (at s t returning) (> (select (pending s) k) 0)
  (= n (set-busy (add-pending s k (- 1)) t true)))))
(set-info :broken-run "look look look count-out look look look count-out export read-count peek take-uncounted
  look look look count-out")
