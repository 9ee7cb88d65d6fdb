//! The operators: those of the core, and a nested enum for each theory.
//!
//! Code that must treat every operator right matches without a wildcard, and names a whole theory by one arm where
//! its operators are all alike. A new theory is a new variant of [`Op`], so the compiler finds each such place.

use crate::{BitOp, ConstructorId, FunctionId, NumberId, SelectorId};

/// The head of a term. Operators are binary unless their comment says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// `true`.
    True,
    /// `false`.
    False,
    /// Unary negation.
    Not,
    /// Conjunction of any number of arguments.
    And,
    /// Disjunction of any number of arguments.
    Or,
    /// Implication.
    Implies,
    /// Exclusive or.
    Xor,
    /// Equality, at any sort.
    Eq,
    /// Pairwise difference of any number of arguments.
    Distinct,
    /// If, then, else, at any sort.
    Ite,
    /// A declared function or constant.
    Apply(FunctionId),
    /// A placeholder in the body of a definition, or a constant that the solver made up.
    Variable(u32),
    /// A number of sort `Int` or `Real`, or a [constant bit-vector](crate::Terms::word).
    Number(NumberId),
    /// An operator of arithmetic.
    Arith(ArithOp),
    /// An operator of bit-vectors.
    Bits(BitOp),
    /// An operator of arrays.
    Array(ArrayOp),
    /// An operator of a datatype.
    Data(DataOp),
    /// An operator of finite sets.
    Set(SetOp),
    /// A function that has a recursive [definition](crate::Signature::body).
    Call(FunctionId),
    /// The unary box of a declared modal operator.
    Modal(FunctionId),
}

/// The operators of arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ArithOp {
    /// Sum of any number of arguments.
    Add,
    /// The first argument minus all others; with one argument, its negation.
    Sub,
    /// Product of any number of arguments.
    Mul,
    /// `/`.
    Divide,
    /// `div`.
    Div,
    /// `mod`.
    Mod,
    /// Unary `abs`.
    Abs,
    /// `<=`.
    Le,
    /// `<`.
    Lt,
    /// `>=`.
    Ge,
    /// `>`.
    Gt,
    /// Unary `to_real`.
    ToReal,
    /// Unary `to_int`.
    ToInt,
    /// Unary `is_int`.
    IsInt,
    /// The solver's normal form of a sum: the arguments `k, c1, x1, c2, x2, …` stand for
    /// `k + c1·x1 + c2·x2 + …`.
    Linear,
}

/// The operators of arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ArrayOp {
    /// `select`.
    Select,
    /// Ternary `store`.
    Store,
    /// The array that holds its one argument everywhere.
    ConstArray,
    /// An index at which two arrays differ, if they differ at all.
    Diff,
}

/// The operators of datatypes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DataOp {
    /// A constructor applied to its fields.
    Construct(ConstructorId),
    /// A unary selector.
    Field(SelectorId),
    /// A unary tester.
    Is(ConstructorId),
}

/// The operators of finite sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SetOp {
    /// The constant `set.empty`.
    Empty,
    /// The constant `set.universe`.
    Universe,
    /// Unary `set.singleton`.
    Singleton,
    /// `set.insert`: one element or more, and then the set.
    Insert,
    /// Unary `set.is_empty`.
    IsEmpty,
    /// `set.union`.
    Union,
    /// `set.inter`.
    Inter,
    /// `set.minus`.
    Minus,
    /// Unary `set.complement`: the universe minus the set.
    Complement,
    /// `set.member`: the element, and then the set.
    Member,
    /// `set.subset`.
    Subset,
    /// Unary `set.card`.
    Card,
    /// The solver's name for the size of a Venn region. It means what [`Card`](Self::Card) does, but the search
    /// never looks into its argument.
    Region,
    /// An element that is in just one of two sets, if they differ at all.
    Diff,
}

impl Op {
    /// Whether it makes a value: applications of two different such operators always differ.
    #[inline]
    pub fn makes_value(self) -> bool {
        match self {
            Self::True | Self::False | Self::Number(_) | Self::Data(DataOp::Construct(_)) => true,
            Self::Not | Self::And | Self::Or | Self::Implies | Self::Xor => false,
            Self::Eq | Self::Distinct | Self::Ite | Self::Apply(_) | Self::Variable(_) => false,
            Self::Arith(_) | Self::Array(_) | Self::Data(DataOp::Field(_) | DataOp::Is(_)) => false,
            Self::Bits(_) | Self::Set(_) | Self::Call(_) | Self::Modal(_) => false,
        }
    }
}
