//! The engine's counters and times, gathered from its parts.

use std::time::{Duration, Instant};

use entente_theory_api::Rule;

use super::Engine;
use super::search::SearchState;
use crate::encode::Activity;
use crate::report::{Measure, Statistics};
use crate::theories::TheoryId;

#[derive(Clone, Debug, Default)]
pub(super) struct PhaseTimes {
    pub preprocess: Duration,
    pub encode: Duration,
    pub search: Duration,
    pub model: Duration,
}

/// The time of the search outside the SAT core, if it is being measured.
#[derive(Clone, Debug, Default)]
pub(super) struct SearchTimes {
    pub graph: Duration,
    pub combination: Duration,
    theories: [TheoryTimes; TheoryId::ALL.len()],
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct TheoryTimes {
    pub propagation: Duration,
    pub final_check: Duration,
}

impl SearchTimes {
    #[inline]
    pub fn of(&mut self, id: TheoryId) -> &mut TheoryTimes {
        &mut self.theories[id as usize]
    }

    pub fn by_activity(&self) -> impl Iterator<Item = (Activity, Duration)> {
        let theories = TheoryId::ALL.iter().zip(&self.theories).flat_map(|(&id, own)| {
            [(Activity::Propagation(id), own.propagation), (Activity::FinalCheck(id), own.final_check)]
        });
        [(Activity::Graph, self.graph), (Activity::Combination, self.combination)].into_iter().chain(theories)
    }
}

#[inline]
pub(super) fn timed<T>(is_timed: bool, total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let start = is_timed.then(Instant::now);
    let result = work();
    if let Some(start) = start {
        *total += start.elapsed();
    }
    result
}

impl Engine {
    pub fn statistics(&self) -> Statistics {
        let mut statistics = Statistics::default();
        self.add_times(&mut statistics);
        self.add_counts(&mut statistics);
        statistics
    }

    fn add_times(&self, statistics: &mut Statistics) {
        let SearchState { encoding, times, .. } = &self.state;
        let PhaseTimes { preprocess, encode, search, model } = self.times;
        for (name, time) in
            [("preprocess", preprocess), ("encode", encode), ("search", search), ("model", model)]
        {
            statistics.add("phases", name, Measure::Time(time));
        }
        let (mut parts, mut combination) = (vec![("functions", times.graph)], times.combination);
        for (theory, own) in encoding.theories.all().into_iter().zip(times.theories) {
            let timers = theory.timers();
            for (timer, time) in
                [(timers.propagation, own.propagation), (timers.final_check, own.final_check)]
            {
                match timer {
                    Some(name) => parts.push((name, time)),
                    None => combination += time,
                }
            }
        }
        parts.push(("combination", combination));
        let in_sat = search.saturating_sub(parts.iter().map(|&(_, time)| time).sum());
        for (name, time) in [("sat", in_sat)].into_iter().chain(parts) {
            statistics.add("theories", name, Measure::Time(time));
        }
    }

    fn add_counts(&self, statistics: &mut Statistics) {
        let SearchState { encoding, combiner, .. } = &self.state;
        let (sat, euf, proposals) = (self.sat.statistics(), &encoding.graph.statistics, &combiner.proposals);
        statistics.add_counts(
            "sat",
            &[
                ("variables", self.sat.assignment().var_count() as u64),
                ("decisions", sat.decisions),
                ("propagations", sat.propagations),
                ("conflicts", sat.conflicts),
                ("theory_conflicts", sat.theory_conflicts),
                ("learned_literals", sat.learned_literals),
                ("restarts", sat.restarts),
                ("reductions", sat.reductions),
                ("vivified_clauses", sat.vivified_clauses),
                ("common_bounds", sat.common_bounds),
                ("flips", sat.flips),
                ("eliminated_variables", sat.eliminated_variables),
            ],
        );
        statistics.add_counts(
            "euf",
            &[
                ("nodes", encoding.graph.node_count() as u64),
                ("merges", euf.merges),
                ("propagations", euf.propagations),
                ("conflicts", euf.conflicts),
            ],
        );
        for (group, name, count) in encoding.theories.all().into_iter().flat_map(|theory| theory.counters()) {
            statistics.add(group, name, Measure::Count(count));
        }
        for &(name, rules) in Rule::COUNTERS {
            let count = rules.iter().filter_map(|rule| encoding.clausifier.lemma_counts.get(rule)).sum();
            statistics.add("lemmas", name, Measure::Count(count));
        }
        statistics.add_counts(
            "combination",
            &[
                ("shared_terms", self.most_shared_terms.max(encoding.shared.len()) as u64),
                ("final_checks", proposals.counts.final_checks),
                ("equalities_proposed", proposals.counts.proposed),
                ("equalities_refuted", proposals.counts.refuted),
                ("mutations", proposals.counts.mutations),
            ],
        );
    }
}
