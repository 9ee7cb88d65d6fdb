//! Constructors that simplify. Each takes terms in normal form and gives an equivalent one.
//!
//! The normal form has constants, `bvnot`, binary `bvand`, `bvor` and `bvxor`, sums, products, `bvudiv`,
//! `bvurem`, the three shifts by a distance that is no constant, `concat` of any number of parts, `extract`,
//! `sign_extend`, `int_to_bv`, `ite`, and the atoms `bvult` and `bvslt`. A single bit that is computed from formulas is
//! `ite(formula, #b1, #b0)`, so that the Boolean structure of a circuit reaches the rest of preprocessing.

mod arithmetic;
mod bitwise;
mod compare;
mod polynomial;
mod slices;
mod sums;

use entente_logic::{BitOp, Budget, Op, SortId, Stop, TermId, Terms, Word};

pub use self::sums::differ_by_offset;
pub(crate) use self::sums::summand;

/// A rewrite may set off others, to this depth.
const MAX_DEPTH: u32 = 12;
const ILL_SORTED: Stop = Stop::Internal("an operator of bit-vectors has arguments that it does not take");

/// The constructors of the other theories.
pub trait Builder {
    /// The store.
    fn terms(&mut self) -> &mut Terms;
    /// The budget.
    fn budget(&self) -> &Budget;
    /// The normal form of an application of a connective, of `ite`, or of an operator of arithmetic.
    fn build(&mut self, op: Op, arguments: &[TermId], sort: SortId) -> Result<TermId, Stop>;
}

/// The normal form of an application.
pub fn apply(builder: &mut dyn Builder, op: BitOp, arguments: &[TermId]) -> Result<TermId, Stop> {
    Rewrite { builder, depth: 0 }.apply(op, arguments)
}

/// The normal form of an equation between bit-vectors.
pub fn equal(builder: &mut dyn Builder, a: TermId, b: TermId) -> Result<TermId, Stop> {
    Rewrite { builder, depth: 0 }.equal(a, b)
}

/// The value of an index of an operator.
pub(crate) fn index(terms: &Terms, term: TermId) -> Result<u64, Stop> {
    terms.as_number(term).and_then(|number| u64::try_from(number.to_i64()?).ok()).ok_or(ILL_SORTED)
}

struct Rewrite<'a> {
    builder: &'a mut dyn Builder,
    depth: u32,
}

type Rewritten = Result<TermId, Stop>;

impl Rewrite<'_> {
    fn apply(&mut self, op: BitOp, arguments: &[TermId]) -> Rewritten {
        use BitOp::*;
        let (&first, rest) = arguments.split_first().ok_or(ILL_SORTED)?;
        let width = self.terms().sort(first).width().unwrap_or(0);
        self.builder.budget().spend(arguments.len() * (1 + width as usize / 64))?;
        match (op, rest) {
            (Not, []) => self.complement(first),
            (Neg, []) => self.negate(first),
            (RedAnd | RedOr, []) => {
                let extreme =
                    self.constant(&if op == RedAnd { Word::ones(width) } else { Word::zero(width) });
                let is_extreme = self.equal(first, extreme)?;
                let bit = self.bit_of(is_extreme)?;
                if op == RedAnd { Ok(bit) } else { self.complement(bit) }
            }
            (Nego, []) => self.equal_to(first, &Word::sign_bit(width)),
            (ToUnsigned | ToSigned, []) => self.as_integer(first, op == ToSigned),
            (Add, _) => self.add(arguments),
            (Mul, _) => rest.iter().try_fold(first, |product, &factor| self.multiply(product, factor)),
            (Concat, _) => self.concat(arguments),
            (Extract, &[high, low]) => {
                let (high, low) = (index(self.terms(), high)? as u32, index(self.terms(), low)? as u32);
                self.slice(first, low, high - low + 1)
            }
            (Repeat | ZeroExtend | SignExtend | RotateLeft | RotateRight | FromInt, &[count]) => {
                let count = index(self.terms(), count)?;
                match op {
                    Repeat => self.repeat(first, count as u32),
                    ZeroExtend => self.zero_extend(first, count as u32),
                    SignExtend => self.sign_extend(first, count as u32),
                    FromInt => Ok(self.of_integer(first, count as u32)),
                    _ => self.rotate(first, (count % u64::from(width)) as u32, op == RotateLeft),
                }
            }
            (_, &[second]) => self.binary(op, first, second),
            _ => Err(ILL_SORTED),
        }
    }

    fn binary(&mut self, op: BitOp, a: TermId, b: TermId) -> Rewritten {
        use BitOp::*;
        match op {
            And | Or | Xor => self.bitwise(op, a, b),
            Nand => self.bitwise(And, a, b).and_then(|term| self.complement(term)),
            Nor => self.bitwise(Or, a, b).and_then(|term| self.complement(term)),
            Xnor => self.bitwise(Xor, a, b).and_then(|term| self.complement(term)),
            Comp => self.equal(a, b).and_then(|same| self.bit_of(same)),
            Sub => self.subtract(a, b),
            Udiv | Urem => self.divide(op, a, b),
            Sdiv | Srem | Smod => self.divide_signed(op, a, b),
            Shl | Lshr | Ashr => self.shift(op, a, b),
            RotateLeftBy | RotateRightBy => self.rotate_by(a, b, op == RotateLeftBy),
            Ult | Slt => self.less(op, a, b),
            Ugt => self.less(Ult, b, a),
            Sgt => self.less(Slt, b, a),
            Ule => self.less(Ult, b, a).and_then(|formula| self.not(formula)),
            Sle => self.less(Slt, b, a).and_then(|formula| self.not(formula)),
            Uge => self.less(Ult, a, b).and_then(|formula| self.not(formula)),
            Sge => self.less(Slt, a, b).and_then(|formula| self.not(formula)),
            _ => self.overflow(op, a, b),
        }
    }

    /// Runs a rewrite that looks into the arguments, unless too many are under way.
    fn deeper(
        &mut self,
        rewrite: impl FnOnce(&mut Self) -> Result<Option<TermId>, Stop>,
    ) -> Result<Option<TermId>, Stop> {
        if self.depth == MAX_DEPTH {
            return Ok(None);
        }
        self.builder.budget().spend(2)?;
        self.depth += 1;
        let result = rewrite(self);
        self.depth -= 1;
        result
    }

    fn terms(&mut self) -> &mut Terms {
        self.builder.terms()
    }

    /// The term must be a bit-vector.
    fn width(&mut self, term: TermId) -> u32 {
        self.terms().sort(term).width().unwrap_or(1)
    }

    fn word(&mut self, term: TermId) -> Option<Word> {
        self.terms().as_word(term)
    }

    fn constant(&mut self, word: &Word) -> TermId {
        self.terms().word(word)
    }

    fn integer(&mut self, number: u32) -> TermId {
        self.terms().number(i64::from(number).into(), SortId::INT)
    }

    fn make(&mut self, op: BitOp, arguments: &[TermId], width: u32) -> TermId {
        self.terms().make(Op::Bits(op), arguments, SortId::bits(width))
    }

    /// The arguments of a term, if it is an application of `op` to just so many.
    fn parts<const N: usize>(&mut self, term: TermId, op: Op) -> Option<[TermId; N]> {
        let terms = self.terms();
        terms.arguments(term).try_into().ok().filter(|_| terms.op(term) == op)
    }

    fn formula(&mut self, op: Op, arguments: &[TermId]) -> Rewritten {
        self.builder.build(op, arguments, SortId::BOOL)
    }

    fn not(&mut self, formula: TermId) -> Rewritten {
        self.formula(Op::Not, &[formula])
    }

    fn ite(&mut self, condition: TermId, then: TermId, otherwise: TermId) -> Rewritten {
        let sort = self.terms().sort(then);
        self.builder.build(Op::Ite, &[condition, then, otherwise], sort)
    }

    fn bit_of(&mut self, formula: TermId) -> Rewritten {
        let [one, zero] = [Word::one(1), Word::zero(1)].map(|word| self.constant(&word));
        self.ite(formula, one, zero)
    }

    /// The condition and the branches of an `ite` between two constants.
    fn choice(&mut self, term: TermId) -> Option<(TermId, [Word; 2])> {
        let [condition, then, otherwise] = self.parts(term, Op::Ite)?;
        Some((condition, [self.word(then)?, self.word(otherwise)?]))
    }

    /// A function of a constant, or of an `ite` between two.
    fn computed(&mut self, term: TermId, function: impl Fn(&Word) -> Word) -> Result<Option<TermId>, Stop> {
        if let Some(word) = self.word(term) {
            return Ok(Some(self.constant(&function(&word))));
        }
        let Some((condition, branches)) = self.choice(term) else { return Ok(None) };
        let [then, otherwise] = branches.map(|word| self.constant(&function(&word)));
        self.ite(condition, then, otherwise).map(Some)
    }

    /// The same for a predicate.
    fn decided(&mut self, term: TermId, predicate: impl Fn(&Word) -> bool) -> Result<Option<TermId>, Stop> {
        if let Some(word) = self.word(term) {
            return Ok(Some(TermId::from_bool(predicate(&word))));
        }
        let Some((condition, branches)) = self.choice(term) else { return Ok(None) };
        let [then, otherwise] = branches.map(|word| TermId::from_bool(predicate(&word)));
        self.ite(condition, then, otherwise).map(Some)
    }
}
