//! Benchmarks on generated scripts: fixed costs, and how time and memory grow with size.

pub mod generate;

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::markdown::{self, BLANK};
use crate::script::Script;
use crate::solver::{Outcome, Run, Solver};
use generate::Generator;

/// A question about a solver.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Benchmark {
    /// Starting and answering a trivial script
    Startup,
    /// Reading 50 MB of declarations and assertions
    Reading,
    /// 10,000 against 100,000 rounds of push, assert, check and pop
    Rounds,
    /// 1,000 against 10,000 loosely constrained shared terms
    Shared,
}

/// One script of a benchmark.
struct Case {
    label: String,
    file: String,
    generator: Generator,
    size: usize,
    /// Whether a query, by its place, is satisfiable.
    expected: fn(usize) -> bool,
    /// The most runs of which the median is taken.
    runs: usize,
}

impl Benchmark {
    /// One case, or a small and a large one. Sizes are divided by `shrink`.
    fn cases(self, shrink: usize) -> Vec<Case> {
        let case = |name: &str, unit: &str, generator, size: usize| {
            let size = size.div_ceil(shrink);
            let (label, file) = (format!("{size} {unit}"), format!("{name}-{size}.smt2"));
            Case { label, file, generator, size, expected: |_| true, runs: 5 }
        };
        match self {
            Self::Startup => {
                vec![Case {
                    label: "Start-up".into(),
                    runs: 101,
                    ..case("startup", "", generate::trivial, 1)
                }]
            }
            Self::Reading => vec![case("reading", "bytes read", generate::declarations, 50_000_000)],
            Self::Rounds => Vec::from([10_000, 100_000].map(|size| Case {
                expected: generate::is_round_satisfiable,
                ..case("rounds", "rounds", generate::rounds, size)
            })),
            Self::Shared => [1_000, 10_000]
                .map(|size| case("shared", "shared terms", generate::shared_terms, size))
                .into(),
        }
    }
}

/// A case is repeated only until it has taken this many seconds, since long runs vary less.
const REPEAT_SECONDS: f64 = 1.0;

/// How the benchmarks run.
pub struct Scaling<'a> {
    /// One column each.
    pub solvers: &'a [Solver],
    /// Where the scripts are written.
    pub folder: &'a Path,
    /// The time for one run.
    pub limit: Duration,
    /// The seed of the generators.
    pub seed: u64,
    /// Divides every size.
    pub shrink: usize,
}

impl Scaling<'_> {
    /// Runs the benchmarks and returns their Markdown table. A wrong answer is an error.
    pub fn run(&self, benchmarks: &[Benchmark]) -> Result<String> {
        let names = self.solvers.iter().map(|solver| solver.name.clone());
        let mut rows = vec![row("Benchmark", names)];
        for benchmark in benchmarks {
            let mut measured = Vec::new();
            for case in benchmark.cases(self.shrink) {
                let script = self.write(&case)?;
                let runs = self.solvers.iter().map(|solver| self.median(solver, &case, &script));
                let runs: Vec<Run> = runs.collect::<Result<_>>()?;
                rows.push(row(&case.label, runs.iter().map(run_cell)));
                measured.push(runs);
            }
            if let [small, large] = &measured[..] {
                rows.push(row("Ratio of times", small.iter().zip(large).map(ratio_cell)));
            }
        }
        Ok(markdown::table(&rows, 1))
    }

    fn write(&self, case: &Case) -> Result<Script> {
        let path = self.folder.join(&case.file);
        let file = File::create(&path).with_context(|| format!("cannot create {}", path.display()))?;
        let mut out = BufWriter::new(file);
        (case.generator)(&mut out, case.size, self.seed)?;
        out.flush()?;
        Script::open(&path)
    }

    /// The run of median time, or the first that does not solve the script.
    fn median(&self, solver: &Solver, case: &Case, script: &Script) -> Result<Run> {
        let mut runs: Vec<Run> = Vec::new();
        while runs.len() < case.runs && runs.iter().map(|run| run.seconds).sum::<f64>() < REPEAT_SECONDS {
            let (run, answers) = solver.run(script, self.limit)?;
            for (query, answer) in answers.into_iter().enumerate() {
                let is_right = answer.is_none_or(|answer| answer == (case.expected)(query));
                ensure!(is_right, "{} is wrong on query {} of {}", solver.name, query + 1, case.file);
            }
            if run.outcome != Outcome::Solved {
                return Ok(run);
            }
            runs.push(run);
        }
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Ok(runs[runs.len() / 2])
    }
}

fn row(label: &str, cells: impl Iterator<Item = String>) -> Vec<String> {
    std::iter::once(label.to_owned()).chain(cells).collect()
}

fn run_cell(run: &Run) -> String {
    let time = match run.outcome {
        Outcome::Solved if run.seconds < 0.1 => format!("{:.2} ms", run.seconds * 1e3),
        Outcome::Solved => format!("{:.2} s", run.seconds),
        unsolved => unsolved.name().to_owned(),
    };
    format!("{time}, {:.1} MB", run.peak_bytes.unwrap_or_default() as f64 / 1e6)
}

fn ratio_cell((small, large): (&Run, &Run)) -> String {
    let ratio = large.seconds / small.seconds;
    match (small.outcome, large.outcome) {
        (Outcome::Solved, Outcome::Solved) => format!("{ratio:.1}"),
        (Outcome::Solved, Outcome::Timeout) => format!("> {ratio:.1}"),
        _ => BLANK.to_owned(),
    }
}
