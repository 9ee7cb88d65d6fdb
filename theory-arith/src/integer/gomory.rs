//! Gomory's mixed-integer cuts.
//!
//! Write a row as `basic = value + Σ rate · distance`, each distance being that of a column from the bound
//! it sits on. To make `basic` whole, the distances together must carry it at least to one of the two
//! nearest integers.

use entente_logic::Rational;
use entente_sat::{Assignment, Lit, Retention};

use crate::bounds::Side;
use crate::tableau::Row;
use crate::{Arithmetic, Linear, Variable};

const CUTS_PER_ROUND: usize = 2;

impl Arithmetic {
    /// Returns whether it added a cut.
    pub(super) fn add_gomory_cuts(&mut self, assignment: &mut Assignment) -> bool {
        let mut rows: Vec<&Row> =
            self.fractional().filter_map(|variable| self.tableau.row_of(variable)).collect();
        rows.sort_by_key(|row| (row.cells.len(), row.scale.bits()));
        let cuts: Vec<_> =
            rows.into_iter().take(8).filter_map(|row| self.gomory_cut(row)).take(CUTS_PER_ROUND).collect();
        let has_cut = !cuts.is_empty();
        for (form, mut clause) in cuts {
            let cut = self.at_most_zero(form, false, assignment);
            clause.push(self.rely_on(cut, assignment));
            assignment.add_clause_with(&clause, Retention::Forgettable);
        }
        has_cut
    }

    /// A form that is at most 0 for all integer solutions and positive now, and the negated bounds used.
    fn gomory_cut(&self, row: &Row) -> Option<(Linear<Variable>, Vec<Lit>)> {
        let fraction = |number: &Rational| number - &number.floor();
        let above_floor = fraction(&self.values.get(row.basic).real);
        let below_ceiling = &Rational::ONE - &above_floor;
        if above_floor.is_zero() {
            return None;
        }
        let (mut cut, mut clause) = (Linear { monomials: Vec::new(), constant: Rational::ONE }, Vec::new());
        for cell in &row.cells {
            let (rate, is_integer) = (row.rate(cell), self.is_integer[cell.variable]);
            if is_integer && rate.is_integer() && !self.is_fractional(cell.variable) {
                continue;
            }
            if self.bounds.fixed_value(cell.variable).is_some() {
                clause.extend(self.bounds.reasons(cell.variable).map(|lit| !lit));
                continue;
            }
            let side = Side::BOTH.into_iter().find(|&side| self.is_at(cell.variable, side))?;
            let bound =
                self.bounds.get(cell.variable, side).filter(|bound| bound.value.infinitesimal.is_zero())?;
            clause.push(!bound.reason);
            let inwards = side.opposite().sign();
            let rate = rate * &inwards;
            let weight = if is_integer {
                (fraction(&rate) / &below_ceiling).min(fraction(&-&rate) / &above_floor)
            } else {
                rate.abs() / if rate.is_positive() { &below_ceiling } else { &above_floor }
            };
            let mut distance = self.expand(cell.variable);
            distance.constant = -&bound.value.real;
            cut.add_scaled(&distance, &-&(weight * &inwards));
        }
        cut.normalize();
        self.is_modest(&cut).then_some((cut, clause))
    }
}
