//! Our own flags, and the solver's options that they stand for.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use clap_complete::Shell;
use entente_core::{Combination, Event, OptionError, Options, SatEngine};

use crate::exit::{Failure, USAGE};
use crate::peers::PeerFlags;
use crate::trace::Symbols;

/// An SMT solver for functions, linear arithmetic, bit-vectors, arrays, datatypes, recursive functions, finite sets and
/// modal operators.
#[derive(Debug, Default, Parser)]
#[command(name = "entente", version, args_override_self = true)]
#[command(args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
#[command(after_help = "The usual flags of Z3, cvc5 and Yices are accepted too.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,

    /// An SMT-LIB 2.6 script; without one, a dialogue on standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,

    /// These are taken only to be refused: clap would say that they are subcommands.
    #[arg(hide = true)]
    further_files: Vec<PathBuf>,

    /// How the theories agree on shared terms
    #[arg(long, value_name = "STRATEGY", value_parser = one_of(Combination::ALL))]
    combination: Option<String>,

    /// Do not move values apart before proposing equalities
    #[arg(long)]
    no_mutation: bool,

    /// Show how the theories combine
    #[arg(long, value_name = "FORMAT", num_args = 0..=1, require_equals = true, default_missing_value = "text")]
    trace: Option<Format>,

    /// Trace only these kinds of event, such as final_check,refuted
    #[arg(long, value_name = "KINDS", value_delimiter = ',', value_parser = one_of(Event::KINDS), hide_possible_values = true)]
    pub trace_events: Vec<String>,

    /// Trace only the events that mention one of these symbols
    #[arg(long, value_name = "NAMES", value_parser = symbol_list)]
    pub trace_symbols: Option<Symbols>,

    /// Show times and counters at the end
    #[arg(long, value_name = "FORMAT", num_args = 0..=1, require_equals = true, default_missing_value = "text")]
    pub stats: Option<Format>,

    /// Say why the run is slow, in an HTML page or as `text` or `json`
    #[arg(long, value_name = "PAGE", value_parser = profile_target, value_hint = ValueHint::FilePath)]
    pub profile: Option<ProfileTarget>,

    /// List the solver's options with their values
    #[arg(long)]
    pub list_options: bool,

    /// Time for the whole run, such as 10, 2.5s or 300ms
    #[arg(long, value_name = "TIME", value_parser = duration, help_heading = LIMITS)]
    time_limit: Option<Duration>,

    /// Time for each query
    #[arg(long, value_name = "TIME", value_parser = duration, help_heading = LIMITS)]
    query_time_limit: Option<Duration>,

    #[command(flatten)]
    solver: SolverFlags,

    #[command(flatten)]
    peers: PeerFlags,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Run scripts under every strategy, and fail if their answers differ
    Compare(CompareArguments),
    /// Print a script that completes these flags in a shell
    Completions {
        /// The shell
        shell: Shell,
    },
}

#[derive(Debug, Args)]
#[command(args_override_self = true)]
pub struct CompareArguments {
    /// SMT-LIB 2.6 scripts
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,

    /// Print JSON in place of the table
    #[arg(long)]
    pub json: bool,

    /// Also write the table as an HTML page
    #[arg(long, value_name = "PAGE", value_parser = page_path, value_hint = ValueHint::FilePath)]
    pub html: Option<PathBuf>,

    /// Time for each strategy on each file
    #[arg(long, value_name = "TIME", value_parser = duration, default_value = "10s", help_heading = LIMITS)]
    pub time_limit: Duration,

    #[command(flatten)]
    pub solver: SolverFlags,
}

/// The flags that a single run and a comparison have in common.
#[derive(Debug, Default, Args)]
#[command(about = None, long_about = None)]
pub struct SolverFlags {
    /// Which SAT solver drives the search
    #[arg(long, value_name = "ENGINE", value_parser = one_of(SatEngine::ALL))]
    sat_engine: Option<String>,

    /// Evaluate every assertion in the model before answering sat
    #[arg(long)]
    check_models: bool,

    /// Check a proof against the assertions before answering unsat
    #[arg(long)]
    check_proofs: bool,

    /// Verify interpolants with a fresh solver before giving them
    #[arg(long)]
    check_interpolants: bool,

    /// The seed that breaks ties
    #[arg(long, value_name = "NUMBER")]
    seed: Option<u64>,

    /// Set one of the solver's options
    #[arg(short, long = "option", value_name = "NAME=VALUE", value_parser = assignment)]
    options: Vec<(String, String)>,

    /// Deterministic units of work for each query
    #[arg(long, value_name = "UNITS", help_heading = LIMITS)]
    work_limit: Option<u64>,

    /// Memory for the whole process [default: a share of what is free]
    #[arg(long, value_name = "MIB", help_heading = LIMITS)]
    memory_limit: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Clone, Debug)]
pub enum ProfileTarget {
    Page(PathBuf),
    StandardError(Format),
}

const LIMITS: &str = "Limits (0 for none)";

impl Arguments {
    /// The arguments of this process. A lone script skips the parser, which costs more than a small solve.
    pub fn of_process() -> Self {
        let arguments: Vec<_> = std::env::args_os().collect();
        match &arguments[..] {
            [_, file]
                if file.to_str().is_some_and(|name| name.ends_with(".smt2") && !name.starts_with('-')) =>
            {
                Self { file: Some(file.into()), ..Self::default() }
            }
            _ => Self::parse_from(crate::peers::translate(arguments.into_iter())),
        }
    }

    /// Fails if more than one file is named.
    pub fn require_one_script(&self) -> Result<(), Failure> {
        let (Some(first), Some(second)) = (&self.file, self.further_files.first()) else { return Ok(()) };
        let message = if Command::has_subcommand(&first.to_string_lossy()) {
            format!("`{}` has to come before all flags", first.display())
        } else {
            format!("one script is run at a time, but both {first:?} and {second:?} are named")
        };
        Err(Failure::new(message, USAGE))
    }

    /// The file to read; none for standard input.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref().filter(|path| path.as_os_str() != "-")
    }

    /// A filter asks for a trace by itself.
    pub fn trace(&self) -> Option<Format> {
        self.trace.or(self.filters_trace().then_some(Format::Text))
    }

    pub fn filters_trace(&self) -> bool {
        !self.trace_events.is_empty() || self.trace_symbols.is_some()
    }

    pub fn is_dialogue(&self) -> bool {
        self.file().is_none() || self.peers.interactive
    }

    pub fn run_time_limit(&self) -> Option<Duration> {
        self.time_limit.or(self.peers.tlimit.map(Duration::from_millis)).filter(|limit| !limit.is_zero())
    }

    pub fn options(&self) -> Result<Options, OptionError> {
        let query_time_limit = self.query_time_limit.map(milliseconds).or(self.peers.query_milliseconds());
        self.solver.options(&[
            ("combination", self.combination.clone()),
            ("mutation", self.no_mutation.then(|| "false".to_owned())),
            ("timing", switch(self.stats.is_some() || self.profile.is_some())),
            ("profile", switch(self.profile.is_some())),
            ("produce-unsat-cores", switch(self.peers.produce_unsat_cores)),
            ("bv-print-consts-as-indexed-symbols", switch(self.peers.bvconst_in_decimal)),
            ("time-limit", number(query_time_limit)),
        ])
    }
}

impl SolverFlags {
    /// The solver's options, with the settings of other flags. `-o` has the last word.
    pub fn options(&self, others: &[(&str, Option<String>)]) -> Result<Options, OptionError> {
        let own = [
            ("sat-engine", self.sat_engine.clone()),
            ("check-models", switch(self.check_models)),
            ("check-proofs", switch(self.check_proofs)),
            ("check-interpolants", switch(self.check_interpolants)),
            ("random-seed", number(self.seed)),
            ("work-limit", number(self.work_limit)),
            ("memory-limit", number(self.memory_limit)),
        ];
        let mut options = Options::default();
        for (name, value) in own.iter().chain(others) {
            value.as_ref().map_or(Ok(()), |value| options.set(name, value))?;
        }
        for (name, value) in &self.options {
            options.set(name, value)?;
        }
        Ok(options)
    }
}

fn switch(is_on: bool) -> Option<String> {
    is_on.then(|| "true".to_owned())
}

fn number(number: Option<u64>) -> Option<String> {
    number.map(|number| number.to_string())
}

fn one_of(choices: &[impl ToString]) -> PossibleValuesParser {
    PossibleValuesParser::new(choices.iter().map(ToString::to_string))
}

/// Someone who forgets to name the page must not lose the script that follows the flag.
fn page_path(text: &str) -> Result<PathBuf, &'static str> {
    let is_page = [".html", ".htm"].iter().any(|ending| text.to_ascii_lowercase().ends_with(ending));
    if is_page { Ok(text.into()) } else { Err("expected the name of a page to write, such as report.html") }
}

fn profile_target(text: &str) -> Result<ProfileTarget, &'static str> {
    match Format::from_str(text, false) {
        Ok(format) => Ok(ProfileTarget::StandardError(format)),
        Err(_) => (page_path(text).map(ProfileTarget::Page))
            .map_err(|_| "expected text, json, or the name of a page to write, such as report.html"),
    }
}

fn symbol_list(text: &str) -> Result<Symbols, &'static str> {
    Symbols::parse(text).ok_or("expected symbols between commas, such as x,f or |a,b|,c")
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
