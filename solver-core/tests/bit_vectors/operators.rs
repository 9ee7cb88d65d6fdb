//! Each operator against its meaning: in the evaluator, in rewriting with each operand constant, and as a circuit.

use entente_core::{Answer, BigInt, BvOp, Expr, Solver, TermOps};

use crate::meaning::{BINARY, meaning, unary};
use crate::{bits, solver, variables};

fn check_operators(mut solver: Solver, width: u32, values: &[BigInt], is_wanted: fn(BvOp) -> bool) {
    let [x, y] = variables(&mut solver, ["x", "y"], width);
    let binary = BINARY.into_iter().chain([BvOp::UmulNoOverflow]).map(|op| (op, 2));
    for (op, arity) in
        binary.chain(unary(width).into_iter().map(|op| (op, 1))).filter(|entry| is_wanted(entry.0))
    {
        let apply = |operands: [Expr; 2]| Expr::from(op.of(operands[..arity].to_vec()));
        solver.push().unwrap();
        for (a, b) in values
            .iter()
            .flat_map(|a| values[..if arity == 2 { values.len() } else { 1 }].iter().map(move |b| (a, b)))
        {
            let (expected, [first, second]) =
                (meaning(op, a, b, width), [a, b].map(|own| bits(own.clone(), width)));
            let (lefts, rights) =
                ([Expr::from(x), first.clone().into()], [Expr::from(y), second.clone().into()]);
            let forms: Vec<Expr> = lefts
                .iter()
                .flat_map(|left| rights.iter().map(|right| apply([left.clone(), right.clone()])))
                .collect();
            let is_right = Expr::all(forms.iter().map(|form| form.equals(&expected)));
            let point = [x.equals(first), y.equals(second)];
            // Assumptions are not substituted. The check of the model tests the evaluator.
            let answers = [is_right.clone(), !is_right]
                .map(|claim| solver.check_assuming((&point[0], &point[1], claim)));
            assert_eq!(
                answers,
                [Ok(Answer::Sat), Ok(Answer::Unsat)],
                "{op:?} of {a} and {b} at width {width}"
            );
        }
        solver.pop().unwrap();
    }
}

#[test]
fn every_operator_is_right_for_all_values_of_up_to_four_bits() {
    for width in 1..=4 {
        check_operators(solver(), width, &Vec::from_iter((0..1 << width).map(BigInt::from)), |_| true);
    }
}

#[test]
fn refined_products_and_quotients_are_right_for_all_values() {
    for value_lemmas in ["0", "2", "1000"] {
        let mut solver = solver();
        solver.set_option("bits.abstraction-width", "1").unwrap();
        solver.set_option("bits.value-lemmas", value_lemmas).unwrap();
        let values = Vec::from_iter((0..8).map(BigInt::from));
        check_operators(solver, 3, &values, |op| {
            matches!(op, BvOp::Mul | BvOp::Udiv | BvOp::Urem | BvOp::Smod)
        });
    }
}

#[test]
fn every_operator_is_right_at_the_edges_of_machine_words() {
    for width in [32, 63, 64, 65] {
        let half = BigInt::from(1) << (width - 1);
        check_operators(solver(), width, &[3.into(), &half - 1, half.clone(), half * 2 - 1], |_| true);
    }
}
