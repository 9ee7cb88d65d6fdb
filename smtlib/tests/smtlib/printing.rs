//! Printed terms, values and models.

use entente_logic::{ArithOp, Budget, Cardinalities, Model, Op, Rational, SortId, Value, ValueId, Values};
use entente_smtlib::print;

use crate::script::{DECLARATIONS, Script};

#[test]
fn symbols_get_bars_where_needed() {
    let names = ["x.1", "@a", "", "a b", "1st", "-1", "let", "assert", "é"];
    assert_eq!(names.map(print::symbol).join(" "), "x.1 @a || |a b| |1st| |-1| |let| |assert| |é|");
    assert_eq!(print::string("a \"b\""), "\"a \"\"b\"\"\"");
}

#[test]
fn terms_print_as_they_were_written() {
    let mut script = Script::after(DECLARATIONS);
    script.commands("(declare-const ?t0 Int)");
    for text in [
        "(=> (xor p (not q)) (distinct u (f u (- (/ 1.0 3.0)))))",
        "(ite (is_int x) (div (abs i) (- 2)) (mod (to_int x) 3))",
        "(@diff (store a 1 (to_real i)) ((as const (Array Int Real)) 2.0))",
        "((_ is nil) ((as cons (List Int)) (head l) (as nil (List Int))))",
        "(let ((?t!0 (+ i ?t0)) (?t!1 (- j))) (let ((?t!2 (+ ?t!0 ?t!0 ?t!1 ?t!1))) (< ?t!2 ?t!2)))",
    ] {
        let term = script.term(text);
        assert_eq!(script.show(term), text);
    }
}

#[test]
fn the_solvers_own_terms_are_ordinary_arithmetic() {
    let mut script = Script::after(DECLARATIONS);
    for (parts, sort, expected) in [
        (&["0", "1", "i"][..], SortId::INT, "i"),
        (&["3"], SortId::REAL, "3.0"),
        (&["0", "2", "i", "-1", "j"], SortId::INT, "(+ (* 2 i) (- j))"),
        (&["1", "0.5", "i", "1", "x"], SortId::REAL, "(+ (* (/ 1.0 2.0) (to_real i)) x 1.0)"),
    ] {
        let arguments: Vec<_> = parts.iter().map(|part| script.term(part)).collect();
        let sum = script.language.terms.make(Op::Arith(ArithOp::Linear), &arguments, sort);
        assert_eq!(script.show(sum), expected);
    }
    let variable = script.language.terms.make(Op::Variable(7), &[], SortId::BOOL);
    let conjunction = script.language.terms.make(Op::And, &[variable], SortId::BOOL);
    assert_eq!(script.show(conjunction), "@v7");
}

#[test]
fn exponential_terms_print_briefly() {
    let mut script = Script::after(DECLARATIONS);
    let term = script.term(&format!("{}i{}", "(let ((i (+ i i))) ".repeat(200), ")".repeat(200)));
    assert_eq!(script.term(&script.show(term)), term);
    let (signature, terms) = (&script.language.signature, &script.language.terms);
    assert_eq!(print::abbreviated(signature, terms, term, 12), "(+ (+ (+ ...");
    assert_eq!(print::abbreviated(signature, terms, term, 0), "");
}

#[test]
fn a_model_defines_every_function() {
    let mut script = Script::after(DECLARATIONS);
    script.commands(
        "(declare-sort |a b| 1) (declare-datatype D ((x!0))) (declare-fun g (D) (|a b| Int))
                     (declare-fun h (Int) D)",
    );
    let [u, a] = ["u", "a"].map(|name| script.term(name));
    let (signature, terms) = (&script.language.signature, &script.language.terms);
    let functions: Vec<_> = signature.functions().collect();
    let mut model = Model::new(Values::new(Cardinalities::least()));
    let [zero, three] = [0, -3].map(|number| model.values.make(Value::Number(Rational::from(number))));
    let element = model.values.make(Value::Element(terms.sort(u), 1));
    let array = model.values.array(signature, terms.sort(a), zero, vec![(three, three)]);
    model.set(Op::Apply(functions[1]), &[element, three], element);
    model.set(Op::Apply(functions[2]), &[], ValueId::TRUE);
    model.set(terms.op(a), &[], array);
    model.set(Op::Arith(ArithOp::Div), &[three, zero], three);
    let expected = "(
  (define-fun u () U (as @U_0 U))
  (define-fun f ((x!0 U) (x!1 Real)) U (ite (and (= x!0 (as @U_1 U)) (= x!1 (- 3.0))) (as @U_1 U) (as @U_0 U)))
  (define-fun p () Bool true)
  (define-fun q () Bool false)
  (define-fun i () Int 0)
  (define-fun j () Int 0)
  (define-fun x () Real 0.0)
  (define-fun a () (Array Int Real) (store ((as const (Array Int Real)) 0.0) (- 3) (- 3.0)))
  (define-fun l () (List Int) (as nil (List Int)))
  (define-fun g ((x!0 D)) (|a b| Int) (as @ab!10_0 (|a b| Int)))
  (define-fun h ((x!!0 Int)) D x!0)
  (define-fun div0 ((x!0 Int) (x!1 Int)) Int (ite (and (= x!0 (- 3)) (= x!1 0)) (- 3) 0))
)";
    assert_eq!(
        print::model(&script.language, &mut model, functions, print::Notation::Literal, &Budget::unlimited())
            .unwrap(),
        expected
    );
}

#[test]
fn deep_and_exponential_values_print() {
    let mut script = Script::after("(declare-datatype Tree ((leaf) (node (left Tree) (right Tree))))");
    let leaf = script.term("leaf");
    let (signature, sort) = (&script.language.signature, script.language.terms.sort(leaf));
    let node = signature.constructors(sort).last().unwrap();
    let mut values = Values::new(Cardinalities::least());
    let leaf = values.witness(signature, sort);
    let deep = (0..50_000).fold(leaf, |tree, _| values.make(Value::Data(node, [leaf, tree].into())));
    let full = (0..100).fold(leaf, |tree, _| values.make(Value::Data(node, [tree, tree].into())));
    assert!(
        print::value(signature, &values, deep, sort, print::Notation::Literal, &Budget::unlimited())
            .unwrap()
            .starts_with("(node leaf (node leaf")
    );
    assert!(
        print::value(signature, &values, full, sort, print::Notation::Literal, &Budget::unlimited())
            .unwrap()
            .starts_with("(let")
    );
}

#[test]
fn a_name_with_several_meanings_is_written_with_its_sort() {
    let mut script = Script::after(
        "(declare-datatype A ((none) (box (item Int)) (only))) (declare-datatype B ((none) (box (item Int))))
         (declare-const k Int) (declare-const k Real) (declare-fun g (Int) Int) (declare-fun g (Bool) Int)",
    );
    for text in ["(distinct (as none A) ((as box A) (g (as k Int))) only)", "(item (as none B))"] {
        let term = script.term(text);
        assert_eq!(script.show(term), text);
    }
}
