//! What a theory of the Entente SMT solver promises. There are two kinds.
//!
//! This crate is internal to Entente and has no stable interface. Use `entente-core`.
//!
//! An online [`Theory`] follows the trail: literals go in, and conflicts and implied literals come out.
//! Equality and arithmetic are of this kind. A [`GraphTheory`] looks at the classes of equal terms once
//! the search has assigned everything, and answers with [`Lemma`]s or with values for its classes. Arrays
//! and datatypes are of that kind.

mod graph;
mod lemma;
mod valuation;

pub use graph::{Class, Graph, GraphTheory, Inspection};
pub use lemma::{Equation, Lemma, Rule};
pub use valuation::Valuation;

use entente_logic::Budget;
use entente_sat::{Assignment, Interruption, Lit};

/// A theory that takes part in propagation. It always keeps a candidate model of the literals that it has
/// taken in.
pub trait Theory {
    /// Takes in the literals that are new on the trail, repairs the candidate model, and implies what
    /// follows cheaply.
    fn propagate(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<(), Interruption>;

    /// Appends literals that imply `lit` and precede it on the trail.
    fn explain(&mut self, lit: Lit, tag: u32, assignment: &Assignment, reasons: &mut Vec<Lit>);

    /// Starts a level. What is asserted ends with its level; what is *made* ends only with its scope.
    fn open_level(&mut self);

    /// Undoes the last `count` levels.
    fn close_levels(&mut self, count: usize);

    /// Starts a scope. A level must be opened with it.
    fn push_scope(&mut self);

    /// Forgets the terms and atoms made in the last scope, whose level must have been closed.
    fn pop_scope(&mut self);
}
