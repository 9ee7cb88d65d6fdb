//! An endless supply of new values for each infinite sort.
//!
//! A fresh value has never been in the store. It is therefore no part of an older value, and whatever is
//! built around it differs from every older value too. Model construction relies on both.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Cardinality, ConstructorId, Id, Signature, SortId, SortKind, Value, ValueId, Values};

/// A constructor, and the field through which its values grow.
type Step = (ConstructorId, usize);

/// Remembers where the search for a new value of each sort left off.
#[derive(Debug, Default)]
pub struct FreshValues {
    next_number: FxHashMap<SortId, i64>,
    latest: FxHashMap<SortId, ValueId>,
    routes: FxHashMap<SortId, (Vec<Step>, SortId)>,
}

impl FreshValues {
    /// A value of the infinite `sort` that `values` did not hold before.
    pub fn next(&mut self, values: &mut Values, signature: &Signature, sort: SortId) -> ValueId {
        if values.cardinality(signature, sort) != Cardinality::Infinite {
            return values.fail("a fresh value is wanted of a finite sort");
        }
        loop {
            let known = values.count();
            let candidate = self.candidate(values, signature, sort);
            if candidate.index() >= known || values.ensure_sound().is_err() {
                return candidate;
            }
        }
    }

    /// The next of an endless sequence of different values.
    fn candidate(&mut self, values: &mut Values, signature: &Signature, sort: SortId) -> ValueId {
        match *signature.kind(sort) {
            SortKind::Int | SortKind::Real => values.make(Value::Number(self.count(sort).into())),
            SortKind::Declared(..) => values.make(Value::Element(sort, self.count(sort) as u64)),
            SortKind::Bool | SortKind::Bits | SortKind::Parameter(_) => {
                values.fail("a sort was counted as infinite, and is not")
            }
            SortKind::Array(index_sort, element_sort) => {
                if values.cardinality(signature, element_sort) == Cardinality::Infinite {
                    let default = self.candidate(values, signature, element_sort);
                    return values.array(signature, sort, default, Vec::new());
                }
                let index = self.candidate(values, signature, index_sort);
                match values.enumerate(signature, element_sort, 2)[..] {
                    [default, other] => values.array(signature, sort, default, vec![(index, other)]),
                    _ => values.fail("an infinite sort of arrays has only one element"),
                }
            }
            SortKind::Set(element) => {
                let element = self.candidate(values, signature, element);
                values.set(sort, vec![element])
            }
            SortKind::Datatype(..) => {
                let (steps, end) =
                    self.routes.entry(sort).or_insert_with(|| route(values, signature, sort)).clone();
                if steps.is_empty() {
                    return values.fail("an infinite datatype has no field to grow through");
                }
                let mut value = match self.latest.get(&sort) {
                    _ if end != sort => self.candidate(values, signature, end),
                    Some(&latest) => latest,
                    None => values.witness(signature, sort),
                };
                for &(constructor, position) in steps.iter().rev() {
                    let fields =
                        signature.field_sorts(constructor).map(|field| values.witness(signature, field));
                    let mut fields: Box<[ValueId]> = fields.collect();
                    fields[position] = value;
                    value = values.make(Value::Data(constructor, fields));
                }
                self.latest.insert(sort, value);
                value
            }
        }
    }

    /// The next unused number for `sort`.
    fn count(&mut self, sort: SortId) -> i64 {
        let counter = self.next_number.entry(sort).or_default();
        std::mem::replace(counter, *counter + 1)
    }
}

/// The fields to follow from an infinite datatype to the source of its infinity, and the sort reached:
/// an infinite sort that is no datatype, or else `start` itself, or else a datatype that leads no way back.
fn route(values: &mut Values, signature: &Signature, start: SortId) -> (Vec<Step>, SortId) {
    let mut queue = vec![(start, Vec::new())];
    let mut seen = FxHashSet::from_iter([start]);
    let mut cycle = None;
    let mut next = 0;
    while let Some((sort, steps)) = queue.get(next).cloned() {
        next += 1;
        for constructor in signature.constructors(sort) {
            for (position, field) in signature.field_sorts(constructor).enumerate() {
                if values.cardinality(signature, field) != Cardinality::Infinite {
                    continue;
                }
                let longer = || [steps.as_slice(), &[(constructor, position)]].concat();
                if !signature.is_datatype(field) {
                    return (longer(), field);
                } else if field == start {
                    cycle.get_or_insert_with(longer);
                } else if seen.insert(field) {
                    queue.push((field, longer()));
                }
            }
        }
    }
    match (cycle, queue.pop()) {
        (None, Some((inner, steps))) => (steps, inner),
        (cycle, _) => (cycle.unwrap_or_default(), start),
    }
}
