//! The offline loop, for a SAT solver that has no callbacks: it finds a whole assignment, the propagator
//! checks it, and the lemmas go back.
//!
//! Calls of the solver are dear, so each check gathers many lemmas: a literal that causes a conflict is
//! left out, and the check goes on with the rest. Where a final check asks for more, the assignment is
//! extended greedily, and goes back only if that fails.

use entente_logic::{Budget, Id, Stop, ensure};

use crate::assignment::Reason;
use crate::stall::Stall;
use crate::{Assignment, Interruption, Lit, Outcome, Propagator, Statistics, Var};

/// Later conflicts of one check say ever less about the next assignment.
const MAX_CONFLICTS_PER_CHECK: usize = 32;

/// A plain SAT solver.
pub trait Oracle: Default {
    /// Adds a clause.
    fn add_clause(&mut self, clause: &[Lit]);

    /// A value for each of the first `var_count` variables, if the clauses have a model.
    fn solve(&mut self, var_count: usize, budget: &Budget) -> Result<Option<Vec<bool>>, Stop>;
}

/// The counterpart of [`Solver`](crate::Solver) around an [`Oracle`], which is built anew for each query.
#[derive(Debug, Default)]
pub struct OfflineSolver {
    /// The trail. Variables and clauses are added through it.
    pub assignment: Assignment,
    /// Counters. A restart is a call of the oracle.
    pub statistics: Statistics,
    /// Check the assignment, and the propagator's data structures, before each final check.
    pub check_invariants: bool,
    clauses: Vec<Vec<Lit>>,
    scopes: Vec<Scope>,
    /// A broken invariant, in which every later search ends.
    fault: Option<Stop>,
}

#[derive(Debug)]
struct Scope {
    variables: usize,
    clauses: usize,
    requirements: usize,
}

/// One check of one assignment.
struct Check<'a, P> {
    solver: &'a mut OfflineSolver,
    theory: &'a mut P,
    budget: &'a Budget,
    model: &'a [bool],
    /// The variables that conflicts have left out.
    skipped: Vec<Var>,
    /// The clauses before this place are satisfied, or past saving.
    clauses_seen: usize,
    has_failed: bool,
}

impl OfflineSolver {
    /// Looks for an assignment that satisfies the clauses, the `assumptions` and the propagator. A
    /// refutation blames all assumptions.
    pub fn solve<O: Oracle>(
        &mut self,
        theory: &mut impl Propagator,
        assumptions: &[Lit],
        budget: &Budget,
    ) -> Result<Outcome, Stop> {
        self.assignment.preferences.clear();
        self.resume::<O>(theory, assumptions, budget)
    }

    /// Searches again with what has been added since the last search. The oracle cannot be steered, so it
    /// assumes the preferred literals too, and the newest of them are dropped while it finds no model.
    pub fn resume<O: Oracle>(
        &mut self,
        theory: &mut impl Propagator,
        assumptions: &[Lit],
        budget: &Budget,
    ) -> Result<Outcome, Stop> {
        self.fault.map_or(Ok(()), Err)?;
        loop {
            let preferred = Vec::from_iter(self.assignment.preferences.literals.iter().copied());
            match self.search::<O>(theory, &[assumptions, &preferred].concat(), budget)? {
                Some(true) => return Ok(Outcome::Satisfiable),
                Some(false) if preferred.is_empty() => {
                    return Ok(Outcome::Unsatisfiable(assumptions.to_vec()));
                }
                Some(false) => _ = self.assignment.preferences.literals.pop(),
                None => {}
            }
        }
    }

    /// Whether there is a model under the assumptions; none if the propagator has new preferences first.
    fn search<O: Oracle>(
        &mut self,
        theory: &mut impl Propagator,
        assumptions: &[Lit],
        budget: &Budget,
    ) -> Result<Option<bool>, Stop> {
        let preferred = self.assignment.preferences.literals.len();
        let mut oracle = O::default();
        assumptions.iter().chain([&Lit::TRUE]).for_each(|&lit| oracle.add_clause(&[lit]));
        let mut given = 0;
        loop {
            self.backtrack(theory, 0);
            self.take_queued_clauses();
            self.clauses[given..].iter().for_each(|clause| oracle.add_clause(clause));
            given = self.clauses.len();
            self.statistics.restarts += 1;
            let Some(model) = oracle.solve(self.assignment.var_count(), budget)? else {
                return Ok(Some(false));
            };
            ensure!(model.len() >= self.assignment.var_count(), "an oracle's model leaves out a variable");
            let check = Check {
                solver: self,
                theory,
                budget,
                model: &model,
                skipped: Vec::new(),
                clauses_seen: 0,
                has_failed: false,
            };
            if check.run()? {
                return Ok(Some(true));
            }
            if self.assignment.preferences.literals.len() != preferred {
                return Ok(None);
            }
        }
    }

    /// Undoes every level above `level`.
    pub fn backtrack(&mut self, theory: &mut impl Propagator, level: u32) {
        if let Some(&start) = self.assignment.level_starts.get(level as usize) {
            let count = self.assignment.level() - level;
            self.assignment.level_starts.truncate(level as usize);
            self.assignment.unwind(start, |_, _| {});
            theory.close_levels(count as usize, &self.assignment);
        }
    }

    /// Opens a scope, and for it a level of the propagator.
    pub fn push(&mut self, theory: &mut impl Propagator, budget: &Budget) -> Result<(), Stop> {
        budget.spend(1)?;
        self.backtrack(theory, 0);
        self.take_queued_clauses();
        self.scopes.push(Scope {
            variables: self.assignment.var_count(),
            clauses: self.clauses.len(),
            requirements: self.assignment.requirements.end(),
        });
        theory.open_level();
        Ok(())
    }

    /// Forgets everything since the matching push, and closes the propagator's level. Without a push, every
    /// later search ends in an internal error.
    pub fn pop(&mut self, theory: &mut impl Propagator) {
        let Some(Scope { variables, clauses, requirements }) = self.scopes.pop() else {
            return self.fault = Some(Stop::Internal("the search has no scope to pop"));
        };
        self.backtrack(theory, 0);
        theory.close_levels(1, &self.assignment);
        self.clauses.truncate(clauses);
        self.assignment.truncate(variables, requirements);
        self.assignment.activated.clear();
    }

    fn take_queued_clauses(&mut self) {
        let mut clause = Vec::new();
        while self.assignment.take_clause(&mut clause).is_some() {
            self.clauses.push(clause.clone());
        }
    }
}

impl<P: Propagator> Check<'_, P> {
    /// Whether the theories accept the assignment, or an extension of it.
    fn run(mut self) -> Result<bool, Stop> {
        let preferred = self.solver.assignment.preferences.literals.len();
        self.solver.assignment.activated.clear();
        self.assume(Lit::TRUE, Reason::Oracle)?;
        for (index, &value) in self.model.iter().enumerate() {
            if self.solver.assignment.is_active(Var::from_index(index)) {
                self.assume(Lit::new(Var::from_index(index), value), Reason::Oracle)?;
            }
        }
        let mut stall = Stall::default();
        loop {
            if self.solver.assignment.preferences.literals.len() != preferred {
                return Ok(false);
            }
            self.satisfy_clauses()?;
            if self.has_failed {
                return Ok(false);
            }
            let assignment = &mut self.solver.assignment;
            if let Some(lit) = assignment.suggestions.pop_front() {
                self.assume(lit, Reason::None)?;
            } else if let Some(var) = assignment.activated.pop() {
                let value = self.theory.phase(var, true).unwrap_or(false);
                self.assume(Lit::new(var, value), Reason::None)?;
            } else {
                if self.solver.check_invariants {
                    assignment.check_invariants()?;
                    self.theory.check_invariants()?;
                }
                match self.theory.final_check(assignment, self.budget) {
                    Ok(true) => return Ok(true),
                    Ok(false) => {
                        // Nothing else on this path is sure to spend.
                        self.budget.poll()?;
                        stall.note_refusal(assignment, 0)?;
                        self.assume(Lit::TRUE, Reason::None)?;
                    }
                    Err(interruption) => self.note(interruption)?,
                }
            }
        }
    }

    /// Makes an open literal of each clause true: one that the model has, or else the first.
    fn satisfy_clauses(&mut self) -> Result<(), Stop> {
        self.solver.take_queued_clauses();
        while let Some(clause) = self.solver.clauses.get(self.clauses_seen) {
            self.budget.spend(1)?;
            self.clauses_seen += 1;
            let assignment = &self.solver.assignment;
            if clause.iter().any(|&lit| assignment.is_true(lit)) {
                continue;
            }
            let open = || {
                clause
                    .iter()
                    .copied()
                    .filter(|&lit| !assignment.is_false(lit) && !self.skipped.contains(&lit.var()))
            };
            let modelled = open().find(|lit| self.model.get(lit.var().index()) == Some(&lit.is_positive()));
            let suggested = open().find(|lit| assignment.suggestions.contains(lit));
            match modelled.or(suggested).or(open().next()) {
                Some(lit) => self.assume(lit, Reason::Oracle)?,
                None => self.has_failed = true,
            }
            self.solver.take_queued_clauses();
        }
        Ok(())
    }

    /// Gives the theories one more literal on a level of its own, unless it has a value.
    fn assume(&mut self, lit: Lit, reason: Reason) -> Result<(), Stop> {
        let assignment = &mut self.solver.assignment;
        if self.skipped.len() >= MAX_CONFLICTS_PER_CHECK
            || lit != Lit::TRUE && assignment.value(lit).is_some()
        {
            return Ok(());
        }
        self.solver.statistics.decisions += 1;
        let level = assignment.level();
        assignment.level_starts.push(assignment.trail.len());
        self.theory.open_level();
        if lit != Lit::TRUE {
            assignment.assign(lit, reason);
        }
        if let Err(interruption) = self.propagate() {
            self.note(interruption)?;
            self.skipped.push(lit.var());
            self.solver.backtrack(self.theory, level);
        }
        Ok(())
    }

    /// Runs the theories to a fixed point. A literal that they imply against the model gives a lemma.
    fn propagate(&mut self) -> Result<(), Interruption> {
        loop {
            self.solver.take_queued_clauses();
            let assignment = &mut self.solver.assignment;
            let known = assignment.trail.len();
            // A conflict may rest on such a literal, and would not by itself rule the model out.
            let outcome = self.theory.propagate(assignment, self.budget);
            for position in known..assignment.trail.len() {
                let lit = assignment.trail[position];
                let mut clause = vec![lit];
                if let Some(tag) = assignment.tag_of(lit.var())
                    && self.model.get(lit.var().index()) != Some(&lit.is_positive())
                {
                    self.theory.explain(lit, tag, assignment, &mut clause)?;
                    assignment.negate_reasons(lit, &mut clause[1..])?;
                    self.solver.clauses.push(clause);
                    self.has_failed |=
                        assignment.is_active(lit.var()) && lit.var().index() < self.model.len();
                }
            }
            outcome?;
            if assignment.trail.len() == known && !assignment.has_queued_clauses() {
                return Ok(());
            }
        }
    }

    fn note(&mut self, interruption: Interruption) -> Result<(), Stop> {
        match interruption {
            Interruption::Stop(stop) => return Err(stop),
            Interruption::Conflict(lits) => {
                ensure!(
                    lits.iter().all(|&lit| self.solver.assignment.is_true(lit)),
                    "a conflict has a literal that is not true"
                );
                self.theory.note_conflict();
                if self.theory.wants_participants() {
                    self.theory.note_participants(&lits.iter().map(|lit| lit.var()).collect::<Vec<_>>());
                }
                self.solver.clauses.push(lits.into_iter().map(|lit| !lit).collect())
            }
        }
        self.solver.statistics.conflicts += 1;
        self.solver.statistics.theory_conflicts += 1;
        self.has_failed = true;
        Ok(())
    }
}
