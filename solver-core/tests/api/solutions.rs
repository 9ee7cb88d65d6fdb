//! Enumerating solutions.

use std::collections::HashSet;

use entente_core::{Answer, Error, Expr, Reason, Setting, Solver, Sort, TermOps, Value};

use crate::{constants, script, solver};

#[test]
fn the_solutions_are_those_of_brute_force() -> Result<(), Error> {
    let mut solver = solver();
    let [x, y, z] = constants(&mut solver, ["x", "y", "z"], Sort::INT);
    solver.assert(Expr::all([x, y, z].map(|term| term.between(0, 3))))?;
    for seed in 0..30 {
        let mut random = fastrand::Rng::with_seed(seed);
        let [a, b, c, bound] = [(); 4].map(|()| random.i64(-3..=3));
        let points = (0..64).map(|point| (point / 16, point / 4 % 4, point % 4));
        let fitting = points.filter(|(x, y, z)| a * x + b * y + c * z <= bound);
        let expected: HashSet<_> =
            fitting.map(|(x, y, _)| vec![Value::Int((x + y).into()), Value::Bool(x < y)]).collect();
        solver.push()?;
        solver.assert((a * x + b * y + c * z).at_most(bound))?;
        let found: Vec<_> = solver.solutions((x + y, x.less_than(y)))?.collect::<Result<_, _>>()?;
        assert_eq!((found.len(), HashSet::from_iter(found)), (expected.len(), expected), "seed {seed}");
        solver.pop()?;
    }
    Ok(())
}

#[test]
fn an_iterator_that_is_dropped_early_leaves_no_trace() -> Result<(), Error> {
    let mut solver = solver();
    let [x] = constants(&mut solver, ["x"], Sort::INT);
    solver.push()?;
    solver.assert(x.at_least(0))?;
    let first: Vec<_> = solver.solutions(x)?.take(5).collect::<Result<_, _>>()?;
    drop(solver.solutions(x)?);
    assert_eq!((first.len(), solver.levels()), (5, 1));
    assert_eq!(script(&mut solver, "(get-assertions)"), "((>= x 0))\n");
    for solution in first {
        assert_eq!(solver.check_assuming(x.equals(&solution[0]))?, Answer::Sat);
    }
    Ok(())
}

#[test]
fn unknown_is_the_last_item() -> Result<(), Error> {
    let mut solver = solver();
    let [x] = constants(&mut solver, ["x"], Sort::INT);
    let interrupter = solver.interrupter();
    let mut solutions = solver.solutions(x)?;
    assert!(matches!(solutions.next(), Some(Ok(_))));
    interrupter.interrupt();
    assert_eq!(Vec::from_iter(solutions), [Err(Error::Unknown(Reason::Interrupted))]);
    assert_eq!((solver.levels(), solver.check()?), (0, Answer::Sat));
    solver.configure(Setting::WorkLimit(Some(0)))?;
    assert_eq!(Vec::from_iter(solver.solutions(x)?), [Err(Error::Unknown(Reason::WorkLimit))]);
    Ok(())
}

#[test]
fn no_terms_have_one_solution_or_none() -> Result<(), Error> {
    let mut solver = solver();
    assert_eq!(Vec::from_iter(solver.solutions(())?), [Ok(Vec::new())]);
    solver.assert(false)?;
    assert_eq!(solver.solutions(())?.count(), 0);
    let [foreign] = constants(&mut Solver::new(), ["x"], Sort::INT);
    assert_eq!(solver.solutions(foreign).err(), Some(Error::ForeignHandle));
    assert_eq!(solver.levels(), 0);
    Ok(())
}

#[test]
fn elements_of_a_declared_sort_count_up_to_renaming() -> Result<(), Error> {
    let mut solver = solver();
    let sort = solver.declare_sort("U")?;
    let terms = constants(&mut solver, ["a", "b", "c", "d"], sort);
    assert_eq!(solver.solutions(terms)?.collect::<Result<Vec<_>, _>>()?.len(), 15, "the partitions of four");
    let set = solver.parse_term("(set.singleton a)")?;
    assert!(matches!(Vec::from_iter(solver.solutions(set)?)[..], [Ok(_), Err(Error::Refused(_))]));
    Ok(())
}

#[test]
fn arrays_sets_and_datatypes_are_enumerated() -> Result<(), Error> {
    let mut solver = solver();
    script(
        &mut solver,
        "(declare-datatype Maybe ((none) (some (content Bool))))
         (declare-const m Maybe) (declare-const a (Array Bool Bool)) (declare-const s (Set Bool))",
    );
    let terms = [solver.parse_term("m")?, solver.parse_term("a")?, solver.parse_term("s")?];
    assert_eq!(solver.solutions(terms)?.collect::<Result<Vec<_>, _>>()?.len(), 3 * 4 * 4);
    Ok(())
}
