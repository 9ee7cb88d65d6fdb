//! Sums and products modulo 2 to the width.
//!
//! A sum has its summands in the order of their terms, and then its constant. A summand is a term, or the product of
//! a constant and a term. Any other product has no constant, and its factors are in order. Sums and products are merged
//! into their parents only while they are short: a long one that is shared would else be computed again for each.

use entente_logic::{BitOp, Op, TermId, Terms, Word};

use super::{Rewrite, Rewritten};

const MAX_SUMMANDS: usize = 8;
const MAX_FACTORS: usize = 4;

/// A constant and multiples of terms.
#[derive(Clone, Debug)]
pub(super) struct Sum {
    pub summands: Vec<(TermId, Word)>,
    pub constant: Word,
}

/// The term and the constant factor of a summand, which must be a bit-vector.
pub(crate) fn summand(terms: &Terms, term: TermId) -> (TermId, Word) {
    if let (Op::Bits(BitOp::Mul), &[first, second]) = (terms.op(term), terms.arguments(term))
        && let Some(factor) = terms.as_word(first)
    {
        return (second, factor);
    }
    (term, Word::one(terms.sort(term).width().unwrap_or(1)))
}

/// The summands of a term but for its constant, and that constant.
fn with_offset<'a>(terms: &'a Terms, term: &'a TermId) -> (&'a [TermId], Option<TermId>) {
    let all = if terms.op(*term) == Op::Bits(BitOp::Add) {
        terms.arguments(*term)
    } else {
        std::slice::from_ref(term)
    };
    match all {
        [others @ .., last] if terms.as_number(*last).is_some() => (others, Some(*last)),
        _ => (all, None),
    }
}

/// Whether two terms in normal form are bit-vectors that differ by a constant other than 0.
pub fn differ_by_offset(terms: &Terms, a: TermId, b: TermId) -> bool {
    let ((first, own), (second, other)) = (with_offset(terms, &a), with_offset(terms, &b));
    terms.sort(a).width().is_some() && first == second && own != other
}

impl Sum {
    fn normalize(&mut self) {
        self.summands.sort_by_key(|summand| summand.0);
        self.summands.dedup_by(|later, earlier| {
            let is_same = later.0 == earlier.0;
            if is_same {
                earlier.1 = earlier.1.add(&later.1);
            }
            is_same
        });
        self.summands.retain(|summand| !summand.1.is_zero());
    }
}

impl Rewrite<'_> {
    /// The sum of multiples of terms, of which there must be one.
    pub(super) fn combination(&mut self, multiples: &[(TermId, Word)]) -> Sum {
        let terms = &*self.terms();
        let mut sum = Sum { summands: Vec::new(), constant: Word::zero(multiples[0].1.width()) };
        for (term, factor) in multiples {
            let (summands, constant) = with_offset(terms, term);
            if let Some(constant) = constant.and_then(|constant| terms.as_word(constant)) {
                sum.constant = sum.constant.add(&constant.mul(factor));
            }
            let scaled =
                summands.iter().map(|&own| summand(terms, own)).map(|(own, inner)| (own, inner.mul(factor)));
            sum.summands.extend(scaled);
        }
        sum.normalize();
        sum
    }

    pub(super) fn term_of(&mut self, sum: &Sum) -> TermId {
        let width = sum.constant.width();
        let mut arguments = Vec::new();
        for (term, factor) in &sum.summands {
            let constant = (!factor.is_one()).then(|| self.constant(factor));
            arguments
                .push(constant.map_or(*term, |constant| self.make(BitOp::Mul, &[constant, *term], width)));
        }
        if !sum.constant.is_zero() || arguments.is_empty() {
            arguments.push(self.constant(&sum.constant));
        }
        if let [only] = arguments[..] { only } else { self.make(BitOp::Add, &arguments, width) }
    }

    fn combine(&mut self, multiples: &[(TermId, Word)]) -> TermId {
        let mut sum = self.combination(multiples);
        if sum.summands.len() > MAX_SUMMANDS.max(multiples.len()) {
            // Only constants are taken out, and inner sums stay whole.
            sum = Sum { summands: Vec::new(), constant: Word::zero(sum.constant.width()) };
            for (term, factor) in multiples {
                let (own, inner) = summand(self.terms(), *term);
                match self.word(own) {
                    Some(word) => sum.constant = sum.constant.add(&word.mul(factor)),
                    None => sum.summands.push((own, inner.mul(factor))),
                }
            }
            sum.normalize();
        }
        self.term_of(&sum)
    }

    pub(super) fn add(&mut self, summands: &[TermId]) -> Rewritten {
        let one = Word::one(self.width(summands[0]));
        if let (1, &[a, b]) = (one.width(), summands) {
            return self.bitwise(BitOp::Xor, a, b);
        }
        let multiples: Vec<_> = summands.iter().map(|&term| (term, one.clone())).collect();
        Ok(self.combine(&multiples))
    }

    pub(super) fn negate(&mut self, term: TermId) -> Rewritten {
        let minus_one = Word::ones(self.width(term));
        Ok(self.computed(term, Word::neg)?.unwrap_or_else(|| self.combine(&[(term, minus_one)])))
    }

    pub(super) fn subtract(&mut self, a: TermId, b: TermId) -> Rewritten {
        let width = self.width(a);
        Ok(self.combine(&[(a, Word::one(width)), (b, Word::ones(width))]))
    }

    pub(super) fn multiply(&mut self, a: TermId, b: TermId) -> Rewritten {
        let width = self.width(a);
        for (own, other) in [(a, b), (b, a)] {
            if let Some(factor) = self.word(other) {
                return Ok(self.scale(own, factor));
            }
        }
        let ((a, first), (b, second)) = (summand(self.terms(), a), summand(self.terms(), b));
        let terms = &*self.terms();
        let factors_of = |term: TermId| {
            if terms.op(term) == Op::Bits(BitOp::Mul) { terms.arguments(term).to_vec() } else { vec![term] }
        };
        let mut factors = [factors_of(a), factors_of(b)].concat();
        if factors.len() > MAX_FACTORS {
            factors = vec![a, b];
        }
        factors.sort_unstable();
        let product = self.make(BitOp::Mul, &factors, width);
        Ok(self.scale(product, first.mul(&second)))
    }

    /// A multiple of a sum stays one multiplication, unless its factor is a shift or its sum has one summand.
    fn scale(&mut self, term: TermId, factor: Word) -> TermId {
        let is_cheap = factor.count_ones().min(factor.neg().count_ones()) <= 1;
        if is_cheap || with_offset(self.terms(), &term).0.len() <= 1 {
            return self.combine(&[(term, factor)]);
        }
        self.term_of(&Sum { constant: Word::zero(factor.width()), summands: vec![(term, factor)] })
    }
}
