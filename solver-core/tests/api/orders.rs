//! The partial order of the examples, against its axioms instantiated for all terms.

#[path = "../../examples/partial_order.rs"]
mod partial_order;

use std::sync::mpsc::{Sender, channel};

use entente_core::{Answer, Combination, Event, Observer, SatEngine, Solver, Sort, TheoryName, Value};
use fastrand::Rng;

use self::partial_order::PartialOrder;
use crate::{script, solver_with};

/// What the order is over: the declarations, and all the terms that it may compare.
const DOMAINS: [(&str, [&str; 6]); 4] = [
    ("(declare-sort T 0)", ["a", "b", "c", "(f a)", "(g x)", "(g 1)"]),
    ("(define-sort T () Int)", ["a", "b", "(+ x 1)", "(f a)", "(ite (< x y) a c)", "1"]),
    ("(declare-datatype T ((red) (green) (blue)))", ["a", "b", "red", "green", "(f a)", "(g x)"]),
    (
        "(define-sort T () (Array Int Bool))",
        ["a", "b", "(store a x true)", "(store b 1 false)", "(f a)", "c"],
    ),
];
const SYMBOLS: &str = "
    (declare-fun le (T T) Bool) (declare-fun f (T) T) (declare-fun g (Int) T) (declare-fun size (T) Int)
    (declare-const a T) (declare-const b T) (declare-const c T) (declare-const x Int) (declare-const y Int)";

fn literal(terms: &[&str], random: &mut Rng) -> String {
    let [s, t] = [(); 2].map(|()| terms[random.usize(..terms.len())]);
    let atom = match random.u8(..12) {
        0..8 => format!("(le {s} {t})"),
        8 => format!("(= {s} {t})"),
        9 => format!("(< (size {s}) (size {t}))"),
        10 => format!("(<= {} x {})", random.u8(..2), random.u8(1..3)),
        _ => format!("(= y (size {s}))"),
    };
    if random.u8(..4) == 0 { format!("(not {atom})") } else { atom }
}

fn clause(terms: &[&str], random: &mut Rng) -> String {
    format!("(or {} false)", (0..random.u8(1..3)).map(|_| literal(terms, random)).collect::<String>())
}

fn axioms(terms: &[&str]) -> String {
    let mut axioms = String::from("(and");
    for (s, t) in terms.iter().flat_map(|s| terms.iter().map(move |t| (s, t))) {
        axioms += &format!("(= (and (le {s} {t}) (le {t} {s})) (= {s} {t}))");
        axioms.extend(terms.iter().map(|u| format!("(=> (and (le {s} {t}) (le {t} {u})) (le {s} {u}))")));
    }
    axioms + ")"
}

fn with_order(declarations: &str, switches: &[&str]) -> Solver {
    let mut solver = solver_with(switches);
    script(&mut solver, &format!("{declarations} {SYMBOLS}"));
    solver.add_theory(&[solver.function("le").unwrap()], PartialOrder::default()).unwrap();
    solver
}

fn decide(solver: &mut Solver, formulas: &[&String]) -> Answer {
    let terms: Vec<_> = formulas.iter().map(|text| solver.parse_term(text).unwrap()).collect();
    solver.check_assuming(terms).unwrap()
}

/// Random assertions, levels and assumptions. Returns the answers.
fn compare(seed: u64) -> Vec<Answer> {
    let random = &mut Rng::with_seed(seed);
    let (declarations, terms) = DOMAINS[seed as usize % DOMAINS.len()];
    let wants_cores = random.bool();
    let switches: &[&str] = if wants_cores { &["produce-unsat-cores", "minimal-unsat-cores"] } else { &[] };
    let mut lazy = with_order(declarations, switches);
    lazy.set_option("combination", &random.choice(Combination::ALL).unwrap().to_string()).unwrap();
    lazy.set_option("sat-engine", &random.choice(SatEngine::ALL).unwrap().to_string()).unwrap();
    lazy.set_option("work-limit", "100000000").unwrap();
    let (mut eager, axioms) = (solver_with(&[]), axioms(&terms));
    script(&mut eager, &format!("{declarations} {SYMBOLS} (assert {axioms})"));

    let (mut asserted, mut levels, mut answers) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..6 {
        if random.bool() {
            lazy.push().unwrap();
            levels.push(asserted.len());
        }
        for _ in 0..random.u8(2..7) {
            asserted.push(clause(&terms, random));
            let place = asserted.len() - 1;
            script(&mut lazy, &format!("(assert (! {} :named n{place}))", asserted[place]));
        }
        let assumed: Vec<String> = (0..random.u8(..3)).map(|_| literal(&terms, random)).collect();
        let answer = decide(&mut lazy, &Vec::from_iter(&assumed));
        assert_eq!(answer, decide(&mut eager, &Vec::from_iter(asserted.iter().chain(&assumed))), "{seed}");
        if answer == Answer::Sat {
            let axioms = lazy.parse_term(&axioms).unwrap();
            assert_eq!(lazy.value(axioms), Ok(Value::Bool(true)), "{seed}");
        } else if wants_cores {
            let place = |name: &String| name[1..].parse::<usize>().unwrap();
            let mut core: Vec<&String> =
                lazy.unsat_core().unwrap().iter().map(|name| &asserted[place(name)]).collect();
            let failed = lazy.failed_assumptions().unwrap();
            let failed: Vec<String> = failed.iter().map(|&term| lazy.term_text(term).unwrap()).collect();
            core.extend(&failed);
            assert_eq!(decide(&mut eager, &core), Answer::Unsat, "{seed}");
            for dropped in 0..core.len() {
                let rest = [&core[..dropped], &core[dropped + 1..]].concat();
                assert_eq!(decide(&mut eager, &rest), Answer::Sat, "{seed}");
            }
        }
        answers.push(answer);
        if let Some(kept) = levels.pop_if(|_| answer == Answer::Unsat || random.bool()) {
            lazy.pop().unwrap();
            asserted.truncate(kept);
        }
    }
    answers
}

#[test]
fn the_example_runs() {
    assert_eq!(partial_order::main(), Ok(()));
}

#[test]
fn answers_models_and_cores_are_those_of_the_axioms() {
    let answers: Vec<Answer> = (0..400).flat_map(compare).collect();
    for wanted in [Answer::Sat, Answer::Unsat] {
        assert!(answers.iter().filter(|&&answer| answer == wanted).count() > answers.len() / 5);
    }
}

#[test]
fn a_coincidence_is_proposed_and_explained_only_if_it_is_refuted() {
    struct Forward(Sender<Event>);
    impl Observer for Forward {
        fn event(&mut self, event: &Event) {
            self.0.send(event.clone()).unwrap();
        }
    }
    let (mut solver, (sender, events)) = (with_order(DOMAINS[0].0, &[]), channel());
    solver.set_observer(Some(Box::new(Forward(sender))));
    let steps = || {
        let step = |event| match event {
            Event::Proposed { .. } | Event::Accepted { .. } | Event::Refuted { .. } => {
                Some(event.to_string())
            }
            Event::Lemmas { theory: TheoryName::User, .. } => Some(event.to_string()),
            _ => None,
        };
        events.try_iter().filter_map(step).collect::<Vec<_>>()
    };
    assert_eq!(script(&mut solver, "(assert (and (le a b) (le b a))) (push) (check-sat) (pop)"), "sat\n");
    assert_eq!(steps(), ["  propose a = b", "  accept a = b"]);
    assert_eq!(script(&mut solver, "(assert (distinct (f a) (f b))) (check-sat)"), "unsat\n");
    assert_eq!(
        steps(),
        [
            "  propose a = b",
            "  refute a = b by functions; backjump from level 1 to 0",
            "  user theories add 2 lemmas"
        ]
    );
}

#[test]
fn a_long_chain_is_followed() {
    let mut solver = with_order(DOMAINS[1].0, &[]);
    let (le, g) = (solver.function("le").unwrap(), solver.function("g").unwrap());
    (0..200).for_each(|place| solver.assert(le.of((g.of(place), g.of(place + 1)))).unwrap());
    let end = solver.declare_const("end", Sort::INT).unwrap();
    solver.assert(entente_core::Op::Le.of((199, end, 200))).unwrap();
    assert_eq!(script(&mut solver, "(check-sat-assuming ((not (le (g 0) (g end)))))"), "unsat\n");
}
