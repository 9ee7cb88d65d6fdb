//! The differential tester: it writes scripts from seeds, checks all that the solver says about them, and
//! shrinks those on which it fails.
//!
//! The tester meets the solver as a client does, through SMT-LIB text, and shares no terms or reader with it.
//! A [`Campaign`] is the whole loop: [`generate`] a [`Script`], give it to the [`Checker`], and [`shrink`] it.
//! Scripts that ask for interpolants come from [`generate_problem`], and go through the same loop. So do those
//! of [`generate_nondisjoint`], whose answers are compared with those of an oracle in this crate.
//!
//! The [fuzzer](fuzz) damages such scripts, to find panics and hangs.

mod campaign;
mod check;
mod evidence;
mod failure;
pub mod fuzz;
mod generate;
mod interpolation;
mod options;
mod oracle;
mod peer;
mod script;
mod session;
mod sexp;
mod shrink;
mod summary;
mod verdicts;

pub use campaign::{Campaign, Finding};
pub use check::{Checker, Observations};
pub use failure::{Failure, Kind};
pub use generate::{Family, Problem, generate, generate_bit_vectors, generate_nondisjoint, generate_problem};
pub use interpolation::{Counts, Interpolants, Tally};
pub use options::Settings;
pub use peer::Peer;
pub use script::Script;
pub use session::Answer;
pub use sexp::Sexp;
pub use shrink::shrink;
pub use summary::Summary;
pub use verdicts::Verdicts;

/// Runs the Rust examples of the manual, which lies outside every published package.
#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
#[doc = include_str!("../../docs/tutorial.md")]
struct Manual;
