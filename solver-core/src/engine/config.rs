//! The options that shape an engine.

use crate::combination::{self, Combination};
use crate::{encode, theories};

/// Which SAT solver drives the search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SatEngine {
    /// Entente's own, with the theories taking part in propagation.
    #[default]
    Native,
    /// splr, in an offline loop. It needs the cargo feature `splr`.
    #[cfg(feature = "splr")]
    Splr,
}

/// Changing any of these starts the engine afresh from the assertions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Config {
    pub combination: Combination,
    pub sat_engine: SatEngine,
    pub check_interpolants: bool,
    pub check_proofs: bool,
    pub produce_interpolants: bool,
    pub produce_proofs: bool,
    pub produce_unsat_cores: bool,
    pub profile: bool,
    pub random_seed: u64,
    pub preprocess: entente_preprocess::Config,
    pub encode: encode::Config,
    pub combine: combination::Config,
    pub sat: entente_sat::Config,
    pub euf: entente_theory_euf::Config,
    pub theories: theories::Config,
}

impl Config {
    pub fn wants_proofs(&self) -> bool {
        self.produce_proofs || self.check_proofs || self.wants_interpolants()
    }

    pub fn wants_interpolants(&self) -> bool {
        self.produce_interpolants || self.check_interpolants
    }

    /// These options without what a wanted proof could not follow.
    pub fn in_effect(&self) -> Self {
        let mut options = self.clone();
        if self.wants_proofs() {
            options.sat_engine = SatEngine::Native;
            options.preprocess.keeps_journal = true;
            options.preprocess.lift_reads = false;
            // Its splits come from a search of their own, which keeps no log.
            if self.combination == Combination::Propagate {
                options.combination = Combination::ModelBased;
            }
        }
        if self.wants_interpolants() {
            (options.preprocess.keeps_assertions_apart, options.preprocess.symmetry) = (true, false);
            // A factored `ite` is one more term for each interpolant to speak of.
            options.preprocess.factor_ite = false;
            // This finds the equal terms that substitution across the assertions would have made the same.
            options.euf.congruent_ites = true;
            options.theories.restrict_for_interpolation();
            // A frame could join an array of one partition with an index of another.
            options.encode.frame_conflicts = 0;
        }
        options
    }
}
