//! Taking in clauses in the middle of a search.
//!
//! A new clause may have been unit since an earlier level. Its literal is then implied at the present
//! level, which spares a backjump, and the clause is remembered as *late*: the watches would not notice
//! that it is still unit after backtracking, so it is looked at again each time.

use entente_logic::{Budget, Id, Stop, ensure};

use crate::arena::ClauseRef;
use crate::assignment::Reason;
use crate::propagate::Conflict;
use crate::{Lit, Propagator, Retention, Solver};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Late {
    Unit(Lit),
    Clause(ClauseRef),
}

/// A clause whose effect holds only from a level above the one that it is due at.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LateClause {
    clause: Late,
    /// The level at which it was last looked at. These ascend along the list.
    level: u32,
}

impl Solver {
    pub(crate) fn attach_queued_clauses(
        &mut self,
        theory: &mut impl Propagator,
        budget: &Budget,
    ) -> Result<Option<Conflict>, Stop> {
        while self.assignment.has_queued_clauses() {
            budget.spend(4)?;
            let mut clause = std::mem::take(&mut self.scratch);
            let retention = self.assignment.take_clause(&mut clause);
            let given = self.log.is_some().then(|| clause.clone());
            if let Some(retention) = retention
                && self.simplify(&mut clause)
            {
                if let Some(given) = given {
                    self.log_derived(theory, &clause, Vec::new(), Some(&given));
                }
                self.restore(&clause);
                self.attach(theory, &mut clause, retention);
            }
            self.scratch = clause;
            if self.is_refuted {
                return Ok(Some(Conflict::Theory(Vec::new())));
            }
            if let Some(conflict) = self.settle_late_clauses() {
                return Ok(Some(conflict));
            }
        }
        Ok(None)
    }

    /// Drops repeated and refuted literals. Returns false if the clause is always true.
    fn simplify(&mut self, clause: &mut Vec<Lit>) -> bool {
        clause.sort_unstable();
        clause.dedup();
        if clause.iter().all(|&lit| self.assignment.is_fact(!lit)) {
            self.last_conflict = clause.iter().map(|&lit| !lit).collect();
        }
        clause.retain(|&lit| !self.assignment.is_fact(!lit));
        !clause.iter().any(|&lit| self.assignment.is_fact(lit))
            && clause.windows(2).all(|pair| pair[0] != !pair[1])
    }

    fn attach(&mut self, theory: &mut impl Propagator, clause: &mut [Lit], retention: Retention) {
        let late = match *clause {
            [] => return self.is_refuted = true,
            [unit] => {
                if self.assignment.is_false(unit) {
                    self.backtrack(theory, self.assignment.level_of(unit.var()) - 1);
                }
                Late::Unit(unit)
            }
            _ => {
                self.move_best_watches_first(clause);
                let glue = (retention == Retention::Forgettable).then_some(clause.len() as u32);
                let added = self.arena.add(clause, glue);
                self.watch(added);
                if !self.assignment.is_false(clause[1]) {
                    return;
                }
                Late::Clause(added)
            }
        };
        self.add_late(late);
    }

    pub(crate) fn add_late(&mut self, clause: Late) {
        self.late_clauses.push(LateClause { clause, level: self.assignment.level() });
    }

    /// The best watches are literals that are not false, and then those that became false last.
    fn move_best_watches_first(&self, clause: &mut [Lit]) {
        let merit = |lit: Lit| match self.assignment.is_false(lit) {
            true => self.assignment.position_of(lit.var()),
            false => usize::MAX,
        };
        for slot in 0..2 {
            let best = (slot..clause.len()).rev().max_by_key(|&place| merit(clause[place]));
            clause.swap(slot, best.unwrap_or(slot));
        }
    }

    /// After backtracking: the late clauses of the undone levels are due again.
    pub(crate) fn reopen_late_clauses(&mut self) {
        while self.late_settled > 0
            && self.late_clauses[self.late_settled - 1].level > self.assignment.level()
        {
            self.late_settled -= 1;
        }
    }

    /// Gives each due late clause its effect, and keeps those that will be due again.
    #[inline]
    pub(crate) fn settle_late_clauses(&mut self) -> Option<Conflict> {
        while let Some(&LateClause { clause, .. }) = self.late_clauses.get(self.late_settled) {
            let due_level = match clause {
                Late::Unit(lit) => self.settle_unit(lit),
                Late::Clause(clause) => self.settle_clause(clause),
            };
            match due_level {
                Err(conflict) => return Some(conflict),
                Ok(Some(level)) if level < self.assignment.level() => {
                    self.late_clauses[self.late_settled].level = self.assignment.level();
                    self.late_settled += 1;
                }
                Ok(_) => drop(self.late_clauses.swap_remove(self.late_settled)),
            }
        }
        None
    }

    /// `clauses` lists all that are in the arena.
    pub(crate) fn check_late_clauses(&self, clauses: &[ClauseRef]) -> Result<(), Stop> {
        let settled =
            self.late_clauses.get(..self.late_settled).ok_or(Stop::Internal("a late clause is lost"))?;
        let levels = settled.iter().map(|late| late.level).chain([self.assignment.level()]);
        ensure!(levels.is_sorted(), "late clauses are out of order");
        for (place, late) in self.late_clauses.iter().enumerate() {
            let literals = match &late.clause {
                Late::Unit(lit) if lit.var().index() < self.assignment.var_count() => {
                    std::slice::from_ref(lit)
                }
                Late::Clause(clause) if clauses.binary_search(clause).is_ok() => self.arena.literals(*clause),
                Late::Unit(_) | Late::Clause(_) => return Err(Stop::Internal("a late clause is lost")),
            };
            ensure!(
                place >= settled.len() || literals.iter().any(|&lit| self.assignment.is_true(lit)),
                "a late clause has not had its effect"
            );
        }
        Ok(())
    }

    fn settle_unit(&mut self, lit: Lit) -> Result<Option<u32>, Conflict> {
        match self.assignment.value(lit) {
            Some(false) => return Err(Conflict::Theory(vec![!lit])),
            Some(true) => {}
            None => {
                self.assignment.assign(lit, Reason::None);
                // Wherever it stands on the trail it is a fact, which conflict analysis can pass over.
                self.assignment.origins[lit.var()].level = 0;
            }
        }
        Ok(Some(0))
    }

    /// Implies the last open literal, and returns the level since which it has been the last.
    fn settle_clause(&mut self, clause: ClauseRef) -> Result<Option<u32>, Conflict> {
        let (mut open, mut last_falsified) = (None, 0);
        for &lit in self.arena.literals(clause) {
            if self.assignment.is_false(lit) {
                last_falsified = last_falsified.max(self.assignment.position_of(lit.var()));
            } else if open.replace(lit).is_some() {
                return Ok(None);
            }
        }
        let lit = open.ok_or(Conflict::Clause(clause))?;
        if !self.assignment.is_true(lit) {
            self.assignment.assign(lit, Reason::Clause(clause));
        }
        Ok(Some(self.assignment.level_starts.partition_point(|&start| start <= last_falsified) as u32))
    }
}
