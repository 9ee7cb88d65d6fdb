//! Concrete values, hash-consed and canonical: two values are equal exactly when their ids are.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::entries::Forest;
use crate::{
    Cardinalities, Cardinality, ConstructorId, Entries, FreshValues, Id, Rational, Signature, SortId,
    SortKind, Stop, Word, define_id, ensure,
};

define_id!(
    /// A value of one [`Values`] store.
    pub ValueId
);

impl ValueId {
    /// `false`, in every store.
    pub const FALSE: Self = Self(0);
    /// `true`, in every store.
    pub const TRUE: Self = Self(1);

    /// `true` or `false`.
    pub fn from_bool(value: bool) -> Self {
        Self(value.into())
    }
}

/// One layer of a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// A truth value.
    Bool(bool),
    /// An `Int` or a `Real`.
    Number(Rational),
    /// A numbered element of a declared sort.
    Element(SortId, u64),
    /// An array. Make one with [`Values::array`], which keeps it canonical.
    Array {
        /// The array sort.
        sort: SortId,
        /// The element at every index that is not listed: the most frequent one.
        default: ValueId,
        /// The indices that have an element other than the default.
        entries: Entries,
    },
    /// A constructor with its fields.
    Data(ConstructorId, Box<[ValueId]>),
    /// A set of this sort of sets, with its elements in ascending order of id. Make one with [`Values::set`].
    Set(SortId, Box<[ValueId]>),
}

/// A store of values.
#[derive(Clone, Debug)]
pub struct Values {
    values: IndexSet<Value, FxBuildHasher>,
    forest: Forest,
    cardinalities: Cardinalities,
    witnesses: FxHashMap<SortId, ValueId>,
    /// The first request that had no right answer. The value given for it is only a stand-in.
    fault: Option<Stop>,
}

impl Values {
    /// The most parts that are built for the sizes that a model has chosen: the nodes of values with a given
    /// measure, and the elements of sets with a given cardinality.
    pub const MAX_PARTS: usize = 1 << 21;

    /// An empty store for a model whose sorts have these sizes.
    pub fn new(cardinalities: Cardinalities) -> Self {
        let values = [Value::Bool(false), Value::Bool(true)].into_iter().collect();
        Self {
            values,
            forest: Forest::default(),
            cardinalities,
            witnesses: FxHashMap::default(),
            fault: None,
        }
    }

    /// Fails if the store has been asked for a value that does not exist. No model may then be built on it.
    pub fn ensure_sound(&self) -> Result<(), Stop> {
        self.fault.map_or(Ok(()), Err)
    }

    /// Records a fault, and returns a stand-in for the value that was wanted.
    #[cold]
    pub(crate) fn fail(&mut self, fault: &'static str) -> ValueId {
        self.fault.get_or_insert(Stop::Internal(fault));
        ValueId::FALSE
    }

    /// Whether the outermost layer of `value` is one of `sort`.
    pub fn has_sort(&self, signature: &Signature, value: ValueId, sort: SortId) -> bool {
        match *self.get(value) {
            Value::Bool(_) => sort == SortId::BOOL,
            Value::Number(ref number) => match sort.width() {
                Some(width) => *number == Word::wrapping(&number.numerator(), width).signed().into(),
                None => sort == SortId::REAL || sort == SortId::INT && number.is_integer(),
            },
            Value::Element(own, _) | Value::Array { sort: own, .. } | Value::Set(own, _) => own == sort,
            Value::Data(constructor, _) => signature.constructor(constructor).sort == sort,
        }
    }

    /// The number of values made so far. A value with a higher index is newer.
    pub fn count(&self) -> usize {
        self.values.len()
    }

    /// The outermost layer of a value.
    pub fn get(&self, value: ValueId) -> &Value {
        &self.values[value.index()]
    }

    /// The id of a value, which must be canonical.
    pub fn make(&mut self, value: Value) -> ValueId {
        ValueId::from_index(self.values.insert_full(value).0)
    }

    /// The value of a bit-vector.
    pub fn word(&mut self, word: &Word) -> ValueId {
        self.make(Value::Number(word.signed().into()))
    }

    /// The number of values of `sort` in this model.
    pub fn cardinality(&mut self, signature: &Signature, sort: SortId) -> Cardinality {
        self.cardinalities.of(signature, sort)
    }

    /// The array that holds `default` except at `entries`, of which the last for an index counts.
    pub fn array(
        &mut self,
        signature: &Signature,
        sort: SortId,
        mut default: ValueId,
        mut entries: Vec<(ValueId, ValueId)>,
    ) -> ValueId {
        let Some((index_sort, _)) = signature.array_parts(sort) else {
            return self.fail("an array is made at a sort that is no array sort");
        };
        entries.reverse();
        entries.sort_by_key(|entry| entry.0);
        entries.dedup_by_key(|entry| entry.0);
        // Over a small index sort another element may be as frequent as the default.
        if !self.cardinality(signature, index_sort).exceeds(2 * entries.len()) {
            let mut indices = self.enumerate(signature, index_sort, usize::MAX);
            indices.sort();
            entries = indices
                .into_iter()
                .map(|index| (index, lookup(&entries, index).unwrap_or(default)))
                .collect();
            let mut elements: Vec<ValueId> = entries.iter().map(|entry| entry.1).collect();
            elements.sort();
            default =
                elements.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(default, |run| run[0]);
        }
        entries.retain(|entry| entry.1 != default);
        let entries = self.forest.build(&entries);
        self.make(Value::Array { sort, default, entries })
    }

    /// The array that holds `element` at `index`, and is `array` elsewhere. The two share most of their entries.
    pub fn store(
        &mut self,
        signature: &Signature,
        array: ValueId,
        index: ValueId,
        element: ValueId,
    ) -> Option<ValueId> {
        let Value::Array { sort, default, entries } = *self.get(array) else { return None };
        let entries = self.forest.set(entries, index, Some(element).filter(|&element| element != default));
        let (index_sort, _) = signature.array_parts(sort)?;
        let keeps_default = self.cardinality(signature, index_sort).exceeds(2 * self.forest.count(entries));
        Some(if keeps_default {
            self.make(Value::Array { sort, default, entries })
        } else {
            self.array(signature, sort, default, self.entries(entries))
        })
    }

    /// The indices that an array lists, in ascending order of id, each with its element.
    pub fn entries(&self, entries: Entries) -> Vec<(ValueId, ValueId)> {
        self.forest.list(entries)
    }

    /// The set of the sort `sort` with these elements, in any order and with any repeats.
    pub fn set(&mut self, sort: SortId, mut elements: Vec<ValueId>) -> ValueId {
        elements.sort();
        elements.dedup();
        self.make(Value::Set(sort, elements.into()))
    }

    /// The elements of a value that is a set, in ascending order of id.
    pub fn elements(&self, set: ValueId) -> Option<&[ValueId]> {
        let Value::Set(_, elements) = self.get(set) else { return None };
        Some(elements)
    }

    /// The fields of a datatype value; the elements of a set; or an array's default, and then each index and element in turn.
    pub fn parts(&self, signature: &Signature, value: ValueId) -> Vec<(ValueId, SortId)> {
        match self.get(value) {
            Value::Data(constructor, fields) => {
                fields.iter().copied().zip(signature.field_sorts(*constructor)).collect()
            }
            Value::Array { sort, default, entries } => {
                // `array` makes no value of any other sort.
                let Some((index, element)) = signature.array_parts(*sort) else { return Vec::new() };
                let entries = self
                    .entries(*entries)
                    .into_iter()
                    .flat_map(|entry| [(entry.0, index), (entry.1, element)]);
                std::iter::once((*default, element)).chain(entries).collect()
            }
            Value::Set(sort, elements) => {
                elements.iter().copied().zip(signature.set_element(*sort).into_iter().cycle()).collect()
            }
            Value::Bool(_) | Value::Number(_) | Value::Element(..) => Vec::new(),
        }
    }

    /// The element of `array` at `index`.
    pub fn select(&self, array: ValueId, index: ValueId) -> Option<ValueId> {
        let Value::Array { default, entries, .. } = self.get(array) else { return None };
        Some(self.forest.get(*entries, index).unwrap_or(*default))
    }

    /// The value that stands in wherever a model leaves a term of `sort` open.
    pub fn witness(&mut self, signature: &Signature, sort: SortId) -> ValueId {
        if let Some(&known) = self.witnesses.get(&sort) {
            return known;
        }
        let value = match (signature.kind(sort), signature.base_constructor(sort)) {
            (SortKind::Bool, _) => Value::Bool(false),
            (SortKind::Int | SortKind::Real | SortKind::Bits, _) => Value::Number(Rational::ZERO),
            (&SortKind::Array(_, element), _) => {
                Value::Array { sort, default: self.witness(signature, element), entries: Entries::NONE }
            }
            (SortKind::Datatype(..), Some(base)) => Value::Data(
                base,
                signature.field_sorts(base).map(|field| self.witness(signature, field)).collect(),
            ),
            (SortKind::Set(_), _) => Value::Set(sort, Box::default()),
            (SortKind::Declared(..), _) => Value::Element(sort, 0),
            (SortKind::Datatype(..), None) | (SortKind::Parameter(_), _) => {
                return self.fail("a value is wanted of a sort that is only a template");
            }
        };
        let value = self.make(value);
        self.witnesses.insert(sort, value);
        value
    }

    /// Different values of `sort`: `limit` of them, or all if there are fewer.
    pub fn enumerate(&mut self, signature: &Signature, sort: SortId, limit: usize) -> Vec<ValueId> {
        match self.cardinality(signature, sort) {
            Cardinality::Finite(count) => {
                (0..count.min(limit as u64)).map(|position| self.nth(signature, sort, position)).collect()
            }
            Cardinality::Infinite => {
                let mut source = FreshValues::default();
                (0..limit).map(|_| source.next(self, signature, sort)).collect()
            }
        }
    }

    /// The value at `position` of a finite sort, reading the position as a number in mixed radix.
    pub fn nth(&mut self, signature: &Signature, sort: SortId, mut position: u64) -> ValueId {
        match *signature.kind(sort) {
            SortKind::Bool => ValueId::from_bool(position == 1),
            SortKind::Bits => self.word(&Word::from_u64(position, sort.width().unwrap_or(1))),
            SortKind::Array(index_sort, element_sort) => {
                let (radix, mut entries) = (self.finite_size(signature, element_sort), Vec::new());
                while position > 0 {
                    let index = self.nth(signature, index_sort, entries.len() as u64);
                    entries.push((index, self.nth(signature, element_sort, position % radix)));
                    position /= radix;
                }
                let default = self.nth(signature, element_sort, 0);
                self.array(signature, sort, default, entries)
            }
            SortKind::Set(element) => {
                let bits = (0..u64::from(u64::BITS)).filter(|bit| position >> bit & 1 == 1);
                let elements = bits.map(|bit| self.nth(signature, element, bit)).collect();
                self.set(sort, elements)
            }
            SortKind::Datatype(..) => {
                for constructor in signature.constructors(sort) {
                    let sizes =
                        signature.field_sorts(constructor).map(|field| self.finite_size(signature, field));
                    let size = sizes.fold(1, u64::saturating_mul);
                    if position < size {
                        let fields = signature.field_sorts(constructor).map(|field| {
                            let radix = self.finite_size(signature, field);
                            let digit = position % radix;
                            position /= radix;
                            self.nth(signature, field, digit)
                        });
                        let fields = fields.collect();
                        return self.make(Value::Data(constructor, fields));
                    }
                    position -= size;
                }
                self.fail("a datatype has fewer values than were counted")
            }
            SortKind::Declared(..) => self.make(Value::Element(sort, position)),
            SortKind::Int | SortKind::Real | SortKind::Parameter(_) => {
                self.fail("a sort was counted as finite, and is not")
            }
        }
    }

    fn finite_size(&mut self, signature: &Signature, sort: SortId) -> u64 {
        match self.cardinality(signature, sort) {
            Cardinality::Finite(size) => size,
            Cardinality::Infinite => {
                self.fail("a finite sort has an infinite part");
                u64::MAX
            }
        }
    }

    /// Checks that every value is younger than its parts, and that arrays list their entries in the one way.
    pub fn check_invariants(&self) -> Result<(), Stop> {
        self.ensure_sound()?;
        ensure!(
            self.values.iter().take(2).eq(&[Value::Bool(false), Value::Bool(true)]),
            "the truth values have moved"
        );
        for (place, value) in self.values.iter().enumerate() {
            let is_older = |part: &ValueId| part.index() < place;
            match value {
                Value::Array { default, entries, .. } => {
                    let entries = self.entries(*entries);
                    let mut parts = entries.iter().flat_map(|(index, element)| [index, element]);
                    ensure!(is_older(default) && parts.all(is_older), "an array is older than its part");
                    ensure!(
                        entries.is_sorted_by(|a, b| a.0 < b.0)
                            && entries.iter().all(|entry| entry.1 != *default),
                        "an array is not canonical"
                    );
                }
                Value::Data(_, fields) => {
                    ensure!(fields.iter().all(is_older), "a value is older than its field")
                }
                Value::Set(_, elements) => {
                    ensure!(elements.iter().all(is_older), "a set is older than its element");
                    ensure!(elements.is_sorted_by(|a, b| a < b), "a set is not canonical");
                }
                Value::Bool(_) | Value::Number(_) | Value::Element(..) => {}
            }
        }
        Ok(())
    }
}

fn lookup(entries: &[(ValueId, ValueId)], index: ValueId) -> Option<ValueId> {
    entries.binary_search_by_key(&index, |entry| entry.0).ok().map(|position| entries[position].1)
}
