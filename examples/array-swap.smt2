; Swapping two cells by adding and subtracting needs no temporary, but fails if they are the same cell.
; Arrays, arithmetic and two queries on one set of assertions.
(set-logic QF_ALIA)
(declare-const a (Array Int Int))
(declare-const i Int)
(declare-const j Int)
(define-fun a1 () (Array Int Int) (store a i (+ (select a i) (select a j))))
(define-fun a2 () (Array Int Int) (store a1 j (- (select a1 i) (select a1 j))))
(define-fun a3 () (Array Int Int) (store a2 i (- (select a2 i) (select a2 j))))
(assert (distinct a3 (store (store a i (select a j)) j (select a i))))

; For different cells there is no counterexample.
(push 1)
(assert (< i j))
(set-info :status unsat)
(check-sat)
(pop 1)

(set-info :status sat)
(check-sat)
(get-value ((= i j) (select a i) (select a3 i)))
