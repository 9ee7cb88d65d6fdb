//! Deep, huge and mutated input.

use entente_smtlib::ErrorKind;
use entente_smtlib::limits::{MAX_NESTING, MAX_NUMERAL_DIGITS};

use crate::script::{DECLARATIONS, Script, Trickle};

const SAMPLE: &str = "
    (set-info :source |two\r\nlines|) (set-option :list (a (b \"c\"\"\")))
    (define-sort Map (K) (Array K K)) (declare-const m (Map Int)) (push 2)
    (declare-datatypes (T) ((Tree leaf (node (value T) (rest Forest))) (Forest (only (tree Tree)))))
    (declare-datatype Pair (par (A B) ((pair (first A) (second B)))))
    (define-fun g ((k Int) (r Real)) Real (+ k (* 2.50 r) (select a k))) ; a comment
    (assert (! (let ((k (g i x)) (t (as leaf (Tree U)))) (and (< k 1) ((_ is node) t))) :named n))
    (assert (match (tail l) ((nil p) ((cons h t) ((_ divisible 2) (first (pair h t)))))))
    (check-sat-assuming (p (not n))) (get-value ((store m 1 2) ((as const (Map Int)) 0)))
    (get-interpolants n (n) (and n n)) (pop 1) (declare-const b (_ BitVec 8))
    (assert (bvult ((_ extract 3 0) b) (concat #b1 (_ bv2 3)))) (declare-const s String) (assert (= b #b1))";

fn nest(open: &str, middle: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), middle, &close.repeat(depth)].concat()
}

#[test]
fn deep_terms_are_read_and_printed() {
    let mut script = Script::after(DECLARATIONS);
    let sum = nest("(+ 1 ", "i", ")", 500_000);
    let term = script.term(&sum);
    assert!(script.show(term) == sum);
    assert_eq!(script.term(&nest("(let ((i (+ 1 i))) ", "i", ")", 500_000)), term);
    script.commands(&format!("(define-fun g ((i Int)) Int {sum}) (assert (< (g j) 0))"));
    script.term(&nest("(let ((k (! ", "i", " :a))) k)", 100_000));
    script.commands(&format!("(set-info :deep {})", nest("(", "", ")", 100_000)));
}

#[test]
fn limits_refuse() {
    let doubling = (0..8).map(|k| format!("(define-fun g{} ((k Int)) Int (g{k} (g{k} k)))", k + 1));
    let wide = format!("(define-fun g0 ((k Int)) Int (+ {}))", "k ".repeat(1000));
    let expansion =
        format!("{wide}{}(assert (= 0 {}))", doubling.collect::<String>(), nest("(g8 ", "i", ")", 50));
    let long = "s".repeat(100_000);
    for text in [
        format!("(assert {}", "(not ".repeat(MAX_NESTING + 1)),
        format!("(assert (= i {}))", "9".repeat(MAX_NUMERAL_DIGITS + 1)),
        format!("(declare-const k {})", nest("(Array Int ", "Int", ")", 100_000)),
        format!("(assert (let ((i 99)) {}))", nest("(let ((i (* i i))) ", "(= i 0)", ")", 30)),
        format!("(assert (= i {}))", nest("(+ 1 ", &"9".repeat(MAX_NUMERAL_DIGITS), ")", 7000)),
        format!("(set-info :deep {}", "(".repeat(MAX_NESTING + 1)) + &")".repeat(MAX_NESTING + 2),
        format!(
            "(declare-sort {long} 0) (define-sort P (T) (Array T T)) (declare-const k {})",
            nest("(P ", &long, ")", 10)
        ),
        expansion,
    ] {
        assert_eq!(Script::after(DECLARATIONS).error(&text).kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_chain_of_doubling_definitions_is_refused_while_it_is_small() {
    let mut script = Script::after("(define-fun g0 ((k Int)) Int (+ k 1))");
    let chain = (0..60).map(|k| format!("(define-fun g{} ((k Int)) Int (g{k} (g{k} k)))", k + 1));
    let first = script.run(chain.collect::<String>().as_bytes()).into_iter().find_map(Result::err).unwrap();
    assert!(first.message().ends_with("1000000 symbols in one definition"), "{first}");
    assert!(script.language.terms.count() < 1_000_000);
}

fn mutate(random: &mut fastrand::Rng, text: &mut Vec<u8>) {
    let boundaries: Vec<usize> = (0..text.len()).filter(|&index| b" ()".contains(&text[index])).collect();
    let mut span = || {
        let first = random.usize(..boundaries.len());
        boundaries[first]..boundaries[(first + random.usize(..4)).min(boundaries.len() - 1)]
    };
    let (target, source) = (span(), span());
    let replacement = match random.u8(..8) {
        0 => vec![random.u8(..)],
        1 => Vec::new(),
        _ => text[source].to_vec(),
    };
    text.splice(target, replacement);
}

#[test]
fn mutated_scripts_read_alike_however_they_arrive() {
    let original = [DECLARATIONS, SAMPLE].concat().into_bytes();
    assert_eq!(Script::default().run(&original[..]).iter().filter(|result| result.is_err()).count(), 2);
    for seed in 0..3000 {
        let (mut random, mut text) = (fastrand::Rng::with_seed(seed), original.clone());
        for _ in 0..random.usize(1..4) {
            mutate(&mut random, &mut text);
        }
        let mut script = Script::default();
        assert_eq!(script.run(&text[..]), Script::default().run(Trickle(&text)), "seed {seed}");
        script.language.terms.check_invariants().unwrap();
    }
}
