//! Errors and exit statuses.

use crate::process::{Run, entente, on_file, on_stdin};

#[test]
fn every_answer_exits_with_zero() {
    let run = on_file(&[], "(check-sat) (assert false) (check-sat) (set-option :rlimit 1) (check-sat)");
    assert_eq!(run.replies(), ["sat", "unsat", "unknown"]);
    assert_eq!(run.stderr, "; line 1 column 63: the answer is unknown: work-limit\n");
}

#[test]
fn a_file_stops_at_the_first_error_and_names_its_cause() {
    let cases: [(&[u8], &str); 10] = [
        (b"(assert (> y 0))", "`y`"),
        (b"(assert (+ 1 2))", "Bool"),
        (b"(asert true)", "`asert`"),
        (b"(assert (forall ((y Int)) true))", "quantifiers"),
        (b"(declare-const b String)", "strings"),
        (b"(declare-const b (_ BitVec 0))", "a width must be from 1"),
        (b"(declare-const x Int) (assert (= (* x x) 2))", "non-linear"),
        (b"(pop 1)", "cannot pop"),
        (b"(echo \"never closed", "cut off"),
        (b"\xff\xfe(\0", "UTF-16"),
    ];
    for (bad, cause) in cases {
        let run = on_file(&[], [b"(check-sat)\n", bad, b"\n(check-sat)"].concat());
        let replies: Vec<&str> = run.stdout.lines().collect();
        assert_eq!((run.status, replies.len(), replies[0]), (Some(1), 2, "sat"), "{run:?}");
        assert!(replies[1].starts_with("(error \"line 2 column ") && replies[1].contains(cause), "{run:?}");
    }
}

#[test]
fn standard_input_goes_on_after_an_error() {
    let script = "(assert y) (check-sat) (assert (exists ((y Int)) false)) (check-sat)";
    for run in [on_stdin(&[], script), on_stdin(&["-"], script), on_file(&["--interactive"], script)] {
        let replies = run.replies();
        assert!(replies[0].starts_with("(error ") && replies[2].starts_with("(error "), "{run:?}");
        assert_eq!((replies[1], replies[3]), ("sat", "unknown"));
    }
}

#[test]
fn a_missing_file_or_a_folder_fails() {
    let folder = tempfile::tempdir().unwrap();
    let missing = Run::of(entente(&["no\x1bsuch.smt2"]).current_dir(&folder));
    assert_eq!(missing.status, Some(1));
    assert!(missing.stderr.starts_with(r#"error: cannot open "no\u{1b}such.smt2": "#), "{missing:?}");
    let run = Run::of(entente(&[]).arg(folder.path()));
    assert_eq!(run.status, Some(1));
    assert!(run.stderr.ends_with("it is a folder, not a file\n"), "{run:?}");
}

#[test]
fn a_file_that_asks_nothing_is_told_so() {
    for (script, remark) in [
        ("", "; the input is empty: it has no commands\n"),
        ("\u{feff}; nothing\n", "; the input is empty: it has no commands\n"),
        ("(assert true)", "; the input ends without a check-sat\n"),
        ("(assert true) (exit)", ""),
    ] {
        let run = on_file(&[], script);
        assert_eq!((run.replies(), &*run.stderr), (vec![], remark));
    }
}

#[test]
fn a_keyword_or_a_logic_in_the_wrong_case_is_explained() {
    let run = on_file(&[], "(set-option :Print-Success true) (get-info :NAME) (set-logic qf_uf) (check-sat)");
    assert_eq!(run.replies(), ["unsupported", "unsupported", "unsupported", "sat"]);
    for meant in [":print-success", ":name", "QF_UF"] {
        assert!(run.stderr.contains(&format!("case matters: did you mean {meant}?")), "{run:?}");
    }
}

#[test]
fn a_wrong_flag_exits_with_two() {
    for (flags, cause) in [
        (&["--colour"][..], "--colour"),
        (&["-o", "mutation"], "NAME=VALUE"),
        (&["-o", "colour=red"], "unknown option colour"),
        (&["-o", "mutation=3"], "true or false"),
        (&["--time-limit", "soon"], "300ms"),
        (&["--time-limit=-1"], "300ms"),
        (&["--time-limit=1e99"], "300ms"),
        (&["--memory-limit=18446744073709551615"], "memory-limit"),
        (&["-T:"], "300ms"),
        (&["--lang", "sygus2"], "sygus2"),
    ] {
        let run = Run::of(&mut entente(flags));
        assert_eq!((run.status, &*run.stdout), (Some(2), ""), "{run:?}");
        assert!(run.stderr.contains(cause), "{run:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_reply_that_cannot_be_written_fails() {
    let run = on_file(&[], "(set-option :regular-output-channel \"/dev/full\") (check-sat)");
    assert_eq!(run.status, Some(1));
    assert!(run.stderr.contains("cannot write the output"), "{run:?}");
}
