//! The text that has been read lately, kept so that an error can show its line.
//!
//! It is held in two stretches, each with the position at which it begins. When the newer one is full the
//! older one is dropped, so keeping costs a copy, and lines are counted only when one is asked for.

use crate::encoding::decode;
use crate::error::Position;

const STRETCH_BYTES: usize = 1 << 20;

/// A line of the input, or as much of it as is known, split at a position. It is not escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceLine {
    /// The text before the position.
    pub before: String,
    /// The text from the position on.
    pub after: String,
}

pub(crate) struct History {
    older: Stretch,
    newer: Stretch,
}

struct Stretch {
    start: Position,
    bytes: Vec<u8>,
}

impl History {
    pub fn new(start: Position) -> Self {
        Self { older: Stretch { start, bytes: Vec::new() }, newer: Stretch { start, bytes: Vec::new() } }
    }

    /// Adds `bytes`, after which the input is at `end`.
    pub fn record(&mut self, bytes: &[u8], end: Position) {
        self.newer.bytes.extend_from_slice(bytes);
        // A line feed after a carriage return would be counted again at the start of a stretch.
        if self.newer.bytes.len() >= STRETCH_BYTES && !self.newer.bytes.ends_with(b"\r") {
            std::mem::swap(&mut self.older, &mut self.newer);
            self.newer.start = end;
            self.newer.bytes.clear();
        }
    }

    /// The line of `position`, unless that is forgotten. `unrecorded` follows what was recorded.
    pub fn line(&self, position: Position, unrecorded: &[u8]) -> Option<SourceLine> {
        let (start, bytes) = (self.older.start, [&self.older.bytes, &self.newer.bytes, unrecorded].concat());
        // One stray byte must not decide the encoding of all the rest.
        let pieces = bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), decode(chunk.invalid())]);
        let joined: String = pieces.collect();
        let text = decode(joined.as_bytes());
        let line = text.split('\n').nth(position.line.checked_sub(start.line)? as usize)?;
        let first_column = if position.line == start.line { start.column } else { 1 };
        let skipped = position.column.checked_sub(first_column)? as usize;
        // A byte-order mark has no column.
        let mut characters = line.chars().filter(|&character| character != '\u{feff}');
        Some(SourceLine { before: characters.by_ref().take(skipped).collect(), after: characters.collect() })
    }
}
