//! The profile's answer in words: which part took the most time, what it was doing, and what to try.

use std::cmp::Reverse;
use std::time::Duration;

use super::Recording;
use crate::summary::Summary;

/// A part of the run. No two overlap.
pub struct Part {
    pub label: &'static str,
    pub time: Duration,
    /// What the part was busy with.
    pub activity: String,
}

/// The phases, with the search divided among the theories. The longest comes first.
pub fn parts(summary: &Summary) -> Vec<Part> {
    let phases = summary.times("phases").filter(|&(name, _)| name != "search");
    let part = |(name, time)| {
        let (label, activity) = describe(name, summary);
        Part { label, time, activity }
    };
    let mut parts: Vec<Part> = phases.chain(summary.times("theories")).map(part).collect();
    parts.sort_by_key(|part| Reverse(part.time));
    parts
}

fn describe(name: &'static str, summary: &Summary) -> (&'static str, String) {
    let counts = |group, names: &[&str]| {
        let phrase = |name: &&str| format!("{}: {}", name.replace('_', " "), summary.count(group, name));
        names.iter().map(phrase).collect::<Vec<_>>().join(", ")
    };
    match name {
        "parse" => ("Reading the script", "parsing and checking sorts".to_owned()),
        "preprocess" => ("Preprocessing", "simplifying the assertions".to_owned()),
        "encode" => ("Encoding", counts("sat", &["variables"])),
        "model" => ("Building models", "giving each symbol a value".to_owned()),
        "sat" => ("Boolean search", counts("sat", &["conflicts", "decisions"])),
        "functions" => ("Functions", counts("euf", &["merges", "conflicts"])),
        "simplex" => ("Simplex", counts("arithmetic", &["pivots", "conflicts"])),
        "integers" => ("Integer search", counts("arithmetic", &["branches", "cuts"])),
        "arrays_and_datatypes" => (
            "Arrays and datatypes",
            counts("lemmas", &["store_paths", "extensionality", "constructor_splits"]),
        ),
        "combination" => ("Combination", counts("combination", &["final_checks", "shared_terms"])),
        _ => (name, String::new()),
    }
}

/// What the counters say about the combination's part in the cost.
pub fn on_combination(summary: &Summary, recording: &Recording) -> String {
    let [shared, proposed, refuted] = ["shared_terms", "equalities_proposed", "equalities_refuted"]
        .map(|name| summary.count("combination", name));
    if shared == 0 {
        return "The theories share no terms, so the choice of strategy does not matter here.".to_owned();
    }
    if proposed == 0 {
        return format!("The strategy introduced no equality between the {shared} shared terms.");
    }
    let introduced = format!("Equalities introduced between the {shared} shared terms: {proposed}.");
    match recording.theories.leaders(1).first() {
        None => format!("{introduced} None was refuted."),
        Some((theory, _)) => format!(
            "{introduced} Refutations: {refuted}, most often by {theory}. The search that they cause counts \
             towards the other parts; “entente compare” shows whether another strategy needs less."
        ),
    }
}
