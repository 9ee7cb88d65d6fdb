//! The profile: the records of all queries, added up in bounded memory, and what they say.

mod advice;
mod sentences;
mod sources;
mod totals;

use std::time::Duration;

pub(crate) use self::sources::EXCERPT_BYTES;
use self::sources::Sources;
use self::totals::Totals;
use crate::report::{Advice, Breakdown, Cost};
use crate::{Answer, Solver};

/// So many of the slowest queries are kept.
const MAX_QUERIES: usize = 10;

/// Why a solver's work has taken as long as it has. See [`Solver::profile`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Profile {
    /// What happened and why, in sentences.
    pub summary: Vec<String>,
    /// What to try, where the figures suggest anything.
    pub advice: Vec<Advice>,
    /// Each different answer, with the number of queries that had it.
    pub answers: Vec<(Answer, u64)>,
    /// All queries together, with reading and replying.
    pub total: Breakdown,
    /// Up to ten queries, the slowest first.
    pub queries: Vec<QueryProfile>,
}

/// The summary and the advice, a sentence on each line.
impl std::fmt::Display for Profile {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.summary.join("\n"))?;
        self.advice.iter().try_for_each(|advice| write!(f, "\nAdvice: {}", advice.text))
    }
}

/// One query of a [`Profile`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct QueryProfile {
    /// Counted from 1, among the queries that were profiled.
    pub number: u64,
    /// The line of its command, in a script.
    pub line: Option<u32>,
    /// Its answer.
    pub answer: Answer,
    /// Its own figures.
    pub breakdown: Breakdown,
}

#[derive(Default)]
pub(crate) struct Recording {
    /// The line of the command that a script is carrying out.
    pub line: Option<u32>,
    /// The time of the commands that ask for a model, a core and the like.
    pub replies: Duration,
    sources: Sources,
    answers: Vec<(Answer, u64)>,
    totals: Totals,
    slowest: Vec<QueryProfile>,
}

impl Solver {
    /// Where the time has gone, and which assertions and symbols the conflicts were about. It covers what was asserted
    /// and asked while the option `profile` was on, and there is none if that is off and never saw a query. The option
    /// changes no search.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// solver.set_option("profile", "true")?;
    /// let script = "(declare-const x Real) (declare-const y Real)
    ///     (assert (< x y))
    ///     (assert (! (< y (- x 1)) :named gap))
    ///     (check-sat)";
    /// solver.run_script(script.as_bytes(), Channels::new(std::io::sink()))?;
    /// let profile = solver.profile().unwrap();
    /// assert!(profile.summary[0].starts_with("The answer, unsat, took"));
    /// assert_eq!(profile.queries[0].line, Some(4));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn profile(&self) -> Option<Profile> {
        let Recording { replies, sources, answers, totals, slowest, .. } = &self.recording;
        if !self.is_profiling() && answers.is_empty() {
            return None;
        }
        let mut totals = totals.clone();
        totals.add_cost(Cost::plain("reading", "reading the script", self.parse_time));
        totals.add_cost(Cost::plain(
            "replies",
            "building and printing models, cores, proofs and interpolants",
            *replies,
        ));
        let (summary, advice) = (Vec::new(), Vec::new());
        let mut profile = Profile {
            summary,
            advice,
            answers: answers.clone(),
            total: totals.breakdown(),
            queries: slowest.clone(),
        };
        profile.summary = sentences::summary(&profile, sources);
        profile.advice =
            advice::advice(&profile, sources, &totals, &self.options_of_last_query().in_effect());
        Some(profile)
    }

    pub(crate) fn is_profiling(&self) -> bool {
        self.context.options().engine.profile
    }

    /// An assertion is about to be added.
    pub(crate) fn record_assertion(&mut self, text: Option<&str>) {
        let place = self.context.assertions().len();
        self.recording.sources.truncate(place);
        if self.is_profiling() {
            self.recording.sources.add(place, self.recording.line, text);
        }
    }

    pub(crate) fn record_query(&mut self, answer: Answer, time: Duration) {
        let findings = self.context.findings.take().unwrap_or_default();
        let Recording { line, sources, answers, totals, slowest, .. } = &mut self.recording;
        sources.count = sources.count.max(self.context.assertions().len() as u64);
        match answers.iter_mut().find(|entry| entry.0 == answer) {
            Some(entry) => entry.1 += 1,
            None => answers.push((answer, 1)),
        }
        let rank = slowest.partition_point(|query| query.breakdown.time >= time);
        if rank < MAX_QUERIES {
            let mut own = Totals::default();
            own.add_query(&findings, time, sources, &self.context);
            let number = answers.iter().map(|entry| entry.1).sum();
            slowest.insert(rank, QueryProfile { number, line: *line, answer, breakdown: own.breakdown() });
            slowest.truncate(MAX_QUERIES);
        }
        totals.add_query(&findings, time, sources, &self.context);
    }
}
