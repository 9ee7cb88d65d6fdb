//! `--trace` and `RUST_LOG`.

use std::sync::mpsc::{Sender, channel};

use entente_core::{Channels, Combination, Event, Observer, Solver};
use serde_json::{Value, json};

use crate::process::{Run, entente, on_stdin};

pub const NONCONVEX: &str = "(declare-const x Int) (declare-fun f (Int) Int) (assert (<= 1 x 2))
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

fn json_events(flags: &[&str], script: &str) -> Vec<Value> {
    let run = on_stdin(&[flags, &["--trace=json"]].concat(), script);
    assert_eq!(run.replies(), ["unsat"]);
    assert!(!run.stderr.contains(['\x1b', '\u{9b}', '\u{2028}']), "{run:?}");
    run.stderr.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn the_json_has_a_versioned_event_for_each_line_of_the_text() {
    let script = include_str!("../../../examples/nelson-oppen.smt2");
    for strategy in ["model-based", "delayed", "propagate", "arrangements"] {
        for script in [script, NONCONVEX] {
            let events = json_events(&["--combination", strategy], script);
            let text = on_stdin(&["--combination", strategy, "--trace"], script).stderr;
            assert_eq!(events.len(), text.lines().count(), "{text}");
            assert!(events.iter().all(|event| event["version"] == 1 && event["event"].is_string()));
        }
    }
}

#[test]
fn a_name_comes_back_whole_from_the_json() {
    let name = "|\"}\n{\x1b\u{9b}\u{2028}|";
    let events = json_events(&[], &NONCONVEX.replace(" x", &format!(" {name}")));
    let refuted = events.iter().find(|event| event["event"] == "refuted").unwrap();
    assert_eq!((&refuted["equality"][0], &refuted["functions"]), (&json!(name), &json!(["f"])));
}

#[test]
fn an_observer_of_the_library_hears_what_the_trace_shows() {
    struct Forward(Sender<String>);
    impl Observer for Forward {
        fn event(&mut self, event: &Event) {
            self.0.send(format!("{event}\n")).unwrap();
        }
    }
    for strategy in Combination::ALL.iter().map(Combination::to_string) {
        let (mut solver, (sender, lines)) = (Solver::new(), channel());
        solver.set_option("combination", &strategy).unwrap();
        solver.set_observer(Some(Box::new(Forward(sender))));
        solver.run_script(NONCONVEX.as_bytes(), Channels::new(std::io::sink())).unwrap();
        let trace = on_stdin(&["--combination", &strategy, "--trace"], NONCONVEX).stderr;
        assert!(trace.contains("refute"));
        assert_eq!(lines.try_iter().collect::<String>(), trace);
    }
}

#[test]
fn a_filter_keeps_the_events_of_some_kinds_that_mention_some_symbols() {
    let script = NONCONVEX
        .replace("(check-sat)", "(declare-const |x, y| Int) (assert (> (f |x, y|) |x, y|)) (check-sat)");
    let lines = |flags: &[&str]| on_stdin(flags, &script).stderr;
    assert_eq!(lines(&["--trace-events", "query,final_check"]).lines().next_back(), Some("final check 1"));
    assert_eq!(lines(&["--trace-events=shared", "--trace-symbols=|x|"]), "  shared x\n");
    assert_eq!(
        lines(&["--trace-events=shared", "--trace-symbols=y,|x, y|"]),
        "  shared |x, y|\n  shared (f |x, y|)\n"
    );
    assert_eq!(lines(&["--trace-symbols=arithmetic"]), "");
    let events = json_events(&["--trace-events=proposed,refuted", "--trace-symbols=f"], &script);
    assert!(events.len() > 1 && events.iter().all(|event| event["functions"] == json!(["f"])), "{events:?}");
    for flag in ["--trace-events=final-check", "--trace-symbols=|x", "--trace-symbols="] {
        assert_eq!(Run::of(&mut entente(&[flag])).status, Some(2));
    }
}

#[test]
fn a_trace_of_unsat_ends_with_its_last_conflict() {
    let declarations =
        "(declare-const x Real) (declare-const y Real) (declare-const p Bool) (declare-const q Bool)";
    for (script, theory, formulas) in [
        ("(assert (< x y)) (assert (< y 0)) (assert (> x 1)) (check-sat)", "arithmetic", 3),
        (
            "(assert (or p q)) (assert (or p (not q))) (assert (or (not p) q)) (assert (not (and p q))) (check-sat)",
            "clauses",
            2,
        ),
        ("(assert (=> p q)) (check-sat-assuming (p (not q)))", "clauses", 2),
        ("(check-sat-assuming (q (not q)))", "clauses", 2),
        (
            "(assert (< x y)) (assert (< y 0)) (assert (> x 1)) (check-sat) (push) (pop) (check-sat)",
            "arithmetic",
            3,
        ),
        ("(assert (< x x)) (check-sat)", "clauses", 0),
    ] {
        let run = on_stdin(&["--trace=json"], &format!("{declarations} {script}"));
        let last: Value = serde_json::from_str(run.stderr.lines().next_back().unwrap()).unwrap();
        assert_eq!((&last["event"], &last["theory"]), (&json!("last_conflict"), &json!(theory)), "{script}");
        assert_eq!(last["formulas"].as_array().unwrap().len(), formulas, "{last}");
    }
    assert!(!on_stdin(&["--trace"], "(check-sat)").stderr.contains("last conflict"));
}
