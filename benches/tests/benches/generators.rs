//! Generated scripts have the answers that their construction promises.

use entente_benches::scaling::generate::{self, Generator};
use entente_core::{Channels, Solver};

fn answers(generator: Generator, size: usize, seed: u64) -> String {
    let (mut script, mut output) = (Vec::new(), Vec::new());
    generator(&mut script, size, seed).unwrap();
    let mut solver = Solver::new();
    solver.set_option("check-models", "true").unwrap();
    solver.run_script(&script[..], Channels::new(&mut output)).unwrap();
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
