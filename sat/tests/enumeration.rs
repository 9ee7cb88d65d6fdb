//! The solver against enumeration, with scopes, assumptions, and clauses that arrive during the search.

use entente_logic::{Budget, Id, Stop};
use entente_sat::{
    Assignment, Config, Interruption, Lit, Log, NoTheory, Outcome, Propagator, Solver, Tag, Var,
};
use fastrand::Rng;

const VARIABLES: usize = 12;

/// Holds clauses back, and reveals each at a random moment as a clause, a conflict or an implied literal.
struct Withholder {
    hidden: Vec<Vec<Lit>>,
    rng: Rng,
}

impl Withholder {
    fn reveal(&mut self, position: usize, assignment: &mut Assignment) -> Result<(), Interruption> {
        let clause = &self.hidden[position];
        let open: Vec<Lit> = clause.iter().copied().filter(|&lit| !assignment.is_false(lit)).collect();
        match open[..] {
            _ if self.rng.u8(..4) == 0 => assignment.add_clause(clause),
            [] => return Err(Interruption::Conflict(clause.iter().map(|&lit| !lit).collect())),
            [lit] if !assignment.is_true(lit) => assignment.imply(lit, position as u32),
            _ => {}
        }
        Ok(())
    }
}

impl Propagator for Withholder {
    fn propagate(&mut self, assignment: &mut Assignment, _: &Budget) -> Result<(), Interruption> {
        if self.hidden.is_empty() {
            return Ok(());
        }
        let position = self.rng.usize(..self.hidden.len());
        self.reveal(position, assignment)
    }

    fn explain(&mut self, lit: Lit, tag: Tag, _: &Assignment, reasons: &mut Vec<Lit>) -> Result<(), Stop> {
        reasons.extend(
            self.hidden[tag.note as usize].iter().filter(|&&other| other != lit).map(|&other| !other),
        );
        Ok(())
    }

    fn final_check(&mut self, assignment: &mut Assignment, _: &Budget) -> Result<bool, Interruption> {
        match self.hidden.iter().position(|clause| clause.iter().all(|&lit| assignment.is_false(lit))) {
            Some(position) => self.reveal(position, assignment).map(|()| false),
            None => Ok(true),
        }
    }

    fn open_level(&mut self) {}

    fn close_levels(&mut self, _: usize, _: &Assignment) {}
}

fn random_literals(rng: &mut Rng, count: usize) -> Vec<Lit> {
    (0..count).map(|_| Lit::new(Var::from_index(rng.usize(1..=VARIABLES)), rng.bool())).collect()
}

fn is_satisfiable(clauses: &[Vec<Lit>], assumptions: &[Lit]) -> bool {
    (0..1u32 << VARIABLES).any(|bits| {
        let holds = |lit: &Lit| (bits >> (lit.var().index() - 1) & 1 == 1) == lit.is_positive();
        assumptions.iter().all(holds) && clauses.iter().all(|clause| clause.iter().any(holds))
    })
}

#[test]
fn answers_match_enumeration() {
    let budget = Budget::unlimited();
    let mut answers = [0, 0];
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let mut solver = Solver::default();
        solver.config = Config {
            reduce_interval: 2,
            restart_interval: 1,
            max_backjump: rng.u64(..4),
            cached_lemma_size: rng.u64(..5),
            mode_interval: rng.u64(..4),
            elimination_delay: rng.u64(..3),
            check_invariants: true,
            ..Config::default()
        };
        solver.log = rng.bool().then(Log::default);
        let mut theory = Withholder { hidden: Vec::new(), rng: rng.fork() };
        for _ in 0..VARIABLES {
            // The propagator looks at these too, which may cost time and nothing else.
            let var = solver.assignment.new_var();
            solver.assignment.set_plain(var, true);
        }
        let (mut clauses, mut scopes) = (Vec::new(), Vec::new());
        for _ in 0..12 {
            if rng.bool() {
                solver.push(&mut theory, &budget).unwrap();
                scopes.push((clauses.len(), theory.hidden.len()));
            } else if let Some((all, hidden)) = scopes.pop() {
                solver.pop(&mut theory);
                clauses.truncate(all);
                theory.hidden.truncate(hidden);
            }
            for _ in 0..rng.usize(..22) {
                let length = if rng.u8(..30) == 0 { 1 } else { rng.usize(3..5) };
                let clause = random_literals(&mut rng, length);
                if rng.bool() {
                    solver.assignment.require(!clause[0], &clause[1..]);
                    solver.assignment.add_clause(&clause)
                } else {
                    theory.hidden.push(clause.clone())
                }
                clauses.push(clause);
            }
            let count = rng.usize(..4);
            let assumptions = random_literals(&mut rng, count);
            match solver.solve(&mut theory, &assumptions, &budget).unwrap() {
                Outcome::Satisfiable => {
                    answers[0] += 1;
                    assert!(assumptions.iter().all(|&lit| solver.assignment.is_true(lit)), "seed {seed}");
                    assert!(
                        clauses.iter().all(|c| c.iter().any(|&lit| solver.assignment.is_true(lit))),
                        "seed {seed}"
                    );
                }
                Outcome::Unsatisfiable(failed) => {
                    answers[1] += 1;
                    assert!(failed.iter().all(|lit| assumptions.contains(lit)), "seed {seed}");
                    assert!(!is_satisfiable(&clauses, &failed), "seed {seed}");
                }
            }
            assert_eq!(solver.check_invariants(), Ok(()));
        }
    }
    assert!(answers.iter().all(|&count| count > 1000), "{answers:?}");
}

/// The clauses of a random gate for `output`, over older variables.
fn random_gate(rng: &mut Rng, output: Lit) -> Vec<Vec<Lit>> {
    let [a, b, c] =
        [(); 3].map(|()| Lit::new(Var::from_index(rng.usize(1..output.var().index())), rng.bool()));
    let c = if rng.bool() { c } else { !b };
    match rng.u8(..8) {
        0 => vec![vec![!output, a], vec![output, !a]],
        1..3 => vec![vec![!output, a], vec![!output, b], vec![output, !a, !b]],
        _ => vec![vec![!output, !a, b], vec![!output, a, c], vec![output, !a, !b], vec![output, a, !c]],
    }
}

#[test]
fn elimination_changes_no_answer_in_any_scope() {
    let (budget, mut eliminated, mut answers) = (Budget::unlimited(), 0, [0, 0]);
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut solvers = [0, 1].map(|elimination_delay| {
            let mut solver = Solver::default();
            solver.config =
                Config { reduce_interval: 1, elimination_delay, check_invariants: true, ..Config::default() };
            solver.log = (seed % 2 == 0).then(Log::default);
            (0..10).for_each(|_| _ = solver.assignment.new_var());
            solver
        });
        let (mut clauses, mut scopes) = (Vec::new(), Vec::new());
        for _ in 0..8 {
            if rng.bool() {
                solvers.iter_mut().for_each(|solver| solver.push(&mut NoTheory, &budget).unwrap());
                scopes.push(clauses.len());
            } else if let Some(count) = scopes.pop() {
                solvers.iter_mut().for_each(|solver| solver.pop(&mut NoTheory));
                clauses.truncate(count);
            }
            let known = clauses.len();
            for _ in 0..25 {
                let [output, _] = solvers.each_mut().map(|solver| solver.assignment.new_var());
                solvers[1].assignment.set_plain(output, true);
                clauses.extend(random_gate(&mut rng, Lit::new(output, true)));
            }
            let count = solvers[0].assignment.var_count();
            let mut draw = |length| {
                (0..length)
                    .map(|_| Lit::new(Var::from_index(rng.usize(1..count)), rng.bool()))
                    .collect::<Vec<_>>()
            };
            clauses.extend((0..7).map(|_| draw(3)));
            let assumptions = draw(4);
            let [plain, eliminating] = solvers.each_mut().map(|solver| {
                clauses[known..].iter().for_each(|clause| solver.assignment.add_clause(clause));
                solver.solve(&mut NoTheory, &assumptions, &budget).unwrap() == Outcome::Satisfiable
            });
            assert_eq!(plain, eliminating, "seed {seed}");
            let holds = |clause: &Vec<Lit>| clause.iter().any(|&lit| solvers[1].assignment.is_true(lit));
            assert!(!eliminating || clauses.iter().all(holds), "seed {seed}");
            assert_eq!(solvers[1].check_invariants(), Ok(()));
            answers[usize::from(plain)] += 1;
        }
        eliminated += solvers[1].statistics.eliminated_variables;
    }
    assert!(eliminated > 5000 && answers.iter().all(|&count| count > 500), "{eliminated} {answers:?}");
}

#[test]
fn pigeons_do_not_fit() {
    let mut solver = Solver::default();
    solver.config.reduce_interval = 100;
    solver.config.check_invariants = true;
    let holes = 7;
    let mut seat = || Lit::new(solver.assignment.new_var(), true);
    let seats: Vec<Vec<Lit>> = (0..=holes).map(|_| (0..holes).map(|_| seat()).collect()).collect();
    for (pigeon, own) in seats.iter().enumerate() {
        solver.assignment.add_clause(own);
        for (&a, &b) in seats[..pigeon].iter().flat_map(|other| own.iter().zip(other)) {
            solver.assignment.add_clause(&[!a, !b]);
        }
    }
    assert_eq!(
        solver.solve(&mut NoTheory, &[], &Budget::unlimited()),
        Ok(Outcome::Unsatisfiable(Vec::new()))
    );
    assert!(solver.statistics.vivified_clauses > 0);
    assert_eq!(solver.check_invariants(), Ok(()));
}
