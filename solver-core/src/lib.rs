//! Entente is an SMT solver for quantifier-free combinations of uninterpreted functions, linear
//! arithmetic, arrays and datatypes.

mod api;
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

pub use api::{
    Application, ArrayValue, Constructor, DataValue, Datatype, Error, FieldSort, Function, FunctionKind,
    FunctionValue, FunctionView, IntoTerm, IntoTerms, Op, Sort, SortView, Term, TermView, Value,
};
pub use context::{Answer, Reason};
pub use entente_logic::Interrupter;
pub use events::{Equality, Event, Observer, TheoryName};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use options::{Combination, OptionError, OptionInfo, Options, SatEngine};
pub use script::{Channels, Ending, RunError};
pub use solver::Solver;
pub use statistics::{Measure, Statistics};
