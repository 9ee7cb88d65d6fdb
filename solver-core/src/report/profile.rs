//! The figures of a [`Profile`](crate::Profile).

use std::time::Duration;

/// Where the time of some queries went, and what in the input their conflicts were about.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Breakdown {
    /// The sum of the costs.
    pub time: Duration,
    /// How many conflicts there were.
    pub conflicts: u64,
    /// Whether only a sample of them was examined, so that the parts in them are estimates.
    pub is_estimate: bool,
    /// The kinds of work, the longest first.
    pub costs: Vec<Cost>,
    /// Up to ten assertions, those that took part in most conflicts first.
    pub assertions: Vec<Suspect>,
    /// Up to ten declared symbols, likewise.
    pub symbols: Vec<Suspect>,
}

/// A kind of work, with the search that it has brought about.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Cost {
    /// A few words, such as `arrays` or `preprocessing`.
    pub name: &'static str,
    /// What it is in the terms of the input.
    pub description: &'static str,
    /// Its time.
    pub time: Duration,
    /// The conflicts that are charged to it.
    pub conflicts: u64,
    /// The atoms that its lemmas, branches or proposals have added to those of the input.
    pub atoms: u64,
    /// The few symbols that those atoms mention most.
    pub symbols: Vec<String>,
    pub(crate) constants: Vec<String>,
    pub(crate) functions: Vec<String>,
    pub(crate) advice: Option<&'static str>,
}

/// An assertion or a symbol.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Suspect {
    /// The symbol, or the beginning of the assertion as it was written.
    pub text: String,
    /// The name of a named assertion.
    pub name: Option<String>,
    /// The line on which an assertion of a script begins.
    pub line: Option<u32>,
    /// Whether it stands for the assumptions of all queries, and not for an assertion.
    pub is_assumptions: bool,
    /// The conflicts that it took part in.
    pub conflicts: u64,
}

/// Something that a user can try.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Advice {
    /// `assertion`, `conjunction`, `strategy`, `repetition`, or the name of a [`Cost`].
    pub kind: &'static str,
    /// One or two sentences.
    pub text: String,
}
