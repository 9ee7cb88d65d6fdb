//! The figures that `templates/profile.html` lays out. The template escapes all text.

use std::path::Path;

use askama::Template;
use entente_core::{Profile, QueryProfile};

use super::bars::{self, Bar, Bars, percent};
use super::tally::Tally;
use super::timeline::Series;
use super::{Recording, findings};
use crate::method::{Method, Methods};
use crate::summary::Summary;
use crate::text;

/// The length of each ranking.
const LEADERS: usize = 10;
/// And of those of one query among several.
const LEADERS_OF_QUERY: usize = 3;
/// The height of a chart, in the units of its path.
const CHART_HEIGHT: u64 = 100;

#[derive(Template)]
#[template(path = "profile.html")]
pub struct ProfilePage {
    input: String,
    method: Method,
    /// What proofs have replaced.
    replacement: Option<String>,
    alarms: Vec<String>,
    headlines: Vec<(&'static str, String)>,
    sentences: Vec<String>,
    advice: Vec<String>,
    whole: Bars,
    is_estimate: bool,
    /// Empty if there was only one.
    queries: Vec<Query>,
    on_combination: String,
    on_shared_theories: Option<String>,
    charts: Vec<Chart>,
    span: String,
    total: String,
    rankings: Vec<Ranking>,
    groups: Vec<(&'static str, Vec<(&'static str, String)>)>,
}

struct Query {
    title: String,
    time: String,
    bars: Bars,
}

struct Chart {
    title: &'static str,
    total: u64,
    peak: u64,
    spans: usize,
    /// An SVG path with a column of width 1 for each span.
    path: String,
}

struct Ranking {
    title: &'static str,
    bars: Vec<Bar>,
    is_approximate: bool,
}

impl ProfilePage {
    pub fn new(
        file: Option<&Path>,
        methods: &Methods,
        summary: &Summary,
        profile: &Profile,
        recording: &Recording,
    ) -> Self {
        let query = |query: &QueryProfile| Query {
            title: bars::title(query),
            time: text::time(query.breakdown.time),
            bars: Bars::of(&query.breakdown, LEADERS_OF_QUERY),
        };
        let mut timeline = recording.timeline.clone();
        let spans = timeline.reach(summary.total) + 1;
        let chart = |title, series| Chart::new(title, &timeline.counts(series)[..spans]);
        let refuted = summary.count("combination", "equalities_refuted");
        let charts = [
            chart("Proposals", Series::Proposals),
            chart("Refutations", Series::Refutations),
            chart("Mutations", Series::Mutations),
            chart("Exchanges", Series::Exchanges),
        ];
        let rankings = [
            Ranking::new("Shared terms", &recording.terms, refuted),
            Ranking::new("Functions over them", &recording.functions, refuted),
            Ranking::new("Refuted by", &recording.theories, refuted),
        ];
        Self {
            input: file.map_or("standard input".to_owned(), |path| text::name(&path.to_string_lossy())),
            method: methods.used.clone(),
            replacement: methods.replacement(),
            alarms: findings::alarms(summary),
            headlines: headlines(summary, &methods.used),
            sentences: profile.summary.iter().map(|sentence| text::plain(sentence)).collect(),
            advice: profile.advice.iter().map(|advice| text::plain(&advice.text)).collect(),
            is_estimate: profile.total.is_estimate,
            whole: Bars::of(&profile.total, LEADERS),
            queries: profile.queries.iter().filter(|_| profile.queries.len() > 1).map(query).collect(),
            on_combination: findings::on_combination(summary, recording),
            on_shared_theories: findings::on_shared_theories(summary),
            charts: charts.into_iter().filter(|chart| chart.total > 0).collect(),
            span: text::time(timeline.span),
            total: text::time(summary.total),
            rankings: rankings.into_iter().filter(|ranking| !ranking.bars.is_empty()).collect(),
            groups: summary.groups(),
        }
    }
}

fn headlines(summary: &Summary, method: &Method) -> Vec<(&'static str, String)> {
    let mut headlines = vec![("time", text::time(summary.total))];
    headlines.extend(summary.peak_memory.map(|bytes| ("peak memory", text::mebibytes(bytes))));
    let counters = [
        (if method.counts_boolean_search() { "conflicts" } else { "theory conflicts" }, "sat", "conflicts"),
        ("shared terms", "combination", "shared_terms"),
        ("final checks", "combination", "final_checks"),
        ("equalities", "combination", "equalities_proposed"),
    ];
    headlines.extend(counters.map(|(label, group, name)| (label, summary.count(group, name).to_string())));
    headlines
}

impl Chart {
    fn new(title: &'static str, counts: &[u64]) -> Self {
        let peak = counts.iter().copied().max().unwrap_or(0);
        let column = |(span, &count): (usize, &u64)| {
            // A single event stays visible beside a tall peak.
            let height = (CHART_HEIGHT * count / peak).max(3);
            format!("M{span} {CHART_HEIGHT}v-{height}h.85v{height}z")
        };
        let path = counts.iter().enumerate().filter(|&(_, &count)| count > 0).map(column).collect();
        Self { title, total: counts.iter().sum(), peak, spans: counts.len(), path }
    }
}

impl Ranking {
    fn new(title: &'static str, tally: &Tally, refuted: u64) -> Self {
        let bar = |(name, count): (&str, u64)| Bar {
            label: name.to_owned(),
            detail: String::new(),
            figure: count.to_string(),
            percent: percent(count as f64, refuted as f64),
        };
        let bars = tally.leaders(LEADERS).into_iter().map(bar).collect();
        Self { title, bars, is_approximate: tally.has_forgotten }
    }
}
