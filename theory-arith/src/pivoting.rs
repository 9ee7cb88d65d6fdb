//! Choosing pivots.

use std::cmp::Reverse;

use entente_logic::{Id, IdVec, Rational};
use smallvec::SmallVec;

use crate::bounds::{Bound, Side};
use crate::tableau::{Cell, Row, Status};
use crate::{Arithmetic, Variable};

/// Ranking more suspects than this costs more than the pivots that it saves.
const MAX_RANKED_SUSPECTS: usize = 64;

/// The rules of one repair, in the order in which they take over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// Keeps the tableau sparse, which is best while a few pivots will do. It may wander.
    Sparse,
    /// The dual simplex for random costs, with the steepest edge. Each pivot raises the cost, so it does not wander.
    Dual,
    /// Slow, but sure to end.
    Bland,
}

/// The reduced costs of the dual rule. A column gets its cost when it is first in the row of a pivot.
#[derive(Debug, Default)]
pub(crate) struct Prices {
    round: u64,
    /// Each with the round that it is of.
    costs: IdVec<Variable, Option<(u64, f64)>>,
}

impl Prices {
    pub fn forget(&mut self) {
        self.round += 1;
    }

    fn get(&self, column: Variable) -> Option<f64> {
        self.costs.lookup(column)?.filter(|entry| entry.0 == self.round).map(|entry| entry.1)
    }

    fn set(&mut self, column: Variable, cost: f64) {
        *self.costs.entry(column) = Some((self.round, cost));
    }
}

impl Arithmetic {
    /// The next basic variable to look at. The shortest row is best while a few pivots will do. Branches and cuts
    /// bring dense rows of large numbers, where the steepest edge saves pivots from the start.
    pub(crate) fn next_suspect(&mut self, rule: Rule) -> Option<Variable> {
        if rule == Rule::Bland || self.repair.basic_suspects.len() < 2 {
            return self.repair.basic_suspects.pop().map(|entry| entry.0);
        }
        let mut ranked = SmallVec::<[(Variable, f64); 16]>::new();
        while ranked.len() < MAX_RANKED_SUSPECTS
            && let Some(Reverse(suspect)) = self.repair.basic_suspects.pop()
        {
            let violation = self
                .tableau
                .row_of(suspect)
                .and_then(|row| Some((row, self.bounds.get(suspect, self.violated_side(suspect)?)?)));
            match violation {
                Some((row, _)) if rule == Rule::Sparse && !self.integers.has_begun() => {
                    ranked.push((suspect, -(row.cells.len() as f64)))
                }
                Some((row, bound)) => ranked.push((suspect, self.distance_to_bound(row, bound))),
                None => {
                    self.repair.is_suspect[suspect] = false;
                    if self.tableau.status(suspect) == Status::Dormant {
                        self.repair.suspect_dormant(suspect);
                    }
                }
            }
        }
        let best = (0..ranked.len()).rev().max_by(|&a, &b| ranked[a].1.total_cmp(&ranked[b].1))?;
        let chosen = ranked.swap_remove(best).0;
        self.repair.basic_suspects.extend(ranked.into_iter().map(|entry| Reverse(entry.0)));
        Some(chosen)
    }

    /// How far the columns must move to put a violated basic variable on its bound.
    fn distance_to_bound(&self, row: &Row, bound: &Bound) -> f64 {
        let gap =
            (bound.value.real.approximation() - self.values.get(row.basic).real.approximation()).abs() + 1e-9;
        let squares = row.cells.iter().map(|cell| cell.coefficient.approximate_ratio(&row.scale).powi(2));
        gap / squares.sum::<f64>().sqrt()
    }

    #[inline]
    fn can_help(&self, cell: &Cell, side: Side) -> bool {
        !self.is_at(cell.variable, side.flipped_if(cell.coefficient.is_positive()))
    }

    /// A column variable that has room to move `basic` back from `side`, and the rate at which it does.
    pub(crate) fn choose_entering(
        &mut self,
        basic: Variable,
        side: Side,
        rule: Rule,
    ) -> Option<(Variable, Rational)> {
        let row = self.tableau.row_of(basic)?;
        let cell = match rule {
            Rule::Sparse => self.sparsest_cell(row, side),
            Rule::Dual => return self.cheapest_column(basic, side),
            Rule::Bland => row
                .cells
                .iter()
                .filter(|cell| self.can_help(cell, side))
                .min_by_key(|cell| cell.variable.index()),
        }?;
        Some((cell.variable, row.rate(cell)))
    }

    /// The shortest column keeps the tableau sparse, and the largest coefficient keeps the move small.
    fn sparsest_cell<'a>(&self, row: &'a Row, side: Side) -> Option<&'a Cell> {
        let mut best: Option<(usize, &Cell)> = None;
        for cell in &row.cells {
            let cost =
                self.tableau.column_length(cell.variable) + usize::from(!self.bounds.is_free(cell.variable));
            let is_better = best.is_none_or(|(least, rival)| {
                cost < least || cost == least && cell.coefficient.abs() > rival.coefficient.abs()
            });
            if is_better && self.can_help(cell, side) {
                best = Some((cost, cell));
            }
        }
        best.map(|(_, cell)| cell)
    }

    /// The ratio test of the dual simplex. It updates the costs for the pivot. Cheaper columns whose whole range
    /// falls short of the gap move to their other bound, which spares a pivot for each.
    fn cheapest_column(&mut self, basic: Variable, side: Side) -> Option<(Variable, Rational)> {
        let mut rng = self.rng.fork();
        let row = self.tableau.row_of(basic)?;
        let (mut entries, mut candidates) = (Vec::with_capacity(row.cells.len()), Vec::new());
        for cell in row.cells.iter().filter(|cell| self.bounds.fixed_value(cell.variable).is_none()) {
            let length = self.tableau.column_length(cell.variable) as f64;
            let cost = self.prices.get(cell.variable).unwrap_or_else(|| {
                let [is_low, is_high] = Side::BOTH.map(|side| self.is_at(cell.variable, side));
                f64::from(i8::from(is_low) - i8::from(is_high)) * length.sqrt() * (1.0 + rng.f64())
            });
            let rate = cell.coefficient.approximate_ratio(&row.scale);
            if self.can_help(cell, side) {
                candidates.push(((cost.abs() + 1e-9 * length) / rate.abs(), cost / rate, cell));
            }
            entries.push((cell.variable, cost, rate));
        }
        candidates.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let (mut value, bound, mut flips) =
            (self.values.get(basic).clone(), self.bounds.get(basic, side)?, Vec::new());
        while let [_, .., (_, _, cell)] = candidates[..]
            && let Some(far) = self.bounds.get(cell.variable, side.flipped_if(cell.coefficient.is_positive()))
        {
            let step = &far.value - self.values.get(cell.variable);
            value.add_scaled(&step, &row.rate(cell));
            if !side.is_beyond(&value, &bound.value) {
                break;
            }
            flips.push((cell.variable, step));
            candidates.pop();
        }
        let (_, price, cell) = candidates.pop()?;
        let choice = (cell.variable, row.rate(cell));
        entries.into_iter().for_each(|(column, cost, rate)| self.prices.set(column, cost - price * rate));
        self.prices.set(basic, price);
        flips.into_iter().for_each(|(column, step)| self.shift(column, &step));
        Some(choice)
    }
}
