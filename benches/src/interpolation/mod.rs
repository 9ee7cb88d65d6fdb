//! The cost of interpolation: the time to solve and interpolate, over the time to solve alone.

pub mod systems;

use std::path::Path;
use std::time::Duration;

use anyhow::Result;

use crate::markdown::{self, BLANK};
use crate::script::Script;
use crate::solver::{Outcome, Run, Solver};
use systems::System;

const MOST_RUNS: usize = 5;

/// How the benchmark runs.
pub struct Interpolation<'a> {
    /// Where the scripts are written.
    pub folder: &'a Path,
    /// The time for one run.
    pub limit: Duration,
    /// Divides every size.
    pub shrink: usize,
    /// The most partitions of a request.
    pub partitions: usize,
}

impl Interpolation<'_> {
    /// A Markdown table of ratios, with their geometric mean by system and overall.
    pub fn run(&self, solver: &Solver, systems: &[&System]) -> Result<String> {
        let header = [&solver.name, "Steps", "Alone", "With interpolants", "Ratio"];
        let (mut rows, mut ratios) = (vec![header.map(str::to_owned).to_vec()], Vec::new());
        let mean_row = |label: &str, ratios: &[Option<f64>]| {
            [label, "mean", "", "", &mean_cell(ratios)].map(str::to_owned).to_vec()
        };
        for system in systems {
            let first = ratios.len();
            for steps in system.sizes.map(|size| size.div_ceil(self.shrink)) {
                let alone = self.measure(solver, system, steps, false)?;
                let with = self.measure(solver, system, steps, true)?;
                let are_solved = [alone, with].iter().all(|run| run.outcome == Outcome::Solved);
                let ratio = are_solved.then(|| with.seconds / alone.seconds);
                let cells =
                    [steps.to_string(), alone.describe_time(), with.describe_time(), ratio_cell(ratio)];
                rows.push([system.name.to_owned()].into_iter().chain(cells).collect());
                ratios.push(ratio);
            }
            rows.push(mean_row(system.name, &ratios[first..]));
        }
        rows.push(mean_row("all", &ratios));
        Ok(markdown::table(&rows, 1))
    }

    fn measure(&self, solver: &Solver, system: &System, steps: usize, interpolates: bool) -> Result<Run> {
        let suffix = if interpolates { "-interpolants" } else { "" };
        let path = self.folder.join(format!("{}-{steps}{suffix}.smt2", system.name));
        let script =
            Script::create(&path, |out| system.unroll(out, steps, interpolates.then_some(self.partitions)))?;
        solver.median(&script, self.limit, MOST_RUNS, |_| false)
    }
}

fn ratio_cell(ratio: Option<f64>) -> String {
    ratio.map_or(BLANK.to_owned(), |ratio| format!("{ratio:.2}"))
}

/// A mean that leaves scripts out flatters the solver, so it says how many it has.
fn mean_cell(ratios: &[Option<f64>]) -> String {
    let logarithms: Vec<f64> = ratios.iter().flatten().map(|ratio| ratio.ln()).collect();
    let count = logarithms.len();
    let mean = ratio_cell((count > 0).then(|| (logarithms.iter().sum::<f64>() / count as f64).exp()));
    if count == ratios.len() { mean } else { format!("{mean} (only {count} of {})", ratios.len()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mean_is_geometric_and_owns_up_to_gaps() {
        assert_eq!(mean_cell(&[Some(1.0), Some(4.0)]), "2.00");
        assert_eq!(mean_cell(&[Some(3.0), None]), "3.00 (only 1 of 2)");
        assert_eq!(mean_cell(&[None]), format!("{BLANK} (only 0 of 1)"));
    }
}
