//! The two SAT engines behind one face.

use entente_logic::{Budget, Stop};
use entente_sat::{Assignment, Lit, Log, Outcome, Propagator, Solver, Statistics};

use super::{Config, SatEngine};

pub(crate) enum Driver {
    Native(Box<Solver>),
    #[cfg(feature = "splr")]
    Splr(Box<entente_sat::OfflineSolver>),
}

/// Runs the same expression on either engine.
macro_rules! on_either {
    ($driver:expr, $solver:ident => $body:expr) => {
        match $driver {
            Driver::Native($solver) => $body,
            #[cfg(feature = "splr")]
            Driver::Splr($solver) => $body,
        }
    };
}

impl Driver {
    pub fn new(options: &Config) -> Self {
        match options.sat_engine {
            #[cfg(feature = "splr")]
            SatEngine::Splr => {
                let mut solver = Box::<entente_sat::OfflineSolver>::default();
                solver.check_invariants = options.sat.check_invariants;
                Self::Splr(solver)
            }
            SatEngine::Native => {
                let mut solver = Box::<Solver>::default();
                solver.config = options.sat.clone();
                solver.log = options.wants_proofs().then(Log::default);
                Self::Native(solver)
            }
        }
    }

    /// Whether a refutation says which assumptions it used.
    pub fn traces_assumptions(&self) -> bool {
        matches!(self, Self::Native(_))
    }

    pub fn log(&self) -> Option<&Log> {
        match self {
            Self::Native(solver) => solver.log.as_ref(),
            #[cfg(feature = "splr")]
            Self::Splr(_) => None,
        }
    }

    /// splr does not tell.
    pub fn last_conflict(&self) -> Option<&[Lit]> {
        match self {
            Self::Native(solver) => Some(&solver.last_conflict),
            #[cfg(feature = "splr")]
            Self::Splr(_) => None,
        }
    }

    pub fn assignment(&self) -> &Assignment {
        on_either!(self, solver => &solver.assignment)
    }

    pub fn assignment_mut(&mut self) -> &mut Assignment {
        on_either!(self, solver => &mut solver.assignment)
    }

    pub fn statistics(&self) -> &Statistics {
        on_either!(self, solver => &solver.statistics)
    }

    pub fn undo_decisions(&mut self, theory: &mut impl Propagator) {
        on_either!(self, solver => solver.backtrack(theory, 0));
    }

    pub fn pop(&mut self, theory: &mut impl Propagator) {
        on_either!(self, solver => solver.pop(theory));
    }

    pub fn push(&mut self, theory: &mut impl Propagator, budget: &Budget) -> Result<(), Stop> {
        on_either!(self, solver => solver.push(theory, budget))
    }

    pub fn solve(
        &mut self,
        theory: &mut impl Propagator,
        assumptions: &[Lit],
        budget: &Budget,
    ) -> Result<Outcome, Stop> {
        match self {
            Self::Native(solver) => solver.solve(theory, assumptions, budget),
            #[cfg(feature = "splr")]
            Self::Splr(solver) => solver.solve::<crate::splr::Splr>(theory, assumptions, budget),
        }
    }

    /// Goes on from the assignment that the last search ended in, under the same assumptions.
    pub fn resume(
        &mut self,
        theory: &mut impl Propagator,
        assumptions: &[Lit],
        budget: &Budget,
    ) -> Result<Outcome, Stop> {
        match self {
            Self::Native(solver) => solver.resume(theory, assumptions, budget),
            #[cfg(feature = "splr")]
            Self::Splr(solver) => solver.resume::<crate::splr::Splr>(theory, assumptions, budget),
        }
    }
}
