; u < v is asserted while the matrix is in use. The simplex takes over for a scope and fails before it
; gets to that bound, and must still know of it when it takes over again.
; expect: sat sat sat unsat sat unsat
(set-option :arith.matrix-density 1)
(declare-const x Real)
(declare-const y Real)
(declare-const u Real)
(declare-const v Real)
(declare-const w Real)
(declare-const k Real)
(assert (<= k 0))
(assert (or (<= k 0) (<= (- x y) 100) (<= (- u v) (- 1)) (<= k 1) (<= k 2) (<= k 3) (<= k 4) (<= k 5)))
(check-sat)
(push 1) (assert (>= (- x y) 5)) (assert (>= u 3)) (check-sat) (pop 1)
(check-sat)
(assert (<= (- u v) (- 1)))
(push 1) (assert (>= (- x y) 7)) (assert (<= x 0)) (assert (>= y 0)) (check-sat) (pop 1)
(check-sat)
(push 1) (assert (>= (- u w) 0)) (assert (>= (- w v) 0)) (check-sat) (pop 1)
