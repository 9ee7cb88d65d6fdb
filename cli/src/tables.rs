//! The tables that people read: statistics and options.

use std::time::Duration;

use entente_core::{Measure, Options, Statistics};

/// A heading for each group with a line for each entry, and then the time of the whole run.
pub fn statistics(statistics: &Statistics, total: Duration) -> String {
    let entries: Vec<_> = statistics.entries().chain([("run", "total", Measure::Time(total))]).collect();
    let width = entries.iter().map(|(_, name, _)| name.len()).max().unwrap_or(0);
    let mut table = String::new();
    for group in entries.chunk_by(|left, right| left.0 == right.0) {
        table += &format!("{}\n", group[0].0);
        for &(_, name, measure) in group {
            let figure = match measure {
                Measure::Count(count) => count.to_string(),
                Measure::Time(time) => format!("{:.3} s", time.as_secs_f64()),
                _ => continue,
            };
            table += &format!("  {name:width$} {figure:>12}\n");
        }
    }
    table
}

/// A line for each option: `name=value`, and what it does.
pub fn options(options: &Options) -> String {
    let setting = |name| format!("{name}={}", options.get(name).unwrap_or_default());
    let rows: Vec<_> = Options::TABLE.iter().map(|row| (setting(row.name), row.help)).collect();
    let width = rows.iter().map(|(setting, _)| setting.len()).max().unwrap_or(0);
    rows.iter().map(|(setting, help)| format!("{setting:width$}  {help}\n")).collect()
}
