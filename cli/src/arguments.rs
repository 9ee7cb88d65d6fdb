//! Our own flags, and the solver's options that they stand for.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Parser;
use entente_core::{OptionError, Options};

use crate::peers::PeerFlags;

/// An SMT solver for functions, linear arithmetic, arrays and datatypes.
#[derive(Debug, Parser)]
#[command(name = "entente", version, args_override_self = true)]
#[command(after_help = "The usual flags of Z3, cvc5 and Yices are accepted too.")]
pub struct Arguments {
    /// An SMT-LIB 2.6 script; without one, a dialogue on standard input
    file: Option<PathBuf>,

    /// Evaluate every assertion in the model before answering sat
    #[arg(long)]
    check_models: bool,

    /// Show on standard error how the theories combine
    #[arg(long)]
    pub trace: bool,

    /// Show times and counters on standard error at the end
    #[arg(long)]
    pub stats: bool,

    /// The seed that breaks ties
    #[arg(long, value_name = "NUMBER")]
    seed: Option<u64>,

    /// Set one of the solver's options
    #[arg(short, long = "option", value_name = "NAME=VALUE", value_parser = assignment)]
    options: Vec<(String, String)>,

    /// List the solver's options with their values
    #[arg(long)]
    pub list_options: bool,

    /// Time for the whole run, such as 10, 2.5s or 300ms
    #[arg(long, value_name = "TIME", value_parser = duration, help_heading = LIMITS)]
    time_limit: Option<Duration>,

    /// Time for each query
    #[arg(long, value_name = "TIME", value_parser = duration, help_heading = LIMITS)]
    query_time_limit: Option<Duration>,

    /// Deterministic units of work for each query
    #[arg(long, value_name = "UNITS", help_heading = LIMITS)]
    work_limit: Option<u64>,

    /// Memory for the whole process
    #[arg(long, value_name = "MIB", help_heading = LIMITS)]
    memory_limit: Option<u64>,

    #[command(flatten)]
    peers: PeerFlags,
}

const LIMITS: &str = "Limits (0 for none)";

impl Arguments {
    /// The file to read; none for standard input.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref().filter(|path| path.as_os_str() != "-")
    }

    pub fn is_dialogue(&self) -> bool {
        self.file().is_none() || self.peers.interactive
    }

    pub fn run_time_limit(&self) -> Option<Duration> {
        self.time_limit.or(self.peers.tlimit.map(Duration::from_millis)).filter(|limit| !limit.is_zero())
    }

    /// The solver's options. `-o` has the last word.
    pub fn options(&self) -> Result<Options, OptionError> {
        let switches = [
            ("check-models", self.check_models),
            ("timing", self.stats),
            ("produce-unsat-cores", self.peers.produce_unsat_cores),
        ];
        let numbers = [
            ("random-seed", self.seed),
            ("time-limit", self.query_time_limit.map(milliseconds).or(self.peers.query_milliseconds())),
            ("work-limit", self.work_limit),
            ("memory-limit", self.memory_limit),
        ];
        let mut options = Options::default();
        for (name, _) in switches.into_iter().filter(|&(_, is_on)| is_on) {
            options.set(name, "true")?;
        }
        for (name, number) in numbers {
            number.map_or(Ok(()), |number| options.set(name, &number.to_string()))?;
        }
        for (name, value) in &self.options {
            options.set(name, value)?;
        }
        Ok(options)
    }
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok((name.to_owned(), value.to_owned()))
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    let (number, seconds_in_unit) = match text.strip_suffix("ms") {
        Some(number) => (number, 1e-3),
        None => (text.strip_suffix('s').unwrap_or(text), 1.0),
    };
    let seconds = number.parse().ok().map(|number: f64| number * seconds_in_unit);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a time such as 10, 2.5s or 300ms")
}

/// Rounded up, so that a short limit does not become none.
fn milliseconds(time: Duration) -> u64 {
    u64::try_from(time.as_nanos().div_ceil(1_000_000)).unwrap_or(u64::MAX)
}
