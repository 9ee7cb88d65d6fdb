//! The values and the operators of bit-vectors.

use std::fmt;

use entente_logic::{BitOp, SortError, SortId, Word};
use entente_smtlib::print;
use num_bigint::BigInt;

use super::{Application, Error, Expr, IntoTerm, IntoTerms, Op, Term, Value};
use crate::Solver;

/// A constant bit-vector. It prints as in SMT-LIB, and can be used wherever a term can.
///
/// ```
/// # use entente_core::*;
/// let byte = BitVector::new(-2, 8)?;
/// assert_eq!((byte.to_u64(), byte.signed()), (Some(254), (-2).into()));
/// assert_eq!(byte.to_string(), "#xfe");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct BitVector(pub(super) Word);

impl BitVector {
    /// A number modulo 2 to the `width`, which must be from 1 to 1,048,576.
    pub fn new(number: impl Into<BigInt>, width: u32) -> Result<Self, Error> {
        sort_of_width(width).map(|_| Self(Word::wrapping(&number.into().into(), width)))
    }

    /// The number of its bits.
    pub fn width(&self) -> u32 {
        self.0.width()
    }

    /// The bits as a number that is not negative.
    pub fn unsigned(&self) -> BigInt {
        self.0.unsigned().to_big().into_owned()
    }

    /// The bits as a number in two's complement.
    pub fn signed(&self) -> BigInt {
        self.0.signed().to_big().into_owned()
    }

    /// The [unsigned](Self::unsigned) number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        self.0.to_u64()
    }
}

pub(super) fn sort_of_width(width: u32) -> Result<SortId, Error> {
    SortId::try_bits(width.into())
        .ok_or_else(|| Error::of_application("this", SortError::Width(width.into())))
}

impl fmt::Display for BitVector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&print::word(&self.0))
    }
}

impl fmt::Debug for BitVector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl IntoTerm for &BitVector {
    fn into_term(self, solver: &mut Solver) -> Result<Term, Error> {
        let term = solver.context.language.terms.word(&self.0);
        Ok(solver.term_handle(term))
    }
}

impl IntoTerm for BitVector {
    fn into_term(self, solver: &mut Solver) -> Result<Term, Error> {
        (&self).into_term(solver)
    }
}

impl From<BitVector> for Expr {
    fn from(bits: BitVector) -> Self {
        Value::BitVector(bits).into()
    }
}

macro_rules! operators {
    (
        plain { $($plain:ident: $plain_doc:literal,)+ }
        indexed { $($indexed:ident($($index:ident),+): $indexed_doc:literal,)+ }
    ) => {
        /// An operator of bit-vectors, with the meaning that SMT-LIB gives it. [`BvOp::of`] applies it.
        ///
        /// ```
        /// # use entente_core::*;
        /// let mut solver = Solver::new();
        /// let x = solver.declare_const("x", Sort::bit_vector(8)?)?;
        /// solver.assert(BvOp::Mul.of((x, BitVector::new(3, 8)?)).equals(BitVector::new(1, 8)?))?;
        /// assert_eq!(solver.check()?, Answer::Sat);
        /// assert_eq!(solver.value(BvOp::Extract(7, 4).of(x))?.to_string(), "#xa");
        /// # Ok::<(), Error>(())
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum BvOp {
            $(#[doc = $plain_doc] $plain,)+
            $(#[doc = $indexed_doc] $indexed($(operators!(@type $index)),+),)+
        }

        impl BvOp {
            /// Its counterpart in the store, where the indices are the last arguments.
            pub(super) fn stored(self) -> (BitOp, Vec<u64>) {
                match self {
                    $(Self::$plain => (BitOp::$plain, Vec::new()),)+
                    $(Self::$indexed($($index),+) => (BitOp::$indexed, vec![$($index),+]),)+
                }
            }

            pub(super) fn of_stored(op: BitOp, indices: &[u64]) -> Option<Self> {
                match (op, indices) {
                    $((BitOp::$plain, []) => Some(Self::$plain),)+
                    $((BitOp::$indexed, &[$($index),+]) => Some(Self::$indexed($($index),+)),)+
                    _ => None,
                }
            }
        }
    };
    (@type $index:ident) => { u64 };
}

operators! {
    plain {
        Not: "`bvnot`.",
        Neg: "`bvneg`.",
        And: "`bvand`, of one argument or more.",
        Or: "`bvor`, of one argument or more.",
        Xor: "`bvxor`, of one argument or more.",
        Nand: "`bvnand`.",
        Nor: "`bvnor`.",
        Xnor: "`bvxnor`.",
        Comp: "`bvcomp`: the bit 1 if the two are equal, and else 0.",
        RedAnd: "`bvredand`: the bit 1 if every bit is set.",
        RedOr: "`bvredor`: the bit 1 if some bit is set.",
        Add: "`bvadd`, of one argument or more.",
        Sub: "`bvsub`.",
        Mul: "`bvmul`, of one argument or more. None has to be constant.",
        Udiv: "`bvudiv`. Dividing by 0 sets every bit.",
        Urem: "`bvurem`. Dividing by 0 leaves the dividend.",
        Sdiv: "`bvsdiv`: the signed quotient, rounded towards 0.",
        Srem: "`bvsrem`: the remainder that has the sign of the dividend.",
        Smod: "`bvsmod`: the remainder that has the sign of the divisor.",
        Shl: "`bvshl`.",
        Lshr: "`bvlshr`.",
        Ashr: "`bvashr`.",
        RotateLeftBy: "`ext_rotate_left`: rotates the first argument by the second.",
        RotateRightBy: "`ext_rotate_right`: rotates the first argument by the second.",
        Concat: "`concat`. The first argument gives the most significant bits.",
        Ult: "`bvult`.",
        Ule: "`bvule`.",
        Ugt: "`bvugt`.",
        Uge: "`bvuge`.",
        Slt: "`bvslt`.",
        Sle: "`bvsle`.",
        Sgt: "`bvsgt`.",
        Sge: "`bvsge`.",
        Nego: "`bvnego`: whether negation overflows.",
        Uaddo: "`bvuaddo`: whether the unsigned sum overflows.",
        Saddo: "`bvsaddo`: whether the signed sum overflows.",
        Usubo: "`bvusubo`: whether the unsigned difference overflows.",
        Ssubo: "`bvssubo`: whether the signed difference overflows.",
        Umulo: "`bvumulo`: whether the unsigned product overflows.",
        Smulo: "`bvsmulo`: whether the signed product overflows.",
        Sdivo: "`bvsdivo`: whether the signed quotient overflows.",
        UmulNoOverflow: "`bvumul_noovfl`: whether the unsigned product fits.",
        SmulNoOverflow: "`bvsmul_noovfl`: whether the signed product is at most the greatest number.",
        SmulNoUnderflow: "`bvsmul_noudfl`: whether the signed product is at least the least number.",
        ToUnsigned: "`ubv_to_int`.",
        ToSigned: "`sbv_to_int`.",
    }
    indexed {
        Extract(high, low): "`extract`: the bits from the first place down to the second. The least significant is at 0.",
        Repeat(count): "`repeat`, so many times.",
        ZeroExtend(count): "`zero_extend`, by so many bits.",
        SignExtend(count): "`sign_extend`, by so many bits.",
        RotateLeft(count): "`rotate_left`, by so many places.",
        RotateRight(count): "`rotate_right`, by so many places.",
        FromInt(width): "`int_to_bv`: an integer modulo 2 to this width.",
    }
}

impl BvOp {
    /// Applies it, as [`Op::of`] does.
    pub fn of<A: IntoTerms>(self, arguments: A) -> Application<A> {
        Op::Bv(self).of(arguments)
    }
}
