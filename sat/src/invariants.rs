//! Checks of the search's data structures, which change nothing and spend no work.
//!
//! Each check may rely on those before it, so that none reads out of bounds.

use entente_logic::{Id, Stop, ensure};

use crate::arena::ClauseRef;
use crate::assignment::Reason;
use crate::{Assignment, Lit, Log, Propagator, Solver};

/// Between two checks the search does one unit of work for so many items that a check visits.
const ITEMS_PER_UNIT: usize = 4;

impl Assignment {
    /// Checks the trail, the requirements and the preferences.
    pub fn check_invariants(&self) -> Result<(), Stop> {
        let count = self.var_count();
        ensure!(
            self.values.len() == 2 * count && self.relevancies.len() == count,
            "the arrays of the variables are out of step"
        );
        ensure!(
            self.level_starts.iter().chain([&self.trail.len()]).is_sorted(),
            "the levels are out of order"
        );
        let assigned = self.values.iter().filter(|&&value| value != 0).count();
        ensure!(assigned == 2 * self.trail.len(), "the values do not match the trail");
        for (position, &lit) in self.trail.iter().enumerate() {
            ensure!(
                lit.var().index() < count && self.is_true(lit) && self.is_false(!lit),
                "a literal of the trail is not true"
            );
            let origin = self.origins[lit.var()];
            ensure!(origin.position as usize == position, "a literal is not at its place on the trail");
            let is_late_fact = origin.level == 0 && origin.reason == Reason::None;
            let level = self.level_starts.partition_point(|&start| start <= position);
            ensure!(is_late_fact || origin.level as usize == level, "a literal has the wrong level");
        }
        self.requirements.check_invariants(count)?;
        self.check_preferences()
    }
}

impl Solver {
    /// Checks the assignment, the clauses, their watches, the reasons, the order, the scopes and the log. It
    /// holds between searches, and wherever propagation has ended without a conflict.
    pub fn check_invariants(&self) -> Result<(), Stop> {
        self.fault.map_or(Ok(()), Err)?;
        self.assignment.check_invariants()?;
        ensure!(self.watches.len() == 2 * self.phases.var_count(), "watches and phases are out of step");
        self.arena.check_invariants(self.assignment.var_count())?;
        let clauses: Vec<ClauseRef> = self.arena.clauses_from(ClauseRef(0)).collect();
        self.check_watches(&clauses)?;
        self.check_late_clauses(&clauses)?;
        self.check_propagation(&clauses)?;
        self.check_reasons(&clauses)?;
        self.check_scopes(&clauses)?;
        self.aside.check_invariants(self.assignment.var_count())?;
        self.order.check_invariants()?;
        self.check_open_variables()?;
        self.analysis.check_invariants()?;
        self.log.iter().try_for_each(Log::check_invariants)
    }

    /// Checks the search and its propagator. Returns the work that should pass before the next check.
    #[cold]
    pub(crate) fn check_with(&self, theory: &impl Propagator) -> Result<u64, Stop> {
        self.check_invariants()?;
        theory.check_invariants()?;
        let own = self.assignment.var_count()
            + self.arena.end().0 as usize
            + self.log.as_ref().map_or(0, Log::size);
        Ok(((own + theory.check_size()) / ITEMS_PER_UNIT) as u64)
    }

    /// Checks that nothing is left to decide, as at a final check.
    #[cold]
    pub(crate) fn check_completeness(&self) -> Result<(), Stop> {
        ensure!(self.assignment.meets_requirements(), "a requirement is open at a final check");
        ensure!(self.assignment.preferences.are_settled(), "a preference is open at a final check");
        Ok(())
    }

    /// Once propagation has ended, no clause is false or unit.
    fn check_propagation(&self, clauses: &[ClauseRef]) -> Result<(), Stop> {
        let assignment = &self.assignment;
        ensure!(self.propagated <= assignment.trail.len(), "propagation is ahead of the trail");
        if self.is_refuted
            || self.propagated < assignment.trail.len()
            || self.late_settled < self.late_clauses.len()
        {
            return Ok(());
        }
        for literals in clauses.iter().map(|&clause| self.arena.literals(clause)) {
            let is_open = !literals[..2].iter().any(|&lit| assignment.is_false(lit));
            ensure!(
                is_open || literals.iter().any(|&lit| assignment.is_true(lit)),
                "propagation has missed a clause"
            );
        }
        Ok(())
    }

    /// The reasons of facts are left out: clauses move and die at level 0.
    fn check_reasons(&self, clauses: &[ClauseRef]) -> Result<(), Stop> {
        let assignment = &self.assignment;
        for (position, &lit) in assignment.trail.iter().enumerate() {
            let origin = assignment.origins[lit.var()];
            let literals = match origin.reason {
                _ if origin.level == 0 => continue,
                Reason::Theory(..) => continue,
                Reason::None => {
                    (assignment.level_starts[origin.level as usize - 1] == position).then_some(&[][..])
                }
                Reason::Clause(clause) => clauses
                    .binary_search(&clause)
                    .ok()
                    .map(|_| self.arena.literals(clause))
                    .filter(|literals| literals.contains(&lit)),
                Reason::Explained(_, start) => self.analysis.explanation(start),
                Reason::Oracle => None,
            };
            let literals = literals.ok_or(Stop::Internal("an implied literal has lost its reason"))?;
            let was_false = |other: Lit| {
                other.var().index() < assignment.var_count()
                    && assignment.is_false(other)
                    && assignment.position_of(other.var()) < position
            };
            ensure!(
                literals.iter().all(|&other| other == lit || was_false(other)),
                "a reason does not imply its literal"
            );
        }
        Ok(())
    }

    fn check_scopes(&self, clauses: &[ClauseRef]) -> Result<(), Stop> {
        let (assignment, scopes) = (&self.assignment, || self.scopes.iter());
        let facts = assignment.level_starts.first().copied().unwrap_or(assignment.trail.len());
        let is_nested = scopes().map(|scope| scope.variables).chain([assignment.var_count()]).is_sorted()
            && scopes().map(|scope| scope.facts).chain([facts]).is_sorted()
            && scopes().map(|scope| scope.requirements).chain([assignment.requirements.end()]).is_sorted()
            && scopes().is_sorted_by_key(|scope| scope.first_clause);
        ensure!(is_nested, "the scopes of the search are not nested");
        let is_boundary =
            |first: ClauseRef| first == self.arena.end() || clauses.binary_search(&first).is_ok();
        ensure!(scopes().all(|scope| is_boundary(scope.first_clause)), "a scope begins within a clause");
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use entente_logic::Budget;

    use super::*;
    use crate::attach::Late;
    use crate::{NoTheory, Outcome, Var};

    fn lit(index: usize) -> Lit {
        Lit::new(Var::from_index(index), true)
    }

    /// The assumption 1 has implied 2 and then 3.
    fn solved() -> Solver {
        let mut solver = Solver { log: Some(Log::default()), ..Solver::default() };
        (0..4).for_each(|_| _ = solver.assignment.new_var());
        solver.assignment.add_clause(&[!lit(1), lit(2)]);
        solver.assignment.add_clause(&[!lit(1), !lit(2), lit(3)]);
        solver.assignment.require(lit(1), &[lit(2), lit(3)]);
        assert_eq!(solver.solve(&mut NoTheory, &[lit(1)], &Budget::unlimited()), Ok(Outcome::Satisfiable));
        solver
    }

    #[test]
    fn a_corrupted_search_is_reported() {
        assert_eq!(solved().check_invariants(), Ok(()));
        let corruptions: [fn(&mut Solver); 11] = [
            |solver| solver.assignment.trail.swap(1, 2),
            |solver| solver.assignment.values[lit(2)] = 0,
            |solver| solver.assignment.origins[lit(2).var()].reason = Reason::None,
            |solver| solver.assignment.origins[lit(3).var()].reason = Reason::Clause(ClauseRef(0)),
            |solver| _ = solver.assignment.preferences.literals.insert(lit(99)),
            |solver| solver.assignment.require(lit(99), &[lit(1), lit(2)]),
            |solver| solver.watches[lit(2)].clear(),
            |solver| solver.arena.truncate(ClauseRef(7)),
            |solver| solver.add_late(Late::Clause(ClauseRef(1))),
            |solver| {
                let clause = solver.arena.add(&[!lit(2), !lit(3)], None);
                solver.watch(clause);
            },
            |solver| {
                solver.backtrack(&mut NoTheory, 0);
                solver.order.remove(lit(4).var());
            },
        ];
        for (number, corrupt) in corruptions.into_iter().enumerate() {
            let mut solver = solved();
            corrupt(&mut solver);
            assert!(solver.check_invariants().is_err(), "corruption {number}");
        }
    }
}
