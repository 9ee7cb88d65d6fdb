//! Commands as the reader hands them over. Names come without quoting bars, keywords without colon.

use entente_logic::{FunctionId, TermId};

use crate::Logic;

/// One command of a script.
///
/// Declarations, definitions and `:named` take effect as they are read. Everything else is the caller's
/// to carry out, on the [`Environment`](crate::Environment) too where a variant says so.
#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    /// `set-logic`. Pass it on to [`Environment::set_logic`](crate::Environment::set_logic).
    SetLogic {
        /// The name as written.
        name: String,
        /// None if no logic has that name.
        logic: Option<Logic>,
    },
    /// `set-info`.
    SetInfo(Attribute),
    /// `set-option`. Pass `:global-declarations` on to
    /// [`Environment::set_global_declarations`](crate::Environment::set_global_declarations).
    SetOption(Attribute),
    /// `get-info`, with its keyword.
    GetInfo(String),
    /// `get-option`, with its keyword.
    GetOption(String),
    /// `declare-fun` or `declare-const`.
    DeclareFunction(FunctionId),
    /// Any other declaration or definition, of sorts, datatypes or macros. Nothing is left to do.
    Define,
    /// `assert`.
    Assert {
        /// A linear formula.
        term: TermId,
        /// The `:named` name of the whole formula.
        name: Option<String>,
        /// The text, if [`Environment::keep_assertion_text`](crate::Environment::keep_assertion_text)
        /// asked for it, or else its [beginning](crate::Environment::keep_excerpts).
        text: Option<String>,
    },
    /// `check-sat`.
    CheckSat,
    /// `check-sat-assuming`, with linear formulas.
    CheckSatAssuming(Vec<SourceTerm>),
    /// `get-value`. The terms may be non-linear, since they are only evaluated.
    GetValue(Vec<SourceTerm>),
    /// `get-model`.
    GetModel,
    /// `get-assignment`. See [`Environment::named_formulas`](crate::Environment::named_formulas).
    GetAssignment,
    /// `get-assertions`.
    GetAssertions,
    /// `get-unsat-core`.
    GetUnsatCore,
    /// `get-unsat-assumptions`.
    GetUnsatAssumptions,
    /// `get-proof`.
    GetProof,
    /// `get-interpolants`, with its tree in post-order, so that the root is last. The names are unchecked.
    GetInterpolants(Vec<Partition>),
    /// `echo`, with the contents of its string.
    Echo(String),
    /// `push`. Pass it on to [`Environment::push`](crate::Environment::push).
    Push(u64),
    /// `pop`. Pass it on to [`Environment::pop`](crate::Environment::pop).
    Pop(u64),
    /// `reset`. Start again with a new environment and language.
    Reset,
    /// `reset-assertions`. Pass it on to
    /// [`Environment::reset_assertions`](crate::Environment::reset_assertions).
    ResetAssertions,
    /// `exit`.
    Exit,
    /// A request that other solvers know, by its name.
    Unsupported(String),
}

/// A term with its text, for replies that repeat it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceTerm {
    /// The term.
    pub term: TermId,
    /// Its tokens as written, with single spaces and no comments.
    pub text: String,
}

/// A node of an interpolation tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partition {
    /// The names of its assertions.
    pub names: Vec<String>,
    /// The positions of its children, which come before it.
    pub children: Vec<usize>,
}

/// A keyword with its value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attribute {
    /// The keyword, without its colon.
    pub keyword: String,
    /// The value.
    pub value: AttributeValue,
}

/// The value of an option or a piece of information.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AttributeValue {
    /// The keyword stands alone.
    Absent,
    /// A symbol, such as `true` or `unsat`.
    Symbol(String),
    /// The contents of a string.
    String(String),
    /// Anything else, such as a number or a list, as text.
    Other(String),
}

impl AttributeValue {
    /// The value of `true` or `false`.
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Symbol(name) = self { name.parse().ok() } else { None }
    }

    /// The value of a numeral that fits.
    pub fn as_u64(&self) -> Option<u64> {
        if let Self::Other(text) = self { text.parse().ok() } else { None }
    }

    /// The contents of a string or the name of a symbol.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::Symbol(text) | Self::String(text) = self { Some(text) } else { None }
    }
}
