(set-info :invariants "STABLE-POINTERS-HOLD")
(set-info :claim "A look-up without the lock gives null or the object that its handle was made for, while the entry is freed and used again and the table grows.")
(set-info :assumes "Entries do not affect each other, so there is one. By lock.smt2 the lock's holders act as one thread. Shrinking, in a stop, is left out.")

; See Note [Growing under a reader]. Tables are numbered as they are made.

(declare-sort Thread 0)
(declare-datatype Word ((table) (pointer (of Int)) (generation (in Int))))
(include memory)

(declare-const holder Thread)

; What will happen: the object of each generation, the generation of each store of a pointer, and the store that fills
; a new table's word.
(declare-fun object (Int) Int)
(declare-fun era (Int Time) Int)
(declare-fun first (Word) Time)

(declare-datatype Pc ((idle) (has-table) (has-generation) (has-pointer)))
(declare-datatype Holding ((resting) (forgetting) (pointer-copied) (all-copied)))
(declare-datatype State ((state
  (memory Memory)
  (phase Holding)
  (current Int)                       ; the table,
  (age Int)                           ; the entry's generation,
  (held Int)                          ; and its pointer
  (pc (Array Thread Pc))
  (wanted (Array Thread Int))
  (used (Array Thread Int))           ; the table that a reader has
  (loaded (Array Thread Int))
  (loaded-era (Array Thread Int))     ; ghost
  (result (Array Thread Int)))))

(define-fun at ((s State) (t Thread) (here Pc)) Bool (= (select (pc s) t) here))
(define-fun holds ((s State) (t Thread) (here Holding)) Bool (and (= t holder) (= (phase s) here)))
(define-fun its-table ((s State) (t Thread)) Int (select (used s) t))
(define-fun is-wanted ((s State) (t Thread) (g Int)) Bool (= g (select (wanted s) t)))

(define-fun init ((s State)) Bool (and
  (= (phase s) resting)
  (= 0 (current s) (age s) (held s) (latest now table) (latest now (pointer 0)) (latest now (generation 0)))
  (= 0 (first (pointer 0)) (first (generation 0)))
  (forall ((t Thread)) (and (at s t idle) (= (select (result s) t) 0)))))

(define-step StablePointers.make ()
  (holds s t resting) (= (era (current s) (time-written then)) (age s))
  (write (pointer (current s)) (object (age s)))
  (next (held (object (age s)))))

(define-step StablePointers.forget.pointer () (holds s t resting) (write (pointer (current s)) 0) (next (phase forgetting) (held 0)))

(define-step StablePointers.forget.generation ()
  (holds s t forgetting)
  (write (generation (current s)) (+ (age s) 1))
  (next (phase resting) (age (+ (age s) 1))))

(define-step StablePointers.grow.pointer ()
  (holds s t resting)
  (= (time-written then) (first (pointer (+ (current s) 1)))) (= (era (+ (current s) 1) (time-written then)) (age s))
  (write (pointer (+ (current s) 1)) (held s))
  (next (phase pointer-copied)))

(define-step StablePointers.grow.generation ()
  (holds s t pointer-copied) (= (time-written then) (first (generation (+ (current s) 1))))
  (write (generation (+ (current s) 1)) (age s))
  (next (phase all-copied)))

(define-step StablePointers.grow.publish ()
  (holds s t all-copied)
  (write table (+ (current s) 1))
  (next (phase resting) (current (+ (current s) 1))))

; A look-up or a free begins.
(define-step asks ((g Int)) (mark g) (next (pc t idle) (wanted t g) (result t 0)))

(define-step StablePointers.find.table () (read table) (next (pc t has-table) (used t got)))

(define-step StablePointers.find.generation ()
  (at s t has-table)
  (read (generation (its-table s t)))
  (next (pc t (ite (is-wanted s t got) has-generation idle))))

(define-step StablePointers.find.pointer ()
  (at s t has-generation)
  (read (pointer (its-table s t)))
  (next (pc t has-pointer) (loaded t got) (loaded-era t (era (its-table s t) (time-read then)))))

(define-step StablePointers.find.recheck ()
  (at s t has-pointer)
  (read (generation (its-table s t)))
  (next (pc t idle) (result t (ite (is-wanted s t got) (select (loaded s) t) 0))))

(define-step found () (at s t idle) (mark (select (result s) t)) (next))

(define-fun safe ((s State)) Bool
  (forall ((t Thread)) (or (= (select (result s) t) 0) (= (select (result s) t) (object (select (wanted s) t))))))

; A store that a reader of the table can meet.
(define-fun shown ((s State) (x Word) (k Time)) Bool (and (stored now x k) (<= (first x) k)))
(define-fun has-pointers ((s State) (g Int)) Bool
  (or (<= 0 g (current s)) (and (= g (+ (current s) 1)) (or (= (phase s) pointer-copied) (= (phase s) all-copied)))))
(define-fun has-generations ((s State) (g Int)) Bool (or (<= 0 g (current s)) (and (= g (+ (current s) 1)) (= (phase s) all-copied))))
(define-fun is-object ((s State) (g Int) (k Time)) Bool (and (shown s (pointer g) k) (distinct (value (pointer g) k) 0)))

(define-fun invariant ((s State)) Bool (and
  (safe s)
  (>= (current s) 0)
  (forall ((x Word)) (sees now holder x))
  (or (= (held s) 0) (and (= (held s) (object (age s))) (distinct (phase s) forgetting)))
  (forall ((g Int)) (=> (has-pointers s g) (<= (first (pointer g)) (last now (pointer g)))))
  (forall ((g Int)) (=> (has-generations s g) (<= (first (generation g)) (last now (generation g)))))
  (= (latest now (pointer (current s))) (held s))
  (= (latest now (generation (current s))) (age s))
  (=> (has-pointers s (+ (current s) 1)) (and (= (latest now (pointer (+ (current s) 1))) (held s))
    (= (first (pointer (+ (current s) 1))) (last now (pointer (+ (current s) 1))))
    (= (era (+ (current s) 1) (last now (pointer (+ (current s) 1)))) (age s))))
  (=> (has-generations s (+ (current s) 1)) (and (= (latest now (generation (+ (current s) 1))) (age s))
    (= (first (generation (+ (current s) 1))) (last now (generation (+ (current s) 1))))))
  ; Whoever has a table sees it filled.
  (forall ((k Time)) (let ((g (value table k))) (=> (stored now table k) (and (<= 0 g (current s))
    (>= (carries table k (pointer g)) (first (pointer g))) (>= (carries table k (generation g)) (first (generation g)))))))
  (forall ((t Thread)) (let ((g (its-table s t))) (=> (not (at s t idle)) (and (<= 0 g (current s))
    (>= (view now t (pointer g)) (first (pointer g))) (>= (view now t (generation g)) (first (generation g)))))))
  (forall ((g Int) (k Time)) (=> (and (<= 0 g (current s)) (is-object s g k))
    (and (= (value (pointer g) k) (object (era g k))) (<= (era g k) (age s)))))
  (forall ((g Int) (j Time)) (=> (and (<= 0 g (current s)) (shown s (generation g) j)) (<= (value (generation g) j) (age s))))
  ; A generation hides the objects of earlier ones, and an object the earlier generations.
  (forall ((g Int) (j Time) (k Time)) (=> (and (<= 0 g (current s)) (shown s (generation g) j) (is-object s g k)) (and
    (=> (>= k (carries (generation g) j (pointer g))) (>= (era g k) (value (generation g) j)))
    (=> (>= j (carries (pointer g) k (generation g))) (>= (value (generation g) j) (era g k))))))
  (forall ((t Thread)) (=> (at s t has-generation) (<= (select (wanted s) t) (age s))))
  (forall ((t Thread) (k Time)) (let ((g (its-table s t)))
    (=> (and (at s t has-generation) (is-object s g k) (readable now t (pointer g) k)) (>= (era g k) (select (wanted s) t)))))
  (forall ((t Thread)) (let ((e (select (loaded-era s) t))) (=> (and (at s t has-pointer) (distinct (select (loaded s) t) 0))
    (and (= (select (loaded s) t) (object e)) (<= (select (wanted s) t) e (age s))))))
  (forall ((t Thread) (j Time)) (let ((x (generation (its-table s t))))
    (=> (and (at s t has-pointer) (distinct (select (loaded s) t) 0) (readable now t x j)) (>= (value x j) (select (loaded-era s) t)))))))

(instance
  (sizes (Thread 2))
  (define-fun holder () Thread 0)
  (define-fun object ((g Int)) Int (+ g 1)))
