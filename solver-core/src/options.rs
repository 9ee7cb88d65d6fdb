//! The one table of options: each switch and limit with its name and its help.
//!
//! Defaults stand beside the techniques that they belong to. A script's `set-option`, the command line
//! and the library all go through this table.

use std::fmt;

use entente_logic::MemoryLimit;
use entente_smtlib::print::Notation;

use crate::combination::Combination;
use crate::engine::{self, SatEngine};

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
    pub(crate) script: ScriptOptions,
    pub(crate) query: QueryOptions,
    pub(crate) engine: engine::Config,
}

/// The options that shape a script's replies, and those that are only remembered because what they ask for is
/// always on.
#[derive(Clone, Debug, Default)]
pub(crate) struct ScriptOptions {
    pub print_success: bool,
    pub global_declarations: bool,
    pub produce_assertions: bool,
    produce_assignments: bool,
    produce_models: bool,
    produce_unsat_assumptions: bool,
    incremental: bool,
    sets_exp: bool,
    verbosity: u64,
    decimal_bit_vectors: bool,
    bit_vector_literals: OnByDefault,
}

impl ScriptOptions {
    pub fn notation(&self) -> Notation {
        if self.decimal_bit_vectors || self.bit_vector_literals.is_off {
            Notation::Decimal
        } else {
            Notation::Literal
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct OnByDefault {
    is_off: bool,
}

impl fmt::Display for OnByDefault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (!self.is_off).fmt(f)
    }
}

impl OptionValue for OnByDefault {
    const EXPECTED: &'static str = bool::EXPECTED;

    fn parse(text: &str) -> Option<Self> {
        bool::parse(text).map(|is_on| Self { is_off: !is_on })
    }
}

/// Options that may change between queries at no cost.
#[derive(Clone, Debug, Default)]
pub(crate) struct QueryOptions {
    pub check_models: bool,
    pub minimal_unsat_cores: bool,
    pub time_limit: u64,
    pub work_limit: u64,
    pub memory_limit: Mebibytes,
    pub timing: bool,
}

/// The option `memory-limit`. Until it is set it reads as 0, and the system's limits apply.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mebibytes(Option<u64>);

impl Mebibytes {
    pub fn limit(self) -> MemoryLimit {
        match self.0 {
            None => MemoryLimit::OfSystem,
            Some(0) => MemoryLimit::Unlimited,
            Some(mebibytes) => MemoryLimit::Resident(mebibytes << 20),
        }
    }
}

impl fmt::Display for Mebibytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.unwrap_or(0).fmt(f)
    }
}

impl OptionValue for Mebibytes {
    const EXPECTED: &'static str = u64::EXPECTED;

    fn parse(text: &str) -> Option<Self> {
        u64::parse(text).map(|mebibytes| Self(Some(mebibytes)))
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
    /// The option cannot be set here, or not now.
    #[error("{0}")]
    Refused(String),
}

impl Options {
    /// These options as a query runs with them: a wanted proof replaces what it could not follow.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut options = Options::default();
    /// options.set("combination", "propagate")?;
    /// options.set("produce-proofs", "true")?;
    /// assert_eq!(options.in_effect().get("combination").as_deref(), Some("model-based"));
    /// # Ok::<(), OptionError>(())
    /// ```
    pub fn in_effect(&self) -> Self {
        Self { engine: self.engine.in_effect(), ..self.clone() }
    }
}

/// Our name for an option, which may have a colon in front, or the spelling of the standard or another solver.
pub(crate) fn own_name(name: &str) -> &str {
    match name.strip_prefix(':').unwrap_or(name) {
        "timeout" | "tlimit-per" => "time-limit",
        "rlimit" | "rlimit-per" | "reproducible-resource-limit" => "work-limit",
        "interactive-mode" => "produce-assertions",
        "global-decls" => "global-declarations",
        "pp.bv-literals" => "pp.bv_literals",
        "sets-ext" => "sets-exp",
        own => own,
    }
}

fn unknown(name: &str) -> OptionError {
    match own_name(name) {
        own @ ("regular-output-channel" | "diagnostic-output-channel") => OptionError::Refused(format!(
            "option {own} belongs to the channels of one run, and only a script sets it"
        )),
        _ => OptionError::Unknown(name.to_owned()),
    }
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
    (
        listed { $($name:literal => $($field:ident).+, $help:literal;)+ }
        of_scripts { $($script_name:literal => $script_field:ident;)+ }
    ) => {
        impl Options {
            /// Every option of the solver proper. Those with a dot in their name tune the search. Their defaults
            /// and effects may change between releases.
            pub const TABLE: &[OptionInfo] = &[$(OptionInfo { name: $name, help: $help }),+];

            /// Sets an option to a value as SMT-LIB writes it. The name is any that a script's `set-option` takes,
            /// with or without its colon, except those of the output channels.
            pub fn set(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
                match own_name(name) {
                    $($name => assign(&mut self.$($field).+, $name, value),)+
                    $($script_name => assign(&mut self.script.$script_field, $script_name, value),)+
                    _ => Err(unknown(name)),
                }
            }

            /// The value of an option as SMT-LIB writes it.
            pub fn get(&self, name: &str) -> Option<String> {
                match own_name(name) {
                    $($name => Some(self.$($field).+.to_string()),)+
                    $($script_name => Some(self.script.$script_field.to_string()),)+
                    _ => None,
                }
            }

            pub(crate) fn shapes_engine(name: &str) -> bool {
                match own_name(name) {
                    $($name => stringify!($($field).+).starts_with("engine"),)+
                    _ => false,
                }
            }
        }
    };
}

table! {
    listed {
        "check-interpolants" => engine.check_interpolants, "Record the search for get-interpolants, and verify its replies with a fresh solver";
        "check-invariants" => engine.sat.check_invariants, "Check the solver's data structures again and again during the search";
        "check-models" => query.check_models, "Evaluate every assertion in the model before answering sat";
        "check-proofs" => engine.check_proofs, "Check a proof against the assertions before answering unsat";
        "combination" => engine.combination, "How the theories agree on shared terms";
        "memory-limit" => query.memory_limit, "Mebibytes that the process may hold; 0 for no limit. Until it is set, the system's limits apply";
        "minimal-unsat-cores" => query.minimal_unsat_cores, "Shrink cores until no member can be dropped";
        "mutation" => engine.combine.mutation, "Move arithmetic values apart before proposing equalities";
        "produce-interpolants" => engine.produce_interpolants, "Record the search for get-interpolants";
        "produce-proofs" => engine.produce_proofs, "Record the search for get-proof and get-interpolants";
        "produce-unsat-cores" => engine.produce_unsat_cores, "Track named assertions for get-unsat-core";
        "profile" => engine.profile, "Record where the time goes, and which assertions take part in conflicts";
        "random-seed" => engine.random_seed, "The seed that breaks ties";
        "sat-engine" => engine.sat_engine, "Which SAT solver drives the search";
        "time-limit" => query.time_limit, "Milliseconds for each query; 0 for no limit";
        "timing" => query.timing, "Measure the time of each theory, at a cost of a few percent";
        "work-limit" => query.work_limit, "Deterministic units of work for each query; 0 for no limit";

        "arith.cube-test" => engine.theories.arith.cube_test, "Look for integer solutions by rounding the centre of a cube";
        "arith.cut-bits" => engine.theories.arith.cut_bits, "Bits that a cut's coefficients may have beyond twice the problem's";
        "arith.cut-period" => engine.theories.arith.cut_period, "Cut in place of every so many-th branch; 0 for never";
        "arith.diophantine" => engine.theories.arith.diophantine, "Solve equalities over the integers";
        "arith.float-delay" => engine.theories.arith.float_delay, "Work of a repair before floats lead it, in hundredths of their cost; 0 for never";
        "arith.implied-equalities" => engine.theories.arith.implied_equalities, "Pass on equalities from fixed variables and differences";
        "arith.matrix-density" => engine.theories.arith.matrix_density, "Atoms a variable from which difference logic uses a matrix; 0 for never";
        "arith.open-room" => engine.theories.arith.open_room, "The room that lattice reduction assumes beyond a single bound";
        "arith.propagation-row-length" => engine.theories.arith.propagation_row_length, "Derive bounds from sums up to this length";
        "arith.reduction-delay" => engine.theories.arith.reduction_delay, "Branches before lattice reduction chooses them; 0 for never";
        "arith.shortcut-delay" => engine.theories.arith.shortcut_delay, "Long cycles through a variable before their parts get atoms; 0 for never";
        "arith.shuffle-period" => engine.theories.arith.shuffle_period, "Branches before the search first starts again at random; 0 for never";
        "arith.skip-unneeded" => engine.theories.arith.skip_unneeded, "Ignore bounds that no clause relies on";
        "arith.stubborn-pivots" => engine.theories.arith.stubborn_pivots, "Pivots of one repair after which the dual simplex chooses them";
        "arith.wave-delay" => engine.theories.arith.wave_delay, "Cells of a filled-in tableau from which values move along the constraints instead; 0 for never";
        "arrays.both-indices" => engine.theories.arrays.both_indices, "Compare arrays over Bool at both indices, with no witness";
        "arrays.intermediate-reads" => engine.theories.arrays.intermediate_reads, "Cut store paths at equalities between arrays";
        "arrays.paths-per-round" => engine.theories.arrays.paths_per_round, "The most store paths to give lemmas for at once, among connected arrays";
        "bits.abstraction-width" => engine.theories.bits.abstraction_width, "The width from which products and quotients begin as fresh bits; 0 for never";
        "bits.value-lemmas" => engine.theories.bits.value_lemmas, "Lemmas about single values that such a term gets before its circuit";
        "combine.max-arrangements" => engine.combine.max_arrangements, "The most placements that arrangements tries in a query";
        "combine.max-equalities" => engine.combine.max_equalities, "The most pairs of shared terms that a classic strategy takes on";
        "combine.proposals-per-round" => engine.combine.proposals_per_round, "The most equalities to propose at once";
        "encode.eager-splits" => engine.encode.eager_splits, "Tell arithmetic at once of false equalities between shared terms";
        "encode.frame-chain" => engine.encode.frame_chain, "The fewest conditional updates in a row whose frames are probed";
        "encode.frame-conflicts" => engine.encode.frame_conflicts, "Conflicts before the first look for frames; 0 for never";
        "encode.ite-depth" => engine.encode.ite_depth, "How many nested arithmetic ites share one variable";
        "encode.pure-equalities" => engine.encode.pure_equalities, "Leave numbers that are only compared for equality to the e-graph";
        "euf.ackermann-threshold" => engine.euf.ackermann_threshold, "Uses of a congruence before it becomes a clause; 0 for never";
        "euf.explain-by-atoms" => engine.euf.explain_by_atoms, "Explain an equality by its own atom where that is true";
        "preprocess.common-equalities" => engine.preprocess.common_equalities, "Assert equalities that every case of a disjunction implies";
        "preprocess.factor-ite" => engine.preprocess.factor_ite, "Move summands that both branches have out of an ite";
        "preprocess.lift-ite" => engine.preprocess.lift_ite, "Turn comparisons of ites over numbers into formulas";
        "preprocess.lift-reads" => engine.preprocess.lift_reads, "Move reads of arrays and records into the branches of ites";
        "preprocess.max-clause-length" => engine.preprocess.max_clause_length, "The longest sum of two-valued integers to turn into a clause";
        "preprocess.max-solved-length" => engine.preprocess.max_solved_length, "The longest sum to put in place of a variable";
        "preprocess.small-domains" => engine.preprocess.small_domains, "State constraints on terms with few values as clauses";
        "preprocess.substitute" => engine.preprocess.substitute, "Eliminate variables that assertions define";
        "preprocess.symmetry" => engine.preprocess.symmetry, "Break symmetries between constants in a lone query";
        "sat.activate-on-conflict" => engine.sat.activate_on_conflict, "Decide on the atoms of lemmas once they are in a conflict";
        "sat.cached-lemma-size" => engine.sat.cached_lemma_size, "Keep theory explanations up to this size as clauses";
        "sat.elimination-delay" => engine.sat.elimination_delay, "Conflicts before variables are first eliminated; 0 for never";
        "sat.case-delay" => engine.sat.case_delay, "Theory conflicts before looking for bounds that hold in every case; 0 for never";
        "sat.max-backjump" => engine.sat.max_backjump, "Undo one level where a backjump would undo more than so many";
        "sat.mode-interval" => engine.sat.mode_interval, "Conflicts before the first change of mode; 0 starts in stable mode";
        "sat.reduce-interval" => engine.sat.reduce_interval, "Conflicts before the first reduction of learned clauses";
        "sat.relevancy" => engine.sat.relevancy, "In stable mode, decide only what an unsatisfied formula needs";
        "sat.rephase-interval" => engine.sat.rephase_interval, "Conflicts before the saved phases are first replaced; 0 for never";
        "sat.restart-interval" => engine.sat.restart_interval, "The fewest conflicts between two restarts";
        "sat.stable-mode" => engine.sat.stable_mode, "Alternate frequent restarts with long stable runs";
        "sat.theory-phases" => engine.sat.theory_phases, "Decide arithmetic atoms as the candidate model has them";
        "sat.vivify" => engine.sat.vivify, "Shorten learned clauses by propagation";
        "sat.walk-delay" => engine.sat.walk_delay, "Conflicts before the first local search over sums of Booleans; 0 for never";
    }
    of_scripts {
        "bv-print-consts-as-indexed-symbols" => decimal_bit_vectors;
        "global-declarations" => global_declarations;
        "incremental" => incremental;
        "pp.bv_literals" => bit_vector_literals;
        "print-success" => print_success;
        "produce-assertions" => produce_assertions;
        "produce-assignments" => produce_assignments;
        "produce-models" => produce_models;
        "produce-unsat-assumptions" => produce_unsat_assumptions;
        "sets-exp" => sets_exp;
        "verbosity" => verbosity;
    }
}
