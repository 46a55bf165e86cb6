; Says "the count is at least the number of these" without counting a set: each has its own ticket below it. The
; including model says what is Counted.

(declare-datatype Tickets ((tickets (ticket (Array Counted Int)) (bearer (Array Int Counted)))))

(define-fun has-ticket ((c Tickets) (t Counted) (count Int)) Bool
  (let ((i (select (ticket c) t))) (and (<= 0 i) (< i count) (= (select (bearer c) i) t))))
(define-fun give-ticket ((c Tickets) (t Counted) (i Int)) Tickets (tickets (store (ticket c) t i) (store (bearer c) i t)))

; Whoever has the highest ticket gets the one that is given up.
(define-fun return-ticket ((c Tickets) (t Counted) (count Int)) Tickets
  (let ((highest (select (bearer c) (- count 1))))
    (ite (= (select (ticket c) highest) (- count 1)) (give-ticket c highest (select (ticket c) t)) c)))

; No step depends on a ticket, so a replay leaves them as they are.
(instance
  (define-fun has-ticket ((c Tickets) (t Counted) (count Int)) Bool true)
  (define-fun give-ticket ((c Tickets) (t Counted) (i Int)) Tickets c)
  (define-fun return-ticket ((c Tickets) (t Counted) (count Int)) Tickets c))
