//! A quick interpolation campaign that needs no other solver, and tests of its problems.

use entente_tests::{Answer, Campaign, Checker, Script, generate_problem};

#[test]
fn generated_problems_get_interpolants_that_check() {
    let mut campaign = Campaign::default();
    for seed in 0..150 {
        if let Some(finding) = campaign.test_problem(&seed.to_string(), generate_problem(seed)) {
            panic!("seed {seed} fails:\n{finding}");
        }
    }
    let total = &campaign.tally.total;
    assert!(total.checked * 10 > total.problems * 9, "too few were checked:\n{}", campaign.tally);
    assert!(total.trivial * 10 < total.checked, "too many are trivial:\n{}", campaign.tally);
}

#[test]
fn a_problem_is_unsatisfiable_and_survives_being_saved() {
    for seed in 0..100 {
        let script = generate_problem(seed).script;
        assert_eq!(Script::parse(&script.to_string()).as_ref(), Some(&script));
        let without_options = Script { commands: script.commands, ..Script::default() };
        let seen = Checker::default().check(&without_options).unwrap();
        assert_eq!(seen.answers.last(), Some(&Answer::Unsat), "seed {seed}");
    }
}
