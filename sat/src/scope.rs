//! `push` and `pop`.
//!
//! Variables, clauses and facts of a scope are suffixes of their arrays, learned clauses included, so a
//! pop costs what the scope added. Within a scope its facts are at level 0 like all others.

use entente_logic::{Budget, Id, Stop};

use crate::arena::ClauseRef;
use crate::eliminate::AsideMark;
use crate::{Lit, Log, Propagator, Solver};

#[derive(Debug)]
pub(crate) struct Scope {
    pub first_clause: ClauseRef,
    pub variables: usize,
    pub facts: usize,
    pub requirements: usize,
    log: usize,
    aside: AsideMark,
    was_refuted: bool,
}

impl Solver {
    /// Opens a scope, and for it a level of the propagator.
    pub fn push(&mut self, theory: &mut impl Propagator, budget: &Budget) -> Result<(), Stop> {
        self.settle(theory, budget)?;
        self.join_cases_before_push(theory, budget)?;
        self.scopes.push(Scope {
            first_clause: self.arena.end(),
            variables: self.assignment.var_count(),
            facts: self.assignment.trail.len(),
            requirements: self.assignment.requirements.end(),
            log: self.log.as_ref().map_or(0, Log::mark),
            aside: self.aside.mark(),
            was_refuted: self.is_refuted,
        });
        theory.open_level();
        Ok(())
    }

    /// Forgets everything since the matching push, and closes the propagator's level. Without a push, every
    /// later search ends in an internal error.
    pub fn pop(&mut self, theory: &mut impl Propagator) {
        let Some(scope) = self.scopes.pop() else { return self.fail("the search has no scope to pop") };
        self.backtrack(theory, 0);
        self.unwind(scope.facts);
        theory.close_levels(1, &self.assignment);
        self.is_refuted = scope.was_refuted;
        self.log.iter_mut().for_each(|log| log.truncate(scope.log, scope.facts));
        self.aside.undo_until(scope.aside);
        self.last_conflict.retain(|lit| lit.var().index() < scope.variables);
        self.late_clauses.clear();
        self.late_settled = 0;

        let watched =
            self.arena.clauses_from(scope.first_clause).flat_map(|clause| &self.arena.literals(clause)[..2]);
        let mut surviving: Vec<Lit> =
            watched.copied().filter(|lit| lit.var().index() < scope.variables).collect();
        surviving.sort_unstable();
        surviving.dedup();
        for lit in surviving {
            self.watches[lit].retain(|watch| watch.clause() < scope.first_clause);
        }
        self.arena.truncate(scope.first_clause);
        self.assignment.truncate(scope.variables, scope.requirements);
        self.forget_passed_over(scope.variables);
        self.adopt_new_variables();
    }

    pub(crate) fn first_clause_of_scope(&self) -> ClauseRef {
        self.scopes.last().map_or(ClauseRef(0), |scope| scope.first_clause)
    }
}
