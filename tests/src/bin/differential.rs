//! The differential tester's command line.

use std::error::Error;
use std::fs;
use std::iter;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use clap::{Parser, value_parser};
use entente_core::Options;
use entente_tests::{Campaign, Checker, Family, Finding, Peer, Script, generate_problem};

/// Tests Entente on generated scripts, and saves those that fail, shrunk.
///
/// Exits with 1 if the solver failed. Faults of Z3 are reported and saved, but are no failure.
#[derive(Parser)]
struct Arguments {
    /// The seed of the first script. Each further script has the next one
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many scripts to generate
    #[arg(long, default_value_t = 1000)]
    count: u64,
    /// Generate unsatisfiable problems that are cut into partitions, and check their interpolants
    #[arg(long, conflicts_with = "files")]
    interpolants: bool,
    /// Generate bit-vectors, alone and with the other theories
    #[arg(long, conflicts_with_all = ["interpolants", "nondisjoint"])]
    bit_vectors: bool,

    /// Generate recursive functions, sets and modal operators, and compare answers with the built-in oracle
    #[arg(long, conflicts_with_all = ["files", "interpolants", "z3"])]
    nondisjoint: bool,
    /// Generate only this family of those scripts
    #[arg(long, requires = "nondisjoint")]
    family: Option<Family>,
    /// Do not find each unsat again with a checked proof
    #[arg(long)]
    no_proofs: bool,
    /// The Z3 to compare answers with [default: z3 on the PATH, if there is one]
    #[arg(long, value_name = "PATH")]
    z3: Option<PathBuf>,
    /// Do not compare answers with Z3
    #[arg(long, conflicts_with = "z3")]
    no_z3: bool,
    /// The time that Z3 has for each query. One that it does not answer is not counted as confirmed
    #[arg(long, value_name = "MS", default_value_t = Peer::QUERY_MILLISECONDS, value_parser = value_parser!(u64).range(1..=3_600_000))]
    z3_time: u64,
    /// How many scripts to test at once, each job with a Z3 of its own
    #[arg(long, default_value_t = 1, value_parser = value_parser!(u8).range(1..), conflicts_with_all = ["files", "interpolants", "print"])]
    jobs: u8,
    /// Where to save scripts that fail
    #[arg(long, value_name = "DIR", default_value = "target/differential")]
    out: PathBuf,
    /// Give an option of the solver this value in the first of each script's two runs
    #[arg(short, long = "option", value_name = "NAME=VALUE", value_parser = parse_option)]
    options: Vec<(String, String)>,
    /// The units of work after which a query counts as a failure
    #[arg(long, value_name = "UNITS", default_value_t = Checker::WORK_LIMIT)]
    work_limit: u64,
    /// Print each script before it is tested, which finds the one behind a hang or an abort
    #[arg(long)]
    print: bool,
    /// Test and shrink these scripts in place of generated ones
    #[arg(conflicts_with_all = ["seed", "count"])]
    files: Vec<PathBuf>,
}

type Fallible<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// That of a main thread, as the tester recurses over its scripts.
const STACK_BYTES: usize = 8 << 20;

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Tells whether the solver passed.
fn run(arguments: &Arguments) -> Fallible<bool> {
    let (start, taken) = (Instant::now(), AtomicU64::new(0));
    let job = || run_job(arguments, &taken);
    let (campaign, has_passed) = thread::scope(|scope| -> Fallible<_> {
        let spawn = |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, job);
        let others = (1..arguments.jobs).map(spawn).collect::<Result<Vec<_>, _>>()?;
        let (mut campaign, mut has_passed) = job()?;
        for other in others {
            let (theirs, have_they_passed) = other.join().map_err(|_| "a job has panicked")??;
            campaign.summary.absorb(theirs.summary);
            has_passed &= have_they_passed;
        }
        Ok((campaign, has_passed))
    })?;
    print!("{}", campaign.summary);
    if arguments.interpolants {
        print!("\n{}", campaign.tally);
    }
    println!("took {:.1} s", start.elapsed().as_secs_f64());
    Ok(has_passed)
}

/// Tests the files, or seeds until all are `taken`. Tells whether the solver passed.
fn run_job(arguments: &Arguments, taken: &AtomicU64) -> Fallible<(Campaign, bool)> {
    let checker = Checker {
        peer: start_peer(arguments)?,
        work_limit: arguments.work_limit,
        checks_proofs: !arguments.no_proofs,
    };
    let forced_options = arguments.options.iter().cloned().collect();
    let mut campaign = Campaign { checker, forced_options, ..Campaign::default() };
    let mut has_passed = true;
    for file in &arguments.files {
        let mut script = read_script(file).map_err(|error| format!("{}: {error}", file.display()))?;
        script.options.extend(campaign.forced_options.clone());
        let label = file.file_stem().unwrap_or_default().to_string_lossy();
        announce(&label, &script, arguments);
        has_passed &= save(campaign.test(&label, script), &label, arguments)?;
    }
    if arguments.files.is_empty() {
        let offsets = iter::repeat_with(|| taken.fetch_add(1, Ordering::Relaxed));
        for offset in offsets.take_while(|&offset| offset < arguments.count) {
            let seed = arguments.seed.wrapping_add(offset);
            has_passed &= save(test_seed(&mut campaign, seed, arguments), &seed.to_string(), arguments)?;
        }
    }
    Ok((campaign, has_passed))
}

fn test_seed(campaign: &mut Campaign, seed: u64, arguments: &Arguments) -> Option<Finding> {
    let label = &seed.to_string();
    if arguments.interpolants {
        let problem = generate_problem(seed);
        announce(label, &problem.script, arguments);
        campaign.test_problem(label, problem)
    } else {
        let script = if arguments.nondisjoint {
            campaign.nondisjoint_script(arguments.family.unwrap_or(Family::of_seed(seed)), seed)
        } else if arguments.bit_vectors {
            campaign.bit_vector_script(seed)
        } else {
            campaign.script(seed)
        };
        announce(label, &script, arguments);
        campaign.test(label, script)
    }
}

fn announce(label: &str, script: &Script, arguments: &Arguments) {
    if arguments.print {
        println!("; script {label}\n{script}");
    }
}

/// Tells whether the solver passed.
fn save(finding: Option<Finding>, label: &str, arguments: &Arguments) -> Fallible<bool> {
    let Some(finding) = finding else { return Ok(true) };
    let path = arguments.out.join(format!("{}-{label}.smt2", finding.failure.kind));
    fs::create_dir_all(&arguments.out)
        .and_then(|()| fs::write(&path, finding.to_string()))
        .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    println!("{}: {}", path.display(), finding.failure.cause);
    Ok(!finding.failure.is_ours())
}

fn start_peer(arguments: &Arguments) -> Fallible<Option<Peer>> {
    let time = Duration::from_millis(arguments.z3_time);
    Ok(match &arguments.z3 {
        Some(path) => {
            Some(Peer::start(path, time).map_err(|error| format!("cannot use {}: {error}", path.display()))?)
        }
        None if arguments.no_z3 || arguments.nondisjoint => None,
        None => Peer::start("z3".as_ref(), time)
            .inspect_err(|error| eprintln!("going on without Z3: {error}"))
            .ok(),
    })
}

fn read_script(path: &Path) -> Fallible<Script> {
    Ok(Script::parse(&fs::read_to_string(path)?).ok_or("the script is malformed")?)
}

fn parse_option(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Options::default().set(name, value).map_err(|error| error.to_string())?;
    Ok((name.to_owned(), value.to_owned()))
}
