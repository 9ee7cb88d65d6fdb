//! Building, inspecting and substituting terms.

use entente_core::{Answer, BigInt, BigRational, Error, Op, Sort, TermView, Value};

use crate::{constants, script, solver};

#[test]
fn a_function_and_a_range_of_two_integers() -> Result<(), Error> {
    let mut solver = solver();
    let x = solver.declare_const("x", Sort::INT)?;
    let f = solver.declare_fun("f", &[Sort::INT], Sort::INT)?;
    solver.assert(Op::Le.of((1, x, 2)))?;
    solver.assert(Op::Distinct.of((f.of(x), f.of(1))))?;
    assert_eq!((solver.check()?, solver.value(x)?.to_i64()), (Answer::Sat, Some(2)));
    solver.assert(Op::Distinct.of((f.of(x), f.of(2))))?;
    assert_eq!(solver.check()?, Answer::Unsat);
    assert!(solver.statistics().count("combination", "shared_terms").is_some_and(|count| count > 0));
    Ok(())
}

#[test]
fn every_operator_is_built_viewed_and_printed_as_it_is_read() -> Result<(), Error> {
    let mut solver = solver();
    let array = solver.array_sort(Sort::INT, Sort::INT)?;
    let [p, q] = constants(&mut solver, ["p", "q"], Sort::BOOL);
    let [x, y] = constants(&mut solver, ["x", "y"], Sort::INT);
    let [a, b] = constants(&mut solver, ["a", "b"], array);
    let r = solver.declare_const("r", Sort::REAL)?;
    let f = solver.declare_fun("f", &[Sort::INT], Sort::INT)?;
    let (two, real_two) = (solver.term(2)?, solver.term(Op::ToReal.of(2))?);
    for (op, arguments, text) in [
        (Op::Not, vec![p], "(not p)"),
        (Op::And, vec![p, q], "(and p q)"),
        (Op::Or, vec![p, q], "(or p q)"),
        (Op::Implies, vec![p, q], "(=> p q)"),
        (Op::Xor, vec![p, q], "(xor p q)"),
        (Op::Eq, vec![a, b], "(= a b)"),
        (Op::Distinct, vec![x, y, two], "(distinct x y 2)"),
        (Op::Ite, vec![p, x, y], "(ite p x y)"),
        (Op::Add, vec![x, y], "(+ x y)"),
        (Op::Sub, vec![x], "(- x)"),
        (Op::Mul, vec![two, x], "(* 2 x)"),
        (Op::Divide, vec![r, real_two], "(/ r 2.0)"),
        (Op::Div, vec![x, two], "(div x 2)"),
        (Op::Mod, vec![x, two], "(mod x 2)"),
        (Op::Abs, vec![x], "(abs x)"),
        (Op::Le, vec![x, y], "(<= x y)"),
        (Op::Lt, vec![x, y], "(< x y)"),
        (Op::Ge, vec![x, y], "(>= x y)"),
        (Op::Gt, vec![x, y], "(> x y)"),
        (Op::ToReal, vec![x], "(to_real x)"),
        (Op::ToInt, vec![r], "(to_int r)"),
        (Op::IsInt, vec![r], "(is_int r)"),
        (Op::Select, vec![a, x], "(select a x)"),
        (Op::Store, vec![a, x, y], "(store a x y)"),
        (Op::Diff, vec![a, b], "(@diff a b)"),
        (Op::ConstArray(array), vec![x], "((as const (Array Int Int)) x)"),
        (Op::Apply(f), vec![x], "(f x)"),
    ] {
        let term = solver.term(op.of(&arguments))?;
        assert_eq!(solver.term_text(term)?, text);
        assert_eq!(solver.parse_term(text)?, term);
        assert_eq!(solver.view_term(term)?, TermView::Application(op, arguments));
    }
    Ok(())
}

#[test]
fn empty_conjunctions_and_disjunctions_have_their_units() -> Result<(), Error> {
    let mut solver = solver();
    assert_eq!(solver.check_assuming(Op::And.of(()))?, Answer::Sat);
    assert_eq!(solver.check_assuming(Op::Or.of(()))?, Answer::Unsat);
    Ok(())
}

#[test]
fn fractions_are_reduced() -> Result<(), Error> {
    let mut solver = solver();
    let term = solver.term(BigRational::new_raw(2.into(), BigInt::from(-4)))?;
    assert_eq!(solver.view_term(term)?, TermView::Number(BigRational::new((-1).into(), 2.into())));
    Ok(())
}

#[test]
fn substitution_replaces_whole_subterms_and_computes() -> Result<(), Error> {
    let mut solver = solver();
    script(&mut solver, "(declare-fun f (Int) Int) (declare-const x Int) (declare-const r Real)");
    for (term, old, new, result) in [
        ("(< (f (f x)) x)", "(f x)", "x", "(< (f x) x)"),
        ("(+ (* 2 x) 1)", "x", "3", "7"),
        ("(< r 1.5)", "r", "x", "(< (to_real x) 1.5)"),
        ("(f 1)", "x", "2", "(f 1)"),
    ] {
        let [term, old, new, result] = [term, old, new, result].map(|text| solver.parse_term(text).unwrap());
        assert_eq!(solver.substitute(term, [(old, new)])?, result);
    }
    Ok(())
}

#[test]
fn depth_and_sharing_cost_no_stack_and_no_blowup() -> Result<(), Error> {
    let mut solver = solver();
    let [p, q] = constants(&mut solver, ["p", "q"], Sort::BOOL);
    let mut deep = p;
    for _ in 0..100_000 {
        deep = solver.term(Op::And.of((deep, deep)))?;
    }
    let renamed = solver.substitute(deep, [(p, q)])?;
    let text = solver.term_text(renamed)?;
    assert_eq!(solver.parse_term(&text)?, renamed);
    assert_eq!(solver.check_assuming((q, Op::Not.of(p)))?, Answer::Sat);
    assert_eq!(solver.values((deep, renamed))?, [Value::Bool(false), Value::Bool(true)]);
    Ok(())
}
