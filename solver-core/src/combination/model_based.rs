//! Model-based combination (de Moura and Bjørner): propose an equality only where the candidate models
//! need it.

use entente_logic::Stop;
use entente_theory_arith::SharedId;

use super::coincidences::Judgement;
use super::{Strategy, Table};
use crate::Event;
use crate::report::show;
use crate::theories::Theories;

#[derive(Default)]
pub(super) struct ModelBased {
    /// The most proposals of the last round, and how many had been refuted before it.
    limit: usize,
    refuted: u64,
}

impl ModelBased {
    /// Proposals that mostly hold are cheap, and a round is not, so while they do each round makes more.
    fn next_limit(&mut self, table: &Table<'_, '_>) -> usize {
        let refuted = table.proposals.counts.refuted
            - std::mem::replace(&mut self.refuted, table.proposals.counts.refuted);
        let grown = if 4 * refuted < self.limit as u64 { 2 * self.limit } else { self.limit / 2 };
        self.limit =
            grown.min(table.theories.shared.len() / 8).max(table.config.proposals_per_round as usize);
        self.limit
    }
}

impl Strategy for ModelBased {
    fn reconcile(&mut self, table: &mut Table<'_, '_>) -> Result<bool, Stop> {
        if table.config.mutation {
            mutate(table)?;
        }
        let limit = self.next_limit(table);
        match table.judge_coincidences(limit)? {
            Judgement::Harmless => return Ok(true),
            Judgement::NeedsLemmas => {}
            Judgement::Matter(equations, suspect) => {
                for equation in equations {
                    let equality = table.propose(equation, suspect);
                    table.around.assignment.suggest(equality);
                }
            }
        }
        Ok(false)
    }
}

/// Moves apart the values of classes that something could tell apart.
fn mutate(table: &mut Table<'_, '_>) -> Result<(), Stop> {
    let mut representatives: Vec<SharedId> = table.theories.shared_representatives();
    let Theories { arithmetic, graph, shared, terms, .. } = &mut *table.theories;
    representatives.retain(|&id| graph.is_constrained(shared[id].1));
    let around = &mut *table.around;
    arithmetic.mutate(&representatives, around.budget, |id, from, to| {
        table.proposals.counts.mutations += 1;
        let term = || show(around.signature, terms, shared[id].0);
        around.reporter.report(|| Event::Mutated {
            term: term(),
            from: from.to_string(),
            to: to.to_string(),
        });
    })
}
