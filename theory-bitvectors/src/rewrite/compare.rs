//! Equations and comparisons.

use entente_logic::{BitOp, Op, SortId, Stop, TermId, Word};

use super::polynomial::constant_difference;
use super::sums::Sum;
use super::{Rewrite, Rewritten};

impl Rewrite<'_> {
    pub(super) fn equal(&mut self, a: TermId, b: TermId) -> Rewritten {
        if a == b {
            return Ok(TermId::TRUE);
        }
        for (own, other) in [(a, b), (b, a)] {
            if let Some(word) = self.word(other) {
                return self.equal_to(own, &word);
            }
        }
        let simpler = self.deeper(|this| this.equal_inside(a, b))?;
        Ok(simpler.unwrap_or_else(|| self.equation(a, b)))
    }

    fn equation(&mut self, a: TermId, b: TermId) -> TermId {
        self.terms().make(Op::Eq, &[a.min(b), a.max(b)], SortId::BOOL)
    }

    pub(super) fn equal_to(&mut self, term: TermId, word: &Word) -> Rewritten {
        if let Some(decided) = self.decided(term, |own| own == word)? {
            return Ok(decided);
        }
        if let Some(simpler) = self.deeper(|this| this.equal_to_inside(term, word))? {
            return Ok(simpler);
        }
        // A bit has one atom.
        let is_negated = word.width() == 1 && word.is_zero();
        let constant = self.constant(&if is_negated { word.not() } else { word.clone() });
        let atom = self.equation(term, constant);
        if is_negated { self.not(atom) } else { Ok(atom) }
    }

    fn equal_to_inside(&mut self, term: TermId, word: &Word) -> Result<Option<TermId>, Stop> {
        let (op, arguments) = (self.terms().op(term), self.terms().arguments(term).to_vec());
        Ok(Some(match (op, &arguments[..]) {
            (Op::Bits(BitOp::Not), &[inner]) => self.equal_to(inner, &word.not())?,
            (Op::Bits(BitOp::Xor), &[a, b]) if word.is_zero() => self.equal(a, b)?,
            (Op::Bits(BitOp::Concat), _) => {
                let constant = self.constant(word);
                self.equal_in_pieces(term, constant)?
            }
            (Op::Bits(BitOp::SignExtend), &[inner, _]) => match word.slice(0, self.width(inner)) {
                low if low.signed() == word.signed() => self.equal_to(inner, &low)?,
                _ => TermId::FALSE,
            },
            (Op::Bits(BitOp::Add | BitOp::Mul), _) => {
                let constant = self.constant(word);
                return self.equal_sums(term, constant);
            }
            // With a constant branch, there are no more atoms than before.
            (Op::Ite, &[condition, then, otherwise])
                if self.word(then).or(self.word(otherwise)).is_some() =>
            {
                let (then, otherwise) = (self.equal_to(then, word)?, self.equal_to(otherwise, word)?);
                self.ite(condition, then, otherwise)?
            }
            _ => return Ok(None),
        }))
    }

    fn equal_inside(&mut self, a: TermId, b: TermId) -> Result<Option<TermId>, Stop> {
        let (width, ops) = (self.width(a), [a, b].map(|side| self.terms().op(side)));
        let is_variable = |op: &Op| matches!(op, Op::Apply(_));
        if ops.iter().any(|op| matches!(op, Op::Bits(BitOp::Add | BitOp::Mul))) {
            return self.equal_sums(a, b);
        }
        Ok(Some(match ops {
            // An equation with a variable stays whole, for substitution.
            _ if ops.iter().any(is_variable) => return Ok(None),
            _ if width == 1 && self.choice(a).or(self.choice(b)).is_some() => {
                let formulas = [self.equal_to(a, &Word::one(1))?, self.equal_to(b, &Word::one(1))?];
                self.formula(Op::Eq, &formulas)?
            }
            [Op::Bits(BitOp::Not), Op::Bits(BitOp::Not)] => {
                let [a, b] = [a, b].map(|side| self.terms().arguments(side)[0]);
                self.equal(a, b)?
            }
            [Op::Bits(BitOp::Concat), Op::Bits(BitOp::Concat)] if self.has_same_cuts(a, b) => {
                self.equal_in_pieces(a, b)?
            }
            _ => return Ok(None),
        }))
    }

    fn has_same_cuts(&mut self, a: TermId, b: TermId) -> bool {
        let [first, second] = [a, b]
            .map(|side| self.pieces(side).into_iter().map(|piece| self.width(piece)).collect::<Vec<_>>());
        first == second
    }

    /// Each part of a concatenation against its slice of the other side.
    fn equal_in_pieces(&mut self, whole: TermId, other: TermId) -> Rewritten {
        let (mut low, mut conjuncts) = (0, Vec::new());
        for piece in self.pieces(whole).into_iter().rev() {
            let width = self.width(piece);
            conjuncts.push(self.slice(other, low, width).and_then(|part| self.equal(piece, part))?);
            low += width;
        }
        self.formula(Op::And, &conjuncts)
    }

    /// What the sides have in common is dropped where that leaves at most one term on each.
    fn equal_sums(&mut self, a: TermId, b: TermId) -> Result<Option<TermId>, Stop> {
        let width = self.width(a);
        let Sum { summands, constant } = self.combination(&[(a, Word::one(width)), (b, Word::ones(width))]);
        Ok(Some(match &summands[..] {
            [] => TermId::from_bool(constant.is_zero()),
            [(term, factor)] if factor.is_one() && *term != a && *term != b => {
                self.equal_to(*term, &constant.neg())?
            }
            [(term, factor)] if factor.is_ones() && *term != a && *term != b => {
                self.equal_to(*term, &constant)?
            }
            [(x, first), (y, second)]
                if constant.is_zero()
                    && first.add(second).is_zero()
                    && (first.is_one() || second.is_one())
                    && [*x, *y] != [a.min(b), a.max(b)] =>
            {
                self.equal(*x, *y)?
            }
            _ => {
                let (difference, work) = constant_difference(self.terms(), a, b, width);
                self.builder.budget().spend(work)?;
                return Ok(difference.map(|difference| TermId::from_bool(difference.is_zero())));
            }
        }))
    }

    /// `Ult` or `Slt`.
    pub(super) fn less(&mut self, op: BitOp, a: TermId, b: TermId) -> Rewritten {
        let width = self.width(a);
        let (order, least): (fn(&Word, &Word) -> std::cmp::Ordering, _) = if op == BitOp::Ult {
            (Word::cmp_unsigned, Word::zero(width))
        } else {
            (Word::cmp_signed, Word::sign_bit(width))
        };
        for (own, other, is_below) in [(a, b, true), (b, a, false)] {
            let Some(bound) = self.word(other) else { continue };
            let holds =
                |word: &Word| if is_below { order(word, &bound) } else { order(&bound, word) }.is_lt();
            let (near, far) =
                if is_below { (least.clone(), least.not()) } else { (least.not(), least.clone()) };
            if let Some(decided) = self.decided(own, holds)? {
                return Ok(decided);
            } else if bound == near {
                return Ok(TermId::FALSE);
            } else if bound == far {
                return self.equal_to(own, &far).and_then(|is_far| self.not(is_far));
            } else if bound == near.add(&if is_below { Word::one(width) } else { Word::ones(width) }) {
                return self.equal_to(own, &near);
            }
        }
        Ok(if a == b { TermId::FALSE } else { self.terms().make(Op::Bits(op), &[a, b], SortId::BOOL) })
    }
}
