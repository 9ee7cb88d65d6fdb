//! Mutations that know nothing of SMT-LIB, and other encodings of the same text.

use fastrand::Rng;

use super::pick;

/// Delimiters, line ends, marks of encodings, halves of characters, and what a terminal acts on.
const TROUBLE: [&[u8]; 16] = [
    b"(",
    b")",
    b"|",
    b"\"",
    b";",
    b"\\",
    b"#",
    b"\r",
    b"\0",
    b"\x1b[2J",
    b"\xef\xbb\xbf",
    b"\xff\xfe",
    b"\x00\xd8",
    b"\xe2\x80",
    b"\xe2\x80\xae",
    b"\x93",
];

/// Mostly UTF-8.
pub(super) fn encode(text: &str, rng: &mut Rng) -> Vec<u8> {
    let mark = if rng.bool() { "\u{feff}" } else { "" };
    let units = mark.encode_utf16().chain(text.encode_utf16());
    match rng.u8(..40) {
        0 => units.flat_map(u16::to_le_bytes).collect(),
        1 => units.flat_map(u16::to_be_bytes).collect(),
        2 => [mark, &text.replace('\n', "\r\n")].concat().into_bytes(),
        _ => text.into(),
    }
}

pub(super) fn mutate(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let start = rng.usize(..=bytes.len());
    let end = bytes.len().min(start + rng.usize(..16));
    let (target, replacement) = match rng.u8(..8) {
        0 => (start..bytes.len(), Vec::new()),
        1 => (start..end, Vec::new()),
        2 => (start..end, bytes[start..end].repeat(1 << rng.u8(1..12))),
        3 => (start..end.min(start + 1), vec![rng.u8(..)]),
        _ => (start..start, pick(&TROUBLE, rng).to_vec()),
    };
    bytes.splice(target, replacement);
}
