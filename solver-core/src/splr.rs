//! splr as the oracle of the offline loop.
//!
//! splr counts its time limit in whole seconds, so it runs a second at a time, and our limits are looked
//! at in between.

use std::time::Instant;

use entente_logic::{Budget, Id, Stop};
use entente_sat::{Lit, Oracle};
use splr::types::{CNFDescription, Instantiate};
use splr::{Certificate, Config, SatSolverIF, SolveIF, Solver, SolverError};

/// Enough work to make the budget look at its limits after each call.
const WORK_PER_CALL: usize = 5000;

#[derive(Default)]
pub(crate) struct Splr {
    solver: Option<Solver>,
    var_count: usize,
    clauses: Vec<Vec<i32>>,
    /// How many of the clauses the solver has.
    given: usize,
}

impl Splr {
    /// The solver with all clauses; none if they are contradictory on sight.
    fn catch_up(&mut self, var_count: usize) -> Option<&mut Solver> {
        if self.solver.is_none() {
            (self.var_count, self.given) = (var_count, 0);
        }
        let solver = self.solver.get_or_insert_with(|| {
            let size = CNFDescription {
                num_of_variables: var_count,
                num_of_clauses: self.clauses.len(),
                ..Default::default()
            };
            Solver::instantiate(&Config { c_timeout: 1.0, quiet_mode: true, ..Config::default() }, &size)
        });
        solver.reset();
        (std::mem::replace(&mut self.var_count, var_count)..var_count).for_each(|_| _ = solver.add_var());
        let new = &self.clauses[std::mem::replace(&mut self.given, self.clauses.len())..];
        new.iter().all(|clause| solver.add_clause(clause).is_ok()).then_some(solver)
    }
}

impl Oracle for Splr {
    fn add_clause(&mut self, clause: &[Lit]) {
        let number = |lit: &Lit| (lit.var().index() as i32 + 1) * if lit.is_positive() { 1 } else { -1 };
        self.clauses.push(clause.iter().map(number).collect());
    }

    fn solve(&mut self, var_count: usize, budget: &Budget) -> Result<Option<Vec<bool>>, Stop> {
        loop {
            budget.spend(WORK_PER_CALL + var_count)?;
            let Some(solver) = self.catch_up(var_count) else { return Ok(None) };
            solver.state.start = Instant::now();
            match solver.solve() {
                Ok(Certificate::SAT(model)) => {
                    return Ok(Some(model.into_iter().map(|lit| lit > 0).collect()));
                }
                Ok(Certificate::UNSAT) => return Ok(None),
                Err(SolverError::TimeOut) => {}
                // Its only other failure on well-formed clauses is a full clause store.
                Err(_) => return Err(Stop::MemoryLimit),
            }
        }
    }
}
