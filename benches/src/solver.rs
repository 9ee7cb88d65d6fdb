//! Solvers as the command line names them, and what comes of running one on a script.

use std::io::{self, BufRead, BufReader};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::process;
use crate::script::Script;

/// The arguments that name solvers.
#[derive(clap::Args)]
pub struct SolverArguments {
    /// A solver to run; the script's path is appended to its command
    #[arg(long = "solver", value_name = "NAME=COMMAND")]
    solvers: Vec<String>,
    /// Flags that a solver needs for incremental scripts only, such as yices=--incremental
    #[arg(long, value_name = "NAME=FLAGS")]
    incremental: Vec<String>,
}

impl SolverArguments {
    /// The solvers, of which there is at least one.
    pub fn resolve(&self) -> Result<Vec<Solver>> {
        let mut solvers: Vec<Solver> = Vec::new();
        for argument in &self.solvers {
            let (name, command) = named_words(argument)?;
            ensure!(solvers.iter().all(|solver| solver.name != name), "two solvers are named `{name}`");
            solvers.push(Solver { name: name.to_owned(), command, incremental_flags: Vec::new() });
        }
        ensure!(!solvers.is_empty(), "name at least one solver with --solver NAME=COMMAND");
        for argument in &self.incremental {
            let (name, flags) = named_words(argument)?;
            let solver = solvers.iter_mut().find(|solver| solver.name == name);
            solver.with_context(|| format!("no solver is named `{name}`"))?.incremental_flags.extend(flags);
        }
        Ok(solvers)
    }
}

/// Splits `NAME=WORDS`, with the quoting of a shell.
fn named_words(argument: &str) -> Result<(&str, Vec<String>)> {
    let (name, text) = argument.split_once('=').unwrap_or_default();
    let words = shlex::split(text).with_context(|| format!("a quote is not closed in `{argument}`"))?;
    ensure!(!name.is_empty() && !words.is_empty(), "`{argument}` needs a name, `=`, and a command or flags");
    Ok((name, words))
}

/// Parses a time limit in seconds.
pub fn parse_limit(text: &str) -> Result<Duration> {
    let limit = Duration::try_from_secs_f64(text.parse()?)?;
    ensure!(!limit.is_zero(), "the limit must be positive");
    Ok(limit)
}

/// A program that answers SMT-LIB scripts.
pub struct Solver {
    /// Its name in tables and plots.
    pub name: String,
    command: Vec<String>,
    incremental_flags: Vec<String>,
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Every query got `sat` or `unsat` in time.
    Solved,
    /// The time ran out.
    Timeout,
    /// The solver gave up, crashed, or refused the script.
    Failed,
}

impl Outcome {
    /// Every outcome.
    pub const ALL: [Self; 3] = [Self::Solved, Self::Timeout, Self::Failed];

    /// The word for it in tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Solved => "solved",
            Self::Timeout => "timeout",
            Self::Failed => "failed",
        }
    }
}

/// The figures of one solver on one script.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Run {
    /// How it ended.
    pub outcome: Outcome,
    /// Wall time.
    pub seconds: f64,
    /// Peak resident memory, if it was recorded.
    pub peak_bytes: Option<u64>,
}

/// For each query answered, whether it is satisfiable; none for `unknown`.
pub type Answers = Vec<Option<bool>>;

impl Solver {
    /// Runs `script` for at most `limit`.
    pub fn run(&self, script: &Script, limit: Duration) -> Result<(Run, Answers)> {
        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]);
        if script.is_incremental {
            command.args(&self.incremental_flags);
        }
        let finished = process::run(command.arg(&script.path), limit)
            .with_context(|| format!("cannot run {}", self.command[0]))?;
        let answers = read_answers(BufReader::new(finished.output))?;

        let queries = script.statuses.len();
        let is_answered = answers.len() == queries && answers.iter().all(Option::is_some);
        // Solvers exit with a failure after harmless errors too, such as `get-model` after `unsat`.
        let has_ended_well = finished.status.code().is_some_and(|code| code == 0 || queries > 0);
        let outcome = if finished.elapsed >= limit {
            Outcome::Timeout
        } else if is_answered && has_ended_well {
            Outcome::Solved
        } else {
            Outcome::Failed
        };
        let seconds = finished.elapsed.as_secs_f64();
        Ok((Run { outcome, seconds, peak_bytes: Some(finished.peak_bytes) }, answers))
    }
}

/// The answers in a solver's output. If an error comes before the first, all count as `unknown`,
/// since the solver may have skipped an assertion.
fn read_answers(output: impl BufRead) -> io::Result<Answers> {
    let (mut answers, mut is_trusted) = (Vec::new(), true);
    for line in output.split(b'\n') {
        match line?.trim_ascii() {
            b"sat" => answers.push(is_trusted.then_some(true)),
            b"unsat" => answers.push(is_trusted.then_some(false)),
            b"unknown" => answers.push(None),
            other if other.starts_with(b"(error") && answers.is_empty() => is_trusted = false,
            _ => {}
        }
    }
    Ok(answers)
}
