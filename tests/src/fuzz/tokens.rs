//! Mutations of the sequence of tokens, which need not keep parentheses balanced.

use fastrand::Rng;

use super::vocabulary;

pub(super) fn mutate(text: &str, rng: &mut Rng) -> String {
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    // Line ends stay, since they end comments.
    let mut tokens: Vec<&str> = spaced.split(' ').filter(|token| !token.is_empty()).collect();
    if tokens.is_empty() {
        return String::new();
    }
    let (place, other) = (rng.usize(..tokens.len()), rng.usize(..tokens.len()));
    let word = vocabulary::word(rng);
    match rng.u8(..6) {
        0 => _ = tokens.remove(place),
        1 => tokens.swap(place, other),
        2 => tokens.insert(place, tokens[other]),
        3 => tokens.insert(place, if rng.bool() { "(" } else { ")" }),
        4 => tokens.insert(place, &word),
        _ => tokens[place] = &word,
    }
    tokens.join(" ")
}
