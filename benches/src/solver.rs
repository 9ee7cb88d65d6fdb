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

impl Run {
    /// Its time, or else how it ended.
    pub fn describe_time(&self) -> String {
        match self.outcome {
            Outcome::Solved if self.seconds < 0.1 => format!("{:.2} ms", self.seconds * 1e3),
            Outcome::Solved => format!("{:.2} s", self.seconds),
            unsolved => unsolved.name().to_owned(),
        }
    }
}

/// A script is repeated only until it has taken this many seconds, since long runs vary less.
const REPEAT_SECONDS: f64 = 1.0;

/// For each query answered, whether it is satisfiable; none for `unknown`.
pub type Answers = Vec<Option<bool>>;

impl Solver {
    /// The run of median time among at most `most_runs`, or the first that does not solve the script.
    ///
    /// `expected` tells whether a query, by its place, is satisfiable. A wrong answer is an error.
    pub fn median(
        &self,
        script: &Script,
        limit: Duration,
        most_runs: usize,
        expected: fn(usize) -> bool,
    ) -> Result<Run> {
        let mut runs: Vec<Run> = Vec::new();
        while runs.len() < most_runs && runs.iter().map(|run| run.seconds).sum::<f64>() < REPEAT_SECONDS {
            let (run, answers) = self.run(script, limit)?;
            for (query, answer) in answers.into_iter().enumerate() {
                let is_right = answer.is_none_or(|answer| answer == expected(query));
                ensure!(
                    is_right,
                    "{} is wrong on query {} of {}",
                    self.name,
                    query + 1,
                    script.path.display()
                );
            }
            if run.outcome != Outcome::Solved {
                return Ok(run);
            }
            runs.push(run);
        }
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Ok(runs[runs.len() / 2])
    }

    /// Runs `script` for at most `limit`.
    pub fn run(&self, script: &Script, limit: Duration) -> Result<(Run, Answers)> {
        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]);
        if script.is_incremental {
            command.args(&self.incremental_flags);
        }
        let finished = process::run(command.arg(&script.path), limit)
            .with_context(|| format!("cannot run {}", self.command[0]))?;
        let (answers, has_list) = read_answers(BufReader::new(finished.output))?;

        let queries = script.statuses.len();
        let is_answered = answers.len() == queries
            && answers.iter().all(Option::is_some)
            && (has_list || !script.wants_interpolants);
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
/// since the solver may have skipped an assertion. Also tells whether a list that is no error follows them.
fn read_answers(output: impl BufRead) -> io::Result<(Answers, bool)> {
    let (mut answers, mut is_trusted, mut has_list) = (Vec::new(), true, false);
    for line in output.split(b'\n') {
        match line?.trim_ascii() {
            b"sat" => answers.push(is_trusted.then_some(true)),
            b"unsat" => answers.push(is_trusted.then_some(false)),
            b"unknown" => answers.push(None),
            other if other.starts_with(b"(error") => is_trusted &= !answers.is_empty(),
            other => has_list |= other.starts_with(b"(") && !answers.is_empty(),
        }
    }
    Ok((answers, has_list))
}
