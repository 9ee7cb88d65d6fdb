//! Finding given symbols in printed terms.

/// Names without their bars, since `|x|` and `x` are one symbol.
#[derive(Clone, Debug)]
pub struct Symbols(Vec<String>);

impl Symbols {
    /// Names between commas. One with a comma in it needs its bars.
    pub fn parse(list: &str) -> Option<Self> {
        let names: Vec<String> = words(list, |character| character == ',').map(str::to_owned).collect();
        (!names.is_empty() && list.matches('|').count().is_multiple_of(2)).then_some(Self(names))
    }

    pub fn occur_in(&self, term: &str) -> bool {
        words(term, |character| matches!(character, '(' | ')' | ' '))
            .any(|word| self.0.iter().any(|name| name == word))
    }
}

/// What stands between bars is one word.
fn words(text: &str, is_separator: fn(char) -> bool) -> impl Iterator<Item = &str> {
    text.split('|').enumerate().flat_map(move |(place, piece)| {
        let is_quoted = place % 2 == 1;
        let words = piece.split(move |character| !is_quoted && is_separator(character));
        words.filter(move |word| is_quoted || !word.is_empty())
    })
}
