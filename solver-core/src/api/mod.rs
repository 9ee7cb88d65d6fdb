//! The typed interface: the methods of [`Solver`](crate::Solver) that take and give handles.
//!
//! Every handle is checked before its id is used, and every term that has a handle is linear. No type of an
//! inner crate shows here.

mod assertions;
mod bit_vectors;
mod cloning;
mod copying;
mod datatypes;
mod declarations;
mod display;
mod error;
mod evidence;
mod expr;
mod expressions;
mod generations;
mod handles;
mod interpolants;
mod iterators;
mod modal;
mod model;
mod operators;
mod recursion;
mod requests;
mod settings;
mod solutions;
mod terms;
mod text;
mod theory;
mod value;
mod views;
mod whole_model;

pub use bit_vectors::{BitVector, BvOp};
pub use datatypes::{Datatype, FieldSort};
pub use error::Error;
pub use expr::{Expr, IntoExprs, TermOps};
pub use expressions::{Application, IntoTerm, IntoTerms};
pub(crate) use generations::Generations;
pub use handles::{Function, Sort, Term};
pub use interpolants::Partition;
pub use modal::Frame;
pub use model::FunctionValue;
pub use operators::Op;
pub use settings::Setting;
pub use solutions::Solutions;
pub(crate) use theory::Member;
pub use theory::{FinalCheck, Occurrence, Theory};
pub use value::{ArrayValue, DataValue, SetValue, Value};
pub use views::{Constructor, FunctionKind, FunctionView, SortView, TermView};
pub use whole_model::Model;
