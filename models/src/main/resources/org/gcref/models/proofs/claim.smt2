(set-info :invariants "FORWARDED-ONCE COPY-BEFORE-FORWARD CONTENTS-PRESERVED SHARING-PRESERVED")
(set-info :claim "A small object has one copy, unless it may be duplicated, and whoever gets a copy's address sees it whole.")
(set-info :assumes "Workers copy to different words, and originals do not change.")

; Workers race to evacuate objects of any size, and may mix the strategies. A place is a positive number, and a
; forwarded header holds its copy's.

(declare-sort Thread 0)
(declare-sort Object 0)
(declare-datatype Word ((header (of Object)) (cell (in Int) (offset Int))))
(include memory)

(declare-fun size (Object) Int)
(declare-fun original (Object Int) Int)
(declare-fun duplicable (Object) Bool)
(declare-fun owner (Int) Thread)

(define-fun whole () Int 0)
(define-fun locked () Int (- 1))

(declare-datatype Pc ((idle) (saw) (copying-locked) (copying-unlocked) (waiting) (done)))
(declare-datatype State ((state
  (memory Memory)
  (pc (Array Thread Pc))
  (target (Array Thread Object))
  (place (Array Thread Int))          ; where it is copying to; when done, its answer
  (copied (Array Thread Int))         ; how many words it has copied
  (published (Array Int Bool))        ; ghost: some forwarding pointer has led here
  (source (Array Int Object)))))      ; ghost: from which object

(define-fun at ((s State) (t Thread) (here Pc)) Bool (= (select (pc s) t) here))
(define-fun its-object ((s State) (t Thread)) Object (select (target s) t))
(define-fun its-place ((s State) (t Thread)) Int (select (place s) t))
(define-fun holds-place ((s State) (t Thread)) Bool (or (at s t saw) (at s t copying-locked) (at s t copying-unlocked)))
(define-fun all-copied ((s State) (t Thread)) Bool (>= (select (copied s) t) (size (its-object s t))))

(define-fun init ((s State)) Bool (and
  (forall ((o Object)) (= (latest now (header o)) whole))
  (= (published s) ((as const (Array Int Bool)) false))
  (forall ((t Thread)) (at s t idle))))

; Scavenger.evacuate reads a header, and has words ready.
(define-step read-header ((o Object) (p Int))
  (> p 0) (= (owner p) t) (not (select (published s) p))
  (read (header o))
  (next (pc t (ite (= got whole) saw waiting)) (target t o) (place t p) (copied t 0)))

(define-step Forwarding.tryEvacuate.lock ()
  (at s t saw) (= got whole)
  (update (header (its-object s t)) locked)
  (next (pc t copying-locked)))

(define-step Forwarding.tryEvacuate.copy ((i Int))
  (holds-place s t) (= i (select (copied s) t))
  (write (cell (its-place s t) i) (original (its-object s t) i))
  (next (pc t (ite (at s t saw) copying-unlocked (select (pc s) t))) (copied t (+ i 1))))

(define-step Forwarding.tryEvacuate.publish ()
  (or (at s t copying-locked) (and (at s t copying-unlocked) (duplicable (its-object s t))))
  (all-copied s t)
  (write (header (its-object s t)) (its-place s t))
  (next (pc t done) (published (its-place s t) true) (source (its-place s t) (its-object s t))))

(define-step Forwarding.tryEvacuate.install ()
  (at s t copying-unlocked) (all-copied s t) (= got whole)
  (update (header (its-object s t)) (its-place s t))
  (next (pc t done) (published (its-place s t) true) (source (its-place s t) (its-object s t))))

; Either CAS fails, and the words are free again.
(define-step Forwarding.tryEvacuate.lose ()
  (or (at s t saw) (at s t copying-unlocked)) (distinct got whole)
  (read (header (its-object s t)))
  (next (pc t waiting)))

(define-step Forwarding.awaitForwarding ()
  (at s t waiting)
  (read (header (its-object s t)))
  (next (pc t (ite (> got 0) done waiting)) (place t got)))

; The evacuation returns.
(define-step answer () (at s t done) (mark (its-place s t)) (next))

(define-fun is-copy ((s State) (p Int) (o Object)) Bool (and (select (published s) p) (= (select (source s) p) o)))
(define-fun has-word ((o Object) (i Int)) Bool (and (<= 0 i) (< i (size o))))

(define-fun safe ((s State)) Bool (and
  ; Every answer is a published copy of the right object, whose words the worker cannot read stale,
  (forall ((t Thread)) (=> (at s t done) (is-copy s (its-place s t) (its-object s t))))
  (forall ((t Thread) (i Int)) (=> (at s t done) (sees now t (cell (its-place s t) i))))
  ; every published copy is whole,
  (forall ((p Int) (i Int)) (=> (and (select (published s) p) (has-word (select (source s) p) i))
    (= (latest now (cell p i)) (original (select (source s) p) i))))
  ; and an object that may not be duplicated has only one.
  (forall ((p Int) (q Int))
    (=> (and (select (published s) p) (is-copy s q (select (source s) p)) (not (duplicable (select (source s) p)))) (= p q)))))

; Only the first store to a header is `whole`, so only one update can read it.
(define-fun is-claimed ((s State) (o Object)) Bool (stored now (header o) 1))
(define-fun locks ((s State) (t Thread)) Bool (and (at s t copying-locked) (not (duplicable (its-object s t)))))

(define-fun invariant ((s State)) Bool (and
  (safe s)
  (forall ((o Object) (k Time)) (=> (and (stored now (header o) k) (= (value (header o) k) whole)) (= k 0)))
  (forall ((o Object) (k Time)) (let ((p (value (header o) k)))
    (=> (and (stored now (header o) k) (> p 0)) (is-copy s p o))))
  (forall ((o Object) (k Time) (i Int)) (let ((p (value (header o) k)))
    (=> (and (stored now (header o) k) (> p 0)) (= (carries (header o) k (cell p i)) (last now (cell p i))))))
  (forall ((p Int)) (=> (and (select (published s) p) (not (duplicable (select (source s) p))))
    (is-claimed s (select (source s) p))))
  (forall ((t Thread)) (=> (locks s t) (is-claimed s (its-object s t))))
  (forall ((t Thread) (p Int)) (=> (locks s t) (not (is-copy s p (its-object s t)))))
  (forall ((t Thread) (u Thread)) (=> (and (locks s t) (locks s u) (= (its-object s t) (its-object s u))) (= t u)))
  (forall ((p Int) (i Int)) (sees now (owner p) (cell p i)))
  (forall ((t Thread)) (=> (holds-place s t)
    (and (> (its-place s t) 0) (= (owner (its-place s t)) t) (not (select (published s) (its-place s t))))))
  (forall ((t Thread) (i Int)) (=> (and (holds-place s t) (<= 0 i) (< i (select (copied s) t)))
    (= (latest now (cell (its-place s t) i)) (original (its-object s t) i))))))

; Two workers copy a header and one datum, to 3 and to 5. Only the second object may be duplicated.
(instance
  (sizes (Thread 2) (Object 2))
  (define-fun size ((o Object)) Int 2)
  (define-fun original ((o Object) (i Int)) Int (* 42 i))
  (define-fun duplicable ((o Object)) Bool (= o 1))
  (define-fun owner ((p Int)) Thread (ite (= p 3) 0 (ite (= p 5) 1 2))))
