//! The trace: a subscriber for `--trace` and `RUST_LOG`, and the lines of a trace that is filtered or in JSON.
//!
//! With none of them there is no subscriber, and events cost nothing.

mod symbols;

use std::io::{self, Write};

use entente_core::{Equality, Event};
use serde_json::{Value, json};
use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::util::SubscriberInitExt;

pub use self::symbols::Symbols;
use crate::arguments::{Arguments, Format};
use crate::text;

const COMBINATION: &str = "entente::combination";
/// Changes when a member is removed or changes its meaning.
const VERSION: u32 = 1;
/// The members whose strings are no terms.
const WORDS: [&str; 5] = ["theory", "kind", "measure", "from", "to"];

/// Sends the events that are asked for to standard error, as plain lines. Returns whether any are.
pub fn install(traces_combination: bool) -> bool {
    let mut filter = filter_from_environment();
    if traces_combination {
        filter = Some(filter.unwrap_or_default().with_target(COMBINATION, Level::DEBUG));
    }
    let Some(filter) = filter else { return false };
    let lines = tracing_subscriber::fmt::layer()
        .with_writer(io::stderr)
        .without_time()
        .with_level(false)
        .with_target(false)
        .log_internal_errors(false);
    tracing_subscriber::registry().with(lines).with(filter).init();
    true
}

/// `Targets` reads the usual `target=level` lists without building a regular expression.
fn filter_from_environment() -> Option<Targets> {
    let text = std::env::var("RUST_LOG").ok().filter(|text| !text.is_empty())?;
    text.parse()
        .inspect_err(|error| drop(writeln!(io::stderr(), "warning: RUST_LOG is ignored: {error}")))
        .ok()
}

/// Writes events to standard error. Its text gives no names to long terms, since the lines that would introduce them
/// may be filtered out.
pub struct Printer {
    format: Format,
    /// All are wanted if this is empty.
    kinds: Vec<String>,
    symbols: Option<Symbols>,
}

impl Printer {
    /// None if there is no trace, or the subscriber writes it.
    pub fn of(arguments: &Arguments) -> Option<Self> {
        let format =
            arguments.trace().filter(|&format| format == Format::Json || arguments.filters_trace())?;
        Some(Self { format, kinds: arguments.trace_events.clone(), symbols: arguments.trace_symbols.clone() })
    }

    pub fn wants_kind(&self, kind: &str) -> bool {
        self.kinds.is_empty() || self.kinds.iter().any(|wanted| wanted == kind)
    }

    pub fn write(&self, event: &Event) {
        let Some(Value::Object(members)) = members(event).filter(|_| self.wants_kind(event.kind())) else {
            return;
        };
        let mut terms =
            members.iter().filter(|(name, _)| !WORDS.contains(&name.as_str())).map(|member| member.1);
        if self.symbols.as_ref().is_some_and(|symbols| !terms.any(|value| mentions(value, symbols))) {
            return;
        }
        let line = match self.format {
            Format::Text => {
                text::plain(&event.to_string())
                    + "
"
            }
            Format::Json => {
                let mut line = json!({ "version": VERSION, "event": event.kind() });
                members.into_iter().for_each(|(name, value)| line[name] = value);
                text::json_line(&line)
            }
        };
        let _ = io::stderr().write_all(line.as_bytes());
    }
}

fn mentions(value: &Value, symbols: &Symbols) -> bool {
    match value {
        Value::String(term) => symbols.occur_in(term),
        Value::Array(items) => items.iter().any(|item| mentions(item, symbols)),
        _ => false,
    }
}

fn members(event: &Event) -> Option<Value> {
    let sides = |equality: &Equality| json!([equality.left, equality.right]);
    let levels = |(from, to): (u32, u32)| json!({ "from": from, "to": to });
    Some(match event {
        Event::Query { number, .. } | Event::FinalCheck { number, .. } => json!({ "number": number }),
        Event::Atom { theory, atom, .. } => json!({ "theory": theory.to_string(), "atom": atom }),
        Event::Shared { term, .. } => json!({ "term": term }),
        Event::Lemmas { theory, count, .. } => json!({ "theory": theory.to_string(), "count": count }),
        Event::Mutated { term, from, to, .. } => json!({ "term": term, "from": from, "to": to }),
        Event::Exchanged { equality, theory, .. } => {
            json!({ "equality": sides(equality), "theory": theory.to_string() })
        }
        Event::Split { equalities, .. } => {
            json!({ "equalities": Value::from_iter(equalities.iter().map(sides)) })
        }
        Event::Proposed { equality, functions, .. } => {
            json!({ "equality": sides(equality), "functions": functions })
        }
        Event::Decided { equality, holds, level, .. } => {
            json!({ "equality": sides(equality), "holds": holds, "level": level })
        }
        Event::Accepted { equality, .. } => json!({ "equality": sides(equality) }),
        Event::Refuted { equality, functions, theory, backjump, .. } => json!({
            "equality": sides(equality),
            "functions": functions,
            "theory": theory.to_string(),
            "backjump": backjump.map(levels),
        }),
        Event::Conflict { theory, backjump, .. } => {
            json!({ "theory": theory.to_string(), "backjump": levels(*backjump) })
        }
        Event::Arrangement { groups, .. } => json!({ "groups": groups }),
        Event::Recursive { function, measure, .. } => json!({ "function": function, "measure": measure }),
        Event::Bridge { kind, claims, omitted, .. } => {
            json!({ "kind": kind, "claims": claims, "omitted": omitted })
        }
        Event::Regions { asked, empty, first_empty, .. } => {
            json!({ "asked": asked, "empty": empty, "first_empty": first_empty })
        }
        Event::Agreed { coincidences, .. } => json!({ "coincidences": coincidences }),
        Event::LastConflict { theory, formulas, omitted, .. } => {
            json!({ "theory": theory.to_string(), "formulas": formulas, "omitted": omitted })
        }
        _ => return None,
    })
}
