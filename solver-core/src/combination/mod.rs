//! Combination: making arithmetic and the e-graph agree on which shared terms are equal.
//!
//! Equalities that the e-graph derives reach arithmetic during propagation, whatever the strategy. What is
//! left for a [`Strategy`] is the other direction: shared terms of different classes with one value.

mod coincidences;
mod model_based;
mod proposals;

use entente_logic::Stop;

pub(crate) use self::proposals::Proposals;
use crate::Combination;
use crate::theories::{Surroundings, Theories};

#[derive(Clone, Debug)]
pub(crate) struct Config {
    pub mutation: bool,
    pub proposals_per_round: u64,
}

impl Default for Config {
    fn default() -> Self {
        Self { mutation: true, proposals_per_round: 30 }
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
}

pub(crate) fn strategy(combination: Combination) -> Box<dyn Strategy> {
    match combination {
        Combination::ModelBased => Box::new(model_based::ModelBased),
    }
}
