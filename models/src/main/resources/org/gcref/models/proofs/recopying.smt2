(set-info :invariants "COPIES-CURRENT NOTHING-LOST CONTENTS-PRESERVED")
(set-info :claim "After the final stop all that is reachable from the roots has a copy, every word of which is current.")
(set-info :assumes "The barrier is as barrier.smt2 proves, and no stop begins inside one. A new object is whole before it can be reached, and a thunk is updated once.")

; COPIES-CURRENT: after operation Fc, every copy is what its original is.
; A copy's word stands for the original value that it was made from; scavenging turns a pointer into that of the copy.
; Root slots are the words of one object, `roots`.

(declare-sort Thread 0)
(declare-sort Object 0)
(declare-sort Word 0)
(declare-sort Page 0)
(declare-sort Value 0)

(declare-const roots Object)
(declare-fun owner (Word) Object)
(declare-fun header (Object) Word)    ; it holds a pointer once a thunk has been updated
(declare-fun page (Word) Page)
(declare-fun mutable (Word) Bool)     ; a word of a mutable object, or a thunk's header
(declare-fun pointer (Value) Bool)
(declare-fun target (Value) Object)

(declare-datatype Phase ((running) (stopped) (finished)))
(declare-datatype State ((state
  (phase Phase)
  (value (Array Word Value))
  (copy (Array Word Value))
  (linked (Array Object Bool))
  (aliased (Array Object Bool))       ; an updated thunk, whose link leads to the copy of its value
  (copying Bool) (hand Object) (uncopied (Array Word Bool))
  (unscavenged (Array Word Bool))
  (dirty (Array Page Bool))
  (open (Array Thread Bool)) (window (Array Thread Page))
  (writer (Array Word Thread))        ; ghost: who wrote last
  (waiting (Array Word Bool))         ; on a page that has been retrieved
  (unvisited (Array Page Bool)))))    ; in the final stop

(define-fun is-linked ((s State) (o Object)) Bool (select (linked s) o))
(define-fun in-hand ((s State) (o Object)) Bool (and (copying s) (= (hand s) o)))
(define-fun has-copy ((s State) (w Word)) Bool
  (or (is-linked s (owner w)) (and (in-hand s (owner w)) (not (select (uncopied s) w)))))
(define-fun leads-to-copy ((s State) (v Value)) Bool
  (=> (pointer v) (or (is-linked s (target v)) (select (aliased s) (target v)))))
(define-fun is-indirection ((s State) (w Word)) Bool (and (= w (header (owner w))) (pointer (select (value s) w))))
(define-fun write ((s State) (w Word) (v Value)) State ((_ update-field value) s (store (value s) w v)))
(define-fun take-copy ((s State) (w Word)) State
  ((_ update-field unscavenged) ((_ update-field copy) s (store (copy s) w (select (value s) w)))
    (store (unscavenged s) w true)))
(define-fun set-open ((s State) (t Thread) (b Bool)) State ((_ update-field open) s (store (open s) t b)))
(define-fun stop-waiting ((s State) (w Word)) State ((_ update-field waiting) s (store (waiting s) w false)))
(define-fun may-write ((s State) (t Thread)) Bool (and (= (phase s) running) (not (select (open s) t))))
(define-fun between-objects ((s State)) Bool (and (distinct (phase s) finished) (not (copying s))))

; ReplicationCycle.prepare has cleared the links. Mutators may be anywhere.
(define-fun init ((s State)) Bool (and
  (= (phase s) running) (not (copying s))
  (forall ((o Object)) (not (or (is-linked s o) (select (aliased s) o))))
  (forall ((w Word)) (not (or (select (waiting s) w) (select (unscavenged s) w))))))

; DirtyBitBarrier.storePointer, storeData and update: the write.
(define-step store ((w Word) (v Value))
  (may-write s t) (mutable w) (not (is-indirection s w))
  (= n ((_ update-field writer) ((_ update-field window) (set-open (write s w v) t true) (store (window s) t (page w)))
         (store (writer s) w t))))

; DirtyBits.dirty sets the bit, or finds it set.
(define-step dirty ()
  (select (open s) t)
  (= n (set-open ((_ update-field dirty) s (store (dirty s) (select (window s) t) true)) t false)))

; BaseMutator.allocate fills a new object.
(define-step initialise ((w Word) (v Value))
  (may-write s t) (not (is-linked s (owner w))) (not (in-hand s (owner w))) (not (select (aliased s) (owner w)))
  (= n (write s w v)))

; Replicator.copy begins,
(define-step begin-copy ((o Object))
  (between-objects s) (not (is-linked s o))
  (forall ((w Word)) (= (select (uncopied n) w) (= (owner w) o)))
  (= n ((_ update-field uncopied) ((_ update-field hand) ((_ update-field copying) s true) o) (uncopied n))))

; copies one word,
(define-step copy-word ((w Word))
  (copying s) (select (uncopied s) w)
  (= n ((_ update-field uncopied) (take-copy s w) (store (uncopied s) w false))))

; and sets the link.
(define-step link ()
  (copying s) (forall ((w Word)) (not (select (uncopied s) w)))
  (= n ((_ update-field linked) ((_ update-field copying) s false) (store (linked s) (hand s) true))))

; Replicator.evacuate has passed through an indirection, whose header is w.
(define-step alias ((w Word))
  (between-objects s) (is-indirection s w) (leads-to-copy s (select (value s) w))
  (= n ((_ update-field aliased) s (store (aliased s) (owner w) true))))

; Replicator.scavenge has evacuated what a word of a copy points to.
(define-step scavenge ((w Word))
  (between-objects s) (select (unscavenged s) w) (leads-to-copy s (select (copy s) w))
  (= n ((_ update-field unscavenged) s (store (unscavenged s) w false))))

; DirtyBits.clean swaps one word of bits for zero. `bits` is its pages.
(define-step retrieve ((bits (Array Page Bool)))
  (between-objects s)
  (forall ((p Page)) (and (= (select (dirty n) p) (and (select (dirty s) p) (not (select bits p))))
                          (= (select (unvisited n) p) (and (select (unvisited s) p) (not (select bits p))))))
  (forall ((w Word)) (= (select (waiting n) w)
    (or (select (waiting s) w) (and (select bits (page w)) (select (dirty s) (page w))))))
  (= n ((_ update-field unvisited) ((_ update-field waiting) ((_ update-field dirty) s (dirty n)) (waiting n))
         (unvisited n))))

; Replicator.recopy passes over what has no copy or cannot change,
(define-step skip ((w Word))
  (between-objects s) (select (waiting s) w) (not (and (is-linked s (owner w)) (mutable w)))
  (= n (stop-waiting s w)))

; and copies the rest again (Fc).
(define-step recopy ((w Word))
  (between-objects s) (select (waiting s) w) (is-linked s (owner w))
  (= n (stop-waiting (take-copy s w) w)))

; CycleDriver.runBesideMutators stops the world.
(define-step stop ()
  (= (phase s) running) (not (copying s)) (forall ((u Thread)) (not (select (open s) u)))
  (= n ((_ update-field unvisited) ((_ update-field phase) s stopped) ((as const (Array Page Bool)) true))))

; ReplicationCycle.finish has copied the roots, and has nothing left to do.
(define-step finish ()
  (= (phase s) stopped) (not (copying s)) (is-linked s roots) (forall ((p Page)) (not (select (unvisited s) p)))
  (forall ((w Word)) (not (or (select (waiting s) w) (select (unscavenged s) w))))
  (= n ((_ update-field phase) s finished)))

(define-fun current ((s State) (w Word)) Bool (= (select (copy s) w) (select (value s) w)))

; A word that a program can load: any of a copied object, and only the header of an updated thunk.
(define-fun is-kept ((s State) (w Word)) Bool
  (or (is-linked s (owner w)) (and (select (aliased s) (owner w)) (= w (header (owner w))))))

; The roots have a copy, and so has whatever a kept word leads to: by induction, all that is reachable. Each is current.
(define-fun safe ((s State)) Bool (=> (= (phase s) finished) (and
  (is-linked s roots)
  (forall ((w Word)) (=> (is-kept s w) (leads-to-copy s (select (value s) w))))
  (forall ((w Word)) (=> (is-linked s (owner w)) (current s w))))))

(define-fun invariant ((s State)) Bool (and
  (safe s)
  (forall ((w Word)) (=> (and (select (aliased s) (owner w)) (= w (header (owner w))))
    (and (is-indirection s w) (leads-to-copy s (select (value s) w)))))
  (forall ((w Word)) (=> (and (has-copy s w) (not (current s w))) (and (mutable w) (or
    (select (dirty s) (page w))
    (let ((t (select (writer s) w))) (and (select (open s) t) (= (select (window s) t) (page w))))
    (select (waiting s) w)))))
  (forall ((w Word)) (=> (has-copy s w) (or (select (unscavenged s) w) (leads-to-copy s (select (copy s) w)))))
  (=> (distinct (phase s) running) (forall ((t Thread)) (not (select (open s) t))))
  (=> (= (phase s) stopped) (forall ((p Page)) (=> (select (dirty s) p) (select (unvisited s) p))))
  (=> (= (phase s) finished) (not (copying s)))))

(set-info :run "initialise begin-copy copy-word link alias store dirty stop retrieve skip recopy scavenge finish")

; The barrier sees only stores of pointers.
(define-twin store-data ((w Word) (v Value))
  (may-write s t) (mutable w) (not (pointer v)) (= n (write s w v)))
(set-info :broken-run "begin-copy copy-word link scavenge store-data stop retrieve finish")
