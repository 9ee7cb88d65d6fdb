//! The fuzzer's command line.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{fs, io};

use clap::Parser;
use entente_tests::Kind;
use entente_tests::fuzz::{Case, Corpus, Trials};

/// Later cases that fail for the same cause are only counted.
const FINDINGS_PER_CAUSE: usize = 3;

/// Runs Entente on damaged scripts, and saves those on which it panics or hangs.
///
/// Exits with 1 if there were any. A hang ends the run, since a thread cannot be stopped. If the process
/// aborts, the cause is the file `running-SEED.smt2` that is left in the output folder.
#[derive(Parser)]
struct Arguments {
    /// The seed of the first case. Each further case has the next one
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How long to go on
    #[arg(long, default_value_t = 60)]
    seconds: u32,
    /// The solver's time limit for each case
    #[arg(long, value_name = "MILLISECONDS", default_value_t = 200)]
    time_limit: u32,
    /// The processor time beyond that limit which makes a hang
    #[arg(long, value_name = "MILLISECONDS", default_value_t = 2000)]
    grace: u32,
    /// Where to save cases that fail
    #[arg(long, value_name = "DIR", default_value = "target/fuzz")]
    out: PathBuf,
    /// Folders of scripts to mutate, beside generated ones
    #[arg(long = "corpus", value_name = "DIR", default_value = "examples")]
    folders: Vec<PathBuf>,
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(has_passed) => ExitCode::from(u8::from(!has_passed)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Tells whether the solver passed.
fn run(arguments: &Arguments) -> io::Result<bool> {
    let mut corpus = Corpus::default();
    for folder in &arguments.folders {
        corpus.add_folder(folder).map_err(about(folder))?;
    }
    fs::create_dir_all(&arguments.out).map_err(about(&arguments.out))?;
    let [time_limit, grace] =
        [arguments.time_limit, arguments.grace].map(|time| Duration::from_millis(time.into()));
    let (trials, start) = (Trials { time_limit, grace }, Instant::now());
    let (mut seed, mut answers, mut errors, mut causes) = (arguments.seed, 0, 0, BTreeMap::new());
    let mut is_stuck = false;
    while !is_stuck && start.elapsed().as_secs() < arguments.seconds.into() {
        let case = Case::new(seed, &corpus);
        let running = arguments.out.join(format!("running-{seed}.smt2"));
        fs::write(&running, &case.bytes).map_err(about(&running))?;
        match trials.run(case) {
            Ok(outcome) => (answers, errors) = (answers + outcome.answers, errors + outcome.errors),
            Err(failure) => {
                let count = causes.entry((failure.kind, failure.cause.clone())).or_insert(0);
                *count += 1;
                if *count <= FINDINGS_PER_CAUSE {
                    let saved = arguments.out.join(format!("{}-{seed}.smt2", failure.kind));
                    fs::copy(&running, &saved).map_err(about(&saved))?;
                    println!("{}: {}", saved.display(), failure.to_string().escape_debug());
                }
                is_stuck = failure.kind == Kind::Hang;
            }
        }
        fs::remove_file(&running).map_err(about(&running))?;
        seed = seed.wrapping_add(1);
    }
    for ((kind, cause), count) in &causes {
        println!("{count} × {kind}: {cause}");
    }
    let (cases, seconds) = (seed.wrapping_sub(arguments.seed), start.elapsed().as_secs());
    println!(
        "{cases} cases in {seconds} s, with {answers} answers and {errors} errors; go on with --seed {seed}"
    );
    Ok(causes.is_empty())
}

fn about(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::other(format!("{path:?}: {error}"))
}
