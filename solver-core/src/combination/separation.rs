//! Deciding whether the asserted bounds let all classes of shared terms have different values.
//!
//! This is a problem of arithmetic alone, and a search of its own solves it on a copy of the bounds. Each
//! pair that comes out equal is assumed to differ in the next round. If that becomes impossible, the
//! assumptions to blame are a disjunction of equalities that the bounds entail.

use entente_logic::{Budget, Rational, SortId, Stop};
use entente_sat::{Assignment, Interruption, Lit, Outcome, Propagator, Solver, Var};
use entente_theory_api::Theory;
use entente_theory_arith::{Arithmetic, SharedId};
use rustc_hash::FxHashMap;

use super::Config;
use super::coincidences::equal_pairs;
use crate::theories::Theories;

pub(super) enum Separation {
    /// The theories' arithmetic now has such values.
    Possible,
    /// The reasons make one of the pairs equal.
    Impossible { pairs: Vec<(SharedId, SharedId)>, reasons: Vec<Lit> },
}

pub(super) fn separate(
    theories: &mut Theories,
    config: &Config,
    budget: &Budget,
) -> Result<Separation, Stop> {
    let mut sat = Solver::default();
    let (copy, bounds) = theories.arithmetic.copy_of_bounds(&mut sat.assignment);
    budget.spend(32 * bounds.len())?;
    let mut alone = Alone(copy);
    let mut assumptions: Vec<Lit> = bounds.iter().map(|bound| bound.0).collect();
    let (reason_of, mut pair_of): (FxHashMap<Lit, Lit>, _) =
        (bounds.into_iter().collect(), FxHashMap::default());
    let terms = theories.shared_representatives();
    loop {
        if let Outcome::Unsatisfiable(failed) = sat.solve(&mut alone, &assumptions, budget)? {
            let pairs = failed.iter().filter_map(|lit| pair_of.get(lit).copied()).collect();
            let reasons = failed.iter().filter_map(|lit| reason_of.get(lit).copied()).collect();
            return Ok(Separation::Impossible { pairs, reasons });
        }
        alone.0.mutate(&terms, budget, |_, _, _| {})?;
        let pairs =
            equal_pairs(&alone.0, &terms, |id| theories.terms.sort(theories.shared[id].0) == SortId::INT);
        if pairs.is_empty() {
            theories.arithmetic.adopt_values_of_copy(&alone.0);
            return Ok(Separation::Possible);
        }
        if (pair_of.len() + pairs.len()) as u64 > config.max_equalities {
            return Err(Stop::StrategyLimit);
        }
        for (a, b) in pairs {
            let differ = Lit::new(sat.assignment.new_var(), true);
            let [less, greater] = [Rational::ONE, Rational::MINUS_ONE].map(|sign| {
                let mut difference = alone.0.difference(a, b);
                difference.scale(&sign);
                alone.0.at_most_zero(difference, true, &mut sat.assignment)
            });
            [less, greater]
                .into_iter()
                .for_each(|lit| sat.assignment.activate(alone.0.rely_on(lit, &sat.assignment).var()));
            sat.assignment.add_clause(&[!differ, less, greater]);
            assumptions.push(differ);
            pair_of.insert(differ, (a, b));
        }
    }
}

/// Arithmetic as the only theory.
struct Alone(Arithmetic);

impl Propagator for Alone {
    fn propagate(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<(), Interruption> {
        self.0.propagate(assignment, budget)
    }

    fn explain(&mut self, lit: Lit, tag: u32, assignment: &Assignment, reasons: &mut Vec<Lit>) {
        self.0.explain(lit, tag, assignment, reasons);
    }

    fn final_check(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<bool, Interruption> {
        self.0.check_integers(assignment, budget)
    }

    fn open_level(&mut self) {
        self.0.open_level();
    }

    fn close_levels(&mut self, count: usize, _: &Assignment) {
        self.0.close_levels(count);
    }

    fn phase(&mut self, var: Var, _: bool) -> Option<bool> {
        self.0.phase(var)
    }
}
