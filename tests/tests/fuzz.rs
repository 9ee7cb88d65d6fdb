//! A short run of the fuzzer.

use std::path::Path;
use std::time::Duration;

use entente_tests::fuzz::{Case, Corpus, Trials};

const CASES: usize = 1500;

fn corpus() -> Corpus {
    let mut corpus = Corpus::default();
    corpus.add_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples")).unwrap();
    corpus
}

#[test]
fn damaged_scripts_do_no_harm() {
    // Only a true hang outlasts this grace.
    let trials = Trials { time_limit: Duration::from_millis(500), grace: Duration::from_secs(60) };
    let (corpus, mut answered, mut refused) = (corpus(), 0, 0);
    for seed in 0..CASES as u64 {
        let outcome =
            trials.run(Case::new(seed, &corpus)).unwrap_or_else(|failure| panic!("seed {seed}: {failure}"));
        answered += usize::from(outcome.answers > 0);
        refused += usize::from(outcome.errors > 0);
    }
    assert!(answered.min(refused) * 3 > CASES, "{answered} cases had an answer, and {refused} an error");
}

#[test]
fn a_seed_gives_one_case() {
    let corpus = corpus();
    assert_eq!(Case::new(1, &corpus), Case::new(1, &corpus));
    assert_ne!(Case::new(1, &corpus), Case::new(2, &corpus));
}
