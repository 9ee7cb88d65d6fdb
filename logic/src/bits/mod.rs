//! Bit-vectors: their sorts, operators and values.
//!
//! A sort holds its width in its id and is in no signature, so a rewrite can make any width without declaring it. A
//! constant is a [number](crate::Op::Number) of such a sort, and so is a value. That number is the *signed* reading of
//! the bits, which needs no allocation up to a width of 64.

mod typing;
mod word;

pub use self::word::Word;
use crate::{Id, Language, Op, SortId, TermId, Terms};

/// Set in the id of every sort of bit-vectors. No signature has so many sorts.
const IS_BIT_VECTOR: usize = 1 << 30;

impl SortId {
    /// The greatest width of a bit-vector.
    pub const MAX_WIDTH: u32 = 1 << 20;

    /// The bit-vectors of a width, which must not be 0. Only rewrites go beyond the [limit](Self::MAX_WIDTH), and
    /// by no more than a factor of two.
    #[inline]
    pub fn bits(width: u32) -> Self {
        debug_assert!((1..=2 * Self::MAX_WIDTH).contains(&width));
        Self::from_index(IS_BIT_VECTOR | width as usize)
    }

    /// The same for a width that a user has given, unless it is 0 or over the limit.
    pub fn try_bits(width: u64) -> Option<Self> {
        (1..=Self::MAX_WIDTH.into()).contains(&width).then(|| Self::bits(width as u32))
    }

    /// The width, if this is a sort of bit-vectors.
    #[inline]
    pub fn width(self) -> Option<u32> {
        (self.index() & IS_BIT_VECTOR != 0).then_some((self.index() & !IS_BIT_VECTOR) as u32)
    }
}

impl Language {
    /// False only if no term is or holds a bit-vector. It looks at the sorts, and at no term.
    pub fn may_have_bit_vectors(&self) -> bool {
        let Self { signature, terms } = self;
        let mut parts =
            (0..signature.sort_count()).flat_map(|sort| signature.components(SortId::from_index(sort)));
        terms.has_had_bits || signature.bodies().has_had_bits || parts.any(|part| part.width().is_some())
    }
}

impl Terms {
    /// The constant with these bits.
    pub fn word(&mut self, word: &Word) -> TermId {
        self.number(word.signed().into(), SortId::bits(word.width()))
    }

    /// The arguments of any term, as its operands and then the [indices](BitOp::index_count) of its operator.
    pub fn split_indices(&self, term: TermId) -> (&[TermId], &[TermId]) {
        let count = if let Op::Bits(op) = self.op(term) { op.index_count() } else { 0 };
        let arguments = self.arguments(term);
        arguments.split_at(arguments.len() - count)
    }

    /// The bits of a constant.
    #[inline]
    pub fn as_word(&self, term: TermId) -> Option<Word> {
        Some(Word::wrapping(&self.as_number(term)?.numerator(), self.sort(term).width()?))
    }
}

macro_rules! operators {
    ($($variant:ident = $name:literal),+ $(,)?) => {
        /// The operators of bit-vectors, with the meanings of SMT-LIB or else of Z3.
        ///
        /// The [indices](Self::index_count) of an operator are its last arguments, as numbers of sort `Int`. The user's
        /// terms are binary where SMT-LIB allows more arguments; those in normal form need not be.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum BitOp {
            $(#[doc = concat!("`", $name, "`.")] $variant),+
        }

        impl BitOp {
            /// All of them.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// Its name in SMT-LIB.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }
        }
    };
}

operators! {
    Not = "bvnot", Neg = "bvneg", And = "bvand", Or = "bvor",
    Xor = "bvxor", Nand = "bvnand", Nor = "bvnor", Xnor = "bvxnor",
    Comp = "bvcomp", RedAnd = "bvredand", RedOr = "bvredor", Add = "bvadd",
    Sub = "bvsub", Mul = "bvmul", Udiv = "bvudiv", Urem = "bvurem",
    Sdiv = "bvsdiv", Srem = "bvsrem", Smod = "bvsmod", Shl = "bvshl",
    Lshr = "bvlshr", Ashr = "bvashr", RotateLeftBy = "ext_rotate_left", RotateRightBy = "ext_rotate_right",
    Concat = "concat", Extract = "extract", Repeat = "repeat", ZeroExtend = "zero_extend",
    SignExtend = "sign_extend", RotateLeft = "rotate_left", RotateRight = "rotate_right", Ult = "bvult",
    Ule = "bvule", Ugt = "bvugt", Uge = "bvuge", Slt = "bvslt",
    Sle = "bvsle", Sgt = "bvsgt", Sge = "bvsge", Nego = "bvnego",
    Uaddo = "bvuaddo", Saddo = "bvsaddo", Usubo = "bvusubo", Ssubo = "bvssubo",
    Umulo = "bvumulo", Smulo = "bvsmulo", Sdivo = "bvsdivo", UmulNoOverflow = "bvumul_noovfl",
    SmulNoOverflow = "bvsmul_noovfl", SmulNoUnderflow = "bvsmul_noudfl", ToUnsigned = "ubv_to_int", ToSigned = "sbv_to_int",
    FromInt = "int_to_bv",
}

impl BitOp {
    /// How many of its arguments SMT-LIB writes as indices.
    pub fn index_count(self) -> usize {
        match self {
            Self::Extract => 2,
            Self::Repeat | Self::ZeroExtend | Self::SignExtend => 1,
            Self::RotateLeft | Self::RotateRight | Self::FromInt => 1,
            _ => 0,
        }
    }
}
