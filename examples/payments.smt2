; Thirteen payments go into accounts. Does it matter in which order they are booked? It does not, so the answer is
; unsat. Showing that takes seconds, and docs/tutorial.md uses the profile to find out why.
(set-logic QF_ALIA)
(define-sort Ledger () (Array Int Int))
(define-fun pay ((ledger Ledger) (account Int) (amount Int)) Ledger
  (store ledger account (+ (select ledger account) amount)))
(declare-const opening Ledger)
(declare-const account1 Int) (declare-const account2 Int) (declare-const account3 Int)
(declare-const account4 Int) (declare-const account5 Int) (declare-const account6 Int)
(declare-const account7 Int) (declare-const account8 Int) (declare-const account9 Int)
(declare-const account10 Int) (declare-const account11 Int) (declare-const account12 Int)
(declare-const account13 Int)
(define-fun oldest-first () Ledger
  (pay (pay (pay (pay (pay (pay (pay (pay (pay (pay (pay (pay (pay opening
    account1 15) account2 25) account3 35) account4 45) account5 55)
    account6 65) account7 75) account8 85) account9 95) account10 105)
    account11 115) account12 125) account13 135))
(define-fun newest-first () Ledger
  (pay (pay (pay (pay (pay (pay (pay (pay (pay (pay (pay (pay (pay opening
    account13 135) account12 125) account11 115) account10 105) account9 95)
    account8 85) account7 75) account6 65) account5 55) account4 45)
    account3 35) account2 25) account1 15))
(assert (! (>= (select opening account1) 0) :named in-credit))
(assert (! (<= 1000 account2 9999) :named four-digits))
(assert (! (distinct oldest-first newest-first) :named order-matters))
(set-info :status unsat)
(check-sat)
