//! The CDCL core: unit propagation alone, and a whole search with conflicts.

use divan::Bencher;
use entente_logic::Budget;
use entente_sat::{Lit, NoTheory, Solver};
use fastrand::Rng;

fn new_literals(solver: &mut Solver, count: usize) -> Vec<Lit> {
    (0..count).map(|_| Lit::new(solver.assignment.new_var(), true)).collect()
}

/// One assumption implies every variable, each from its predecessor and an earlier one.
#[divan::bench(args = [1_000, 50_000])]
fn propagate_chain(bencher: Bencher, length: usize) {
    let (mut solver, mut rng, budget) = (Solver::default(), Rng::with_seed(0), Budget::unlimited());
    let chain = new_literals(&mut solver, length);
    solver.assignment.add_clause(&[!chain[0], chain[1]]);
    for i in 2..length {
        solver.assignment.add_clause(&[!chain[rng.usize(..i - 1)], !chain[i - 1], chain[i]]);
    }
    bencher.counter(length).bench_local(|| {
        let outcome = solver.solve(&mut NoTheory, &chain[..1], &budget);
        solver.backtrack(&mut NoTheory, 0);
        outcome
    });
}

/// Random 3-SAT at 4.26 clauses a variable, where it is hardest.
#[divan::bench(args = [100, 175], sample_count = 20)]
fn random_3sat(bencher: Bencher, variables: usize) {
    let budget = Budget::unlimited();
    let problem = || {
        let (mut solver, mut rng) = (Solver::default(), Rng::with_seed(0));
        let literals = new_literals(&mut solver, variables);
        for _ in 0..variables * 426 / 100 {
            let clause = [(); 3].map(|()| literals[rng.usize(..variables)].with_value(rng.bool()));
            solver.assignment.add_clause(&clause);
        }
        solver
    };
    bencher.with_inputs(problem).bench_local_refs(|solver| solver.solve(&mut NoTheory, &[], &budget));
}
