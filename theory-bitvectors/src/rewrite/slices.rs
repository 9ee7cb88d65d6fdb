//! Concatenations, slices, extensions, shifts and rotations.

use entente_logic::{BitOp, Op, Stop, TermId, Word};

use super::{Rewrite, Rewritten, index};

/// Concatenations are merged into one up to so many parts.
const MAX_PARTS: usize = 64;

impl Rewrite<'_> {
    /// The parts of a term, the most significant first. One that is no concatenation is its only part.
    pub(super) fn pieces(&mut self, term: TermId) -> Vec<TermId> {
        let terms = self.terms();
        if terms.op(term) == Op::Bits(BitOp::Concat) { terms.arguments(term).to_vec() } else { vec![term] }
    }

    pub(super) fn concat(&mut self, parts: &[TermId]) -> Rewritten {
        let mut flat: Vec<TermId> = parts.iter().flat_map(|&part| self.pieces(part)).collect();
        if flat.len() > MAX_PARTS {
            flat = parts.to_vec();
        }
        let (mut merged, mut width) = (Vec::<TermId>::new(), 0);
        for part in flat {
            width += self.width(part);
            match merged.last().map_or(Ok(None), |&higher| self.join(higher, part))? {
                Some(joined) => _ = merged.splice(merged.len() - 1.., [joined]),
                None => merged.push(part),
            }
        }
        Ok(if let [only] = merged[..] { only } else { self.make(BitOp::Concat, &merged, width) })
    }

    /// One term for two neighbours, if they are constants or slices that meet.
    fn join(&mut self, high: TermId, low: TermId) -> Result<Option<TermId>, Stop> {
        if let Some((high, low)) = self.word(high).zip(self.word(low)) {
            return Ok(Some(self.constant(&high.concat(&low))));
        }
        let (Some([whole, _, start]), Some([same, end, first])) =
            (self.parts(high, Op::Bits(BitOp::Extract)), self.parts(low, Op::Bits(BitOp::Extract)))
        else {
            return Ok(None);
        };
        if whole != same || index(self.terms(), start)? != index(self.terms(), end)? + 1 {
            return Ok(None);
        }
        let (first, width) = (index(self.terms(), first)? as u32, self.width(high) + self.width(low));
        Ok(Some(self.plain_slice(whole, first, width)))
    }

    /// So many bits from the place `low` on.
    pub(super) fn slice(&mut self, term: TermId, low: u32, width: u32) -> Rewritten {
        if width == self.width(term) {
            return Ok(term);
        }
        if let Some(computed) = self.computed(term, |word| word.slice(low, width))? {
            return Ok(computed);
        }
        let inside = self.deeper(|this| this.slice_inside(term, low, width))?;
        Ok(inside.unwrap_or_else(|| self.plain_slice(term, low, width)))
    }

    fn plain_slice(&mut self, term: TermId, low: u32, width: u32) -> TermId {
        let arguments = [term, self.integer(low + width - 1), self.integer(low)];
        if width == self.width(term) { term } else { self.make(BitOp::Extract, &arguments, width) }
    }

    fn slice_inside(&mut self, term: TermId, low: u32, width: u32) -> Result<Option<TermId>, Stop> {
        let Op::Bits(op) = self.terms().op(term) else { return Ok(None) };
        let arguments = self.terms().arguments(term).to_vec();
        Ok(Some(match (op, &arguments[..]) {
            (BitOp::Extract, &[whole, _, start]) => {
                let start = index(self.terms(), start)? as u32;
                self.slice(whole, start + low, width)?
            }
            (BitOp::Not, &[inner]) => self.slice(inner, low, width).and_then(|part| self.complement(part))?,
            (BitOp::SignExtend, &[inner, _]) => {
                let own = self.width(inner);
                let start = low.min(own - 1);
                let kept = width.min(own - start);
                self.slice(inner, start, kept).and_then(|part| self.sign_extend(part, width - kept))?
            }
            (BitOp::And | BitOp::Or | BitOp::Xor, &[a, b]) if self.word(a).or(self.word(b)).is_some() => {
                let (a, b) = (self.slice(a, low, width)?, self.slice(b, low, width)?);
                self.bitwise(op, a, b)?
            }
            (BitOp::Concat, parts) => {
                let (mut end, mut kept) = (self.width(term), Vec::new());
                for &part in parts {
                    let start = end - self.width(part);
                    let (from, to) = (start.max(low), std::mem::replace(&mut end, start).min(low + width));
                    if from < to {
                        kept.push(self.slice(part, from - start, to - from)?);
                    }
                }
                self.concat(&kept)?
            }
            _ => return Ok(None),
        }))
    }

    pub(super) fn zero_extend(&mut self, term: TermId, count: u32) -> Rewritten {
        if count == 0 {
            return Ok(term);
        }
        let zeros = Word::zero(count);
        match self.computed(term, |word| zeros.concat(word))? {
            Some(computed) => Ok(computed),
            None => {
                let zeros = self.constant(&zeros);
                self.concat(&[zeros, term])
            }
        }
    }

    pub(super) fn sign_extend(&mut self, term: TermId, count: u32) -> Rewritten {
        let width = self.width(term) + count;
        if let Some(computed) = self.computed(term, |word| Word::wrapping(&word.signed(), width))? {
            return Ok(computed);
        }
        let highest = self.pieces(term)[0];
        if count == 0 || self.word(highest).is_some_and(|word| !word.is_negative()) {
            return self.zero_extend(term, count);
        }
        let inner = self.parts(term, Op::Bits(BitOp::SignExtend)).map_or(term, |[inner, _]| inner);
        let count = width - self.width(inner);
        let count = self.integer(count);
        Ok(self.make(BitOp::SignExtend, &[inner, count], width))
    }

    /// By doubling, so that a million copies are twenty terms.
    pub(super) fn repeat(&mut self, term: TermId, count: u32) -> Rewritten {
        if self.width(term) == 1 {
            return self.sign_extend(term, count - 1);
        }
        (0..count.ilog2())
            .rev()
            .try_fold(term, |half, bit| self.concat(&[half, half, term][..2 + (count >> bit & 1) as usize]))
    }

    /// The distance is below the width.
    pub(super) fn rotate(&mut self, term: TermId, distance: u32, is_left: bool) -> Rewritten {
        let width = self.width(term);
        if distance == 0 {
            return Ok(term);
        }
        let cut = if is_left { width - distance } else { distance };
        let parts = [self.slice(term, 0, cut)?, self.slice(term, cut, width - cut)?];
        self.concat(&parts)
    }

    pub(super) fn rotate_by(&mut self, term: TermId, distance: TermId, is_left: bool) -> Rewritten {
        let width = self.width(term);
        let whole = self.constant(&Word::from_u64(width.into(), width));
        let near = self.divide(BitOp::Urem, distance, whole)?;
        let far = self.subtract(whole, near)?;
        let (up, down) = if is_left { (near, far) } else { (far, near) };
        let (high, low) = (self.shift(BitOp::Shl, term, up)?, self.shift(BitOp::Lshr, term, down)?);
        self.bitwise(BitOp::Or, high, low)
    }

    pub(super) fn shift(&mut self, op: BitOp, term: TermId, distance: TermId) -> Rewritten {
        let width = self.width(term);
        match self.word(distance) {
            Some(distance) => self.shift_by(op, term, distance.distance()),
            None if self.word(term).is_some_and(|word| word.is_zero()) => Ok(term),
            None => Ok(self.make(op, &[term, distance], width)),
        }
    }

    /// The distance is at most the width.
    pub(super) fn shift_by(&mut self, op: BitOp, term: TermId, distance: u32) -> Rewritten {
        let width = self.width(term);
        match op {
            _ if distance == 0 => Ok(term),
            BitOp::Ashr => {
                let distance = distance.min(width - 1);
                self.slice(term, distance, width - distance).and_then(|kept| self.sign_extend(kept, distance))
            }
            _ if distance == width => Ok(self.constant(&Word::zero(width))),
            BitOp::Lshr => {
                self.slice(term, distance, width - distance).and_then(|kept| self.zero_extend(kept, distance))
            }
            _ => {
                let parts = [self.slice(term, 0, width - distance)?, self.constant(&Word::zero(distance))];
                self.concat(&parts)
            }
        }
    }
}
