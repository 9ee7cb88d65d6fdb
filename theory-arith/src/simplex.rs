//! Repairing the values until they satisfy every bound, or a row shows that none can.
//!
//! Column variables are always within their bounds. A violated basic variable is pivoted out and put on
//! its bound. When the tableau is feasible, the dormant slacks that are violated get rows, and so on.
//! Pivots are chosen to keep the tableau sparse; if that takes too long, Bland's rule ensures an end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use entente_logic::{Budget, IdVec, Rational};
use entente_sat::{Interruption, Lit};

use crate::bounds::{Bound, Side};
use crate::tableau::{Row, Status};
use crate::{Arithmetic, Delta, Variable};

/// Pivots of one repair, beyond one for each variable, after which Bland's rule takes over.
const BLAND_THRESHOLD: usize = 1000;

/// Working memory of a repair.
#[derive(Debug, Default)]
pub(crate) struct Repair {
    /// The values satisfy the bounds before this place on the stack.
    pub bounds_checked: usize,
    basic_suspects: BinaryHeap<Reverse<Variable>>,
    dormant_suspects: Vec<Variable>,
    is_suspect: IdVec<Variable, bool>,
    /// The literals of the last conflict with their Farkas coefficients, if these are wanted.
    farkas: Option<Vec<(Lit, Rational)>>,
}

impl Repair {
    #[inline]
    pub fn suspect_basic(&mut self, variable: Variable) {
        if !std::mem::replace(self.is_suspect.entry(variable), true) {
            self.basic_suspects.push(Reverse(variable));
        }
    }

    #[inline]
    pub fn suspect_dormant(&mut self, slack: Variable) {
        if !std::mem::replace(self.is_suspect.entry(slack), true) {
            self.dormant_suspects.push(slack);
        }
    }

    pub fn clear_suspects(&mut self) {
        for variable in
            self.basic_suspects.drain().map(|entry| entry.0).chain(self.dormant_suspects.drain(..))
        {
            self.is_suspect[variable] = false;
        }
    }
}

impl Arithmetic {
    /// From now on, keeps the Farkas coefficients of each conflict that a row shows.
    pub fn record_farkas(&mut self) {
        self.repair.farkas.get_or_insert_default();
    }

    /// Positive factors under which the [meanings](Self::meaning) of the last row conflict's literals add
    /// up to a false comparison of numbers. Empty once taken.
    pub fn take_farkas(&mut self) -> Vec<(Lit, Rational)> {
        self.repair.farkas.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// Makes the values satisfy all bounds, or leaves them as they were.
    #[inline]
    pub(crate) fn make_feasible(&mut self, budget: &Budget) -> Result<(), Interruption> {
        if self.repair.bounds_checked == self.bounds.count() {
            return Ok(());
        }
        self.suspect_new_bounds();
        self.repair_or_roll_back(budget)
    }

    pub(crate) fn repair_or_roll_back(&mut self, budget: &Budget) -> Result<(), Interruption> {
        let outcome = self.repair_suspects(budget);
        if outcome.is_ok() {
            self.values.commit();
            self.repair.bounds_checked = self.bounds.count();
        } else {
            self.repair.clear_suspects();
            self.roll_back();
        }
        outcome
    }

    fn suspect_new_bounds(&mut self) {
        for place in self.repair.bounds_checked..self.bounds.count() {
            let &Bound { variable, side, ref value, .. } = self.bounds.at(place);
            match self.tableau.status(variable) {
                Status::Dormant => self.repair.suspect_dormant(variable),
                _ if !self.bounds.is_tightest(place) || !side.is_beyond(self.values.get(variable), value) => {
                }
                Status::Basic(_) => self.repair.suspect_basic(variable),
                Status::Column => self.shift(variable, &(value - self.values.get(variable))),
            }
        }
    }

    fn repair_suspects(&mut self, budget: &Budget) -> Result<(), Interruption> {
        let mut patience = BLAND_THRESHOLD + self.originals.len();
        loop {
            while let Some(Reverse(basic)) = self.repair.basic_suspects.pop() {
                self.repair.is_suspect[basic] = false;
                if self.tableau.status(basic) != Status::Dormant
                    && let Some(side) = self.violated_side(basic)
                {
                    patience = patience.saturating_sub(1);
                    budget.spend(self.repair_basic(basic, side, patience == 0)?)?;
                }
            }
            budget.spend(self.publish())?;
            if !self.activate_violated_slacks() {
                return Ok(());
            }
        }
    }

    fn activate_violated_slacks(&mut self) -> bool {
        while let Some(slack) = self.repair.dormant_suspects.pop() {
            self.repair.is_suspect[slack] = false;
            self.refresh_logged(slack);
            if self.violated_side(slack).is_some() {
                self.statistics.rows_activated += 1;
                self.tableau.activate(slack, &self.definitions[slack]);
                self.repair.suspect_basic(slack);
            }
        }
        !self.repair.basic_suspects.is_empty()
    }

    #[inline]
    pub(crate) fn violated_side(&self, variable: Variable) -> Option<Side> {
        let value = self.values.get(variable);
        Side::BOTH
            .into_iter()
            .find(|&side| self.bounds.get(variable, side).is_some_and(|b| side.is_beyond(value, &b.value)))
    }

    /// Whether a column variable sits on its bound on `side`.
    #[inline]
    pub(crate) fn is_at(&self, variable: Variable, side: Side) -> bool {
        self.bounds.get(variable, side).is_some_and(|bound| bound.value == *self.values.get(variable))
    }

    /// Puts `basic` on the bound that it violates, by one pivot. Returns the work done.
    fn repair_basic(&mut self, basic: Variable, side: Side, by_bland: bool) -> Result<usize, Interruption> {
        let Some(bound) = self.bounds.get(basic, side) else { return Ok(0) };
        let gap = &bound.value - self.values.get(basic);
        let Some((entering, rate)) = self.choose_entering(basic, side, by_bland) else {
            return Err(self.row_conflict(basic, side, &gap));
        };
        self.statistics.pivots += 1;
        self.drop_unbounded_rows(entering);
        self.shift(entering, &gap.scaled(&rate.reciprocal()));
        self.repair.suspect_basic(entering);
        Ok(self.tableau.pivot(basic, entering))
    }

    /// A column variable that has room to move `basic` back from `side`, and the rate at which it does.
    fn choose_entering(
        &mut self,
        basic: Variable,
        side: Side,
        by_bland: bool,
    ) -> Option<(Variable, Rational)> {
        let row = self.tableau.row_of(basic)?;
        let (mut best, mut least_cost, mut ties) = (None, usize::MAX, 0);
        for cell in &row.cells {
            let cost = match by_bland {
                true => entente_logic::Id::index(cell.variable),
                false => {
                    self.tableau.column_length(cell.variable)
                        + usize::from(!self.bounds.is_free(cell.variable))
                }
            };
            if cost > least_cost || self.is_at(cell.variable, side.flipped_if(cell.coefficient.is_positive()))
            {
                continue;
            }
            ties = if cost < least_cost { 1 } else { ties + 1 };
            least_cost = cost;
            if ties == 1 || self.rng.u32(..ties) == 0 {
                best = Some(cell);
            }
        }
        best.map(|cell| (cell.variable, row.rate(cell)))
    }

    /// Rows of slacks with no bound are not worth updating.
    fn drop_unbounded_rows(&mut self, column: Variable) {
        let basics = self.tableau.column(column).map(|(row, _)| row.basic);
        let idle: smallvec::SmallVec<[Variable; 16]> =
            basics.filter(|&basic| self.bounds.is_free(basic) && self.is_slack(basic)).collect();
        for slack in idle {
            self.tableau.deactivate(slack);
            self.values.mark_stale(slack);
        }
    }

    /// The bounds that keep a row from closing its `gap`. Each is replaced by an older, weaker one as
    /// long as the gap allows, so that the learned clause holds more widely and jumps further back.
    fn row_conflict(&mut self, basic: Variable, side: Side, gap: &Delta) -> Interruption {
        self.statistics.conflicts += 1;
        let mut farkas = self.repair.farkas.take().map(|_| Vec::new());
        let mut literals = Vec::new();
        if let Some(Row { scale, cells, .. }) = self.tableau.row_of(basic) {
            let mut surplus = gap.scaled(&(side.opposite().sign() * &scale.clone().into()));
            let columns = cells
                .iter()
                .map(|c| (c.variable, side.flipped_if(c.coefficient.is_positive()), &c.coefficient));
            for (variable, side, coefficient) in std::iter::once((basic, side, scale)).chain(columns) {
                let Some(mut bound) = self.bounds.get(variable, side) else { continue };
                while let Some(weaker) = self.bounds.weaker(bound) {
                    let loss =
                        (&weaker.value - &bound.value).scaled(&(side.sign() * &coefficient.abs().into()));
                    if loss >= surplus {
                        break;
                    }
                    (surplus, bound) = (&surplus - &loss, weaker);
                }
                literals.push(bound.reason);
                if let Some(farkas) = &mut farkas {
                    farkas.push((bound.reason, coefficient.abs().into()));
                }
            }
        }
        self.repair.farkas = farkas;
        Interruption::Conflict(literals)
    }
}
