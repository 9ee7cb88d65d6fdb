//! Deciding an equation whose sides differ by a constant once they are multiplied out. Two circuits for one product
//! are about the hardest thing there is for a SAT solver.

use entente_logic::{BitOp, Op, TermId, Terms, Word};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// An attempt ends after so many terms and products of monomials.
const MAX_STEPS: usize = 2000;
const MAX_DEPTH: u32 = 48;
const MAX_DEGREE: usize = 32;

/// The coefficient of each product of terms in order. None is 0.
type Polynomial = FxHashMap<SmallVec<[TermId; 4]>, Word>;

/// `a − b` if that is found to be a constant, and the work done.
pub(super) fn constant_difference(terms: &Terms, a: TermId, b: TermId, width: u32) -> (Option<Word>, usize) {
    let mut expansion = Expansion { terms, width, steps: 0 };
    let difference = expansion.expand(a, 0).zip(expansion.expand(b, 0)).and_then(|(mut own, other)| {
        other.into_iter().for_each(|(monomial, factor)| add(&mut own, monomial, factor.neg()));
        let constant = own.remove(&SmallVec::new()).unwrap_or_else(|| Word::zero(width));
        own.is_empty().then_some(constant)
    });
    (difference, expansion.steps * (1 + width as usize / 64))
}

fn add(polynomial: &mut Polynomial, monomial: SmallVec<[TermId; 4]>, factor: Word) {
    let total = polynomial.remove(&monomial).map_or_else(|| factor.clone(), |known| known.add(&factor));
    if !total.is_zero() {
        polynomial.insert(monomial, total);
    }
}

struct Expansion<'a> {
    terms: &'a Terms,
    width: u32,
    steps: usize,
}

impl Expansion<'_> {
    fn step(&mut self) -> Option<()> {
        self.steps += 1;
        (self.steps * (1 + self.width as usize / 1024) <= MAX_STEPS).then_some(())
    }

    fn expand(&mut self, term: TermId, depth: u32) -> Option<Polynomial> {
        self.step().filter(|()| depth < MAX_DEPTH)?;
        let (mut result, one) = (Polynomial::default(), Word::one(self.width));
        match (self.terms.op(term), self.terms.arguments(term)) {
            (Op::Number(_), _) => add(&mut result, SmallVec::new(), self.terms.as_word(term)?),
            (Op::Bits(BitOp::Not), &[inner]) => {
                add(&mut result, SmallVec::new(), one.neg());
                self.expand(inner, depth + 1)?
                    .into_iter()
                    .for_each(|(monomial, factor)| add(&mut result, monomial, factor.neg()));
            }
            (Op::Bits(BitOp::Add), summands) => {
                for &summand in summands {
                    for (monomial, factor) in self.expand(summand, depth + 1)? {
                        self.step()?;
                        add(&mut result, monomial, factor);
                    }
                }
            }
            (Op::Bits(BitOp::Mul), factors) => {
                add(&mut result, SmallVec::new(), one);
                for &factor in factors {
                    let factor = self.expand(factor, depth + 1)?;
                    result = self.product(&result, &factor)?;
                }
            }
            _ => add(&mut result, SmallVec::from_elem(term, 1), one),
        }
        Some(result)
    }

    fn product(&mut self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        let mut product = Polynomial::default();
        for ((own, first), (other, second)) in
            a.iter().flat_map(|own| b.iter().map(move |other| (own, other)))
        {
            self.step().filter(|()| own.len() + other.len() <= MAX_DEGREE)?;
            let mut monomial: SmallVec<[TermId; 4]> = own.iter().chain(other).copied().collect();
            monomial.sort_unstable();
            add(&mut product, monomial, first.mul(second));
        }
        Some(product)
    }
}
