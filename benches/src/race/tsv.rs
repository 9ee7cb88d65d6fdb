//! The results of a race as tab-separated values.
//!
//! The full form has a row for each run. The plain form, which is only read, has the header `file` and
//! then a column of seconds for each solver, in which an unsolved file has twice the limit.

use std::collections::BTreeMap;
use std::io::{Read, Write};

use anyhow::{Context, Result, ensure};
use csv::{ReaderBuilder, StringRecord, WriterBuilder};

use super::{Entry, Results};
use crate::solver::{Outcome, Run};

const HEADER: [&str; 6] = ["file", "solver", "outcome", "seconds", "peak_bytes", "limit"];

/// Writes the full form.
pub fn write(results: &Results, output: impl Write) -> Result<()> {
    let mut writer = WriterBuilder::new().delimiter(b'\t').from_writer(output);
    writer.write_record(HEADER)?;
    let limit = results.limit.to_string();
    for entry in &results.entries {
        for (solver, run) in results.solvers.iter().zip(&entry.runs) {
            let seconds = format!("{:.6}", run.seconds);
            let peak = run.peak_bytes.map(|bytes| bytes.to_string()).unwrap_or_default();
            writer.write_record([&entry.file, solver, run.outcome.name(), &seconds, &peak, &limit])?;
        }
    }
    Ok(writer.flush()?)
}

/// Reads either form. The plain one does not record its limit, and takes `plain_limit`.
pub fn read(input: impl Read, plain_limit: f64) -> Result<Results> {
    let mut reader = ReaderBuilder::new().delimiter(b'\t').from_reader(input);
    let header = reader.headers()?.clone();
    ensure!(header.len() > 1 && &header[0] == "file", "the header must be `file` and at least one solver");
    let rows: Vec<StringRecord> = reader.records().collect::<Result<_, _>>()?;
    ensure!(!rows.is_empty(), "no row follows the header");
    if header.iter().eq(HEADER) { read_full(&rows) } else { read_plain(&header, &rows, plain_limit) }
}

fn read_full(rows: &[StringRecord]) -> Result<Results> {
    let limit = parse_seconds(&rows[0][5])?;
    ensure!(limit > 0.0, "the limit must be positive");
    let mut solvers: Vec<String> = Vec::new();
    let mut files: BTreeMap<&str, BTreeMap<&str, Run>> = BTreeMap::new();
    for row in rows {
        let [file, solver, outcome, seconds, peak, row_limit] = std::array::from_fn(|column| &row[column]);
        ensure!(parse_seconds(row_limit)? == limit, "{file} ran under another limit");
        if !solvers.iter().any(|known| known == solver) {
            solvers.push(solver.to_owned());
        }
        let run = parse_run(outcome, seconds, peak).with_context(|| format!("{solver} on {file}"))?;
        ensure!(files.entry(file).or_default().insert(solver, run).is_none(), "{solver} ran {file} twice");
    }
    let entry = |(file, runs): (&str, BTreeMap<&str, Run>)| {
        ensure!(runs.len() == solvers.len(), "not every solver ran {file}");
        Ok(Entry { file: file.to_owned(), runs: solvers.iter().map(|name| runs[name.as_str()]).collect() })
    };
    let entries = files.into_iter().map(entry).collect::<Result<_>>()?;
    Ok(Results { solvers, limit, entries })
}

fn read_plain(header: &StringRecord, rows: &[StringRecord], limit: f64) -> Result<Results> {
    let run = |cell: &str| {
        let seconds = parse_seconds(cell)?;
        let outcome = if seconds < 2.0 * limit { Outcome::Solved } else { Outcome::Timeout };
        ensure!(seconds <= 2.0 * limit, "{seconds} s is more than twice the limit of {limit} s");
        Ok(Run { outcome, seconds, peak_bytes: None })
    };
    let entry = |row: &StringRecord| {
        let runs = row.iter().skip(1).map(run).collect::<Result<_>>().with_context(|| row[0].to_owned())?;
        Ok(Entry { file: row[0].to_owned(), runs })
    };
    let solvers = header.iter().skip(1).map(String::from).collect();
    Ok(Results { solvers, limit, entries: rows.iter().map(entry).collect::<Result<_>>()? })
}

fn parse_run(outcome: &str, seconds: &str, peak: &str) -> Result<Run> {
    let known = Outcome::ALL.into_iter().find(|known| known.name() == outcome);
    Ok(Run {
        outcome: known.with_context(|| format!("`{outcome}` is not an outcome"))?,
        seconds: parse_seconds(seconds)?,
        peak_bytes: if peak.is_empty() { None } else { Some(peak.parse()?) },
    })
}

fn parse_seconds(cell: &str) -> Result<f64> {
    let seconds = cell.trim().parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0);
    seconds.with_context(|| format!("`{cell}` is not a number of seconds"))
}
