//! The Markdown table of a race: a row for each group of files and solver, and then the totals.

use std::collections::BTreeSet;

use super::Results;
use super::score::{Group, SHIFT};
use crate::markdown::{self, BLANK};

/// The table with its key. Files are grouped by their first `depth` folders.
pub fn render(results: &Results, depth: usize) -> String {
    let names: BTreeSet<&str> = results.entries.iter().map(|entry| entry.group(depth)).collect();
    let mut groups: Vec<(&str, Group)> = names
        .into_iter()
        .map(|name| (name, Group::new(results, |entry| entry.group(depth) == name)))
        .collect();
    if groups.len() > 1 {
        groups.push(("**all**", Group::new(results, |_| true)));
    }

    let has_memory = results.entries.iter().flat_map(|entry| &entry.runs).any(|run| run.peak_bytes.is_some());
    let memory_columns = if has_memory && results.solvers.len() > 1 { &results.solvers[..] } else { &[] };
    let mut header =
        ["Group", "Solver", "Solved", "PAR-2 (s)", "PAR-2 ratio", "Mean ratio"].map(String::from).to_vec();
    header.extend(memory_columns.iter().map(|name| format!("Memory ≤ {name}")));

    let mut rows = vec![header];
    for (group_name, group) in &groups {
        for (solver, name) in results.solvers.iter().enumerate() {
            let label = if solver == 0 { group_name } else { "" };
            let mut row = vec![label.to_owned(), name.clone()];
            row.extend(time_cells(group, solver));
            row.extend((0..memory_columns.len()).map(|other| memory_cell(group, solver, other)));
            rows.push(row);
        }
    }
    format!(
        "{}\nPAR-2 is the total time, with twice the limit of {} s for an unsolved file. Ratios are to the \
         other solver with\nthe least PAR-2 in the group; the mean is geometric, with {SHIFT} s added to \
         each time.\n",
        markdown::table(&rows, 2),
        results.limit
    )
}

fn time_cells(group: &Group, solver: usize) -> [String; 4] {
    let ratio = |ratio: Option<f64>| ratio.map_or(BLANK.to_owned(), |ratio| format!("{ratio:.2}"));
    [
        format!("{}/{}", group.solved(solver), group.files()),
        format!("{:.2}", group.par2(solver)),
        ratio(group.par2_ratio(solver)),
        ratio(group.mean_ratio(solver)),
    ]
}

fn memory_cell(group: &Group, solver: usize, other: usize) -> String {
    let share = group.memory_share(solver, other).filter(|_| other != solver);
    share.map_or(BLANK.to_owned(), |share| format!("{:.0}%", 100.0 * share))
}
