//! How each operator is written. The matches are exhaustive, so that a new operator cannot be left out.

use std::borrow::Cow;

use entente_logic::{ArithOp, ArrayOp, DataOp, Op, SetOp, Signature, SortId};

use super::{sort, symbol};

enum Spelling<'a> {
    BuiltIn(&'static str),
    Declared(&'a str),
    /// With the name of its constructor.
    Tester(&'a str),
    /// With its sort, which no argument tells.
    Qualified(&'static str),
    Variable(u32),
    /// The term is not written as an application.
    Headless,
}

fn spelling(signature: &Signature, op: Op) -> Spelling<'_> {
    use Spelling::{BuiltIn, Declared};
    match op {
        Op::True => BuiltIn("true"),
        Op::False => BuiltIn("false"),
        Op::Not => BuiltIn("not"),
        Op::And => BuiltIn("and"),
        Op::Or => BuiltIn("or"),
        Op::Implies => BuiltIn("=>"),
        Op::Xor => BuiltIn("xor"),
        Op::Eq => BuiltIn("="),
        Op::Distinct => BuiltIn("distinct"),
        Op::Ite => BuiltIn("ite"),
        Op::Arith(ArithOp::Add) => BuiltIn("+"),
        Op::Arith(ArithOp::Sub) => BuiltIn("-"),
        Op::Arith(ArithOp::Mul) => BuiltIn("*"),
        Op::Arith(ArithOp::Divide) => BuiltIn("/"),
        Op::Arith(ArithOp::Div) => BuiltIn("div"),
        Op::Arith(ArithOp::Mod) => BuiltIn("mod"),
        Op::Arith(ArithOp::Abs) => BuiltIn("abs"),
        Op::Arith(ArithOp::Le) => BuiltIn("<="),
        Op::Arith(ArithOp::Lt) => BuiltIn("<"),
        Op::Arith(ArithOp::Ge) => BuiltIn(">="),
        Op::Arith(ArithOp::Gt) => BuiltIn(">"),
        Op::Arith(ArithOp::ToReal) => BuiltIn("to_real"),
        Op::Arith(ArithOp::ToInt) => BuiltIn("to_int"),
        Op::Arith(ArithOp::IsInt) => BuiltIn("is_int"),
        Op::Bits(op) => BuiltIn(op.name()),
        Op::Array(ArrayOp::Select) => BuiltIn("select"),
        Op::Array(ArrayOp::Store) => BuiltIn("store"),
        Op::Array(ArrayOp::Diff) => BuiltIn("@diff"),
        Op::Set(SetOp::Singleton) => BuiltIn("set.singleton"),
        Op::Set(SetOp::Insert) => BuiltIn("set.insert"),
        Op::Set(SetOp::IsEmpty) => BuiltIn("set.is_empty"),
        Op::Set(SetOp::Union) => BuiltIn("set.union"),
        Op::Set(SetOp::Inter) => BuiltIn("set.inter"),
        Op::Set(SetOp::Minus) => BuiltIn("set.minus"),
        Op::Set(SetOp::Complement) => BuiltIn("set.complement"),
        Op::Set(SetOp::Member) => BuiltIn("set.member"),
        Op::Set(SetOp::Subset) => BuiltIn("set.subset"),
        Op::Set(SetOp::Card) => BuiltIn("set.card"),
        Op::Set(SetOp::Region) => BuiltIn("@set.region"),
        Op::Set(SetOp::Diff) => BuiltIn("@set.diff"),
        Op::Set(SetOp::Empty) => Spelling::Qualified("set.empty"),
        Op::Set(SetOp::Universe) => Spelling::Qualified("set.universe"),
        Op::Apply(function) | Op::Call(function) | Op::Modal(function) => {
            Declared(&signature.function(function).name)
        }
        Op::Data(DataOp::Construct(constructor)) => Declared(&signature.constructor(constructor).name),
        Op::Data(DataOp::Field(selector)) => Declared(&signature.selector(selector).name),
        Op::Data(DataOp::Is(constructor)) => Spelling::Tester(&signature.constructor(constructor).name),
        Op::Array(ArrayOp::ConstArray) => Spelling::Qualified("const"),
        Op::Variable(index) => Spelling::Variable(index),
        Op::Number(_) | Op::Arith(ArithOp::Linear) => Spelling::Headless,
    }
}

/// The head of a term of the sort `result`, such as `<=`, `f` or `(_ is nil)`. Numbers and [`ArithOp::Linear`]
/// have none, and give text that no reader accepts.
pub fn operator(signature: &Signature, op: Op, result: SortId) -> Cow<'_, str> {
    // Z3 cannot always infer the parameters of a datatype from a constructor's fields, so they are spelled out.
    let is_parametric =
        matches!(op, Op::Data(DataOp::Construct(constructor)) if signature.is_parametric(constructor));
    match spelling(signature, op) {
        Spelling::BuiltIn(name) => name.into(),
        Spelling::Declared(name) if is_parametric || signature.is_ambiguous_name(name) => {
            format!("(as {} {})", symbol(name), sort(signature, result)).into()
        }
        Spelling::Declared(name) => symbol(name),
        Spelling::Tester(name) => format!("(_ is {})", symbol(name)).into(),
        Spelling::Qualified(name) => format!("(as {name} {})", sort(signature, result)).into(),
        Spelling::Variable(index) => format!("@v{index}").into(),
        Spelling::Headless => "#internal-error".into(),
    }
}

/// The name that a script gave to `op`; for a tester, that of its constructor.
pub fn declared_name(signature: &Signature, op: Op) -> Option<&str> {
    match spelling(signature, op) {
        Spelling::Declared(name) | Spelling::Tester(name) => Some(name),
        Spelling::BuiltIn(_) | Spelling::Qualified(_) | Spelling::Variable(_) | Spelling::Headless => None,
    }
}

/// The symbol that a theory gives to `op`.
pub(crate) fn built_in_name(signature: &Signature, op: Op) -> Option<&'static str> {
    match (spelling(signature, op), op) {
        (Spelling::BuiltIn(name), _) | (Spelling::Qualified(name), Op::Set(_)) => Some(name),
        _ => None,
    }
}

/// Whether the arguments of `op` may be `Int` or `Real`, but must all have one sort.
pub(super) fn is_uniform(op: Op) -> bool {
    use ArithOp::{Abs, Add, Div, Divide, Ge, Gt, IsInt, Le, Linear, Lt, Mod, Mul, Sub, ToInt, ToReal};
    match op {
        Op::Eq | Op::Distinct | Op::Arith(Le | Lt | Ge | Gt | Add | Sub | Mul) => true,
        Op::Arith(Linear | Divide | Div | Mod | Abs | ToReal | ToInt | IsInt) => false,
        Op::True | Op::False | Op::Not | Op::And | Op::Or | Op::Implies | Op::Xor | Op::Ite => false,
        Op::Apply(_) | Op::Variable(_) | Op::Number(_) | Op::Array(_) | Op::Data(_) => false,
        Op::Bits(_) | Op::Set(_) | Op::Call(_) | Op::Modal(_) => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::meaning::operators;

    #[test]
    fn every_operator_is_written_by_a_name_that_reads_back() {
        for (_, op, _) in operators() {
            let name = built_in_name(&Signature::default(), op);
            assert!(operators().any(|entry| (Some(entry.0), entry.1) == (name, op)), "{op:?}");
        }
    }
}
