//! Entente is an SMT solver for quantifier-free combinations of uninterpreted functions, linear
//! arithmetic, arrays, datatypes, recursive functions, finite sets and modal operators.
//!
//! # First use
//!
//! Declare, assert, check, and read the model. Here `1 ≤ x ≤ 2 ∧ f(x) ≠ f(1)` leaves one value for `x`, and
//! `f(x) ≠ f(2)` leaves none:
//!
//! ```
//! use entente_core::{Answer, Op, Solver, Sort};
//!
//! let mut solver = Solver::new();
//! let x = solver.declare_const("x", Sort::INT)?;
//! let f = solver.declare_fun("f", &[Sort::INT], Sort::INT)?;
//! solver.assert(Op::Le.of((1, x, 2)))?;
//! solver.assert(Op::Distinct.of((f.of(x), f.of(1))))?;
//! assert_eq!(solver.check()?, Answer::Sat);
//! assert_eq!(solver.value(x)?.to_i64(), Some(2));
//!
//! solver.assert(Op::Distinct.of((f.of(x), f.of(2))))?;
//! assert_eq!(solver.check()?, Answer::Unsat);
//! # Ok::<(), entente_core::Error>(())
//! ```
//!
//! [`Op::of`] and [`Function::of`] take one argument, a tuple or a list. An argument is a [`Term`], a Rust
//! number or truth value, or another application: see [`IntoTerm`].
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
//! use entente_core::{Answer, Channels, Op, Solver};
//!
//! let mut solver = Solver::new();
//! let script = "(declare-const a (Array Int Int)) (assert (= (select a 0) 41))";
//! solver.run_script(script.as_bytes(), Channels::new(std::io::stdout()))?;
//! let a = solver.parse_term("a")?;
//! assert_eq!(solver.check()?, Answer::Sat);
//! assert_eq!(solver.value(Op::Add.of((Op::Select.of((a, 0)), 1)))?.to_i64(), Some(42));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to look next
//!
//! | To | See |
//! |---|---|
//! | Declare sorts | [`Solver::array_sort`], [`Solver::declare_sort`], [`Solver::declare_datatype`] |
//! | Solve incrementally | [`Solver::push`], [`Solver::pop`], [`Solver::check_assuming`] |
//! | Read a model | [`Solver::value`], [`Solver::function_value`], [`Value`] |
//! | Explain `unsat` | [`Solver::unsat_core`], [`Solver::failed_assumptions`], [`Solver::proof_text`] |
//! | Interpolate | [`Solver::interpolants`], [`Solver::tree_interpolants`], and `examples/array_loop.rs` |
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
    Application, ArrayValue, Constructor, DataValue, Datatype, Error, Expr, FieldSort, FinalCheck, Frame,
    Function, FunctionKind, FunctionValue, FunctionView, IntoExprs, IntoTerm, IntoTerms, Model, Occurrence,
    Op, Partition, SetValue, Setting, Solutions, Sort, SortView, Term, TermOps, TermView, Theory, Value,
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
