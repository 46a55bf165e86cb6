(set-info :invariants "SWEPT-BEFORE-MARKING")
(set-info :claim "When finish returns, every queued block has been swept by one thread, and the caller sees all of that work.")
(set-info :assumes "Queues are filled only in a stop.")

; A queue holds the number of its blocks that are left, and they are taken from the highest down.

(declare-sort Thread 0)
(declare-sort Class 0)
(declare-sort Block 0)
(declare-datatype Word ((in-hand) (queue (of Class)) (marks (in Block))))
(include memory)
(define-sort Counted () Block)
(include counting)

(declare-fun class-of (Block) Class)
(declare-fun number (Block) Int)

(declare-datatype Pc ((idle) (wanting) (counting) (unlinking) (sweeping) (swept) (finished)))
(declare-datatype State ((state
  (memory Memory)
  (locked Bool)
  (pc (Array Thread Pc))
  (class (Array Thread Class))
  (taken (Array Thread Block))
  (seen-empty (Array Thread Class Bool))
  (added (Array Block Time))           ; ghost: when a block was counted; 0 if it has not been
  (held (Array Block Bool))            ; ghost: it is counted now
  (locker Thread)                     ; ghost: who has taken the lock last
  (count Tickets))))

(define-fun at ((s State) (t Thread) (here Pc)) Bool (= (select (pc s) t) here))
(define-fun its-class ((s State) (t Thread)) Class (select (class s) t))
(define-fun its-block ((s State) (t Thread)) Block (select (taken s) t))
(define-fun its-number ((s State) (t Thread)) Int (number (its-block s t)))
(define-fun has-seen-empty ((s State) (t Thread) (c Class)) Bool (select (seen-empty s) t c))

(define-fun init ((s State)) Bool (and
  (not (locked s)) (= (latest now in-hand) 0)
  (forall ((t Thread)) (at s t idle))
  (forall ((t Thread) (c Class)) (not (has-seen-empty s t c)))
  (= (added s) ((as const (Array Block Time)) 0)) (= (held s) ((as const (Array Block Bool)) false))))

(define-step Sweeper.sweepOne.peek ((c Class))
  (at s t idle)
  (read (queue c))
  (next (pc t (ite (> got 0) wanting idle)) (class t c) (seen-empty t c (<= got 0))))

(define-step Sweeper.sweepOne.head ((b Block))
  (at s t wanting) (not (locked s)) (=> (> got 0) (and (= (class-of b) (its-class s t)) (= (number b) got)))
  (read-locked (queue (its-class s t)))
  (next (pc t (ite (> got 0) counting idle)) (locked (> got 0)) (locker t) (taken t b)
        (seen-empty t (its-class s t) (<= got 0))))

(define-step Sweeper.sweepOne.count ()
  (at s t counting)
  (update in-hand (+ got 1))
  (next (pc t unlinking) (count (give-ticket (count s) (its-block s t) got))
        (added (its-block s t) (time-written then)) (held (its-block s t) true)))

(define-step Sweeper.sweepOne.unlink ()
  (at s t unlinking)
  (write-locked (queue (its-class s t)) (- (its-number s t) 1))
  (next (pc t sweeping) (locked false)))

(define-step Sweeper.sweepOne.sweep () (at s t sweeping) (write (marks (its-block s t)) 0) (next (pc t swept)))

(define-step Sweeper.sweepOne.uncount ()
  (at s t swept)
  (update in-hand (- got 1))
  (next (pc t idle) (held (its-block s t) false) (count (return-ticket (count s) (its-block s t) got))))

(define-step Sweeper.finish ()
  (at s t idle) (forall ((c Class)) (! (has-seen-empty s t c) :pattern ((last now (queue c)))))
  (read in-hand)
  (next (pc t (ite (= got 0) finished idle))))

; Sweeper.finish has returned.
(define-step returned () (at s t finished) (mark 0) (next))

(define-fun when ((s State) (b Block)) Time (select (added s) b))
(define-fun has-block ((s State) (t Thread)) Bool (or (at s t unlinking) (at s t sweeping) (at s t swept)))
(define-fun has-lock ((s State) (t Thread)) Bool (or (at s t counting) (at s t unlinking)))
(define-fun is-held ((s State) (b Block)) Bool (select (held s) b))

(define-fun safe ((s State)) Bool (and
  (forall ((t Thread) (c Class)) (=> (at s t finished) (<= (latest now (queue c)) 0)))
  (forall ((t Thread) (b Block)) (=> (at s t finished) (not (is-held s b))))
  (forall ((t Thread) (b Block)) (=> (at s t finished) (sees now t (marks b))))))

(define-fun invariant ((s State)) Bool (and
  (safe s)
  (only-updated now in-hand 0)
  (>= (latest now in-hand) 0)
  (forall ((t Thread) (u Thread)) (=> (and (has-block s t) (has-block s u) (= (its-block s t) (its-block s u))) (= t u)))
  (forall ((t Thread)) (=> (has-lock s t)
    (and (locked s) (= t (locker s)) (= (class-of (its-block s t)) (its-class s t))
         (> (its-number s t) 0) (= (its-number s t) (latest now (queue (its-class s t)))))))
  (forall ((t Thread)) (=> (has-block s t) (and (select (held s) (its-block s t)) (sees now t (marks (its-block s t))))))
  (forall ((b Block)) (=> (is-held s b) (and (> (when s b) 0) (has-ticket (count s) b (latest now in-hand)))))
  (forall ((t Thread)) (=> (at s t unlinking) (<= (when s (its-block s t)) (view now t in-hand))))
  (forall ((b Block)) (<= 0 (when s b) (last now in-hand)))
  (forall ((b Block)) (=> (= (when s b) 0) (= (last now (marks b)) 0)))
  ; A queue's last store shows every block that has left it as counted, and an empty queue stays so.
  (forall ((b Block)) (=> (> (when s b) 0)
    (or (and (at s (locker s) unlinking) (= (its-block s (locker s)) b))
        (let ((q (queue (class-of b)))) (and (> (number b) (latest now q)) (<= (when s b) (carries q (last now q) in-hand)))))))
  (forall ((c Class) (k Time)) (=> (and (stored now (queue c) k) (<= (value (queue c) k) 0)) (= k (last now (queue c)))))
  (forall ((t Thread) (c Class)) (=> (has-seen-empty s t c)
    (and (<= (latest now (queue c)) 0) (<= (carries (queue c) (last now (queue c)) in-hand) (view now t in-hand)))))
  ; Any zero after a block was counted comes after its sweep.
  (forall ((b Block)) (or (is-held s b) (publishes now in-hand (marks b))))
  (forall ((b Block) (k Time)) (! (=> (and (stored now in-hand k) (= (value in-hand k) 0) (< 0 (when s b)) (<= (when s b) k))
    (and (not (is-held s b)) (= (carries in-hand k (marks b)) (last now (marks b)))))
    :pattern ((stored now in-hand k) (when s b))))))

(instance
  (sizes (Thread 2) (Class 1) (Block 2))
  (define-fun class-of ((b Block)) Class 0)
  (define-fun number ((b Block)) Int (+ b 1)))
