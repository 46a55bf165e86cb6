; FORWARDED-ONCE and COPY-BEFORE-FORWARD: workers race to evacuate objects of any size.
; Assumed: originals do not change during a collection, and a worker copies to words that no other worker has
; (ONE-OWNER-PER-BLOCK). Workers may mix the strategies.

(declare-sort Thread 0)
(declare-sort Object 0)
(declare-sort Place 0)

(declare-fun size (Object) Int)
(declare-fun original (Object Int) Int)
(declare-fun duplicable (Object) Bool)

(declare-datatype Header ((whole) (locked) (forwarded (to Place))))
(declare-datatype Pc ((idle) (saw) (copying-locked) (copying-unlocked) (waiting) (done)))
(declare-datatype State ((state
  (header (Array Object Header))
  (contents (Array Place (Array Int Int)))
  (pc (Array Thread Pc))
  (target (Array Thread Object))
  (place (Array Thread Place))        ; where it is copying to; when done, its answer
  (copied (Array Thread Int))         ; how many words it has copied
  (published (Array Place Bool))      ; ghost: some forwarding pointer has led here
  (source (Array Place Object)))))    ; ghost: from which object

(define-fun goto ((s State) (t Thread) (next Pc)) State ((_ update-field pc) s (store (pc s) t next)))
(define-fun set-header ((s State) (t Thread) (h Header)) State
  ((_ update-field header) s (store (header s) (select (target s) t) h)))
(define-fun set-place ((s State) (t Thread) (p Place)) State ((_ update-field place) s (store (place s) t p)))
(define-fun set-copied ((s State) (t Thread) (i Int)) State ((_ update-field copied) s (store (copied s) t i)))
(define-fun at ((s State) (t Thread) (here Pc)) Bool (= (select (pc s) t) here))
(define-fun its-header ((s State) (t Thread)) Header (select (header s) (select (target s) t)))
(define-fun copying ((s State) (t Thread)) Bool (or (at s t copying-locked) (at s t copying-unlocked)))
(define-fun holds-place ((s State) (t Thread)) Bool (or (at s t saw) (copying s t)))
(define-fun all-copied ((s State) (t Thread)) Bool (>= (select (copied s) t) (size (select (target s) t))))
(define-fun forward ((s State) (t Thread)) State
  (let ((p (select (place s) t)))
    ((_ update-field source)
      ((_ update-field published) (goto (set-header s t (forwarded p)) t done) (store (published s) p true))
      (store (source s) p (select (target s) t)))))

(define-fun init ((s State)) Bool (and
  (forall ((o Object)) (= (select (header s) o) whole))
  (forall ((p Place)) (not (select (published s) p)))
  (forall ((t Thread)) (at s t idle))))

; Scavenger.evacuate reads a header, and has words ready.
(define-fun step.read-header ((s State) (n State) (t Thread)) Bool (exists ((o Object) (p Place)) (and
  (not (copying s t))
  (not (select (published s) p))
  (forall ((u Thread)) (=> (and (distinct u t) (holds-place s u)) (distinct (select (place s) u) p)))
  (= n (goto (set-copied (set-place ((_ update-field target) s (store (target s) t o)) t p) t 0)
             t (ite (= (select (header s) o) whole) saw waiting))))))

; Forwarding.tryEvacuate: the CAS that locks.
(define-fun step.lock ((s State) (n State) (t Thread)) Bool (and
  (at s t saw) (= (its-header s t) whole)
  (= n (goto (set-header s t locked) t copying-locked))))

; Forwarding.tryEvacuate: one word of the copy.
(define-fun step.copy-word ((s State) (n State) (t Thread)) Bool
  (let ((p (select (place s) t)) (i (select (copied s) t))) (and
    (holds-place s t) (not (all-copied s t))
    (= n (goto (set-copied ((_ update-field contents) s (store (contents s) p
                 (store (select (contents s) p) i (original (select (target s) t) i)))) t (+ i 1))
               t (ite (at s t copying-locked) copying-locked copying-unlocked))))))

; Forwarding.tryEvacuate: the releasing store, under the lock or for an object that may be duplicated.
(define-fun step.publish ((s State) (n State) (t Thread)) Bool (and
  (or (at s t copying-locked) (and (at s t copying-unlocked) (duplicable (select (target s) t))))
  (all-copied s t)
  (= n (forward s t))))

; Forwarding.tryEvacuate: the CAS that installs a finished copy.
(define-fun step.install ((s State) (n State) (t Thread)) Bool (and
  (at s t copying-unlocked) (all-copied s t) (= (its-header s t) whole)
  (= n (forward s t))))

; Forwarding.tryEvacuate: either CAS fails, and the words are free again.
(define-fun step.lose ((s State) (n State) (t Thread)) Bool (and
  (or (at s t saw) (at s t copying-unlocked)) (distinct (its-header s t) whole)
  (= n (goto s t waiting))))

; Forwarding.awaitForwarding reads the header once more.
(define-fun step.await ((s State) (n State) (t Thread)) Bool (and
  (at s t waiting)
  (= n (ite ((_ is forwarded) (its-header s t)) (goto (set-place s t (to (its-header s t))) t done) s))))

(define-fun is-copy ((s State) (p Place) (o Object)) Bool (and (select (published s) p) (= (select (source s) p) o)))

(define-fun safe ((s State)) Bool (and
  ; Every forwarding pointer and every answer leads to a published copy of the right object,
  (forall ((o Object)) (=> ((_ is forwarded) (select (header s) o)) (is-copy s (to (select (header s) o)) o)))
  (forall ((t Thread)) (=> (at s t done) (is-copy s (select (place s) t) (select (target s) t))))
  ; every published copy is whole,
  (forall ((p Place) (i Int)) (=> (and (select (published s) p) (<= 0 i) (< i (size (select (source s) p))))
    (= (select (select (contents s) p) i) (original (select (source s) p) i))))
  ; and an object that may not be duplicated has only one.
  (forall ((p Place) (q Place))
    (=> (and (select (published s) p) (is-copy s q (select (source s) p)) (not (duplicable (select (source s) p))))
        (= p q)))))

(define-fun invariant ((s State)) Bool (and
  (safe s)
  (forall ((p Place)) (=> (and (select (published s) p) (not (duplicable (select (source s) p))))
    (= (select (header s) (select (source s) p)) (forwarded p))))
  (forall ((t Thread)) (=> (and (at s t copying-locked) (not (duplicable (select (target s) t))))
    (= (its-header s t) locked)))
  (forall ((t Thread) (u Thread))
    (=> (and (at s t copying-locked) (at s u copying-locked) (= (select (target s) t) (select (target s) u))
             (not (duplicable (select (target s) t))))
        (= t u)))
  (forall ((t Thread)) (=> (holds-place s t) (not (select (published s) (select (place s) t)))))
  (forall ((t Thread) (u Thread))
    (=> (and (holds-place s t) (holds-place s u) (= (select (place s) t) (select (place s) u))) (= t u)))
  (forall ((t Thread) (i Int)) (=> (and (holds-place s t) (<= 0 i) (< i (select (copied s) t)))
    (= (select (select (contents s) (select (place s) t)) i) (original (select (target s) t) i))))))

(set-info :run "read-header read-header lock lose copy-word publish await")
(set-info :run "read-header copy-word install")

; The lock is taken with a plain write.
(define-fun twin.lock-blindly ((s State) (n State) (t Thread)) Bool (and
  (at s t saw) (= n (goto (set-header s t locked) t copying-locked))))
(set-info :broken-run "read-header read-header lock lock-blindly copy-word publish copy-word publish")

; The forwarding pointer comes before the last word.
(define-fun twin.publish-early ((s State) (n State) (t Thread)) Bool (and (at s t copying-locked) (= n (forward s t))))
(set-info :broken-run "read-header lock publish-early")
