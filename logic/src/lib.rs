//! The vocabulary of the Entente SMT solver: sorts, hash-consed terms, exact numbers, values, and the
//! evaluator that checks models. Nothing here searches.
//!
//! This crate is internal to Entente and has no stable interface. Use `entente-core`.

mod bits;
mod budget;
mod cardinality;
mod classes;
mod datatypes;
mod definitions;
mod entries;
mod evaluate;
mod fresh;
mod id;
mod linear;
mod memory;
mod modal;
mod model;
mod number;
mod op;
mod ranks;
mod signature;
mod term;
mod typing;
mod value;

pub use bits::{BitOp, Word};
pub use budget::{Budget, Interrupter, Limits, Stop, Stoppable, holding_back};
pub use cardinality::{Cardinalities, Cardinality};
pub use classes::{Partition, TermClasses};
pub use datatypes::{Constructor, ConstructorDeclaration, DeclarationError, Selector};
pub use entries::Entries;
pub use evaluate::Evaluator;
pub use fresh::FreshValues;
pub use id::{Id, IdVec, ScopedMap};
pub use linear::Linear;
pub use memory::MemoryLimit;
pub use modal::{ModalError, ModalLogic};
pub use model::{Model, Table};
pub use number::{Delta, Integer, Rational};
pub use op::{ArithOp, ArrayOp, DataOp, Op, SetOp};
pub use signature::{
    ConstructorId, Function, FunctionId, FunctionKind, SelectorId, Signature, SignatureMark, SortId,
    SortKind, SortSymbol, SortSymbolId,
};
pub use term::{NumberId, TermId, Terms, TermsMark};
pub use typing::{Language, LanguageMark, SortError};
pub use value::{Value, ValueId, Values};
