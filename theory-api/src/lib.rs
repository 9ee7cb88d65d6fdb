//! The one interface of a theory of the Entente SMT solver, and what a theory may ask of the core.
//!
//! This crate is internal to Entente and has no stable interface. Use `entente-core`.
//!
//! The core owns the terms, the clauses, the e-graph and the table of shared terms. A [`Theory`] stands beside
//! the e-graph, and [represents](Representation) each of its sorts in one of two ways:
//!
//! - *By values*, as arithmetic does. It has variables and literals of its own, follows the trail, and keeps a
//!   [`Candidate`] for each term. A term that the e-graph has too is *shared*, and the core's strategy makes the
//!   candidates of shared terms agree with their classes.
//! - *By classes*, as arrays do. Its terms live in the e-graph alone. At a final check it looks at the classes,
//!   and gives the [`Lemma`]s that they violate.
//!
//! A theory never calls the core, so no call is re-entered. It leaves requests with the [`Host`] while it
//! encodes, and in the [`Inspection`] while it looks at a candidate model. The core carries them out when the
//! call returns, at whatever decision level the search is.

mod candidate;
mod host;
mod input;
mod inspection;
mod lemma;
mod ownership;
mod report;
#[cfg(feature = "testing")]
pub mod testing;
mod theory;
mod valuation;

pub use candidate::Candidate;
pub use host::{Hints, Host, Request};
pub use input::written_arguments;
pub use inspection::{Class, Graph, Guidance, Inspection};
pub use lemma::{Claim, Equation, Hint, Lemma, Meaning, Rule};
pub use ownership::{Representation, Role};
pub use report::{Counter, Regions, TheoryName, Timers, Topic, Topics};
pub use theory::{Check, Entailment, InputFacts, Parts, Theory};
pub use valuation::Valuation;
