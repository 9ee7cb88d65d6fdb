//! A quick run of the differential tester that needs no other solver, and tests of the tester itself.

use entente_tests::{Answer, Campaign, Checker, Kind, Script, generate, generate_bit_vectors, shrink};

#[test]
fn generated_scripts_pass_every_check() {
    let mut campaign = Campaign::default();
    for seed in 0..300 {
        if let Some(finding) = campaign.test(&seed.to_string(), generate(seed)) {
            panic!("seed {seed} fails:\n{finding}");
        }
    }
    let summary = campaign.summary;
    assert!(summary.sat.min(summary.unsat) * 3 > summary.sat + summary.unsat, "a lopsided split:\n{summary}");
    let combined = summary.scripts_with("combination", "equalities_proposed");
    assert!(combined * 8 > summary.scripts, "too little combination:\n{summary}");
}

#[test]
fn generated_scripts_with_bit_vectors_pass_every_check() {
    let mut campaign = Campaign::default();
    for seed in 0..200 {
        if let Some(finding) = campaign.test(&seed.to_string(), generate_bit_vectors(seed)) {
            panic!("seed {seed} fails:\n{finding}");
        }
    }
    let summary = campaign.summary;
    assert!(summary.sat.min(summary.unsat) * 3 > summary.sat + summary.unsat, "a lopsided split:\n{summary}");
    assert!(
        summary.scripts_with("bit_vectors", "gates_in_clauses") * 2 > summary.scripts,
        "too few bits:\n{summary}"
    );
}

#[test]
fn a_seed_gives_one_script_which_survives_being_saved() {
    for seed in 0..20 {
        assert_eq!(Script::parse(&generate(seed).to_string()), Some(generate(seed)));
    }
}

#[test]
fn errors_and_limits_are_failures_of_their_own_kinds() {
    let kind = |text, work_limit| {
        Checker { work_limit, ..Checker::default() }.check(&Script::parse(text).unwrap()).unwrap_err().kind
    };
    assert_eq!(kind("(assert undeclared)", Checker::WORK_LIMIT), Kind::Error);
    assert_eq!(kind("(declare-const x Int) (assert (< 0 x 2)) (check-sat)", 1), Kind::WorkLimit);
}

#[test]
fn the_shrinker_keeps_only_what_the_failure_needs() {
    let script = Script::parse(
        "(set-option :mutation false) (set-option :random-seed 7)
         (declare-const x Int) (declare-const y Int) (declare-const p Bool) (declare-fun f (Int) Int)
         (assert (<= 0 y 100))
         (push 1) (assert (or p (> (f y) 17))) (check-sat) (pop 1)
         (push 1)
         (assert (! (and (=> p (< x y)) (> (mod (+ x (* 12345 (f y))) 3) 2) (distinct x y 5)) :named n))
         (check-sat-assuming (p))",
    );
    // Stands for a fault that needs one option, one operator and an `unsat`.
    let fails = |script: &Script| {
        script.options.contains_key("mutation")
            && script.to_string().contains("(mod ")
            && Checker::default().check(script).is_ok_and(|seen| seen.answers.contains(&Answer::Unsat))
    };
    let shrunk = shrink(script.unwrap(), fails);
    assert!(fails(&shrunk));
    assert_eq!(shrunk.options.len(), 1, "{shrunk}");
    assert_eq!(shrunk.commands.len(), 2, "{shrunk}");
    assert!(shrunk.commands[0].size() <= 9, "{shrunk}");
}
