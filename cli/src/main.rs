//! `entente`: solves SMT-LIB scripts from a file, or in a dialogue on standard input.

mod allocator;
mod arguments;
mod compare;
mod completions;
mod exit;
mod input;
mod method;
mod page;
mod peers;
mod profile;
mod progress;
mod solve;
mod summary;
mod tables;
mod text;
mod trace;

use std::process::ExitCode;
use std::time::Instant;

use crate::arguments::{Arguments, Command};

fn main() -> ExitCode {
    let start = Instant::now();
    let arguments = Arguments::of_process();
    let result = match &arguments.command {
        Some(Command::Compare(arguments)) => compare::run(arguments),
        Some(Command::Completions { shell }) => completions::print(*shell),
        None => solve::run(&arguments, start),
    };
    ExitCode::from(result.unwrap_or_else(exit::Failure::report))
}
