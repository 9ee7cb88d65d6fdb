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

/// Two circuits of gates for one sum differ in some bit. Elimination has every gate to work on.
#[divan::bench(args = [300, 3_000], sample_count = 5)]
fn adders_agree(bencher: Bencher, width: usize) {
    fn choose(solver: &mut Solver, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        let output = Lit::new(solver.assignment.new_var(), true);
        solver.assignment.set_plain(output.var(), true);
        for (guard, input) in [(!condition, then), (condition, otherwise)] {
            solver.assignment.add_clause(&[guard, !input, output]);
            solver.assignment.add_clause(&[guard, input, !output]);
        }
        output
    }
    let problem = || {
        let mut solver = Solver::default();
        let (mut carries, mut differences) = ([Lit::FALSE; 2], Vec::new());
        for pair in new_literals(&mut solver, 2 * width).chunks(2) {
            let orders = [[pair[0], pair[1], carries[0]], [carries[1], pair[0], pair[1]]];
            let [first, second] = orders.map(|[a, b, c]| {
                let differ = choose(&mut solver, a, !b, b);
                (choose(&mut solver, differ, !c, c), choose(&mut solver, differ, c, a))
            });
            carries = [first.1, second.1];
            differences.push(choose(&mut solver, first.0, !second.0, second.0));
        }
        solver.assignment.add_clause(&differences);
        solver
    };
    bencher
        .with_inputs(problem)
        .bench_local_refs(|solver| solver.solve(&mut NoTheory, &[], &Budget::unlimited()));
}
