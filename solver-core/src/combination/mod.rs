//! Combination: making the e-graph and the theories that keep values agree on which shared terms are equal.
//!
//! Equalities that the e-graph derives reach those theories during propagation, whatever the strategy. What is
//! left for a [`Strategy`] is the other direction: shared terms of different classes with one value.

mod arrangements;
mod coincidences;
mod delayed;
mod model_based;
mod propagate;
mod proposals;
mod tables;
mod trace;

use entente_logic::Stop;
use entente_sat::Assignment;
use entente_theory_api::Check;

pub(crate) use self::coincidences::with_agreed_classes;
pub(crate) use self::proposals::Proposals;
use crate::encode::Encoder;

/// How the theories agree on the equalities between shared terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Combination {
    /// Propose an equality only where the theories' candidate models need it.
    #[default]
    ModelBased,
    /// Delayed Theory Combination: an equality atom for every pair of shared terms, before the search.
    Delayed,
    /// Deterministic Nelson-Oppen: the theories pass on the equalities that they entail.
    Propagate,
    /// Nondeterministic Nelson-Oppen: enumerate the partitions of the shared terms.
    Arrangements,
}

#[derive(Clone, Copy, Debug)]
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

impl Config {
    /// Fails if an atom for every pair of shared terms would be too many.
    fn require_room_for_pairs(&self, shared_terms: usize) -> Result<(), Stop> {
        let count = shared_terms as u64;
        if count * count.saturating_sub(1) / 2 > self.max_equalities {
            Err(Stop::StrategyLimit)
        } else {
            Ok(())
        }
    }
}

/// A method of combination.
trait Strategy: Send {
    /// Called at a final check at which each theory is consistent by itself. It is done if their candidate models
    /// make one model.
    fn reconcile(&mut self, encoder: &mut Encoder<'_>, proposals: &mut Proposals) -> Result<Check, Stop>;

    /// Called before propagation goes on, whenever the number of shared terms has changed.
    fn admit_shared_terms(&mut self, _: &mut Encoder<'_>, _: &mut Proposals) -> Result<(), Stop> {
        Ok(())
    }

    /// A search begins.
    fn begin_query(&mut self) {}

    /// The search has taken back some decisions.
    fn backtrack(&mut self) {}

    /// A pop has left so many shared terms.
    fn truncate(&mut self, _shared_terms: usize) {}
}

/// A strategy with the equalities that it has put before the search.
pub(crate) struct Combiner {
    strategy: Box<dyn Strategy>,
    pub proposals: Proposals,
    /// The number of shared terms when the strategy last looked.
    admitted: usize,
}

impl Combiner {
    pub fn new(combination: Combination, config: Config) -> Self {
        let strategy: Box<dyn Strategy> = match combination {
            Combination::ModelBased => Box::new(model_based::ModelBased::new(config)),
            Combination::Delayed => Box::new(delayed::Delayed::new(config)),
            Combination::Propagate => Box::new(propagate::Propagate::new(config)),
            Combination::Arrangements => Box::new(arrangements::Arrangements::new(config)),
        };
        Self { strategy, proposals: Proposals::default(), admitted: 0 }
    }

    pub fn begin_query(&mut self) {
        // A limit may have ended the last search where a theory was at work.
        self.proposals.tracer.conflict = None;
        self.strategy.begin_query();
    }

    #[inline]
    pub fn has_admitted(&self, shared_terms: usize) -> bool {
        self.admitted == shared_terms
    }

    pub fn admit_shared_terms(&mut self, encoder: &mut Encoder<'_>) -> Result<(), Stop> {
        self.strategy.admit_shared_terms(encoder, &mut self.proposals)?;
        self.admitted = encoder.shared.len();
        Ok(())
    }

    pub fn reconcile(&mut self, encoder: &mut Encoder<'_>) -> Result<Check, Stop> {
        self.strategy.reconcile(encoder, &mut self.proposals)
    }

    #[inline]
    pub fn backtrack(&mut self, levels: usize, assignment: &Assignment) {
        self.proposals.backtrack(levels, assignment);
        self.strategy.backtrack();
    }

    /// After a pop that has left so many variables and shared terms.
    pub fn truncate(&mut self, variables: usize, shared_terms: usize) {
        self.proposals.truncate(variables);
        self.strategy.truncate(shared_terms);
        self.admitted = 0;
    }
}
