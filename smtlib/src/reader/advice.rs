//! Messages for names that mean nothing here: another theory, another format, or a slip of the pen.

use super::Parser;
use super::leniency::ARRAY_AS_FUNCTION;
use crate::Environment;
use crate::encoding::decode;
use crate::error::{Error, ErrorKind};
use crate::lexer::{Token, excerpt};
use crate::meaning::{COMMANDS, RESERVED_WORDS, operators};
use crate::names::NameId;
use crate::spelling::nearest;
use crate::vocabulary::{self, Place};

/// The first error is compared with so many names, and later ones with ever fewer, so that a script full of
/// errors is still read quickly.
const MAX_CANDIDATES: usize = 1_000_000;
const MIN_CANDIDATES: usize = 200;

impl Parser<'_, '_> {
    #[cold]
    pub(super) fn outside_fragment(&self, what: &str) -> Error {
        self.error(ErrorKind::OutsideFragment, format!("{what} are not supported"))
    }

    fn foreign_name(&self, feature: &str) -> Error {
        self.error(ErrorKind::OutsideFragment, foreign_name_message(feature, &self.lexer.excerpt()))
    }

    #[cold]
    pub(super) fn refused_name(&self, name: NameId, reason: &str) -> Error {
        // Along a chain of refused definitions, only the first cause is repeated.
        let cause = reason.rsplit(" was refused: ").next().unwrap_or(reason);
        self.error(
            ErrorKind::OutsideFragment,
            format!("the declaration of {} was refused: {cause}", self.show(name)),
        )
    }

    #[cold]
    pub(super) fn outside_command(&mut self, token: Token) -> Error {
        let format = match self.lexer.text() {
            b")" => return self.error(ErrorKind::Syntax, "this `)` closes nothing"),
            _ if self.progress.has_commands => None,
            text if token == Token::Numeral || matches!(text, b"p" | b"c") => Some("DIMACS"),
            [b'<', ..] => Some("HTML or XML"),
            b"version" => Some("a pointer of Git LFS"),
            _ => None,
        };
        match format {
            Some(format) => {
                self.error(ErrorKind::Syntax, format!("the input looks like {format}, but must be SMT-LIB 2"))
            }
            None => self.expected("the `(` that begins a command"),
        }
    }

    #[cold]
    pub(super) fn unknown_command(&self) -> Error {
        if self.is_word("benchmark") {
            return self.error(ErrorKind::Syntax, "the input is SMT-LIB 1, but must be SMT-LIB 2");
        }
        self.unknown(ErrorKind::Syntax, "command", COMMANDS.into_iter())
    }

    #[cold]
    pub(super) fn unknown_function(&self, place: Place) -> Error {
        if let Some(feature) =
            vocabulary::feature(self.lexer.name(), place).or_else(|| self.tolerated_symbol())
        {
            let message = foreign_name_message(feature, &self.lexer.excerpt());
            return self.error(ErrorKind::OutsideFragment, message + &self.remedy().unwrap_or_default());
        }
        let environment = &*self.environment;
        if RESERVED_WORDS.iter().any(|word| self.is_word(word)) {
            return self.expected("a term");
        }
        if let Some(&term) = self.known_name().and_then(|name| environment.locals.meaning(name)) {
            return self
                .error(ErrorKind::Sort, format!("the variable {} takes no arguments", self.lexer.excerpt()))
                .refusing(self.is_array(self.language.terms.sort(term)).then_some(ARRAY_AS_FUNCTION));
        }
        if COMMANDS.iter().any(|command| self.is_word(command)) {
            let message = format!("{} is a command; is a `)` missing before it?", self.lexer.excerpt());
            return self.error(ErrorKind::Syntax, message);
        }
        if let Some(remedy) = self.remedy() {
            return self.error(ErrorKind::Name, format!("unknown symbol {}{remedy}", self.lexer.excerpt()));
        }
        let locals = environment.locals.iter().rev().map(|binding| binding.name);
        let names = locals.chain(environment.functions.iter().rev().map(|binding| binding.name));
        let names = names.map(|name| environment.names.text(name));
        let built_in = RESERVED_WORDS.into_iter().chain(operators().map(|operator| operator.0));
        // Among equally near names the first wins, and there may be too many to reach the last.
        let recent = names.take(self.candidates() - MIN_CANDIDATES / 2);
        self.unknown(ErrorKind::Name, "symbol", recent.chain(built_in))
    }

    /// The end of a message that says what to write for the current symbol, which is bound to nothing.
    fn remedy(&self) -> Option<String> {
        if self.known_name().is_some_and(|name| self.stacks.new_functions.first() == Some(&name)) {
            return Some("; a definition that calls itself needs `define-fun-rec`".to_owned());
        }
        vocabulary::set_operator(self.lexer.name()).map(|name| format!("; for sets, write `{name}`"))
    }

    #[cold]
    pub(super) fn unknown_indexed_function(&self) -> Error {
        if let Some(feature) = vocabulary::feature(self.lexer.name(), Place::Indexed) {
            return self.foreign_name(feature);
        }
        let Environment { functions, locals, .. } = &*self.environment;
        let is_bound =
            self.known_name().is_some_and(|name| functions.latest(name).or(locals.latest(name)).is_some());
        self.unknown(ErrorKind::Name, "indexed symbol", ["divisible", "is"].into_iter())
            .refusing(is_bound.then_some("indices on ordinary symbols"))
    }

    #[cold]
    pub(super) fn unknown_sort(&self) -> Error {
        if let Some(feature) = vocabulary::feature(self.lexer.name(), Place::Sort) {
            return self.foreign_name(feature);
        }
        let names =
            self.environment.sorts.iter().rev().map(|binding| self.environment.names.text(binding.name));
        self.unknown(ErrorKind::Name, "sort", names)
    }

    fn candidates(&self) -> usize {
        (MAX_CANDIDATES / (1 + self.progress.errors)).max(MIN_CANDIDATES)
    }

    fn unknown<'a>(&self, kind: ErrorKind, what: &str, candidates: impl Iterator<Item = &'a str>) -> Error {
        let name = decode(self.lexer.name());
        let advice = match nearest(&name, candidates.take(self.candidates())) {
            Some(near) if near.eq_ignore_ascii_case(&name) => {
                format!("; case matters: did you mean {}?", excerpt(near))
            }
            Some(near) => format!("; did you mean {}?", excerpt(near)),
            None => String::new(),
        };
        self.error(kind, format!("unknown {what} {}{advice}", excerpt(&name)))
    }
}

pub(super) fn foreign_name_message(feature: &str, shown: &str) -> String {
    format!("{feature} are not supported: {shown}")
}
