//! Limits and interrupts, inside a query and between queries.

use std::io::{self, Read};
use std::time::{Duration, Instant};

use entente_core::{Channels, Ending, Event, Interrupter, Observer, Reason};

use crate::{lines, run, script, solver};

const ASKS_WHY: &str = "(check-sat) (get-info :reason-unknown)";

/// Interrupts the first query as it begins.
struct Impatience(Interrupter);

impl Observer for Impatience {
    fn event(&mut self, event: &Event) {
        if let Event::Query { number: 1, .. } = event {
            self.0.interrupt();
        }
    }
}

/// A writer that never says anything.
struct Silence;

impl Read for Silence {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::Interrupted.into())
    }
}

#[test]
fn the_solver_is_usable_after_the_work_limit() {
    let replies = script(&format!(
        "(set-option :rlimit 1) (declare-const x Int) (assert (< 0 x 2)) {ASKS_WHY}
         (set-option :rlimit 0) {ASKS_WHY} (get-value (x))"
    ));
    assert_eq!(
        replies,
        ["unknown", "(:reason-unknown work-limit)", "sat", "(:reason-unknown \"\")", "((x 1))"]
    );
}

#[test]
fn an_interrupted_query_ends_a_script() {
    let mut solver = solver();
    solver.set_observer(Some(Box::new(Impatience(solver.interrupter()))));
    let (replies, result) = run(&mut solver, &format!("{ASKS_WHY} (declare-const p Bool) (check-sat)"));
    assert_eq!(replies, ["unknown", "(:reason-unknown interrupted)"]);
    assert_eq!(result.unwrap(), Ending::Stopped(Reason::Interrupted));
    assert_eq!(run(&mut solver, "(declare-const p Bool) (check-sat)").0, ["sat"]);
}

#[test]
fn a_dialogue_goes_on_after_an_interrupted_query() {
    let (mut solver, mut output) = (solver(), Vec::new());
    solver.set_observer(Some(Box::new(Impatience(solver.interrupter()))));
    let result =
        solver.run_dialogue(format!("{ASKS_WHY} (check-sat)").as_bytes(), Channels::new(&mut output));
    assert_eq!(lines(&output), ["unknown", "(:reason-unknown interrupted)", "sat"]);
    assert_eq!(result.unwrap(), Ending::Finished);
}

#[test]
fn the_deadline_ends_input_that_never_does() {
    let inputs: [Box<dyn Read>; 3] = [
        Box::new(Silence),
        Box::new(b"; ".chain(io::repeat(b'x'))),
        Box::new(b"(assert (and".chain(Silence)),
    ];
    for input in inputs {
        let (mut solver, mut output, mut remarks) = (solver(), Vec::new(), Vec::new());
        solver.set_deadline(Some(Instant::now() + Duration::from_millis(20)));
        let result = solver.run_dialogue(input, Channels::new(&mut output).with_diagnostics(&mut remarks));
        assert_eq!(result.unwrap(), Ending::Stopped(Reason::Timeout));
        assert_eq!(lines(&output), ["unknown"]);
        assert_eq!(lines(&remarks), ["; the run is stopped: timeout"]);
        solver.set_deadline(None);
        assert_eq!(run(&mut solver, "(get-info :reason-unknown)").0, ["(:reason-unknown timeout)"]);
    }
}

#[test]
fn input_that_has_ended_is_not_stopped() {
    let mut solver = solver();
    solver.set_deadline(Some(Instant::now()));
    let (replies, result) = run(&mut solver, "");
    assert_eq!((replies.len(), result.unwrap()), (0, Ending::Finished));
}
