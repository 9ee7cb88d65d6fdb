//! Levels, resets and the plain replies.

use crate::{dialogue, run, script, solver};

#[test]
fn pop_removes_assertions_and_declarations() {
    let replies = dialogue(
        "(declare-const x Int) (assert (> x 0))
         (push 2) (declare-const y Int) (assert (< x y 1)) (check-sat) (get-info :assertion-stack-levels)
         (pop 1) (check-sat) (assert (> y 0))
         (declare-const y Bool) (assert (and y (< x 0))) (check-sat)
         (pop 1) (check-sat) (pop 1)",
    );
    assert_eq!(replies, ["unsat", "(:assertion-stack-levels 2)", "sat", "error", "unsat", "sat", "error"]);
}

#[test]
fn a_huge_push_is_cheap() {
    let replies = script("(push 4000000000) (assert false) (check-sat) (pop 3999999999) (check-sat)");
    assert_eq!(replies, ["unsat", "sat"]);
}

#[test]
fn global_declarations_outlive_pop_and_reset_assertions() {
    let replies = script(
        "(set-option :global-declarations true)
         (push 1) (declare-const x Int) (define-fun big () Bool (> x 9)) (assert (not big)) (check-sat) (pop 1)
         (assert big) (assert (< x 11)) (check-sat) (get-value (x))
         (reset-assertions) (assert (= x 3)) (check-sat) (get-value (big))",
    );
    assert_eq!(replies, ["sat", "sat", "((x 10))", "sat", "((big false))"]);
}

#[test]
fn reset_assertions_keeps_options_and_logic() {
    let replies = dialogue(
        "(set-option :random-seed 7) (set-logic QF_LIA) (declare-const x Int) (push 1) (assert false)
         (reset-assertions) (check-sat) (get-option :random-seed) (assert (> x 0)) (pop 1) (set-logic QF_UF)",
    );
    assert_eq!(replies, ["sat", "7", "error", "error", "error"]);
}

#[test]
fn reset_returns_to_the_options_of_the_embedder() {
    let replies = script(
        "(set-option :check-models false) (set-option :random-seed 7) (set-logic QF_LIA)
         (declare-const x Int) (assert false) (reset)
         (set-logic QF_UF) (declare-const x Bool) (check-sat) (get-option :check-models) (get-option :random-seed)",
    );
    assert_eq!(replies, ["sat", "true", "0"]);
}

#[test]
fn success_is_printed_only_where_there_is_no_other_reply() {
    let replies = script(
        "(set-info :status sat) (set-option :print-success true) (declare-const p Bool) (assert p) (check-sat)
         (echo \"a \"\"b\"\"\") (reset) (set-option :print-success false) (push 1)
         (set-option :print-success true) (exit) (check-sat)",
    );
    assert_eq!(
        replies,
        ["success", "success", "success", "sat", "\"a \"\"b\"\"\"", "success", "success", "success"]
    );
}

#[test]
fn what_is_not_offered_is_unsupported_and_the_script_goes_on() {
    let replies = script(
        "(set-logic NONSENSE) (set-option :smt.mbqi true) (set-option :produce-abducts true) (get-option :colour)
         (get-info :colour) (assert (! false :named a)) (assert (! true :named b)) (check-sat)
         (get-abduct) (get-objectives)",
    );
    assert_eq!(replies[..5], ["unsupported"; 5]);
    assert_eq!(replies[5..], ["unsat", "unsupported", "unsupported"]);
}

#[test]
fn assertions_are_listed_as_written_on_request() {
    let replies = script(
        "(declare-const p Bool) (define-fun q () Bool (not p)) (assert q)
         (set-option :produce-assertions true) (push 1) (assert (or  q ; why not\n p)) (get-assertions)
         (pop 1) (get-assertions) (reset-assertions) (get-assertions)",
    );
    assert_eq!(replies, ["((not p)", " (or q p))", "((not p))", "()"]);
}

#[test]
fn the_solver_describes_itself() {
    let version = format!("(:version \"{}\")", env!("CARGO_PKG_VERSION"));
    assert_eq!(script("(get-info :name) (get-info :version)"), ["(:name \"Entente\")", &version]);
    assert_eq!(script("(get-info :error-behavior)"), ["(:error-behavior immediate-exit)"]);
    assert_eq!(dialogue("(get-info :error-behavior)"), ["(:error-behavior continued-execution)"]);
    assert_eq!(script("(check-sat) (get-info :reason-unknown)"), ["sat", "(:reason-unknown \"\")"]);
    let statistics = script("(get-info :all-statistics)");
    assert!(statistics[0].starts_with("(:phases.parse "), "{statistics:?}");
    assert!(statistics.iter().any(|line| line.starts_with(" :combination.final_checks 0")), "{statistics:?}");
}

#[test]
fn a_later_run_goes_on_from_an_earlier_one_in_any_thread() {
    let mut solver = solver();
    assert_eq!(run(&mut solver, "(declare-const x Int) (assert (< 4 x 6)) (check-sat)").0, ["sat"]);
    let replies = std::thread::spawn(move || run(&mut solver, "(get-value (x))").0).join().unwrap();
    assert_eq!(replies, ["((x 5))"]);
}
