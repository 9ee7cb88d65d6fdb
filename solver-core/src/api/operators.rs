//! The public operators, and their counterparts in the store of terms.

use entente_logic::{ArithOp, ArrayOp, DataOp, Op as Stored, SetOp, TermId};

use super::{BvOp, Error, Function, Sort};
use crate::Solver;

/// An operator, with the meaning and the numbers of arguments that SMT-LIB gives it. [`Op::of`] applies it.
///
/// An `Int` is converted where a `Real` is wanted, and arithmetic on numbers alone is computed. Equalities
/// and comparisons chain; `Implies` associates to the right, and `Xor`, `Divide` and `Div` to the left.
///
/// ```
/// # use entente_core::*;
/// let mut solver = Solver::new();
/// let x = solver.declare_const("x", Sort::REAL)?;
/// let between = solver.term(Op::Lt.of((0, x, Op::Divide.of((1, 3)))))?;
/// assert_eq!(solver.term_text(between)?, "(and (< 0.0 x) (< x (/ 1.0 3.0)))");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Op {
    /// `not`.
    Not,
    /// `and`, of any number of formulas.
    And,
    /// `or`, of any number of formulas.
    Or,
    /// `=>`.
    Implies,
    /// `xor`.
    Xor,
    /// `=`, at any sort.
    Eq,
    /// `distinct`: no two arguments are equal. It is true of one argument, or of none.
    Distinct,
    /// `ite`: if, then, else, at any sort.
    Ite,
    /// `+`. The sum of no arguments is 0.
    Add,
    /// `-`: the first argument minus all others, or the negation of the only one.
    Sub,
    /// `*`. All factors but one must be numbers. The product of none is 1.
    Mul,
    /// `/`: real division by a number.
    Divide,
    /// `div`: integer division by a number, such that the remainder is not negative.
    Div,
    /// `mod`: the remainder of `div`.
    Mod,
    /// `abs`.
    Abs,
    /// `<=`.
    Le,
    /// `<`.
    Lt,
    /// `>=`.
    Ge,
    /// `>`.
    Gt,
    /// `to_real`.
    ToReal,
    /// `to_int`: the floor of a real.
    ToInt,
    /// `is_int`.
    IsInt,
    /// `select`, of an array and an index.
    Select,
    /// `store`, of an array, an index and an element.
    Store,
    /// `@diff`: an index at which two arrays differ, if they differ at all.
    Diff,
    /// The array of this array sort that holds the one argument everywhere.
    ConstArray(Sort),
    /// A declared or recursive function, a modal operator, a constructor, a selector or a tester.
    Apply(Function),
    /// `set.empty` of this sort of sets. It takes no arguments.
    EmptySet(Sort),
    /// `set.universe` of this sort of sets: a finite set that includes every constant, function application and
    /// array read of the sort. It takes no arguments.
    Universe(Sort),
    /// `set.singleton`.
    Singleton,
    /// `set.insert`, of one element or more, and then a set.
    Insert,
    /// `set.member`, of an element and a set.
    Member,
    /// `set.subset`.
    Subset,
    /// `set.is_empty`.
    IsEmpty,
    /// `set.union`, of two sets or more.
    Union,
    /// `set.inter`, of two sets or more.
    Inter,
    /// `set.minus`: the elements of the first set that are not in the second.
    Minus,
    /// `set.complement`: the [universe](Self::Universe) minus the set.
    Complement,
    /// `set.card`: the number of elements.
    Card,
    /// An operator of bit-vectors.
    Bv(BvOp),
}

const PLAIN: [(Op, Stored); 35] = [
    (Op::Not, Stored::Not),
    (Op::And, Stored::And),
    (Op::Or, Stored::Or),
    (Op::Implies, Stored::Implies),
    (Op::Xor, Stored::Xor),
    (Op::Eq, Stored::Eq),
    (Op::Distinct, Stored::Distinct),
    (Op::Ite, Stored::Ite),
    (Op::Add, Stored::Arith(ArithOp::Add)),
    (Op::Sub, Stored::Arith(ArithOp::Sub)),
    (Op::Mul, Stored::Arith(ArithOp::Mul)),
    (Op::Divide, Stored::Arith(ArithOp::Divide)),
    (Op::Div, Stored::Arith(ArithOp::Div)),
    (Op::Mod, Stored::Arith(ArithOp::Mod)),
    (Op::Abs, Stored::Arith(ArithOp::Abs)),
    (Op::Le, Stored::Arith(ArithOp::Le)),
    (Op::Lt, Stored::Arith(ArithOp::Lt)),
    (Op::Ge, Stored::Arith(ArithOp::Ge)),
    (Op::Gt, Stored::Arith(ArithOp::Gt)),
    (Op::ToReal, Stored::Arith(ArithOp::ToReal)),
    (Op::ToInt, Stored::Arith(ArithOp::ToInt)),
    (Op::IsInt, Stored::Arith(ArithOp::IsInt)),
    (Op::Select, Stored::Array(ArrayOp::Select)),
    (Op::Store, Stored::Array(ArrayOp::Store)),
    (Op::Diff, Stored::Array(ArrayOp::Diff)),
    (Op::Singleton, Stored::Set(SetOp::Singleton)),
    (Op::Insert, Stored::Set(SetOp::Insert)),
    (Op::Member, Stored::Set(SetOp::Member)),
    (Op::Subset, Stored::Set(SetOp::Subset)),
    (Op::IsEmpty, Stored::Set(SetOp::IsEmpty)),
    (Op::Union, Stored::Set(SetOp::Union)),
    (Op::Inter, Stored::Set(SetOp::Inter)),
    (Op::Minus, Stored::Set(SetOp::Minus)),
    (Op::Complement, Stored::Set(SetOp::Complement)),
    (Op::Card, Stored::Set(SetOp::Card)),
];

impl Solver {
    pub(super) fn stored_op(&self, op: Op) -> Result<Stored, Error> {
        match op {
            Op::Apply(function) => self.function_op(function),
            Op::Bv(op) => Ok(Stored::Bits(op.stored().0)),
            Op::ConstArray(_) => Ok(Stored::Array(ArrayOp::ConstArray)),
            Op::EmptySet(_) => Ok(Stored::Set(SetOp::Empty)),
            Op::Universe(_) => Ok(Stored::Set(SetOp::Universe)),
            _ => PLAIN.iter().find(|pair| pair.0 == op).map(|pair| pair.1).ok_or_else(|| unmatched(op)),
        }
    }

    /// The head of a term that is neither a number nor a truth value.
    pub(super) fn public_op(&self, term: TermId) -> Result<Op, Error> {
        let language = &self.context.language;
        let (op, sort) = (language.terms.op(term), || self.sort_handle(language.terms.sort(term)));
        Ok(match op {
            Stored::Apply(function) | Stored::Call(function) | Stored::Modal(function) => {
                Op::Apply(self.function_handle(function))
            }
            Stored::Data(DataOp::Construct(constructor) | DataOp::Is(constructor)) => {
                Op::Apply(self.member_handle(constructor, op))
            }
            Stored::Data(DataOp::Field(selector)) => {
                Op::Apply(self.member_handle(language.signature.selector(selector).constructor, op))
            }
            Stored::Bits(op) => {
                let number = |&index: &TermId| u64::try_from(language.terms.as_number(index)?.to_i64()?).ok();
                let indices: Vec<u64> =
                    language.terms.split_indices(term).1.iter().filter_map(number).collect();
                Op::Bv(BvOp::of_stored(op, &indices).ok_or_else(|| unmatched(op))?)
            }
            Stored::Array(ArrayOp::ConstArray) => Op::ConstArray(sort()),
            Stored::Set(SetOp::Empty) => Op::EmptySet(sort()),
            Stored::Set(SetOp::Universe) => Op::Universe(sort()),
            _ => PLAIN.iter().find(|pair| pair.1 == op).ok_or_else(|| unmatched(op))?.0,
        })
    }
}

pub(super) fn unmatched(op: impl std::fmt::Debug) -> Error {
    Error::Internal(format!("internal fault, please report it: unexpected operator {op:?}"))
}
