//! Entente is an SMT solver for quantifier-free combinations of uninterpreted functions, linear
//! arithmetic, arrays and datatypes.

mod combination;
mod context;
mod encode;
mod engine;
mod events;
mod model;
mod options;
mod preprocess;
mod report;
mod search;
mod statistics;
mod theories;

pub use context::{Answer, Reason};
pub use entente_logic::Interrupter;
pub use events::{Equality, Event, Observer, TheoryName};
pub use options::{Combination, OptionError, OptionInfo, Options, SatEngine};
pub use statistics::{Measure, Statistics};
