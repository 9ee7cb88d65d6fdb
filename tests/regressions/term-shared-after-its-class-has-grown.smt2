; Only the assumption makes (f a b) known to arithmetic. By the time the e-graph hears of that, the term has
; joined both (f a a) and 0, and arithmetic must learn that those two are equal.
; expect: unsat
(declare-const m Int)
(declare-const n Int)
(declare-const a Real)
(declare-const b Real)
(declare-fun f (Real Real) Real)
(assert (< m n))
(assert (< (f a a) 0))
(assert (xor (= n m) (= b a)))
(assert (= (f a b) 0))
(check-sat-assuming ((= m (f a b))))
