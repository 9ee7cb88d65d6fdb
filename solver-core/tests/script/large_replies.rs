//! Replies and numbers that are far larger than the script that asks for them.

use entente_core::{Channels, Solver};

fn last_reply(script: &str) -> String {
    let mut replies = Vec::new();
    Solver::new().run_dialogue(script.as_bytes(), Channels::new(&mut replies)).unwrap();
    String::from_utf8(replies).unwrap().lines().last().unwrap().to_owned()
}

fn rebinding(value: &str, body: &str, depth: usize) -> String {
    format!("{}{body}{}", format!("(let ((x {value})) ").repeat(depth), ")".repeat(depth))
}

#[test]
fn printing_a_value_has_the_limits_of_a_query() {
    let level = |k| format!("(declare-datatype T{} ((node{k} (left{k} T{k}) (right{k} T{k}))))", k + 1);
    let sorts: String = (0..18).map(level).collect();
    for request in ["(get-model)", "(get-value (tree))"] {
        let reply = last_reply(&format!(
            "(set-option :work-limit 100000) (declare-datatype T0 ((leaf))) {sorts} (declare-const tree T18)
             (check-sat) {request}"
        ));
        assert!(reply.ends_with("stopped by a limit: work-limit\")"), "{reply:.200}");
    }
}

#[test]
fn repeated_squaring_is_not_evaluated() {
    let power = rebinding("(* x x)", "x", 60);
    let reply =
        last_reply(&format!("(declare-const x Int) (assert (= x 3)) (check-sat) (get-value ({power}))"));
    assert!(reply.ends_with("stopped by a limit: memout\")"), "{reply:.200}");
}

#[test]
fn growing_coefficients_meet_a_limit() {
    let scaled = format!("(let ((c {})) {})", "9".repeat(10_000), rebinding("(* c x)", "(> x 1)", 3000));
    let doubled =
        format!("(let ((p true)) {})", rebinding("(+ x x)) (p (and p (distinct x 1))", "p", 100_000));
    for (limit, formula, reason) in [(100_000, scaled, "work-limit"), (0, doubled, "memout")] {
        let reply = last_reply(&format!(
            "(set-option :work-limit {limit}) (declare-const x Int) (assert {formula}) (check-sat)
             (get-info :reason-unknown)"
        ));
        assert_eq!(reply, format!("(:reason-unknown {reason})"));
    }
}

#[test]
fn a_sum_that_only_shares_with_itself_stores_no_partial_results() {
    let doubled = rebinding("(+ x x)", "(< 0 x 9)", 100_000);
    assert_eq!(last_reply(&format!("(declare-const x Int) (assert {doubled}) (check-sat)")), "unsat");
}
