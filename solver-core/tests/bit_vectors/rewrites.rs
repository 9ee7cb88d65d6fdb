//! The rewrites that look into an operand. Each operator is applied to each other one, and the result must equal, for
//! all values, what the outer gives on a variable that equals the inner. [`operators`](crate::operators) tests that.

use entente_core::{Answer, BvOp, Expr, Op, Solver, SortView, Term, TermOps};
use fastrand::Rng;

use crate::meaning::{BINARY, unary};
use crate::{bits, solver, variables};

/// Each operator on `term`, with the `others` or a random constant as its second operand, on a random side.
fn applications(term: &[Expr], others: &[Expr], width: u32, rng: &mut Rng) -> Vec<Vec<Expr>> {
    let mut found: Vec<Vec<Expr>> = Vec::new();
    for op in unary(width) {
        found.push(term.iter().map(|own| op.of(own).into()).collect());
    }
    for op in BINARY {
        for other in [rng.choice(others).unwrap().clone(), bits(rng.u32(..), width).into()] {
            let is_first = rng.bool();
            let apply = |own| op.of(if is_first { (own, &other) } else { (&other, own) }).into();
            found.push(term.iter().map(apply).collect());
        }
    }
    found.extend(others.iter().map(|other| term.iter().map(|own| own.equals(other)).collect()));
    let constant = bits(rng.u32(..), width);
    found.push(term.iter().map(|own| own.equals(constant.clone())).collect());
    found
}

fn width_of(solver: &Solver, term: Term) -> Option<u32> {
    if let Ok(SortView::BitVector(width)) = solver.view_sort(solver.sort_of(term).unwrap()) {
        Some(width)
    } else {
        None
    }
}

#[test]
fn an_operator_on_another_means_what_it_does_on_a_variable() {
    let mut rng = Rng::with_seed(1);
    for width in 1..=4 {
        let mut solver = solver();
        let [x, y] = variables(&mut solver, ["x", "y"], width);
        let mut inners = applications(&[x.into()], &[y.into()], width, &mut rng).concat();
        inners.push(
            Op::Ite.of((BvOp::Ult.of((x, y)), bits(rng.u32(..), width), bits(rng.u32(..), width))).into(),
        );
        inners.push(Op::Ite.of((BvOp::Ult.of((x, y)), x, bits(rng.u32(..), width))).into());
        for inner in inners {
            solver.push().unwrap();
            let term = solver.term(&inner).unwrap();
            if let Some(own) = width_of(&solver, term).filter(|&own| own <= 5) {
                let [opaque, z] = variables(&mut solver, ["opaque", "z"], own);
                let others = if own == width { vec![x.into(), y.into(), z.into()] } else { vec![z.into()] };
                for pair in applications(&[inner, opaque.into()], &others, own, &mut rng) {
                    solver.push().unwrap();
                    let differ = solver.term(pair[0].differs_from(&pair[1])).unwrap();
                    let answer = solver.check_assuming((opaque.equals(term), differ));
                    assert_eq!(answer, Ok(Answer::Unsat), "{}", solver.display(differ));
                    solver.pop().unwrap();
                }
            }
            solver.pop().unwrap();
        }
    }
}
