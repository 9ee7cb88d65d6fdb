; The first query may eliminate y, and shares nothing. The second needs a case split on y.
; expect: sat unsat sat
(declare-const x Int)
(declare-const y Int)
(assert (<= 0 x 1))
(assert (= y (+ x 1)))
(check-sat)
(push 1)
(declare-fun f (Int) Int)
(assert (distinct (f y) (f 1) (f 2)))
(check-sat)
(pop 1)
(check-sat-assuming ((= y 2)))
