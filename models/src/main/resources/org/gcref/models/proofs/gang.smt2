(set-info :invariants "NO-DATA-RACE TERMINATES")
(set-info :claim "Each parked worker runs once in a round and sees the heap, the round ends only after all have, and no wake-up is lost.")
(set-info :assumes "One thread at a time runs the gang. Dismissing it is left out.")

(declare-sort Thread 0)
(declare-datatype Word ((round) (busy) (started) (finished) (work (of Thread))))
(include memory)
(define-sort Counted () Thread)
(include counting)

(declare-const leader Thread)
(declare-const helpers Int)
(declare-const numbering Tickets)
(define-fun assumed () Bool (and (>= helpers 0) (forall ((t Thread)) (or (= t leader) (has-ticket numbering t helpers)))))

(declare-datatype Leading ((between) (counted) (numbered) (starting) (working) (testing-end) (asleep-for-end)))
(declare-datatype Pc ((parked) (testing) (asleep) (woken) (serving) (waking)))
(declare-datatype State ((state
  (memory Memory)
  (phase Leading)
  (pc (Array Thread Pc))
  (done (Array Thread Int))           ; the rounds that a worker has finished
  (heard (Array Thread Int))
  (since Time)                        ; ghost: when the count was set
  (last-out Thread)                   ; ghost: who has finished last
  (count Tickets))))

(define-fun at ((s State) (t Thread) (here Pc)) Bool (and (distinct t leader) (= (select (pc s) t) here)))
(define-fun leads ((s State) (t Thread) (here Leading)) Bool (and (= t leader) (= (phase s) here)))

(define-fun init ((s State)) Bool (and
  (= (phase s) between)
  (= 0 (latest now round) (latest now started) (latest now finished))
  (forall ((t Thread)) (and (= (select (pc s) t) parked) (= (select (done s) t) 0)))))

; Between rounds the leader may use what any worker does.
(define-step prepare ((u Thread) (v Int)) (leads s t between) (write (work u) v) (next))

(define-step WorkerGang.run.count ()
  (leads s t between)
  (write busy helpers)
  (next (phase counted) (since (time-written then)) (count numbering)))

(define-step WorkerGang.run.number () (leads s t counted) (read round) (next (phase numbered) (heard t got)))

(define-step WorkerGang.run.start () (leads s t numbered) (write round (+ (select (heard s) t) 1)) (next (phase starting)))

(define-step WorkerGang.run.wake () (leads s t starting) (update started (+ got 1)) (next (phase working)))

(define-step WorkerGang.run.listen ()
  (or (leads s t working) (leads s t asleep-for-end))
  (read finished)
  (next (phase testing-end) (heard t got)))

(define-step WorkerGang.run.test () (leads s t testing-end) (read busy) (next (phase (ite (= got 0) between asleep-for-end))))

(define-step WorkerGang.serve.listen () (or (at s t parked) (at s t asleep)) (read started) (next (pc t testing) (heard t got)))

(define-step WorkerGang.serve.test () (at s t testing) (read round) (next (pc t (ite (= got (select (done s) t)) asleep woken))))

; It has not been dismissed.
(define-step WorkerGang.serve.check () (at s t woken) (read round) (next (pc t serving)))

(define-step serve ((v Int)) (at s t serving) (write (work t) v) (next))

(define-step WorkerGang.serve.finish ()
  (at s t serving)
  (update busy (- got 1))
  (next (pc t (ite (= got 1) waking parked)) (done t (+ (select (done s) t) 1)) (last-out t) (count (return-ticket (count s) t got))))

(define-step WorkerGang.serve.wake () (at s t waking) (update finished (+ got 1)) (next (pc t parked)))

(define-fun in-round ((s State)) Bool (not (or (= (phase s) between) (= (phase s) counted) (= (phase s) numbered))))
(define-fun is-due ((s State) (t Thread)) Bool (and (distinct t leader) (distinct (select (done s) t) (latest now round))))
(define-fun unwoken ((s State) (t Thread) (signal Word)) Bool (= (select (heard s) t) (latest now signal)))
(define-fun has-begun ((s State) (t Thread)) Bool (or (at s t woken) (at s t serving)))

(define-fun safe ((s State)) Bool (and
  (forall ((t Thread)) (=> (is-due s t) (and (in-round s) (= (+ (select (done s) t) 1) (latest now round)))))
  (forall ((t Thread)) (=> (has-begun s t) (is-due s t)))
  (forall ((t Thread)) (=> (and (at s t asleep) (unwoken s t started) (is-due s t)) (= (phase s) starting)))
  (=> (and (= (phase s) asleep-for-end) (unwoken s leader finished) (= (latest now busy) 0)) (at s (last-out s) waking))))

(define-fun invariant ((s State)) Bool (and
  (safe s)
  (is-signal now started) (is-signal now finished)
  (sees now leader round)
  (=> (= (phase s) numbered) (= (select (heard s) leader) (latest now round)))
  ; A worker can read no round but the one that it has done, and the last.
  (forall ((t Thread) (k Time)) (=> (and (distinct t leader) (readable now t round k) (distinct (value round k) (select (done s) t)))
    (= k (last now round))))
  (forall ((t Thread)) (=> (has-begun s t) (and (sees now t round) (sees now t (work t)) (>= (view now t busy) (since s)))))
  (=> (not (in-round s)) (and (sees now leader busy) (forall ((u Thread)) (sees now leader (work u)))))
  (=> (or (= (phase s) counted) (= (phase s) numbered))
    (and (= (since s) (last now busy)) (= (latest now busy) helpers) (= (count s) numbering)))
  (=> (in-round s) (and
    (only-updated now busy (since s))
    (>= (view now leader busy) (since s))
    (>= (carries round (last now round) busy) (since s))
    (sees now leader (work leader))
    (forall ((k Time)) (=> (and (readable now leader busy k) (= (value busy k) 0)) (= k (last now busy))))
    (forall ((t Thread)) (=> (is-due s t) (has-ticket (count s) t (latest now busy))))
    (forall ((t Thread)) (=> (distinct t leader) (or (has-begun s t) (publishes now (ite (is-due s t) round busy) (work t)))))
    (=> (= (latest now busy) 0) (or
      (publishes now finished busy)
      (and (at s (last-out s) waking) (sees now (last-out s) busy))
      (and (sees now leader busy) (distinct (phase s) asleep-for-end))))))
  (=> (distinct (phase s) starting) (publishes now started round))
  (forall ((t Thread)) (=> (or (at s t testing) (at s t asleep)) (<= (select (heard s) t) (latest now started))))
  (forall ((t Thread)) (=> (and (at s t testing) (unwoken s t started)) (>= (view now t round) (carries started (last now started) round))))
  (=> (or (= (phase s) testing-end) (= (phase s) asleep-for-end)) (<= (select (heard s) leader) (latest now finished)))
  (=> (and (= (phase s) testing-end) (unwoken s leader finished)) (>= (view now leader busy) (carries finished (last now finished) busy)))))

(instance
  (sizes (Thread 3))
  (define-fun leader () Thread 0)
  (define-fun helpers () Int 2))
