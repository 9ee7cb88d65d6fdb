//! Declaring datatypes and looking into them.

use entente_core::{Answer, Datatype, Error, FunctionKind, Op, Sort, SortView, TermView};

use crate::{script, solver};

pub fn list() -> Datatype {
    Datatype::new("List")
        .constructor("nil", [])
        .constructor("cons", [("head", Sort::INT.into()), ("tail", "List".into())])
}

#[test]
fn mutually_recursive_datatypes_have_no_cycles() -> Result<(), Error> {
    let mut solver = solver();
    let sorts = solver.declare_datatypes(&[
        Datatype::new("Odd").constructor("odd", [("below-odd", "Even".into())]),
        Datatype::new("Even").constructor("zero", []).constructor("even", [("below-even", "Odd".into())]),
    ])?;
    let (odd, even) = (solver.constructor(sorts[0], "odd")?, solver.constructor(sorts[1], "even")?);
    let n = solver.declare_const("n", sorts[1])?;
    solver.assert(even.tester.of(n))?;
    assert_eq!(solver.check()?, Answer::Sat);
    let is_cycle = Op::Eq.of((odd.selectors[0].of(even.selectors[0].of(n)), n));
    assert_eq!(solver.check_assuming(is_cycle)?, Answer::Unsat);
    Ok(())
}

#[test]
fn the_functions_of_a_datatype_describe_themselves() -> Result<(), Error> {
    let mut solver = solver();
    let list = solver.declare_datatype(list())?;
    let cons = solver.constructor(list, "cons")?;
    for (function, name, kind, parameters, result, text) in [
        (cons.function, "cons", FunctionKind::Constructor, vec![Sort::INT, list], list, "(cons 1 nil)"),
        (cons.tester, "cons", FunctionKind::Tester, vec![list], Sort::BOOL, "((_ is cons) nil)"),
        (cons.selectors[0], "head", FunctionKind::Selector, vec![list], Sort::INT, "(head nil)"),
    ] {
        let view = solver.view_function(function)?;
        assert_eq!(
            (view.name.as_str(), view.kind, view.parameters, view.result),
            (name, kind, parameters, result)
        );
        let term = solver.parse_term(text)?;
        assert!(matches!(solver.view_term(term)?, TermView::Application(op, _) if op == Op::Apply(function)));
    }
    Ok(())
}

#[test]
fn an_instance_of_a_parametric_datatype_has_its_own_functions() -> Result<(), Error> {
    let mut solver = solver();
    script(&mut solver, "(declare-datatype Box (par (T) ((box (content T)))))");
    let (of_int, of_bool) = (solver.parse_sort("(Box Int)")?, solver.parse_sort("(Box Bool)")?);
    assert_eq!(solver.view_sort(of_int)?, SortView::Datatype("Box".into(), vec![Sort::INT]));
    let boxed = solver.constructor(of_bool, "box")?.function;
    assert_eq!(solver.term(boxed.of(true))?, solver.parse_term("(box true)")?);
    assert!(matches!(solver.term(boxed.of(1)), Err(Error::Sort(_))));
    assert!(matches!(solver.parse_sort("Box"), Err(Error::Parse { .. })));
    Ok(())
}

#[test]
fn a_faulty_declaration_leaves_no_trace() -> Result<(), Error> {
    let mut solver = solver();
    let foreign = crate::solver().declare_sort("U")?;
    let with = |name, field| list().constructor(name, [("field", field)]);
    let endless = Datatype::new("List").constructor("cons", [("tail", "List".into())]);
    assert!(matches!(solver.declare_datatype(endless), Err(Error::Sort(_))));
    assert!(matches!(solver.declare_datatype(Datatype::new("List")), Err(Error::Sort(_))));
    assert!(matches!(solver.declare_datatype(with("nil", Sort::INT.into())), Err(Error::Name(_))));
    assert!(matches!(solver.declare_datatype(with("more", "Tree".into())), Err(Error::Name(_))));
    assert!(matches!(solver.declare_datatypes(&[list(), list()]), Err(Error::Name(_))));
    assert_eq!(solver.declare_datatype(with("more", foreign.into())), Err(Error::ForeignHandle));
    assert_eq!(solver.declare_datatypes(&[])?, []);
    let list = solver.declare_datatype(list())?;
    assert_eq!(solver.constructors(list)?.len(), 2);
    Ok(())
}
