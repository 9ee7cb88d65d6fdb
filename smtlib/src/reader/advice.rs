//! Messages for names that mean nothing here: another theory, another format, or a slip of the pen.
//!
//! Other theories are recognised only once a name has turned out to be unbound, so scripts are free to
//! declare `concat` or `String` for themselves.

use super::Parser;
use crate::encoding::decode;
use crate::error::{Error, ErrorKind};
use crate::lexer::{Token, excerpt};
use crate::meaning::{COMMANDS, OPERATORS, RESERVED_WORDS};
use crate::names::NameId;
use crate::spelling::nearest;

/// The first error is compared with so many names, and later ones with ever fewer, so that a script full of
/// errors is still read quickly.
const MAX_CANDIDATES: usize = 1_000_000;
const MIN_CANDIDATES: usize = 200;

/// Each theory that the solver lacks, with its sorts and its functions. A final `*` stands for any ending.
const FOREIGN_THEORIES: [(&str, &str, &str); 9] = [
    (
        "bit-vectors",
        "BitVec",
        "bvnot bvand bvor bvxor bvnand bvnor bvxnor bvcomp bvneg* bvadd bvsub bvmul bvudiv bvurem bvsdiv* bvsrem \
         bvsmod bvshl bvlshr bvashr bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge bvred* bvuaddo bvsaddo \
         bvumulo bvsmulo bvusubo bvssubo concat bv2nat bv2int ubv_to_int sbv_to_int",
    ),
    (
        "floating-point numbers",
        "FloatingPoint Float16 Float32 Float64 Float128 RoundingMode",
        "fp fp.* RNE RNA RTP RTN RTZ roundNearest* roundToward*",
    ),
    ("strings", "String RegLan RegEx", "str.* re.* int.to.str"),
    ("sequences", "Seq", "seq.*"),
    ("sets and bags", "Set Bag Relation", "set.* bag bag.* rel.*"),
    ("tuples", "Tuple UnitTuple", "tuple tuple.*"),
    ("finite fields", "FiniteField", "ff.*"),
    ("higher-order functions", "->", "lambda"),
    (
        "powers and transcendental functions",
        "",
        "^ ** exp sqrt sin cos tan arcsin arccos arctan real.pi int.pow2",
    ),
];

/// The same for the names that follow `_`.
const FOREIGN_INDEXED: [(&str, &str); 7] = [
    ("bit-vectors", "bv* extract repeat zero_extend sign_extend rotate_* int2bv nat2bv int_to_bv iand"),
    ("floating-point numbers", "to_fp* fp.* +oo -oo +zero -zero NaN"),
    ("strings", "char re.*"),
    ("higher-order functions", "map as-array"),
    ("pseudo-Boolean constraints", "at-most at-least pble pbge pbeq"),
    ("datatype updates", "update update-field"),
    ("tuples", "tuple.*"),
];

impl Parser<'_, '_> {
    #[cold]
    pub(super) fn outside_fragment(&self, what: &str) -> Error {
        self.error(ErrorKind::OutsideFragment, format!("{what} are not supported"))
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
    pub(super) fn unknown_function(&self) -> Error {
        if let Some(theory) = FOREIGN_THEORIES.iter().find(|theory| self.is_among(theory.2)) {
            return self.outside_fragment(theory.0);
        }
        let environment = &*self.environment;
        if RESERVED_WORDS.iter().any(|word| self.is_word(word)) {
            return self.expected("a term");
        }
        if self.known_name().is_some_and(|name| environment.locals.latest(name).is_some()) {
            return self
                .error(ErrorKind::Sort, format!("the variable {} takes no arguments", self.lexer.excerpt()));
        }
        if COMMANDS.iter().any(|command| self.is_word(command)) {
            let message = format!("{} is a command; is a `)` missing before it?", self.lexer.excerpt());
            return self.error(ErrorKind::Syntax, message);
        }
        let locals = environment.locals.iter().rev().map(|binding| binding.name);
        let names = locals.chain(environment.functions.iter().rev().map(|binding| binding.name));
        let names = names.map(|name| environment.names.text(name));
        let built_in = RESERVED_WORDS.into_iter().chain(OPERATORS.iter().map(|operator| operator.0));
        // Among equally near names the first wins, and there may be too many to reach the last.
        let recent = names.take(self.candidates() - MIN_CANDIDATES / 2);
        self.unknown(ErrorKind::Name, "symbol", recent.chain(built_in))
    }

    #[cold]
    pub(super) fn unknown_indexed_function(&self) -> Error {
        match FOREIGN_INDEXED.iter().find(|theory| self.is_among(theory.1)) {
            Some(theory) => self.outside_fragment(theory.0),
            None => self.unknown(ErrorKind::Name, "indexed symbol", ["divisible", "is"].into_iter()),
        }
    }

    #[cold]
    pub(super) fn unknown_sort(&self) -> Error {
        if let Some(theory) = self.foreign_sort() {
            return self.outside_fragment(theory);
        }
        let names =
            self.environment.sorts.iter().rev().map(|binding| self.environment.names.text(binding.name));
        self.unknown(ErrorKind::Name, "sort", names)
    }

    /// The theory, if any, that has the current symbol as a sort.
    pub(super) fn foreign_sort(&self) -> Option<&'static str> {
        FOREIGN_THEORIES.iter().find(|theory| self.is_among(theory.1)).map(|theory| theory.0)
    }

    fn is_among(&self, patterns: &str) -> bool {
        let name = self.lexer.name();
        patterns.split_whitespace().any(|pattern| match pattern.strip_suffix('*') {
            Some(stem) if stem != "*" => name.starts_with(stem.as_bytes()),
            _ => name == pattern.as_bytes(),
        })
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
