; A lemma of the e-graph with one equality and two comparisons has the shape of a trichotomy.
; expect: unsat
(declare-const x Int)
(declare-const y Int)
(declare-const p Bool)
(declare-const a (Array Bool Int))
(assert (distinct (select a p) (select a (< x 0)) (select a (>= y 4))))
(check-sat)
