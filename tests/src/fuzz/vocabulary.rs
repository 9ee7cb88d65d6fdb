//! Pieces of SMT-LIB to put into scripts.
//!
//! In a template, `TERM` stands for a part of the script, `NAME` for one of its labels, `OTHERS` for the
//! conjunction of the remaining labels, and `SELF` for the part that is being wrapped.

use entente_core::Options;
use fastrand::Rng;

use super::pick;
use crate::{Sexp, list};

const NUMBERS: &str = "0 1 2 3 7 -1 0.0 0.5 1000000 2147483648 4294967296 9223372036854775807 \
                       9223372036854775808 18446744073709551615 340282366920938463463374607431768211456";

/// Words that can often stand in for each other.
const FAMILIES: [&str; 25] = [
    NUMBERS,
    "and or xor => = distinct",
    "= distinct < <= > >=",
    "+ - * / div mod",
    "abs - to_real to_int is_int not",
    "true false",
    "rem @ List nil insert pi if 1/2 1x , |let| case assert-not declare-var declare-sort-parameter",
    "Int Real Bool",
    "select store @diff ite",
    "push pop",
    "set.union set.inter set.minus set.subset set.member set.insert",
    "set.singleton set.complement set.card set.is_empty",
    "set.empty set.universe",
    "Set Array",
    "bvand bvor bvxor bvnand bvadd bvsub bvmul bvudiv bvurem bvsdiv bvsmod bvshl bvashr bvcomp concat",
    "bvult bvsle bvuge bvsgt bvuaddo bvssubo bvumulo bvsmulo bvsdivo",
    "bvnot bvneg bvnego bvredor ubv_to_int sbv_to_int",
    "extract repeat zero_extend sign_extend rotate_left int_to_bv BitVec bv5",
    "#b0 #b1 #b101 #x0 #xff #x8000000000000000",
    "K KD T K4 S4 KD45 S5 GL",
    "define-fun define-fun-rec define-funs-rec declare-modal-operator",
    "declare-fun define-fun declare-const declare-sort define-sort declare-datatype declare-datatypes",
    "let match ! as _ par const is divisible forall Array :named",
    "ALL QF_UF QF_LIA QF_LRA QF_IDL QF_RDL QF_AX QF_DT QF_AUFLIRA QF_BV",
    "|| |\u{e9}\u{202e}| |\u{7}| \"\" \"\"\"\" #b1 #x @U_0 ?t0 x!0 div0 : 1. 00",
];

const COMMANDS: [&str; 36] = [
    "(push 1)",
    "(pop 1)",
    "(push 4000000000) (assert TERM) (check-sat) (pop 3999999999)",
    "(push 1) (assert (not TERM)) (check-sat) (pop 1)",
    "(check-sat)",
    "(check-sat-assuming (TERM (not TERM) NAME))",
    "(assert (= TERM TERM))",
    "(assert (distinct TERM TERM TERM))",
    "(assert (! TERM :named fresh))",
    "(reset)",
    "(reset-assertions)",
    "(get-model)",
    "(get-proof)",
    "(get-assertions)",
    "(get-info :all-statistics) (get-info :reason-unknown)",
    "(set-option :global-declarations true)",
    "(set-option :produce-assertions true) (set-option :print-success true)",
    "(set-logic QF_LRA)",
    "(define-fun twice ((k Int)) Int (+ k k TERM)) (assert (< (twice (twice TERM)) 0))",
    "(define-sort Map (K) (Array K K)) (declare-const map (Map (Map Bool))) (assert (distinct map TERM))",
    "(declare-datatype Box (par (T) ((none) (box (unbox T))))) (assert (distinct (box TERM) (box TERM)))",
    "(declare-datatypes ((A 0) (B 0)) (((one) (a (b B))) ((one) (b (a A))))) (declare-const both A)",
    "(declare-const vector (_ BitVec 8)) (assert (= vector vector))",
    "(assert (forall ((k Int)) TERM))",
    "(assert (and (distinct TERM) (! TERM :named late))) (assert late)",
    "(declare-fun + (Bool Bool) Int) (assert (< (+ TERM TERM) 0))",
    "(define-funs-rec ((even ((k Int)) Bool) (odd () Bool)) ((not odd) TERM)) (assert odd)",
    "(define-fun-rec up ((k Int)) Int (+ 1 (up (+ k 1)))) (assert (< (up TERM) 0))",
    "(define-fun-rec same ((k Int)) Int (ite TERM (same k) k)) (assert (= (same 0) TERM))",
    "(declare-datatype N ((z) (s (p N)))) (declare-const big N) \
     (define-fun-rec rank ((k N)) Int (match k ((z 0) ((s j) (+ 1 (rank j)))))) (assert (> (rank big) TERM))",
    "(declare-const many (Set Int)) (assert (> (set.card (set.insert TERM many)) 1000000000000))",
    "(declare-const nested (Set (Set Bool))) (assert (= (set.card (set.complement nested)) TERM))",
    "(declare-datatype Bag ((bag (inside (Set Bag)))))",
    "(declare-sort W 0) (declare-modal-operator knows W S5) (declare-const fact (Set W)) \
     (assert (or TERM (distinct (knows fact) (knows (knows fact)))))",
    "(declare-modal-operator late U K4) (assert (set.is_empty (late (set.singleton TERM))))",
    "(declare-modal-operator wrong Int T)",
];

/// The options that a request needs, and the request.
const REQUESTS: [(&str, &str); 8] = [
    ("", "(get-model) (get-assignment)"),
    ("", "(get-value (TERM TERM)) (get-value ((* TERM TERM)))"),
    ("produce-unsat-cores", "(get-unsat-core) (get-unsat-assumptions)"),
    ("produce-unsat-cores minimal-unsat-cores", "(get-unsat-core) (get-unsat-assumptions) (get-model)"),
    ("produce-proofs check-proofs", "(get-proof)"),
    ("produce-proofs produce-unsat-cores minimal-unsat-cores", "(get-unsat-core) (get-proof)"),
    ("produce-interpolants check-interpolants", "(get-interpolants NAME OTHERS)"),
    ("produce-interpolants check-interpolants", "(get-interpolants NAME (NAME) OTHERS) (get-proof)"),
];

const WRAPPERS: [&str; 19] = [
    "(not SELF)",
    "(- SELF)",
    "(* 9223372036854775807 SELF)",
    "(div SELF 0)",
    "(mod SELF (- 3))",
    "(to_int (/ SELF 3))",
    "(ite TERM SELF TERM)",
    "(ite (= SELF TERM) SELF SELF)",
    "(let ((k SELF)) (ite (distinct k k) k k))",
    "(! SELF :named inner)",
    "(match SELF ((k k)))",
    "(sbv_to_int ((_ int_to_bv 7) SELF))",
    "((_ extract 1 0) ((_ repeat 1000) SELF))",
    "(bvudiv (bvmul SELF TERM) SELF)",
    "(set.complement SELF)",
    "(set.card (set.insert TERM (set.singleton SELF)))",
    "(set.member SELF (set.singleton TERM))",
    "(set.minus SELF (set.inter SELF TERM))",
    "(select (store ((as const (Array Bool Int)) 0) TERM SELF) true)",
];

/// Terms over `k` that grow exponentially, in text or in value, when `k` is bound to them again and again.
const STEPS: [&str; 14] = [
    "(+ k k)",
    "(* k k)",
    "(/ (+ k TERM) 3)",
    "(mod (* 3 k) 7)",
    "(abs (- k 1))",
    "(ite TERM (+ k 1) (* 2 k))",
    "(ite (= k TERM) TERM k)",
    "(xor k (and k TERM))",
    "(or (and k TERM) (and k TERM))",
    "(store k TERM (select k TERM))",
    "(set.union k (set.minus TERM k))",
    "(set.singleton k)",
    "(concat k k)",
    "(bvadd (bvmul k k) TERM)",
];

pub(super) fn word(rng: &mut Rng) -> String {
    member(pick::<&str>(&FAMILIES, rng), rng)
}

/// A word of the same family as `atom`, if it has one.
pub(super) fn relative(atom: &str, rng: &mut Rng) -> Option<String> {
    let atom = if atom.starts_with(|first: char| first.is_ascii_digit()) { "0" } else { atom };
    let families: Vec<&str> =
        FAMILIES.into_iter().filter(|family| family.split(' ').any(|word| word == atom)).collect();
    rng.choice(families).map(|family| member(family, rng))
}

/// Any option, mostly with a value of the right kind.
pub(super) fn option(rng: &mut Rng) -> Sexp {
    let name = pick(Options::TABLE, rng).name;
    let values = match Options::default().get(name).unwrap_or_default() {
        default if default.parse::<bool>().is_ok() => "true false",
        default if default.parse::<f64>().is_ok() => NUMBERS,
        _ => "model-based delayed propagate arrangements native splr",
    };
    list!["set-option", format!(":{name}"), member(values, rng)]
}

pub(super) fn commands(rng: &mut Rng) -> Vec<Sexp> {
    template(pick::<&str>(&COMMANDS, rng))
}

/// Commands that set options, and requests that need them.
pub(super) fn request(rng: &mut Rng) -> (Vec<Sexp>, Vec<Sexp>) {
    let (options, requests) = pick(&REQUESTS, rng);
    let options = options.split_whitespace().map(|name| list!["set-option", format!(":{name}"), "true"]);
    (options.collect(), template(requests))
}

pub(super) fn wrapper(rng: &mut Rng) -> Vec<Sexp> {
    template(pick::<&str>(&WRAPPERS, rng))
}

/// One step of a chain of bindings of `k`.
pub(super) fn step(rng: &mut Rng) -> Vec<Sexp> {
    template(pick::<&str>(&STEPS, rng))
}

fn member(family: &str, rng: &mut Rng) -> String {
    (*pick(&family.split(' ').collect::<Vec<_>>(), rng)).to_owned()
}

fn template(text: &str) -> Vec<Sexp> {
    Sexp::parse_all(text).expect("the templates are balanced")
}
