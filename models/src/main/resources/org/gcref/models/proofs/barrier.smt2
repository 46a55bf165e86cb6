(set-info :invariants "CLEAN-PAGES-CLOSED COPIES-CURRENT")
(set-info :claim "The collector has scanned the last value of every field, unless its page is dirty or waits to be scanned, or its barrier has not ended.")
(set-info :assumes "One thread at a time cleans.")

; See Note [Store, then dirty; clear, then scan]. Any number of mutators race on any fields, and pages share words of bits.

(declare-sort Thread 0)
(declare-sort Field 0)
(declare-sort Page 0)
(declare-datatype Word ((field (which Field)) (bits (index Int))))
(include memory)

(declare-const collector Thread)
(declare-fun page (Field) Page)
(declare-fun word-of (Page) Int)
(declare-fun has-bit (Int Page) Bool)

; A barrier that has fenced may end when it finds the bit set. One that has not must write it.
(declare-datatype Pc ((outside) (written) (has-fenced) (setting) (setting-fenced)))
(declare-datatype State ((state
  (memory Memory)
  (pc (Array Thread Pc))
  (window (Array Thread Field))
  (seen (Array Thread Int))
  (unfenced Bool)                     ; the collector is between its swap and its fence
  (waiting (Array Field Bool))        ; on a page that has been retrieved
  (scanned (Array Field Time))        ; ghost: the store that the collector read last
  (writer (Array Field Thread)))))    ; ghost: who made the last

(define-fun at ((s State) (t Thread) (here Pc)) Bool (= (select (pc s) t) here))
(define-fun bits-of ((f Field)) Word (bits (word-of (page f))))
(define-fun its-field ((s State) (t Thread)) Field (select (window s) t))
(define-fun past-fence ((s State) (t Thread)) Bool (or (at s t has-fenced) (at s t setting-fenced)))
(define-fun about-to-set ((s State) (t Thread)) Bool (or (at s t setting) (at s t setting-fenced)))

(define-fun init ((s State)) Bool (and
  (not (unfenced s))
  (forall ((t Thread)) (at s t outside))
  (forall ((f Field)) (and (= (select (scanned s) f) 0) (not (select (waiting s) f))))))

(define-step DirtyBitBarrier.storePointer ((f Field) (v Int))
  (at s t outside)
  (write (field f) v)
  (next (pc t written) (window t f) (writer f (ite (= (time-written then) (last then (field f))) t (select (writer s) f)))))

(define-step DirtyBits.dirty.fence () (at s t written) (fence) (next (pc t has-fenced)))

(define-step DirtyBits.dirty.look ()
  (or (at s t written) (at s t has-fenced))
  (read (bits-of (its-field s t)))
  (next (seen t got) (pc t (ite (at s t written) setting (ite (has-bit got (page (its-field s t))) outside setting-fenced)))))

(define-step DirtyBits.dirty.set ((more Int))
  (about-to-set s t) (= got (select (seen s) t))
  (forall ((p Page)) (= (has-bit more p) (or (has-bit (select (seen s) t) p) (= p (page (its-field s t))))))
  (update (bits-of (its-field s t)) more)
  (next (pc t outside)))

(define-step DirtyBits.dirty.lose ()
  (about-to-set s t) (distinct got (select (seen s) t))
  (read (bits-of (its-field s t)))
  (next (pc t (ite (at s t setting) written has-fenced))))

; The barrier has returned, so a stop may begin.
(define-step returned () (at s t outside) (mark 0) (next))

(define-step DirtyBits.clean.look ((i Int)) (read (bits i)) (next))

(define-step DirtyBits.clean.swap ((i Int) (more (Array Field Bool)))
  (= t collector)
  (forall ((f Field)) (= (select more f) (or (select (waiting s) f) (and (= (word-of (page f)) i) (has-bit got (page f))))))
  (update (bits i) 0)
  (next (unfenced true) (waiting more)))

(define-step DirtyBits.clean.fence () (= t collector) (fence) (next (unfenced false)))

; The marker or the replicator reads a field of a page that has been retrieved.
(define-step scan ((f Field))
  (= t collector) (not (unfenced s)) (select (waiting s) f)
  (read (field f))
  (next (waiting f false) (scanned f (time-read then))))

; The pass has ended.
(define-step cleaned () (forall ((f Field)) (not (select (waiting s) f))) (mark 0) (next))

(define-fun is-dirty ((s State) (f Field)) Bool (has-bit (latest now (bits-of f)) (page f)))
(define-fun is-scanned ((s State) (f Field)) Bool (= (select (scanned s) f) (last now (field f))))
(define-fun in-window ((s State) (f Field)) Bool
  (let ((t (select (writer s) f))) (and (not (at s t outside)) (= (its-field s t) f))))

(define-fun safe ((s State)) Bool
  (forall ((f Field)) (or (is-scanned s f) (is-dirty s f) (select (waiting s) f) (in-window s f))))

; The collector has read the last store, or is sure to: by its own view, by its fence, or by its next swap.
(define-fun is-fenced ((s State) (f Field)) Bool (= (fenced now (field f)) (last now (field f))))
(define-fun covered ((s State) (f Field)) Bool (or
  (is-scanned s f)
  (and (select (waiting s) f) (or (sees now collector (field f)) (and (unfenced s) (is-fenced s f))))
  (and (is-dirty s f) (or (publishes now (bits-of f) (field f)) (is-fenced s f)))))

(define-fun invariant ((s State)) Bool (and
  (forall ((i Int)) (only-updated now (bits i) 0))
  (forall ((f Field)) (<= (select (scanned s) f) (view now collector (field f))))
  (forall ((f Field)) (let ((t (select (writer s) f)))
    (or (covered s f) (and (in-window s f) (sees now t (field f)) (=> (past-fence s t) (is-fenced s f))))))
  ; A bit that a fenced barrier may still see is set, or has been retrieved by a pass that will see the store.
  (forall ((f Field) (k Time)) (let ((t (select (writer s) f)))
    (=> (and (in-window s f) (past-fence s t) (readable now t (bits-of f) k) (has-bit (value (bits-of f) k) (page f)))
        (covered s f))))
  (forall ((f Field) (k Time)) (=> (and (stored now (bits-of f) k) (has-bit (value (bits-of f) k) (page f)) (not (is-dirty s f)))
    (or (< k (fenced now (bits-of f)))
        (and (unfenced s) (select (waiting s) f) (< k (view now collector (bits-of f)))))))))

; Two fields on a page each, whose bits share a word.
(instance
  (sizes (Thread 2) (Field 2) (Page 2))
  (define-fun collector () Thread 0)
  (define-fun page ((f Field)) Page f)
  (define-fun word-of ((p Page)) Int 0)
  (define-fun has-bit ((v Int) (p Page)) Bool (or (= v 3) (= v (+ p 1)))))
