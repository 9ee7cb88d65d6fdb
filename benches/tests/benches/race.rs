//! The `race` binary, with shell commands standing in for solvers.

use std::fs;
use std::process::Command;

/// Races on one script. Returns the outcome of each solver, and the error output if the race failed.
fn race(script: &str, arguments: &[&str]) -> (Vec<String>, Option<String>) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("script.smt2"), script).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_race"));
    let output = command.current_dir(&folder).args([".", "--out", "."]).args(arguments).output().unwrap();
    let rows = fs::read_to_string(folder.path().join("results.tsv")).unwrap();
    let outcomes = rows.lines().skip(1).map(|row| row.split('\t').nth(2).unwrap().to_owned()).collect();
    (outcomes, (!output.status.success()).then(|| String::from_utf8(output.stderr).unwrap()))
}

#[test]
fn contradicting_answers_fail_the_race() {
    let solvers = ["--solver=a=sh -c 'echo sat'", "--solver=b=sh -c 'echo unsat'"];
    let (_, error) = race("(set-info :status sat) (check-sat)", &solvers);
    assert!(error.unwrap().contains("query 1 is sat for :status, a and unsat for b"));
}

#[test]
fn only_incremental_scripts_get_the_extra_flags() {
    // The shell takes its first argument as `$0`: the flag if there is one, or else the path.
    let solver = ["--solver=a=sh -c 'echo $0'", "--incremental=a=sat"];
    assert_eq!(race("(push 1) (check-sat)", &solver).0, ["solved"]);
    assert_eq!(race("; (push 1)\n(echo \"(push 1)\") (assert (push x)) (check-sat)", &solver).0, ["failed"]);
}

#[test]
fn a_solver_is_stopped_at_the_limit() {
    let (outcomes, error) = race("(check-sat)", &["--solver=a=sh -c 'exec sleep 60'", "--timeout=0.05"]);
    assert_eq!((outcomes, error), (vec!["timeout".to_owned()], None));
}
