//! How long handles live, and whose they are.

use entente_core::{Error, Function, Op, Solver, Sort, Term};

use crate::datatypes::list;
use crate::{script, solver};

/// One handle of each kind. Making them again in the same state uses the same ids.
#[derive(Clone, Copy)]
struct Handles(Sort, Term, Function, Function);

impl Handles {
    fn new(solver: &mut Solver) -> Result<Self, Error> {
        let list = solver.declare_datatype(list())?;
        let (x, f) = (solver.declare_const("x", list)?, solver.declare_fun("f", &[list], Sort::BOOL)?);
        Ok(Self(list, x, f, solver.constructor(list, "cons")?.selectors[0]))
    }

    #[track_caller]
    fn expect(self, solver: &mut Solver, error: Option<Error>) {
        let Self(sort, term, function, selector) = self;
        let outcomes = [
            solver.array_sort(sort, sort).err(),
            solver.term(Op::Eq.of((term, term))).err(),
            solver.substitute(Term::TRUE, [(term, term)]).err(),
            solver.term_text(term).err(),
            solver.view_function(function).err(),
            solver.view_function(selector).err(),
        ];
        assert_eq!(outcomes.to_vec(), vec![error; 6]);
    }
}

#[test]
fn another_solver_refuses_handles_whose_ids_it_also_has() -> Result<(), Error> {
    let (mut one, mut other) = (solver(), solver());
    let handles = Handles::new(&mut one)?;
    handles.expect(&mut other, Some(Error::ForeignHandle));
    Handles::new(&mut other)?;
    handles.expect(&mut other, Some(Error::ForeignHandle));
    Ok(())
}

#[test]
fn a_freed_handle_stays_freed_when_its_id_is_used_again() -> Result<(), Error> {
    let ways: [fn(&mut Solver); 5] = [
        |solver| solver.pop().unwrap(),
        Solver::reset,
        |solver| drop(script(solver, "(pop 2)")),
        |solver| drop(script(solver, "(reset-assertions)")),
        |solver| drop(script(solver, "(reset)")),
    ];
    for free in ways {
        let mut solver = solver();
        script(&mut solver, "(push 3)");
        let old = Handles::new(&mut solver)?;
        free(&mut solver);
        old.expect(&mut solver, Some(Error::FreedHandle));
        Handles::new(&mut solver)?.expect(&mut solver, None);
        old.expect(&mut solver, Some(Error::FreedHandle));
    }
    Ok(())
}

#[test]
fn a_term_of_an_outer_level_keeps_its_handle() -> Result<(), Error> {
    let mut solver = solver();
    let handles @ Handles(_, x, f, _) = Handles::new(&mut solver)?;
    let outer = solver.term(f.of(x))?;
    solver.push()?;
    let built_again = solver.term(f.of(x))?;
    solver.pop()?;
    assert_eq!((built_again, solver.term(f.of(x))?), (outer, outer));
    handles.expect(&mut solver, None);
    Ok(())
}

#[test]
fn global_declarations_outlive_their_level() -> Result<(), Error> {
    let mut solver = solver();
    script(&mut solver, "(set-option :global-declarations true) (push 1)");
    solver.push()?;
    let handles = Handles::new(&mut solver)?;
    script(&mut solver, "(pop 1) (pop 1) (reset-assertions)");
    handles.expect(&mut solver, None);
    assert_eq!(solver.parse_term("x")?, handles.1);
    Ok(())
}
