//! Runs every script in `regressions` through all the tester's checks.
//!
//! A script gives its answers in a comment, such as `; expect: sat unsat`.

use std::fs;
use std::path::Path;

use entente_tests::{Answer, Checker, Script};

fn check(text: &str) -> Result<(), String> {
    let expected =
        text.lines().find_map(|line| line.strip_prefix("; expect:")).ok_or("no expected answers")?;
    let expected: Option<Vec<Answer>> = expected.split_whitespace().map(Answer::parse).collect();
    let script = Script::parse(text).ok_or("malformed")?;
    let answers = Checker::default().check(&script).map_err(|failure| failure.to_string())?.answers;
    if expected.as_ref() == Some(&answers) { Ok(()) } else { Err(format!("the answers are {answers:?}")) }
}

#[test]
fn every_regression_gets_its_expected_answers() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("regressions");
    let paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    let failure = |path| Some(format!("{path:?}: {}", check(&fs::read_to_string(path).unwrap()).err()?));
    let failures: Vec<String> = paths.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
