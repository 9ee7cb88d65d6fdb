//! What must be known of an SMT-LIB script before it runs: its queries, and whether it is incremental.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// A script on disk.
pub struct Script {
    /// Where it is.
    pub path: PathBuf,
    /// One entry a query: whether it is satisfiable, if a `:status` says so.
    pub statuses: Vec<Option<bool>>,
    /// Whether it has several queries, scopes or assumptions.
    pub is_incremental: bool,
    /// Whether it asks for interpolants, without which it is not solved.
    pub wants_interpolants: bool,
}

impl Script {
    /// Writes a file at `path`, and skims it.
    pub fn create(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Self> {
        let file = File::create(path).with_context(|| format!("cannot create {}", path.display()))?;
        let mut out = BufWriter::new(file);
        write(&mut out)?;
        out.flush()?;
        Self::open(path)
    }

    /// Skims the file at `path`.
    pub fn open(path: &Path) -> Result<Self> {
        let mut script = Self {
            path: path.to_owned(),
            statuses: Vec::new(),
            is_incremental: false,
            wants_interpolants: false,
        };
        let (mut status, mut is_status_next) = (None, false);
        let visit = |word: &[u8], is_command: bool| {
            match word {
                b"check-sat" | b"check-sat-assuming" if is_command => script.statuses.push(status.take()),
                b"get-interpolants" if is_command => script.wants_interpolants = true,
                b"sat" | b"unsat" if is_status_next => status = Some(word == b"sat"),
                _ => {}
            }
            script.is_incremental |= is_command && matches!(word, b"push" | b"check-sat-assuming");
            is_status_next = word == b":status";
        };
        File::open(path)
            .and_then(|file| for_each_word(BufReader::new(file), visit))
            .with_context(|| format!("cannot read {}", path.display()))?;
        script.is_incremental |= script.statuses.len() > 1;
        Ok(script)
    }
}

/// Visits each word outside comments, strings and quoted symbols, saying whether it names a command.
fn for_each_word(text: impl BufRead, mut visit: impl FnMut(&[u8], bool)) -> io::Result<()> {
    let (mut word, mut depth, mut is_command) = (Vec::new(), 0_usize, false);
    let mut skip_until = None;
    for byte in text.bytes() {
        let byte = byte?;
        if skip_until.is_some() {
            skip_until.take_if(|end| *end == byte);
            continue;
        }
        if !byte.is_ascii_whitespace() && !b"();\"|".contains(&byte) {
            word.push(byte);
            continue;
        }
        if !word.is_empty() {
            visit(&word, is_command);
            word.clear();
            is_command = false;
        }
        match byte {
            b'(' => (is_command, depth) = (depth == 0, depth + 1),
            b')' => (is_command, depth) = (false, depth.saturating_sub(1)),
            b';' => skip_until = Some(b'\n'),
            b'"' | b'|' => skip_until = Some(byte),
            _ => {}
        }
    }
    Ok(())
}
