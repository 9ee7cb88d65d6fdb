//! `--profile`: the solver's profile as a page, as text and as JSON. The page also has a record of the combination's
//! events, which is kept in bounded memory.

mod bars;
mod findings;
mod json;
mod page;
mod tally;
mod terminal;
mod timeline;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use entente_core::{Equality, Event};

pub use self::json::json;
pub use self::page::ProfilePage;
use self::tally::Tally;
pub use self::terminal::text;
use self::timeline::{Series, Timeline};

/// What the page needs of the events.
#[derive(Default)]
pub struct Recording {
    has_query: bool,
    timeline: Timeline,
    /// Refuted proposals, by each of their sides, by the functions over those, and by the refuting theory.
    terms: Tally,
    functions: Tally,
    theories: Tally,
}

/// A recording that can be read after the solver has taken a clone as its observer.
#[derive(Clone)]
pub struct Recorder {
    start: Instant,
    recording: Arc<Mutex<Recording>>,
}

impl Recorder {
    /// The kinds of event that it records.
    pub const KINDS: [&str; 5] = ["query", "proposed", "exchanged", "mutated", "refuted"];

    pub fn new(start: Instant) -> Self {
        Self { start, recording: Arc::default() }
    }

    pub fn record(&self, event: &Event) {
        let mut recording = self.recording();
        let series = match event {
            Event::Query { .. } => return recording.has_query = true,
            Event::Proposed { .. } => Series::Proposals,
            Event::Exchanged { .. } => Series::Exchanges,
            Event::Mutated { .. } => Series::Mutations,
            Event::Refuted { equality: Equality { left, right, .. }, functions, theory, .. } => {
                [left, right].into_iter().for_each(|term| recording.terms.add(term));
                functions.iter().for_each(|function| recording.functions.add(function));
                recording.theories.add(&theory.to_string());
                Series::Refutations
            }
            _ => return,
        };
        recording.timeline.add(series, self.start.elapsed());
    }

    pub fn recording(&self) -> MutexGuard<'_, Recording> {
        self.recording.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
