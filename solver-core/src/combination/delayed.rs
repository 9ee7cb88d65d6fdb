//! Delayed Theory Combination (Bozzano and others): every pair of shared terms of one sort has an
//! equality atom from the start, and the search guesses their values along with all others.

use entente_logic::{Id, Stop};
use entente_theory_arith::SharedId;

use super::{Strategy, Table};
use crate::TheoryName;

#[derive(Default)]
pub(super) struct Delayed {
    /// The shared terms before this one have atoms among themselves.
    paired: usize,
}

impl Strategy for Delayed {
    fn admit_shared_terms(&mut self, table: &mut Table<'_, '_>) -> Result<(), Stop> {
        if self.paired < table.theories.shared.len() {
            table.require_room_for_all_pairs()?;
        }
        while let Some(&(term, _)) = table.theories.shared.get(self.paired) {
            table.around.budget.spend(32 * self.paired)?;
            for earlier in (0..self.paired).map(SharedId::from_index) {
                let other = table.theories.shared[earlier].0;
                if table.theories.terms.sort(other) == table.theories.terms.sort(term) {
                    table.propose((other, term), TheoryName::Boolean);
                }
            }
            self.paired += 1;
        }
        Ok(())
    }

    /// Both theories have seen the same value of every atom, so there is no coincidence left.
    fn reconcile(&mut self, table: &mut Table<'_, '_>) -> Result<bool, Stop> {
        table.conclude()
    }

    fn truncate(&mut self, shared_terms: usize) {
        self.paired = self.paired.min(shared_terms);
    }
}
