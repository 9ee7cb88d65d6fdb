//! Generated scripts have the answers that their construction promises.

use entente_benches::interpolation::systems::SYSTEMS;
use entente_benches::scaling::generate::{self, Generator};
use entente_core::{Channels, Solver};

fn answers(generator: Generator, size: usize, seed: u64) -> String {
    let mut script = Vec::new();
    generator(&mut script, size, seed).unwrap();
    replies(&script)
}

fn replies(script: &[u8]) -> String {
    let (mut solver, mut output) = (Solver::new(), Vec::new());
    solver.set_option("check-models", "true").unwrap();
    solver.run_script(script, Channels::new(&mut output)).unwrap();
    String::from_utf8(output).unwrap()
}

#[test]
fn tiny_scripts_get_the_expected_answers() {
    for seed in 0..3 {
        assert_eq!(answers(generate::trivial, 1, seed), "sat\n");
        assert_eq!(answers(generate::declarations, 2000, seed), "");
        assert_eq!(answers(generate::rounds, 6, seed), "sat\nunsat\n".repeat(3));
        assert_eq!(answers(generate::shared_terms, 20, seed), "sat\n");
    }
}

#[test]
fn unrolled_systems_are_safe_and_can_run() {
    for system in SYSTEMS {
        let mut script = Vec::new();
        system.unroll(&mut script, 4, None).unwrap();
        assert_eq!(replies(&script), "unsat\n", "{}", system.name);
        let text = String::from_utf8(script).unwrap();
        for end in [":named part0", ":named part5"] {
            let rest: String = text.lines().filter(|line| !line.contains(end)).collect();
            assert_eq!(replies(rest.as_bytes()), "sat\n", "{} without {end}", system.name);
        }
    }
}
