//! The rankings of a profile, as the page and the terminal both show them.

use entente_core::{Answer, Breakdown, Cost, QueryProfile, Suspect};

use crate::text;

/// All its text is [plain](text::plain).
pub struct Bar {
    pub label: String,
    /// A description, or the text of an assertion.
    pub detail: String,
    pub figure: String,
    pub percent: f64,
}

pub struct Bars {
    pub costs: Vec<Bar>,
    pub assertions: Vec<Bar>,
    pub symbols: Vec<Bar>,
}

impl Bars {
    /// The two rankings of what the user wrote, with their titles.
    pub fn rankings(&self) -> [(&'static str, &[Bar]); 2] {
        [("Assertions", &self.assertions), ("Symbols", &self.symbols)]
    }

    /// At most `limit` of each, and none whose share rounds to nothing.
    pub fn of(breakdown: &Breakdown, limit: usize) -> Self {
        let cost = |cost: &Cost| Bar {
            label: cost.name.to_owned(),
            detail: cost.description.to_owned(),
            figure: text::time(cost.time),
            percent: percent(cost.time.as_secs_f64(), breakdown.time.as_secs_f64()),
        };
        let bar = |suspect: &Suspect, label, detail| Bar {
            label,
            detail,
            figure: suspect.conflicts.to_string(),
            percent: percent(suspect.conflicts as f64, breakdown.conflicts as f64),
        };
        let assertion = |suspect: &Suspect| {
            let place = suspect
                .line
                .map(|line| format!("line {line}"))
                .into_iter()
                .chain(suspect.name.as_deref().map(text::name));
            bar(suspect, place.collect::<Vec<_>>().join(", "), text::name(&suspect.text))
        };
        let symbol = |suspect: &Suspect| bar(suspect, text::name(&suspect.text), String::new());
        let first =
            |bars: &mut dyn Iterator<Item = Bar>| bars.filter(|bar| bar.percent > 0.0).take(limit).collect();
        Self {
            costs: first(&mut breakdown.costs.iter().map(cost)),
            assertions: first(&mut breakdown.assertions.iter().map(assertion)),
            symbols: first(&mut breakdown.symbols.iter().map(symbol)),
        }
    }
}

/// Which query it is.
pub fn title(query: &QueryProfile) -> String {
    let line = query.line.map(|line| format!(", line {line}")).unwrap_or_default();
    match query.answer {
        Answer::Unknown(reason) => format!("query {}{line}: unknown ({reason})", query.number),
        answer => format!("query {}{line}: {answer}", query.number),
    }
}

pub fn percent(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { (100.0 * part / whole).round().min(100.0) } else { 0.0 }
}
