//! What a profile records during the search, which reads none of it.
//!
//! A conflict is charged to whoever made most of its atoms that are not the input's. Failing that, it is charged
//! to the stage of the final check that it directly follows, or else to whoever found it. The time since the last conflict goes with it. Where looking at every conflict would slow the search,
//! one stands for those that were passed over before it.

mod blame;
mod findings;
mod occurrences;
mod tally;

use std::time::{Duration, Instant};

use entente_logic::{Op, Stop, TermId, Terms};
use entente_sat::Var;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::blame::Blame;
pub(crate) use self::findings::Findings;
use self::occurrences::Occurrences;
pub(crate) use self::tally::Share;
use self::tally::Tally;
use super::statistics::{PhaseTimes, SearchTimes};
use crate::encode::{Activity, Encoding};

/// Looking at conflicts may take one part in so many of the time of the search, beyond the first few.
const PARTS: u32 = 16;
const FREE_CONFLICTS: u64 = 200;
/// The place that stands for the assumptions of a query, as if they were its last assertion.
pub(crate) const ASSUMPTIONS: usize = usize::MAX;

#[derive(Default)]
pub(super) struct Profiler {
    /// Who has found the conflict that is being analysed, if clauses have not.
    pub finder: Option<Activity>,
    occurrences: Occurrences,
    query: Query,
    /// While a search runs: up to when its time has been charged, and what its timers showed then.
    charged: Option<(Instant, SearchTimes)>,
    /// Whose atoms the search has last been busy with.
    cause: Option<Activity>,
    /// Who has objected to a candidate model since the last conflict.
    objector: Option<Activity>,
    is_sampled: bool,
    samples: u64,
    time_searching: Duration,
    time_sampling: Duration,
}

/// The record of one query.
#[derive(Default)]
struct Query {
    /// What there was when it began.
    variables: usize,
    phases: PhaseTimes,
    conflicts: u64,
    /// The conflicts up to the last that was looked at.
    covered: u64,
    samples: u64,
    /// Time and conflicts.
    costs: SmallVec<[(Activity, Duration, u64); 8]>,
    assertions: Tally<usize>,
    symbols: Tally<Op>,
    blames: FxHashMap<Var, Blame>,
}

impl Query {
    fn charge(&mut self, activity: Activity, time: Duration, conflicts: u64) {
        match self.costs.iter_mut().find(|cost| cost.0 == activity) {
            Some(cost) => *cost = (activity, cost.1 + time, cost.2 + conflicts),
            None => self.costs.push((activity, time, conflicts)),
        }
    }
}

impl Profiler {
    pub fn begin_query(&mut self, variables: usize, phases: PhaseTimes) {
        self.occurrences.truncate(ASSUMPTIONS);
        self.query = Query { variables, phases, ..Query::default() };
    }

    /// Conjuncts, with the places of their assertions.
    pub fn add_conjuncts(&mut self, conjuncts: impl Iterator<Item = (TermId, usize)>) {
        self.occurrences.add(conjuncts);
        self.query.blames = FxHashMap::default();
    }

    /// After a pop that has left so many assertions.
    pub fn truncate(&mut self, assertions: usize) {
        self.occurrences.truncate(assertions);
        self.query = Query::default();
    }

    pub fn begin_search(&mut self, times: &SearchTimes) {
        self.charged = Some((Instant::now(), times.clone()));
        (self.cause, self.objector, self.finder) = (None, None, None);
    }

    pub fn end_search(&mut self, times: &SearchTimes) {
        self.charge_time(times);
        self.charged = None;
    }

    /// A stage of the final check has given the search something to do.
    pub fn note_objection(&mut self, objector: Activity, times: &SearchTimes) {
        self.charge_time(times);
        (self.cause, self.objector) = (Some(objector), Some(objector));
    }

    pub fn note_conflict(&mut self) {
        self.query.conflicts += 1;
        let uncharged = self.charged.as_ref().map_or(Duration::ZERO, |charged| charged.0.elapsed());
        self.is_sampled =
            self.samples < FREE_CONFLICTS || self.time_sampling * PARTS <= self.time_searching + uncharged;
        if !self.is_sampled {
            (self.objector, self.finder) = (None, None);
        }
    }

    pub fn wants_participants(&self) -> bool {
        self.is_sampled
    }

    pub fn note_participants(&mut self, variables: &[Var], encoding: &Encoding, times: &SearchTimes) {
        self.occurrences.catch_up(&encoding.terms);
        let (start, Query { conflicts, covered, assertions, symbols, blames, .. }) =
            (Instant::now(), &mut self.query);
        let weight = *conflicts - std::mem::replace(covered, *conflicts);
        let mut makers = SmallVec::<[(Activity, usize); 4]>::new();
        for &var in variables {
            let blame = blames.entry(var).or_insert_with(|| Blame::of(var, encoding, &mut self.occurrences));
            assertions.add(&blame.assertions, *conflicts, weight);
            symbols.add(&blame.symbols, *conflicts, weight);
            if let Some(maker) = encoding.clausifier.provenance.as_ref().and_then(|known| known.maker(var)) {
                match makers.iter_mut().find(|entry| entry.0 == maker) {
                    Some(entry) => entry.1 += 1,
                    None => makers.push((maker, 1)),
                }
            }
        }
        self.cause =
            makers.into_iter().max_by_key(|entry| entry.1).map(|entry| entry.0).or(self.objector.take());
        let culprit = self.cause.or(self.finder.take()).unwrap_or(Activity::Clauses);
        self.query.charge(culprit, Duration::ZERO, weight);
        self.samples += 1;
        self.query.samples += 1;
        self.time_sampling += start.elapsed();
        self.charge_time(times);
    }

    /// The stages of the final check pay for themselves. Clauses and propagation do so unless there is a cause.
    fn charge_time(&mut self, times: &SearchTimes) {
        let Some((since, before)) = &mut self.charged else { return };
        let now = Instant::now();
        let mut rest = now - std::mem::replace(since, now);
        self.time_searching += rest;
        for ((activity, total), (_, known)) in times.by_activity().zip(before.by_activity()) {
            if total > known {
                let is_stage = matches!(activity, Activity::Combination | Activity::FinalCheck(_));
                self.query.charge(self.cause.filter(|_| !is_stage).unwrap_or(activity), total - known, 0);
                rest = rest.saturating_sub(total - known);
            }
        }
        self.query.charge(self.cause.unwrap_or(Activity::Clauses), rest, 0);
        before.clone_from(times);
    }

    pub fn check_invariants(&self, terms: &Terms) -> Result<(), Stop> {
        self.occurrences.check_invariants(terms)
    }
}
