(set-info :invariants "SPARK-TAKEN-ONCE")
(set-info :claim "Each spark is taken once, by the owner or by one thief, who reads the entry that was pushed, and none is lost.")
(set-info :assumes "The ring has room, so it does not grow. The stop that resets the ends is left out.")

(declare-sort Thread 0)
(declare-datatype Word ((top) (bottom) (entry (index Int))))
(include memory)

(declare-const owner Thread)
(declare-const capacity Int)
(declare-fun slot (Int) Int)
(define-fun entry-at ((position Int)) Word (entry (slot position)))
(define-fun assumed () Bool (and (> capacity 0)
  (forall ((p Int) (q Int)) (=> (and (< p q) (< (- q p) capacity)) (distinct (slot p) (slot q))))))

(declare-datatype Pc (
  (resting) (pushing) (has-room) (has-written)
  (popping) (withdrawn) (has-spare) (has-last) (contending) (restoring)
  (has-top) (has-range) (has-entry)))
(declare-datatype State ((state
  (memory Memory)
  (pc (Array Thread Pc))
  (position (Array Thread Int))       ; the bottom that the owner has, or the top that a thief has
  (spark (Array Thread Int))          ; what it will return; 0 for none
  (size Int)                          ; ghost: the sparks from the top up to here have not been taken
  (pushed (Array Int Int))            ; ghost: the spark at each position
  (wrong Bool))))                     ; ghost: a thread has taken a position that was not there, or another's spark

(define-fun at ((s State) (t Thread) (here Pc)) Bool (= (select (pc s) t) here))
(define-fun its ((s State) (t Thread)) Int (select (position s) t))
(define-fun errs ((s State) (t Thread)) Bool
  (or (wrong s) (>= (its s t) (size s)) (distinct (select (spark s) t) (select (pushed s) (its s t)))))

(define-fun init ((s State)) Bool (and
  (= 0 (latest now top) (latest now bottom) (size s)) (not (wrong s))
  (forall ((t Thread)) (at s t resting))))

(define-step SparkPool.push.bottom () (= t owner) (at s t resting) (read bottom) (next (pc t pushing) (position t got)))

(define-step SparkPool.push.top () (at s t pushing) (< (- (its s t) got) capacity) (read top) (next (pc t has-room)))

(define-step SparkPool.push.entry ((v Int))
  (at s t has-room)
  (write (entry-at (its s t)) v)
  (next (pc t has-written) (pushed (its s t) v)))

(define-step SparkPool.push.publish ()
  (at s t has-written)
  (write bottom (+ (its s t) 1))
  (next (pc t resting) (size (+ (its s t) 1))))

(define-step SparkPool.pop.bottom () (= t owner) (at s t resting) (read bottom) (next (pc t popping) (position t (- got 1))))

(define-step SparkPool.pop.withdraw () (at s t popping) (write bottom (its s t)) (next (pc t withdrawn)))

; With more than one spark there, the newest is the owner's from this read on.
(define-step SparkPool.pop.top ()
  (at s t withdrawn)
  (read top)
  (next (pc t (ite (< got (its s t)) has-spare (ite (= got (its s t)) has-last restoring)))
        (size (ite (< got (its s t)) (its s t) (size s)))
        (spark t 0)))

(define-step SparkPool.pop.entry ()
  (or (at s t has-spare) (at s t has-last))
  (read (entry-at (its s t)))
  (next (pc t (ite (at s t has-spare) resting contending)) (spark t got)
        (wrong (or (wrong s) (distinct got (select (pushed s) (its s t)))))))

(define-step SparkPool.pop.win ()
  (at s t contending) (= got (its s t))
  (update top (+ got 1))
  (next (pc t restoring) (wrong (errs s t))))

(define-step SparkPool.pop.lose () (at s t contending) (distinct got (its s t)) (read top) (next (pc t restoring) (spark t 0)))

(define-step SparkPool.pop.restore () (at s t restoring) (write bottom (+ (its s t) 1)) (next (pc t resting)))

(define-step SparkPool.steal.top () (at s t resting) (read top) (next (pc t has-top) (position t got) (spark t 0)))

(define-step SparkPool.steal.bottom () (at s t has-top) (read bottom) (next (pc t (ite (< (its s t) got) has-range resting))))

(define-step SparkPool.steal.entry () (at s t has-range) (read (entry-at (its s t))) (next (pc t has-entry) (spark t got)))

(define-step SparkPool.steal.win ()
  (at s t has-entry) (= got (its s t))
  (update top (+ got 1))
  (next (pc t resting) (wrong (errs s t))))

(define-step SparkPool.steal.lose () (at s t has-entry) (distinct got (its s t)) (read top) (next (pc t resting)))

; A pop or a steal returns.
(define-step took () (at s t resting) (mark (select (spark s) t)) (next))

(define-fun steals ((s State) (t Thread)) Bool (or (at s t has-top) (at s t has-range) (at s t has-entry)))
(define-fun lowered ((s State)) Bool
  (or (at s owner withdrawn) (at s owner has-last) (at s owner contending) (at s owner restoring)))
(define-fun is-there ((s State) (p Int)) Bool (and (<= (latest now top) p) (< p (size s))))

; A position goes when the top passes it or the size falls below it, and the ends show all that has not.
(define-fun safe ((s State)) Bool (and
  (not (wrong s))
  (<= (latest now top) (size s))
  (= (latest now bottom) (ite (lowered s) (- (size s) 1) (size s)))))

(define-fun invariant ((s State)) Bool (and
  (safe s)
  (only-updated now top 0)
  (= (last-volatile now top) (last now top))
  (forall ((k Time)) (=> (stored now top k) (= (value top k) k)))
  (<= (- (size s) (latest now top)) capacity)
  (forall ((t Thread)) (or (= t owner) (at s t resting) (steals s t)))
  (sees now owner bottom)
  (forall ((i Int)) (sees now owner (entry i)))
  (=> (or (at s owner pushing) (at s owner has-room) (at s owner has-written) (at s owner has-spare)) (= (its s owner) (size s)))
  (=> (or (at s owner popping) (lowered s)) (= (its s owner) (- (size s) 1)))
  (=> (or (at s owner has-room) (at s owner has-written)) (< (- (size s) (latest now top)) capacity))
  (=> (or (at s owner has-written) (at s owner has-spare) (at s owner has-last))
    (= (latest now (entry-at (its s owner))) (select (pushed s) (its s owner))))
  (=> (at s owner contending) (= (select (spark s) owner) (select (pushed s) (its s owner))))
  (forall ((p Int)) (=> (is-there s p) (= (latest now (entry-at p)) (select (pushed s) p))))
  ; A thief reads no bottom from before the last pop, so none that is too high, and each brings its entries.
  (forall ((k Time)) (=> (and (stored now bottom k) (>= k (last-volatile now bottom))) (<= (value bottom k) (latest now bottom))))
  (forall ((k Time) (p Int))
    (=> (and (stored now bottom k) (>= k (last-volatile now bottom)) (<= (latest now top) p) (< p (value bottom k)))
        (= (carries bottom k (entry-at p)) (last now (entry-at p)))))
  (forall ((t Thread)) (=> (steals s t) (<= (its s t) (latest now top))))
  ; A thief whose CAS can still succeed is right.
  (forall ((t Thread)) (=> (and (or (at s t has-range) (at s t has-entry)) (= (its s t) (latest now top))) (and
    (< (its s t) (size s))
    (sees now t (entry-at (its s t)))
    (=> (at s t has-entry) (= (select (spark s) t) (select (pushed s) (its s t)))))))))

(instance
  (sizes (Thread 3))
  (define-fun owner () Thread 0)
  (define-fun capacity () Int 2)
  (define-fun slot ((p Int)) Int (mod p 2)))
