//! Combination: making arithmetic and the e-graph agree on which shared terms are equal.
//!
//! Equalities that the e-graph derives reach arithmetic during propagation, whatever the strategy. What is
//! left for a [`Strategy`] is the other direction: shared terms of different classes with one value.

mod arrangements;
mod coincidences;
mod delayed;
mod model_based;
mod narrator;
mod propagate;
mod proposals;
mod separation;

use entente_logic::Stop;

pub(crate) use self::proposals::Proposals;
use crate::Combination;
use crate::theories::{Surroundings, Theories};

#[derive(Clone, Debug)]
pub(crate) struct Config {
    pub mutation: bool,
    pub proposals_per_round: u64,
    pub max_equalities: u64,
    pub max_arrangements: u64,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            mutation: true,
            proposals_per_round: 30,
            max_equalities: 250_000,
            max_arrangements: 10_000_000,
        }
    }
}

/// What a strategy works with.
pub(crate) struct Table<'t, 'a> {
    pub theories: &'t mut Theories,
    pub proposals: &'t mut Proposals,
    pub around: &'t mut Surroundings<'a>,
    pub config: &'t Config,
}

/// A method of combination.
pub(crate) trait Strategy: Send {
    /// Called at a final check at which each theory is consistent by itself. Returns true if their
    /// candidate models make one model; otherwise it has given the search something to do.
    fn reconcile(&mut self, table: &mut Table<'_, '_>) -> Result<bool, Stop>;

    /// Called before propagation goes on, whenever the number of shared terms has changed.
    fn admit_shared_terms(&mut self, _table: &mut Table<'_, '_>) -> Result<(), Stop> {
        Ok(())
    }

    /// A search begins.
    fn begin_query(&mut self) {}

    /// The search has taken back some decisions.
    fn backtrack(&mut self) {}

    /// A pop has left so many shared terms.
    fn truncate(&mut self, _shared_terms: usize) {}
}

impl Table<'_, '_> {
    /// Fails if an atom for every pair of shared terms would be too many.
    fn require_room_for_all_pairs(&self) -> Result<(), Stop> {
        let count = self.theories.shared.len() as u64;
        if count * count.saturating_sub(1) / 2 > self.config.max_equalities {
            Err(Stop::StrategyLimit)
        } else {
            Ok(())
        }
    }
}

pub(crate) fn strategy(combination: Combination) -> Box<dyn Strategy> {
    match combination {
        Combination::ModelBased => Box::<model_based::ModelBased>::default(),
        Combination::Delayed => Box::<delayed::Delayed>::default(),
        Combination::Propagate => Box::new(propagate::Propagate),
        Combination::Arrangements => Box::<arrangements::Arrangements>::default(),
    }
}
