//! `--trace` and `RUST_LOG`.

use crate::process::{Run, entente, on_stdin};

const NONCONVEX: &str = "(declare-const x Int) (declare-fun f (Int) Int) (assert (<= 1 x 2))
    (assert (distinct (f x) (f 1))) (assert (distinct (f x) (f 2))) (check-sat)";

fn log(filter: &str, flags: &[&str]) -> String {
    let run = Run::of(entente(flags).env("RUST_LOG", filter).write_stdin(NONCONVEX));
    assert_eq!(run.replies(), ["unsat"]);
    run.stderr
}

#[test]
fn the_trace_tells_the_combination_in_plain_lines_and_the_terms_of_the_script() {
    let run = on_stdin(&["--trace"], NONCONVEX);
    assert_eq!(run.replies(), ["unsat"]);
    assert!(run.stderr.starts_with("query 1\n"), "{run:?}");
    for step in ["  shared x\n", "final check 1\n", "  propose x = ", "  refute x = "] {
        assert!(run.stderr.contains(&format!("\n{step}")), "no {step:?} in {run:?}");
    }
}

#[test]
fn rust_log_filters_the_same_events() {
    let trace = log("", &["--trace"]);
    assert_eq!(log("entente::combination=debug", &[]), trace);
    assert_eq!(log("entente=debug", &[]), trace);
    assert_eq!(log("warn", &["--trace"]), trace);
    for quiet in ["", "info", "other=trace"] {
        assert_eq!(log(quiet, &[]), "");
    }
    assert!(log("entente=loud", &[]).starts_with("warning: RUST_LOG is ignored"));
}

#[test]
fn a_name_cannot_forge_a_line_or_reach_the_terminal() {
    let run = on_stdin(&["--trace"], &NONCONVEX.replace(" x", " |x\nquery 9\x1b[2J|"));
    assert_eq!(run.replies(), ["unsat"]);
    assert!(run.stderr.contains(r"shared |x\nquery 9"), "{run:?}");
    assert!(!run.stderr.contains("\nquery 9") && !run.stderr.contains('\x1b'), "{run:?}");
}
