//! Proves a loop over an array safe by interpolation, after McMillan's "Interpolation and SAT-based model
//! checking" (CAV 2003).
//!
//! ```text
//! assume(from <= k && k < n);
//! for (i = from + SKIPPED; i < n; i++) a[i] = 0;
//! assert(a[k] == 0);
//! ```
//!
//! The array, the range and the index `k` are arbitrary. With `SKIPPED = 0` the program finds an inductive
//! invariant, and with `SKIPPED = 1` a run that fails.

use entente_core::{Answer, IntoTerm, Op, Solver, Sort, Term};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The method need not end on infinite states.
const MAX_DEPTH: usize = 6;
const MAX_IMAGES: usize = 20;

/// The variables of the loop after some number of steps.
#[derive(Clone, Copy)]
struct State {
    i: Term,
    a: Term,
}

enum Verdict {
    /// This formula over the first state is an inductive invariant that implies the assertion.
    Safe(Term),
    /// The assertion fails for these values.
    Unsafe { from: i64, k: i64 },
}

struct Checker {
    solver: Solver,
    skipped: i64,
    from: Term,
    n: Term,
    k: Term,
    states: Vec<State>,
}

/// The program, as formulas.
impl Checker {
    fn new(skipped: i64) -> Result<Self> {
        let mut solver = Solver::new();
        solver.set_option("produce-interpolants", "true")?;
        let (n, k) = (solver.declare_const("n", Sort::INT)?, solver.declare_const("k", Sort::INT)?);
        let from = solver.declare_const("from", Sort::INT)?;
        let array = solver.array_sort(Sort::INT, Sort::INT)?;
        let mut states = Vec::new();
        for step in 0..=MAX_DEPTH {
            let primes = "'".repeat(step);
            let i = solver.declare_const(&format!("i{primes}"), Sort::INT)?;
            states.push(State { i, a: solver.declare_const(&format!("a{primes}"), array)? });
        }
        Ok(Self { solver, skipped, from, n, k, states })
    }

    fn initial(&self) -> impl IntoTerm + use<> {
        let first = Op::Add.of((self.from, self.skipped));
        Op::And.of((Op::Le.of((self.from, self.k)), Op::Eq.of((self.states[0].i, first))))
    }

    /// One pass through the body, from the state at `step` to the next.
    fn transition(&self, step: usize) -> impl IntoTerm + use<> {
        let (State { i, a }, next) = (self.states[step], self.states[step + 1]);
        Op::And.of((
            Op::Lt.of((i, self.n)),
            Op::Eq.of((next.a, Op::Store.of((a, i, 0)))),
            Op::Eq.of((next.i, Op::Add.of((i, 1)))),
        ))
    }

    /// The loop has ended at `step`, and the assertion fails.
    fn failure(&self, step: usize) -> impl IntoTerm + use<> {
        let (State { i, a }, n, k) = (self.states[step], self.n, self.k);
        Op::And.of((Op::Ge.of((i, n)), Op::Lt.of((k, n)), Op::Distinct.of((Op::Select.of((a, k)), 0))))
    }

    /// A run from the state at `from` fails at or before the state at `to`.
    fn failure_within(&mut self, from: usize, to: usize) -> Result<Term> {
        let mut fails = self.solver.term(self.failure(to))?;
        for step in (from..to).rev() {
            fails = self
                .solver
                .term(Op::Or.of((self.failure(step), Op::And.of((self.transition(step), fails)))))?;
        }
        Ok(fails)
    }

    fn shift(&mut self, formula: Term, from: usize, to: usize) -> Result<Term> {
        let (from, to) = (self.states[from], self.states[to]);
        Ok(self.solver.substitute(formula, [(from.i, to.i), (from.a, to.a)])?)
    }
}

/// The model checker.
impl Checker {
    fn verify(&mut self) -> Result<Verdict> {
        for depth in 1..=MAX_DEPTH {
            let fails = self.failure_within(0, depth)?;
            if self.is_satisfiable(Op::And.of((self.initial(), fails)))? {
                return Ok(Verdict::Unsafe { from: self.number(self.from)?, k: self.number(self.k)? });
            }
            if let Some(invariant) = self.fixpoint(depth)? {
                self.certify(invariant)?;
                return Ok(Verdict::Safe(invariant));
            }
        }
        Err("no verdict within the bounds".into())
    }

    /// Adds images to the initial states until nothing is new. None if they are too coarse at this depth.
    fn fixpoint(&mut self, depth: usize) -> Result<Option<Term>> {
        let mut reached = self.solver.term(self.initial())?;
        let mut frontier = reached;
        for _ in 0..MAX_IMAGES {
            let Some(image) = self.image(frontier, depth)? else { break };
            if !self.is_satisfiable(Op::And.of((image, Op::Not.of(reached))))? {
                return Ok(Some(reached));
            }
            reached = self.solver.term(Op::Or.of((reached, image)))?;
            frontier = image;
        }
        Ok(None)
    }

    /// A set that holds every successor of `states`, and from which no run fails in fewer than `depth` steps.
    fn image(&mut self, states: Term, depth: usize) -> Result<Option<Term>> {
        let fails = self.failure_within(1, depth)?;
        self.solver.push()?;
        self.solver.assert_named("step", Op::And.of((states, self.transition(0))))?;
        self.solver.assert_named("rest", fails)?;
        // The interpolant is freed with the level, so it leaves as text.
        let mut text = None;
        if !self.is_satisfiable(true)? {
            let interpolant = self.solver.interpolants([["step"], ["rest"]])?[0];
            let image = self.shift(interpolant, 1, 0)?;
            text = Some(self.solver.term_text(image)?);
        }
        self.solver.pop()?;
        Ok(text.map(|text| self.solver.parse_term(&text)).transpose()?)
    }

    /// Checks the three conditions on an invariant, so that the verdict does not rest on the interpolants.
    fn certify(&mut self, invariant: Term) -> Result<()> {
        let afterwards = self.shift(invariant, 0, 1)?;
        let is_wrong = self.is_satisfiable(Op::Or.of((
            Op::And.of((self.initial(), Op::Not.of(invariant))),
            Op::And.of((invariant, self.transition(0), Op::Not.of(afterwards))),
            Op::And.of((invariant, self.failure(0))),
        )))?;
        if is_wrong { Err("the fixpoint is not a safe inductive invariant".into()) } else { Ok(()) }
    }

    fn is_satisfiable(&mut self, formula: impl IntoTerm) -> Result<bool> {
        match self.solver.check_assuming(formula)? {
            Answer::Unknown(reason) => Err(format!("the solver gave up: {reason}").into()),
            answer => Ok(answer == Answer::Sat),
        }
    }

    fn number(&mut self, term: Term) -> Result<i64> {
        Ok(self.solver.value(term)?.to_i64().ok_or("the value is not a small integer")?)
    }
}

fn main() -> Result<()> {
    for skipped in [0, 1] {
        let mut checker = Checker::new(skipped)?;
        match checker.verify()? {
            Verdict::Safe(invariant) => {
                println!(
                    "skipping {skipped}: safe, by the invariant {}",
                    checker.solver.term_text(invariant)?
                );
            }
            Verdict::Unsafe { from, k } => {
                println!("skipping {skipped}: fails for from = {from} and k = {k}")
            }
        }
    }
    Ok(())
}

#[test]
fn the_whole_loop_is_safe() -> Result<()> {
    assert!(matches!(Checker::new(0)?.verify()?, Verdict::Safe(_)));
    Ok(())
}

#[test]
fn a_loop_that_starts_late_misses_the_first_element() -> Result<()> {
    assert!(matches!(Checker::new(1)?.verify()?, Verdict::Unsafe { from, k } if from == k));
    Ok(())
}
