//! Nondeterministic Nelson-Oppen: enumerate the partitions of the shared terms.
//!
//! Terms are placed one after the other, each into the first group that has not been ruled out, or else
//! into a new one. The theories check every partial arrangement as it grows, and the clause that they
//! learn from a refuted part rules out all its extensions. No candidate model guides the choice.

use entente_logic::{Stop, TermId};
use entente_theory_euf::NodeId;

use super::{Strategy, Table};
use crate::report::show;
use crate::{Event, TheoryName};

/// An arrangement of more terms than this is not printed.
const MAX_REPORTED_TERMS: usize = 50;

#[derive(Default)]
pub(super) struct Arrangements {
    /// The first term of each group.
    leaders: Vec<(TermId, NodeId)>,
    /// How many terms have been placed since the last backtrack, and how many groups the next has left.
    placed: usize,
    rejected: usize,
    /// Placements tried in this query.
    tries: u64,
}

impl Strategy for Arrangements {
    fn reconcile(&mut self, table: &mut Table<'_, '_>) -> Result<bool, Stop> {
        table.require_room_for_all_pairs()?;
        while let Some(&(term, node)) = table.theories.shared.get(self.placed) {
            table.around.budget.spend(self.leaders.len())?;
            let graph = &table.theories.graph;
            if self.leaders.iter().all(|leader| graph.root(leader.1) != graph.root(node)) {
                if self.try_next_group(term, table)? {
                    return Ok(false);
                }
                self.leaders.push((term, node));
            }
            self.placed += 1;
            self.rejected = 0;
        }
        self.report(table);
        table.conclude()
    }

    fn begin_query(&mut self) {
        self.tries = 0;
    }

    fn backtrack(&mut self) {
        self.leaders.clear();
        (self.placed, self.rejected) = (0, 0);
    }
}

impl Arrangements {
    /// Has the search try `term` in the next group that is still possible. Returns whether there is one.
    fn try_next_group(&mut self, term: TermId, table: &mut Table<'_, '_>) -> Result<bool, Stop> {
        while let Some(&(leader, _)) = self.leaders.get(self.rejected) {
            if table.theories.terms.sort(leader) == table.theories.terms.sort(term) {
                let known = table.around.assignment.var_count();
                let equality = table.theories.tied_equality(leader, term, table.around);
                if !table.around.assignment.is_false(equality) {
                    self.tries += 1;
                    if self.tries > table.config.max_arrangements {
                        return Err(Stop::StrategyLimit);
                    }
                    self.report(table);
                    let is_new = table.around.assignment.var_count() > known;
                    table.announce((leader, term), equality, TheoryName::Boolean, is_new);
                    table.around.assignment.suggest(equality);
                    return Ok(true);
                }
            }
            self.rejected += 1;
        }
        Ok(false)
    }

    fn report(&self, table: &mut Table<'_, '_>) {
        let (theories, around) = (&*table.theories, &mut *table.around);
        let group = |&(_, leader): &(TermId, NodeId)| {
            let members = theories
                .shared
                .iter()
                .take(self.placed)
                .filter(|member| theories.graph.root(member.1) == theories.graph.root(leader));
            members.map(|member| show(around.signature, &theories.terms, member.0)).collect()
        };
        if (1..=MAX_REPORTED_TERMS).contains(&self.placed) {
            around
                .reporter
                .report(|| Event::Arrangement { groups: self.leaders.iter().map(group).collect() });
        }
    }
}
