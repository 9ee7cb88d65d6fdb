//! What a name can stand for, and the names that the theories bring.

use std::sync::Arc;

use entente_logic::{ArithOp, ArrayOp, BitOp, FunctionId, Op, SetOp, SortId, SortSymbolId, TermId};

use crate::Logic;

/// What a name stands for in a term.
#[derive(Clone, Debug)]
pub(crate) enum Meaning {
    /// A declared or defined constant.
    Constant(TermId),
    /// A term that `:named` labels.
    Label(TermId),
    Operator(Op, Theory),
    Function(FunctionId),
    Macro(Arc<Macro>),
    /// A constructor of every instance of a datatype.
    Constructor {
        datatype: SortSymbolId,
        position: usize,
    },
    /// A selector of every instance of a datatype.
    Selector {
        datatype: SortSymbolId,
        constructor: usize,
        field: usize,
    },
    /// The declaration was refused, for this reason.
    Refused(Refusal),
    /// The same, of a name that has other meanings. They still serve the uses that they fit exactly.
    RefusedOverload(Refusal),
}

/// What is remembered of a function whose declaration was refused.
#[derive(Clone, Debug)]
pub(crate) struct Refusal {
    pub reason: Arc<String>,
    /// The sorts of its parameters, if all were read. They are text, since undoing the command frees sorts.
    pub parameters: Option<Arc<Vec<String>>>,
}

impl Meaning {
    /// Why the declaration was refused, if it was.
    pub fn refusal(&self) -> Option<&str> {
        if let Self::Refused(refusal) | Self::RefusedOverload(refusal) = self {
            Some(&refusal.reason)
        } else {
            None
        }
    }

    /// Whether this is a refused function that is known to have parameters of these sorts.
    pub fn is_refused_with(&self, sorts: &[String]) -> bool {
        matches!(self, Self::Refused(refusal) | Self::RefusedOverload(refusal)
            if refusal.parameters.as_ref().is_some_and(|parameters| **parameters == sorts))
    }
}

/// A `define-fun` with parameters.
#[derive(Debug)]
pub(crate) struct Macro {
    /// `Op::Variable(k)` for each position `k`.
    pub parameters: Vec<TermId>,
    pub body: TermId,
}

/// What a name stands for in a sort.
#[derive(Clone, Debug)]
pub(crate) enum SortMeaning {
    /// A sort in which the first `arity` parameters are to be replaced.
    Template {
        sort: SortId,
        arity: usize,
    },
    Array,
    Set,
    Declared(SortSymbolId),
    Datatype(SortSymbolId),
    /// The declaration was refused, for this reason.
    Refused(Arc<String>),
}

/// Where a built-in name comes from, which decides whether a script may take it for itself.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Theory {
    Core,
    Arithmetic,
    Integers,
    Reals,
    Arrays,
    /// Names that only some solvers build in, so that scripts often define them.
    Extension,
}

impl Theory {
    pub fn is_reserved_in(self, logic: Logic) -> bool {
        match self {
            Self::Core => true,
            Self::Arithmetic => logic.has_integers || logic.has_reals,
            Self::Integers => logic.has_integers,
            Self::Reals => logic.has_reals,
            Self::Arrays => logic.has_arrays,
            Self::Extension => false,
        }
    }
}

const OPERATORS: [(&str, Op, Theory); 44] = [
    ("true", Op::True, Theory::Core),
    ("false", Op::False, Theory::Core),
    ("not", Op::Not, Theory::Core),
    ("and", Op::And, Theory::Core),
    ("or", Op::Or, Theory::Core),
    ("=>", Op::Implies, Theory::Core),
    ("xor", Op::Xor, Theory::Core),
    ("=", Op::Eq, Theory::Core),
    ("distinct", Op::Distinct, Theory::Core),
    ("ite", Op::Ite, Theory::Core),
    ("+", Op::Arith(ArithOp::Add), Theory::Arithmetic),
    ("-", Op::Arith(ArithOp::Sub), Theory::Arithmetic),
    ("*", Op::Arith(ArithOp::Mul), Theory::Arithmetic),
    ("<=", Op::Arith(ArithOp::Le), Theory::Arithmetic),
    ("<", Op::Arith(ArithOp::Lt), Theory::Arithmetic),
    (">=", Op::Arith(ArithOp::Ge), Theory::Arithmetic),
    (">", Op::Arith(ArithOp::Gt), Theory::Arithmetic),
    ("/", Op::Arith(ArithOp::Divide), Theory::Reals),
    ("select", Op::Array(ArrayOp::Select), Theory::Arrays),
    ("store", Op::Array(ArrayOp::Store), Theory::Arrays),
    ("div", Op::Arith(ArithOp::Div), Theory::Extension),
    ("mod", Op::Arith(ArithOp::Mod), Theory::Extension),
    ("abs", Op::Arith(ArithOp::Abs), Theory::Extension),
    ("to_real", Op::Arith(ArithOp::ToReal), Theory::Extension),
    ("to_int", Op::Arith(ArithOp::ToInt), Theory::Extension),
    ("is_int", Op::Arith(ArithOp::IsInt), Theory::Extension),
    ("@diff", Op::Array(ArrayOp::Diff), Theory::Extension),
    ("implies", Op::Implies, Theory::Extension),
    ("iff", Op::Eq, Theory::Extension),
    ("if_then_else", Op::Ite, Theory::Extension),
    ("bv2nat", Op::Bits(BitOp::ToUnsigned), Theory::Extension),
    ("bv2int", Op::Bits(BitOp::ToUnsigned), Theory::Extension),
    ("set.empty", Op::Set(SetOp::Empty), Theory::Extension),
    ("set.universe", Op::Set(SetOp::Universe), Theory::Extension),
    ("set.singleton", Op::Set(SetOp::Singleton), Theory::Extension),
    ("set.insert", Op::Set(SetOp::Insert), Theory::Extension),
    ("set.is_empty", Op::Set(SetOp::IsEmpty), Theory::Extension),
    ("set.union", Op::Set(SetOp::Union), Theory::Extension),
    ("set.inter", Op::Set(SetOp::Inter), Theory::Extension),
    ("set.minus", Op::Set(SetOp::Minus), Theory::Extension),
    ("set.complement", Op::Set(SetOp::Complement), Theory::Extension),
    ("set.member", Op::Set(SetOp::Member), Theory::Extension),
    ("set.subset", Op::Set(SetOp::Subset), Theory::Extension),
    ("set.card", Op::Set(SetOp::Card), Theory::Extension),
];

/// Those, and the operators of bit-vectors that have no index. Any script may use these names for its own symbols.
pub(crate) fn operators() -> impl Iterator<Item = (&'static str, Op, Theory)> {
    let plain = BitOp::ALL.iter().filter(|op| op.index_count() == 0);
    OPERATORS.into_iter().chain(plain.map(|&op| (op.name(), Op::Bits(op), Theory::Extension)))
}

pub(crate) const SORTS: [(&str, SortMeaning, Theory); 5] = [
    ("Bool", SortMeaning::Template { sort: SortId::BOOL, arity: 0 }, Theory::Core),
    ("Int", SortMeaning::Template { sort: SortId::INT, arity: 0 }, Theory::Integers),
    ("Real", SortMeaning::Template { sort: SortId::REAL, arity: 0 }, Theory::Reals),
    ("Array", SortMeaning::Array, Theory::Arrays),
    ("Set", SortMeaning::Set, Theory::Extension),
];

/// The words that shape a term. Only with bars can they be names.
pub(crate) const RESERVED_WORDS: [&str; 8] = ["!", "_", "as", "exists", "forall", "let", "match", "par"];

/// The commands that the reader knows, all standard ones among them.
pub(crate) const COMMANDS: [&str; 33] = [
    "assert",
    "check-sat",
    "check-sat-assuming",
    "declare-const",
    "declare-datatype",
    "declare-datatypes",
    "declare-fun",
    "declare-modal-operator",
    "declare-sort",
    "define-const",
    "define-fun",
    "define-fun-rec",
    "define-funs-rec",
    "define-sort",
    "echo",
    "exit",
    "get-assertions",
    "get-assignment",
    "get-info",
    "get-interpolants",
    "get-model",
    "get-option",
    "get-proof",
    "get-unsat-assumptions",
    "get-unsat-core",
    "get-value",
    "pop",
    "push",
    "reset",
    "reset-assertions",
    "set-info",
    "set-logic",
    "set-option",
];
