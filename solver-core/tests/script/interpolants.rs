//! `get-interpolants`. Each reply is verified by `check-interpolants`.

use super::{dialogue, script};

/// The reply to `request`, after the formulas have been asserted under the names `A`, `B`, and so on.
#[track_caller]
fn interpolate(declarations: &str, formulas: &[&str], request: &str) -> String {
    let named =
        formulas.iter().zip('A'..).map(|(formula, name)| format!("(assert (! {formula} :named {name}))"));
    let lines = script(&format!(
        "(set-option :check-interpolants true) {declarations} {} (check-sat) (get-interpolants {request})",
        named.collect::<String>()
    ));
    assert_eq!(lines[0], "unsat");
    lines[1..].concat()
}

fn constants(names: &str, sort: &str) -> String {
    names.split(' ').map(|name| format!("(declare-const {name} {sort})")).collect()
}

#[test]
fn sequences_trees_groups_and_background() {
    let (reals, chain) = (constants("x y z", "Real"), ["(< 0 x)", "(<= x y)", "(<= y z)", "(< z 0)"]);
    assert_eq!(interpolate(&reals, &chain, "A B C D"), "((> x 0.0) (> y 0.0) (> z 0.0))");
    assert_eq!(interpolate(&reals, &chain, "(and A B) (and C D)"), "((> y 0.0))");
    assert_eq!(interpolate(&reals, &chain, "A B (D) C"), "((> x 0.0) (> y 0.0) (< z 0.0))");
    assert_eq!(interpolate(&reals, &chain, "A D"), "((> x 0.0))");
}

#[test]
fn an_equality_across_the_sides_goes_through_shared_terms() {
    let declarations = constants("a b s t", "Int") + "(declare-fun f (Int) Int)";
    let sides = ["(and (<= s a t) (= (f a) 0))", "(and (<= t b s) (= (f b) 1))"];
    assert!(interpolate(&declarations, &sides, "A B").contains("(f "));
}

#[test]
fn parity_needs_division() {
    let sides = ["(= y (* 2 a))", "(= y (+ (* 2 b) 1))"];
    assert!(interpolate(&constants("a b y", "Int"), &sides, "A B").contains("(div "));
}

#[test]
fn a_local_store_needs_diff() {
    let declarations = constants("a b", "(Array Int Int)") + &constants("i j k v", "Int");
    let differ_twice =
        "(and (distinct j k) (distinct (select a j) (select b j)) (distinct (select a k) (select b k)))";
    assert!(interpolate(&declarations, &["(= b (store a i v))", differ_twice], "A B").contains("(@diff "));
}

#[test]
fn two_constant_arrays_of_one_side_are_read_at_an_index_of_the_other() {
    let declarations = "(declare-sort U 0)".to_owned()
        + &constants("a b", "(Array U Int)")
        + &constants("i j k", "U")
        + &constants("v w", "Int");
    let nearly_constant = "(and (distinct v w) (= a (store ((as const (Array U Int)) v) i 0))
        (= b (store ((as const (Array U Int)) w) j 0)))";
    let agree = "(and (= (select a k) (select b k)) (distinct (select a k) 0))";
    for request in ["A B", "B A"] {
        assert!(interpolate(&declarations, &[nearly_constant, agree], request).contains("(@diff "));
    }
}

#[test]
fn a_cycle_of_constructors_is_told_by_selectors() {
    let declarations = "(declare-datatype L ((nil) (cons (head Int) (tail L))))".to_owned()
        + &constants("s t", "L")
        + &constants("a b", "Int");
    assert!(interpolate(&declarations, &["(= s (cons a t))", "(= t (cons b s))"], "A B").contains("(tail "));
}

#[test]
fn a_datatype_with_parameters_gets_no_tester() {
    let declarations = "(declare-datatype L (par (T) ((nil) (cons (head T) (tail (L T))))))".to_owned()
        + &constants("s t", "(L Int)")
        + &constants("a b", "Int");
    for sides in [["(= s (cons a t))", "(= t (cons b s))"], ["((_ is cons) s)", "(not ((_ is cons) s))"]] {
        let reply = interpolate(&declarations, &sides, "A B");
        assert!(reply.contains("(as cons (L Int))") && !reply.contains("(_ is "), "{reply}");
    }
}

#[test]
fn a_symbol_of_an_earlier_query_is_not_shared() {
    let declarations = constants("a", "(Array Int Real)")
        + &constants("i stale", "Int")
        + &constants("u v w x", "Real")
        + "(check-sat-assuming ((= (select a stale) u)))";
    let all = |element: &str| format!("((as const (Array Int Real)) {element})");
    let (v, w, x) = (all("v"), all("w"), all("x"));
    let lines = script(&format!(
        "(set-option :check-interpolants true) {declarations} (assert (! (= a {x}) :named A))
         (assert (! (and (distinct {v} {w}) (= a (store {v} i w))) :named B))
         (check-sat) (get-interpolants A B)"
    ));
    assert_eq!(lines[..2], ["sat", "unsat"]);
    assert!(lines[2].contains("(select a ") && !lines[2].contains("stale"), "{lines:?}");
}

#[test]
fn a_bad_request_is_an_error_that_changes_nothing() {
    let problem = "(declare-const p Bool) (assert (! p :named A)) (assert (! (not p) :named B))";
    assert_eq!(dialogue(&format!("{problem} (check-sat) (get-interpolants A B)")), ["unsat", "error"]);
    let lines = dialogue(&format!(
        "(set-option :produce-interpolants true) {problem} (get-interpolants A B) (check-sat)
         (get-interpolants A C) (get-interpolants A A) (get-interpolants (and A B) B) (get-interpolants A (B))
         (get-interpolants A B)"
    ));
    assert_eq!(lines, ["error", "unsat", "error", "error", "error", "error", "(p)"]);
}

#[test]
fn difference_constraints_give_difference_constraints() {
    let sides = ["(and (< w a) (< a x) (< y b) (< b z))", "(and (<= x y) (<= z w))"];
    assert_eq!(interpolate(&constants("a b w x y z", "Real"), &sides, "A B"), "((and (< w x) (< y z)))");
}

#[test]
fn an_operator_that_the_script_has_redefined_is_not_printed() {
    let lines = dialogue(&format!(
        "(set-option :produce-interpolants true) (define-fun div ((x Int) (y Int)) Int 0) {}
         (assert (! (= y (* 2 a)) :named A)) (assert (! (= y (+ (* 2 b) 1)) :named B))
         (check-sat) (get-interpolants A B)",
        constants("a b y", "Int")
    ));
    assert_eq!(lines, ["unsat", "error"]);
}

#[test]
fn arrays_over_bool_are_rebuilt_from_their_elements() {
    let declarations = constants("a b", "(Array Bool Int)")
        + &constants("s t", "Int")
        + "(declare-fun p ((Array Bool Int)) Bool)";
    let sides = [
        "(and (= (select a false) s) (= (select a true) t) (p a))",
        "(and (= (select b false) s) (= (select b true) t) (not (p b)))",
    ];
    assert_eq!(
        interpolate(&declarations, &sides, "A B"),
        "((p (store ((as const (Array Bool Int)) s) true t)))"
    );
}

#[test]
fn stores_at_one_index_that_a_later_cut_joins() {
    let declarations = constants("a b c d", "(Array Int Int)") + &constants("i j k v w", "Int");
    let parts = [
        "(and (= a (store b i v)) (= d (store c i w)) (< i 0))",
        "(= b c)",
        "(and (> k 0) (distinct (select a k) (select d k)))",
    ];
    assert!(interpolate(&declarations, &parts, "A B C").contains("(@diff "));
}
