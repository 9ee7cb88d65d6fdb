//! Commands, levels and the dialogue.

use std::io::{self, Read};

use entente_logic::{Budget, Interrupter, Limits, Stop};
use entente_smtlib::{Command, Declarations, ErrorKind, Logic, Reader};

use crate::script::{DECLARATIONS, Script};

#[test]
fn requests_carry_their_text() {
    let mut script = Script::after(DECLARATIONS);
    script.environment.keep_assertion_text(true);
    let commands = script.commands(
        "(assert (! (or (! p :named inner) ; why\n q) :named |outer one|)) (check-sat-assuming (( not  |p| ) q))
         (set-option :random-seed 7) (set-option :print-success true) (echo \"a \"\"b\"\"\") (get-objectives (1))",
    );
    let [
        Command::Assert { name, text, .. },
        Command::CheckSatAssuming(assumptions),
        Command::SetOption(seed),
        Command::SetOption(success),
        Command::Echo(echo),
        Command::Unsupported(request),
    ] = &commands[..]
    else {
        panic!("{commands:?}")
    };
    assert_eq!(name.as_deref(), Some("outer one"));
    assert_eq!(text.as_deref(), Some("(! (or (! p :named inner) q) :named |outer one|)"));
    assert_eq!([&assumptions[0].text, &assumptions[1].text], ["(not |p|)", "q"]);
    assert_eq!(
        (&*seed.keyword, seed.value.as_u64(), success.value.as_bool()),
        ("random-seed", Some(7), Some(true))
    );
    assert_eq!([echo, request], ["a \"b\"", "get-objectives"]);
    let labels: Vec<&str> =
        script.environment.named_formulas(&script.language).map(|label| label.0).collect();
    assert_eq!(labels, ["inner", "outer one"]);
}

#[test]
fn interpolation_trees_come_in_post_order() {
    let commands = Script::default().commands("(get-interpolants A (B (and C D)) ((and E)) F)");
    let [Command::GetInterpolants(nodes)] = &commands[..] else { panic!("{commands:?}") };
    let shown: Vec<String> =
        nodes.iter().map(|node| format!("{}{:?}", node.names.concat(), node.children)).collect();
    assert_eq!(shown, ["A[]", "B[]", "CD[1]", "E[]", "F[0, 2, 3]"]);
    for faulty in ["(get-interpolants)", "(get-interpolants A (B))", "(get-interpolants A () B)"] {
        assert_eq!(Script::default().error(faulty).kind(), ErrorKind::Syntax);
    }
}

#[test]
fn logics_are_known_by_their_pieces() {
    for name in ["QF_AX", "QF_AUFLIRA", "QF_UFDTLIA", "QF_RDL", "QF_ABV", "UFNIA", "ALL"] {
        assert!(Logic::from_name(name).is_some(), "{name}");
    }
    for name in ["", "QF_", "QF_LIAR", "qf_lia"] {
        assert_eq!(Logic::from_name(name), None);
    }
}

#[test]
fn levels_scope_names() {
    let mut script =
        Script::after("(push 4000000000) (declare-const p Bool) (pop) (declare-sort p) (declare-const p p)");
    assert_eq!(script.environment.depth(), 3_999_999_999);
    assert!(script.environment.pop(4_000_000_000).is_err());
    script.commands("(pop 3999999999) (declare-const q Bool)");
    assert_eq!(script.error("(assert p)").kind(), ErrorKind::Name);
    assert_eq!(script.environment.reset_assertions(), Declarations::Forgotten);
    assert_eq!(script.error("(assert q)").kind(), ErrorKind::Name);
}

#[test]
fn global_declarations_outlive_their_level() {
    let mut script = Script::default();
    script.environment.set_global_declarations(true).unwrap();
    script.commands("(push) (push) (declare-const p Bool) (push) (assert (not p))");
    assert!(script.environment.set_global_declarations(false).is_err());
    let popped = [1, 1, 1].map(|count| script.environment.pop(count).unwrap());
    assert_eq!(popped, [Declarations::Forgotten, Declarations::Kept, Declarations::Kept]);
    script.environment.set_global_declarations(false).unwrap();
    assert_eq!(script.environment.reset_assertions(), Declarations::Kept);
    script.commands("(assert p)");
}

#[test]
fn popped_levels_leave_nothing_behind() {
    let mut script = Script::default();
    let round = |k| {
        format!(
            "(push) (declare-const c{k} Int) (define-fun g{k} ((v{k} Int)) Bool (< v{k} c{k}))
             (assert (! (let ((w{k} {k})) (g{k} w{k})) :named n{k})) (pop)"
        )
    };
    let size = |script: &Script| format!("{:?}{:?}", script.environment, script.language).len();
    script.commands(&round(0));
    let before = size(&script);
    script.commands(&(1..2000).map(round).collect::<String>());
    assert!(size(&script) < before + 100);
}

#[test]
fn the_caller_can_undo_a_command() {
    let Script { mut environment, mut language, .. } = Script::default();
    let mut reader = Reader::new("(declare-const p Bool) (declare-const p Bool)".as_bytes());
    for _ in 0..2 {
        reader.next_command(&mut environment, &mut language, &Budget::unlimited()).unwrap();
        environment.undo_command(&mut language);
    }
    assert_eq!((language.signature.functions().count(), reader.command_position().column), (0, 24));
}

/// A client that waits for a reply.
struct Waiting;

impl Read for Waiting {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        panic!("read beyond the end of the command")
    }
}

#[test]
fn a_command_is_delivered_without_reading_ahead() {
    for text in ["(check-sat)", "(echo \"a\")", "(assert (and true))", "(assert unknown)", "(push 1)"] {
        let Script { mut environment, mut language, .. } = Script::default();
        let mut reader = Reader::new(text.as_bytes().chain(Waiting));
        assert_ne!(reader.next_command(&mut environment, &mut language, &Budget::unlimited()), Ok(None));
    }
}

#[test]
fn a_spent_budget_refuses_assertions_but_delivers_queries() {
    let Script { mut environment, mut language, .. } = Script::default();
    let budget = Budget::new(Limits { work: Some(2), ..Limits::default() }, Interrupter::default());
    let mut reader = Reader::new("(assert (and true true true)) (check-sat)".as_bytes());
    let error = reader.next_command(&mut environment, &mut language, &budget).unwrap_err();
    assert!(error.kind() == ErrorKind::Stopped(Stop::WorkLimit) && error.is_refused_assertion());
    assert_eq!(reader.next_command(&mut environment, &mut language, &budget), Ok(Some(Command::CheckSat)));
}
