(set-info :invariants "REMEMBERED-SET-COMPLETE NOTHING-LOST CONTENTS-PRESERVED")
(set-info :claim "Under eager promotion every pointer into a younger generation is remembered, and a collection frees nothing that is reachable from the roots, and changes no field's meaning.")
(set-info :assumes "Claiming and termination are as their files prove. No stop begins inside a barrier.")

; REMEMBERED-SET-COMPLETE in the parallel collector, for any number of generations, with eager promotion.
; An object keeps its identity when it is copied (FORWARDED-ONCE), and the collection ends only when nothing is left to
; scan (IDLE-MEANS-NO-WORK). Steps within a generation do not matter here.
; Root slots are the fields of one object, `roots`, which is never condemned and always scanned.

(declare-sort Thread 0)
(declare-sort Object 0)
(declare-sort Field 0)

(declare-const roots Object)
(declare-fun owner (Field) Object)
(declare-fun stands-for (Object) Object)   ; the end of its indirections, once every update has been made
(declare-fun mutable (Object) Bool)

(declare-datatype Pc ((outside) (stored) (flagging)))
(declare-datatype State ((state
  (collecting Bool)
  (value (Array Field Object))
  (meant (Array Field Object))        ; ghost: what a mutator stored last
  (in-use (Array Object Bool))
  (generation (Array Object Int))
  (flagged (Array Object Bool))
  (listed (Array Object Bool))
  (pc (Array Thread Pc)) (holder (Array Thread Object)) (child (Array Thread Object))
  (writer (Array Field Thread))       ; ghost: who wrote last
  (flagger (Array Object Thread))     ; ghost: who set the flag
  (condemned (Array Object Bool))     ; in from-space, and not yet copied
  (grey (Array Field Bool)))))

(define-fun gen ((s State) (o Object)) Int (select (generation s) o))
(define-fun used ((s State) (o Object)) Bool (select (in-use s) o))
(define-fun at ((s State) (t Thread) (here Pc)) Bool (= (select (pc s) t) here))
(define-fun goto ((s State) (t Thread) (next Pc)) State ((_ update-field pc) s (store (pc s) t next)))
(define-fun flag ((s State) (o Object)) State ((_ update-field flagged) s (store (flagged s) o true)))
(define-fun list ((s State) (o Object)) State ((_ update-field listed) s (store (listed s) o true)))
(define-fun blacken ((s State) (f Field)) State ((_ update-field grey) s (store (grey s) f false)))
(define-fun old-to-young ((s State) (f Field)) Bool (< (gen s (select (value s) f)) (gen s (owner f))))
(define-fun survives ((s State) (o Object)) Bool (and (used s o) (not (select (condemned s) o))))
(define-fun may-run ((s State) (t Thread)) Bool (and (not (collecting s)) (at s t outside)))

; An object moves to a generation, and its fields wait to be scanned.
(define-fun copies ((s State) (n State) (o Object) (to Int)) Bool (and
  (collecting s) (used s o) (select (condemned s) o)
  (forall ((f Field)) (= (select (grey n) f) (or (select (grey s) f) (= (owner f) o))))
  (= n ((_ update-field grey) ((_ update-field condemned) ((_ update-field generation) s (store (generation s) o to))
         (store (condemned s) o false)) (grey n)))))

(define-fun init ((s State)) Bool (and
  (not (collecting s))
  (= (meant s) (value s)) (= (gen s roots) 0)
  (forall ((o Object)) (= (used s o) (= o roots)))
  (forall ((o Object)) (not (or (select (flagged s) o) (select (listed s) o) (select (condemned s) o))))
  (forall ((f Field)) (and (not (select (grey s) f)) (= (select (value s) f) roots)))
  (forall ((t Thread)) (at s t outside))))

; BaseMutator.allocate makes an object in the nursery. No other thread sees it before it is whole.
(define-step allocate ((o Object))
  (may-run s t) (not (used s o))
  (forall ((f Field)) (ite (= (owner f) o) (used n (select (value n) f)) (= (select (value n) f) (select (value s) f))))
  (forall ((f Field)) (= (select (meant n) f) (select (ite (= (owner f) o) (value n) (meant s)) f)))
  (next (in-use o true) (generation o 0) (value (value n)) (meant (meant n))))

; BaseMutator.store and update write.
(define-step store ((f Field) (v Object))
  (may-run s t) (used s (owner f)) (used s v)
  (next (pc t stored) (value f v) (meant f v) (holder t (owner f)) (child t v) (writer f t)))

; ParallelMutator.postWriteBarrier finds that the pointer leads to no younger generation, or RememberedFlag.claim the flag set.
(define-step needless ()
  (let ((o (select (holder s) t))) (and
  (at s t stored) (or (>= (gen s (select (child s) t)) (gen s o)) (select (flagged s) o))
  (= n (goto s t outside)))))

; RememberedFlag.claim wins.
(define-step claim-flag ()
  (let ((o (select (holder s) t))) (and
  (at s t stored)
  (= n ((_ update-field flagger) (goto (flag s o) t flagging) (store (flagger s) o t))))))

; RememberedSet.add.
(define-step list ()
  (at s t flagging) (= n (goto (list s (select (holder s) t)) t outside)))

; ParallelCollection.collect condemns the generations up to one, and empties every remembered set. Older objects that were in one
; are roots. Each loses its flag before it is scanned, as does each copy.
(define-step condemn ((oldest Int))
  (not (collecting s)) (forall ((u Thread)) (at s u outside))
  (forall ((o Object)) (= (select (condemned n) o) (and (distinct o roots) (<= (gen s o) oldest))))
  (forall ((f Field)) (= (select (grey n) f) (or (= (owner f) roots) (and (select (listed s) (owner f)) (survives n (owner f))))))
  (let ((none ((as const (Array Object Bool)) false)))
    (= n ((_ update-field listed) ((_ update-field flagged) ((_ update-field grey) ((_ update-field condemned)
           ((_ update-field collecting) s true) (condemned n)) (grey n)) none) none))))

; Scavenger.evacuate wins an object for its next step, which may be in the next generation,
(define-step age ((o Object)) (or (copies s n o (gen s o)) (copies s n o (+ (gen s o) 1))))

; or eagerly for the generation of an older parent that is not mutable.
(define-step promote ((f Field))
  (select (grey s) f) (not (mutable (owner f))) (old-to-young s f)
  (copies s n (select (value s) f) (gen s (owner f))))

; Scavenger.evacuateValue takes a pointer past a condemned indirection.
(define-step bypass ((f Field) (g Field))
  (collecting s) (used s (owner f)) (or (select (grey s) f) (select (condemned s) (owner f)))
  (= (owner g) (select (value s) f)) (select (condemned s) (owner g))
  (= (stands-for (owner g)) (stands-for (select (value s) g)))
  (= n ((_ update-field value) s (store (value s) f (select (value s) g)))))

; Scavenger.scavengeField has the child's place, whoever copied it, and remembers the parent if it must.
(define-step scan ((f Field))
  (collecting s) (select (grey s) f) (not (select (condemned s) (select (value s) f)))
  (= n (blacken (ite (old-to-young s f) (list (flag s (owner f)) (owner f)) s) f)))

; ParallelCollection.release frees from-space.
(define-step release ()
  (collecting s) (forall ((f Field)) (not (select (grey s) f)))
  (forall ((o Object)) (= (used n o) (survives s o)))
  (= n ((_ update-field condemned) ((_ update-field in-use) ((_ update-field collecting) s false) (in-use n))
         ((as const (Array Object Bool)) false))))

(define-fun keeps-what-is-reachable ((s State)) Bool (and
  (survives s roots)
  (forall ((f Field)) (=> (used s (owner f)) (used s (select (value s) f))))
  (forall ((f Field)) (= (stands-for (select (value s) f)) (stands-for (select (meant s) f))))))

; The roots are in use, and so by induction is all that they lead to. Whenever a collection could begin, every pointer into a younger
; generation is in a listed object.
(define-fun safe ((s State)) Bool (and
  (keeps-what-is-reachable s)
  (=> (and (not (collecting s)) (forall ((t Thread)) (at s t outside)))
      (forall ((f Field)) (=> (and (used s (owner f)) (old-to-young s f)) (select (listed s) (owner f)))))))

(define-fun invariant ((s State)) Bool (and
  (keeps-what-is-reachable s)
  (forall ((o Object)) (=> (used s o) (>= (gen s o) 0)))
  (forall ((o Object)) (=> (select (flagged s) o) (or (select (listed s) o)
    (let ((t (select (flagger s) o))) (and (at s t flagging) (= (select (holder s) t) o))))))
  (forall ((f Field)) (=> (and (survives s (owner f)) (not (select (grey s) f))) (and
    (not (select (condemned s) (select (value s) f)))
    (=> (old-to-young s f) (or
      (select (flagged s) (owner f))
      (let ((t (select (writer s) f)))
        (and (at s t stored) (= (select (holder s) t) (owner f)) (= (select (child s) t) (select (value s) f)))))))))
  (ite (collecting s)
    (forall ((t Thread)) (at s t outside))
    (and (forall ((o Object)) (not (select (condemned s) o))) (forall ((f Field)) (not (select (grey s) f)))))))

(set-info :run "allocate store needless store claim-flag list")
(set-info :run "allocate allocate condemn age promote scan scan scan release")
(set-info :run "allocate allocate condemn bypass")

; Eager promotion is trusted: a parent that is not mutable is never remembered.
(define-twin scan-trustingly ((f Field))
  (collecting s) (select (grey s) f) (not (select (condemned s) (select (value s) f))) (not (mutable (owner f)))
  (= n (blacken s f)))
(set-info :broken-run "allocate allocate condemn age age scan-trustingly scan scan release")
