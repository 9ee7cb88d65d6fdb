//! The sum of the records of some queries.

use std::cmp::Reverse;
use std::hash::Hash;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::sources::Sources;
use crate::context::Context;
use crate::engine::{Findings, Share};
use crate::report::{Breakdown, Cost, Suspect};

/// The length of a ranking.
const LEADERS: usize = 10;
/// When a ranking has so many candidates, the worse half is forgotten.
const CAPACITY: usize = 4096;

#[derive(Clone, Default)]
pub(super) struct Totals {
    conflicts: u64,
    /// The conflicts that the shares are out of.
    covered: u64,
    is_estimate: bool,
    /// Each with the time of the query that its symbols are from.
    costs: Vec<(Cost, Duration)>,
    assertions: Ranking<(u64, usize)>,
    symbols: Ranking<String>,
}

#[derive(Clone)]
struct Entry {
    suspect: Suspect,
    is_conjunction: bool,
    share: Share,
}

#[derive(Clone, Default)]
struct Ranking<K>(FxHashMap<K, Entry>);

impl<K: Clone + Eq + Hash> Ranking<K> {
    fn add(&mut self, key: &K, share: Share, describe: impl FnOnce() -> Option<(Suspect, bool)>) {
        if let Some(entry) = self.0.get_mut(key) {
            entry.share.conflicts += share.conflicts;
            entry.share.credit += share.credit;
        } else if let Some((suspect, is_conjunction)) = describe() {
            if self.0.len() == CAPACITY {
                let mut entries: Vec<(K, Entry)> = self.0.drain().collect();
                entries.sort_by(|a, b| b.1.share.rank(&a.1.share));
                self.0.extend(entries.into_iter().take(CAPACITY / 2));
            }
            self.0.insert(key.clone(), Entry { suspect, is_conjunction, share });
        }
    }

    fn leaders(&self) -> impl Iterator<Item = &Entry> {
        let mut entries: Vec<&Entry> = self.0.values().collect();
        let order = |entry: &'_ Entry| (entry.suspect.line, entry.suspect.text.clone());
        entries.sort_by(|a, b| b.share.rank(&a.share).then_with(|| order(a).cmp(&order(b))));
        entries.into_iter().take(LEADERS)
    }
}

impl Cost {
    pub(super) fn plain(name: &'static str, description: &'static str, time: Duration) -> Self {
        Self { name, description, time, ..Self::default() }
    }
}

impl Totals {
    pub fn add_query(&mut self, findings: &Findings, time: Duration, sources: &Sources, context: &Context) {
        self.conflicts += findings.conflicts;
        self.covered += findings.covered;
        self.is_estimate |= findings.is_estimate;
        findings.costs.iter().for_each(|cost| self.add_cost(cost.clone()));
        let rest = time.saturating_sub(findings.costs.iter().map(|cost| cost.time).sum());
        self.add_cost(Cost::plain(
            "checks and upkeep",
            "setting queries up, and any checks of their answers",
            rest,
        ));
        for &(place, share) in &findings.assertions {
            self.assertions.add(&sources.key(place), share, || sources.describe(place, context));
        }
        for (name, share) in &findings.symbols {
            self.symbols
                .add(name, *share, || Some((Suspect { text: name.clone(), ..Suspect::default() }, false)));
        }
    }

    pub fn add_cost(&mut self, cost: Cost) {
        let time = cost.time;
        let Some((sum, longest)) = self.costs.iter_mut().find(|entry| entry.0.name == cost.name) else {
            return self.costs.push((cost, time));
        };
        (sum.time, sum.conflicts, sum.atoms) =
            (sum.time + time, sum.conflicts + cost.conflicts, sum.atoms + cost.atoms);
        if !cost.symbols.is_empty() && (time > *longest || sum.symbols.is_empty()) {
            (sum.symbols, sum.constants, sum.functions, *longest) =
                (cost.symbols, cost.constants, cost.functions, time);
        }
    }

    /// Whether the assertion that leads is a conjunction.
    pub fn is_led_by_conjunction(&self) -> bool {
        self.assertions.leaders().next().is_some_and(|entry| entry.is_conjunction)
    }

    pub fn breakdown(&self) -> Breakdown {
        let scaled = |count: f64| (count * self.conflicts as f64 / self.covered.max(1) as f64).round() as u64;
        let cost = |(cost, _): &(Cost, _)| Cost { conflicts: scaled(cost.conflicts as f64), ..cost.clone() };
        let mut costs: Vec<Cost> =
            self.costs.iter().filter(|entry| !entry.0.time.is_zero()).map(cost).collect();
        costs.sort_by_key(|cost| Reverse(cost.time));
        let suspect =
            |entry: &Entry| Suspect { conflicts: scaled(entry.share.conflicts), ..entry.suspect.clone() };
        Breakdown {
            time: costs.iter().map(|cost| cost.time).sum(),
            conflicts: self.conflicts,
            is_estimate: self.is_estimate,
            costs,
            assertions: self.assertions.leaders().map(suspect).collect(),
            symbols: self.symbols.leaders().map(suspect).collect(),
        }
    }
}
