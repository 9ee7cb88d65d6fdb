//! `entente`: solves SMT-LIB scripts from a file, or in a dialogue on standard input.

mod arguments;
mod input;
mod peers;
mod tables;
mod trace;

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use clap::Parser;
use entente_core::{Channels, Ending, RunError, Solver};

use crate::arguments::Arguments;

/// The input could not be read, a command of a file failed, or a reply could not be written.
const FAILURE: u8 = 1;
/// A flag is wrong. clap exits with the same status.
const USAGE: u8 = 2;
/// `--check-models` caught the solver out.
const WRONG_MODEL: u8 = 3;

fn main() -> ExitCode {
    let start = Instant::now();
    let arguments = Arguments::parse_from(peers::translate(std::env::args_os()));
    let options = match arguments.options() {
        Ok(options) => options,
        Err(error) => {
            let message = error.to_string();
            return complain(format_args!("{}; see --list-options", message.escape_debug()), USAGE);
        }
    };
    if arguments.list_options {
        return exit_after_writing(io::stdout().write_all(tables::options(&options).as_bytes()));
    }
    trace::install(arguments.trace);

    // The system takes the memory back faster than the solver could free it piece by piece.
    let mut solver = ManuallyDrop::new(Solver::with_options(options));
    solver.set_deadline(arguments.run_time_limit().and_then(|limit| start.checked_add(limit)));
    // If no handler can be installed, Ctrl-C ends this process as it does any other.
    let _ = signal_hook::flag::register(
        signal_hook::consts::SIGINT,
        Arc::<AtomicBool>::from(solver.interrupter()),
    );
    let input = match input::open(arguments.file()) {
        Ok(input) => input,
        Err(error) => return complain(error, FAILURE),
    };
    let channels = Channels::new(io::stdout().lock())
        .with_diagnostics(io::stderr())
        .with_files(|name| File::options().append(true).create(true).open(name));
    let result = if arguments.is_dialogue() {
        solver.run_dialogue(input, channels)
    } else {
        solver.run_script(input, channels)
    };
    if arguments.stats {
        let _ = io::stderr().write_all(tables::statistics(&solver.statistics(), start.elapsed()).as_bytes());
    }
    exit_after_run(result)
}

fn exit_after_run(result: Result<Ending, RunError>) -> ExitCode {
    match result {
        Ok(_) => ExitCode::SUCCESS,
        Err(RunError::Output(error)) => exit_after_writing(Err(error)),
        Err(error @ RunError::WrongModel(_)) => complain(error, WRONG_MODEL),
        // The last reply has said why.
        Err(_) => ExitCode::from(FAILURE),
    }
}

/// A reader that has gone away has heard all that it wanted.
fn exit_after_writing(result: io::Result<()>) -> ExitCode {
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            complain(format_args!("cannot write the output: {error}"), FAILURE)
        }
        _ => ExitCode::SUCCESS,
    }
}

/// Unlike `eprintln!`, this does not panic if standard error is closed.
fn complain(message: impl Display, status: u8) -> ExitCode {
    let _ = writeln!(io::stderr(), "error: {message}");
    ExitCode::from(status)
}
