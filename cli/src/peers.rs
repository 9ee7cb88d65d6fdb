//! The flags that clients pass to Z3, cvc5 and Yices. None of them shows in `--help`.

use std::ffi::OsString;

use clap::Args;

/// The flags of cvc5 and Yices that are not spelled as ours are.
#[derive(Debug, Default, Args)]
#[command(about = None, long_about = None)]
pub struct PeerFlags {
    /// Go on after an error, in a file too.
    #[arg(long, hide = true)]
    pub interactive: bool,

    #[arg(long, hide = true)]
    pub produce_unsat_cores: bool,

    /// Yices and cvc5: bit-vectors in models as `(_ bv10 8)`.
    #[arg(long, hide = true, alias = "bv-print-consts-as-indexed-symbols")]
    pub bvconst_in_decimal: bool,

    /// cvc5: milliseconds for the whole run.
    #[arg(long, hide = true)]
    pub tlimit: Option<u64>,

    /// cvc5: milliseconds for each query.
    #[arg(long, hide = true)]
    tlimit_per: Option<u64>,

    /// Yices: seconds for each query.
    #[arg(long, hide = true)]
    timeout: Option<u32>,

    #[arg(long, short = 'L', hide = true, value_parser = ["smt2", "smt2.6", "smtlib2", "smtlib2.6", "smt", "smtlib", "auto"])]
    lang: Option<String>,

    /// There is nothing for this to make quieter or louder.
    #[arg(long, hide = true)]
    verbosity: Option<u32>,

    /// These ask for what is always so.
    #[arg(long, short, hide = true, short_aliases = ['m', 'q'])]
    #[arg(aliases = ["produce-models", "produce-assignments", "produce-unsat-assumptions"])]
    #[arg(aliases = ["no-interactive", "quiet", "smt2-model-format"])]
    incremental: bool,
}

impl PeerFlags {
    pub fn query_milliseconds(&self) -> Option<u64> {
        self.tlimit_per.or(self.timeout.map(|seconds| 1000 * u64::from(seconds)))
    }
}

/// Respells Z3's flags, which clap would take for runs of short ones.
pub fn translate(arguments: impl Iterator<Item = OsString>) -> impl Iterator<Item = OsString> {
    let mut are_flags_over = false;
    arguments.map(move |argument| {
        are_flags_over |= argument == "--";
        let respelled = argument.to_str().filter(|_| !are_flags_over).and_then(respell);
        respelled.map_or(argument, OsString::from)
    })
}

fn respell(flag: &str) -> Option<String> {
    Some(match flag.split_once(':').unwrap_or((flag, "")) {
        ("-in", "") => "--interactive".to_owned(),
        ("-smt2", "") => "--lang=smt2".to_owned(),
        ("-st", "") => "--stats".to_owned(),
        ("-version", "") => "--version".to_owned(),
        ("-T", seconds) => format!("--time-limit={seconds}"),
        ("-t", milliseconds) => format!("--tlimit-per={milliseconds}"),
        ("-v", level) => format!("--verbosity={level}"),
        ("-memory", mebibytes) => format!("--memory-limit={mebibytes}"),
        _ => return None,
    })
}
