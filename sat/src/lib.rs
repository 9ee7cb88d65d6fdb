//! A CDCL solver that searches together with a [`Propagator`]. It knows no terms.
//!
//! This crate is internal to Entente and has no stable interface. Use `entente-core`.
//!
//! The propagator works on the solver's [`Assignment`]: it reads the trail, implies literals that it
//! explains only on demand, and adds variables and clauses at any decision level.

mod analyze;
mod arena;
mod assignment;
mod attach;
mod cases;
mod decide;
mod eliminate;
mod invariants;
mod literal;
mod log;
mod offline;
mod order;
mod prefer;
mod propagate;
mod propagator;
mod reduce;
mod relevancy;
mod restart;
mod scope;
mod solver;
mod splits;
mod stall;
mod vivify;
mod walk;

pub use assignment::{Assignment, Retention, Tag};
pub use literal::{Lit, Var};
pub use log::{Entry, Log};
pub use offline::{OfflineSolver, Oracle};
pub use propagator::{Interruption, NoTheory, Propagator};
pub use solver::{Config, Outcome, Solver, Statistics};
pub use walk::WeightedSum;
