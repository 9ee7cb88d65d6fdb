//! Sets and modal operators.

use entente_logic::{Budget, Cardinalities, Model, Op, Rational, SetOp, Value, Values};
use entente_smtlib::{ErrorKind, Logic, print};

use crate::script::Script;

const SETS: &str = "(declare-const a (Set Int)) (declare-const b (Set Int)) (declare-const r (Set Real))";
const WORLDS: &str = "(declare-sort W 0) (declare-const w W) (declare-const p (Set W))";

#[test]
fn every_operator_is_printed_as_it_is_read() {
    let mut script = Script::after(SETS);
    for text in [
        "(set.subset (as set.empty (Set Int)) (as set.universe (Set Int)))",
        "(set.member 1 (set.insert 2 3 (set.singleton 4)))",
        "(set.is_empty (set.minus (set.union a b) (set.inter a (set.complement b))))",
        "(set.card (set.singleton a))",
    ] {
        let term = script.term(text);
        assert_eq!(script.show(term), text);
    }
    assert_eq!(script.term("(set.union a b a)"), script.term("(set.union (set.union a b) a)"));
    assert_eq!(script.term("(set.member 1 r)"), script.term("(set.member 1.0 r)"));
    assert!(Logic::from_name("QF_BVDTLIAFS").is_some_and(|logic| logic.has_integers && !logic.has_reals));
}

#[test]
fn faults_are_told_from_what_other_solvers_accept() {
    for (formula, expected, is_refused) in [
        ("(set.member a a)", "wants Int as argument 1", false),
        ("(set.subset a r)", "wants (Set Int) as argument 2", false),
        ("(= 0 (set.card 1))", "wants a set", false),
        ("(= 0 (as set.empty Int))", "needs a sort of sets", false),
        ("(= a (@set.diff a b))", "unknown symbol", false),
        ("(= 0 (@set.region a))", "unknown symbol", false),
        ("(= a set.empty)", "give its sort with `as`", true),
        ("(= 1 (set.choose a))", "`set.choose`", true),
        ("(= a (rel.transpose a))", "relations", true),
    ] {
        let error = Script::after(SETS).error(&format!("(assert {formula})"));
        assert!(error.message().contains(expected), "{formula}: {error}");
        assert_eq!(error.is_refused_assertion(), is_refused, "{formula}");
    }
    let error = Script::default().error("(declare-datatype D ((leaf) (node (children (Set D)))))");
    assert_eq!(error.kind(), ErrorKind::OutsideFragment);
}

#[test]
fn a_scripts_own_sets_come_first() {
    for own in [
        "(define-sort Set (T) (Array T Bool)) (define-sort S () (Set Int))",
        "(declare-sort Set 0) (define-sort S () Set)",
        "(declare-datatypes () ((S (wrap (content Set))) (Set none)))",
        "(declare-datatypes (T) ((Box (wrap (content (Set T)))) (Set none))) (define-sort S () (Box Int))",
    ] {
        let mut script =
            Script::after(&format!("{own} (declare-fun set.union (S S) S) (declare-const set.empty S)"));
        let term = script.term("(set.union set.empty (as set.empty S))");
        assert!(matches!(script.language.terms.op(term), Op::Apply(_)), "{own}");
        assert!(!script.language.signature.has_sets(), "{own}");
    }
    let mut script = Script::after(&format!("{SETS} (push) (define-fun set.card ((s (Set Int))) Int 7)"));
    assert_eq!(script.term("(set.card a)"), script.term("7"));
    script.commands("(pop)");
    let term = script.term("(set.card a)");
    assert_eq!(script.language.terms.op(term), Op::Set(SetOp::Card));
}

#[test]
fn an_operator_needs_a_known_logic_and_a_declared_sort() {
    for (rest, expected) in [
        ("W GL", "unknown modal logic `GL`; the logics are K, KD, T, K4, S4, KD45, S5"),
        ("Int K", "Int is built in"),
        ("(Set W) K", "(Set W) is built in"),
        ("D K", "D is a datatype"),
    ] {
        let mut script = Script::after(&format!("{WORLDS} (declare-datatype D ((d)))"));
        let error = script.error(&format!("(declare-modal-operator box {rest})"));
        assert!(error.message().contains(expected) && !error.is_refused_assertion(), "{error}");
        assert!(script.language.signature.modal_operators().is_empty());
        assert!(script.error("(assert (= p (box p)))").is_refused_assertion());
    }
}

#[test]
fn worlds_are_neither_named_nor_counted_before_or_after_an_operator() {
    let operator = "(declare-modal-operator box W K)";
    for formula in
        ["(set.member w p)", "(= p (set.singleton w))", "(= p (set.insert w p))", "(= 1 (set.card p))"]
    {
        let error = Script::after(&format!("{WORLDS} {operator}")).error(&format!("(assert {formula})"));
        assert!(error.message().contains("a modal operator") && error.is_refused_assertion(), "{error}");
        for command in [
            format!("(assert {formula})"),
            format!("(define-fun f ((w W) (p (Set W))) Bool {formula})"),
            format!("(define-fun-rec f ((k Int)) Bool (ite (< k 0) {formula} (f (- k 1))))"),
        ] {
            let mut script = Script::after(&format!("{WORLDS} (push) {command}"));
            assert!(script.error(operator).message().contains("are in use"), "{command}");
            script.commands(&format!("(pop) {operator}"));
        }
    }
    Script::after(&format!("{WORLDS} (assert (= 1 (set.card (set.singleton p)))) {operator}"));
}

#[test]
fn a_model_spells_out_the_frame_and_the_universe() {
    let mut script = Script::after("(declare-sort W 0) (declare-modal-operator box W K)");
    let universe = script.term("(as set.universe (Set W))");
    let (signature, sets) = (&script.language.signature, script.language.terms.sort(universe));
    let (operator, sort) = (signature.modal_operators()[0], signature.set_element(sets).unwrap());
    let mut model = Model::new(Values::new(Cardinalities::least()));
    let [second, first] = [1, 0].map(|index| model.values.make(Value::Element(sort, index)));
    let [both, last] = [vec![first, second], vec![second]].map(|worlds| model.values.set(sets, worlds));
    model.set_universe(sets, both);
    [first, second].into_iter().for_each(|world| model.set_successors(operator, world, last));
    let (last, none) = ("(set.singleton (as @W_1 W))", "(as set.empty (Set W))");
    let both = format!("(set.union (set.singleton (as @W_0 W)) {last})");
    let expected = format!(
        "(
  (define-fun box ((x!0 (Set W))) (Set W) (ite (set.subset {last} x!0) {both} {none}))
  (define-fun set.universe () (Set W) {both})
)"
    );
    assert_eq!(
        print::model(
            &script.language,
            &mut model,
            [operator],
            print::Notation::Literal,
            &Budget::unlimited()
        ),
        Ok(expected)
    );
}

#[test]
fn a_large_set_prints_in_ascending_order_and_reads_back() {
    let mut script = Script::after(SETS);
    let a = script.term("a");
    let sort = script.language.terms.sort(a);
    let mut values = Values::new(Cardinalities::least());
    let elements = (0..100_000).rev().map(|k| values.make(Value::Number(Rational::from(k)))).collect();
    let set = values.set(sort, elements);
    let text = print::value(
        &script.language.signature,
        &values,
        set,
        sort,
        print::Notation::Literal,
        &Budget::unlimited(),
    )
    .unwrap();
    assert!(text.starts_with("(set.union (set.singleton 0) (set.union (set.singleton 1) "));
    let term = script.term(&text);
    assert_eq!(script.language.terms.sort(term), sort);
}

#[test]
fn other_spellings_point_to_the_right_name() {
    for (term, name, is_refused) in [
        ("(member 1 a)", "member", false),
        ("(card a)", "card", false),
        ("(singleton 1)", "singleton", false),
        ("(as emptyset (Set Int))", "empty", false),
        ("(as univset (Set Int))", "universe", false),
        ("(complement a)", "complement", true),
        ("(insert 1 a)", "insert", true),
        ("(union a b)", "union", true),
        ("(subset a b)", "subset", true),
        ("(setminus a b)", "minus", true),
        ("(intersection a b)", "inter", true),
    ] {
        let error = Script::after(SETS).error(&format!("(assert (= a {term}))"));
        assert!(error.message().ends_with(&format!("; for sets, write `set.{name}`")), "{error}");
        assert_eq!(error.is_refused_assertion(), is_refused, "{term}");
    }
    Script::after("(declare-fun member (Int) Bool) (declare-const card Int) (assert (member card))");
}

#[test]
fn a_declaration_ends_the_refusal_of_its_name() {
    for (refused, accepted) in [
        ("(declare-modal-operator a W s5)", "(declare-modal-operator a W S5)"),
        ("(declare-const a String)", "(declare-const a Int)"),
        ("(declare-fun a (String) Int)", "(declare-fun a (Int) Int)"),
        ("(define-fun a ((k Int)) String k)", "(define-fun a ((k Int)) Int k)"),
        ("(define-fun-rec a ((k String)) Int 0)", "(define-fun-rec a ((k Int)) Int (a k))"),
        ("(declare-datatype D ((a (s String))))", "(declare-datatype D ((a (s Int))))"),
    ] {
        let mut script = Script::after(WORLDS);
        script.error(refused);
        script.commands(&format!("(push) {accepted}"));
        let error = script.error("(assert (= p (a p p)))");
        assert_eq!(error.kind(), ErrorKind::Sort, "{error}");
        assert!(script.error("(pop) (assert (= p (a p p)))").is_refused_assertion(), "{refused}");
    }
}

#[test]
fn a_use_of_a_refused_overload_is_still_refused() {
    let mut script = Script::default();
    script.error("(define-fun g ((k Int)) Bool (forall ((y Int)) false)) (define-fun g ((b Bool)) Bool b)");
    script.commands("(assert (g true))");
    assert!(script.error("(assert (g 1))").is_refused_assertion());
    assert!(!script.error("(assert (g 1 2))").is_refused_assertion());
}
