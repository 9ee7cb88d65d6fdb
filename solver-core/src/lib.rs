//! Entente is an SMT solver for quantifier-free combinations of uninterpreted functions, linear
//! arithmetic, arrays and datatypes.

mod combination;
mod context;
mod driver;
mod encode;
mod engine;
mod events;
mod model;
mod options;
mod preprocess;
mod report;
mod script;
mod search;
mod solver;
#[cfg(feature = "splr")]
mod splr;
mod statistics;
mod theories;

pub use context::{Answer, Reason};
pub use entente_logic::Interrupter;
pub use events::{Equality, Event, Observer, TheoryName};
pub use options::{Combination, OptionError, OptionInfo, Options, SatEngine};
pub use script::{Channels, Ending, RunError};
pub use solver::Solver;
pub use statistics::{Measure, Statistics};
