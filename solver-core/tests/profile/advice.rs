//! Each piece of advice, on a problem that has its cause and on one that has not.

use fastrand::Rng;

use crate::problems::{self, Hard};
use crate::{each, profile};

fn advice(kind: &str, script: &str) -> Option<String> {
    profile(script).advice.into_iter().find(|advice| advice.kind == kind).map(|advice| advice.text)
}

/// The hard formula with each conjunct asserted by itself.
fn in_parts(hard: &Hard) -> String {
    let (mut depth, mut parts) = (0, String::new());
    for character in hard.formula["(and".len()..hard.formula.len() - 1].chars() {
        parts.extend((character == '(' && depth == 0).then_some("\n(assert "));
        depth += i32::from(character == '(') - i32::from(character == ')');
        parts.push(character);
        parts.extend((character == ')' && depth == 0).then_some(')'));
    }
    format!("{} {parts} (check-sat)", hard.declarations)
}

#[test]
fn one_assertion_is_singled_out_only_if_no_other_comes_near() {
    let mut hard = problems::booleans(6);
    assert_eq!(advice("assertion", &in_parts(&hard)), None);
    hard.formula = format!("(not (not {}))", hard.formula);
    let script = format!(
        "{} (declare-const other Bool) (assert other)\n(assert {}) (check-sat)",
        hard.declarations, hard.formula
    );
    assert!(advice("assertion", &script).unwrap().starts_with("Look at the assertion on line 2 first"));
}

#[test]
fn a_hard_conjunction_is_to_be_split() {
    let hard = problems::booleans(6);
    assert!(
        advice("conjunction", &hard.alone()).unwrap().starts_with("The assertion on line 2 is a conjunction")
    );
    assert_eq!(advice("conjunction", &in_parts(&hard)), None);
    assert_eq!(advice("conjunction", &problems::booleans(2).alone()), None);
}

#[test]
fn a_theory_gives_its_advice_where_it_is_the_cause_and_not_where_it_is_only_present() {
    let causes = [
        (problems::integers(5), "n"),
        (problems::arrays(5), "i"),
        (problems::datatypes(6), "d"),
        (problems::recursion(20), "total"),
        (problems::combination(6), "x"),
    ];
    for (hard, symbol) in causes {
        let text =
            advice(hard.cause, &hard.alone()).unwrap_or_else(|| panic!("{:#?}", profile(&hard.alone())));
        assert!(
            text.split(' ').any(|word| word.trim_end_matches(|c: char| !c.is_alphabetic()) == symbol),
            "{text}"
        );
    }
    let present = [
        problems::integers,
        problems::arrays,
        problems::datatypes,
        problems::recursion,
        problems::combination,
    ];
    for easy in present.map(|problem| problem(2)) {
        let hard = problems::booleans(7);
        let script = format!(
            "{} {} (assert (or p0 {})) (assert {}) (check-sat)",
            easy.declarations, hard.declarations, easy.formula, hard.formula
        );
        assert_eq!(advice(easy.cause, &script), None);
    }
}

#[test]
fn a_product_of_bit_vectors_is_blamed_only_if_its_circuit_is_the_cause() {
    let product = |number: u32| {
        format!(
            "(declare-const x (_ BitVec 26)) (declare-const y (_ BitVec 26))
             (assert (= (bvmul ((_ zero_extend 26) x) ((_ zero_extend 26) y)) (_ bv{number} 52)))
             (assert (bvugt x (_ bv1 26))) (assert (bvugt y (_ bv1 26)))"
        )
    };
    let text = advice("wide arithmetic", &format!("{} (check-sat)", product(10007))).unwrap();
    assert!(text.contains("x and y") || text.contains("y and x"), "{text}");
    assert_eq!(advice("wide arithmetic", &(product(6) + &problems::booleans(7).alone())), None);
}

#[test]
fn a_classic_strategy_is_blamed_only_for_work_of_its_own() {
    let symbols = each(60, |k| format!("(declare-const x{k} Int) (assert (< (f x{k}) (+ x{k} {k})))"));
    let shared = format!("(declare-fun f (Int) Int) {symbols} (check-sat)");
    let delayed = |script: &str| format!("(set-option :combination delayed) {script}");
    assert!(advice("strategy", &delayed(&shared)).unwrap().starts_with("The strategy delayed added"));
    assert_eq!(advice("strategy", &shared), None);
    assert_eq!(advice("strategy", &delayed(&problems::booleans(6).alone())), None);
}

#[test]
fn what_every_query_asserts_again_is_to_be_asserted_once() {
    let mut rng = Rng::with_seed(0);
    let declarations = each(200, |k| format!("(declare-const p{k} Bool)"));
    let common = each(200, |k| format!("(assert (or p{k} p{} p{}))", rng.usize(..200), rng.usize(..200)));
    let queries = |inside: &str| each(20, |k| format!("(push) {inside} (assert p{k}) (check-sat) (pop)"));
    assert!(
        advice("repetition", &format!("{declarations} {}", queries(&common)))
            .unwrap()
            .starts_with("3,800 of the 4,020")
    );
    assert_eq!(advice("repetition", &format!("{declarations} {common} {}", queries(""))), None);
}
