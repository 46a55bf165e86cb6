(set-info :invariants "CLEAN-PAGES-CLOSED MARKS-CLOSED NOTHING-LOST READS-SEE-WRITES")
(set-info :claim "The mutators and both kinds of cleaning pass keep CLEAN-PAGES-CLOSED, the final stop gives MARKS-CLOSED, that covers all that is reachable from the roots, and the marker changes no field's meaning.")
(set-info :assumes "The barrier is as barrier.smt2 proves, no stop begins inside one, and the sweep is done before marking.")

; CLEAN-PAGES-CLOSED (condition C') and MARKS-CLOSED (condition C), with the window of the software barrier.
; Root slots are the fields of one object, `roots`; null is any marked object; an indirection's target is a field.

(declare-sort Thread 0)
(declare-sort Object 0)
(declare-sort Field 0)
(declare-sort Page 0)

(declare-const roots Object)
(declare-fun owner (Field) Object)
(declare-fun page (Field) Page)
(declare-fun register (Field) Bool)   ; a root slot without a dirty bit
(declare-fun stands-for (Object) Object)   ; the end of its indirections, once every update has been made

(declare-datatype Phase ((running) (stopped) (finished)))
(declare-datatype State ((state
  (phase Phase)
  (value (Array Field Object))
  (meant (Array Field Object))        ; ghost: what a mutator stored last
  (marked (Array Object Bool))
  (dirty (Array Page Bool))
  (open (Array Thread Bool))          ; it has written, and its dirty mark is still to come
  (window (Array Thread Page))
  (writer (Array Field Thread))       ; ghost: who wrote last
  (waiting (Array Field Bool))        ; on the mark stack, or on a page that has been retrieved
  (holding Bool) (hand Field) (seen Object)   ; the field that the marker has read, and what it held
  (unvisited (Array Page Bool))       ; in this pass of the final stop
  (overflowed Bool))))

(define-fun is-marked ((s State) (o Object)) Bool (select (marked s) o))
(define-fun mark ((s State) (o Object)) State ((_ update-field marked) s (store (marked s) o true)))
(define-fun write ((s State) (f Field) (v Object)) State ((_ update-field value) s (store (value s) f v)))
(define-fun assign ((s State) (f Field) (v Object)) State ((_ update-field meant) (write s f v) (store (meant s) f v)))
(define-fun set-open ((s State) (t Thread) (b Bool)) State ((_ update-field open) s (store (open s) t b)))
(define-fun open-window ((s State) (t Thread) (p Page)) State
  ((_ update-field window) (set-open s t true) (store (window s) t p)))
(define-fun set-dirty ((s State) (p Page)) State ((_ update-field dirty) s (store (dirty s) p true)))
(define-fun stop-waiting ((s State) (f Field)) State ((_ update-field waiting) s (store (waiting s) f false)))
(define-fun let-go ((s State)) State ((_ update-field holding) s false))
(define-fun may-write ((s State) (t Thread)) Bool (and (= (phase s) running) (not (select (open s) t))))
(define-fun tracing ((s State)) Bool (distinct (phase s) finished))
(define-fun all-pages () (Array Page Bool) ((as const (Array Page Bool)) true))

; Only the roots are marked, and each is waiting.
(define-fun fresh ((s State)) Bool (and
  (forall ((o Object)) (= (is-marked s o) (= o roots)))
  (forall ((f Field)) (= (select (waiting s) f) (= (owner f) roots)))))

(define-fun init ((s State)) Bool (and
  (= (phase s) running) (fresh s) (not (holding s)) (= (meant s) (value s))
  (forall ((p Page)) (not (select (dirty s) p)))
  (forall ((t Thread)) (not (select (open s) t)))))

; --- The mutators ---

; DirtyBitBarrier.storePointer and update, and RootDirtyBits.set: the write.
(define-step store ((f Field) (v Object))
  (may-write s t)
  (= n ((_ update-field writer) (open-window (assign s f v) t (page f)) (store (writer s) f t))))

; DirtyBits.dirty finds the bit set already.
(define-step see-dirty ()
  (select (open s) t) (select (dirty s) (select (window s) t))
  (= n (set-open s t false)))

; DirtyBits.dirty sets it.
(define-step dirty ()
  (select (open s) t)
  (= n (set-open (set-dirty s (select (window s) t)) t false)))

; BaseMutator.allocate fills an unmarked object, and RootDirtyBits.set a register, with no barrier.
(define-step store-unseen ((f Field) (v Object))
  (may-write s t) (or (register f) (not (is-marked s (owner f))))
  (= n (assign s f v)))

; CellAllocator.initialised marks a new object that lies on one page.
(define-step allocate-black ((o Object) (p Page) (writers (Array Field Thread)))
  (may-write s t) (not (is-marked s o))
  (forall ((f Field)) (ite (= (owner f) o) (and (= (page f) p) (= (select writers f) t))
                                           (= (select writers f) (select (writer s) f))))
  (= n ((_ update-field writer) (open-window (mark s o) t p) writers)))

; --- The collector: operations TR, M, M' and F ---

; MarkCycle.prepare and trace begin a full cycle. No other thread looks at the marks while they are cleared.
(define-step clear-marks ()
  (= (phase s) running) (not (holding s)) (fresh n)
  (= n ((_ update-field waiting) ((_ update-field marked) s (marked n)) (waiting n))))

; DirtyBits.clean swaps one word of bits for zero. `word` is its pages.
(define-step retrieve ((word (Array Page Bool)))
  (tracing s) (not (holding s))
  (forall ((p Page)) (and (= (select (dirty n) p) (and (select (dirty s) p) (not (select word p))))
                          (= (select (unvisited n) p) (and (select (unvisited s) p) (not (select word p))))))
  (forall ((f Field)) (= (select (waiting n) f)
    (or (select (waiting s) f) (and (select word (page f)) (select (dirty s) (page f))))))
  (= n ((_ update-field unvisited) ((_ update-field waiting) ((_ update-field dirty) s (dirty n)) (waiting n))
         (unvisited n))))

; ConcurrentMarker.scanPage passes over what is unmarked.
(define-step skip ((f Field))
  (tracing s) (select (waiting s) f) (not (is-marked s (owner f)))
  (= n (stop-waiting s f)))

; ConcurrentMarker.load and Marking.shadeRoot read a field. It may be one that is not waiting, such as a register.
(define-step read ((f Field))
  (tracing s) (not (holding s))
  (= n ((_ update-field seen) ((_ update-field hand) ((_ update-field holding) (stop-waiting s f) true) f)
         (select (value s) f))))

; ConcurrentMarker.mark pushes an object's fields (M). It is the one that was read, or the end of its indirections.
(define-step mark-and-push ((o Object))
  (holding s) (not (is-marked s o))
  (forall ((f Field)) (= (select (waiting n) f) (or (select (waiting s) f) (= (owner f) o))))
  (= n ((_ update-field waiting) (mark s o) (waiting n))))

; ConcurrentMarker.defer dirties a page (M', or a full stack). Only a full stack does so in the final stop.
(define-step defer ((p Page))
  (holding s)
  (= n ((_ update-field overflowed) (set-dirty s p) (or (overflowed s) (= (phase s) stopped)))))

; ConcurrentMarker.defer then marks.
(define-step mark-deferred ((o Object))
  (holding s) (forall ((f Field)) (=> (= (owner f) o) (select (dirty s) (page f))))
  (= n (mark s o)))

; ConcurrentMarker.markValue finds the object marked.
(define-step pass ()
  (holding s) (is-marked s (seen s))
  (= n (let-go s)))

; ConcurrentMarker.replace replaces a pointer to an indirection by its marked value, with a CAS that may fail.
(define-step shortcut ((v Object))
  (holding s) (is-marked s v) (= (stands-for v) (stands-for (seen s)))
  (= n (let-go (ite (= (select (value s) (hand s)) (seen s)) (write s (hand s) v) s))))

; IndirectionChains.markEnd points a link of a chain at its marked end, and Marking.shadeRoot a slot in the final stop.
(define-step shorten ((f Field) (v Object))
  (holding s) (is-marked s v) (= (stands-for v) (stands-for (select (value s) f)))
  (= n (write s f v)))

; Marking.shadeRoot may not write to a slot yet, and leaves it for later.
(define-step revisit ()
  (holding s) (= (phase s) running)
  (= n (let-go (set-dirty s (page (hand s))))))

; CycleDriver.runBesideMutators stops the world, and MarkCycle.finish takes up the registers.
(define-step stop ()
  (= (phase s) running) (not (holding s)) (forall ((u Thread)) (not (select (open s) u)))
  (forall ((f Field)) (= (select (waiting n) f) (or (select (waiting s) f) (register f))))
  (= n ((_ update-field unvisited) ((_ update-field waiting) ((_ update-field phase) s stopped) (waiting n)) all-pages)))

; Marking.recover begins another pass.
(define-step recover ()
  (= (phase s) stopped) (overflowed s) (not (holding s))
  (= n ((_ update-field overflowed) ((_ update-field unvisited) s all-pages) false)))

; MarkCycle.finish has nothing left to do.
(define-step finish ()
  (= (phase s) stopped) (not (holding s)) (not (overflowed s))
  (forall ((p Page)) (not (select (unvisited s) p))) (forall ((f Field)) (not (select (waiting s) f)))
  (= n ((_ update-field phase) s finished)))

; The world restarts. The marks stay, and a partial cycle starts from them.
(define-step restart ()
  (= (phase s) finished) (= n ((_ update-field phase) s running)))

(define-fun closed ((s State) (f Field)) Bool (=> (is-marked s (owner f)) (is-marked s (select (value s) f))))

; Any path from the roots, and the first unmarked object on it. If anything reachable is unmarked, there is one.
(declare-fun path (Int) Object)
(declare-fun link (Int) Field)
(declare-const first Int)
(define-fun loses-an-object ((s State)) Bool (and
  (>= first 0) (= (path 0) roots) (not (is-marked s (path first)))
  (=> (> first 0) (and (is-marked s (path (- first 1)))
                       (= (owner (link first)) (path (- first 1))) (= (select (value s) (link first)) (path first))))))

(define-fun keeps-meaning ((s State)) Bool
  (forall ((f Field)) (= (stands-for (select (value s) f)) (stands-for (select (meant s) f)))))

; F gives C, and C covers all that is reachable.
(define-fun safe ((s State)) Bool (and
  (keeps-meaning s)
  (=> (= (phase s) finished) (and (forall ((f Field)) (closed s f)) (not (loses-an-object s))))))

(define-fun invariant ((s State)) Bool (and
  (is-marked s roots)
  (keeps-meaning s)
  ; C', with its exemptions.
  (forall ((f Field)) (or
    (closed s f)
    (select (dirty s) (page f))
    (let ((t (select (writer s) f))) (and (select (open s) t) (= (select (window s) t) (page f))))
    (select (waiting s) f)
    (and (holding s) (= (hand s) f) (= (select (value s) f) (seen s)))
    (and (register f) (= (phase s) running))))
  (=> (distinct (phase s) running) (forall ((t Thread)) (not (select (open s) t))))
  (=> (= (phase s) stopped) (forall ((p Page)) (=> (select (dirty s) p) (or (select (unvisited s) p) (overflowed s)))))
  (=> (= (phase s) finished) (and (not (holding s)) (forall ((f Field)) (closed s f))))))

(set-info :run "store dirty store see-dirty store-unseen allocate-black dirty clear-marks retrieve skip")
(set-info :run "read mark-and-push shorten shortcut read revisit")
(set-info :run "stop read defer mark-deferred pass recover retrieve read pass finish restart")

; The page is dirtied before the store.
(define-twin dirty-first ((p Page))
  (may-write s t) (= n (open-window (set-dirty s p) t p)))
(define-twin store-last ((f Field) (v Object))
  (select (open s) t) (= (page f) (select (window s) t)) (= n (set-open (assign s f v) t false)))
(set-info :broken-run "dirty-first retrieve read pass store-last stop retrieve finish")
