//! Entente is an SMT solver for quantifier-free combinations of uninterpreted functions, linear
//! arithmetic, bit-vectors, arrays, datatypes, recursive functions, finite sets and modal operators.
//!
//! # First use
//!
//! Declare, assert, check, and read the model. Here `1 ≤ x ≤ 2 ∧ f(x) ≠ f(1)` leaves one value for `x`, and
//! `f(x) ≠ f(2)` leaves none:
//!
//! ```
//! use entente_core::{Answer, Solver, Sort, TermOps};
//!
//! let mut solver = Solver::new();
//! let x = solver.declare_const("x", Sort::INT)?;
//! let f = solver.declare_fun("f", &[Sort::INT], Sort::INT)?;
//! solver.assert(x.between(1, 2))?;
//! solver.assert(f.of(x).differs_from(f.of(1)))?;
//! assert_eq!(solver.check()?, Answer::Sat);
//! assert_eq!(solver.value(x)?.to_i64(), Some(2));
//! println!("{}", solver.model()?);
//!
//! solver.assert(f.of(x).differs_from(f.of(2)))?;
//! assert_eq!(solver.check()?, Answer::Unsat);
//! # Ok::<(), entente_core::Error>(())
//! ```
//!
//! Write terms with Rust's operators, as in `2 * x + y` and `!p & q` (see [`Expr`]), and compare them with the
//! methods of [`TermOps`], as in `x.at_most(y)`. [`Function::of`] applies a function, and [`Op::of`] applies any
//! operator of SMT-LIB. Rust's numbers and truth values can stand wherever a term can.
//!
//! [`Term`], [`Sort`] and [`Function`] are handles that can be copied freely. Each belongs to one [`Solver`],
//! and lives until the level at which it was made is popped. Using one elsewhere or later is an [`Error`],
//! as is a wrong sort, a non-linear term, or asking for a model after `unsat`.
//!
//! # With SMT-LIB text
//!
//! Scripts and methods share their names, assertions and levels:
//!
//! ```
//! use entente_core::{Answer, Channels, Solver, TermOps};
//!
//! let mut solver = Solver::new();
//! let script = "(declare-const a (Array Int Int)) (assert (= (select a 0) 41))";
//! solver.run_script(script.as_bytes(), Channels::new(std::io::stdout()))?;
//! let a = solver.parse_term("a")?;
//! assert_eq!(solver.check()?, Answer::Sat);
//! assert_eq!(solver.value(a.select(0) + 1)?.to_i64(), Some(42));
//! # Ok::<(), entente_core::Error>(())
//! ```
//!
//! # Where to look next
//!
//! | To | See |
//! |---|---|
//! | Start from a whole program | `examples/sudoku.rs`, `examples/job_shop.rs`, `examples/model_checking.rs` |
//! | Declare sorts | [`Solver::array_sort`], [`Solver::declare_sort`], [`Solver::declare_datatype`] |
//! | Solve incrementally | [`Solver::push`], [`Solver::pop`], [`Solver::check_assuming`], [`Solver::try_clone`] |
//! | Set options | [`Solver::configure`], [`Solver::set_option`] |
//! | Read a model | [`Solver::value`], [`Solver::model`], [`Value`] |
//! | List all solutions | [`Solver::solutions`] |
//! | Explain `unsat` | [`Solver::unsat_core`], [`Solver::failed_assumptions`], [`Solver::proof_text`] |
//! | Interpolate | [`Solver::interpolants`], [`Solver::tree_interpolants`], [`Solver::detach`], and `examples/array_loop.rs` |
//! | Add a theory of your own | [`Theory`], and `examples/partial_order.rs` |
//! | Take terms apart | [`Solver::view_term`], [`Solver::substitute`], [`Solver::term_text`] |
//! | Limit or stop a search | [`Solver::set_option`], [`Solver::set_deadline`], [`Solver::interrupter`] |
//! | Watch it | [`Solver::set_observer`], [`Solver::statistics`], [`Solver::profile`] |
//!
//! A solver is [`Send`], and solvers share nothing. The library prints nothing and handles no signal.

mod api;
mod combination;
mod context;
mod encode;
mod engine;
#[cfg(test)]
mod fault_tests;
mod inspect;
mod options;
mod profile;
mod report;
mod script;
mod solver;
#[cfg(feature = "splr")]
mod splr;
mod theories;

pub use api::{
    Application, ArrayValue, BitVector, BvOp, Constructor, DataValue, Datatype, Error, Expr, FieldSort,
    FinalCheck, Frame, Function, FunctionKind, FunctionValue, FunctionView, IntoExprs, IntoTerm, IntoTerms,
    Model, Occurrence, Op, Partition, SetValue, Setting, Solutions, Sort, SortView, Term, TermOps, TermView,
    Theory, Value,
};
pub use combination::Combination;
pub use context::{Answer, Reason};
pub use engine::SatEngine;
pub use entente_logic::{Interrupter, ModalLogic};
pub use entente_theory_api::TheoryName;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use options::{OptionError, OptionInfo, Options};
pub use profile::{Profile, QueryProfile};
pub use report::{Advice, Breakdown, Cost, Equality, Event, Measure, Observer, Statistics, Suspect};
pub use script::{Channels, Ending, RunError};
pub use solver::Solver;
