//! Division, the predicates of overflow, and the conversions to and from integers.

use entente_logic::{ArithOp, BitOp, Op, Rational, SortId, TermId, Word};

use super::{ILL_SORTED, Rewrite, Rewritten};

impl Rewrite<'_> {
    /// `Udiv` or `Urem`.
    pub(super) fn divide(&mut self, op: BitOp, dividend: TermId, divisor: TermId) -> Rewritten {
        let (width, is_quotient) = (self.width(dividend), op == BitOp::Udiv);
        if let Some(word) = self.word(divisor) {
            if let Some(computed) =
                self.computed(dividend, |own| if is_quotient { own.udiv(&word) } else { own.urem(&word) })?
            {
                return Ok(computed);
            }
            match word.logarithm() {
                Some(exponent) if is_quotient => return self.shift_by(BitOp::Lshr, dividend, exponent),
                Some(0) => return Ok(self.constant(&Word::zero(width))),
                Some(exponent) => {
                    return self
                        .slice(dividend, 0, exponent)
                        .and_then(|low| self.zero_extend(low, width - exponent));
                }
                None if word.is_zero() => {
                    return Ok(if is_quotient { self.constant(&Word::ones(width)) } else { dividend });
                }
                None => {}
            }
        }
        Ok(if dividend == divisor && !is_quotient {
            self.constant(&Word::zero(width))
        } else {
            self.make(op, &[dividend, divisor], width)
        })
    }

    fn is_negative(&mut self, term: TermId) -> Rewritten {
        let width = self.width(term);
        self.slice(term, width - 1, 1).and_then(|sign| self.equal_to(sign, &Word::one(1)))
    }

    fn negate_if(&mut self, condition: TermId, term: TermId) -> Rewritten {
        self.negate(term).and_then(|negated| self.ite(condition, negated, term))
    }

    /// As SMT-LIB defines them, by the unsigned operations on the absolute values.
    pub(super) fn divide_signed(&mut self, op: BitOp, a: TermId, b: TermId) -> Rewritten {
        let signs = [self.is_negative(a)?, self.is_negative(b)?];
        let (dividend, divisor) = (self.negate_if(signs[0], a)?, self.negate_if(signs[1], b)?);
        let signs_differ = self.formula(Op::Xor, &signs)?;
        if op == BitOp::Sdiv {
            return self
                .divide(BitOp::Udiv, dividend, divisor)
                .and_then(|size| self.negate_if(signs_differ, size));
        }
        let size = self.divide(BitOp::Urem, dividend, divisor)?;
        let remainder = self.negate_if(signs[0], size)?;
        if op == BitOp::Srem {
            return Ok(remainder);
        }
        let zero = Word::zero(self.width(a));
        let is_inexact = self.equal_to(size, &zero).and_then(|is_exact| self.not(is_exact))?;
        let (wraps, wrapped) =
            (self.formula(Op::And, &[signs_differ, is_inexact])?, self.add(&[remainder, b])?);
        self.ite(wraps, wrapped, remainder)
    }

    pub(super) fn overflow(&mut self, op: BitOp, a: TermId, b: TermId) -> Rewritten {
        let width = self.width(a);
        match op {
            BitOp::Uaddo => self.complement(a).and_then(|room| self.less(BitOp::Ult, room, b)),
            BitOp::Usubo => self.less(BitOp::Ult, a, b),
            // The result is on the wrong side of the first operand.
            BitOp::Saddo | BitOp::Ssubo => {
                let result = if op == BitOp::Saddo { self.add(&[a, b])? } else { self.subtract(a, b)? };
                let (low, high) = if op == BitOp::Saddo { (result, a) } else { (a, result) };
                let facts = [self.less(BitOp::Slt, low, high)?, self.is_negative(b)?];
                self.formula(Op::Xor, &facts)
            }
            BitOp::Sdivo => {
                let facts =
                    [self.equal_to(a, &Word::sign_bit(width))?, self.equal_to(b, &Word::ones(width))?];
                self.formula(Op::And, &facts)
            }
            BitOp::Umulo | BitOp::UmulNoOverflow => {
                let (a, b) = (self.zero_extend(a, width)?, self.zero_extend(b, width)?);
                let high = self.multiply(a, b).and_then(|product| self.slice(product, width, width))?;
                let fits = self.equal_to(high, &Word::zero(width))?;
                if op == BitOp::Umulo { self.not(fits) } else { Ok(fits) }
            }
            BitOp::Smulo | BitOp::SmulNoOverflow | BitOp::SmulNoUnderflow => {
                let (a, b) = (self.sign_extend(a, width)?, self.sign_extend(b, width)?);
                let product = self.multiply(a, b)?;
                let least = Word::wrapping(&Word::sign_bit(width).signed(), 2 * width);
                let (greatest, least) = (self.constant(&least.not()), self.constant(&least));
                let (is_over, is_under) =
                    (self.less(BitOp::Slt, greatest, product)?, self.less(BitOp::Slt, product, least)?);
                match op {
                    BitOp::Smulo => self.formula(Op::Or, &[is_over, is_under]),
                    BitOp::SmulNoOverflow => self.not(is_over),
                    _ => self.not(is_under),
                }
            }
            _ => Err(ILL_SORTED),
        }
    }

    /// The sum of the weights of the bits that are set.
    pub(super) fn as_integer(&mut self, term: TermId, is_signed: bool) -> Rewritten {
        let width = self.width(term);
        if let Some(word) = self.word(term) {
            return Ok(self
                .terms()
                .number(if is_signed { word.signed() } else { word.unsigned() }.into(), SortId::INT));
        }
        let (mut weight, mut summands, [zero, one]) =
            (Rational::ONE, Vec::new(), [0, 1].map(|number| self.integer(number)));
        for place in 0..width {
            self.builder.budget().spend(8 + place as usize / 8)?;
            let is_set = self.slice(term, place, 1).and_then(|bit| self.equal_to(bit, &Word::one(1)))?;
            let own = if is_signed && place == width - 1 { -&weight } else { weight.clone() };
            let factors = [self.terms().number(own, SortId::INT), self.ite(is_set, one, zero)?];
            summands.push(self.builder.build(Op::Arith(ArithOp::Mul), &factors, SortId::INT)?);
            weight = &weight + &weight;
        }
        self.builder.build(Op::Arith(ArithOp::Add), &summands, SortId::INT)
    }

    pub(super) fn of_integer(&mut self, number: TermId, width: u32) -> TermId {
        match self.terms().as_number(number).map(Rational::numerator) {
            Some(value) => self.constant(&Word::wrapping(&value, width)),
            None => {
                let arguments = [number, self.integer(width)];
                self.make(BitOp::FromInt, &arguments, width)
            }
        }
    }
}
