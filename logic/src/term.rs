//! Hash-consed terms in flat arrays.
//!
//! A term's arguments are always older than the term, so ascending ids are a bottom-up order and
//! forgetting the newest terms is a truncation.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::{ArithOp, Id, IdVec, Op, Rational, SortId, Stop, define_id, ensure};

define_id!(
    /// A term of one [`Terms`] store.
    pub TermId
);
define_id!(
    /// A number of one [`Terms`] store.
    pub NumberId
);

impl TermId {
    /// `true`, in every store.
    pub const TRUE: Self = Self(0);
    /// `false`, in every store.
    pub const FALSE: Self = Self(1);

    /// `true` or `false`.
    pub fn from_bool(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

#[derive(Clone, Copy, Debug)]
struct Node {
    op: Op,
    sort: SortId,
    first_argument: u32,
    arity: u32,
    /// How many terms have this one as an argument, up to 255.
    uses: u8,
    is_nonlinear: bool,
}

/// A store of terms. It checks no sorts; [`Language`](crate::Language) does.
#[derive(Clone, Debug)]
pub struct Terms {
    nodes: IdVec<TermId, Node>,
    arguments: Vec<TermId>,
    numbers: IndexSet<Rational, FxBuildHasher>,
    /// The sum of [`Rational::extra_words`] over the numbers.
    number_words: usize,
    /// Each term beside its hash, so that growing the table does not touch the terms.
    table: HashTable<(TermId, u32)>,
    /// Whether it has ever had a bit-vector.
    pub(crate) has_had_bits: bool,
}

/// A state of a [`Terms`] store to return to.
#[derive(Clone, Copy, Debug)]
pub struct TermsMark {
    terms: usize,
    numbers: usize,
    number_words: usize,
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Self {
            nodes: IdVec::default(),
            arguments: Vec::new(),
            numbers: IndexSet::default(),
            number_words: 0,
            table: HashTable::new(),
            has_had_bits: false,
        };
        terms.make(Op::True, &[], SortId::BOOL);
        terms.make(Op::False, &[], SortId::BOOL);
        terms
    }
}

fn short_hash(op: Op, arguments: &[TermId], sort: SortId) -> u32 {
    FxBuildHasher.hash_one((op, sort, arguments)) as u32
}

/// The table takes its bucket from the low bits and its tag from the high ones.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Terms {
    /// Where computing numbers should stop. A chain of products stores every partial result, and so takes
    /// memory with the square of its length.
    pub const MAX_NUMBER_MEBIBYTES: usize = 256;

    /// The number of terms; ids run from 0 to just below it.
    #[inline]
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// Every term, oldest first.
    pub fn ids(&self) -> impl Iterator<Item = TermId> + use<> {
        self.nodes.ids()
    }

    /// The head of `term`.
    #[inline]
    pub fn op(&self, term: TermId) -> Op {
        self.nodes[term].op
    }

    /// The sort of `term`.
    #[inline]
    pub fn sort(&self, term: TermId) -> SortId {
        self.nodes[term].sort
    }

    /// The arguments of `term`.
    #[inline]
    pub fn arguments(&self, term: TermId) -> &[TermId] {
        let node = &self.nodes[term];
        &self.arguments[node.first_argument as usize..][..node.arity as usize]
    }

    /// The first `N` arguments of `term`, which must have so many.
    #[inline]
    pub fn operands<const N: usize>(&self, term: TermId) -> [TermId; N] {
        let arguments = self.arguments(term);
        std::array::from_fn(|place| arguments[place])
    }

    /// A formula without its negation, and whether it had none.
    #[inline]
    pub fn strip_not(&self, formula: TermId) -> (TermId, bool) {
        match self.op(formula) {
            Op::Not => (self.arguments(formula)[0], false),
            _ => (formula, true),
        }
    }

    /// The value of `term`, if it is a number.
    #[inline]
    pub fn as_number(&self, term: TermId) -> Option<&Rational> {
        match self.op(term) {
            Op::Number(number) => Some(&self.numbers[number.index()]),
            _ => None,
        }
    }

    /// The value of `number`, if it is one of this store.
    pub fn lookup_number(&self, number: NumberId) -> Option<&Rational> {
        self.numbers.get_index(number.index())
    }

    /// Whether `term` has been an argument more than once.
    #[inline]
    pub fn is_shared(&self, term: TermId) -> bool {
        self.nodes[term].uses > 1
    }

    /// How often `term` has been an argument; none if that is too often to count.
    pub fn uses(&self, term: TermId) -> Option<usize> {
        Some(self.nodes[term].uses).filter(|&uses| uses < u8::MAX).map(usize::from)
    }

    /// Whether `term` holds a product of two non-numbers or a division by a non-number.
    #[inline]
    pub fn is_nonlinear(&self, term: TermId) -> bool {
        self.nodes[term].is_nonlinear
    }

    /// The term for a number.
    pub fn number(&mut self, value: Rational, sort: SortId) -> TermId {
        debug_assert!(
            sort == SortId::REAL || (sort == SortId::INT || sort.width().is_some()) && value.is_integer()
        );
        let (index, is_new) = self.numbers.insert_full(value);
        if is_new {
            self.number_words += self.numbers[index].extra_words();
        }
        self.make(Op::Number(NumberId::from_index(index)), &[], sort)
    }

    /// Whether any number has [extra words](Rational::extra_words).
    #[inline]
    pub fn has_large_numbers(&self) -> bool {
        self.number_words > 0
    }

    /// Whether the numbers take more than [`MAX_NUMBER_MEBIBYTES`](Self::MAX_NUMBER_MEBIBYTES).
    pub fn is_full_of_numbers(&self) -> bool {
        self.number_words > (Self::MAX_NUMBER_MEBIBYTES << 20) / size_of::<u64>()
    }

    /// The term with these parts, if it has been made.
    pub fn find(&self, op: Op, arguments: &[TermId], sort: SortId) -> Option<TermId> {
        self.find_hashed(short_hash(op, arguments, sort), op, arguments, sort)
    }

    #[inline]
    fn find_hashed(&self, hash: u32, op: Op, arguments: &[TermId], sort: SortId) -> Option<TermId> {
        let is_match = |&(term, other): &(TermId, u32)| {
            other == hash
                && self.op(term) == op
                && self.sort(term) == sort
                && self.arguments(term) == arguments
        };
        self.table.find(spread(hash), is_match).map(|entry| entry.0)
    }

    /// The term with these parts.
    pub fn make(&mut self, op: Op, arguments: &[TermId], sort: SortId) -> TermId {
        let hash = short_hash(op, arguments, sort);
        if let Some(term) = self.find_hashed(hash, op, arguments, sort) {
            return term;
        }
        let mut is_nonlinear = match op {
            Op::Arith(ArithOp::Mul) => {
                arguments.iter().filter(|&&factor| self.as_number(factor).is_none()).count() > 1
            }
            Op::Arith(ArithOp::Divide | ArithOp::Div | ArithOp::Mod) => {
                self.as_number(arguments[1]).is_none()
            }
            _ => false,
        };
        for &argument in arguments {
            let node = &mut self.nodes[argument];
            node.uses = node.uses.saturating_add(1);
            is_nonlinear |= node.is_nonlinear;
        }
        let (first_argument, arity) = (self.arguments.len() as u32, arguments.len() as u32);
        self.arguments.extend_from_slice(arguments);
        self.has_had_bits |= sort.width().is_some();
        let term = self.nodes.add(Node { op, sort, first_argument, arity, uses: 0, is_nonlinear });
        self.table.insert_unique(spread(hash), (term, hash), |entry| spread(entry.1));
        term
    }

    /// The present state.
    pub fn mark(&self) -> TermsMark {
        TermsMark { terms: self.nodes.len(), numbers: self.numbers.len(), number_words: self.number_words }
    }

    /// Forgets every term made since `mark`.
    pub fn truncate(&mut self, mark: TermsMark) {
        while self.nodes.len() > mark.terms {
            let term = TermId::from_index(self.nodes.len() - 1);
            let hash = short_hash(self.op(term), self.arguments(term), self.sort(term));
            if let Ok(entry) = self.table.find_entry(spread(hash), |entry| entry.0 == term) {
                entry.remove();
            }
            for argument in self.arguments.drain(self.nodes[term].first_argument as usize..) {
                let uses = &mut self.nodes[argument].uses;
                *uses -= u8::from(*uses < u8::MAX);
            }
            self.nodes.pop();
        }
        self.numbers.truncate(mark.numbers);
        self.number_words = mark.number_words;
    }

    /// Checks that every term is well formed, findable and younger than its arguments.
    pub fn check_invariants(&self) -> Result<(), Stop> {
        let (mut uses, mut end) = (vec![0usize; self.count()], 0);
        for (term, node) in self.nodes.ids().zip(self.nodes.iter()) {
            ensure!(node.first_argument as usize == end, "the arguments of terms are not contiguous");
            end += node.arity as usize;
            ensure!(end <= self.arguments.len(), "a term has lost its arguments");
            for &argument in self.arguments(term) {
                ensure!(argument < term, "a term is older than its argument");
                uses[argument.index()] += 1;
            }
            if let Op::Number(number) = node.op {
                ensure!(self.lookup_number(number).is_some(), "a term has lost its number");
            }
            ensure!(
                node.op != Op::Arith(ArithOp::Linear) || self.is_sum(self.arguments(term)),
                "a sum is malformed"
            );
        }
        let is_listed = |&(term, _): &(TermId, u32)| term.index() < self.count();
        ensure!(
            self.table.len() == self.count() && self.table.iter().all(is_listed),
            "the table of terms has a stray entry"
        );
        for term in self.nodes.ids() {
            let found = self.find(self.op(term), self.arguments(term), self.sort(term));
            ensure!(found == Some(term), "a term cannot be found by its parts");
            ensure!(
                self.uses(term).is_none_or(|count| count == uses[term.index()]),
                "the uses of a term are miscounted"
            );
        }
        let words: usize = self.numbers.iter().map(Rational::extra_words).sum();
        ensure!(words == self.number_words, "the size of the numbers is miscounted");
        Ok(())
    }

    /// Whether these can be the arguments of an [`ArithOp::Linear`].
    fn is_sum(&self, arguments: &[TermId]) -> bool {
        let [constant, products @ ..] = arguments else { return false };
        let mut numbers = products.iter().step_by(2).chain([constant]);
        products.len().is_multiple_of(2) && numbers.all(|&number| self.as_number(number).is_some())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_corrupted_store_is_reported() {
        let mut terms = Terms::default();
        let negation = terms.make(Op::Not, &[TermId::TRUE], SortId::BOOL);
        assert_eq!(terms.check_invariants(), Ok(()));
        let corruptions: [fn(&mut Terms, TermId); 4] = [
            |terms, term| terms.nodes[term].op = Op::Or,
            |terms, term| terms.nodes[term].arity = 9,
            |terms, term| terms.arguments[0] = term,
            |terms, term| _ = terms.make(Op::Arith(ArithOp::Linear), &[term], SortId::INT),
        ];
        for corrupt in corruptions {
            let mut broken = terms.clone();
            corrupt(&mut broken, negation);
            assert!(broken.check_invariants().is_err());
        }
    }
}
