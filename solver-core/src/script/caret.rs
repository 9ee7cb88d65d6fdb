//! A line of the input, with a caret under the place of an error.

use entente_smtlib::SourceLine;
use unicode_width::UnicodeWidthStr;

use super::reply::one_line;

/// How many characters are shown on either side of the caret.
const REACH: usize = 48;

/// Two comments: the line after its number, and `message` after the caret. A blank line gives none.
pub(super) fn draw(number: u32, SourceLine { before, after }: &SourceLine, message: &str) -> Option<String> {
    let (before, after) = (before.trim_start(), after.trim_end());
    if before.is_empty() && after.is_empty() {
        return None;
    }
    let before = match before.char_indices().nth_back(REACH) {
        Some((start, _)) => format!("...{}", shown(&before[start..])),
        None => shown(before),
    };
    let after = match after.char_indices().nth(REACH) {
        Some((end, _)) => format!("{}...", shown(&after[..end])),
        None => shown(after),
    };
    let (margin, indent) = (" ".repeat(number.to_string().len()), " ".repeat(before.width()));
    Some(format!("; {number} | {before}{after}\n; {margin} | {indent}^ {message}"))
}

fn shown(text: &str) -> String {
    one_line(&text.replace('\t', " "))
}
