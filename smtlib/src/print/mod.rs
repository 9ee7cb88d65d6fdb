//! Symbols, sorts, terms, values and models as SMT-LIB text that other solvers can read back.

mod atoms;
mod sharing;
mod terms;
mod values;

pub use atoms::{number, sort, string, symbol};
pub use sharing::declared_name;
pub(crate) use sharing::subterms;
pub use terms::{abbreviated, operator, term, term_within};
pub use values::{model, value};
