//! Values and models as text, and a model as a collection.

use entente_core::{Answer, Error, Expr, Sort, TermOps, Value};

use crate::{constants, script, solver};

const TREE: &str = "(declare-datatype Tree ((leaf) (node (left Tree) (right Tree)) (|a b| (content Real))))";

#[test]
fn each_kind_of_value_has_its_text() -> Result<(), Error> {
    let mut solver = solver();
    script(&mut solver, &format!("{TREE} (declare-sort U 0) (declare-const u U) (check-sat)"));
    for (term, text) in [
        ("(- 3)", "-3"),
        ("(/ (- 2) 6)", "-1/3"),
        ("u", "#0"),
        ("(node leaf (|a b| 0.5))", "node(leaf, |a b|(1/2))"),
        ("(set.insert 10 (- 1) (set.singleton 2))", "{-1, 2, 10}"),
        ("(as set.empty (Set Int))", "{}"),
        (
            "(store (store ((as const (Array Int Bool)) false) 9 true) 2 true)",
            "[2 -> true, 9 -> true, else -> false]",
        ),
    ] {
        let term = solver.parse_term(term)?;
        assert_eq!(solver.value(term)?.to_string(), text);
    }
    assert_eq!(format!("{:>3}|{:<5}|", Value::Int(7.into()), Value::Bool(true)), "  7|true |");
    Ok(())
}

#[test]
fn deep_values_print_and_shared_ones_stay_short() -> Result<(), Error> {
    let mut solver = solver();
    script(&mut solver, &format!("{TREE} (check-sat)"));
    let (tree, leaf) = (solver.parse_sort("Tree")?, solver.parse_term("leaf")?);
    let node = solver.constructor(tree, "node")?.function;
    let deep = (0..100_000).fold(Expr::from(leaf), |rest, _| node.of((leaf, rest)).into());
    assert_eq!(
        solver.value(deep)?.to_string(),
        "node(leaf, ".repeat(100_000) + "leaf" + &")".repeat(100_000)
    );

    let full = |height| (0..height).fold(Expr::from(leaf), |half, _| node.of((&half, &half)).into());
    assert_eq!(solver.value(full(2))?.to_string(), "node(node(leaf, leaf), node(leaf, leaf))");
    let text = solver.value(full(100))?.to_string();
    assert!(text.starts_with("node($1, $1) where $1 = node($2, $2), $2 = "), "{text}");
    assert!(text.ends_with("$99 = node(leaf, leaf)"), "{text}");
    Ok(())
}

#[test]
fn a_model_has_what_scripts_and_methods_declared_and_outlives_the_query() -> Result<(), Error> {
    let mut solver = solver();
    assert_eq!(solver.model().err(), Some(Error::NoModel));
    let [x] = constants(&mut solver, ["x'"], Sort::INT);
    script(
        &mut solver,
        "(declare-fun f (Int Bool) Int) (declare-const p Bool) (define-fun two () Int 2)
         (define-fun-rec down ((n Int)) Int (ite (<= n 0) 0 (down (- n 1)))) (assert (and p (= (f two p) 5)))",
    );
    assert_eq!(solver.check_assuming(x.equals(4))?, Answer::Sat);
    let (model, other) = (solver.model()?, solver.term(x + 1)?);
    solver.reset();
    assert_eq!(model.to_string(), "|x'| = 4\np = true\nf = [(2, true) -> 5, else -> 0]");
    assert_eq!((model.get(x), model.get(other)), (Some(&Value::Int(4.into())), None));
    assert_eq!(Vec::from_iter(model), [("x'".into(), Value::Int(4.into())), ("p".into(), Value::Bool(true))]);
    Ok(())
}
