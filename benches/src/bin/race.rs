//! The command line of the race.

use std::fs::{self, File};
use std::io::{IsTerminal, stderr};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use entente_benches::race::cactus::Cactus;
use entente_benches::race::runner::Race;
use entente_benches::race::{table, tsv};
use entente_benches::solver::{SolverArguments, parse_limit};

/// Races SMT solvers, and writes results.md, results.tsv and cactus.svg. Fails if answers disagree.
#[derive(Parser)]
struct Arguments {
    /// The folder whose .smt2 files are run, at any depth
    #[arg(required_unless_present = "from")]
    folder: Option<PathBuf>,
    #[command(flatten)]
    solvers: SolverArguments,
    /// Run nothing, and draw from a results.tsv, or from columns `file` and the seconds of each solver
    #[arg(long, value_name = "TSV", conflicts_with_all = ["folder", "solvers", "incremental", "jobs"])]
    from: Option<PathBuf>,
    /// The time limit for one solver on one file
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_limit)]
    timeout: Duration,
    /// How many solvers run at once
    #[arg(long, default_value = "1")]
    jobs: NonZeroUsize,
    /// How many folder levels name a group
    #[arg(long, default_value_t = 1)]
    depth: usize,
    /// The heading of the plot
    #[arg(long, default_value = "Solved files by time")]
    title: String,
    /// The folder to write to
    #[arg(long, value_name = "FOLDER", default_value = "target/race")]
    out: PathBuf,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let out = &arguments.out;
    fs::create_dir_all(out).with_context(|| format!("cannot create {}", out.display()))?;

    let (results, disagreements) = if let Some(path) = &arguments.from {
        let read = || tsv::read(File::open(path)?, arguments.timeout.as_secs_f64());
        (read().with_context(|| format!("cannot read {}", path.display()))?, Vec::new())
    } else {
        let folder = arguments.folder.as_deref().context("name a folder")?;
        let solvers = &arguments.solvers.resolve()?;
        let race = Race { folder, solvers, limit: arguments.timeout, jobs: arguments.jobs };
        let (results, disagreements) = race.run(show_progress)?;
        tsv::write(&results, File::create(out.join("results.tsv"))?)?;
        (results, disagreements)
    };

    let table = table::render(&results, arguments.depth);
    fs::write(out.join("results.md"), &table)?;
    fs::write(out.join("cactus.svg"), Cactus { results: &results, title: &arguments.title }.to_string())?;
    print!("{table}");
    ensure!(disagreements.is_empty(), "answers disagree\n{}", disagreements.join("\n"));
    Ok(())
}

fn show_progress(done: usize, total: usize) {
    if stderr().is_terminal() {
        eprint!("\r{done}/{total} files{}", if done == total { "\n" } else { "" });
    }
}
