//! The engine's counters and times, gathered from its parts.

use entente_theory_api::Rule;

use super::Engine;
use crate::search::Participants;
use crate::{Measure, Statistics};

impl Engine {
    pub fn statistics(&self) -> Statistics {
        let Participants { theories, proposals, times, .. } = &self.participants;
        let (sat, euf, arithmetic) =
            (self.sat.statistics(), &theories.graph.statistics, &theories.arithmetic.statistics);
        let mut statistics = Statistics::default();
        let in_theories =
            times.functions + times.arithmetic + times.integers + times.lemmas + times.combination;
        for (group, name, time) in [
            ("phases", "preprocess", self.times.preprocess),
            ("phases", "encode", self.times.encode),
            ("phases", "search", self.times.search),
            ("phases", "model", self.times.model),
            ("theories", "sat", self.times.search.saturating_sub(in_theories)),
            ("theories", "functions", times.functions),
            ("theories", "simplex", times.arithmetic),
            ("theories", "integers", times.integers),
            ("theories", "arrays_and_datatypes", times.lemmas),
            ("theories", "combination", times.combination),
        ] {
            statistics.add(group, name, Measure::Time(time));
        }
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
            ],
        );
        statistics.add_counts(
            "euf",
            &[
                ("nodes", theories.graph.node_count() as u64),
                ("merges", euf.merges),
                ("propagations", euf.propagations),
                ("conflicts", euf.conflicts),
            ],
        );
        statistics.add_counts(
            "arithmetic",
            &[
                ("pivots", arithmetic.pivots),
                ("rows_activated", arithmetic.rows_activated),
                ("propagations", arithmetic.propagations),
                ("conflicts", arithmetic.conflicts),
                ("branches", arithmetic.branches),
                ("cuts", arithmetic.cuts),
                ("patches", arithmetic.patches),
                ("cube_tests", arithmetic.cube_tests),
                ("divisibility_conflicts", arithmetic.divisibility_conflicts),
            ],
        );
        let lemmas =
            |rules: &[Rule]| rules.iter().filter_map(|rule| theories.encoder.lemma_counts.get(rule)).sum();
        statistics.add_counts(
            "lemmas",
            &[
                ("ackermann", lemmas(&[Rule::Congruence])),
                ("store_paths", lemmas(&[Rule::StorePath])),
                ("constant_arrays", lemmas(&[Rule::ReadConstant, Rule::SameDefault])),
                ("extensionality", lemmas(&[Rule::Extensionality])),
                ("constructor_splits", lemmas(&[Rule::Exhaustiveness])),
                ("cycles", lemmas(&[Rule::Acyclicity])),
            ],
        );
        statistics.add_counts(
            "combination",
            &[
                ("shared_terms", self.most_shared_terms.max(theories.shared.len()) as u64),
                ("final_checks", proposals.counts.final_checks),
                ("equalities_proposed", proposals.counts.proposed),
                ("equalities_refuted", proposals.counts.refuted),
                ("mutations", proposals.counts.mutations),
            ],
        );
        statistics
    }
}
