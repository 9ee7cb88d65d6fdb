//! The command line of the scaling benchmarks.

use std::fs;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};
use entente_benches::scaling::{Benchmark, Scaling};
use entente_benches::solver::{SolverArguments, parse_limit};

/// Runs SMT solvers on generated scripts, and prints their median wall time and peak memory.
#[derive(Parser)]
struct Arguments {
    /// The benchmarks to run; all of them if none is named
    benchmarks: Vec<Benchmark>,
    #[command(flatten)]
    solvers: SolverArguments,
    /// The time limit for one run
    #[arg(long, value_name = "SECONDS", default_value = "6", value_parser = parse_limit)]
    timeout: Duration,
    /// The seed of the generators
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Divide every size by this, for a quick look
    #[arg(long, value_name = "FACTOR", default_value = "1")]
    shrink: NonZeroUsize,
    /// Keep the generated scripts in this folder
    #[arg(long, value_name = "FOLDER")]
    save: Option<PathBuf>,
}

fn main() -> Result<()> {
    let Arguments { benchmarks, solvers, timeout, seed, shrink, save } = Arguments::parse();
    let solvers = &solvers.resolve()?;
    let scratch = tempfile::tempdir()?;
    let folder = save.as_deref().unwrap_or(scratch.path());
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;

    let benchmarks = if benchmarks.is_empty() { Benchmark::value_variants() } else { &benchmarks };
    let scaling = Scaling { solvers, folder, limit: timeout, seed, shrink: shrink.get() };
    print!("{}", scaling.run(benchmarks)?);
    Ok(())
}
