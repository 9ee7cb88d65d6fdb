//! What other solvers accept must never be dropped on the way to `sat`, and a mistake must change nothing.

use crate::{dialogue, script};

const DECLARATIONS: &str = "
    (declare-sort U 0) (declare-const u U) (declare-const b Bool) (declare-const i Int) (declare-const r Real)
    (declare-const a (Array Int Int)) (declare-fun f (Int) Int) (declare-fun g (Int Real) Int)
    (define-fun m ((k Int)) Int k) (declare-datatype D ((n) (c (h Int) (t D)))) (declare-const d D)
    (declare-datatype L (par (T) ((none) (more (first T) (rest (L T)))))) (declare-const l (L Int))";

/// One case a line. The standard, Z3 or cvc5 accepts each.
const REFUSED: &str = r#"
    (assert (= (rem i 3) 5))
    (assert (= (div_total i 2) 1))
    (assert (< pi 3))
    (assert (= (default a) 0))
    (assert (= (set.choose (set.singleton 1)) 2))
    (assert (set.member 1 set.empty))
    (assert (if b b b))
    (assert ((_ at-most 1) b b))
    (assert ((_ partial-order 0) u u))
    (assert (= (@ f 1) 1))
    (assert (= (as nil (List Int)) (insert 1 (as nil (List Int)))))
    (assert (= (as ff1 (_ FiniteField 5)) #f1m5))
    (assert (= (* 2 b) 1))
    (assert (= b i))
    (assert (= (ite b b 2) 3))
    (assert (= 1 (match d ((n 1) ((c x y) true)))))
    (assert (= (f r) 1))
    (assert (= (m r) 1))
    (assert (= (c r d) d))
    (assert (= (mod r 2) 1))
    (assert (= (select a r) 1))
    (assert (distinct i))
    (assert (< i))
    (assert (xor b))
    (assert (= (a 1) 1))
    (assert (let ((k a)) (= (k 1) 1)))
    (assert (let ((k a)) (= ((as k Int) 1) 1)))
    (assert (= ((store a 1 1) 1) 2))
    (assert (distinct f f))
    (assert (= (select f 1) 1))
    (assert (= none l))
    (assert ((_ is (c (Int D) D)) d))
    (assert ((as (_ is c) Bool) d))
    (assert (= ((_ f 1) 1) i))
    (assert ((as is-c Bool) d))
    (assert (= ((as + Bool) 1 2) 3))
    (assert (! b :named k)) (declare-fun k (Int) Int) (assert (= (k 1) 1))
    (assert (match d (case n true) (case (c x y) false)))
    (assert (let ((k true)) k false))
    (assert (let ((par 1)) false))
    (assert (|let| ((k false)) k))
    (assert (! false :Named k))
    (assert (! false :named i))
    (assert (= r 1/2))
    (assert (= r -1/2))
    (assert (< 1i 0))
    (assert #| why |# false)
    (assert-not true)
    (include "more.smt2")
    (block-model :values)
    (define-fun-rec k () Int (+ (* k k) 1))
    (define-funs-rec ((k () Bool) (j () Bool)) (j (not (xor k))))
    (assert (= (f 1) 2)) (define-fun-rec f ((k Int)) Int 1)
    (declare-const v (List Int)) (assert (distinct v v))
    (declare-const v (Array Int Int Int)) (assert (distinct v v))
    (declare-const v (Int Int)) (assert (distinct v v))
    (declare-const v,w Int) (assert (distinct v,w v,w))
    (declare-const par Int) (assert (distinct par par))
    (declare-sort-parameter X) (declare-fun id (X) X) (assert (distinct (id 1) (id 1)))
    (declare-var v Int) (assert (distinct v v))
    (define-fun v () Int (+ b 1)) (define-fun w () Int v) (assert (distinct w w))
    (declare-datatypes () ((E (k (x (List Int))) j))) (assert (distinct j j))
    (declare-datatype E ((k (select Int)) (j))) (assert (distinct j j))
    (declare-fun + (U U) U) (assert (distinct (+ u u) (+ u u)))
    (declare-fun rem (U) U) (assert (= (rem i 3) 5))
    (define-fun i () Bool false) (assert i)
    (define-fun-rec g ((k Int) (j Int)) Bool (< k)) (assert (g 1 1))
    (define-fun g ((k Int) (j Int)) Int (rem k j)) (assert (= (g 1 1) 1))
    (define-fun v () Bool (and (distinct i) (! false :named k))) (assert k)
    (minimize (! i :named k)) (assert (distinct k k))"#;

/// All of them reject each of these.
const MISTAKES: &str = "
    (assert nothing)
    (assert (= default tail))
    (assert i)
    (assert f)
    (assert (= f 1))
    (assert (= (f) (f)))
    (assert (< f i))
    (assert (= (f 1 2) 1))
    (assert (= (g 1) 1))
    (assert (= (f b) 1))
    (assert (= (i 1) 1))
    (assert (= u i))
    (assert (= (+ u 1) 1))
    (assert (= (select a b) 1))
    (assert (and b i))
    (assert (not b b))
    (assert (ite i b b))
    (assert (= i))
    (assert ((and b b)))
    (assert (= r 1e3))
    (assert (! false :named b))
    (assert (and nothing (! false :named k))) (assert k)
    (assert (match d ((n false))))
    (asert false)
    (declare-const i Bool) (assert i)
    (declare-const v (Array Int)) (assert (distinct v v))
    (declare-const v Nothing) (assert (distinct v v))
    (declare-datatypes () ((E (k (x Nothing)) j))) (assert (distinct j j))";

fn cases(text: &str) -> impl Iterator<Item = &str> {
    text.trim().lines().map(str::trim)
}

/// The answers after `case`, after a contradiction beside it, and after its level is popped.
fn answers(case: &str) -> Vec<String> {
    let mut replies = dialogue(&format!(
        "{DECLARATIONS} (push 1) {case} (check-sat) (check-sat-assuming (false)) (pop 1) (check-sat)"
    ));
    assert!(replies.iter().any(|reply| reply == "error"), "{case}");
    replies.retain(|reply| reply != "error" && reply != "unsupported");
    replies
}

#[test]
fn what_others_accept_rules_out_sat_until_it_is_popped() {
    for case in cases(REFUSED) {
        assert_eq!(answers(case), ["unknown", "unsat", "sat"], "{case}");
    }
}

#[test]
fn a_mistake_changes_nothing() {
    for case in cases(MISTAKES) {
        assert_eq!(answers(case), ["sat", "unsat", "sat"], "{case}");
    }
}

#[test]
fn a_refused_declaration_spares_what_does_not_use_it() {
    for case in [
        "(declare-sort-parameter X) (declare-const v X)",
        "(declare-fun + (U U) U) (assert (= (+ i 1) 2))",
        "(declare-fun f (String) Bool) (assert (= (f 1) 2))",
        "(define-funs-rec ((k ((j Int)) Int)) ((rem (mod j 2) 2))) (assert (= (mod i 2) 1))",
        "(declare-var v Int) (declare-const v Bool) (assert v)",
    ] {
        assert_eq!(answers(case), ["sat", "unsat", "sat"], "{case}");
    }
}

#[test]
fn refused_names_have_the_scope_of_declarations() {
    let text = "(push 1) (declare-var v Int) (assert (and (distinct true) (! true :named k))) (pop 1)";
    for (is_global, answer) in [(false, "sat"), (true, "unknown")] {
        for formula in ["(= v 1)", "k"] {
            let replies = dialogue(&format!(
                "(set-option :global-declarations {is_global}) {text} (assert {formula}) (check-sat)"
            ));
            assert_eq!(replies, ["error", "error", "error", answer], "{formula}");
        }
    }
}

#[test]
fn the_logic_settles_what_others_would_accept() {
    let partial = "(declare-fun g (Int Int) Int) (assert (distinct (g 1) (g 1))) (check-sat)";
    assert_eq!(dialogue(&format!("(set-logic HO_ALL) {partial}")), ["unsupported", "error", "unknown"]);
    let own_real = "(set-logic QF_BV) (define-sort Real () (_ FiniteField 2)) (declare-const x Real)
        (declare-const y Real) (declare-const z Real) (assert (distinct x y z)) (check-sat)";
    assert_eq!(dialogue(own_real).last().unwrap(), "unknown");
}

#[test]
fn bars_do_not_hide_a_command_or_an_identifier() {
    let text = "(|assert| ((_ |divisible| 2) (select ((as |const| (Array Int Int)) 1) 0))) (check-sat)";
    assert_eq!(script(text), ["unsat"]);
}

#[test]
fn a_scripts_own_declaration_comes_first() {
    let replies = script(
        "(declare-datatypes () ((Tree (node (children List))) (List nil (insert (head Tree) (tail List)))))
         (define-fun rem ((x Int) (y Int)) Int (mod x y)) (declare-const pi Int) (declare-fun @ (Int) Int)
         (assert (is-insert (insert (node nil) nil))) (check-sat) (assert (= (rem (@ pi) 3) 5)) (check-sat)",
    );
    assert_eq!(replies, ["sat", "unsat"]);
}
