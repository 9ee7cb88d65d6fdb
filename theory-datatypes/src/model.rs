//! Values for the classes of datatypes.
//!
//! A class with a constructor gets its value as soon as its fields have theirs. Only when none is ready
//! does a class with no constructor get a fresh value. That value is no part of any earlier one, so what
//! is built on it differs from all that came before, and different classes get different values.

use entente_logic::{Op, TermId, Value};
use entente_theory_api::{Class, Inspection, Valuation};
use rustc_hash::FxHashMap;

use crate::Datatypes;

impl Datatypes {
    /// Gives values to the classes whose sorts have this rank. All other sorts up to it must have theirs.
    pub fn assign_values(&self, rank: usize, inspection: &Inspection<'_>, valuation: &mut Valuation) {
        let (classes, signature, terms) = (inspection.graph, inspection.signature, &*inspection.terms);
        let members =
            || self.members.iter().copied().filter(|&term| signature.rank(terms.sort(term)) == rank);
        let constructor_of = |term: TermId| classes.constructor(classes.class(term));
        let mut ready: Vec<TermId> =
            members().filter(|&term| constructor_of(term) == Some(term)).rev().collect();
        let mut open = members().filter(|&term| constructor_of(term).is_none());
        let mut waiting: FxHashMap<Class, Vec<TermId>> = FxHashMap::default();
        loop {
            let (term, value) = if let Some(term) = ready.pop() {
                let fields = terms.arguments(term).iter().map(|&field| classes.class(field));
                match (terms.op(term), fields.map(|field| valuation.get(field).ok_or(field)).collect()) {
                    (Op::Construct(constructor), Ok(fields)) => {
                        (term, valuation.values.make(Value::Data(constructor, fields)))
                    }
                    (_, fields) => {
                        fields
                            .err()
                            .into_iter()
                            .for_each(|missing| waiting.entry(missing).or_default().push(term));
                        continue;
                    }
                }
            } else if let Some(term) = open.find(|&term| valuation.get(classes.class(term)).is_none()) {
                (term, valuation.unused(signature, terms.sort(term)))
            } else {
                return;
            };
            valuation.set(classes.class(term), value);
            ready.extend(waiting.remove(&classes.class(term)).into_iter().flatten());
        }
    }
}
