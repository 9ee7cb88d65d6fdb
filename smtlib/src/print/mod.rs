//! Symbols, sorts, terms, values and models as SMT-LIB text that other solvers can read back.

mod atoms;
mod models;
mod operators;
mod sharing;
mod terms;
mod values;

pub use atoms::{number, sort, string, symbol, word};
pub use models::model;
pub(crate) use operators::built_in_name;
pub use operators::{declared_name, operator};
pub(crate) use sharing::subterms;
pub use terms::{abbreviated, term, term_within};
pub use values::{Notation, value};
