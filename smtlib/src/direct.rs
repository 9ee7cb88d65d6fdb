//! Names for what a program has built directly in the language, so that scripts can use it.
//!
//! A program gets no overloading: a name is bound only while it has no other meaning. The `bind` methods
//! take names that [`Environment::check_free`] has accepted.

use entente_logic::{FunctionId, Op, Signature, SortSymbolId, TermId};

use crate::Environment;
use crate::lexer::excerpt;
use crate::meaning::{Meaning, SortMeaning};

/// Sorts and functions have their names apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// Declared sorts and datatypes.
    Sorts,
    /// Functions, constants, constructors, selectors and labels.
    Functions,
}

/// Why a name cannot be given.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NameError {
    /// It has a meaning.
    #[error("{} is already declared or built in", excerpt(.0))]
    Taken(String),
    /// No SMT-LIB symbol spells it.
    #[error("{} cannot be a name: it holds a bar or a backslash", excerpt(.0))]
    Unwritable(String),
}

impl Environment {
    /// Whether `name` can be bound.
    pub fn check_free(&self, namespace: Namespace, name: &str) -> Result<(), NameError> {
        if name.contains(['|', '\\']) {
            return Err(NameError::Unwritable(name.to_owned()));
        }
        // Programs have used the names of sets and bit-vectors for their own.
        let is_taken = self.names.find(name.as_bytes()).is_some_and(|known| match namespace {
            Namespace::Sorts => !matches!(self.sorts.meaning(known), None | Some(SortMeaning::Set)),
            Namespace::Functions => !matches!(
                self.functions.meaning(known),
                None | Some(Meaning::Operator(Op::Set(_) | Op::Bits(_), _))
            ),
        });
        if is_taken { Err(NameError::Taken(name.to_owned())) } else { Ok(()) }
    }

    /// Makes `name` stand for a term.
    pub fn bind_constant(&mut self, name: &str, term: TermId) {
        self.bind(name, Meaning::Constant(term));
    }

    /// Labels a term, as `:named` does.
    pub fn bind_label(&mut self, name: &str, term: TermId) {
        self.bind(name, Meaning::Label(term));
    }

    /// Makes `name` stand for a function with parameters.
    pub fn bind_function(&mut self, name: &str, function: FunctionId) {
        self.bind(name, Meaning::Function(function));
    }

    /// Binds a declared sort, or a datatype with its constructors and selectors, to their own names.
    pub fn bind_sort(&mut self, signature: &Signature, symbol: SortSymbolId) {
        let declared = signature.symbol(symbol);
        let name = self.names.intern(&declared.name);
        let Some(constructors) = &declared.constructors else {
            return self.sorts.bind(name, SortMeaning::Declared(symbol));
        };
        self.sorts.bind(name, SortMeaning::Datatype(symbol));
        for (position, constructor) in constructors.iter().enumerate() {
            self.bind(&constructor.name, Meaning::Constructor { datatype: symbol, position });
            for (field, (selector, _)) in constructor.fields.iter().enumerate() {
                self.bind(selector, Meaning::Selector { datatype: symbol, constructor: position, field });
            }
        }
    }

    /// The declared functions with parameters that have this name, newest first.
    pub fn functions_named(&self, name: &str) -> impl Iterator<Item = FunctionId> {
        let latest = self.names.find(name.as_bytes()).and_then(|name| self.functions.latest(name));
        self.functions.overloads(latest).filter_map(|meaning| match *meaning {
            Meaning::Function(function) => Some(function),
            _ => None,
        })
    }

    fn bind(&mut self, name: &str, meaning: Meaning) {
        self.functions.bind(self.names.intern(name), meaning);
    }
}
