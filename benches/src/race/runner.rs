//! Runs every solver on every script of a folder, and compares their answers.
//!
//! One job runs all solvers on a file back to back, so that they meet about the same load on the machine.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use anyhow::{Result, ensure};
use walkdir::WalkDir;

use super::{Entry, Results};
use crate::script::Script;
use crate::solver::{Answers, Solver};

/// What to race.
pub struct Race<'a> {
    /// Searched at any depth for `.smt2` files.
    pub folder: &'a Path,
    /// The contestants.
    pub solvers: &'a [Solver],
    /// The time for one solver on one file.
    pub limit: Duration,
    /// How many processes run at once.
    pub jobs: NonZeroUsize,
}

impl Race<'_> {
    /// The results, and a line for each file on which answers contradict each other or a `:status`.
    /// `progress` hears how many files are done, and of how many.
    pub fn run(&self, mut progress: impl FnMut(usize, usize)) -> Result<(Results, Vec<String>)> {
        let paths = self.find_scripts()?;
        let (mut entries, mut disagreements) = (Vec::new(), Vec::new());
        let next = AtomicUsize::new(0);
        thread::scope(|scope| -> Result<()> {
            let (sender, receiver) = mpsc::channel();
            for _ in 0..self.jobs.get().min(paths.len()) {
                let (sender, paths, next) = (sender.clone(), &paths, &next);
                scope.spawn(move || {
                    // An error drops the receiver, which stops every job after its present file.
                    while let Some(path) = paths.get(next.fetch_add(1, Ordering::Relaxed))
                        && sender.send(self.run_file(path)).is_ok()
                    {}
                });
            }
            drop(sender);
            for result in receiver {
                let (entry, disagreement) = result?;
                disagreements.extend(disagreement.map(|text| format!("{}: {text}", entry.file)));
                entries.push(entry);
                progress(entries.len(), paths.len());
            }
            Ok(())
        })?;
        entries.sort_by(|a, b| a.file.cmp(&b.file));
        disagreements.sort();
        let solvers = self.solvers.iter().map(|solver| solver.name.clone()).collect();
        Ok((Results { solvers, limit: self.limit.as_secs_f64(), entries }, disagreements))
    }

    fn find_scripts(&self) -> Result<Vec<PathBuf>> {
        ensure!(self.folder.is_dir(), "{} is not a folder", self.folder.display());
        let mut paths = Vec::new();
        for item in WalkDir::new(self.folder).follow_links(true).sort_by_file_name() {
            let path = item?.into_path();
            if path.is_file() && path.extension().is_some_and(|extension| extension == "smt2") {
                paths.push(path);
            }
        }
        ensure!(!paths.is_empty(), "no .smt2 file is in {}", self.folder.display());
        Ok(paths)
    }

    fn run_file(&self, path: &Path) -> Result<(Entry, Option<String>)> {
        let script = Script::open(path)?;
        let mut runs = Vec::new();
        let mut opinions = vec![(":status", script.statuses.clone())];
        for solver in self.solvers {
            let (run, answers) = solver.run(&script, self.limit)?;
            runs.push(run);
            opinions.push((&solver.name, answers));
        }
        let file = path.strip_prefix(self.folder)?.to_string_lossy().into_owned();
        Ok((Entry { file, runs }, first_disagreement(&opinions, script.statuses.len())))
    }
}

/// Describes the first query that one calls satisfiable and another unsatisfiable.
fn first_disagreement(opinions: &[(&str, Answers)], queries: usize) -> Option<String> {
    (0..queries).find_map(|query| {
        let [sat, unsat] = [true, false].map(|answer| {
            let holders = opinions.iter().filter(|(_, answers)| answers.get(query) == Some(&Some(answer)));
            holders.map(|(name, _)| *name).collect::<Vec<_>>().join(", ")
        });
        (!sat.is_empty() && !unsat.is_empty())
            .then(|| format!("query {} is sat for {sat} and unsat for {unsat}", query + 1))
    })
}
