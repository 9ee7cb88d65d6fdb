; The first query passes over the cases of g. Once g is asserted they matter again, although the second
; query satisfies g by its assumption.
; expect: sat sat unsat
(set-option :sat.mode-interval 0)
(declare-const k Real)
(declare-const x Real)
(declare-const y Real)
(declare-const p Bool)
(declare-const q Bool)
(define-fun g () Bool (or (and (< x y) (< y k) (< k x)) (and (< y x) (< x k) (< k y)) p))
(assert (> k 0))
(assert (or (> k 0) g))
(assert (or (> k 0) q g))
(check-sat)
(assert g)
(check-sat-assuming (p))
(check-sat-assuming ((not p)))
