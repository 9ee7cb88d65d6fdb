//! How many values each sort has.
//!
//! The size of a declared sort is the model's choice, so the count is relative to such a choice.

use rustc_hash::FxHashMap;

use crate::{Signature, SortId, SortKind};

/// The number of values of a sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cardinality {
    /// So many values; `u64::MAX` stands for any finite number from there on.
    Finite(u64),
    /// No end of values.
    Infinite,
}
use Cardinality::{Finite, Infinite};

impl Cardinality {
    /// Whether there are more than `count` values.
    pub fn exceeds(self, count: usize) -> bool {
        self > Finite(count as u64)
    }

    /// The sum.
    pub fn plus(self, other: Self) -> Self {
        self.combine(other, u64::saturating_add)
    }

    /// The product, which is 0 if a factor is.
    pub fn times(self, other: Self) -> Self {
        if self.min(other) == Finite(0) { Finite(0) } else { self.combine(other, u64::saturating_mul) }
    }

    fn combine(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        match (self, other) {
            (Finite(a), Finite(b)) => Finite(operation(a, b)),
            _ => Infinite,
        }
    }
}

/// The cardinality of every sort, given those of the declared sorts.
#[derive(Clone, Debug)]
pub struct Cardinalities {
    declared: Cardinality,
    known: FxHashMap<SortId, Cardinality>,
}

impl Default for Cardinalities {
    fn default() -> Self {
        Self::with_universes([])
    }
}

impl Cardinalities {
    /// Declared sorts are infinite, except those listed with their sizes.
    pub fn with_universes(sizes: impl IntoIterator<Item = (SortId, u64)>) -> Self {
        Self {
            declared: Infinite,
            known: sizes.into_iter().map(|(sort, size)| (sort, Finite(size))).collect(),
        }
    }

    /// What holds in every model: each declared sort counts as having one value.
    pub fn least() -> Self {
        Self { declared: Finite(1), known: FxHashMap::default() }
    }

    /// The number of values of `sort`.
    pub fn of(&mut self, signature: &Signature, sort: SortId) -> Cardinality {
        if let Some(&known) = self.known.get(&sort) {
            return known;
        }
        // A datatype that is met again while it is being counted is recursive, hence infinite.
        self.known.insert(sort, Infinite);
        let count = match *signature.kind(sort) {
            SortKind::Bool => Finite(2),
            SortKind::Int | SortKind::Real => Infinite,
            SortKind::Bits => Finite(2u64.saturating_pow(sort.width().unwrap_or_default())),
            SortKind::Declared(..) | SortKind::Parameter(_) => self.declared,
            SortKind::Array(index, element) => match self.of(signature, element) {
                Finite(1) => Finite(1),
                elements => {
                    elements.combine(self.of(signature, index), |e, i| e.saturating_pow(i.min(64) as u32))
                }
            },
            SortKind::Set(element) => {
                Finite(2).combine(self.of(signature, element), |two, n| two.saturating_pow(n.min(64) as u32))
            }
            SortKind::Datatype(..) => signature.constructors(sort).fold(Finite(0), |sum, constructor| {
                let fields = signature.field_sorts(constructor).map(|field| self.of(signature, field));
                sum.plus(fields.fold(Finite(1), Cardinality::times))
            }),
        };
        self.known.insert(sort, count);
        count
    }
}
