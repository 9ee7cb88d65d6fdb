//! Models, values, assignments and cores.

use crate::{dialogue, script};

#[test]
fn values_repeat_their_terms_and_have_standard_forms() {
    let replies = script(
        "(declare-sort U 0) (declare-const u U) (declare-const |a b| Real) (declare-const i Int)
         (assert (= (* 3 |a b|) (- 1))) (assert (= i (- 2))) (check-sat)
         (get-value (|a b| i (*  i i) (to_real i))) (get-value (u))",
    );
    let numbers = "((|a b| (- (/ 1.0 3.0))) (i (- 2)) ((* i i) 4) ((to_real i) (- 2.0)))";
    assert_eq!(replies, ["sat", numbers, "((u (as @U_0 U)))"]);
}

#[test]
fn a_model_can_be_read_back() {
    let declarations =
        "(declare-const a (Array Int Real)) (declare-fun f (Int Real) Int) (declare-const i Int)";
    let assertion = "(assert (< (f i (select a i)) (f 1 0.5) (f (+ i 1) (select a 7))))";
    let replies = script(&format!("{declarations} {assertion} (check-sat) (get-model)"));
    assert_eq!(replies.len(), 6, "{replies:?}");
    assert_eq!(script(&format!("{} {assertion} (check-sat)", replies[2..5].concat())), ["sat"]);
}

#[test]
fn a_model_lists_only_what_is_in_scope() {
    let replies = script(
        "(push 1) (declare-const gone Int) (check-sat) (pop 1)
         (declare-const p Bool) (define-fun q () Bool (not p)) (assert (! (not q) :named n)) (check-sat) (get-model)",
    );
    assert_eq!(replies, ["sat", "sat", "(", "  (define-fun p () Bool true)", ")"]);
}

#[test]
fn evidence_ends_when_the_assertions_change() {
    assert_eq!(dialogue("(get-model) (check-sat) (assert true) (get-model)"), ["error", "sat", "error"]);
    assert_eq!(
        dialogue("(check-sat) (get-unsat-assumptions) (push 1) (get-assignment)"),
        ["sat", "error", "error"]
    );
    assert_eq!(dialogue("(assert false) (check-sat) (get-unsat-core)"), ["unsat", "error"]);
}

#[test]
fn the_assignment_covers_named_formulas() {
    let replies = script(
        "(declare-const x Int) (assert (or (! (< x 0) :named |is negative|) (! (> (! x :named n) 5) :named big)))
         (assert (> x 0)) (check-sat) (get-assignment)",
    );
    assert_eq!(replies, ["sat", "((|is negative| false) (big true))"]);
}

#[test]
fn a_core_names_assertions_of_open_levels() {
    let replies = script(
        "(set-option :produce-unsat-cores true) (declare-const x Int) (declare-const p Bool)
         (assert (! p :named idle)) (assert (! (> x 0) :named |x > 0|))
         (push 1) (assert (! (< x 0) :named first)) (check-sat) (get-unsat-core) (pop 1)
         (assert (! (= x 0) :named second)) (check-sat) (get-unsat-core)",
    );
    assert_eq!(replies, ["unsat", "(|x > 0| first)", "unsat", "(|x > 0| second)"]);
}

#[test]
fn assumptions_hold_for_one_query_and_come_back_as_written() {
    let replies = script(
        "(declare-const x Int) (declare-const p Bool) (declare-const q Bool) (assert (=> (> x 3) q))
         (check-sat-assuming (p (= x (+ 2 2)) (not q))) (get-unsat-assumptions) (check-sat)
         (assert false) (check-sat) (get-unsat-assumptions)",
    );
    assert_eq!(replies, ["unsat", "((= x (+ 2 2)) (not q))", "sat", "unsat", "()"]);
}
