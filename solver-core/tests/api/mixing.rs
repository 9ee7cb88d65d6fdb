//! Scripts and methods on one solver.

use entente_core::{Answer, Channels, Error, Op, Sort};

use crate::datatypes::list;
use crate::{script, solver, solver_with};

#[test]
fn a_script_uses_what_methods_declared() -> Result<(), Error> {
    let mut solver = solver();
    let (list, declared) = (solver.declare_datatype(list())?, solver.declare_sort("U")?);
    solver.declare_fun("f", &[declared], list)?;
    let x = solver.declare_const("x", Sort::INT)?;
    let text = "(declare-const u U) (assert (= (f u) (cons 7 nil))) (assert (= x (head (f u)))) (check-sat)";
    assert_eq!(script(&mut solver, text), "sat\n");
    assert_eq!(solver.value(x)?.to_i64(), Some(7));
    assert!(script(&mut solver, "(get-model)").contains("(define-fun x () Int 7)"));
    Ok(())
}

#[test]
fn methods_use_what_a_script_declared() -> Result<(), Error> {
    let mut solver = solver();
    script(&mut solver, "(declare-fun f (Int) Int) (define-fun twice ((n Int)) Int (f (f n)))");
    let (f, twice) = (solver.function("f")?, solver.parse_term("(twice 1)")?);
    assert_eq!(solver.term(f.of(f.of(1)))?, twice);
    assert!(matches!(solver.function("twice"), Err(Error::Name(_))));
    script(&mut solver, "(declare-fun f (Bool) Int)");
    assert!(matches!(solver.function("f"), Err(Error::Name(_))));
    Ok(())
}

#[test]
fn levels_and_assertions_stay_in_step() -> Result<(), Error> {
    let mut solver = solver();
    let p = solver.declare_const("p", Sort::BOOL)?;
    solver.assert(p)?;
    solver.push()?;
    script(&mut solver, "(push 2) (assert (not p))");
    assert_eq!((solver.levels(), solver.check()?), (3, Answer::Unsat));
    solver.pop()?;
    solver.assert(Op::Or.of((p, false)))?;
    let replies = script(&mut solver, "(get-assertions) (pop 2) (get-assertions) (check-sat)");
    assert_eq!(replies, "(p\n (or p false))\n(p)\nsat\n");
    assert_eq!(solver.pop(), Err(Error::NoLevel));
    Ok(())
}

#[test]
fn either_side_explains_the_query_of_the_other() -> Result<(), Error> {
    let mut solver = solver_with(&["produce-unsat-cores"]);
    let x = solver.declare_const("x", Sort::INT)?;
    solver.assert_named("big", Op::Gt.of((x, 5)))?;
    assert_eq!(solver.check_assuming((Op::Gt.of((x, 0)), Op::Lt.of((x, 3))))?, Answer::Unsat);
    assert_eq!(script(&mut solver, "(get-unsat-core) (get-unsat-assumptions)"), "(big)\n((< x 3))\n");
    assert_eq!(script(&mut solver, "(check-sat-assuming (true (< x 2)))"), "unsat\n");
    assert_eq!(solver.failed_assumptions()?, [solver.term(Op::Lt.of((x, 2)))?]);
    Ok(())
}

#[test]
fn a_failing_command_frees_nothing_that_methods_built() -> Result<(), Error> {
    let mut solver = solver();
    script(&mut solver, "(declare-const x Int)");
    let sum = solver.parse_term("(+ x 1)")?;
    let product = solver.term(Op::Mul.of((2, sum)))?;
    for text in [")", "(assert (+ x 2))", "(get-value ((+ x 3)))", "(pop 1)"] {
        assert!(solver.run_script(text.as_bytes(), Channels::new(std::io::sink())).is_err());
    }
    assert_eq!(solver.parse_term("(* 2 (+ x 1))")?, product);
    assert_eq!(solver.term_text(product)?, "(* 2 (+ x 1))");
    Ok(())
}
