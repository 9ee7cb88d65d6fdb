//! The sorts of the operators of bit-vectors.

use crate::typing::check_arity;
use crate::{BitOp, Language, Op, SortError, SortId, TermId};

impl Language {
    pub(crate) fn apply_to_bits(&mut self, op: BitOp, arguments: &[TermId]) -> Result<TermId, SortError> {
        use BitOp::*;
        if op.index_count() > 0 {
            return self.apply_indexed(op, arguments);
        }
        if arguments.is_empty() {
            return Err(SortError::Arity { expected: 1, or_more: true, found: 0 });
        }
        let (head, sort) = (Op::Bits(op), SortId::bits(self.width_at(arguments, 0)?));
        match op {
            Not | Neg => self.apply_fixed(head, arguments, &[sort], sort),
            // Z3 and Yices take a single argument.
            And | Or | Xor | Add | Mul | Concat if arguments.len() == 1 => Ok(arguments[0]),
            And | Or | Xor | Xnor | Add | Sub | Mul => self.associate_left(head, arguments, sort),
            Nand | Nor | Udiv | Urem | Sdiv | Srem | Smod | Shl | Lshr | Ashr | RotateLeftBy
            | RotateRightBy => self.apply_fixed(head, arguments, &[sort; 2], sort),
            Comp => self.apply_fixed(head, arguments, &[sort; 2], SortId::bits(1)),
            RedAnd | RedOr => self.apply_fixed(head, arguments, &[sort], SortId::bits(1)),
            Ult | Ule | Ugt | Uge | Slt | Sle | Sgt | Sge | Uaddo | Saddo | Usubo | Ssubo | Umulo | Smulo
            | Sdivo | UmulNoOverflow | SmulNoOverflow | SmulNoUnderflow => {
                self.apply_fixed(head, arguments, &[sort; 2], SortId::BOOL)
            }
            Nego => self.apply_fixed(head, arguments, &[sort], SortId::BOOL),
            ToUnsigned | ToSigned => self.apply_fixed(head, arguments, &[sort], SortId::INT),
            Concat => self.concatenate(arguments),
            Extract | Repeat | ZeroExtend | SignExtend | RotateLeft | RotateRight | FromInt => {
                Err(SortError::NotAnOperator)
            }
        }
    }

    fn concatenate(&mut self, arguments: &[TermId]) -> Result<TermId, SortError> {
        let (mut whole, mut width) = (arguments[0], self.width_at(arguments, 0)?);
        for (position, &part) in arguments.iter().enumerate().skip(1) {
            width += self.width_at(arguments, position)?;
            whole = self.terms.make(Op::Bits(BitOp::Concat), &[whole, part], sort_of_width(width.into())?);
        }
        Ok(whole)
    }

    fn apply_indexed(&mut self, op: BitOp, arguments: &[TermId]) -> Result<TermId, SortError> {
        check_arity(arguments, 1 + op.index_count())?;
        let first = self.index_at(arguments, 1)?;
        let sort = if op == BitOp::FromInt {
            self.expect(arguments, 0, SortId::INT)?;
            sort_of_width(first.into())?
        } else {
            let width = u128::from(self.width_at(arguments, 0)?);
            sort_of_width(match op {
                BitOp::Extract => match self.index_at(arguments, 2)? {
                    low if low <= first && u128::from(first) < width => (first - low + 1).into(),
                    low => {
                        let sort = self.signature.describe(self.terms.sort(arguments[0]));
                        return Err(SortError::OutOfRange { high: first, low, sort });
                    }
                },
                BitOp::Repeat => width * u128::from(first),
                BitOp::ZeroExtend | BitOp::SignExtend => width + u128::from(first),
                _ => width,
            })?
        };
        Ok(self.terms.make(Op::Bits(op), arguments, sort))
    }

    fn width_at(&self, arguments: &[TermId], position: usize) -> Result<u32, SortError> {
        self.terms
            .sort(arguments[position])
            .width()
            .ok_or_else(|| self.mismatch(arguments, position, "a bit-vector".into()))
    }

    fn index_at(&self, arguments: &[TermId], position: usize) -> Result<u64, SortError> {
        let number = self
            .terms
            .as_number(arguments[position])
            .filter(|_| self.terms.sort(arguments[position]) == SortId::INT);
        let index = number.and_then(|number| u64::try_from(number.to_i64()?).ok());
        index.ok_or_else(|| self.mismatch(arguments, position, "a number from 0 to 2^63 - 1".into()))
    }
}

fn sort_of_width(width: u128) -> Result<SortId, SortError> {
    u64::try_from(width).ok().and_then(SortId::try_bits).ok_or(SortError::Width(width))
}
