//! The scripts by which shells complete our flags.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_complete::Shell;

use crate::arguments::Arguments;
use crate::exit::{self, Failure, Status};

pub fn print(shell: Shell) -> Result<Status, Failure> {
    // The generator would offer hidden flags too, which are those of the peers.
    let all = Arguments::command();
    let mut own = Command::new("entente")
        .version(env!("CARGO_PKG_VERSION"))
        .disable_help_subcommand(true)
        .args(all.get_arguments().filter(|argument| !argument.is_hide_set()))
        .subcommands(all.get_subcommands());
    // It would also panic on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut own, "entente", &mut script);
    exit::after_writing(io::stdout().write_all(&script))
}
