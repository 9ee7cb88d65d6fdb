; The model must respect both disequalities, though neither is split before the search.
; expect: sat
(set-option :encode.eager-splits false)
(declare-const x Real)
(assert (<= 0.0 x))
(assert (not (= x 1.0)))
(assert (not (= 0.0 x)))
(check-sat)
