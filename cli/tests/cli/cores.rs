//! Minimal cores of seeded problems: each is unsatisfiable, and no member can be dropped.

use fastrand::Rng;

use crate::process::Dialogue;

const DECLARATIONS: &str = "(set-option :produce-unsat-cores true) (set-option :minimal-unsat-cores true)
    (declare-const x Int) (declare-const y Int) (declare-fun f (Int) Int) (declare-const a (Array Int Int))";
const TERMS: [&str; 8] =
    ["x", "y", "1", "(+ x 1)", "(f x)", "(f y)", "(select a x)", "(select (store a y 1) x)"];

fn formula(random: &mut Rng) -> String {
    let atoms: Vec<String> = (0..random.usize(1..=2))
        .map(|_| {
            let mut terms = TERMS;
            random.shuffle(&mut terms);
            format!("({} {} {})", random.choice(["=", "distinct", "<", "<="]).unwrap(), terms[0], terms[1])
        })
        .collect();
    format!("(or false {})", atoms.join(" "))
}

/// Asks for a core of formulas named `c0`, `c1` and so on, and tries it and each smaller set on another process.
fn check_cores(query: impl Fn(&[String]) -> String, request: &str) {
    let (mut solver, mut referee) = (Dialogue::start(&[]), Dialogue::start(&[]));
    solver.say(DECLARATIONS);
    let mut answer = |formulas: &[&str]| {
        referee.ask(&format!("(reset) {DECLARATIONS} (assert (and true {})) (check-sat)", formulas.join(" ")))
    };
    let mut cores = 0;
    for seed in 0..40 {
        let mut random = Rng::with_seed(seed);
        let formulas: Vec<String> = (0..24).map(|_| formula(&mut random)).collect();
        if solver.ask(&format!("(push 1) {}", query(&formulas))) == "unsat" {
            let reply = solver.ask(request);
            let member = |name: &str| &*formulas[name[1..].parse::<usize>().expect(&reply)];
            let core: Vec<&str> = reply.trim_matches(['(', ')']).split(' ').map(member).collect();
            assert_eq!(answer(&core), "unsat", "seed {seed}: {core:?}");
            for dropped in 0..core.len() {
                let rest = [&core[..dropped], &core[dropped + 1..]].concat();
                assert_eq!(answer(&rest), "sat", "seed {seed}: {} is not needed in {core:?}", core[dropped]);
            }
            cores += 1;
        }
        solver.say("(pop 1)");
    }
    assert!(cores >= 20, "only {cores} problems were unsatisfiable");
}

#[test]
fn no_assertion_can_be_dropped_from_a_minimal_core() {
    let named = |(k, formula): (usize, &String)| format!("(assert (! {formula} :named c{k}))");
    check_cores(
        |formulas| formulas.iter().enumerate().map(named).collect::<String>() + "(check-sat)",
        "(get-unsat-core)",
    );
}

#[test]
fn no_assumption_can_be_dropped_from_a_minimal_core() {
    let query = |formulas: &[String]| {
        let (definitions, names): (String, String) = (formulas.iter().enumerate())
            .map(|(k, formula)| (format!("(define-const c{k} Bool {formula})"), format!(" c{k}")))
            .unzip();
        format!("{definitions} (check-sat-assuming ({names}))")
    };
    check_cores(query, "(get-unsat-assumptions)");
}
