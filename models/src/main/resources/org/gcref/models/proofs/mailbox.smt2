(set-info :invariants "TERMINATES NO-DATA-RACE")
(set-info :claim "A posted request is flagged until the owner has taken it, a requester that sees its answer sees its proxy resolved, and no wake-up is lost.")
(set-info :assumes "One thread at a time answers. Requests are numbered as they are posted, and each has a proxy of its own.")

(declare-sort Thread 0)
(declare-datatype Word ((posted) (flag) (answered) (changed) (proxy (number Int))))
(include memory)

(declare-const owner Thread)

(declare-datatype Pc ((idle) (numbering) (flagging) (has-posted) (testing) (asleep) (satisfied)))
(declare-datatype Owning ((resting) (unflagging) (serving) (waking)))
(declare-datatype State ((state
  (memory Memory)
  (locked Bool)
  (pc (Array Thread Pc))
  (request (Array Thread Int))
  (heard (Array Thread Int))
  (phase Owning)
  (drained Int)                       ; the requests up to here have been taken from the list,
  (served Int))))                     ; and those up to here resolved

(define-fun at ((s State) (t Thread) (here Pc)) Bool (= (select (pc s) t) here))
(define-fun owns ((s State) (t Thread) (here Owning)) Bool (and (= t owner) (= (phase s) here)))
(define-fun its ((s State) (t Thread)) Int (select (request s) t))

(define-fun init ((s State)) Bool (and
  (not (locked s)) (= (phase s) resting)
  (= 0 (drained s) (served s) (latest now posted) (latest now answered) (latest now changed))
  (forall ((t Thread)) (at s t idle))))

(define-step RequestMailbox.post.count ()
  (not (locked s))
  (read-locked posted)
  (next (pc t numbering) (locked true) (request t (+ got 1))))

(define-step RequestMailbox.post.number () (at s t numbering) (write-locked posted (its s t)) (next (pc t flagging)))

(define-step RequestMailbox.post.flag () (at s t flagging) (write-locked flag 1) (next (pc t has-posted) (locked false)))

(define-step RequestMailbox.hasMail () (read flag) (next))

(define-step RequestMailbox.answer.count ()
  (owns s t resting) (not (locked s))
  (read-locked posted)
  (next (phase unflagging) (locked true) (drained got)))

(define-step RequestMailbox.answer.unflag () (owns s t unflagging) (write-locked flag 0) (next (phase serving) (locked false)))

; Proxies.resolve.
(define-step serve ((v Int))
  (owns s t serving) (< (served s) (drained s))
  (write (proxy (+ (served s) 1)) v)
  (next (served (+ (served s) 1))))

(define-step RequestMailbox.answer.reply () (owns s t serving) (= (served s) (drained s)) (write answered (drained s)) (next (phase waking)))

(define-step RequestMailbox.answer.wake () (owns s t waking) (update changed (+ got 1)) (next (phase resting)))

; LocalHeap waits for the answer.
(define-step listen () (or (at s t has-posted) (at s t asleep)) (read changed) (next (pc t testing) (heard t got)))

(define-step RequestMailbox.isAnswered () (at s t testing) (read answered) (next (pc t (ite (>= got (its s t)) satisfied asleep))))

(define-step returned () (at s t satisfied) (mark 0) (next))

(define-fun has-lock ((s State) (t Thread)) Bool (or (at s t numbering) (at s t flagging)))
(define-fun unwoken ((s State) (t Thread)) Bool (= (select (heard s) t) (latest now changed)))

(define-fun safe ((s State)) Bool (and
  (=> (and (not (locked s)) (> (latest now posted) (drained s))) (= (latest now flag) 1))
  (forall ((t Thread)) (=> (at s t satisfied) (and (<= (its s t) (served s)) (sees now t (proxy (its s t))))))
  (forall ((t Thread)) (=> (and (at s t asleep) (unwoken s t) (>= (latest now answered) (its s t))) (= (phase s) waking)))))

(define-fun invariant ((s State)) Bool (and
  (safe s)
  (is-signal now changed)
  (forall ((t Thread) (u Thread)) (=> (and (has-lock s t) (has-lock s u)) (= t u)))
  (forall ((t Thread)) (=> (has-lock s t) (and (locked s) (distinct (phase s) unflagging))))
  (=> (= (phase s) unflagging) (and (locked s) (= (drained s) (latest now posted))))
  (sees now owner answered)
  (forall ((i Int)) (sees now owner (proxy i)))
  (forall ((k Time)) (=> (stored now answered k) (<= (value answered k) (served s))))
  (forall ((k Time) (i Int)) (=> (and (stored now answered k) (<= i (value answered k)))
    (= (carries answered k (proxy i)) (last now (proxy i)))))
  (=> (distinct (phase s) waking) (publishes now changed answered))
  (forall ((t Thread)) (=> (or (at s t testing) (at s t asleep)) (<= (select (heard s) t) (latest now changed))))
  (forall ((t Thread)) (=> (and (at s t testing) (unwoken s t)) (>= (view now t answered) (carries changed (last now changed) answered))))))

(instance (sizes (Thread 2)) (define-fun owner () Thread 0))
