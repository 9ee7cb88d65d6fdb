//! The small pieces: symbols, strings, numbers and sorts.

use std::borrow::Cow;

use entente_logic::{Rational, Signature, SortId, SortKind, Word};

use crate::lexer::is_symbol_byte;
use crate::meaning::{COMMANDS, RESERVED_WORDS};

const OTHER_RESERVED_WORDS: [&str; 6] = ["BINARY", "DECIMAL", "HEXADECIMAL", "NUMERAL", "STRING", "lambda"];

/// `name`, between bars if it needs them. No symbol can hold a bar, so one in `name` becomes `¦`.
pub fn symbol(name: &str) -> Cow<'_, str> {
    // Z3 takes `-1` for a number.
    let is_simple = !matches!(name.as_bytes(), [] | [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..])
        && name.bytes().all(is_symbol_byte)
        && !RESERVED_WORDS.iter().chain(&COMMANDS).chain(&OTHER_RESERVED_WORDS).any(|&word| word == name);
    if is_simple { name.into() } else { format!("|{}|", name.replace('|', "¦")).into() }
}

/// A string literal with the contents `text`.
pub fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// A number as an `Int`, like `(- 3)`, or as a `Real`, like `2.0` and `(- (/ 1.0 3.0))`.
pub fn number(value: &Rational, sort: SortId) -> String {
    if let Some(width) = sort.width() {
        return word(&Word::wrapping(&value.numerator(), width));
    }
    let numerator = value.numerator().abs();
    let magnitude = match sort {
        _ if !value.is_integer() => format!("(/ {numerator}.0 {}.0)", value.denominator()),
        SortId::REAL => format!("{numerator}.0"),
        _ => numerator.to_string(),
    };
    if value.is_negative() { format!("(- {magnitude})") } else { magnitude }
}

/// A sort, such as `(Array Int (List Real))`.
pub fn sort(signature: &Signature, root: SortId) -> String {
    let (head, arguments) = match signature.kind(root) {
        &SortKind::Array(index, element) => ("Array".into(), vec![index, element]),
        &SortKind::Set(element) => ("Set".into(), vec![element]),
        SortKind::Declared(name, arguments) | SortKind::Datatype(name, arguments) => {
            (symbol(&signature.symbol(*name).name), arguments.to_vec())
        }
        SortKind::Bool | SortKind::Int | SortKind::Real | SortKind::Bits | SortKind::Parameter(_) => {
            return signature.describe(root);
        }
    };
    // The signature limits the height of sorts, so this recursion is shallow.
    let arguments: Vec<String> = arguments.into_iter().map(|argument| sort(signature, argument)).collect();
    if arguments.is_empty() { head.into_owned() } else { format!("({head} {})", arguments.join(" ")) }
}

/// Hexadecimal where the width allows it, as Z3 writes it, and binary otherwise.
pub fn word(word: &Word) -> String {
    let (prefix, size) = if word.width().is_multiple_of(4) { ("#x", 4) } else { ("#b", 1) };
    let digit =
        |place: u32| (0..size).fold(0, |digit, bit| digit | usize::from(word.bit(size * place + bit)) << bit);
    prefix
        .chars()
        .chain((0..word.width() / size).rev().map(|place| b"0123456789abcdef"[digit(place)].into()))
        .collect()
}
