//! Finding what holds in every case.
//!
//! If `x − y = 1` under `p` and `x − y = 0` without it, then `x − y` is between 0 and 1. No clause says so, and the
//! search would learn about a sum of many such terms one combination of cases at a time. So once the propagator
//! has caused enough conflicts, the search goes through the ways to split the problem: by a variable, by a clause,
//! or by the few variables that a table of clauses covers. Clauses alone propagate each case. The propagator says
//! what follows in all of them, and the search derives that like any clause, so a proof needs nothing new.

use entente_logic::{Budget, Stop};

use crate::arena::ClauseRef;
use crate::assignment::Reason;
use crate::propagate::Conflict;
use crate::splits::{Agenda, MAX_CASES, Split};
use crate::{Lit, Propagator, Retention, Solver};

/// A problem with so many variables gets a round before the search.
const LARGE: usize = 4000;
/// The literals of a case beyond so many are not looked at.
const MAX_CONSEQUENCES: usize = 128;
/// The work that a first round may spend in vain, and what each finding earns.
const FREE_WORK: u64 = 50_000;
const REWARD: u64 = 1000;

/// When the next round is due, and where the last one stopped.
#[derive(Debug, Default)]
pub(crate) struct Rounds {
    theory_conflicts: u64,
    work: u64,
    count: u32,
    splits_done: usize,
    is_finished: bool,
    seeks_covers: bool,
    /// Whether the next round does not wait for conflicts, and the variables there were when one last did not.
    is_urgent: bool,
    variables: usize,
    /// The findings so far at the last push, and the variables that have been split before one.
    found_at_push: u64,
    variables_split: usize,
}

impl Solver {
    pub(crate) fn begin_rounds(&mut self, budget: &Budget) {
        let theory_conflicts = self.statistics.theory_conflicts;
        // In a large problem, the first few conflicts can do the damage.
        let (count, known) = (self.assignment.var_count(), self.rounds.variables);
        let is_urgent = count >= LARGE.max(2 * known);
        let variables = if is_urgent { count } else { known.min(count) };
        self.rounds = Rounds {
            theory_conflicts,
            work: budget.work(),
            variables,
            is_urgent,
            count: 0,
            splits_done: 0,
            is_finished: false,
            seeks_covers: false,
            ..self.rounds
        };
    }

    /// What a query finds goes with its scope. If the last one found something, the variables that have come since
    /// the last push are split before the next, so that what holds of an unrolled system is found only once.
    pub(crate) fn join_cases_before_push(
        &mut self,
        theory: &mut impl Propagator,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let count = self.assignment.var_count();
        let was_fruitful = std::mem::replace(&mut self.rounds.found_at_push, self.statistics.common_bounds)
            < self.statistics.common_bounds;
        if !was_fruitful || self.is_refuted || !theory.joins_cases() {
            return Ok(());
        }
        let first = self.rounds.variables_split.min(count);
        for split in self.splits_by_variables(first, theory) {
            let Some(found) = self.try_split(theory, &split, budget)? else { break };
            self.statistics.common_bounds += found;
        }
        self.rounds.variables_split = self.assignment.var_count();
        self.settle(theory, budget).map(drop)
    }

    /// Has the next round come at once, and take clauses for sums as well. Those make the propagator's work heavier,
    /// so they wait until local search has failed.
    pub(crate) fn turn_to_covers(&mut self) {
        let Rounds { seeks_covers, is_urgent, is_finished, .. } = &mut self.rounds;
        (*seeks_covers, *is_urgent, *is_finished) = (true, true, false);
    }

    #[inline]
    pub(crate) fn are_cases_due(&self) -> bool {
        let delay = self.config.case_delay << (2 * self.rounds.count.min(8));
        let has_waited = self.statistics.theory_conflicts - self.rounds.theory_conflicts >= delay;
        (has_waited || self.rounds.is_urgent) && delay > 0 && !self.rounds.is_finished
    }

    /// A round ends when its work has come to a share of the search's, and has found too little.
    pub(crate) fn join_cases(
        &mut self,
        theory: &mut impl Propagator,
        assumptions: &[Lit],
        budget: &Budget,
    ) -> Result<(), Stop> {
        if !theory.joins_cases() {
            self.rounds.is_finished = true;
            return Ok(());
        }
        let root = assumptions.len() as u32;
        self.backtrack(theory, root);
        if let Some(conflict) = self.propagate(theory, budget)? {
            self.learn_from(theory, conflict);
            return Ok(());
        }
        if self.assignment.level() < root {
            return Ok(());
        }
        let mut deadline = budget.work() + FREE_WORK + budget.work().saturating_sub(self.rounds.work) / 8;
        let mut agenda = Agenda::new(self.splits_by_variables(0, theory), self.rounds.splits_done);
        budget.spend(agenda.len())?;
        if self.rounds.seeks_covers && self.rounds.is_urgent {
            agenda.next = agenda.len();
        }
        deadline += 16 * agenda.len() as u64;
        while budget.work() < deadline {
            // Listing these costs a look at every clause, and few rounds get so far.
            if agenda.awaits_clauses() {
                let before = budget.work();
                // A split by a variable finds all that one by a binary clause does, but for a sum over both sides.
                agenda.add_clauses(
                    self.splits_by_clauses(if self.rounds.seeks_covers { 2 } else { 3 }, budget)?,
                );
                deadline += budget.work() - before;
            }
            let Some(split) = agenda.advance() else {
                self.rounds.is_finished = true;
                break;
            };
            let Some(found) = self.try_split(theory, split, budget)? else { break };
            if found > 0 {
                agenda.note_success();
            }
            deadline += REWARD * found;
            self.statistics.common_bounds += found;
        }
        self.rounds.splits_done = agenda.next;
        self.rounds.count += u32::from(!std::mem::take(&mut self.rounds.is_urgent));
        (self.rounds.theory_conflicts, self.rounds.work) = (self.statistics.theory_conflicts, budget.work());
        // The findings are late clauses for as long as an assumption stands.
        self.backtrack(theory, 0);
        Ok(())
    }

    /// Returns how many literals it has derived, or none if a conflict has ended the round.
    fn try_split(
        &mut self,
        theory: &mut impl Propagator,
        split: &Split,
        budget: &Budget,
    ) -> Result<Option<u64>, Stop> {
        let (root, start) = (self.assignment.level(), self.assignment.trail.len());
        let mut cases = Vec::new();
        for case in split {
            let is_possible = !case.iter().any(|&lit| self.assignment.is_false(lit))
                && self.suppose(theory, case).is_none();
            if is_possible {
                cases.push(
                    self.assignment.trail[start..].iter().copied().take(MAX_CONSEQUENCES).collect::<Vec<_>>(),
                );
            }
            self.withdraw(theory, root);
            budget.spend(4 + std::mem::take(&mut self.watches_visited) / 4)?;
            if is_possible && cases.last().is_some_and(|case| !theory.is_informative(case)) {
                return Ok(Some(0));
            }
        }
        let common = if cases.len() > 1 {
            theory.join_cases(&cases, self.rounds.seeks_covers, &mut self.assignment, budget)?
        } else {
            Vec::new()
        };
        let (deciders, mut found) = (split.concat(), 0);
        for &lit in &common {
            // Each attempt rules out one combination of the deciders.
            for _ in 0..=2 * MAX_CASES {
                if !self.take_clauses_at(theory, root, budget)? {
                    return Ok(None);
                }
                if self.assignment.value(lit).is_some() {
                    break;
                }
                let conflict = self.suppose(theory, &[&[!lit], &deciders[..]].concat());
                let clause = conflict.map(|conflict| {
                    let culprits = self.arena.literals(conflict).to_vec();
                    self.clause_behind(theory, &culprits, None)
                });
                self.withdraw(theory, root);
                let Some(clause) = clause else { break };
                self.assignment.add_clause_with(&clause, Retention::Forgettable);
            }
            found += u64::from(self.assignment.is_true(lit));
        }
        Ok(Some(found))
    }

    /// Gives the queued clauses their effect. Returns whether the search is still at the `root`.
    fn take_clauses_at(
        &mut self,
        theory: &mut impl Propagator,
        root: u32,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        self.adopt_new_variables();
        let conflict = self.attach_queued_clauses(theory, budget)?.or_else(|| self.settle_late_clauses());
        if let Some(conflict) = conflict.or_else(|| self.propagate_clauses().map(Conflict::Clause)) {
            self.learn_from(theory, conflict);
            return Ok(false);
        }
        Ok(self.assignment.level() == root)
    }

    /// Decides those of the literals that are open, until clauses alone find a conflict.
    fn suppose(&mut self, theory: &mut impl Propagator, literals: &[Lit]) -> Option<ClauseRef> {
        literals.iter().find_map(|&lit| {
            if self.assignment.value(lit).is_none() {
                self.open_level(theory);
                self.assignment.assign(lit, Reason::None);
            }
            self.propagate_clauses()
        })
    }

    /// Undoes suppositions, which are no reason to change a phase.
    fn withdraw(&mut self, theory: &mut impl Propagator, root: u32) {
        self.phases.is_frozen = true;
        self.backtrack(theory, root);
        self.phases.is_frozen = false;
    }
}
