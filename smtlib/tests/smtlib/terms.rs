//! What terms mean.

use entente_logic::SortId;

use crate::script::{DECLARATIONS, Script};

#[track_caller]
fn assert_same(declarations: &str, pairs: &[(&str, &str)]) {
    let mut script = Script::after(declarations);
    for (text, plain) in pairs {
        let (term, expected) = (script.term(text), script.term(plain));
        assert_eq!(term, expected, "{text} gave {}", script.show(term));
    }
}

#[test]
fn notation_reduces_to_plain_terms() {
    assert_same(
        DECLARATIONS,
        &[
            ("(let ((i j) (j i)) (- i j))", "(- j i)"),
            ("(+ (let ((i 1)) (let ((i (+ i i))) i)) i)", "(+ 2 i)"),
            ("(let ((k i) (k j)) k)", "j"),
            ("(let ((|let| |p|)) (! |let| :weight 3 :flag :pattern ((g 1))))", "p"),
            ("(< i j x)", "(and (< (to_real i) (to_real j)) (< (to_real j) x))"),
            ("(implies p (iff p q))", "(=> p (= p q))"),
            ("((_ divisible 3) i)", "(= (mod i 3) 0)"),
            ("(as i Real)", "(to_real i)"),
            ("(+ -2 0.250)", "(- (/ 7 4))"),
            ("100000000000000000000.5", "(/ 200000000000000000001 2)"),
            ("0.0000000000000000001", "(/ 1 10000000000000000000)"),
            ("((as const (Array Int Real)) 1)", "((as const (Array Int Real)) 1.0)"),
            ("(is-cons l)", "((_ is cons) l)"),
            ("(cons 1 (as nil (List Real)))", "((as cons (List Real)) 1.0 (as nil (List Real)))"),
            ("(match l ((nil 0) ((cons i _) i)))", "(ite (is-nil l) 0 (head l))"),
            ("(match l (((cons h t) t) (other other)))", "(ite (is-cons l) (tail l) l)"),
        ],
    );
}

#[test]
fn definitions_expand() {
    let definitions = "(declare-const i Int) (declare-const x Real)
        (define-fun minus ((a Int) (b Int)) Int (- a b i))
        (define-fun flipped ((a Int) (b Int)) Int (minus b a))
        (define-fun times ((i Real) (b Real)) Real (* i b))
        (define-const one Real 1)
        (define-sort Map (K) (Array K K)) (declare-const m (Map Int))";
    assert_same(
        definitions,
        &[
            ("(+ (flipped 1 i) (minus 1 i))", "(+ (- i 1 i) (- 1 i i))"),
            ("(times 2 x)", "(* 2.0 x)"),
            ("one", "1.0"),
            ("(select m 0)", "(select (as m (Array Int Int)) 0)"),
        ],
    );
    Script::after(definitions).commands("(assert (< (times 2 x) (let ((unused (* x x))) 1)))");
}

#[test]
fn old_datatypes_may_refer_ahead() {
    let declarations = "(declare-datatypes (T) ((Tree leaf (node (value T) (children Forest)))
        (Forest none (more (first (Tree T)) (rest Forest)))))
        (declare-datatypes () ((Colour red green))) (declare-const t (Tree Colour))";
    assert_same(declarations, &[("(node red (children t))", "((as node (Tree Colour)) red (children t))")]);
}

#[test]
fn overloads_are_told_apart_by_sort() {
    let mut script = Script::after(
        "(set-logic QF_UFLIRA) (declare-fun g (Int) Int) (declare-fun g (Real) Bool) (declare-fun abs (Bool) Bool)
         (declare-fun select (Int) Real) (declare-const c Int) (declare-const c Bool)",
    );
    let (int, real, bool) = (SortId::INT, SortId::REAL, SortId::BOOL);
    for (text, sort) in [
        ("(g 1)", int),
        ("(g 1.0)", bool),
        ("(abs true)", bool),
        ("(abs 1)", int),
        ("(select 1)", real),
        ("(as c Int)", int),
    ] {
        let term = script.term(text);
        assert_eq!(script.language.terms.sort(term), sort, "{text}");
    }
    assert!(script.error("(assert c)").message().contains("ambiguous"));
}

#[test]
fn a_function_over_bool_is_also_an_array() {
    assert_same(
        "(declare-fun g (Bool) Int)",
        &[("g", "(store ((as const (Array Bool Int)) (g false)) true (g true))")],
    );
}

#[test]
fn numerals_are_real_where_there_are_no_integers() {
    assert_same("(set-logic QF_UFLRA)", &[("2", "2.0")]);
}
