//! The figures by which solvers are compared on a set of files. Solvers are named by their place.

use super::{Entry, Results};
use crate::solver::Outcome;

/// Seconds added to both sides of a file's ratio, so that noise on instant files does not rule the mean.
pub const SHIFT: f64 = 0.05;

/// Some files of a race, at least one.
pub struct Group<'a> {
    results: &'a Results,
    entries: Vec<&'a Entry>,
}

impl<'a> Group<'a> {
    /// The files that `keep` chooses.
    pub fn new(results: &'a Results, keep: impl Fn(&Entry) -> bool) -> Self {
        Self { results, entries: results.entries.iter().filter(|entry| keep(entry)).collect() }
    }

    /// The number of files.
    pub fn files(&self) -> usize {
        self.entries.len()
    }

    /// The number of files that `solver` solved.
    pub fn solved(&self, solver: usize) -> usize {
        self.entries.iter().filter(|entry| entry.runs[solver].outcome == Outcome::Solved).count()
    }

    /// The total time, in which an unsolved file counts as twice the limit.
    pub fn par2(&self, solver: usize) -> f64 {
        self.entries.iter().map(|entry| self.cost(entry, solver)).sum()
    }

    /// PAR-2 over that of the best other solver, if there is one.
    pub fn par2_ratio(&self, solver: usize) -> Option<f64> {
        Some(self.par2(solver) / self.par2(self.rival(solver)?))
    }

    /// The geometric mean over files of the shifted cost over that of the best other solver.
    pub fn mean_ratio(&self, solver: usize) -> Option<f64> {
        let rival = self.rival(solver)?;
        let ratio = |entry| (self.cost(entry, solver) + SHIFT) / (self.cost(entry, rival) + SHIFT);
        let logarithms: f64 = self.entries.iter().map(|entry| ratio(entry).ln()).sum();
        Some((logarithms / self.files() as f64).exp())
    }

    /// The share of files on which the peak memory of `solver` is at most that of `other`, if recorded.
    pub fn memory_share(&self, solver: usize, other: usize) -> Option<f64> {
        let mut count = 0;
        for entry in &self.entries {
            count += usize::from(entry.runs[solver].peak_bytes? <= entry.runs[other].peak_bytes?);
        }
        Some(count as f64 / self.files() as f64)
    }

    /// The other solver with the least PAR-2.
    fn rival(&self, solver: usize) -> Option<usize> {
        let others = (0..self.results.solvers.len()).filter(|&other| other != solver);
        others.min_by(|&a, &b| self.par2(a).total_cmp(&self.par2(b)))
    }

    fn cost(&self, entry: &Entry, solver: usize) -> f64 {
        let run = entry.runs[solver];
        if run.outcome == Outcome::Solved { run.seconds } else { 2.0 * self.results.limit }
    }
}
