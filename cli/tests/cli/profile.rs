//! `--profile`.

use std::fs;

use crate::examples::example;
use crate::process::{Run, entente, hard_problem, on_file};

const MAX_PAGE_BYTES: usize = 64 << 10;

fn profile(flags: &[&str], script: &str) -> (Run, String) {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("report.html");
    let run = on_file(&[flags, &["--profile", page.to_str().unwrap()]].concat(), script);
    (run, fs::read_to_string(page).unwrap())
}

fn nonconvex() -> String {
    fs::read_to_string(example("functions-and-integers")).unwrap()
}

#[test]
fn the_page_names_what_was_refuted_and_loads_nothing() {
    let (run, page) = profile(&[], &nonconvex());
    assert_eq!((run.replies(), &*run.stderr), (vec!["unsat"], ""));
    for text in [">x<", ">f<", ">functions<", "Where the time went", "Proposals: 1<", "model-based, native"] {
        assert!(page.contains(text), "no {text:?} in {page}");
    }
    for text in ["<script", "src=", "href=", "url(", "@import"] {
        assert!(!page.contains(text), "{text:?} in {page}");
    }
}

#[test]
fn names_stay_text() {
    let script = nonconvex()
        .replace(" x", " |</span><script>alert(1)</script>\u{202e}|")
        .replace("(f ", "(|\"><img src=x>&amp;| ")
        .replace("fun f ", "fun |\"><img src=x>&amp;| ");
    let (run, page) = profile(&[], &script);
    assert_eq!(run.replies(), ["unsat"]);
    assert!(
        page.contains("&#60;script&#62;alert(1)") && page.contains("&#60;img src=x&#62;&#38;amp;"),
        "{page}"
    );
    assert!(!page.contains("<script") && !page.contains("<img") && !page.contains('\u{202e}'), "{page}");
}

#[test]
fn the_page_stays_small_with_many_queries_and_many_long_names() {
    let query = |index: usize| {
        let padding = "<".repeat(500);
        let (x, f) = (format!("|x{index}{padding}|"), format!("|f{index}{padding}|"));
        format!(
            "(push) (declare-const {x} Int) (declare-fun {f} (Int) Int) (assert (<= 1 {x} 2))
             (assert (distinct ({f} {x}) ({f} 1))) (assert (distinct ({f} {x}) ({f} 2))) (check-sat) (pop)"
        )
    };
    let (run, page) = profile(&[], &(0..5000).map(query).collect::<String>());
    assert_eq!(run.replies(), ["unsat"; 5000]);
    assert!(page.contains("may be too low") && page.len() < MAX_PAGE_BYTES, "{} bytes", page.len());
}

#[test]
fn a_limit_or_an_error_still_leaves_a_page() {
    let (_, page) = profile(&["--time-limit=50ms"], &(hard_problem() + "(check-sat)"));
    assert!(page.contains("The run ended early: timeout"), "{page}");
    let (run, page) = profile(&[], "(oops)");
    assert!(run.status == Some(1) && page.contains("The run ended early: error"), "{page}");
}

#[test]
fn the_page_names_the_strategy_that_the_script_chose() {
    let (_, page) = profile(&[], "(set-option :print-success true) (set-option :combination delayed)");
    assert!(page.contains("delayed, native"), "{page}");
}

#[test]
fn a_script_is_not_taken_for_the_page() {
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join("problem.smt2");
    fs::write(&script, "(check-sat)").unwrap();
    assert_eq!(Run::of(entente(&["--profile"]).arg(&script)).status, Some(2));
    assert_eq!(fs::read_to_string(script).unwrap(), "(check-sat)");
}
