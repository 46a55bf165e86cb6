; Release/acquire memory for any number of threads and words, after Dalvandi, Doherty, Dongol and Wehrheim,
; "Owicki-Gries Reasoning for C11 RAR". The including model declares Thread and Word.
;
; Each store has a time among those of its word. A thread's view gives, for each word, the earliest store that it may
; still read. A store may take any free time after that, so it need not be the last. An update takes the time just
; after the store that it reads, so nothing can come between the two.

(declare-sort Memory 0)
(define-sort Time () Int)

; A store is made once, so what it holds and the view that it carries need not be part of the state.
(declare-fun value (Word Time) Int)
(declare-fun carries (Word Time Word) Time)

(declare-fun stored (Memory Word Time) Bool)
(declare-fun last (Memory Word) Time)
(declare-fun view (Memory Thread Word) Time)
(declare-fun fenced (Memory Word) Time)           ; the one view that full fences share
(declare-fun last-volatile (Memory Word) Time)
(declare-fun raced (Memory) Bool)                 ; a plain access has not been ordered after its word's last store

; Of the access that has led to this memory: the store that it read, and the one that it made.
(declare-fun time-read (Memory) Time)
(declare-fun time-written (Memory) Time)
(declare-fun value-read (Memory) Int)

(define-fun later ((a Time) (b Time)) Time (ite (< a b) b a))
(define-fun latest ((a Memory) (x Word)) Int (value x (last a x)))
(define-fun sees ((a Memory) (t Thread) (x Word)) Bool (= (view a t x) (last a x)))
(define-fun readable ((a Memory) (t Thread) (x Word) (k Time)) Bool (and (stored a x k) (<= (view a t x) k)))
; Whoever acquires the last store to x sees the last to y.
(define-fun publishes ((a Memory) (x Word) (y Word)) Bool (= (carries x (last a x) y) (last a y)))
; From this time on the word has only been updated, so the next update must read its last store.
(define-fun only-updated ((a Memory) (x Word) (from Time)) Bool
  (forall ((k Time)) (=> (and (<= from k) (<= k (last a x))) (stored a x k))))

(define-fun orders ((m Mode)) Bool (or (= m ordered) (= m volatile) (= m torn)))

(define-fun accesses ((a Memory) (b Memory) (t Thread) (m Mode) (x Word) (loading Bool) (storing Bool) (v Int)) Bool
  (let ((j (time-read b)) (k (time-written b)) (least (later (view a t x) (ite (= m volatile) (last-volatile a x) 0)))) (and
    (=> loading (and (stored a x j) (<= least j) (= (value-read b) (value x j))))
    (=> storing (and (not (stored a x k)) (< least k) (=> loading (< j k)) (= (value x k) v)
                     (forall ((y Word)) (= (carries x k y) (ite (orders m) (view b t y) 0)))))
    (forall ((u Thread) (y Word)) (= (view b u y)
      (ite (distinct u t) (view a u y)
        (ite (= y x) (ite storing k j) (ite (and loading (orders m)) (later (view a t y) (carries x j y)) (view a t y))))))
    (forall ((y Word) (i Time)) (= (stored b y i) (or (stored a y i) (and storing (= y x) (= i k)))))
    (forall ((y Word)) (= (last b y) (ite (and storing (= y x)) (later (last a y) k) (last a y))))
    (forall ((y Word)) (= (last-volatile b y) (ite (and storing (= y x) (= m volatile)) k (last-volatile a y))))
    (forall ((y Word)) (= (fenced b y) (fenced a y)))
    (= (raced b) (or (raced a) (and (= m plain) (not (sees a t x))))))))

; What a step may do, as (read x), (write x v) and so on. A failed compare-and-set is a read.
(define-fun memory.read ((a Memory) (b Memory) (t Thread) (m Mode) (x Word)) Bool (accesses a b t m x true false 0))
(define-fun memory.write ((a Memory) (b Memory) (t Thread) (m Mode) (x Word) (v Int)) Bool (accesses a b t m x false true v))
(define-fun memory.update ((a Memory) (b Memory) (t Thread) (m Mode) (x Word) (v Int)) Bool
  (and (accesses a b t m x true true v) (or (= m torn) (= (time-written b) (+ (time-read b) 1)))))

; The same under a lock that guards every store to the word, which by lock.smt2 has shown its holder the last.
(define-fun memory.read-locked ((a Memory) (b Memory) (t Thread) (m Mode) (x Word)) Bool
  (and (accesses a b t ordered x true false 0) (= (time-read b) (last a x))))
(define-fun memory.write-locked ((a Memory) (b Memory) (t Thread) (m Mode) (x Word) (v Int)) Bool
  (and (accesses a b t (ite (= m plain) opaque m) x true true v) (= (time-read b) (last a x))))

(define-fun memory.fence ((a Memory) (b Memory) (t Thread) (m Mode)) Bool (ite (= m absent) (= a b) (and
  (forall ((y Word)) (= (fenced b y) (later (fenced a y) (view a t y))))
  (forall ((u Thread) (y Word)) (= (view b u y) (ite (= u t) (fenced b y) (view a u y))))
  (forall ((y Word) (i Time)) (= (stored b y i) (stored a y i)))
  (forall ((y Word)) (= (last b y) (last a y)))
  (forall ((y Word)) (= (last-volatile b y) (last-volatile a y)))
  (= (raced b) (raced a)))))

; No access: a call has begun or returned, with this number.
(define-fun memory.mark ((a Memory) (b Memory) (t Thread) (m Mode) (v Int)) Bool (= a b))

(define-fun fresh-memory ((a Memory)) Bool (and
  (not (raced a))
  (forall ((x Word) (k Time)) (= (stored a x k) (= k 0)))
  (forall ((x Word)) (= 0 (last a x) (fenced a x) (last-volatile a x)))
  (forall ((x Word) (y Word)) (= (carries x 0 y) 0))
  (forall ((t Thread) (x Word)) (= (view a t x) 0))))

(define-fun sound-memory ((a Memory)) Bool (and
  (not (raced a))
  (forall ((x Word) (k Time)) (=> (stored a x k) (<= 0 k (last a x))))
  (forall ((x Word)) (stored a x (last a x)))
  (forall ((x Word)) (<= 0 (fenced a x) (last a x)))
  (forall ((x Word)) (<= 0 (last-volatile a x) (last a x)))
  (forall ((x Word) (k Time) (y Word)) (=> (stored a x k) (<= 0 (carries x k y) (last a y))))
  (forall ((t Thread) (x Word)) (<= 0 (view a t x) (last a x)))))

; A Signal is a word that counts its wakes. A thread reads it before each test of its condition, and may sleep until
; it changes. So a thread that has heard the latest count sleeps for ever, unless a wake is still to come.
(define-fun is-signal ((a Memory) (x Word)) Bool (and
  (only-updated a x 0)
  (= (last-volatile a x) (last a x))
  (forall ((k Time)) (=> (stored a x k) (= (value x k) k)))))

; A recorded trace says what each access has read and written, so replaying one needs no memory.
(instance
  (define-sort Memory () Int)
  (declare-const traced-word Word)
  (declare-const traced-before Int)
  (declare-const traced-after Int)
  (declare-fun initially (Word) Int)
  (define-fun last ((a Memory) (x Word)) Time 0)
  (define-fun time-read ((a Memory)) Time 0)
  (define-fun time-written ((a Memory)) Time 0)
  (define-fun value-read ((a Memory)) Int traced-before)
  (define-fun latest ((a Memory) (x Word)) Int (initially x))
  (define-fun accesses ((a Memory) (b Memory) (t Thread) (m Mode) (x Word) (loading Bool) (storing Bool) (v Int)) Bool
    (and (= b 0) (= x traced-word) (=> storing (= v traced-after))))
  (define-fun memory.update ((a Memory) (b Memory) (t Thread) (m Mode) (x Word) (v Int)) Bool (accesses a b t m x true true v))
  (define-fun memory.fence ((a Memory) (b Memory) (t Thread) (m Mode)) Bool (= b 0))
  (define-fun memory.mark ((a Memory) (b Memory) (t Thread) (m Mode) (v Int)) Bool (and (= b 0) (= v traced-after)))
  (define-fun fresh-memory ((a Memory)) Bool (= a 0)))
