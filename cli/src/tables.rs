//! Text in columns, for people to read.

use entente_core::Options;

/// Lines up cells. The columns in `figures` are set to the right.
pub fn columns<const N: usize>(rows: &[[String; N]], figures: std::ops::Range<usize>) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(width);
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).enumerate().map(|(column, (cell, width))| {
            let padding = " ".repeat(width - cell.chars().count());
            if figures.contains(&column) { padding + cell } else { format!("{cell}{padding}") }
        });
        format!("{}\n", cells.collect::<Vec<_>>().join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

/// A line for each option: `name=value`, and what it does.
pub fn options(options: &Options) -> String {
    let setting = |name| format!("{name}={}", options.get(name).unwrap_or_default());
    let rows: Vec<_> = Options::TABLE.iter().map(|row| [setting(row.name), row.help.to_owned()]).collect();
    columns(&rows, 0..0)
}
