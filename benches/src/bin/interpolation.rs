//! The command line of the interpolation benchmark.

use std::fs;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::Parser;
use entente_benches::interpolation::Interpolation;
use entente_benches::interpolation::systems::{SYSTEMS, System};
use entente_benches::solver::{SolverArguments, parse_limit};

/// Times SMT solvers on unrolled transition systems, with and without interpolants, and prints the ratios.
#[derive(Parser)]
struct Arguments {
    /// The systems to unroll; all of them if none is named
    #[arg(value_parser = SYSTEMS.map(|system| system.name))]
    systems: Vec<String>,
    #[command(flatten)]
    solvers: SolverArguments,
    /// The time limit for one run
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = parse_limit)]
    timeout: Duration,
    /// Divide every size by this, for a quick look
    #[arg(long, value_name = "FACTOR", default_value = "1")]
    shrink: NonZeroUsize,
    /// Cut each unrolling into this many partitions, or at each step if it has fewer
    #[arg(long, value_name = "COUNT", default_value = "3")]
    partitions: usize,
    /// Keep the generated scripts in this folder
    #[arg(long, value_name = "FOLDER")]
    save: Option<PathBuf>,
}

fn main() -> Result<()> {
    let Arguments { systems: names, solvers, timeout, shrink, partitions, save } = Arguments::parse();
    let scratch = tempfile::tempdir()?;
    let folder = save.as_deref().unwrap_or(scratch.path());
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;

    let is_wanted = |system: &&System| names.is_empty() || names.iter().any(|name| name == system.name);
    let systems: Vec<&System> = SYSTEMS.iter().filter(is_wanted).collect();
    let benchmark = Interpolation { folder, limit: timeout, shrink: shrink.get(), partitions };
    for solver in solvers.resolve()? {
        println!("{}", benchmark.run(&solver, &systems)?);
    }
    Ok(())
}
