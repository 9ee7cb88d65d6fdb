//! The scripts in `examples/`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::process::{Run, entente};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples")
}

pub fn example(name: &str) -> PathBuf {
    folder().join(name).with_extension("smt2")
}

#[test]
fn every_example_gets_the_answers_that_it_states() {
    let paths: Vec<PathBuf> = fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(paths.len() >= 5);
    for path in paths {
        let text = fs::read_to_string(&path).unwrap();
        let stated: Vec<&str> = text
            .lines()
            .filter_map(|line| line.strip_prefix("(set-info :status ")?.strip_suffix(')'))
            .collect();
        let run = Run::of(entente(&[]).arg(&path));
        let mut answers = run.replies();
        answers.retain(|line| !line.starts_with(['(', ' ', ')']));
        assert!(!stated.is_empty(), "{path:?} states no status");
        assert_eq!((answers, &*run.stderr), (stated, ""), "{path:?}");
    }
}

#[test]
fn the_examples_of_evidence_show_it() {
    let reply = |name| Run::of(entente(&[]).arg(folder().join(name))).replies()[1].to_owned();
    assert_eq!(reply("unsat-core.smt2"), "(office-opens test-after-build ship-after-test courier-leaves)");
    assert_eq!(reply("model.smt2"), "(((weight left) (/ 10.0 3.0)) ((weight right) (/ 5.0 3.0)))");
}
