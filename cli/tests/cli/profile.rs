//! `--profile`.

use std::fs;

use crate::examples::example;
use crate::process::{Run, entente, hard_problem, on_file};

const MAX_PAGE_BYTES: usize = 128 << 10;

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
fn the_page_names_the_method_that_ran() {
    let asked = ["--combination=propagate", "--sat-engine=splr"];
    let (_, page) = profile(&asked, &nonconvex());
    assert!(page.contains("propagate, splr SAT engine") && page.contains("theory conflicts"), "{page}");
    for option in ["check-proofs", "produce-proofs", "check-interpolants", "produce-interpolants"] {
        for (_, page) in [
            profile(&[&asked[..], &["-o", &format!("{option}=true")]].concat(), &nonconvex()),
            profile(&asked, &format!("(set-option :{option} true) {}", nonconvex())),
        ] {
            let method = "model-based, native SAT engine (proofs need model-based in place of propagate and \
                          native in place of splr)";
            assert!(page.contains(method), "{page}");
        }
    }
}

#[test]
fn the_page_tells_of_each_undecided_query_and_draws_no_conclusion_from_its_counts() {
    let strategy_limit = &["--combination=delayed", "-o", "combine.max-equalities=1"][..];
    for (flags, reason) in [(&["--work-limit=1"][..], "work-limit"), (strategy_limit, "strategy-limit")] {
        for sequel in ["", "(reset)", "(reset) (set-option :work-limit 0) (check-sat)"] {
            let (_, page) = profile(flags, &(nonconvex() + sequel));
            assert!(page.contains(&format!("A query was left undecided: {reason}.")), "{page}");
            assert!(page.contains("work stopped") && !page.contains("did not matter"), "{page}");
        }
    }
}

#[test]
fn only_a_decided_query_shows_that_the_strategy_does_not_matter() {
    let (_, page) = profile(&[], "(declare-const p Bool) (assert p) (check-sat)");
    assert!(page.contains("did not matter") && !page.contains("undecided"), "{page}");
    for script in [nonconvex().replace("(check-sat)", ""), "(oops)".to_owned()] {
        let (_, page) = profile(&[], &script);
        assert!(page.contains("No query was begun"), "{page}");
    }
}

#[test]
fn the_page_has_the_answer_the_blame_and_no_empty_chart() {
    let (_, page) = profile(&["--work-limit=300000"], &(hard_problem() + "(check-sat)"));
    for text in
        ["The query was stopped with no answer (work-limit).", ">Assertions<", ">(or ", ">Boolean search<"]
    {
        assert!(page.contains(text), "no {text:?} in {page}");
    }
    assert!(!page.contains("<svg") && !page.contains("slowest queries"), "{page}");
    let (_, page) = profile(&[], &fs::read_to_string(example("timetable")).unwrap());
    assert!(
        page.contains("4 queries (3 sat, 1 unsat) took") && page.contains("query 4, line 50: unsat"),
        "{page}"
    );
}

#[test]
fn the_text_and_the_json_go_to_standard_error_and_keep_names_as_text() {
    let name = "|x\n\x1b[2J\u{202e}|";
    let script = crate::trace::NONCONVEX.replace(" x", &format!(" {name}"));
    let [text, json] = ["text", "json"].map(|format| on_file(&["--profile", format], &script));
    for run in [&text, &json] {
        assert_eq!(run.replies(), ["unsat"]);
        assert!(!run.stderr.contains(['\x1b', '\u{202e}']), "{run:?}");
    }
    assert!(
        text.stderr.starts_with("The answer, unsat, took ") && text.stderr.contains("\nSymbols, likewise\n"),
        "{text:?}"
    );
    let json: serde_json::Value = serde_json::from_str(&json.stderr).unwrap();
    assert_eq!((&json["version"], &json["answers"][0]["answer"]), (&1.into(), &"unsat".into()));
    assert!(json["symbols"].as_array().unwrap().iter().any(|symbol| symbol["name"] == name), "{json}");
    assert!(
        json["assertions"][0]["line"].is_u64() && json["slowest_queries"][0]["costs"][0]["seconds"].is_f64(),
        "{json}"
    );
}

#[test]
fn a_script_that_turns_the_option_off_still_leaves_a_page() {
    let (_, page) = profile(&[], &("(set-option :profile false)".to_owned() + &nonconvex()));
    assert!(page.contains("Where the time went"), "{page}");
}

#[test]
fn a_script_is_not_taken_for_the_page() {
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join("problem.smt2");
    fs::write(&script, "(check-sat)").unwrap();
    assert_eq!(Run::of(entente(&["--profile"]).arg(&script)).status, Some(2));
    assert_eq!(fs::read_to_string(script).unwrap(), "(check-sat)");
}
