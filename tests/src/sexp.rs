//! S-expressions: the one form in which the tester holds sorts, terms, commands and replies.
//!
//! Atoms keep their spelling, so numerals of any size and quoted symbols pass through unchanged. The tester's
//! scripts are shallow, so recursion is safe here as it is not in the solver.

use std::fmt;
use std::rc::Rc;

/// An atom or a list. Clones share their parts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sexp {
    /// A symbol, keyword, number or string, as written.
    Atom(Rc<str>),
    /// What stands between two parentheses.
    List(Rc<[Sexp]>),
}

/// A list of anything that converts to [`Sexp`].
#[macro_export]
macro_rules! list {
    ($($item:expr),* $(,)?) => { $crate::Sexp::list([$($crate::Sexp::from($item)),*]) };
}

impl Sexp {
    /// A list of these items.
    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self::List(items.into_iter().collect())
    }

    /// An application, which without arguments is the function alone.
    pub fn apply(function: impl Into<Self>, arguments: impl IntoIterator<Item = Self>) -> Self {
        let mut items: Vec<Self> = std::iter::once(function.into()).chain(arguments).collect();
        if items.len() == 1 { items.remove(0) } else { Self::list(items) }
    }

    /// Every expression of `text`, or nothing if its parentheses or quotes do not match.
    pub fn parse_all(mut text: &str) -> Option<Vec<Self>> {
        let (mut enclosing, mut items) = (Vec::new(), Vec::new());
        while let Some(first) = text.chars().next() {
            let length = token_length(text, first)?;
            match first {
                '(' => enclosing.push(std::mem::take(&mut items)),
                ')' => {
                    let closed = std::mem::replace(&mut items, enclosing.pop()?);
                    items.push(Self::list(closed));
                }
                _ if first == ';' || first.is_whitespace() => {}
                _ => items.push(text[..length].into()),
            }
            text = &text[length..];
        }
        enclosing.is_empty().then_some(items)
    }

    /// The text of an atom.
    pub fn as_atom(&self) -> Option<&str> {
        match self {
            Self::Atom(text) => Some(text),
            Self::List(_) => None,
        }
    }

    /// The items of a list. An atom has none.
    pub fn items(&self) -> &[Self] {
        match self {
            Self::Atom(_) => &[],
            Self::List(items) => items,
        }
    }

    /// The atom that opens a list, or else the empty text.
    pub fn head(&self) -> &str {
        self.items().first().and_then(Self::as_atom).unwrap_or_default()
    }

    /// The number of atoms and lists in it.
    pub fn size(&self) -> usize {
        1 + self.items().iter().map(Self::size).sum::<usize>()
    }

    /// Whether `part` occurs in it.
    pub fn contains(&self, part: &Self) -> bool {
        self == part || self.items().iter().any(|item| item.contains(part))
    }

    /// A copy with `new` in place of each `old`.
    pub fn replace(&self, old: &Self, new: &Self) -> Self {
        self.rewrite(&mut |part| (part == old).then(|| new.clone()))
    }

    /// A copy in which `replacement` has been offered each part, from the innermost out.
    pub fn rewrite(&self, replacement: &mut impl FnMut(&Self) -> Option<Self>) -> Self {
        let rebuilt = match self {
            Self::Atom(_) => self.clone(),
            Self::List(items) => Self::list(items.iter().map(|item| item.rewrite(replacement))),
        };
        replacement(&rebuilt).unwrap_or(rebuilt)
    }
}

fn token_length(text: &str, first: char) -> Option<usize> {
    let ends_atom = |character: char| character.is_whitespace() || "();".contains(character);
    match first {
        '|' | '"' => Some(text[1..].find(first)? + 2),
        ';' => Some(text.find('\n').unwrap_or(text.len())),
        _ if ends_atom(first) => Some(first.len_utf8()),
        _ => Some(text.find(ends_atom).unwrap_or(text.len())),
    }
}

impl From<&str> for Sexp {
    fn from(text: &str) -> Self {
        Self::Atom(text.into())
    }
}

impl From<String> for Sexp {
    fn from(text: String) -> Self {
        Self::Atom(text.into())
    }
}

impl From<&Self> for Sexp {
    fn from(other: &Self) -> Self {
        other.clone()
    }
}

impl fmt::Display for Sexp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atom(text) => f.write_str(text),
            Self::List(items) => {
                f.write_str("(")?;
                for (position, item) in items.iter().enumerate() {
                    f.write_str(if position == 0 { "" } else { " " })?;
                    item.fmt(f)?;
                }
                f.write_str(")")
            }
        }
    }
}
