; The search for symmetries copies terms, and a division looks at the number that it divides by.
; expect: sat
(declare-sort U 0)
(declare-const u U)
(declare-const v U)
(declare-const a (Array U U))
(assert (>= 0 (div 0 0)))
(assert (or (= (select a u) v) (= (select a u) u)))
(check-sat)
