//! The operators that work bit by bit.

use entente_logic::{BitOp, Op, Stop, TermId, Word};

use super::{Rewrite, Rewritten};

/// A mask with up to so many runs of equal bits becomes slices.
const MAX_RUNS: usize = 3;

impl Rewrite<'_> {
    pub(super) fn complement(&mut self, term: TermId) -> Rewritten {
        let width = self.width(term);
        let simpler = self
            .computed(term, Word::not)?
            .or_else(|| self.parts(term, Op::Bits(BitOp::Not)).map(|[inner]| inner));
        Ok(simpler.unwrap_or_else(|| self.make(BitOp::Not, &[term], width)))
    }

    /// `And`, `Or` or `Xor`.
    pub(super) fn bitwise(&mut self, op: BitOp, a: TermId, b: TermId) -> Rewritten {
        let width = self.width(a);
        let (compute, connective): (fn(&Word, &Word) -> Word, _) = match op {
            BitOp::And => (Word::and, Op::And),
            BitOp::Or => (Word::or, Op::Or),
            _ => (Word::xor, Op::Xor),
        };
        for (own, other) in [(a, b), (b, a)] {
            if let Some(mask) = self.word(other)
                && let Some(masked) = self.masked(op, own, &mask, compute)?
            {
                return Ok(masked);
            }
            if self.parts(own, Op::Bits(BitOp::Not)) == Some([other]) {
                return Ok(self.constant(&compute(&Word::zero(width), &Word::ones(width))));
            }
        }
        if a == b {
            return Ok(if op == BitOp::Xor { self.constant(&Word::zero(width)) } else { a });
        }
        if width == 1 {
            let formulas = [self.equal_to(a, &Word::one(1))?, self.equal_to(b, &Word::one(1))?];
            return self.formula(connective, &formulas).and_then(|formula| self.bit_of(formula));
        }
        Ok(self.make(op, &[a.min(b), a.max(b)], width))
    }

    fn masked(
        &mut self,
        op: BitOp,
        term: TermId,
        mask: &Word,
        compute: fn(&Word, &Word) -> Word,
    ) -> Result<Option<TermId>, Stop> {
        if let Some(computed) = self.computed(term, |word| compute(word, mask))? {
            return Ok(Some(computed));
        }
        let width = mask.width();
        self.builder.budget().spend(width as usize / 8)?;
        let starts = (0..width).filter(|&place| place == 0 || mask.bit(place) != mask.bit(place - 1));
        let mut bounds: Vec<u32> = starts.take(MAX_RUNS + 1).collect();
        if bounds.len() > MAX_RUNS {
            return Ok(None);
        }
        bounds.push(width);
        let mut parts = Vec::new();
        for run in bounds.windows(2).rev() {
            let (low, length) = (run[0], run[1] - run[0]);
            parts.push(match (op, mask.bit(low)) {
                (BitOp::And, false) | (BitOp::Or, true) => self.constant(&mask.slice(low, length)),
                (BitOp::Xor, true) => self.slice(term, low, length).and_then(|part| self.complement(part))?,
                _ => self.slice(term, low, length)?,
            });
        }
        self.concat(&parts).map(Some)
    }
}
