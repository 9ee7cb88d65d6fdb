//! A race of solvers on a folder of scripts: running it, storing it, scoring it and drawing it.

pub mod cactus;
pub mod runner;
pub mod score;
pub mod table;
pub mod tsv;

use crate::solver::Run;

/// The figures of a race. Every entry has one run for each solver, in the order of `solvers`.
#[derive(Debug, PartialEq)]
pub struct Results {
    /// The names of the solvers.
    pub solvers: Vec<String>,
    /// The time limit in seconds.
    pub limit: f64,
    /// One entry a file.
    pub entries: Vec<Entry>,
}

/// The runs on one file.
#[derive(Debug, PartialEq)]
pub struct Entry {
    /// Its path below the folder of the race.
    pub file: String,
    /// One run a solver.
    pub runs: Vec<Run>,
}

impl Entry {
    /// The first `depth` folders of the path.
    pub fn group(&self, depth: usize) -> &str {
        self.file.match_indices('/').take(depth).last().map_or(".", |(end, _)| &self.file[..end])
    }
}
