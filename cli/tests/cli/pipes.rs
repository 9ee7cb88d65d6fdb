//! A dialogue in which each side waits for the other.

use crate::process::Dialogue;

#[test]
fn each_reply_comes_with_the_last_parenthesis_of_its_command() {
    let mut dialogue = Dialogue::start(&[]);
    assert_eq!(dialogue.ask("(set-option :print-success true)"), "success");
    assert_eq!(dialogue.ask("(declare-const x Int)"), "success");
    dialogue.say("(assert (< 0 x");
    assert_eq!(dialogue.ask(" 2))(check"), "success");
    assert_eq!(dialogue.ask("-sat)"), "sat");
    assert!(dialogue.ask("(assert (+ x (nothing x)))").starts_with("(error "));
    assert_eq!(dialogue.ask("(get-value (x))"), "((x 1))");
    assert_eq!(dialogue.ask("(echo \"done\")"), "\"done\"");
    dialogue.say("(exit)");
    assert_eq!(dialogue.end().replies(), ["success"]);
}

#[test]
fn the_end_of_the_input_ends_the_process_quietly() {
    let mut dialogue = Dialogue::start(&[]);
    assert_eq!(dialogue.ask("(check-sat)"), "sat");
    dialogue.child.stdin = None;
    let run = dialogue.end();
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (Some(0), "", ""));
}

#[test]
fn a_closed_pipe_ends_the_process_quietly() {
    let mut dialogue = Dialogue::start(&[]);
    assert_eq!(dialogue.ask("(check-sat)"), "sat");
    dialogue.stop_listening();
    // A process that another test is just starting may hold the pipe open a moment longer.
    while dialogue.child.try_wait().unwrap().is_none() {
        let _ = std::io::Write::write_all(dialogue.child.stdin.as_mut().unwrap(), b"(check-sat)");
    }
    let run = dialogue.end();
    assert_eq!((run.status, &*run.stderr), (Some(0), ""));
}

#[test]
fn closed_standard_error_does_no_harm() {
    let mut dialogue = Dialogue::start(&["--trace", "--stats"]);
    dialogue.child.stderr = None;
    assert_eq!(dialogue.ask("(check-sat) (exit)"), "sat");
    assert_eq!(dialogue.child.wait().unwrap().code(), Some(0));
}
