//! Markdown tables, padded so that they also read well in a terminal.

/// What a cell shows when there is no figure.
pub const BLANK: &str = "–";

/// A table whose first row is the header. The first `labels` columns are text, and the others figures.
pub fn table(rows: &[Vec<String>], labels: usize) -> String {
    let rows: Vec<Vec<String>> =
        rows.iter().map(|row| row.iter().map(|cell| cell.replace('|', "\\|")).collect()).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max);
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let pad = |(column, (cell, &width)): (usize, (&String, &usize))| {
            if column < labels { format!("| {cell:<width$} ") } else { format!("| {cell:>width$} ") }
        };
        row.iter().zip(&widths).enumerate().map(pad).collect::<String>() + "|\n"
    };
    let dashes = |column: usize| "-".repeat(widths[column] - 1) + if column < labels { "-" } else { ":" };
    let rule = (0..widths.len()).map(dashes).collect();
    [&rows[0], &rule].into_iter().chain(&rows[1..]).map(line).collect()
}
