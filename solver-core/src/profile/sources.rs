//! How and where the assertions were written.

use std::hash::BuildHasher;

use entente_logic::Op;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::context::Context;
use crate::engine::ASSUMPTIONS;
use crate::report::Suspect;

/// So much of the text of an assertion is kept.
pub(crate) const EXCERPT_BYTES: usize = 200;
/// So many different assertions are remembered, to tell when one comes again.
const MAX_FINGERPRINTS: usize = 1 << 16;

#[derive(Default)]
struct Source {
    /// No two assertions have the same, even where one takes the place of the other. 0 if it is not known.
    number: u64,
    line: Option<u32>,
    excerpt: Option<String>,
}

#[derive(Default)]
pub(super) struct Sources {
    /// By the places of the assertions.
    stack: Vec<Source>,
    /// How many assertions there have been, and how many of those had the whole text of an earlier one.
    pub count: u64,
    pub repetitions: u64,
    fingerprints: FxHashSet<u64>,
}

impl Sources {
    pub fn truncate(&mut self, count: usize) {
        self.stack.truncate(count);
    }

    pub fn add(&mut self, place: usize, line: Option<u32>, text: Option<&str>) {
        self.count += 1;
        if let Some(text) = text.filter(|text| text.len() < EXCERPT_BYTES) {
            let fingerprint = FxBuildHasher.hash_one(text);
            if self.fingerprints.contains(&fingerprint) {
                self.repetitions += 1;
            } else if self.fingerprints.len() < MAX_FINGERPRINTS {
                self.fingerprints.insert(fingerprint);
            }
        }
        self.stack.resize_with(place, Source::default);
        self.stack.push(Source { number: self.count, line, excerpt: text.map(excerpt) });
    }

    /// What tells the assertion at `place` from all others that there have been.
    pub fn key(&self, place: usize) -> (u64, usize) {
        (self.stack.get(place).map_or(0, |source| source.number), place)
    }

    /// The assertion at `place`, and whether it is a conjunction.
    pub fn describe(&self, place: usize, context: &Context) -> Option<(Suspect, bool)> {
        if place == ASSUMPTIONS {
            return Some((
                Suspect { text: "the assumptions".to_owned(), is_assumptions: true, ..Suspect::default() },
                false,
            ));
        }
        let (assertion, source) = (context.assertions().get(place)?, self.stack.get(place));
        let text =
            source.and_then(|source| source.excerpt.clone()).unwrap_or_else(|| context.show(assertion.term));
        // A chain such as `(<= 1 x 9)` is stored as a conjunction too.
        let is_conjunction = context.language.terms.op(assertion.term) == Op::And && text.contains("(and ");
        let (name, line) = (assertion.name.clone(), source.and_then(|source| source.line));
        Some((Suspect { text, name, line, ..Suspect::default() }, is_conjunction))
    }
}

fn excerpt(text: &str) -> String {
    if text.len() < EXCERPT_BYTES {
        return text.to_owned();
    }
    text.char_indices()
        .take_while(|entry| entry.0 < EXCERPT_BYTES)
        .map(|entry| entry.1)
        .chain(['…'])
        .collect()
}
