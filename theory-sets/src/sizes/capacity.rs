//! Sorts that run out of values.

use entente_logic::{Cardinalities, Cardinality, Integer, Op, SetOp, Signature, SortId, SortKind, Stop};
use entente_theory_api::{Claim, Inspection, Lemma, Rule};
use rustc_hash::{FxHashMap, FxHashSet};

use super::bounds::{Literal, Region};
use super::components::{Component, Counted};
use super::{Block, Sizer, integer};
use crate::axioms::{self, at_most, membership, number};
use crate::rewrite::{combine, empty};

/// The size of a sort is computed up to about two to this power.
const MAX_BITS: u64 = 1 << 17;

/// How many values a sort of elements has.
#[derive(Clone, Debug)]
pub(super) enum Capacity {
    Infinite,
    /// So many in every model.
    Exactly(Integer),
    /// Finitely many, and too many to compute.
    AtLeast(Integer),
    /// At least so many in the candidate model, which has closed a declared sort. No lemma can say so.
    Closed(Integer),
}

impl Capacity {
    pub fn of(sort: SortId, inspection: &Inspection<'_>) -> Self {
        let signature = inspection.signature;
        let mut sizes = Sizes { signature, rough: Cardinalities::default(), known: FxHashMap::default() };
        if sizes.rough.of(signature, sort) != Cardinality::Infinite {
            let size = sizes.of(sort);
            return if size.bits() > MAX_BITS { Self::AtLeast(size) } else { Self::Exactly(size) };
        }
        sizes.rough = inspection.cardinalities();
        match sizes.rough.of(signature, sort) {
            Cardinality::Infinite => Self::Infinite,
            Cardinality::Finite(_) => Self::Closed(sizes.of(sort)),
        }
    }
}

/// The sizes of finite sorts. One of more than [`MAX_BITS`] bits is only a lower bound.
struct Sizes<'a> {
    signature: &'a Signature,
    rough: Cardinalities,
    known: FxHashMap<SortId, Integer>,
}

impl Sizes<'_> {
    fn of(&mut self, sort: SortId) -> Integer {
        let signature = self.signature;
        if let Cardinality::Finite(size) = self.rough.of(signature, sort)
            && let Ok(size) = i64::try_from(size)
        {
            return size.into();
        }
        if let Some(known) = self.known.get(&sort) {
            return known.clone();
        }
        let size = match *signature.kind(sort) {
            SortKind::Array(index, element) => power(self.of(element), &self.of(index)),
            SortKind::Set(element) => power(2.into(), &self.of(element)),
            SortKind::Bits => power(2.into(), &i64::from(sort.width().unwrap_or_default()).into()),
            // Any other sort that is large and finite is a datatype.
            _ => signature.constructors(sort).fold(Integer::ZERO, |sum, constructor| {
                let fields = signature.field_sorts(constructor).map(|field| self.of(field));
                sum + &fields.fold(Integer::ONE, |product, size| times(product, &size))
            }),
        };
        self.known.insert(sort, size.clone());
        size
    }
}

/// The product of two positive numbers, or the first if that is too large already.
fn times(a: Integer, b: &Integer) -> Integer {
    if a.bits() > MAX_BITS { a } else { &a * b }
}

/// A power of a number above one, as far as [`times`] computes it.
fn power(mut base: Integer, exponent: &Integer) -> Integer {
    let (mut result, mut rest) = (Integer::ONE, exponent.to_i64().unwrap_or(i64::MAX));
    while rest > 0 {
        if rest % 2 == 1 {
            result = times(result, &base);
        }
        base = times(base.clone(), &base);
        rest /= 2;
    }
    result
}

impl Component {
    /// Whether a closed sort has more known elements than values. Elements are kept apart, so the theory of their sort
    /// will object before their sets get values. Naming more of them in the meantime would have no end.
    pub fn is_overfull(&self) -> bool {
        let Capacity::Closed(size) = &self.capacity else { return false };
        integer(self.known.len()) > *size
    }
}

impl Sizer<'_, '_> {
    /// Whether the sort has values for these blocks besides its known elements.
    pub(super) fn fits(&self, component: &Component, blocks: &[Block]) -> bool {
        match &component.capacity {
            Capacity::Infinite => true,
            Capacity::Exactly(size) | Capacity::AtLeast(size) | Capacity::Closed(size) => {
                let anonymous = blocks.iter().fold(Integer::ZERO, |sum, block| &sum + &block.count);
                anonymous + &integer(component.known.len()) <= *size
            }
        }
    }

    /// Gives a lemma if a region leaves the known elements outside it no room. It is the union of the sets of `cover`.
    pub(super) fn bound_by_capacity(
        &mut self,
        component: &Component,
        region: &Region,
        cover: &[Literal],
    ) -> Result<(), Stop> {
        let Capacity::Exactly(size) = &component.capacity else { return Ok(()) };
        let (outside, room) = (component.known.minus(&region.known), size - &region.value);
        if integer(outside.len()) <= room {
            return Ok(());
        }
        let too_many = room.to_i64().and_then(|room| usize::try_from(room + 1).ok()).unwrap_or(0);
        for mut group in self.different_elements(&outside, too_many)? {
            let terms = &mut *self.inspection.terms;
            for &element in &group.elements {
                group.claims.extend(cover.iter().map(|part| membership(terms, element, part.set.term, true)));
            }
            let (count, size) = (number(terms, integer(group.elements.len())), number(terms, size.clone()));
            let bound = Claim::Holds(at_most(terms, &[region.size, count], &[size]));
            let lemma = Lemma::new(Rule::SetCapacity, [bound].into_iter().chain(group.claims));
            self.inspection.lemmas.push(Lemma { path: group.elements, ..lemma });
        }
        Ok(())
    }

    /// Names an element of a closed sort if one of the counted sets alone has too many.
    pub(super) fn check_closed_sort(&mut self, component: &Component) -> Result<(), Stop> {
        let Capacity::Closed(size) = &component.capacity else { return Ok(()) };
        let too_large = component.counted.iter().find(|counted| counted.value > *size);
        too_large.map_or(Ok(()), |counted| self.name_an_element(counted))
    }

    /// Compares a set that needs anonymous elements with its known ones. Their `Diff` is a new term of a closed sort,
    /// which the theory that closed it must then accept or refute.
    pub(super) fn name_an_element(&mut self, counted: &Counted) -> Result<(), Stop> {
        let (graph, terms) = (self.inspection.graph, &mut *self.inspection.terms);
        let (sort, known) = (terms.sort(counted.set.term), &self.contents.of_vertex[counted.set.vertex]);
        if counted.value <= integer(known.len()) {
            return Ok(());
        }
        self.inspection.budget.spend(graph.class_limit())?;
        // Each element goes by its oldest term, or every `Diff` could lead to another.
        let (mut listed, mut seen) = (empty(terms, sort), FxHashSet::default());
        for (term, _) in graph.members() {
            if self
                .contents
                .element(graph, term)
                .is_some_and(|element| known.contains(element) && seen.insert(element))
            {
                let singleton = terms.make(Op::Set(SetOp::Singleton), &[term], sort);
                listed = combine(terms, SetOp::Union, singleton, listed);
            }
        }
        let lemma = axioms::extensionality(self.inspection.signature, terms, counted.set.term, listed)?;
        self.inspection.lemmas.push(lemma);
        Ok(())
    }
}
