; x is 1 or 2, so f(x) is f(1) or f(2). Arithmetic entails neither equality alone, and knows nothing of f.
; With --trace, the solver proposes the equality that its candidate model suggests, and sees it refuted.
(set-logic QF_UFLIA)
(set-info :status unsat)
(declare-const x Int)
(declare-fun f (Int) Int)
(assert (<= 1 x 2))
(assert (distinct (f x) (f 1)))
(assert (distinct (f x) (f 2)))
(check-sat)
