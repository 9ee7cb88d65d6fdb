//! The operators of bit-vectors. Division, comparisons and overflows go by the integers that the bits stand for.

use super::{Evaluator, ILL_SORTED};
use crate::{BitOp, Budget, Integer, Stop, TermId, Terms, Value, ValueId, Word};

enum Outcome {
    Bits(Word),
    Truth(bool),
    Number(Integer),
}

impl Evaluator<'_> {
    pub(super) fn of_bits(
        &mut self,
        op: BitOp,
        terms: &Terms,
        term: TermId,
        arguments: &[ValueId],
        budget: &Budget,
    ) -> Result<ValueId, Stop> {
        let (mut words, mut numbers) = (Vec::new(), Vec::new());
        for (&argument, &value) in terms.arguments(term).iter().zip(arguments) {
            let number = self.number(value)?.numerator();
            match terms.sort(argument).width() {
                Some(width) => words.push(Word::wrapping(&number, width)),
                None => numbers.push(number),
            }
        }
        let width = terms.sort(term).width();
        budget.spend(words.iter().map(Word::width).chain(width).map(|width| width as usize / 16).sum())?;
        let outcome = match (op, &words[..], &numbers[..], width) {
            (BitOp::FromInt, [], [number, _], Some(width)) => {
                Some(Outcome::Bits(Word::wrapping(number, width)))
            }
            (_, [word], [.., index], Some(width)) => {
                index.to_i64().and_then(|index| indexed(op, word, index as u64, width)).map(Outcome::Bits)
            }
            (_, [word], [], _) => unary(op, word),
            (_, [first, second, rest @ ..], [], _) => {
                rest.iter().try_fold(binary(op, first, second).ok_or(ILL_SORTED)?, |so_far, next| {
                    let Outcome::Bits(word) = so_far else { return None };
                    binary(op, &word, next)
                })
            }
            _ => None,
        };
        Ok(match outcome.ok_or(ILL_SORTED)? {
            Outcome::Bits(word) => self.model.values.word(&word),
            Outcome::Truth(truth) => ValueId::from_bool(truth),
            Outcome::Number(number) => self.model.values.make(Value::Number(number.into())),
        })
    }
}

/// It has the last index, and the width of the result.
fn indexed(op: BitOp, word: &Word, index: u64, width: u32) -> Option<Word> {
    Some(match op {
        BitOp::Extract => word.slice(index as u32, width),
        BitOp::Repeat => Word::from_bits((0..width).map(|place| word.bit(place % word.width()))),
        BitOp::ZeroExtend => word.slice(0, width),
        BitOp::SignExtend => Word::wrapping(&word.signed(), width),
        BitOp::RotateLeft | BitOp::RotateRight => {
            rotated(word, &(index as i64).into(), op == BitOp::RotateLeft)?
        }
        _ => return None,
    })
}

fn rotated(word: &Word, distance: &Integer, is_left: bool) -> Option<Word> {
    let width = word.width();
    let distance = distance.rem_euclid(&i64::from(width).into()).to_i64()? as u32;
    let left = if is_left { distance } else { width - distance };
    Some(word.shl(left).or(&word.slice(width - left, width)))
}

fn bit(is_set: bool) -> Outcome {
    Outcome::Bits(Word::from_u64(is_set.into(), 1))
}

fn unary(op: BitOp, word: &Word) -> Option<Outcome> {
    Some(match op {
        BitOp::Not => Outcome::Bits(word.not()),
        BitOp::Neg => Outcome::Bits(word.neg()),
        BitOp::RedAnd => bit(word.is_ones()),
        BitOp::RedOr => bit(!word.is_zero()),
        BitOp::Nego => Outcome::Truth(word.neg().signed() != -&word.signed()),
        BitOp::ToUnsigned => Outcome::Number(word.unsigned()),
        BitOp::ToSigned => Outcome::Number(word.signed()),
        _ => return None,
    })
}

fn binary(op: BitOp, a: &Word, b: &Word) -> Option<Outcome> {
    let width = a.width();
    let wrapped = |number: Integer| Word::wrapping(&number, width);
    // The quotient that is rounded towards 0.
    let quotient = || {
        let size = a.signed().abs().div_euclid(&b.signed().abs());
        if a.is_negative() == b.is_negative() { size } else { -&size }
    };
    Some(Outcome::Bits(match op {
        BitOp::And => a.and(b),
        BitOp::Or => a.or(b),
        BitOp::Xor => a.xor(b),
        BitOp::Nand => a.and(b).not(),
        BitOp::Nor => a.or(b).not(),
        BitOp::Xnor => a.xor(b).not(),
        BitOp::Comp => return Some(bit(a == b)),
        BitOp::Add => a.add(b),
        BitOp::Sub => a.sub(b),
        BitOp::Mul => a.mul(b),
        BitOp::Udiv => a.udiv(b),
        BitOp::Urem => a.urem(b),
        BitOp::Sdiv if b.is_zero() => wrapped(if a.is_negative() { 1 } else { -1 }.into()),
        BitOp::Srem | BitOp::Smod if b.is_zero() => a.clone(),
        BitOp::Sdiv => wrapped(quotient()),
        BitOp::Srem => wrapped(&a.signed() - &(&quotient() * &b.signed())),
        BitOp::Smod if b.is_negative() => wrapped(-&(-&a.signed()).rem_euclid(&b.signed())),
        BitOp::Smod => wrapped(a.signed().rem_euclid(&b.signed())),
        BitOp::Shl => a.shl(b.distance()),
        BitOp::Lshr => a.slice(b.distance(), width),
        BitOp::Ashr if a.is_negative() => a.not().slice(b.distance(), width).not(),
        BitOp::Ashr => a.slice(b.distance(), width),
        BitOp::RotateLeftBy | BitOp::RotateRightBy => rotated(a, &b.unsigned(), op == BitOp::RotateLeftBy)?,
        BitOp::Concat => a.concat(b),
        _ => return predicate(op, a, b).map(Outcome::Truth),
    }))
}

fn predicate(op: BitOp, a: &Word, b: &Word) -> Option<bool> {
    let (unsigned, signed) = ([a.unsigned(), b.unsigned()], [a.signed(), b.signed()]);
    let ([u, v], [s, t]) = (&unsigned, &signed);
    let fits_unsigned = |number: Integer| Word::wrapping(&number, a.width()).unsigned() == number;
    let fits_signed = |number: Integer| Word::wrapping(&number, a.width()).signed() == number;
    Some(match op {
        BitOp::Ult => u < v,
        BitOp::Ule => u <= v,
        BitOp::Ugt => u > v,
        BitOp::Uge => u >= v,
        BitOp::Slt => s < t,
        BitOp::Sle => s <= t,
        BitOp::Sgt => s > t,
        BitOp::Sge => s >= t,
        BitOp::Uaddo => !fits_unsigned(u + v),
        BitOp::Saddo => !fits_signed(s + t),
        BitOp::Usubo => !fits_unsigned(u - v),
        BitOp::Ssubo => !fits_signed(s - t),
        BitOp::Umulo => !fits_unsigned(u * v),
        BitOp::Smulo => !fits_signed(s * t),
        BitOp::Sdivo => b.is_ones() && !fits_signed(-s),
        BitOp::UmulNoOverflow => fits_unsigned(u * v),
        BitOp::SmulNoOverflow => fits_signed(s * t) || (s * t).is_negative(),
        BitOp::SmulNoUnderflow => fits_signed(s * t) || (s * t).is_positive(),
        _ => return None,
    })
}
