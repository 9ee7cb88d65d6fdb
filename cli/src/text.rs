//! Users' text and our figures, made fit to show.

use std::time::Duration;

use serde::Serialize;

/// Longer names are cut, so that no page or table grows with them.
const MAX_NAME_CHARACTERS: usize = 160;

/// The text on one line, with no character that a terminal would act on or that reorders its neighbours.
pub fn plain(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for character in text.chars() {
        if is_active(character) { plain.extend(character.escape_default()) } else { plain.push(character) }
    }
    plain
}

/// [Plain](plain) text of a bounded length.
pub fn name(text: &str) -> String {
    match text.char_indices().nth(MAX_NAME_CHARACTERS) {
        Some((end, _)) => plain(&text[..end]) + "…",
        None => plain(text),
    }
}

/// One line of JSON. The format lets some active characters stand in strings; here they are escaped too.
pub fn json_line(value: &impl Serialize) -> String {
    let mut line = String::new();
    for character in serde_json::to_string(value).unwrap_or_default().chars() {
        if is_active(character) {
            line += &format!("\\u{:04x}", u32::from(character));
        } else {
            line.push(character);
        }
    }
    line + "\n"
}

/// Control characters, line and paragraph separators, and the marks that change the direction of writing.
fn is_active(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A time with about three significant digits.
pub fn time(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ ..0.01 => format!("{:.2} ms", 1e3 * seconds),
        seconds @ ..1.0 => format!("{:.0} ms", 1e3 * seconds),
        seconds => format!("{seconds:.2} s"),
    }
}

pub fn mebibytes(bytes: u64) -> String {
    format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20))
}
