//! What the statistics of a run add to its profile, in words.

use entente_core::Reason;

use super::Recording;
use crate::summary::Summary;

/// What cut the run, or some of its queries, short.
pub fn alarms(summary: &Summary) -> Vec<String> {
    let Summary { ending, reasons_unknown, .. } = summary;
    let mut alarms =
        Vec::from_iter((ending != "finished").then(|| format!("The run ended early: {ending}.")));
    let reasons = reasons_unknown.iter().filter(|&reason| reason != ending);
    alarms.extend(reasons.map(|reason| format!("A query was left undecided: {reason}.")));
    alarms
}

/// What the counters say about the combination's part in the cost. A count of zero shows that there was nothing
/// to count only if every query came to its end.
pub fn on_combination(summary: &Summary, recording: &Recording) -> String {
    let [shared, proposed, refuted] = ["shared_terms", "equalities_proposed", "equalities_refuted"]
        .map(|name| summary.count("combination", name));
    // An incomplete search has run to its end.
    let was_stopped = summary.reasons_unknown.iter().any(|reason| *reason != Reason::Incomplete.to_string());
    let finding = match (shared, proposed, was_stopped) {
        _ if !recording.has_query => "No query was begun.",
        (0, 0, false) => "The search met no shared terms, so the choice of strategy did not matter here.",
        (0, 0, true) => "No shared term had been met when the work stopped. There may be some all the same.",
        (_, 0, false) => "The strategy introduced no equality between the shared terms.",
        (_, 0, true) => {
            "The work stopped before the strategy had introduced an equality between the shared terms."
        }
        _ => return on_equalities(proposed, refuted, recording),
    };
    finding.to_owned()
}

/// What was exchanged between theories that share more than equality, if anything was.
pub fn on_shared_theories(summary: &Summary) -> Option<String> {
    let counters = [
        ("ranges of measures", "lemmas", "ranges"),
        ("counting lemmas", "lemmas", "counting"),
        ("lemmas on the sizes of sets", "lemmas", "set_sizes"),
        ("Venn regions", "sets", "regions"),
        ("Venn regions found empty", "sets", "empty_regions"),
        ("regions that modal operators asked for", "modal", "regions_asked"),
        ("of those, found empty", "modal", "regions_empty"),
    ];
    let counts = counters.iter().map(|&(label, group, name)| (label, summary.count(group, name)));
    let phrases: Vec<_> =
        counts.filter(|count| count.1 > 0).map(|(label, count)| format!("{label}: {count}")).collect();
    (!phrases.is_empty())
        .then(|| format!("The theories share more than equality. They exchanged {}.", phrases.join("; ")))
}

fn on_equalities(proposed: u64, refuted: u64, recording: &Recording) -> String {
    let introduced = format!("Equalities introduced between the shared terms: {proposed}.");
    if refuted == 0 {
        return format!("{introduced} None was refuted.");
    }
    let leader = recording.theories.leaders(1).first().map(|(theory, _)| format!(", most often by {theory}"));
    format!(
        "{introduced} Refutations: {refuted}{}. “entente compare” shows whether another strategy needs less.",
        leader.unwrap_or_default()
    )
}
