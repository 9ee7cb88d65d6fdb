//! The subscriber behind `--trace` and `RUST_LOG`. With neither there is none, and events cost nothing.

use std::io::{self, Write};

use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::util::SubscriberInitExt;

const COMBINATION: &str = "entente::combination";

/// Sends the events that are asked for to standard error, as plain lines.
pub fn install(traces_combination: bool) {
    let mut filter = filter_from_environment();
    if traces_combination {
        filter = Some(filter.unwrap_or_default().with_target(COMBINATION, Level::DEBUG));
    }
    let Some(filter) = filter else { return };
    let lines = tracing_subscriber::fmt::layer()
        .with_writer(io::stderr)
        .without_time()
        .with_level(false)
        .with_target(false)
        .log_internal_errors(false);
    tracing_subscriber::registry().with(lines).with(filter).init();
}

/// `Targets` reads the usual `target=level` lists without building a regular expression.
fn filter_from_environment() -> Option<Targets> {
    let text = std::env::var("RUST_LOG").ok().filter(|text| !text.is_empty())?;
    text.parse()
        .inspect_err(|error| drop(writeln!(io::stderr(), "warning: RUST_LOG is ignored: {error}")))
        .ok()
}
