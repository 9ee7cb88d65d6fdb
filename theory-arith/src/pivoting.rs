//! Choosing pivots.

use std::cmp::Reverse;

use entente_logic::{Id, Integer, Rational};

use crate::bounds::Side;
use crate::tableau::{Cell, Status};
use crate::{Arithmetic, Variable};

/// With more suspects than this, ranking them all costs more than the pivots that it saves.
const MAX_RANKED_SUSPECTS: usize = 64;

fn magnitude(number: &Integer) -> f64 {
    Rational::from(number.clone()).approximation().abs()
}

impl Arithmetic {
    /// The next basic variable to look at: the lowest, as Bland's rule has it. Integer problems come to
    /// have dense rows of large numbers, and there the one furthest from its bound saves most pivots.
    pub(crate) fn next_suspect(&mut self, by_bland: bool) -> Option<Variable> {
        if by_bland
            || !self.has_integers
            || !(2..=MAX_RANKED_SUSPECTS).contains(&self.repair.basic_suspects.len())
        {
            return self.repair.basic_suspects.pop().map(|entry| entry.0);
        }
        let mut suspects = std::mem::take(&mut self.repair.basic_suspects).into_vec();
        let mut best: Option<(usize, f64)> = None;
        let mut place = 0;
        while let Some(&Reverse(suspect)) = suspects.get(place) {
            match self.distance_to_bound(suspect) {
                Some(distance) => {
                    best = best.filter(|best| best.1 >= distance).or(Some((place, distance)));
                    place += 1;
                }
                None => {
                    suspects.swap_remove(place);
                    self.repair.is_suspect[suspect] = false;
                    if self.tableau.status(suspect) == Status::Dormant {
                        self.repair.suspect_dormant(suspect);
                    }
                }
            }
        }
        let chosen = best.map(|(place, _)| suspects.swap_remove(place).0);
        self.repair.basic_suspects = suspects.into();
        chosen
    }

    /// How far the columns must move to put a violated basic variable on its bound.
    fn distance_to_bound(&self, basic: Variable) -> Option<f64> {
        let row = self.tableau.row_of(basic)?;
        let bound = self.bounds.get(basic, self.violated_side(basic)?)?;
        let gap =
            (bound.value.real.approximation() - self.values.get(basic).real.approximation()).abs() + 1e-9;
        Some(
            gap * magnitude(&row.scale)
                / row.cells.iter().map(|cell| magnitude(&cell.coefficient).powi(2)).sum::<f64>().sqrt(),
        )
    }

    /// A column variable that has room to move `basic` back from `side`, and the rate at which it does.
    /// The shortest column keeps the tableau sparse, and the largest coefficient keeps the move small.
    pub(crate) fn choose_entering(
        &self,
        basic: Variable,
        side: Side,
        by_bland: bool,
    ) -> Option<(Variable, Rational)> {
        let row = self.tableau.row_of(basic)?;
        let mut best: Option<(usize, &Cell)> = None;
        for cell in &row.cells {
            let cost = match by_bland {
                true => cell.variable.index(),
                false => {
                    self.tableau.column_length(cell.variable)
                        + usize::from(!self.bounds.is_free(cell.variable))
                }
            };
            let is_better = best.is_none_or(|(least, rival)| {
                cost < least || cost == least && cell.coefficient.abs() > rival.coefficient.abs()
            });
            if is_better && !self.is_at(cell.variable, side.flipped_if(cell.coefficient.is_positive())) {
                best = Some((cost, cell));
            }
        }
        best.map(|(_, cell)| (cell.variable, row.rate(cell)))
    }
}
