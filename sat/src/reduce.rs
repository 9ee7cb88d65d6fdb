//! Forgetting learned clauses, by tiers of glue.
//!
//! Clauses of the first tier stay for good, those of the second for two reductions after their last use,
//! and the others for one. The worse three quarters of the expired clauses go. This happens at level 0,
//! where no clause is a reason that anything will ask for, so the arena can move freely.

use std::cmp::Reverse;

use entente_logic::{Budget, Stop};

use crate::arena::ClauseRef;
use crate::{Lit, Propagator, Solver};

const TIER_ONE_GLUE: u32 = 2;
pub(crate) const TIER_TWO_GLUE: u32 = 6;

impl Solver {
    #[inline]
    pub(crate) fn is_reduction_due(&self) -> bool {
        let interval = self.config.reduce_interval.max(1);
        self.statistics.conflicts - self.conflicts_at_reduction
            >= interval + interval.saturating_mul(self.statistics.reductions) / 16
    }

    pub(crate) fn tidy_clauses(
        &mut self,
        theory: &mut impl Propagator,
        assumptions: &[Lit],
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.statistics.reductions += 1;
        self.conflicts_at_reduction = self.statistics.conflicts;
        if !self.settle(theory, budget)? {
            return Ok(());
        }
        self.mark_expired_clauses();
        if self.config.vivify {
            self.vivify(budget);
        }
        self.mark_satisfied_clauses();
        if self.is_elimination_due(theory) {
            self.eliminate(assumptions, budget);
        }
        self.collect_garbage();
        Ok(())
    }

    fn mark_expired_clauses(&mut self) {
        let is_mortal = |&clause: &ClauseRef| {
            self.arena.is_learned(clause)
                && self.arena.glue(clause) > TIER_ONE_GLUE
                && self.arena.literals(clause).len() > 2
        };
        let mut expired: Vec<ClauseRef> = self.arena.clauses_from(ClauseRef(0)).filter(is_mortal).collect();
        expired.retain(|&clause| {
            let life = self.arena.life(clause);
            self.arena.set_life(clause, life.saturating_sub(1));
            life == 0
        });
        expired.sort_by_key(|&clause| Reverse((self.arena.glue(clause), self.arena.literals(clause).len())));
        for &clause in &expired[..expired.len() * 3 / 4] {
            self.arena.mark_garbage(clause);
        }
    }

    /// A clause of an outer scope outlives the facts of this one, and has to stay.
    fn mark_satisfied_clauses(&mut self) {
        let is_satisfied =
            |&clause: &ClauseRef| self.arena.literals(clause).iter().any(|&lit| self.assignment.is_true(lit));
        let satisfied: Vec<ClauseRef> =
            self.arena.clauses_from(self.first_clause_of_scope()).filter(is_satisfied).collect();
        for clause in satisfied {
            self.arena.mark_garbage(clause);
        }
    }

    fn collect_garbage(&mut self) {
        debug_assert!(self.late_clauses.is_empty());
        self.arena.compact(self.scopes.iter_mut().map(|scope| &mut scope.first_clause));
        self.watches.iter_mut().for_each(Vec::clear);
        // Binary clauses come first in each list: they are cheap, and give the shortest reasons.
        let (binary, long): (Vec<_>, Vec<_>) =
            self.arena.clauses_from(ClauseRef(0)).partition(|&clause| self.arena.literals(clause).len() == 2);
        for clause in binary.into_iter().chain(long) {
            self.watch(clause);
        }
    }
}
