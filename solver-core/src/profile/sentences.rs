//! The figures of a profile in words. The first sentence says what took the time, and the second what in the input
//! that was about.

use std::time::Duration;

use super::Profile;
use super::sources::Sources;
use crate::report::{Breakdown, Cost, Plain, Suspect};
use crate::{Answer, Reason};

/// Fewer conflicts than this do not explain the time of a run.
pub(super) const MIN_CONFLICTS: u64 = 20;
/// A longer name is cut.
const MAX_NAME: usize = 60;

pub(super) fn summary(profile: &Profile, sources: &Sources) -> Vec<String> {
    let (total, queries) = (&profile.total, profile.answers.iter().map(|entry| entry.1).sum::<u64>());
    let subject = match profile.answers[..] {
        [] => "No query was asked. The script".to_owned(),
        [(Answer::Unknown(reason), 1)] => format!("The query {}. It", fate(reason)),
        [(answer, 1)] => format!("The answer, {answer}, took"),
        _ => format!("{} queries ({}) took", count(queries), tally(&profile.answers)),
    };
    let verb = if subject.ends_with("took") { "" } else { " took" };
    let mut sentences = vec![format!("{subject}{verb} {}{}.", time(total.time), main_costs(total))];
    sentences.extend((queries > 0).then(|| blame(total, sources)));
    if let Some(slowest) = profile.queries.first().filter(|_| queries > 1) {
        let line = slowest.line.map(|line| format!(" on line {line}")).unwrap_or_default();
        let own = &slowest.breakdown;
        sentences.push(format!(
            "The slowest, query {}{line}, took {}{}.",
            slowest.number,
            time(own.time),
            main_costs(own)
        ));
    }
    sentences
}

fn fate(reason: Reason) -> String {
    match reason {
        Reason::Incomplete => "could not be decided (incomplete)".to_owned(),
        _ => format!("was stopped with no answer ({reason})"),
    }
}

fn tally(answers: &[(Answer, u64)]) -> String {
    let phrase = |&(answer, number): &(Answer, u64)| match answer {
        Answer::Unknown(reason) => format!("{} unknown by {reason}", count(number)),
        Answer::Sat | Answer::Unsat => format!("{} {answer}", count(number)),
    };
    answers.iter().map(phrase).collect::<Vec<_>>().join(", ")
}

/// The second cost is named where the first is not most of the time.
fn names_two_costs(breakdown: &Breakdown) -> bool {
    matches!(&breakdown.costs[..], [first, _, ..] if time_share(first, breakdown) < 60)
}

fn main_costs(breakdown: &Breakdown) -> String {
    let share = |cost: &Cost| time_share(cost, breakdown);
    match &breakdown.costs[..] {
        [] => String::new(),
        [first, second, ..] if names_two_costs(breakdown) => format!(
            ": {}% went to {}, and {}% to {}",
            share(first),
            first.description,
            share(second),
            second.description
        ),
        [first, ..] => format!(", and {}% of that went to {}", share(first), first.description),
    }
}

fn blame(total: &Breakdown, sources: &Sources) -> String {
    let subjects: &[&str] =
        if names_two_costs(total) { &["The former", "The latter"] } else { &["That work"] };
    let maker = total.costs.iter().zip(subjects).find(|(cost, _)| !cost.symbols.is_empty());
    let atoms = maker.map(|(cost, subject)| format!("{subject} was above all about {}", list(&cost.symbols)));
    let share = |suspect: &Suspect| percent(suspect.conflicts as f64, total.conflicts as f64);
    let assertion =
        total.assertions.first().map(|first| format!("{} took part in {}%", label(first), share(first)));
    let symbols =
        total.symbols.iter().take(3).map(|symbol| format!("{} in {}%", name(&symbol.text), share(symbol)));
    let symbols = Some(enumerate(&symbols.collect::<Vec<_>>())).filter(|list| !list.is_empty());
    let conflicts = counted(total.conflicts, "conflict");
    match (assertion.filter(|_| total.conflicts >= MIN_CONFLICTS), atoms) {
        (Some(assertion), Some(atoms)) => format!("{atoms}; of {conflicts}, {assertion}."),
        (Some(assertion), None) => {
            let symbols = symbols.map(|list| format!("; among the symbols, {list}")).unwrap_or_default();
            format!("Of {conflicts}, {assertion}{symbols}.")
        }
        (None, Some(atoms)) => format!("{atoms}, and the search had {conflicts}."),
        (None, None) => {
            format!("The input has {}, and the search had {conflicts}.", counted(sources.count, "assertion"))
        }
    }
}

/// An assertion as a user would look for it.
pub(super) fn label(assertion: &Suspect) -> String {
    match (&assertion.name, assertion.line) {
        _ if assertion.is_assumptions => assertion.text.clone(),
        (Some(own), Some(line)) => format!("the assertion {} on line {line}", name(own)),
        (Some(own), None) => format!("the assertion {}", name(own)),
        (None, Some(line)) => format!("the assertion on line {line}"),
        (None, None) => format!("the assertion {}", name(&assertion.text)),
    }
}

fn name(text: &str) -> String {
    let end = text.char_indices().nth(MAX_NAME).map_or(text.len(), |entry| entry.0);
    format!("{}{}", Plain(&text[..end]), if end < text.len() { "…" } else { "" })
}

pub(super) fn list(symbols: &[String]) -> String {
    enumerate(&symbols.iter().map(|symbol| name(symbol)).collect::<Vec<_>>())
}

fn enumerate(items: &[String]) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

pub(super) fn capitalized(text: &str) -> String {
    text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect()
}

pub(super) fn percent(part: f64, whole: f64) -> u32 {
    if whole > 0.0 { (100.0 * part / whole).round().min(100.0) as u32 } else { 0 }
}

pub(super) fn time_share(cost: &Cost, breakdown: &Breakdown) -> u32 {
    percent(cost.time.as_secs_f64(), breakdown.time.as_secs_f64())
}

fn time(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ ..0.01 => format!("{:.2} ms", 1e3 * seconds),
        seconds @ ..1.0 => format!("{:.0} ms", 1e3 * seconds),
        seconds => format!("{seconds:.2} s"),
    }
}

/// With commas between thousands.
pub(super) fn count(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", count(number / 1000), number % 1000) }
}

fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
}
