//! Bit-vectors in the typed interface.

use entente_core::{Answer, BitVector, BvOp, Error, Op, Solver, Sort, SortView, TermOps, TermView, Value};

use crate::{bits, solver, variables};

#[test]
fn a_sort_belongs_to_every_solver_and_outlives_a_pop() {
    let mut solver = solver();
    solver.push().unwrap();
    let sort = solver.parse_sort("(_ BitVec 12)").unwrap();
    solver.pop().unwrap();
    assert_eq!(solver.view_sort(sort), Ok(SortView::BitVector(12)));
    assert_eq!(Solver::new().sort_text(sort).unwrap(), "(_ BitVec 12)");
}

#[test]
fn bad_widths_and_indices_are_errors() {
    assert!(matches!(BitVector::new(1, 0), Err(Error::Sort(_))));
    assert!(matches!(Sort::bit_vector((1 << 20) + 1), Err(Error::TooLarge(_))));
    let mut solver = solver();
    let [x] = variables(&mut solver, ["x"], 8);
    for op in
        [BvOp::Extract(8, 0), BvOp::Extract(2, 3), BvOp::Repeat(0), BvOp::ZeroExtend(u64::MAX), BvOp::Ult]
    {
        assert!(matches!(solver.term(op.of(x)), Err(Error::Sort(_))), "{op:?}");
    }
    assert!(matches!(solver.term(BvOp::Repeat(1 << 20).of(x)), Err(Error::TooLarge(_))));
    assert!(matches!(solver.term(BvOp::Extract(1, 0).of((x, 1))), Err(Error::Sort(_))));
}

#[test]
fn indices_belong_to_the_operator_in_views_and_substitutions() {
    let mut solver = solver();
    let n = solver.declare_const("n", Sort::INT).unwrap();
    let [sum, eight] = [n + 8, 8.into()].map(|part| solver.term(part).unwrap());
    let term = solver.term(BvOp::FromInt(8).of(sum)).unwrap();
    assert_eq!(solver.view_term(term), Ok(TermView::Application(Op::Bv(BvOp::FromInt(8)), vec![sum])));
    let replaced = solver.substitute(term, [(eight, n)]).unwrap();
    assert_eq!(solver.term_text(replaced).unwrap(), "((_ int_to_bv 8) (+ n n))");
    let whole = solver.term(BvOp::Add.of((term, bits(-1, 8)))).unwrap();
    assert_eq!(solver.term(solver.detach(whole).unwrap()), Ok(whole));
}

#[test]
fn values_come_back_as_terms_and_print_in_unsigned_order() {
    let (mut solver, nibble) = (solver(), Sort::bit_vector(4).unwrap());
    let memory = solver.array_sort(nibble, nibble).unwrap();
    let array =
        Op::ConstArray(memory).of(bits(0, 4)).store(bits(15, 4), bits(1, 4)).store(bits(2, 4), bits(8, 4));
    assert_eq!(solver.check(), Ok(Answer::Sat));
    let value = solver.value(&array).unwrap();
    assert_eq!(value.to_string(), "[#x2 -> #x8, #xf -> #x1, else -> #x0]");
    assert_eq!(solver.check_assuming(array.differs_from(value)), Ok(Answer::Unsat));
}

#[test]
fn the_square_roots_of_one_are_enumerated() {
    let mut solver = solver();
    let [x] = variables(&mut solver, ["x"], 8);
    solver.assert(BvOp::Mul.of((x, x)).equals(bits(1, 8))).unwrap();
    let mut roots: Vec<Value> = solver.solutions(x).unwrap().flat_map(Result::unwrap).collect();
    roots.sort_by_key(Value::to_i64);
    assert_eq!(roots, [1, 127, 129, 255].map(|root| Value::BitVector(bits(root, 8))));
}
