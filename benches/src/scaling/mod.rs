//! Benchmarks on generated scripts: fixed costs, and how time and memory grow with size.

pub mod generate;

use std::path::Path;
use std::time::Duration;

use anyhow::Result;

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
                let path = self.folder.join(&case.file);
                let script = Script::create(&path, |out| (case.generator)(out, case.size, self.seed))?;
                let runs = self
                    .solvers
                    .iter()
                    .map(|solver| solver.median(&script, self.limit, case.runs, case.expected));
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
}

fn row(label: &str, cells: impl Iterator<Item = String>) -> Vec<String> {
    std::iter::once(label.to_owned()).chain(cells).collect()
}

fn run_cell(run: &Run) -> String {
    format!("{}, {:.1} MB", run.describe_time(), run.peak_bytes.unwrap_or_default() as f64 / 1e6)
}

fn ratio_cell((small, large): (&Run, &Run)) -> String {
    let ratio = large.seconds / small.seconds;
    match (small.outcome, large.outcome) {
        (Outcome::Solved, Outcome::Solved) => format!("{ratio:.1}"),
        (Outcome::Solved, Outcome::Timeout) => format!("> {ratio:.1}"),
        _ => BLANK.to_owned(),
    }
}
