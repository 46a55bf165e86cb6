(set-info :invariants "WORLD-STOPPED NO-DATA-RACE TERMINATES")
(set-info :claim "No mutator runs during a stop, each thread's roots pass to the collector and back without a race, and no wake-up is lost.")
(set-info :assumes "Fewer than 2^32 threads run at once. A thread that attaches is one that was idle, and one that detaches stays so.")

; The gate holds the number of running threads, and STOP if one of them has asked for a stop.

(declare-sort Thread 0)
(declare-datatype Word ((gate) (all-stopped) (restarted) (roots (of Thread))))
(include memory)
(define-sort Counted () Thread)
(include counting)

(define-fun STOP () Int 4294967296)

(declare-datatype Pc (
  (idle) (entering) (sent-to-wait) (testing-restart) (asleep-for-restart) (running) (waking-stopper)
  (asking) (has-asked) (testing-stop) (asleep-for-stop) (collecting) (waking-mutators)))
(declare-datatype State ((state
  (memory Memory)
  (pc (Array Thread Pc))
  (seen (Array Thread Int))
  (heard (Array Thread Int))
  (stopper Thread)                    ; ghost: who has asked last
  (restarter Thread)                  ; ghost: who has restarted last
  (last-out Thread)                   ; ghost: who has left last
  (count Tickets))))

(define-fun at ((s State) (t Thread) (here Pc)) Bool (= (select (pc s) t) here))
(define-fun stops ((v Int)) Bool (>= v STOP))
(define-fun running-in ((v Int)) Int (ite (stops v) (- v STOP) v))

(define-fun init ((s State)) Bool (and
  (= 0 (latest now gate) (latest now all-stopped) (latest now restarted))
  (forall ((t Thread)) (at s t idle))))

(define-step Safepoints.enter.look ()
  (at s t idle)
  (read gate)
  (next (pc t (ite (stops got) sent-to-wait entering)) (seen t got)))

(define-step Safepoints.enter.win ()
  (at s t entering) (= got (select (seen s) t)) (< (+ (select (seen s) t) 1) STOP)
  (update gate (+ got 1))
  (next (pc t running) (count (give-ticket (count s) t got))))

(define-step Safepoints.enter.lose () (at s t entering) (distinct got (select (seen s) t)) (read gate) (next (pc t idle)))

(define-step Safepoints.enter.listen ()
  (or (at s t sent-to-wait) (at s t asleep-for-restart))
  (read restarted)
  (next (pc t testing-restart) (heard t got)))

(define-step Safepoints.enter.test ()
  (at s t testing-restart)
  (read gate)
  (next (pc t (ite (stops got) asleep-for-restart idle))))

; The mutator's own work.
(define-step mutate ((v Int)) (at s t running) (write (roots t) v) (next))

; If it sees a stop, it leaves and enters again.
(define-step Safepoints.poll () (read gate) (next))

(define-step Safepoints.leave.count ()
  (at s t running)
  (update gate (- got 1))
  (next (pc t (ite (= got (+ STOP 1)) waking-stopper idle)) (last-out t) (count (return-ticket (count s) t (running-in got)))))

(define-step Safepoints.leave.wake () (at s t waking-stopper) (update all-stopped (+ got 1)) (next (pc t idle)))

(define-step Safepoints.tryStop.look ()
  (at s t running)
  (read gate)
  (next (pc t (ite (stops got) running asking)) (seen t got)))

(define-step Safepoints.tryStop.win ()
  (at s t asking) (= got (select (seen s) t))
  (update gate (+ STOP (- got 1)))
  (next (pc t has-asked) (stopper t) (count (return-ticket (count s) t got))))

(define-step Safepoints.tryStop.lose () (at s t asking) (distinct got (select (seen s) t)) (read gate) (next (pc t running)))

(define-step Safepoints.tryStop.listen ()
  (or (at s t has-asked) (at s t asleep-for-stop))
  (read all-stopped)
  (next (pc t testing-stop) (heard t got)))

(define-step Safepoints.tryStop.test ()
  (at s t testing-stop)
  (read gate)
  (next (pc t (ite (= got STOP) collecting asleep-for-stop))))

; The collector's work on any thread's roots.
(define-step collect ((u Thread) (v Int)) (at s t collecting) (write (roots u) v) (next))

(define-step Safepoints.restart.count ()
  (at s t collecting)
  (update gate (+ (- got STOP) 1))
  (next (pc t waking-mutators) (restarter t) (count (give-ticket (count s) t 0))))

(define-step Safepoints.restart.wake () (at s t waking-mutators) (update restarted (+ got 1)) (next (pc t running)))

(define-fun runs ((s State) (t Thread)) Bool (or (at s t running) (at s t asking) (at s t waking-mutators)))
(define-fun awaits-stop ((s State) (t Thread)) Bool (or (at s t has-asked) (at s t testing-stop) (at s t asleep-for-stop)))
(define-fun unwoken ((s State) (t Thread) (signal Word)) Bool (= (select (heard s) t) (latest now signal)))
(define-fun has-stopped ((s State)) Bool (= (latest now gate) STOP))
(define-fun is-open ((s State)) Bool (not (stops (latest now gate))))

(define-fun safe ((s State)) Bool (and
  (forall ((t Thread) (u Thread)) (=> (at s t collecting) (and (not (runs s u)) (=> (at s u collecting) (= t u)))))
  (forall ((t Thread)) (=> (and (at s t asleep-for-stop) (unwoken s t all-stopped) (has-stopped s))
    (at s (last-out s) waking-stopper)))
  (forall ((t Thread)) (=> (and (at s t asleep-for-restart) (unwoken s t restarted) (is-open s))
    (at s (restarter s) waking-mutators)))))

(define-fun open-from ((s State) (from Time)) Bool
  (forall ((k Time)) (=> (and (stored now gate k) (<= from k)) (not (stops (value gate k))))))

(define-fun invariant ((s State)) Bool (and
  (safe s)
  (only-updated now gate 0) (is-signal now all-stopped) (is-signal now restarted)
  (>= (latest now gate) 0)
  (forall ((t Thread)) (=> (runs s t) (has-ticket (count s) t (running-in (latest now gate)))))
  (forall ((t Thread)) (=> (or (at s t entering) (at s t asking)) (not (stops (select (seen s) t)))))
  (forall ((t Thread)) (=> (or (awaits-stop s t) (at s t collecting)) (and (= t (stopper s)) (not (is-open s)))))
  (forall ((t Thread)) (=> (at s t collecting) (has-stopped s)))
  ; The stopper can read a count of zero only from the last store.
  (forall ((t Thread) (k Time)) (=> (and (awaits-stop s t) (readable now t gate k) (= (value gate k) STOP)) (= k (last now gate))))
  ; Who has the last word on a thread's roots: the thread, the collector, or else the gate.
  (forall ((t Thread)) (=> (runs s t) (sees now t (roots t))))
  (forall ((t Thread) (u Thread)) (=> (at s t collecting) (sees now t (roots u))))
  (forall ((u Thread)) (or (runs s u) (at s (stopper s) collecting) (publishes now gate (roots u))))
  ; A wake carries the change that it is for.
  (forall ((t Thread)) (=> (and (awaits-stop s t) (has-stopped s)) (or
    (publishes now all-stopped gate)
    (and (at s (last-out s) waking-stopper) (sees now (last-out s) gate))
    (and (sees now t gate) (not (at s t asleep-for-stop))))))
  (=> (is-open s) (open-from s (ite (at s (restarter s) waking-mutators)
    (view now (restarter s) gate) (carries restarted (last now restarted) gate))))
  (forall ((t Thread)) (=> (or (at s t testing-stop) (at s t asleep-for-stop)) (<= (select (heard s) t) (latest now all-stopped))))
  (forall ((t Thread)) (=> (or (at s t testing-restart) (at s t asleep-for-restart)) (<= (select (heard s) t) (latest now restarted))))
  (forall ((t Thread)) (=> (and (at s t testing-stop) (unwoken s t all-stopped))
    (>= (view now t gate) (carries all-stopped (last now all-stopped) gate))))
  (forall ((t Thread)) (=> (and (at s t testing-restart) (unwoken s t restarted))
    (>= (view now t gate) (carries restarted (last now restarted) gate))))))

(instance (sizes (Thread 2)))
