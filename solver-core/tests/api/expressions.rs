//! Rust's operators and the methods beside them, the forms of arguments, and terms that outlive their level.

use std::collections::{BTreeMap, HashSet};

use entente_core::{
    Answer, BigInt, BigRational, Error, Expr, Op, Solver, Sort, Term, TermOps, TermView, Value,
};

use crate::{constants, script, solver, solver_with};

#[test]
fn operators_build_what_smtlib_writes() -> Result<(), Error> {
    let mut solver = solver();
    let [x, y, z] = constants(&mut solver, ["x", "y", "z"], Sort::INT);
    let [p, q] = constants(&mut solver, ["p", "q"], Sort::BOOL);
    let f = solver.declare_fun("f", &[Sort::INT], Sort::INT)?;
    for (expression, text) in [
        (x + y + (z + 1), "(+ x y z 1)"),
        (x - y - z, "(- x y z)"),
        (x - (y - z), "(- x (- y z))"),
        (-x - y, "(- (- x) y)"),
        (-(x - y), "(- (- x y))"),
        ((2 * x + y * 3_u8).equals(1 - z), "(= (+ (* 2 x) (* y 3)) (- 1 z))"),
        ((2 * x).at_most(BigInt::from(5) + y), "(<= (* 2 x) (+ 5 y))"),
        (BigRational::new(1.into(), 2.into()) * x, "(* 0.5 (to_real x))"),
        (2 * f.of(x + 1) - f.of(f.of(0)), "(- (* 2 (f (+ x 1))) (f (f 0)))"),
        (!p & q & true | p ^ q, "(or (and (not p) q true) (xor p q))"),
        (!Op::Lt.of((x, y)) | p, "(or (not (< x y)) p)"),
        ([x, y].iter().map(|term| term * 2).sum(), "(+ (* x 2) (* y 2))"),
    ] {
        assert_eq!(solver.term(expression)?, solver.parse_term(text)?, "{text}");
    }
    assert_eq!(solver.term(x * y), Err(Error::NonLinear));
    assert!(matches!(solver.term(x & p), Err(Error::Sort(_))));
    assert_eq!(Solver::new().term(x + 1), Err(Error::ForeignHandle));
    Ok(())
}

#[test]
fn random_arithmetic_has_the_value_that_rust_computes() -> Result<(), Error> {
    let mut solver = solver();
    let [x, y] = constants(&mut solver, ["x", "y"], Sort::INT);
    assert_eq!(solver.check_assuming(x.equals(7) & y.equals(-3))?, Answer::Sat);
    for seed in 0..200 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut pool = vec![(Expr::from(x), 7), (y.into(), -3), (Expr::sum([0; 0]), 0), (2.into(), 2)];
        for _ in 0..12 {
            let [(left, a), (right, b)] = [(); 2].map(|()| &pool[random.usize(..pool.len())]);
            pool.push(match random.u8(..6) {
                0 | 1 => (left + right, a + b),
                2 | 3 => (left - right, a - b),
                4 => (-left, -a),
                _ => (left.less_than(right).ite(3 * left, right), if a < b { 3 * a } else { *b }),
            });
        }
        for (expression, value) in pool {
            assert_eq!(solver.value(expression)?.to_i64(), Some(value), "seed {seed}");
        }
    }
    Ok(())
}

#[test]
fn handles_compare_as_they_did() {
    let [x, y] = constants(&mut solver(), ["x", "y"], Sort::INT);
    assert!(x.eq(&x) && x.ne(&y) && x.lt(&y) && y.ge(&x) && x.max(y) == y);
}

#[test]
fn references_values_and_iterators_are_arguments() -> Result<(), Error> {
    let mut solver = solver();
    let terms = constants(&mut solver, ["x", "y"], Sort::INT);
    let (sum, named) = (solver.parse_term("(+ x y)")?, BTreeMap::from([("x", terms[0]), ("y", terms[1])]));
    assert_eq!(solver.term(Op::Add.of(terms.iter()))?, sum);
    assert_eq!(solver.term(Op::Add.of(named.values()))?, sum);
    assert_eq!(solver.term(Expr::from(Op::Add.of((0..2).map(|place| &terms[place]))))?, sum);
    assert_eq!(
        solver.check_assuming(terms.iter().map(|term| term.equals(Value::Int(4.into()))))?,
        Answer::Sat
    );
    let values = solver.values(terms.iter().rev())?;
    assert_eq!(solver.term(Op::Add.of(values))?, solver.term(8)?);
    Ok(())
}

#[test]
fn lists_of_none_or_one_have_their_neutral_meaning() -> Result<(), Error> {
    let mut solver = solver_with(&["check-proofs"]);
    let (x, p) = (solver.declare_const("x", Sort::INT)?, solver.declare_const("p", Sort::BOOL)?);
    let none: [Term; 0] = [];
    for (list, meaning) in [
        (Expr::sum(none), Expr::from(0)),
        (Expr::sum([x]), x.into()),
        (Op::Mul.of(none).into(), 1.into()),
        (Expr::all(none), true.into()),
        (Expr::all([p]), p.into()),
        (Expr::any(none), false.into()),
        (Expr::any([p]), p.into()),
        (Expr::distinct(none), true.into()),
        (Expr::distinct([x]), true.into()),
    ] {
        assert_eq!(solver.check_assuming(list.differs_from(&meaning))?, Answer::Unsat, "{list:?}");
        let term = solver.term(list)?;
        let read = solver.parse_term(&solver.term_text(term)?)?;
        assert_eq!(solver.check_assuming(read.differs_from(meaning))?, Answer::Unsat);
    }
    Ok(())
}

#[test]
fn a_long_fold_is_one_flat_sum() -> Result<(), Error> {
    let mut solver = solver();
    let [x] = constants(&mut solver, ["x"], Sort::INT);
    let to_the_left = (1..100_000).fold(Expr::from(x), |sum, _| &sum + x);
    let to_the_right = (1..100_000).fold(Expr::from(x), |sum, _| x + sum);
    let sum = solver.term(to_the_left)?;
    assert_eq!(solver.term(to_the_right)?, sum);
    assert_eq!(solver.view_term(sum)?, TermView::Application(Op::Add, vec![x; 100_000]));
    assert_eq!(solver.check_assuming(sum.equals(300_000))?, Answer::Sat);
    assert_eq!(solver.value(x)?.to_i64(), Some(3));
    Ok(())
}

#[test]
fn a_deep_expression_is_built_detached_shown_and_dropped() -> Result<(), Error> {
    let mut solver = solver();
    let [x] = constants(&mut solver, ["x"], Sort::INT);
    let f = solver.declare_fun("f", &[Sort::INT], Sort::INT)?;
    let deep = (0..50_000).fold(Expr::from(x), |inner, _| f.of(inner) + 1);
    assert!(format!("{deep:?}").len() < 500);
    let term = solver.term(deep)?;
    assert_eq!(solver.term(solver.detach(term)?)?, term);
    Ok(())
}

#[test]
fn a_shared_part_is_built_once() -> Result<(), Error> {
    let mut solver = solver();
    let [x] = constants(&mut solver, ["x"], Sort::INT);
    let doubled = (0..100).fold(Expr::from(x), |sum, _| &sum + &sum);
    assert_eq!(solver.check_assuming(x.equals(1))?, Answer::Sat);
    assert_eq!(solver.value(doubled)?, Value::Int(BigInt::from(1) << 100));
    Ok(())
}

#[test]
fn a_detached_term_comes_back_as_it_was() -> Result<(), Error> {
    let mut solver = solver();
    script(
        &mut solver,
        "(declare-datatype L ((nil) (cons (head Int) (tail L)))) (declare-const l L) (declare-const r Real)
         (declare-const a (Array Int Int)) (declare-const s (Set Int)) (declare-const x Int)",
    );
    let mut seen = HashSet::new();
    for text in [
        "(and (and (< r 2.0) (< (to_real x) (/ 1.0 3.0))) (= (+ (+ x 1) x) (- 2)) true)",
        "(ite ((_ is cons) l) (tail l) (cons (div x 2) nil))",
        "(= a (store ((as const (Array Int Int)) 0) x 1))",
        "(set.union s (set.singleton x) (as set.empty (Set Int)))",
    ] {
        solver.push()?;
        let term = solver.parse_term(text)?;
        let kept = solver.detach(term)?;
        solver.pop()?;
        assert_eq!(solver.detach(term).err(), Some(Error::FreedHandle));
        let again = solver.term(kept)?;
        assert!(again == solver.parse_term(text)? && seen.insert(again), "{text}");
    }
    Ok(())
}

#[test]
fn a_detached_term_does_not_outlive_its_symbols() -> Result<(), Error> {
    let mut solver = solver();
    solver.push()?;
    let [inner] = constants(&mut solver, ["inner"], Sort::INT);
    let kept = solver.detach(inner)?;
    solver.pop()?;
    solver.declare_const("inner", Sort::INT)?;
    assert_eq!(solver.term(kept), Err(Error::FreedHandle));
    Ok(())
}
