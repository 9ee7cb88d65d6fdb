//! The simplex on random bounds: each conflict adds up to a false statement, and each other state has
//! values that satisfy every literal.

use entente_logic::{Budget, Rational};
use entente_sat::{Interruption, Lit, NoTheory, Solver};
use entente_theory_api::Theory;
use entente_theory_arith::{Arithmetic, Config, Linear, Variable};
use fastrand::Rng;

fn random_form(variables: &[Variable], rng: &mut Rng) -> Linear<Variable> {
    // Now and then a coefficient is large enough to overflow a word after a few pivots.
    let coefficient =
        |rng: &mut Rng| Rational::from(if rng.u8(..20) == 0 { rng.i64(..) } else { rng.i64(-4..5) });
    let monomials =
        (0..rng.usize(1..5)).map(|_| (*rng.choice(variables).unwrap(), coefficient(rng))).collect();
    Linear { monomials, constant: rng.i64(-9..10).into() }
}

fn is_false_sum(arithmetic: &Arithmetic, farkas: &[(Lit, Rational)]) -> bool {
    let (mut sum, mut is_strict) = (Linear::default(), false);
    for (lit, factor) in farkas {
        let (form, strict) = arithmetic.meaning(*lit).unwrap();
        assert!(factor.is_positive());
        sum.add_scaled(&form, factor);
        is_strict |= strict;
    }
    sum.normalize();
    sum.monomials.is_empty() && (sum.constant.is_positive() || is_strict && sum.constant.is_zero())
}

fn holds(arithmetic: &Arithmetic, lit: Lit, delta: &Rational) -> bool {
    let Some((form, is_strict)) = arithmetic.meaning(lit) else { return true };
    let value =
        form.monomials.iter().fold(form.constant, |sum, (v, c)| sum + &(c * &arithmetic.value(*v).at(delta)));
    value.is_negative() || !is_strict && value.is_zero()
}

#[test]
fn conflicts_have_farkas_sums_and_values_satisfy_the_bounds() {
    let budget = Budget::unlimited();
    let mut row_conflicts = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut arithmetic = Arithmetic::new(Config { skip_unneeded: false, ..Config::default() }, seed);
        arithmetic.record_farkas();
        // The SAT solver only keeps the trail here: each of its scopes is a level of the theory.
        let (mut sat, mut depth) = (Solver::default(), 0);
        let variables: Vec<Variable> = (0..5).map(|_| arithmetic.new_variable(rng.bool())).collect();
        let mut atom =
            |_| arithmetic.at_most_zero(random_form(&variables, &mut rng), rng.bool(), &mut sat.assignment);
        let atoms: Vec<Lit> = (0..40).map(&mut atom).collect();
        for _ in 0..80 {
            sat.push(&mut NoTheory, &budget).unwrap();
            arithmetic.open_level();
            depth += 1;
            for lit in (0..3).map(|_| rng.choice(&atoms).unwrap().with_value(rng.bool())) {
                if sat.assignment.value(lit).is_none() {
                    sat.assignment.imply(lit, 0);
                }
            }
            let outcome = arithmetic.propagate(&mut sat.assignment, &budget);
            if let Err(Interruption::Conflict(literals)) = &outcome {
                assert!(literals.iter().all(|&lit| sat.assignment.is_true(lit)), "seed {seed}");
                let mut farkas = arithmetic.take_farkas();
                row_conflicts += usize::from(!farkas.is_empty());
                if farkas.is_empty() {
                    farkas.extend(literals.iter().map(|&lit| (lit, Rational::ONE)));
                }
                assert!(farkas.iter().map(|entry| entry.0).eq(literals.iter().copied()), "seed {seed}");
                assert!(is_false_sum(&arithmetic, &farkas), "seed {seed}");
            } else {
                arithmetic.check_invariants();
                let delta = arithmetic.concrete_delta();
                let asserted =
                    sat.assignment.trail().iter().filter(|lit| sat.assignment.tag_of(lit.var()) == Some(0));
                assert!(asserted.copied().all(|lit| holds(&arithmetic, lit, &delta)), "seed {seed}");
            }
            if outcome.is_err() {
                let count = rng.usize(1..=depth);
                (0..count).for_each(|_| sat.pop(&mut NoTheory));
                arithmetic.close_levels(count);
                depth -= count;
            }
        }
    }
    assert!(row_conflicts > 1000, "{row_conflicts} row conflicts");
}
