//! Options with typed values. They are written as text and go through the one table of options.

use std::time::Duration;

use crate::{Combination, OptionError, Options, SatEngine, Solver};

/// The largest number that an option takes.
const MAX_LIMIT: u128 = 1000 * u32::MAX as u128;

/// An option with its value, for [`Solver::configure`] and [`Options::with`].
///
/// Each variant is the option of the same name in [`Options::TABLE`]. Those that tune the search have only names.
/// For a limit, `None` means that there is none, and a limit of zero is the smallest that can be set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// Record the search for interpolants, and verify them with a fresh solver.
    CheckInterpolants(bool),
    /// Check the solver's data structures again and again during the search.
    CheckInvariants(bool),
    /// Evaluate every assertion in the model before answering `sat`.
    CheckModels(bool),
    /// Check a proof against the assertions before answering `unsat`.
    CheckProofs(bool),
    /// How the theories agree on shared terms.
    Combination(Combination),
    /// The mebibytes that the process may hold.
    MemoryLimit(Option<u64>),
    /// Shrink cores until no member can be dropped.
    MinimalUnsatCores(bool),
    /// Move arithmetic values apart before proposing equalities.
    Mutation(bool),
    /// Record the search for [`Solver::interpolants`].
    ProduceInterpolants(bool),
    /// Record the search for [`Solver::proof_text`] and [`Solver::interpolants`].
    ProduceProofs(bool),
    /// Track named assertions for [`Solver::unsat_core`].
    ProduceUnsatCores(bool),
    /// Record what [`Solver::profile`] reports.
    Profile(bool),
    /// The seed that breaks ties.
    RandomSeed(u32),
    /// Which SAT solver drives the search.
    SatEngine(SatEngine),
    /// The time for each query, rounded up to milliseconds.
    TimeLimit(Option<Duration>),
    /// Measure the time of each theory.
    Timing(bool),
    /// Deterministic units of work for each query.
    WorkLimit(Option<u64>),
}

impl Setting {
    fn name_and_value(self) -> (&'static str, String) {
        let limit = |limit: Option<u128>| limit.map_or(0, |limit| limit.clamp(1, MAX_LIMIT)).to_string();
        match self {
            Self::CheckInterpolants(is_on) => ("check-interpolants", is_on.to_string()),
            Self::CheckInvariants(is_on) => ("check-invariants", is_on.to_string()),
            Self::CheckModels(is_on) => ("check-models", is_on.to_string()),
            Self::CheckProofs(is_on) => ("check-proofs", is_on.to_string()),
            Self::Combination(strategy) => ("combination", strategy.to_string()),
            Self::MemoryLimit(mebibytes) => ("memory-limit", limit(mebibytes.map(u128::from))),
            Self::MinimalUnsatCores(is_on) => ("minimal-unsat-cores", is_on.to_string()),
            Self::Mutation(is_on) => ("mutation", is_on.to_string()),
            Self::ProduceInterpolants(is_on) => ("produce-interpolants", is_on.to_string()),
            Self::ProduceProofs(is_on) => ("produce-proofs", is_on.to_string()),
            Self::ProduceUnsatCores(is_on) => ("produce-unsat-cores", is_on.to_string()),
            Self::Profile(is_on) => ("profile", is_on.to_string()),
            Self::RandomSeed(seed) => ("random-seed", seed.to_string()),
            Self::SatEngine(engine) => ("sat-engine", engine.to_string()),
            Self::TimeLimit(time) => {
                ("time-limit", limit(time.map(|time| time.as_nanos().div_ceil(1_000_000))))
            }
            Self::Timing(is_on) => ("timing", is_on.to_string()),
            Self::WorkLimit(work) => ("work-limit", limit(work.map(u128::from))),
        }
    }
}

impl Options {
    /// These options with one of them changed.
    ///
    /// ```
    /// # use entente_core::*;
    /// let options = Options::default().with(Setting::RandomSeed(7))?.with(Setting::CheckModels(true))?;
    /// assert_eq!(options.get("random-seed").as_deref(), Some("7"));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn with(mut self, setting: Setting) -> Result<Self, OptionError> {
        let (name, value) = setting.name_and_value();
        self.set(name, &value).map(|()| self)
    }
}

impl Solver {
    /// Like [`set_option`](Self::set_option), with a name and a value that the compiler checks.
    ///
    /// ```
    /// # use entente_core::*;
    /// # use std::time::Duration;
    /// let mut solver = Solver::new();
    /// solver.configure(Setting::TimeLimit(Some(Duration::from_secs(2))))?;
    /// solver.configure(Setting::Combination(Combination::Delayed))?;
    /// assert_eq!(solver.options_of_last_query().get("time-limit").as_deref(), Some("2000"));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn configure(&mut self, setting: Setting) -> Result<(), OptionError> {
        let (name, value) = setting.name_and_value();
        self.set_option(name, &value)
    }
}
