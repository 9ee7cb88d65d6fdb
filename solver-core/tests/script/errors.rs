//! Bad input, in a script and in a dialogue.

use std::io::{self, Read};

use entente_core::{Channels, RunError};

use crate::{dialogue, lines, run, solver};

#[test]
fn a_script_stops_at_its_first_error() {
    let (replies, result) = run(&mut solver(), "(check-sat)\n(assert  nothing)\n(check-sat)");
    let error = result.unwrap_err();
    assert!(
        matches!(&error, RunError::Command { line: 2, column: 10, message, .. } if message.contains("nothing"))
    );
    assert_eq!(replies, ["sat".to_owned(), format!("(error \"{error}\")")]);
}

#[test]
fn a_request_that_cannot_be_met_is_located() {
    let (replies, result) = run(&mut solver(), "(assert false) (check-sat)\n  (get-model)");
    assert!(matches!(result, Err(RunError::Command { line: 2, column: 3, .. })));
    assert!(replies[1].contains("no model"), "{replies:?}");
}

#[test]
fn a_command_that_fails_changes_nothing() {
    let replies = dialogue(
        "(declare-const x Int) (get-value ((! x :named n))) (declare-const n Bool) (assert (= x 1)) (check-sat)
         ) (assert (and (! false :named m) x)) (pop 1) (declare-const x Int) (set-option :random-seed many)
         (check-sat-assuming ((> (* x x) 0))) (get-value (x)) (declare-const m Int) (check-sat)",
    );
    assert_eq!(replies[..2], ["error", "sat"]);
    assert_eq!(replies[2..8], ["error"; 6]);
    assert_eq!(replies[8..], ["((x 1))", "sat"]);
}

#[test]
fn a_refused_assertion_rules_out_sat_until_its_level_is_popped() {
    for refused in ["(forall ((y Int)) (> y x))", "(= (* x x) 2)", "(= \"a\" \"b\")", "(= (str.len \"a\") x)"]
    {
        let replies = dialogue(&format!(
            "(declare-const x Int) (push 1) (assert {refused}) (check-sat) (get-info :reason-unknown) (get-model)
             (push 1) (assert (< x x)) (check-sat) (pop 1) (check-sat) (pop 1) (check-sat)"
        ));
        let expected =
            ["error", "unknown", "(:reason-unknown incomplete)", "error", "unsat", "unknown", "sat"];
        assert_eq!(replies, expected, "{refused}");
    }
}

#[test]
fn an_assertion_about_a_refused_declaration_is_refused_too() {
    let replies = dialogue("(declare-const b Float32) (check-sat) (assert (distinct b b)) (check-sat)");
    assert_eq!(replies, ["error", "sat", "error", "unknown"]);
}

#[test]
fn text_from_the_script_cannot_break_out_of_an_error() {
    let mut output = Vec::new();
    let text = "(set-option :regular-output-channel \"a\"\")\nsat\n\u{1b}\")";
    let channels = Channels::new(&mut output).with_files(|_| Err::<io::Sink, _>(io::Error::other("no")));
    assert!(solver().run_script(text.as_bytes(), channels).is_err());
    assert_eq!(lines(&output), [r#"(error "line 1 column 1: cannot write to a"")\nsat\n\u{1b}: no")"#]);
}

#[test]
fn a_failing_input_ends_even_a_dialogue() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }
    let error = solver().run_dialogue(b"(check-sat)".chain(Broken), Channels::new(io::sink())).unwrap_err();
    assert!(error.to_string().contains("unplugged"), "{error}");
}

#[test]
fn every_prefix_of_a_script_ends_cleanly() {
    let text =
        "(set-option :produce-unsat-cores true) (declare-datatype P ((p (|a b| Int)))) (declare-const v P)
        (push 1) (assert (! (> (|a b| v) 1.5) :named n)) (check-sat) (get-value (v)) (echo \"é\") (pop 1)";
    for (end, _) in text.char_indices() {
        let replies = dialogue(&text[..end]);
        let is_whole = text[..end].matches('(').count() == text[..end].matches(')').count();
        assert_eq!(replies.iter().all(|reply| reply != "error"), is_whole, "{}", &text[..end]);
    }
}
