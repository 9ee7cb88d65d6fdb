//! The encodings in which scripts arrive.
//!
//! UTF-16 shows in the first two bytes, and is converted as a stream. Any other stream passes untouched,
//! since all of SMT-LIB's syntax is ASCII: only the text of symbols and strings is [decoded](decode).

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{self, Read};

/// The characters 0x80 to 0x9f of Windows-1252. The others are those of Latin-1.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}',
    '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// `bytes` with line feeds for line ends. What is not UTF-8 is taken as Windows-1252, which has a character
/// of its own for every byte.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = str::from_utf8(bytes).map_or_else(|_| decode_legacy(bytes).into(), Cow::Borrowed);
    if bytes.contains(&b'\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text }
}

#[cold]
fn decode_legacy(bytes: &[u8]) -> String {
    let character = |&byte: &u8| match byte {
        0x80..0xa0 => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    bytes.iter().map(character).collect()
}

#[derive(Clone, Copy)]
enum Encoding {
    Bytes,
    /// With the order of its bytes.
    Utf16(fn([u8; 2]) -> u16),
}

impl Encoding {
    /// The encoding of a stream that begins so; none if another byte is needed. That is only where the lexer
    /// has no command yet either, so a dialogue is not held up.
    fn of(start: &[u8]) -> Option<Self> {
        let may_begin_script = |byte: u8| byte.is_ascii_whitespace() || matches!(byte, b'(' | b';');
        match *start {
            [] | [0 | 0xfe | 0xff] => None,
            [first] if may_begin_script(first) => None,
            [0xff, 0xfe, ..] => Some(Self::Utf16(u16::from_le_bytes)),
            [0xfe, 0xff, ..] => Some(Self::Utf16(u16::from_be_bytes)),
            [first, 0, ..] if may_begin_script(first) => Some(Self::Utf16(u16::from_le_bytes)),
            [0, first, ..] if may_begin_script(first) => Some(Self::Utf16(u16::from_be_bytes)),
            _ => Some(Self::Bytes),
        }
    }
}

/// A stream in which ASCII is ASCII. A read that fails can be tried again.
pub(crate) struct Transcoder<R> {
    source: R,
    encoding: Option<Encoding>,
    /// Bytes of the source that are too few to convert.
    raw: Vec<u8>,
    converted: VecDeque<u8>,
}

impl<R: Read> Transcoder<R> {
    pub fn new(source: R) -> Self {
        Self { source, encoding: None, raw: Vec::new(), converted: VecDeque::new() }
    }

    /// Converts the whole characters at the start of `raw`. What comes before a fault is delivered first.
    fn convert(&mut self, unit: fn([u8; 2]) -> u16) -> io::Result<()> {
        let mut used = 0;
        for character in char::decode_utf16(self.raw.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]))) {
            match character {
                Ok(character) => {
                    self.converted.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
                    used += 2 * character.len_utf16();
                }
                Err(_) if used == 0 && self.raw.len() >= 4 => {
                    return Err(io::Error::other("the UTF-16 text has half of a surrogate pair"));
                }
                Err(_) => break,
            }
        }
        self.raw.drain(..used);
        Ok(())
    }
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.encoding {
                Some(Encoding::Utf16(unit)) if self.converted.is_empty() => self.convert(unit)?,
                Some(Encoding::Bytes) => self.converted.extend(self.raw.drain(..)),
                _ => {}
            }
            if !self.converted.is_empty() {
                return self.converted.read(buffer);
            }
            let count = self.source.read(buffer)?;
            if self.raw.is_empty() {
                self.encoding = self.encoding.or_else(|| Encoding::of(&buffer[..count]));
                if count == 0 || matches!(self.encoding, Some(Encoding::Bytes)) {
                    return Ok(count);
                }
            }
            self.raw.extend_from_slice(&buffer[..count]);
            self.encoding = match (self.encoding, count) {
                (None, 0) => Some(Encoding::Bytes),
                (Some(_), 0) => {
                    return Err(io::Error::other("the UTF-16 text is cut off inside a character"));
                }
                (known, _) => known.or_else(|| Encoding::of(&self.raw)),
            };
        }
    }
}
