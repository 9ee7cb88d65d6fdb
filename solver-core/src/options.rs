//! The one table of options: each switch and limit with its name and its help.
//!
//! Defaults stand beside the techniques that they belong to. A script's `set-option`, the command line
//! and the library all go through this table.

use std::fmt;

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

/// The settings of a solver.
///
/// ```
/// # use entente_core::*;
/// let mut options = Options::default();
/// options.set("combination", &Combination::Delayed.to_string())?;
/// assert_eq!(options.get("combination").as_deref(), Some("delayed"));
/// assert!(Options::TABLE.iter().any(|option| option.name == "time-limit"));
/// # Ok::<(), OptionError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) query: QueryOptions,
    pub(crate) engine: EngineOptions,
}

/// Options that may change between queries at no cost.
#[derive(Clone, Debug, Default)]
pub(crate) struct QueryOptions {
    pub check_models: bool,
    pub minimal_unsat_cores: bool,
    pub time_limit: u64,
    pub work_limit: u64,
    pub memory_limit: u64,
    pub timing: bool,
}

/// Options that shape the engine. Changing one starts it afresh from the assertions.
#[derive(Clone, Debug, Default)]
pub(crate) struct EngineOptions {
    pub combination: Combination,
    pub sat_engine: SatEngine,
    pub check_interpolants: bool,
    pub check_proofs: bool,
    pub produce_interpolants: bool,
    pub produce_proofs: bool,
    pub produce_unsat_cores: bool,
    pub random_seed: u64,
    pub preprocess: crate::preprocess::Config,
    pub encode: crate::encode::Config,
    pub combine: crate::combination::Config,
    pub sat: entente_sat::Config,
    pub euf: entente_theory_euf::Config,
    pub arith: entente_theory_arith::Config,
    pub arrays: entente_theory_arrays::Config,
}

impl EngineOptions {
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
            (options.preprocess.lift_ite, options.preprocess.factor_ite) = (false, false);
            // Its splits come from a search of their own, which keeps no log.
            if self.combination == Combination::Propagate {
                options.combination = Combination::ModelBased;
            }
        }
        // A read in the middle of a path could join an array of one partition with an index of another.
        options.arrays.intermediate_reads &= !self.wants_interpolants();
        options
    }
}

/// A row of the table.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct OptionInfo {
    /// The name, without a colon.
    pub name: &'static str,
    /// What it does.
    pub help: &'static str,
}

/// Why an option cannot be set.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OptionError {
    /// No option has this name.
    #[error("unknown option {0}")]
    Unknown(String),
    /// The option does not take this value.
    #[error("option {name} takes {expected}")]
    #[non_exhaustive]
    Value {
        /// The option.
        name: &'static str,
        /// The values that it takes.
        expected: &'static str,
    },
}

trait OptionValue: fmt::Display + Sized {
    const EXPECTED: &'static str;

    fn parse(text: &str) -> Option<Self>;
}

impl OptionValue for bool {
    const EXPECTED: &'static str = "true or false";

    fn parse(text: &str) -> Option<Self> {
        text.parse().ok()
    }
}

impl OptionValue for u64 {
    const EXPECTED: &'static str = "a number from 0 to 4294967295000";

    /// The limit leaves room to convert units without overflow.
    fn parse(text: &str) -> Option<Self> {
        text.parse().ok().filter(|&number| number <= 1000 * u64::from(u32::MAX))
    }
}

macro_rules! choices {
    ($type:ident, $expected:literal, $($variant:ident = $name:literal),+) => {
        impl $type {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),+];
        }

        impl OptionValue for $type {
            const EXPECTED: &'static str = $expected;

            fn parse(text: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|choice| choice.to_string() == text)
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $name),+ })
            }
        }
    };
}

choices!(
    Combination,
    "model-based, delayed, propagate or arrangements",
    ModelBased = "model-based",
    Delayed = "delayed",
    Propagate = "propagate",
    Arrangements = "arrangements"
);
#[cfg(feature = "splr")]
choices!(SatEngine, "native or splr", Native = "native", Splr = "splr");
#[cfg(not(feature = "splr"))]
choices!(SatEngine, "native (this build has no splr)", Native = "native");

fn assign<T: OptionValue>(field: &mut T, name: &'static str, text: &str) -> Result<(), OptionError> {
    *field = T::parse(text).ok_or(OptionError::Value { name, expected: T::EXPECTED })?;
    Ok(())
}

macro_rules! table {
    ($($name:literal => $($field:ident).+, $help:literal;)+) => {
        impl Options {
            /// Every option. Those with a dot in their name tune the search, and may change between releases.
            pub const TABLE: &[OptionInfo] = &[$(OptionInfo { name: $name, help: $help }),+];

            /// Sets an option to a value as SMT-LIB writes it.
            pub fn set(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
                match name {
                    $($name => assign(&mut self.$($field).+, $name, value),)+
                    _ => Err(OptionError::Unknown(name.to_owned())),
                }
            }

            /// The value of an option as SMT-LIB writes it.
            pub fn get(&self, name: &str) -> Option<String> {
                match name {
                    $($name => Some(self.$($field).+.to_string()),)+
                    _ => None,
                }
            }

            pub(crate) fn shapes_engine(name: &str) -> bool {
                match name {
                    $($name => stringify!($($field).+).starts_with("engine"),)+
                    _ => false,
                }
            }
        }
    };
}

table! {
    "check-interpolants" => engine.check_interpolants, "Record the search for get-interpolants, and verify its replies with a fresh solver";
    "check-models" => query.check_models, "Evaluate every assertion in the model before answering sat";
    "check-proofs" => engine.check_proofs, "Check a proof against the assertions before answering unsat";
    "combination" => engine.combination, "How the theories agree on shared terms";
    "memory-limit" => query.memory_limit, "Mebibytes that the process may hold; 0 for no limit";
    "minimal-unsat-cores" => query.minimal_unsat_cores, "Shrink cores until no member can be dropped";
    "mutation" => engine.combine.mutation, "Move arithmetic values apart before proposing equalities";
    "produce-interpolants" => engine.produce_interpolants, "Record the search for get-interpolants";
    "produce-proofs" => engine.produce_proofs, "Record the search for get-proof and get-interpolants";
    "produce-unsat-cores" => engine.produce_unsat_cores, "Track named assertions for get-unsat-core";
    "random-seed" => engine.random_seed, "The seed that breaks ties";
    "sat-engine" => engine.sat_engine, "Which SAT solver drives the search";
    "time-limit" => query.time_limit, "Milliseconds for each query; 0 for no limit";
    "timing" => query.timing, "Measure the time of each theory, at a cost of a few percent";
    "work-limit" => query.work_limit, "Deterministic units of work for each query; 0 for no limit";

    "arith.cube-test" => engine.arith.cube_test, "Look for integer solutions by rounding the centre of a cube";
    "arith.cut-bits" => engine.arith.cut_bits, "Bits that a cut's coefficients may have beyond twice the problem's";
    "arith.cut-period" => engine.arith.cut_period, "Cut in place of every so many-th branch; 0 for never";
    "arith.diophantine" => engine.arith.diophantine, "Solve equalities over the integers";
    "arith.implied-equalities" => engine.arith.implied_equalities, "Pass on equalities from fixed variables and differences";
    "arith.matrix-density" => engine.arith.matrix_density, "Atoms a variable from which difference logic uses a matrix; 0 for never";
    "arith.open-room" => engine.arith.open_room, "The room that lattice reduction assumes beyond a single bound";
    "arith.propagation-row-length" => engine.arith.propagation_row_length, "Derive bounds from sums up to this length";
    "arith.reduction-delay" => engine.arith.reduction_delay, "Branches before lattice reduction chooses them; 0 for never";
    "arith.shuffle-period" => engine.arith.shuffle_period, "Branches before the search first starts again at random; 0 for never";
    "arith.skip-unneeded" => engine.arith.skip_unneeded, "Ignore bounds that no clause relies on";
    "arrays.both-indices" => engine.arrays.both_indices, "Compare arrays over Bool at both indices, with no witness";
    "arrays.intermediate-reads" => engine.arrays.intermediate_reads, "Cut store paths at equalities between arrays";
    "arrays.paths-per-round" => engine.arrays.paths_per_round, "The most store paths to give lemmas for at once";
    "combine.max-arrangements" => engine.combine.max_arrangements, "The most placements that arrangements tries in a query";
    "combine.max-equalities" => engine.combine.max_equalities, "The most pairs of shared terms that a classic strategy takes on";
    "combine.proposals-per-round" => engine.combine.proposals_per_round, "The most equalities to propose at once";
    "encode.eager-splits" => engine.encode.eager_splits, "Tell arithmetic at once of false equalities between shared terms";
    "encode.ite-depth" => engine.encode.ite_depth, "How many nested arithmetic ites share one variable";
    "encode.pure-equalities" => engine.encode.pure_equalities, "Leave numbers that are only compared for equality to the e-graph";
    "euf.ackermann-threshold" => engine.euf.ackermann_threshold, "Uses of a congruence before it becomes a clause; 0 for never";
    "euf.explain-by-atoms" => engine.euf.explain_by_atoms, "Explain an equality by its own atom where that is true";
    "preprocess.common-equalities" => engine.preprocess.common_equalities, "Assert equalities that every case of a disjunction implies";
    "preprocess.factor-ite" => engine.preprocess.factor_ite, "Move summands that both branches have out of an ite";
    "preprocess.lift-ite" => engine.preprocess.lift_ite, "Turn comparisons of ites over numbers into formulas";
    "preprocess.max-clause-length" => engine.preprocess.max_clause_length, "The longest sum of two-valued integers to turn into a clause";
    "preprocess.max-solved-length" => engine.preprocess.max_solved_length, "The longest sum to put in place of a variable";
    "preprocess.small-domains" => engine.preprocess.small_domains, "State constraints on terms with few values as clauses";
    "preprocess.substitute" => engine.preprocess.substitute, "Eliminate variables that assertions define";
    "preprocess.symmetry" => engine.preprocess.symmetry, "Break symmetries between constants in a lone query";
    "sat.activate-on-conflict" => engine.sat.activate_on_conflict, "Decide on the atoms of lemmas once they are in a conflict";
    "sat.cached-lemma-size" => engine.sat.cached_lemma_size, "Keep theory explanations up to this size as clauses";
    "sat.max-backjump" => engine.sat.max_backjump, "Undo one level where a backjump would undo more than so many";
    "sat.mode-interval" => engine.sat.mode_interval, "Conflicts before the first change of mode; 0 starts in stable mode";
    "sat.reduce-interval" => engine.sat.reduce_interval, "Conflicts before the first reduction of learned clauses";
    "sat.relevancy" => engine.sat.relevancy, "In stable mode, decide only what an unsatisfied formula needs";
    "sat.restart-interval" => engine.sat.restart_interval, "The fewest conflicts between two restarts";
    "sat.stable-mode" => engine.sat.stable_mode, "Alternate frequent restarts with long stable runs";
    "sat.theory-phases" => engine.sat.theory_phases, "Decide arithmetic atoms as the candidate model has them";
    "sat.vivify" => engine.sat.vivify, "Shorten learned clauses by propagation";
}
