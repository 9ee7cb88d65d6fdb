//! The operators in plain integer arithmetic, which shares nothing with the solver's evaluator.

use entente_core::BvOp::{self, *};
use entente_core::{BigInt, Value};

use crate::bits;

pub const BINARY: [BvOp; 38] = [
    And,
    Or,
    Xor,
    Nand,
    Nor,
    Xnor,
    Comp,
    Add,
    Sub,
    Mul,
    Udiv,
    Urem,
    Sdiv,
    Srem,
    Smod,
    Shl,
    Lshr,
    Ashr,
    RotateLeftBy,
    RotateRightBy,
    Concat,
    Ult,
    Ule,
    Ugt,
    Uge,
    Slt,
    Sle,
    Sgt,
    Sge,
    Uaddo,
    Saddo,
    Usubo,
    Ssubo,
    Umulo,
    Smulo,
    Sdivo,
    SmulNoOverflow,
    SmulNoUnderflow,
];

/// With every index that is small or near the width.
pub fn unary(width: u32) -> Vec<BvOp> {
    let width = u64::from(width);
    let counts: Vec<u64> = (0..=width + 1).filter(|&count| count <= 1 || count + 3 >= width).collect();
    let mut ops = vec![Not, Neg, RedAnd, RedOr, Nego, ToUnsigned, ToSigned, Repeat(1), Repeat(2), Repeat(3)];
    for &count in &counts {
        ops.extend([ZeroExtend, SignExtend, RotateLeft, RotateRight].map(|op| op(count)));
        ops.extend(
            counts.iter().filter(|&&low| low <= count && count < width).map(|&low| Extract(count, low)),
        );
    }
    ops
}

/// The operands are unsigned. A unary operator ignores the second.
pub fn meaning(op: BvOp, a: &BigInt, b: &BigInt, width: u32) -> Value {
    let (zero, one, size) = (&BigInt::ZERO, &BigInt::from(1), &(BigInt::from(1) << width));
    let half = &(size / 2);
    let signed = |number: &BigInt| if number < half { number.clone() } else { number - size };
    let (s, t) = (&signed(a), &signed(b));
    let is_unsigned = |number: BigInt| (zero..size).contains(&&number);
    let is_signed = |number: BigInt| is_unsigned(number + half);
    let distance = u32::try_from(b).map_or(width, |distance| distance.min(width));
    let rotated = |left: BigInt| {
        let left = u32::try_from(left % width).unwrap();
        a << left | a >> (width - left)
    };
    let wide = |number: BigInt, width: u64| Value::BitVector(bits(number, width as u32));
    let own = |number: BigInt| wide(number, width.into());
    let bit = |is_set: bool| wide(u8::from(is_set).into(), 1);
    match op {
        Not => own(size - 1 - a),
        Neg => own(-a),
        And => own(a & b),
        Or => own(a | b),
        Xor => own(a ^ b),
        Nand => own(!(a & b)),
        Nor => own(!(a | b)),
        Xnor => own(!(a ^ b)),
        Comp => bit(a == b),
        RedAnd => bit(&(a + 1) == size),
        RedOr => bit(a != zero),
        Add => own(a + b),
        Sub => own(a - b),
        Mul => own(a * b),
        Udiv if b == zero => own(-one),
        Sdiv if b == zero => own(if s < zero { one.clone() } else { -one }),
        Urem | Srem | Smod if b == zero => own(a.clone()),
        Udiv => own(a / b),
        Urem => own(a % b),
        Sdiv => own(s / t),
        Srem => own(s % t),
        Smod => own((s % t + t) % t),
        Shl => own(a << distance),
        Lshr => own(a >> distance),
        Ashr => own(s >> distance),
        RotateLeftBy => own(rotated(b.clone())),
        RotateRightBy => own(rotated(b * (width - 1))),
        RotateLeft(count) => own(rotated(count.into())),
        RotateRight(count) => own(rotated(BigInt::from(count) * (width - 1))),
        Concat => wide(a * size + b, (2 * width).into()),
        Extract(high, low) => wide(a >> low, high - low + 1),
        Repeat(count) => {
            wide((0..count).fold(BigInt::ZERO, |whole, _| whole * size + a), count * u64::from(width))
        }
        ZeroExtend(count) => wide(a.clone(), count + u64::from(width)),
        SignExtend(count) => wide(s.clone(), count + u64::from(width)),
        ToUnsigned => Value::Int(a.clone()),
        ToSigned => Value::Int(s.clone()),
        _ => Value::Bool(match op {
            Ult => a < b,
            Ule => a <= b,
            Ugt => a > b,
            Uge => a >= b,
            Slt => s < t,
            Sle => s <= t,
            Sgt => s > t,
            Sge => s >= t,
            Nego => !is_signed(-s),
            Uaddo => !is_unsigned(a + b),
            Saddo => !is_signed(s + t),
            Usubo => !is_unsigned(a - b),
            Ssubo => !is_signed(s - t),
            Umulo => !is_unsigned(a * b),
            Smulo => !is_signed(s * t),
            Sdivo => b != zero && !is_signed(s / t),
            UmulNoOverflow => is_unsigned(a * b),
            SmulNoOverflow => &(s * t) < half,
            SmulNoUnderflow => s * t >= -half,
            _ => panic!("{op:?} has no meaning here"),
        }),
    }
}
