//! The values of the classes, filled in theory by theory from the innermost sorts out.

use entente_logic::{Cardinality, FreshValues, IdVec, Signature, SortId, ValueId, Values};

use crate::Class;

/// A candidate model under construction.
#[derive(Debug)]
pub struct Valuation {
    /// The store of the values.
    pub values: Values,
    fresh: FreshValues,
    of_class: IdVec<Class, Option<ValueId>>,
}

impl Valuation {
    /// A valuation of no class.
    pub fn new(values: Values) -> Self {
        Self { values, fresh: FreshValues::default(), of_class: IdVec::default() }
    }

    /// The value of `class`, if it has one yet.
    pub fn get(&self, class: Class) -> Option<ValueId> {
        *self.of_class.lookup(class)?
    }

    /// Gives `class` its value.
    pub fn set(&mut self, class: Class, value: ValueId) {
        *self.of_class.entry(class) = Some(value);
    }

    /// A value of `sort` that is new if the sort is infinite, and just any if it is not.
    pub fn unused(&mut self, signature: &Signature, sort: SortId) -> ValueId {
        match self.values.cardinality(signature, sort) {
            Cardinality::Infinite => self.fresh.next(&mut self.values, signature, sort),
            Cardinality::Finite(_) => self.values.witness(signature, sort),
        }
    }
}
