//! Deterministic Nelson-Oppen: each theory passes on the equalities that it entails, until nothing changes.
//!
//! The e-graph does so as it merges. Arithmetic is asked here. Only terms with one value can be entailed
//! equal, and the simplex tests each such pair. Integers are not convex, so they may still entail a
//! disjunction of equalities: the [separation](super::separation) finds it, or else values that all differ.

use entente_logic::Stop;
use entente_sat::Lit;
use entente_theory_api::Equation;
use entente_theory_arith::SharedId;

use super::separation::{Separation, separate};
use super::{Strategy, Table};
use crate::report::show_equality;
use crate::{Event, TheoryName};

pub(super) struct Propagate;

impl Strategy for Propagate {
    fn reconcile(&mut self, table: &mut Table<'_, '_>) -> Result<bool, Stop> {
        let pairs = table.theories.coincidences();
        if pairs.is_empty() {
            return table.conclude();
        }
        if exchange_entailed(&pairs, table)? {
            return Ok(false);
        }
        match separate(table.theories, table.config, table.around.budget)? {
            Separation::Possible => return table.conclude(),
            Separation::Impossible { pairs, .. } if pairs.len() > 1 && exchange_entailed(&pairs, table)? => {}
            Separation::Impossible { pairs, reasons } => pass_on(&pairs, &reasons, table),
        }
        Ok(false)
    }
}

/// Passes on those of the pairs that are equal over the reals. Returns whether there were any.
fn exchange_entailed(pairs: &[(SharedId, SharedId)], table: &mut Table<'_, '_>) -> Result<bool, Stop> {
    let mut has_exchanged = false;
    for &(a, b) in pairs {
        let arithmetic = &mut table.theories.arithmetic;
        if arithmetic.shared_value(a) == arithmetic.shared_value(b)
            && let Some(reasons) = arithmetic.entails_equal(a, b, table.around.budget)?
        {
            pass_on(&[(a, b)], &reasons, table);
            has_exchanged = true;
        }
    }
    Ok(has_exchanged)
}

/// Adds the lemma that the reasons make one of the pairs equal.
fn pass_on(pairs: &[(SharedId, SharedId)], reasons: &[Lit], table: &mut Table<'_, '_>) {
    let shared = &table.theories.shared;
    let equations: Vec<Equation> = pairs.iter().map(|&(a, b)| (shared[a].0, shared[b].0)).collect();
    let shown = |&equation| show_equality(table.around.signature, &table.theories.terms, equation);
    table.around.reporter.report(|| match &equations[..] {
        [only] => Event::Exchanged { equality: shown(only), theory: TheoryName::Arithmetic },
        cases => Event::Split { equalities: cases.iter().map(shown).collect() },
    });
    let mut clause: Vec<Lit> = reasons.iter().map(|&reason| !reason).collect();
    for &equation in &equations {
        let equality = table.theories.tied_equality(equation.0, equation.1, table.around);
        table.around.assignment.activate(equality.var());
        if equations.len() > 1 {
            table.announce(equation, equality, TheoryName::Functions, true);
            table.around.assignment.suggest(equality);
        } else {
            table.proposals.counts.proposed += 1;
        }
        clause.push(equality);
    }
    table.around.assignment.add_clause(&clause);
}
