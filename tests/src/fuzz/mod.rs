//! The fuzzer: it damages scripts, and asks only that the solver survive them.
//!
//! A seed and a [`Corpus`] give one [`Case`]. Whatever the solver replies is right, unless it panics, fails
//! one of its own checks, writes an error that is not one plain line, or overstays its time limit.

mod bytes;
mod corpus;
mod tokens;
mod trees;
mod trial;
mod vocabulary;

use fastrand::Rng;

pub use self::corpus::Corpus;
pub use self::trial::{Outcome, Trials};
use crate::Sexp;

/// A damaged script, and how to run it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// The input.
    pub bytes: Vec<u8>,
    /// Whether the run goes on after an error, and so reaches what an error leaves behind.
    pub is_dialogue: bool,
}

impl Case {
    /// The case of a seed. Mutations go from coarse to fine, since each level can break the one above it.
    pub fn new(seed: u64, corpus: &Corpus) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let (mut text, donor) = (corpus.draw(rng), corpus.draw(rng));
        if let Some(mut commands) = parse(&text) {
            let donor = parse(&donor).unwrap_or_default();
            for _ in 0..rng.usize(..8) {
                trees::mutate(&mut commands, &donor, rng);
            }
            text = commands.iter().map(|command| format!("{command}\n")).collect();
        }
        for _ in 0..now_and_then(rng) {
            text = tokens::mutate(&text, rng);
        }
        let mut bytes = bytes::encode(&text, rng);
        for _ in 0..now_and_then(rng) {
            bytes::mutate(&mut bytes, rng);
        }
        Self { bytes, is_dialogue: rng.u8(..8) > 0 }
    }
}

/// A count that is mostly 0, so that most cases get past the reader.
fn now_and_then(rng: &mut Rng) -> usize {
    if rng.u8(..4) == 0 { rng.usize(1..5) } else { 0 }
}

/// [`Sexp`] recurses, so a deep script is mutated as tokens and bytes only.
fn parse(text: &str) -> Option<Vec<Sexp>> {
    const MAX_DEPTH: i32 = 200;
    let mut depth = 0;
    let is_shallow = text.bytes().all(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth <= MAX_DEPTH
    });
    if is_shallow { Sexp::parse_all(text) } else { None }
}

/// One of `choices`, which must not be empty.
fn pick<'a, T>(choices: &'a [T], rng: &mut Rng) -> &'a T {
    &choices[rng.usize(..choices.len())]
}
