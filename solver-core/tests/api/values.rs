//! Values as Rust numbers and structures.

use entente_core::{Answer, BigInt, BigRational, Datatype, Error, Op, Sort, Value};

use crate::datatypes::list;
use crate::{constants, solver};

#[test]
fn big_numbers_come_back_exactly() -> Result<(), Error> {
    let mut solver = solver();
    let (x, r) = (solver.declare_const("x", Sort::INT)?, solver.declare_const("r", Sort::REAL)?);
    let big = -BigInt::from(10).pow(40);
    solver.assert(Op::Eq.of((x, big.clone(), Op::Mul.of((3, r)))))?;
    assert_eq!(solver.check()?, Answer::Sat);
    assert_eq!(solver.value(x)?.to_i64(), None);
    assert_eq!(
        solver.values((x, r))?,
        [Value::Int(big.clone()), Value::Real(BigRational::new(big, 3.into()))]
    );
    Ok(())
}

#[test]
fn elements_of_a_declared_sort_can_be_compared_but_not_written() -> Result<(), Error> {
    let mut solver = solver();
    let sort = solver.declare_sort("U")?;
    let [a, b, c] = constants(&mut solver, ["a", "b", "c"], sort);
    assert_eq!(solver.check_assuming((Op::Eq.of((a, b)), Op::Distinct.of((b, c))))?, Answer::Sat);
    let values = solver.values([a, b, c])?;
    assert!(values[0] == values[1] && values[1] != values[2]);
    assert!(matches!(solver.term(&values[0]), Err(Error::Refused(_))));
    Ok(())
}

#[test]
fn an_array_of_lists_outlives_its_model_and_becomes_a_term() -> Result<(), Error> {
    let mut solver = solver();
    let list = solver.declare_datatype(list())?;
    let sort = solver.array_sort(Sort::INT, list)?;
    let a = solver.declare_const("a", sort)?;
    let wanted = solver
        .parse_term("(store (store ((as const (Array Int List)) nil) 1 (cons 2 nil)) 5 (cons 6 nil))")?;
    solver.check_assuming(Op::Eq.of((a, wanted)))?;
    let value = solver.value(a)?;
    assert_ne!(value, solver.value(Op::Store.of((a, 1, Op::Select.of((a, 5)))))?);
    assert_eq!(solver.check_assuming(Op::Distinct.of((wanted, &value)))?, Answer::Unsat);
    let Value::Array(array) = value else { panic!("{value:?}") };
    assert_eq!(array.entries().len(), 2);
    for (index, element) in array.entries() {
        let Value::Data(cons) = element else { panic!("{element:?}") };
        assert_eq!(cons.fields()[0].to_i64(), index.to_i64().map(|index| index + 1));
        assert_eq!(cons.fields()[1], array.default());
    }
    Ok(())
}

#[test]
fn a_function_table_agrees_with_its_applications() -> Result<(), Error> {
    let mut solver = solver();
    let f = solver.declare_fun("f", &[Sort::INT, Sort::BOOL], Sort::REAL)?;
    solver.check_assuming(Op::Lt.of((0, f.of((1, true)), f.of((2, false)), 1)))?;
    let table = solver.function_value(f)?;
    assert_eq!(table.entries.len(), 2);
    for (arguments, result) in table.entries {
        assert_eq!(solver.value(f.of((&arguments[0], &arguments[1])))?, result);
    }
    assert_eq!(solver.value(f.of((9, true)))?, table.default);
    Ok(())
}

#[test]
fn what_is_declared_after_the_query_has_a_value_too() -> Result<(), Error> {
    let mut solver = solver();
    solver.check()?;
    assert_eq!(solver.value(1)?.to_i64(), Some(1));
    let list = solver.declare_datatype(list())?;
    let sort = solver.array_sort(list, list)?;
    let (late, l) = (solver.declare_const("late", sort)?, solver.declare_const("l", list)?);
    assert!(matches!(solver.value(Op::Store.of((late, l, l)))?, Value::Array(_)));
    Ok(())
}

#[test]
fn a_deep_value_with_shared_parts_is_copied_compared_and_dropped() -> Result<(), Error> {
    let mut solver = solver();
    let fields = [("left", "Tree".into()), ("right", "Tree".into())];
    let sort =
        solver.declare_datatype(Datatype::new("Tree").constructor("leaf", []).constructor("node", fields))?;
    let (node, mut tree) = (solver.constructor(sort, "node")?.function, solver.parse_term("leaf")?);
    for _ in 0..100_000 {
        tree = solver.term(node.of((tree, tree)))?;
    }
    solver.check()?;
    let value = solver.value(tree)?;
    assert_eq!(value, solver.value(tree)?);
    assert_eq!(solver.term(&value)?, tree);
    assert!(format!("{value:?}").len() < 1000);
    Ok(())
}
