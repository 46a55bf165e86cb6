(set-info :invariants "ONLY-PROXIES-POINT-IN LOCAL-IS-PRIVATE")
(set-info :claim "Only a proxy leads from the global heap into a local one, no processor reaches another's objects, and only a heap's one holder touches it.")
(set-info :assumes "A moved object's old address stands for it. A global collection leaves everything global.")

; ONLY-PROXIES-POINT-IN and LOCAL-IS-PRIVATE, under any globalisation policy. Each processor has one heap.
; An object keeps its identity when it moves, which stands for the indirection that it leaves. So a local collection
; is made of `skip`, the steps of globalising, and `resolve`. Freeing is left out, since it adds no pointer.

(declare-sort Thread 0)
(declare-sort Object 0)
(declare-sort Field 0)

(declare-fun owner (Field) Object)

; An object is `leaving` once it has been moved to the global heap, until its globalisation ends.
(declare-datatype Home ((free) (global) (local (local-to Thread)) (leaving (left Thread))))
(declare-datatype State ((state
  (home (Array Object Home))
  (value (Array Field Object))
  (proxy (Array Object Bool))
  (proxied-by (Array Object Thread))
  (roots (Array Thread (Array Object Bool)))
  (vacant (Array Thread Bool))        ; for each heap, as are the next three
  (inside (Array Thread (Array Thread Bool)))   ; the threads that have taken it, and not given it up
  (toucher (Array Thread Thread))     ; ghost: who has taken it or worked on its objects last
  (globalising (Array Thread Bool))
  (unfixed (Array Field Bool)))))

(define-fun home-of ((s State) (o Object)) Home (select (home s) o))
(define-fun set-home ((s State) (o Object) (h Home)) State ((_ update-field home) s (store (home s) o h)))
(define-fun is-proxy ((s State) (o Object)) Bool (select (proxy s) o))
(define-fun holds ((s State) (t Thread) (o Object)) Bool (select (select (roots s) t) o))
(define-fun hold ((s State) (t Thread) (o Object)) State
  ((_ update-field roots) s (store (roots s) t (store (select (roots s) t) o true))))
(define-fun write ((s State) (f Field) (v Object)) State ((_ update-field value) s (store (value s) f v)))
(define-fun fixed ((s State) (f Field)) State ((_ update-field unfixed) s (store (unfixed s) f false)))
(define-fun set-globalising ((s State) (h Thread) (b Bool)) State
  ((_ update-field globalising) s (store (globalising s) h b)))
(define-fun has-heap ((s State) (t Thread) (h Thread)) Bool (select (select (inside s) h) t))
(define-fun touch ((s State) (t Thread) (h Thread)) State ((_ update-field toucher) s (store (toucher s) h t)))
(define-fun at-rest ((s State) (t Thread) (h Thread)) Bool (and (has-heap s t h) (not (select (globalising s) h))))
(define-fun for-all-eyes ((s State) (o Object)) Bool (= (home-of s o) global))
(define-fun not-local ((s State) (o Object) (h Thread)) Bool (or (for-all-eyes s o) (= (home-of s o) (leaving h))))
(define-fun within ((s State) (o Object) (h Thread)) Bool (or (not-local s o h) (= (home-of s o) (local h))))

; A free object gets a home, and these fields are all that change.
(define-fun fills ((s State) (n State) (o Object)) Bool (and
  (= (home-of s o) free)
  (forall ((f Field)) (=> (distinct (owner f) o) (= (select (value n) f) (select (value s) f))))))

(define-fun init ((s State)) Bool (and
  (forall ((o Object)) (and (= (home-of s o) free) (not (is-proxy s o))))
  (forall ((t Thread)) (and (at-rest s t t) (= (select (roots s) t) ((as const (Array Object Bool)) false))))
  (forall ((h Thread) (t Thread)) (and (not (select (vacant s) h)) (= (select (toucher s) h) h) (= (has-heap s t h) (= t h))))
  (forall ((f Field)) (not (select (unfixed s) f)))))

; LocalMutator.reserve, and BaseMutator.allocate with fields from the slots.
(define-step allocate ((o Object))
  (at-rest s t t) (fills s n o)
  (forall ((f Field)) (=> (= (owner f) o) (holds n t (select (value n) f))))
  (= n ((_ update-field value) (hold (set-home (touch s t t) o (local t)) t o) (value n))))

; BaseMutator.load and dereference. LocalMutator.readBarrier lets only its owner through a proxy.
(define-step load ((f Field))
  (at-rest s t t) (holds s t (owner f)) (=> (is-proxy s (owner f)) (= (select (proxied-by s) (owner f)) t))
  (= n (hold (touch s t t) t (select (value s) f))))

; BaseMutator.fork, a stolen spark and every other table hand on what the barrier has let through.
(define-step receive ((u Thread) (o Object))
  (at-rest s u u) (holds s u o) (not ((_ is local) (home-of s o)))
  (= n (hold s t o)))

; AreaMap.skip takes a pointer past a local indirection, in a globalisation or a local collection.
(define-step skip ((h Thread) (f Field) (g Field))
  (has-heap s t h) (= (owner g) (select (value s) f)) (= (home-of s (owner g)) (local h))
  (or (= (home-of s (owner f)) (local h))
      (and (= (home-of s (owner f)) (leaving h)) (select (unfixed s) f))
      (and (is-proxy s (owner f)) (= (select (proxied-by s) (owner f)) h)))
  (= n (write (touch s t h) f (select (value s) g))))

; BaseMutator.store and update, when LocalMutator.preWriteBarrier lets the pointer be, or has returned one for it.
(define-step store ((f Field) (v Object))
  (at-rest s t t) (holds s t (owner f)) (holds s t v) (not (is-proxy s (owner f)))
  (or (not ((_ is local) (home-of s v))) ((_ is local) (home-of s (owner f))))
  (= n (write (touch s t t) f v)))

; Globaliser.move, for whichever objects the policy has chosen.
(define-step move ((h Thread) (o Object))
  (has-heap s t h) (= (home-of s o) (local h))
  (forall ((f Field)) (= (select (unfixed n) f) (or (select (unfixed s) f) (= (owner f) o))))
  (= n ((_ update-field unfixed) (set-globalising (set-home (touch s t h) o (leaving h)) h true) (unfixed n))))

; Globaliser.globalFor makes a proxy. The barrier's caller gets it in the end.
(define-step make-proxy ((h Thread) (p Object))
  (has-heap s t h) (fills s n p)
  (forall ((f Field)) (=> (= (owner f) p) (= (home-of s (select (value n) f)) (local h))))
  (= n ((_ update-field value) ((_ update-field proxied-by) ((_ update-field proxy) (hold (set-home (touch s t h) p global) h p)
         (store (proxy s) p true)) (store (proxied-by s) p h)) (value n))))

; Globaliser.fixFields writes what globalFor has returned: the object if it is not local, or else a proxy.
(define-step fix ((h Thread) (f Field) (v Object))
  (has-heap s t h) (= (home-of s (owner f)) (leaving h)) (select (unfixed s) f)
  (ite ((_ is local) (home-of s (select (value s) f))) (is-proxy s v) (= v (select (value s) f)))
  (= n (fixed (write (touch s t h) f v) f)))

; Globaliser.globalise returns.
(define-step return ((h Thread))
  (has-heap s t h) (select (globalising s) h)
  (forall ((f Field)) (=> (= (home-of s (owner f)) (leaving h)) (not (select (unfixed s) f))))
  (forall ((o Object)) (= (home-of n o) (ite (= (home-of s o) (leaving h)) global (home-of s o))))
  (= n ((_ update-field home) (set-globalising (touch s t h) h false) (home n))))

; Proxies.resolve makes a plain indirection, once the object has been globalised.
(define-step resolve ((p Object))
  (is-proxy s p) (at-rest s t (select (proxied-by s) p))
  (forall ((f Field)) (=> (= (owner f) p) (not ((_ is local) (home-of s (select (value s) f))))))
  (= n ((_ update-field proxy) (touch s t (select (proxied-by s) p)) (store (proxy s) p false))))

; HeapOwnership.vacate.
(define-step vacate ((h Thread))
  (at-rest s t h) (next (vacant h true) (inside h (store (select (inside s) h) t false))))

; HeapOwnership.tryTake, by the owner or by a requester.
(define-step take ((h Thread))
  (select (vacant s) h)
  (next (vacant h false) (inside h (store (select (inside s) h) t true)) (toucher h t)))

; LocalHeapsHeap.collectStopped leaves everything global, and no proxy.
(define-step collect-globally ()
  (forall ((h Thread)) (not (select (globalising s) h)))
  (forall ((o Object)) (= (home-of n o) (ite (= (home-of s o) free) free global)))
  (= n ((_ update-field proxy) ((_ update-field home) s (home n)) ((as const (Array Object Bool)) false))))

(define-fun safe ((s State)) Bool (and
  ; A heap has one holder, and nobody else has touched it since that took it.
  (forall ((h Thread) (t Thread)) (=> (has-heap s t h) (and (not (select (vacant s) h)) (= (select (toucher s) h) t))))
  ; Only a proxy leads from the global heap into a local one, and only into its owner's.
  (forall ((f Field)) (=> (for-all-eyes s (owner f))
    (ite (is-proxy s (owner f)) (within s (select (value s) f) (select (proxied-by s) (owner f)))
                                (for-all-eyes s (select (value s) f)))))
  ; Neither a processor nor its local objects reach into another's heap.
  (forall ((t Thread) (o Object)) (=> (holds s t o) (within s o t)))
  (forall ((f Field)) (=> ((_ is local) (home-of s (owner f)))
    (within s (select (value s) f) (local-to (home-of s (owner f))))))))

(define-fun invariant ((s State)) Bool (and
  (safe s)
  (forall ((o Object)) (=> (is-proxy s o) (for-all-eyes s o)))
  (forall ((o Object)) (=> ((_ is leaving) (home-of s o)) (select (globalising s) (left (home-of s o)))))
  (forall ((f Field)) (=> ((_ is leaving) (home-of s (owner f))) (let ((h (left (home-of s (owner f)))))
    (ite (select (unfixed s) f) (within s (select (value s) f) h) (not-local s (select (value s) f) h)))))))

(set-info :run "allocate allocate store load skip make-proxy move fix return receive vacate take resolve
  collect-globally")

; The barrier returns without fixing the fields of what it has moved.
(define-twin return-early ((h Thread))
  (has-heap s t h) (select (globalising s) h)
  (forall ((o Object)) (= (home-of n o) (ite (= (home-of s o) (leaving h)) global (home-of s o))))
  (= n ((_ update-field home) (set-globalising s h false) (home n))))
(set-info :broken-run "allocate allocate move return-early")
