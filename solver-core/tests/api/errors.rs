//! Misuse gives an error value, and changes nothing.

use entente_core::{Answer, BigInt, BigRational, Error, Op, Sort};

use crate::{constants, solver};

#[test]
fn wrong_sorts_and_counts_are_named() -> Result<(), Error> {
    let mut solver = solver();
    let f = solver.declare_fun("f", &[Sort::INT], Sort::INT)?;
    let (x, r) = (solver.declare_const("x", Sort::INT)?, solver.declare_const("r", Sort::REAL)?);
    for (error, message) in [
        (solver.term(f.of(r)).err(), "f wants Int as argument 1, but has Real"),
        (solver.term(f.of(())).err(), "f takes 1 argument, but has 0"),
        (solver.term(Op::Select.of((x, x))).err(), "Select wants an array as argument 1, but has Int"),
        (solver.term(Op::ConstArray(Sort::INT).of(x)).err(), "ConstArray needs an array sort"),
        (solver.assert(x).err(), "expected a term of sort Bool, but found one of sort Int"),
        (solver.check_assuming(r).err(), "expected a term of sort Bool, but found one of sort Real"),
        (solver.substitute(x, [(x, r)]).err(), "expected a term of sort Int, but found one of sort Real"),
    ] {
        assert_eq!(error, Some(Error::Sort(message.to_owned())));
    }
    assert_eq!(solver.check()?, Answer::Sat);
    Ok(())
}

#[test]
fn any_operator_on_any_arguments_is_an_error_or_a_term_that_can_be_solved_for() -> Result<(), Error> {
    use Op::*;
    let mut solver = solver();
    let array = solver.array_sort(Sort::INT, Sort::BOOL)?;
    let mut leaves = vec![solver.term(0)?];
    for (name, sort) in [("p", Sort::BOOL), ("x", Sort::INT), ("r", Sort::REAL), ("a", array)] {
        leaves.push(solver.declare_const(name, sort)?);
    }
    let booleans = [Not, And, Or, Implies, Xor, Eq, Distinct, Ite];
    let numbers = [Add, Sub, Mul, Divide, Div, Mod, Abs, Le, Lt, Ge, Gt, ToReal, ToInt, IsInt];
    for op in booleans.into_iter().chain(numbers).chain([Select, Store, Diff, ConstArray(array)]) {
        for (count, choice) in (0..4).flat_map(|count| (0..5_usize.pow(count)).map(move |each| (count, each)))
        {
            solver.push()?;
            let arguments: Vec<_> = (0..count).map(|place| leaves[choice / 5_usize.pow(place) % 5]).collect();
            match solver.term(op.of(arguments)) {
                Ok(term) => {
                    let result = solver.declare_const("result", solver.sort_of(term)?)?;
                    assert_eq!(solver.check_assuming(Eq.of((result, term)))?, Answer::Sat);
                    assert_eq!(solver.value(result)?, solver.value(term)?);
                }
                Err(error) => assert!(matches!(error, Error::Sort(_) | Error::NonLinear), "{error}"),
            }
            solver.pop()?;
        }
    }
    Ok(())
}

#[test]
fn no_route_gives_a_nonlinear_term() -> Result<(), Error> {
    let mut solver = solver();
    let [x, y] = constants(&mut solver, ["x", "y"], Sort::INT);
    let (two, double) = (solver.term(2)?, solver.term(Op::Mul.of((2, x)))?);
    assert_eq!(solver.term(Op::Mod.of((x, y))), Err(Error::NonLinear));
    assert_eq!(solver.substitute(double, [(two, y)]), Err(Error::NonLinear));
    assert_eq!(solver.parse_term("(! (* x y) :named product)"), Err(Error::NonLinear));
    assert!(solver.declare_const("product", Sort::INT).is_ok());
    Ok(())
}

#[test]
fn names_must_be_free_and_writable() -> Result<(), Error> {
    let mut solver = solver();
    solver.declare_sort("x")?;
    solver.declare_const("x", Sort::INT)?;
    for name in ["x", "and", "abs", "a|b", "a\\b"] {
        assert!(matches!(solver.declare_const(name, Sort::BOOL), Err(Error::Name(_))), "{name}");
        assert!(matches!(solver.assert_named(name, false), Err(Error::Name(_))), "{name}");
    }
    assert!(matches!(solver.declare_sort("Int"), Err(Error::Name(_))));
    assert_eq!(solver.check()?, Answer::Sat);
    for name in ["", "let", "1", "a b\nc", "δ", "?t0", "\0"] {
        let constant = solver.declare_const(name, Sort::INT)?;
        let text = solver.term_text(constant)?;
        assert_eq!(solver.parse_term(&text), Ok(constant), "{name:?}");
    }
    Ok(())
}

#[test]
fn text_must_be_one_whole_term() {
    let mut solver = solver();
    for text in ["", ")", "(+ 1", "1 2", "y", "(forall ((x Int)) true)", "(let ((y 1)) z)", "y"] {
        assert!(matches!(solver.parse_term(text), Err(Error::Parse { line: 1, .. })), "{text}");
    }
    assert!(matches!(solver.parse_term("(+ 1\n y)"), Err(Error::Parse { line: 2, column: 2, .. })));
}

#[test]
fn numbers_and_sorts_have_limits() {
    let mut solver = solver();
    assert!(matches!(solver.term(BigInt::from(1) << 2_000_000_u32), Err(Error::TooLarge(_))));
    assert!(matches!(solver.term(BigRational::new_raw(1.into(), 0.into())), Err(Error::Sort(_))));
    let nested = (0..2000).try_fold(Sort::INT, |sort, _| solver.array_sort(Sort::INT, sort));
    assert!(matches!(nested, Err(Error::TooLarge(_))));
}

#[test]
fn evidence_needs_the_right_answer_and_unchanged_assertions() -> Result<(), Error> {
    let mut solver = solver();
    let p = solver.declare_const("p", Sort::BOOL)?;
    assert_eq!(solver.check_assuming(false)?, Answer::Unsat);
    assert_eq!(solver.value(p), Err(Error::NoModel));
    assert!(matches!(solver.unsat_core(), Err(Error::Refused(_))));
    assert_eq!(solver.check()?, Answer::Sat);
    assert_eq!(solver.failed_assumptions(), Err(Error::NoRefutation));
    solver.assert(p)?;
    assert_eq!(solver.value(p), Err(Error::NoModel));
    Ok(())
}
