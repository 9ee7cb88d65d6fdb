//! What a run has cost, as the table and the JSON of `--stats`.

use std::time::{Duration, Instant};

use entente_core::{Ending, Measure, Solver, Statistics};
use serde_json::{Value, json};

use crate::{tables, text};

/// Changes when a member is removed or changes its meaning.
const VERSION: u32 = 1;

pub struct Summary {
    pub statistics: Statistics,
    /// `finished`, `error`, or the reason for which the run was stopped.
    pub ending: String,
    /// Why queries were left undecided, in the words of `(get-info :reason-unknown)`.
    pub reasons_unknown: Vec<String>,
    pub total: Duration,
    /// In bytes, where the system tells.
    pub peak_memory: Option<u64>,
}

impl Summary {
    /// A run without an `ending` ended in an error.
    pub fn of(solver: &Solver, ending: Option<Ending>, start: Instant) -> Self {
        let ending = match ending {
            Some(Ending::Stopped(reason)) => reason.to_string(),
            Some(_) => "finished".to_owned(),
            None => "error".to_owned(),
        };
        Self {
            statistics: solver.statistics(),
            ending,
            reasons_unknown: solver.reasons_unknown().iter().map(ToString::to_string).collect(),
            total: start.elapsed(),
            peak_memory: peak_memory(),
        }
    }

    pub fn count(&self, group: &str, name: &str) -> u64 {
        self.statistics.count(group, name).unwrap_or(0)
    }

    /// Each group, with the name and the figure of each of its entries.
    pub fn groups(&self) -> Vec<(&'static str, Vec<(&'static str, String)>)> {
        let figure = |measure| match measure {
            Measure::Count(count) => count.to_string(),
            Measure::Time(time) => format!("{:.3} s", time.as_secs_f64()),
            _ => String::new(),
        };
        let entries: Vec<_> = self.statistics.entries().collect();
        let groups = entries.chunk_by(|left, right| left.0 == right.0);
        let mut run = vec![("ending", self.ending.clone())];
        if !self.reasons_unknown.is_empty() {
            run.push(("undecided", self.reasons_unknown.join(", ")));
        }
        run.push(("total", figure(Measure::Time(self.total))));
        run.extend(self.peak_memory.map(|bytes| ("peak_memory", text::mebibytes(bytes))));
        groups
            .map(|group| (group[0].0, group.iter().map(|entry| (entry.1, figure(entry.2))).collect()))
            .chain([("run", run)])
            .collect()
    }

    pub fn table(&self) -> String {
        let mut rows = Vec::new();
        for (group, entries) in self.groups() {
            rows.push([group.to_owned(), String::new()]);
            rows.extend(entries.into_iter().map(|(name, figure)| [format!("  {name}"), figure]));
        }
        tables::columns(&rows, 1..2)
    }

    /// Times are in seconds.
    pub fn json(&self) -> Value {
        let mut object = json!({
            "version": VERSION,
            "ending": self.ending,
            "reasons_unknown": self.reasons_unknown,
            "total_seconds": self.total.as_secs_f64(),
            "peak_memory_bytes": self.peak_memory,
        });
        for (group, name, measure) in self.statistics.entries() {
            object[group][name] = match measure {
                Measure::Count(count) => count.into(),
                Measure::Time(time) => time.as_secs_f64().into(),
                _ => Value::Null,
            };
        }
        object
    }
}

/// The high-water mark of resident memory. Only Linux has this file.
fn peak_memory() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let figure = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"))?;
    figure.trim().parse::<u64>().ok()?.checked_mul(1024)
}
