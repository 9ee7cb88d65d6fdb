//! Faulty and refused input.

use entente_smtlib::{Command, ErrorKind};

use crate::script::{DECLARATIONS, Script};

#[test]
fn messages_name_the_place_and_the_cause() {
    for (text, expected) in [
        ("(assert (and p i))", "line 1 column 9: `and` wants Bool as argument 2, but has Int"),
        ("\r\n\r(assert\n  i)", "line 4 column 3: expected a term of sort Bool, but found one of sort Int"),
        (
            "\u{feff}(echo \"é\") (assert (ditsinct i j))",
            "column 21: unknown symbol `ditsinct`; did you mean `distinct`?",
        ),
        ("(assert (AND p q))", "case matters: did you mean `and`?"),
        ("(Check-Sat)", "case matters: did you mean `check-sat`?"),
        ("(declare-const k int)", "unknown sort `int`; case matters"),
        ("(assert (and p", "cut off: the command on line 1 lacks 2 closing parentheses"),
        ("(assert |p)", "this quoted symbol is never closed"),
        ("(assert (and p (check-sat)))", "is a `)` missing"),
        ("(check-sat))", "closes nothing"),
        ("(benchmark b :logic QF_UF)", "SMT-LIB 1"),
        ("p cnf 2 1\n1 -2 0\n", "DIMACS"),
        ("(check-sat) p", "expected the `(` that begins a command"),
        ("<!DOCTYPE html>", "HTML"),
        ("(assert (< i −1))", "typographic dash"),
        ("(assert \u{202e}p)", "invisible character U+202E"),
        ("(echo “hello”)", "curly quote"),
        ("(declare-const p Bool)", "column 16: `p` is already declared"),
        ("(declare-fun and (Int) Int)", "built in"),
        ("(declare-sort U 0)", "already declared"),
        ("(declare-const k (List))", "takes 1 argument, but has 0"),
        ("(assert (match l ((nil p))))", "no case for `cons`"),
        ("(define-fun g ((k Bool)) Bool (! k :named n))", "parameter"),
        ("(declare-datatype D ((c (s D))))", "not well-founded"),
        ("(declare-datatypes () ((D (c (s E)))))", "unknown sort `E`"),
        ("(assert ((_ divisible 0) i))", "positive"),
    ] {
        let error = Script::after(DECLARATIONS).error(text);
        assert!(error.to_string().contains(expected), "{text}: {error}");
        assert!(!error.is_refused_assertion(), "{text}");
    }
}

#[test]
fn assertions_outside_the_fragment_are_refused_by_name() {
    for (text, expected) in [
        ("(assert (forall ((k Int)) p))", "quantifiers"),
        ("(assert ((_ bit2bool 0) #x0f))", "bit-vectors"),
        ("(assert (= i (str.len \"a\")))", "strings"),
        ("(assert (fp.isNaN (_ NaN 8 24)))", "floating-point"),
        ("(assert (< 0 (+ 1 (* i j))))", "column 19: non-linear"),
        ("(assert (! p :Named n))", "case matters: did you mean `:named`?"),
        ("(assert (= nil l))", "ambiguous"),
        ("(assert (= (rem i 3) 5))", "variants of division are not supported: `rem`"),
        ("(assert (< (* 2 p) 0))", "but has Bool; Booleans as numbers are not supported"),
        ("(assert-not p)", "the command `assert-not` is not supported"),
        ("(define-fun-rec g () Int (* i g))", "non-linear"),
        ("(assert (< 0 (div 1 i)))", "non-linear"),
        ("(define-fun square ((k Int)) Int (* k k)) (assert (< (square i) 0))", "column 54: non-linear"),
    ] {
        let error = Script::after(DECLARATIONS).error(text);
        assert!(error.to_string().contains(expected) && error.is_refused_assertion(), "{text}: {error}");
    }
}

#[test]
fn a_refused_declaration_taints_its_uses_until_it_is_popped() {
    for (declaration, formula) in [
        ("(declare-const b Float32)", "(= b b)"),
        ("(define-fun g () Bool (exists ((k Int)) true))", "g"),
        ("(define-fun-rec abs ((k Int)) Int (rem k 2))", "(= (abs 1) 1 nowhere)"),
        ("(define-funs-rec ((g () Bool) (h () Bool)) (true (distinct 1)))", "h"),
        ("(define-sort Word () String) (declare-const w Word)", "(= w w)"),
        ("(declare-datatype D ((c (s String)) (later)))", "(= later later)"),
        ("(declare-datatype D ((leaf) (c (s (Array Int D)))))", "(= leaf leaf)"),
    ] {
        let mut script = Script::after("(push)");
        for result in script.run(declaration.as_bytes()) {
            let error = result.unwrap_err();
            assert!(error.kind() == ErrorKind::OutsideFragment && !error.is_refused_assertion(), "{error}");
        }
        assert!(script.error(&format!("(assert {formula})")).is_refused_assertion(), "{formula}");
        assert_eq!(script.error(&format!("(pop) (assert {formula})")).kind(), ErrorKind::Name);
    }
}

#[test]
fn a_failed_command_is_skipped_and_changes_nothing() {
    let mut script = Script::after(DECLARATIONS);
    let terms = script.language.terms.count();
    let results =
        script.run(&b"(assert (let ((k 7)) (and (! (< i k) :named n) ? |)| \")\" ; )\n ))) (check-sat)"[..]);
    assert!(matches!(results[..], [Err(_), Ok(Command::CheckSat)]), "{results:?}");
    assert_eq!(script.language.terms.count(), terms);
    script.error("(assert (= k 7))");
    script.error("(declare-datatypes ((D 0)) (((c (s Missing)))))");
    script.commands("(declare-const n Int) (declare-datatype D ((c (s Int))))");
}
