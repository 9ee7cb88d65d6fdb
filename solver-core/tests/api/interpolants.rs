//! Interpolants as terms, checked through the interface that gave them.

use std::collections::{BTreeSet, HashSet};

use entente_core::{Answer, Error, Op, Partition, Solver, Term, TermView};

use crate::{script, solver_with};

const DECLARATIONS: &str = "
    (declare-const a (Array Int Int)) (declare-const b (Array Int Int)) (declare-fun f (Int) Int)
    (declare-const i Int) (declare-const x Int) (declare-const y Int) (declare-const z Int)";

const PARTS: [(&str, &str); 3] = [
    ("A", "(and (= b (store a i (f x))) (<= y x y))"),
    ("B", "(= z (+ (f y) 1))"),
    ("C", "(>= (select b i) z)"),
];

fn refuted(switches: &[&str]) -> Result<Solver, Error> {
    let mut solver = solver_with(switches);
    script(&mut solver, DECLARATIONS);
    solver.push()?;
    for (name, text) in PARTS {
        let formula = solver.parse_term(text)?;
        solver.assert_named(name, formula)?;
    }
    assert_eq!(solver.check()?, Answer::Unsat);
    Ok(solver)
}

/// Asks a second solver, to which the interpolants travel as text.
#[track_caller]
fn assert_implies(premises: &[&str], conclusion: &str) {
    let text = format!("{DECLARATIONS} (check-sat-assuming ({} (not {conclusion})))", premises.join(" "));
    assert_eq!(script(&mut crate::solver(), &text), "unsat\n", "{text}");
}

/// Walks all of a term, and checks that each layer can be put together again.
fn symbols(solver: &mut Solver, root: Term) -> Result<BTreeSet<String>, Error> {
    let (mut pending, mut seen, mut names) = (vec![root], HashSet::new(), BTreeSet::new());
    while let Some(term) = pending.pop() {
        match solver.view_term(term)? {
            TermView::Constant(name) => names.extend([name]),
            TermView::Application(op, arguments) => {
                assert_eq!(solver.term(op.of(&arguments))?, term);
                if let Op::Apply(function) = op {
                    names.insert(solver.view_function(function)?.name);
                }
                pending.extend(arguments.into_iter().filter(|&argument| seen.insert(argument)));
            }
            _ => {}
        }
    }
    Ok(names)
}

#[test]
fn a_sequence_is_inductive_and_keeps_to_shared_symbols() -> Result<(), Error> {
    let mut solver = refuted(&["produce-interpolants"])?;
    let interpolants = solver.interpolants([["A"], ["B"], ["C"]])?;
    let (first, second) = (solver.term_text(interpolants[0])?, solver.term_text(interpolants[1])?);
    assert_implies(&[PARTS[0].1], &first);
    assert_implies(&[&first, PARTS[1].1], &second);
    assert_implies(&[&second, PARTS[2].1], "false");
    for (&interpolant, shared) in interpolants.iter().zip([&["b", "f", "i", "y"][..], &["b", "i", "z"]]) {
        let found = symbols(&mut solver, interpolant)?;
        assert!(found.iter().all(|name| shared.contains(&name.as_str())), "{found:?}");
    }
    solver.pop()?;
    assert_eq!(solver.term_text(interpolants[0]), Err(Error::FreedHandle));
    Ok(())
}

#[test]
fn the_leaves_of_a_tree_refute_its_root() -> Result<(), Error> {
    let mut solver = refuted(&["produce-proofs"])?;
    let tree = [Partition::new(["A"], []), Partition::new(["B"], []), Partition::new(["C"], [0, 1])];
    let interpolants = solver.tree_interpolants(tree)?;
    let (left, right) = (solver.term_text(interpolants[0])?, solver.term_text(interpolants[1])?);
    assert_implies(&[PARTS[0].1], &left);
    assert_implies(&[PARTS[1].1], &right);
    assert_implies(&[&left, &right, PARTS[2].1], "false");
    Ok(())
}

#[test]
fn a_faulty_request_is_refused_and_changes_nothing() -> Result<(), Error> {
    assert!(matches!(refuted(&[])?.interpolants([["A"], ["B"]]), Err(Error::Refused(_))));
    let mut solver = refuted(&["produce-interpolants"])?;
    for groups in [vec![], vec![["A"], ["D"]], vec![["A"], ["A"]]] {
        assert!(matches!(solver.interpolants(groups), Err(Error::Refused(_))));
    }
    for children in [vec![], vec![1], vec![0, 0], vec![usize::MAX]] {
        let tree = [Partition::new(["A"], []), Partition::new(["B", "C"], children)];
        assert!(matches!(solver.tree_interpolants(tree), Err(Error::Refused(_))));
    }
    assert_eq!(solver.interpolants([vec!["A", "B"], vec!["C"]])?.len(), 1);
    solver.assert(true)?;
    assert_eq!(solver.interpolants([["A"], ["B"]]), Err(Error::NoRefutation));
    Ok(())
}

#[test]
fn a_feature_without_interpolants_is_refused_by_name() -> Result<(), Error> {
    let mut solver = solver_with(&["produce-interpolants"]);
    script(&mut solver, "(declare-const s (Set Int))");
    assert_eq!(solver.check()?, Answer::Sat);
    let formula = solver.parse_term("(set.member 1 s)")?;
    solver.assert_named("A", formula)?;
    let message = "there are no interpolants for finite sets: turn off produce-interpolants";
    assert_eq!(solver.check(), Err(Error::Refused(message.to_owned())));
    Ok(())
}

#[test]
fn a_detached_interpolant_serves_after_pop() -> Result<(), Error> {
    let mut solver = refuted(&["produce-interpolants"])?;
    let interpolant = solver.interpolants([vec!["A", "B"], vec!["C"]])?[0];
    let (text, kept) = (solver.term_text(interpolant)?, solver.detach(interpolant)?);
    solver.pop()?;
    let [a, b, c] = PARTS.map(|part| solver.parse_term(part.1));
    assert_eq!(solver.check_assuming(a? & b? & !&kept)?, Answer::Unsat);
    assert_eq!(solver.check_assuming(c? & &kept)?, Answer::Unsat);
    assert_eq!(solver.term(kept)?, solver.parse_term(&text)?);
    Ok(())
}
