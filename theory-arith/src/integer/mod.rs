//! From a solution over the reals to one in which the integer variables are integers.
//!
//! Cheap steps come first. The costly ones back off while they fail, so that a problem which only needs
//! branching pays little for them, and one on which branching never ends still gets them again and again.

mod branch;
mod cube;
mod diophantine;
mod divisibility;
mod gomory;
mod parts;
mod patch;
mod reduction;

use entente_logic::{Budget, Id};
use entente_sat::{Assignment, Interruption, Lit};
use rustc_hash::FxHashSet;

use crate::tableau::Status;
use crate::{Arithmetic, Delta, Linear, Variable};

const MAX_CHECKS_WITHOUT_BRANCH: u64 = 8;

/// Lets a technique skip ever more of its turns while it fails.
#[derive(Debug, Default)]
struct Backoff {
    failures: u64,
    turns_to_skip: u64,
}

impl Backoff {
    fn is_due(&mut self) -> bool {
        let is_due = self.turns_to_skip == 0;
        self.turns_to_skip = self.turns_to_skip.saturating_sub(1);
        is_due
    }

    fn record(&mut self, has_helped: bool) {
        self.failures = if has_helped { 0 } else { self.failures + 1 };
        self.turns_to_skip = self.failures;
    }
}

#[derive(Debug, Default)]
pub(crate) struct IntegerSearch {
    checks: u64,
    turns: u64,
    checks_since_branch: u64,
    forced_branches: u32,
    /// The form that showed the last conflict of divisibility.
    last_split: Option<Linear<Variable>>,
    patching: Backoff,
    lattice: Backoff,
    reduction: Backoff,
    /// The last result of lattice reduction, and the branches made since.
    directions: Vec<Linear<Variable>>,
    uses_of_directions: usize,
    /// Slacks that were made for branches and cuts, and are no part of the problem.
    own_slacks: FxHashSet<Variable>,
    /// The size of the largest coefficient among so many variables of the problem.
    coefficient_bits: u64,
    variables_measured: usize,
}

impl IntegerSearch {
    /// Whether a final check has met a fractional value that patching could not mend.
    #[inline]
    pub fn has_begun(&self) -> bool {
        self.checks > 0
    }

    /// Forgets all that may mention a variable from `count` on.
    pub fn truncate(&mut self, count: usize) {
        self.own_slacks.retain(|slack| slack.index() < count);
        *self = Self {
            own_slacks: std::mem::take(&mut self.own_slacks),
            coefficient_bits: self.coefficient_bits,
            variables_measured: self.variables_measured.min(count),
            ..Self::default()
        };
    }
}

impl Arithmetic {
    /// Whether the values are now integers where they must be. If not, the search has been given a
    /// lemma or a branch. All literals must have been propagated.
    pub(crate) fn check_integers(
        &mut self,
        assignment: &mut Assignment,
        budget: &Budget,
    ) -> Result<bool, Interruption> {
        self.ensure_sound()?;
        budget.spend(self.originals.len() / 4)?;
        self.take_values_from_matrix();
        self.make_feasible(budget)?;
        if self.fractional().next().is_none() {
            return Ok(true);
        }
        self.round_columns(budget)?;
        if self.integers.patching.is_due() {
            self.patch(budget)?;
            let is_solved = self.fractional().next().is_none();
            self.integers.patching.record(is_solved);
        }
        if self.fractional().next().is_none() {
            return Ok(true);
        }
        // Every few checks the other methods get their turn, for the parts in which branching never ends.
        self.integers.checks += 1;
        if !self.integers.checks.is_multiple_of(4) && self.branch_in_all_parts(assignment) {
            return Ok(false);
        }
        // Divisibility may refute one assignment after another, where one branch would do for all. If that is
        // not so, branches only distract, and each waits twice as long as the last.
        self.integers.checks_since_branch += 1;
        if self.integers.checks_since_branch
            > MAX_CHECKS_WITHOUT_BRANCH << self.integers.forced_branches.min(32)
        {
            self.integers.forced_branches += 1;
            if !self.branch_on_last_split(assignment) {
                self.branch(assignment);
            }
            return Ok(false);
        }
        self.test_row_divisibility()?;
        if self.integers.lattice.is_due() {
            let outcome = self.reason_on_lattice(assignment, budget);
            self.integers.lattice.record(outcome != Ok(None));
            if let Some(is_solved) = outcome? {
                return Ok(is_solved);
            }
        }
        self.integers.turns += 1;
        // Branching may never end here, while other values of the atoms give an easy model or conflict.
        let period = self.config.shuffle_period;
        if period > 0
            && self.integers.turns.is_multiple_of(period)
            && (self.integers.turns / period).isqrt().pow(2) == self.integers.turns / period
        {
            assignment.request_shuffle();
        }
        let known = self.definitions.len();
        let coefficients = self.definitions.iter().skip(self.integers.variables_measured).flatten();
        self.integers.coefficient_bits =
            coefficients.map(|monomial| monomial.1.bits()).fold(self.integers.coefficient_bits, u64::max);
        let is_stubborn = (1..self.integers.turns).contains(&self.config.reduction_delay);
        if !(self.cut(assignment, budget)? || is_stubborn && self.branch_thinly(assignment, budget)?) {
            self.branch(assignment);
        }
        self.integers.own_slacks.extend(self.definitions.ids().skip(known));
        self.integers.variables_measured = self.definitions.len();
        Ok(false)
    }

    /// Solves the equalities over the integers, and uses their solution to tighten bounds or to round.
    /// Returns whether that solved the problem; none if it did nothing.
    fn reason_on_lattice(
        &mut self,
        assignment: &mut Assignment,
        budget: &Budget,
    ) -> Result<Option<bool>, Interruption> {
        // What follows without the fixed originals holds however the search fixes them.
        if let Some(lattice) = self.solve_equalities(false, budget)?
            && self.tighten_to_lattice(&lattice, assignment)
        {
            return Ok(Some(false));
        }
        let Some(lattice) = self.solve_equalities(true, budget)? else { return Ok(None) };
        if self.tighten_to_lattice(&lattice, assignment) {
            return Ok(Some(false));
        }
        Ok((self.config.cube_test && self.test_cube(&lattice, budget)?).then_some(true))
    }

    /// On its turns, adds a Gomory cut or branches across the tight constraints. Returns whether it did.
    fn cut(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<bool, Interruption> {
        let period = self.config.cut_period;
        if period == 0 || !self.integers.turns.is_multiple_of(period) {
            return Ok(false);
        }
        let has_cut = match (self.integers.turns / period) % 2 {
            0 => self.branch_on_tight_constraints(assignment, budget)? || self.add_gomory_cuts(assignment),
            _ => self.add_gomory_cuts(assignment) || self.branch_on_tight_constraints(assignment, budget)?,
        };
        self.statistics.cuts += u64::from(has_cut);
        Ok(has_cut)
    }

    /// Whether a form's coprime coefficients are small enough for a cut. Those far larger than the
    /// problem's own slow every pivot, and cut off next to nothing.
    fn is_modest(&self, form: &Linear<Variable>) -> bool {
        let (content, limit) = (form.content(), self.config.cut_bits + 2 * self.integers.coefficient_bits);
        form.monomials.iter().all(|monomial| (&monomial.1 / &content).bits() <= limit)
    }

    /// Keeps the reason for a clause, if [splits](Self::splits) are wanted.
    fn note_split(&mut self, clause: impl Iterator<Item = Lit>, form: Linear<Variable>) {
        if let Some(splits) = &mut self.splits {
            splits.push((clause.collect(), form));
        }
    }

    /// The conflict of these literals, which a split on the form shows.
    fn split_conflict(&mut self, literals: Vec<Lit>, form: Linear<Variable>) -> Interruption {
        self.statistics.divisibility_conflicts += 1;
        self.integers.last_split = Some(form.clone());
        self.note_split(literals.iter().map(|&lit| !lit), form);
        Interruption::Conflict(literals)
    }

    /// The integer originals whose values are not integers.
    fn fractional(&self) -> impl Iterator<Item = Variable> + '_ {
        self.originals.iter().copied().filter(|&variable| self.is_fractional(variable))
    }

    fn is_fractional(&self, variable: Variable) -> bool {
        self.is_integer[variable] && !self.values.get(variable).is_integer()
    }

    /// A rollback can leave an integer column between two integers. A repair puts columns only on bounds,
    /// so one pass makes them all whole.
    fn round_columns(&mut self, budget: &Budget) -> Result<(), Interruption> {
        let in_rows = self.tableau.rows().flat_map(|row| &row.cells).map(|cell| cell.variable);
        let columns: Vec<Variable> =
            in_rows.chain(self.fractional()).filter(|&v| self.is_fractional(v)).collect();
        for column in columns {
            if self.tableau.status(column) == Status::Column && self.is_fractional(column) {
                let value = self.values.get(column);
                self.shift(column, &(&Delta::from(value.floor()) - value));
            }
        }
        self.probe(budget)
    }
}
