//! The names of rewrites.

use entente_logic::{ArithOp, ArrayOp, DataOp, Op, SortId, Stop, TermId, Terms};
use rustc_hash::FxHashSet;

use crate::Rewrite;

/// The one rule that version 3 of the format adds.
pub(super) const PIGEONHOLE: &str = "pigeonhole";

/// Whether a `distinct` is false for no reason that version 1 has: two arguments, a repeat, or three formulas.
fn is_pigeonhole(input: &Terms, image: impl Fn(TermId) -> Option<TermId>, rewrite: &Rewrite) -> bool {
    let arguments = input.arguments(rewrite.input);
    rewrite.image == TermId::FALSE
        && arguments.len() > 2
        && input.sort(arguments[0]) != SortId::BOOL
        && FxHashSet::from_iter(arguments.iter().map(|&argument| image(argument))).len() == arguments.len()
}

/// The name of the rule that justifies a rewrite.
pub(super) fn law(
    input: &Terms,
    terms: &Terms,
    image: impl Fn(TermId) -> Option<TermId>,
    rewrite: &Rewrite,
) -> Result<&'static str, Stop> {
    let (op, arguments) = (input.op(rewrite.input), input.arguments(rewrite.input));
    let keeps_arguments =
        arguments.iter().map(|&a| image(a)).eq(terms.arguments(rewrite.image).iter().copied().map(Some));
    Ok(match op {
        _ if op == terms.op(rewrite.image) && keeps_arguments
            || arguments.is_empty() && !matches!(op, Op::And | Op::Or) =>
        {
            "same"
        }
        Op::Not => "negation",
        Op::And | Op::Or | Op::Implies => "disjunction",
        Op::Eq | Op::Xor => "equality",
        Op::Distinct if is_pigeonhole(input, &image, rewrite) => PIGEONHOLE,
        Op::Distinct => "distinctness",
        Op::Ite => "choice",
        Op::Arith(ArithOp::Le | ArithOp::Lt | ArithOp::Ge | ArithOp::Gt) => "comparison",
        Op::Arith(ArithOp::Div | ArithOp::Mod | ArithOp::ToInt) => "rounding",
        Op::Arith(ArithOp::Abs) => "absolute",
        Op::Arith(ArithOp::IsInt) => "integrality",
        Op::Set(_) => "set",
        Op::Call(_) | Op::Modal(_) => "same",
        Op::Array(ArrayOp::Select) => "read",
        Op::Array(ArrayOp::Store) => "write",
        Op::Data(DataOp::Field(_)) => "field",
        Op::Data(DataOp::Is(_)) => "test",
        Op::Arith(
            ArithOp::Add | ArithOp::Sub | ArithOp::Mul | ArithOp::Divide | ArithOp::ToReal | ArithOp::Linear,
        ) => "sum",
        Op::True
        | Op::False
        | Op::Number(_)
        | Op::Variable(_)
        | Op::Bits(_)
        | Op::Apply(_)
        | Op::Array(ArrayOp::ConstArray | ArrayOp::Diff)
        | Op::Data(DataOp::Construct(_)) => {
            return Err(Stop::Internal("a proof rewrites a term by no law"));
        }
    })
}
