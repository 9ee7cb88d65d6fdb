//! `--profile text`: what the page says first, in a screenful.

use entente_core::{Answer, Profile, QueryProfile};

use super::bars::{self, Bar, Bars};
use crate::summary::Summary;
use crate::{tables, text};

/// The length of each ranking.
const LEADERS: usize = 5;
/// The text of an assertion is cut at so many characters.
const MAX_DETAIL: usize = 72;

pub fn text(profile: &Profile, summary: &Summary) -> String {
    let mut report: String = profile
        .to_string()
        .lines()
        .map(|sentence| {
            text::plain(sentence)
                + "
"
        })
        .collect();
    // The sentences tell only of what has stopped a query.
    if summary.ending != "finished"
        && profile.answers.iter().all(|entry| !matches!(entry.0, Answer::Unknown(_)))
    {
        report += &format!(
            "The run ended early: {}.
",
            summary.ending
        );
    }
    let Bars { costs, assertions, symbols } = Bars::of(&profile.total, LEADERS);
    let queries = profile.queries.iter().take(if profile.queries.len() > 1 { LEADERS } else { 0 });
    let queries: Vec<Bar> = queries.map(|query| query_bar(query, profile)).collect();
    let caveat = if profile.total.is_estimate { " (estimated from a sample)" } else { "" };
    for (heading, bars) in [
        ("Time".to_owned(), costs),
        (format!("Assertions, by the conflicts that they took part in{caveat}"), assertions),
        ("Symbols, likewise".to_owned(), symbols),
        ("Slowest queries".to_owned(), queries),
    ] {
        if !bars.is_empty() {
            report += &format!(
                "\n{heading}\n{}",
                tables::columns(&bars.into_iter().map(row).collect::<Vec<_>>(), 0..2)
            );
        }
    }
    report
}

fn query_bar(query: &QueryProfile, profile: &Profile) -> Bar {
    let Bars { costs, assertions, .. } = Bars::of(&query.breakdown, 1);
    let leaders = costs.iter().chain(&assertions).map(|bar| format!("{} {}%", bar.label, bar.percent));
    Bar {
        label: bars::title(query),
        detail: leaders.collect::<Vec<_>>().join("; "),
        figure: text::time(query.breakdown.time),
        percent: bars::percent(query.breakdown.time.as_secs_f64(), profile.total.time.as_secs_f64()),
    }
}

fn row(Bar { label, mut detail, figure, percent }: Bar) -> [String; 4] {
    if let Some((end, _)) = detail.char_indices().nth(MAX_DETAIL) {
        detail.replace_range(end.., "…");
    }
    [format!("{percent:5}%"), figure, label, detail]
}
