//! Tokens to commands.
//!
//! A [`Parser`] lives for one command, and each submodule gives it one part of the grammar. A method that
//! takes a `token` starts at that token, which is the lexer's current one; any other starts at the next.

mod advice;
mod application;
mod bits;
mod call_graph;
mod commands;
mod datatypes;
mod declarations;
mod leniency;
mod macros;
mod matching;
mod modal;
mod numbers;
mod phrases;
mod recursion;
mod refusals;
mod sorts;
mod terms;

use std::io::Read;

use entente_logic::{Budget, Language, SortId, TermId};

use crate::encoding::decode;
use crate::error::{Error, ErrorKind, Position, Result};
use crate::lexer::{Lexer, Token, excerpt};
use crate::meaning::RESERVED_WORDS;
use crate::names::NameId;
use crate::{Command, Environment, SourceLine};

/// Reads commands from a stream, which it buffers itself. The stream is UTF-8, UTF-16 or Windows-1252.
pub struct Reader<'input> {
    lexer: Lexer<'input>,
    stacks: Stacks,
    /// Whether the rest of a faulty command is still to be skipped.
    is_recovering: bool,
    /// Present if that command was refused.
    labels: Option<refusals::Labels>,
    progress: Progress,
}

/// What has come of the input so far, on which advice depends.
#[derive(Clone, Copy, Default)]
struct Progress {
    has_commands: bool,
    errors: usize,
}

/// Working memory that is kept between commands for its capacity only.
#[derive(Default)]
struct Stacks {
    frames: Vec<terms::Frame>,
    operands: Vec<TermId>,
    /// Bindings of `let` that take effect when its body begins.
    pending: Vec<(NameId, TermId)>,
    /// The functions that the command sets out to declare.
    new_functions: Vec<NameId>,
    /// The sorts of the parameters of the first of them, as far as those have been read.
    new_parameters: Vec<Vec<SortId>>,
    /// The sorts that the command sets out to declare.
    new_sorts: Vec<NameId>,
}

impl Stacks {
    fn clear(&mut self) {
        self.frames.clear();
        self.operands.clear();
        self.pending.clear();
        self.new_functions.clear();
        self.new_parameters.clear();
        self.new_sorts.clear();
    }
}

impl<'input> Reader<'input> {
    /// A reader at the start of `input`.
    pub fn new(input: impl Read + 'input) -> Self {
        Self {
            lexer: Lexer::new(Box::new(input)),
            stacks: Stacks::default(),
            is_recovering: false,
            labels: None,
            progress: Progress::default(),
        }
    }

    /// Like [`new`](Self::new), but the latest mebibyte or two are kept for [`source_line`](Self::source_line).
    pub fn with_history(input: impl Read + 'input) -> Self {
        let mut reader = Self::new(input);
        reader.lexer.keep_history();
        reader
    }

    /// The line that holds `position`, as far as it has arrived; none if it is no longer in the history.
    pub fn source_line(&self, position: Position) -> Option<SourceLine> {
        self.lexer.source_line(position)
    }

    /// The next command, as soon as its last parenthesis has arrived; none at the end of the input.
    ///
    /// A command that fails leaves `environment` and `language` as they were, except that the names of a
    /// refused declaration are remembered as refused. The next call skips what is left of it.
    ///
    /// Only terms and sorts spend `budget`, so a `check-sat` is still delivered when it has run out.
    pub fn next_command(
        &mut self,
        environment: &mut Environment,
        language: &mut Language,
        budget: &Budget,
    ) -> Result<Option<Command>> {
        environment.begin_command(language);
        self.stacks.clear();
        let result = self.read_command(environment, language, budget);
        self.progress.has_commands |= result.is_ok();
        if let Err(error) = &result {
            self.progress.errors += 1;
            self.is_recovering = true;
            self.labels = error.kind().is_refusal().then(|| refusals::Labels::new(error.message()));
            self.lexer.take_transcript();
            let Stacks { new_functions, new_parameters, new_sorts, .. } = &self.stacks;
            if error.kind().is_refusal() && !(new_functions.is_empty() && new_sorts.is_empty()) {
                environment.refuse_command(
                    language,
                    new_functions,
                    new_parameters,
                    new_sorts,
                    error.message(),
                );
            } else {
                environment.undo_command(language);
            }
        }
        result
    }

    /// Where the latest command began, for the caller's own messages about it.
    pub fn command_position(&self) -> Position {
        self.lexer.command_position()
    }

    fn read_command(
        &mut self,
        environment: &mut Environment,
        language: &mut Language,
        budget: &Budget,
    ) -> Result<Option<Command>> {
        let token = if self.is_recovering {
            let token = self.skip_to_command(environment)?;
            // Undoing the next command must leave the labels that were refused on the way.
            environment.begin_command(language);
            self.is_recovering = false;
            token
        } else {
            self.lexer.advance()?
        };
        let mut parser = self.parser(environment, language, budget);
        match token {
            Token::End => Ok(None),
            Token::Open => parser.command().map(Some).map_err(|error| parser.excuse_token(error)),
            _ => Err(parser.outside_command(token)),
        }
    }

    fn parser<'a>(
        &'a mut self,
        environment: &'a mut Environment,
        language: &'a mut Language,
        budget: &'a Budget,
    ) -> Parser<'a, 'input> {
        Parser {
            lexer: &mut self.lexer,
            stacks: &mut self.stacks,
            environment,
            language,
            budget,
            progress: self.progress,
            expansion: macros::Expansion::default(),
            first_nonlinear: None,
            latest_label: None,
            is_in_recursion: false,
        }
    }

    /// Skipping is put off until here, so that a caller who stops at the first error never pays for it.
    fn skip_to_command(&mut self, environment: &mut Environment) -> Result<Token> {
        loop {
            match self.lexer.advance() {
                Ok(Token::Open) if self.lexer.depth() == 1 => return Ok(Token::Open),
                Ok(Token::End) => return Ok(Token::End),
                Err(error) if error.kind() != ErrorKind::Syntax => return Err(error),
                Ok(token) => {
                    if let Some(labels) = &mut self.labels {
                        labels.watch(token, &self.lexer, environment);
                    }
                }
                Err(_) => {}
            }
        }
    }
}

struct Parser<'a, 'input> {
    lexer: &'a mut Lexer<'input>,
    stacks: &'a mut Stacks,
    environment: &'a mut Environment,
    language: &'a mut Language,
    budget: &'a Budget,
    progress: Progress,
    expansion: macros::Expansion,
    /// Where the command first has a non-linear term.
    first_nonlinear: Option<Position>,
    latest_label: Option<(NameId, TermId)>,
    /// Whether the bodies of a recursive definition are being read.
    is_in_recursion: bool,
}

impl Parser<'_, '_> {
    #[inline]
    fn advance(&mut self) -> Result<Token> {
        self.lexer.advance()
    }

    /// The first token of a list's next item; none once the list has closed.
    #[inline]
    fn next_item(&mut self) -> Result<Option<Token>> {
        Ok(Some(self.advance()?).filter(|&token| token != Token::Close))
    }

    #[inline]
    fn expect(&mut self, wanted: Token, what: &str) -> Result<()> {
        let token = self.advance()?;
        self.require(token == wanted, what)
    }

    #[inline]
    fn close(&mut self) -> Result<()> {
        self.expect(Token::Close, "`)`")
    }

    #[inline]
    fn require(&self, is_as_expected: bool, what: &str) -> Result<()> {
        if is_as_expected { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Reads on until only `depth` parentheses are open.
    fn skip_to_depth(&mut self, depth: usize) -> Result<()> {
        while self.lexer.depth() > depth {
            self.check_nesting(self.lexer.depth())?;
            self.advance()?;
        }
        Ok(())
    }

    /// Reads to the end of the S-expression that begins at `token`.
    fn skip_expression(&mut self, token: Token) -> Result<()> {
        self.skip_to_depth(self.lexer.depth() - usize::from(token == Token::Open))
    }

    /// Whether the current token is `word`, without bars.
    fn is_word(&self, word: &str) -> bool {
        self.lexer.text() == word.as_bytes()
    }

    /// The current symbol, if anything was ever bound to it.
    #[inline]
    fn known_name(&self) -> Option<NameId> {
        self.environment.names.find(self.lexer.name())
    }

    /// The symbol at `token`, which is about to be bound.
    fn name_at(&mut self, token: Token) -> Result<NameId> {
        self.require(token.is_symbol(), "a name")?;
        if RESERVED_WORDS.iter().any(|word| self.is_word(word)) {
            let message = format!("{} is a reserved word; as a name it needs bars", self.lexer.excerpt());
            return Err(self.error(ErrorKind::Syntax, message).refusing(leniency::RESERVED_NAMES));
        }
        Ok(self.intern_name())
    }

    #[inline]
    fn intern_name(&mut self) -> NameId {
        self.known_name().unwrap_or_else(|| self.environment.names.add(&self.lexer.name_text()))
    }

    fn name(&mut self) -> Result<NameId> {
        let token = self.advance()?;
        self.name_at(token)
    }

    fn symbol_text(&self, token: Token, what: &str) -> Result<String> {
        self.require(token.is_symbol(), what)?;
        Ok(decode(self.lexer.name()).into_owned())
    }

    #[inline]
    fn spend(&self, units: usize) -> Result<()> {
        self.budget
            .spend(units)
            .map_err(|stop| self.error(ErrorKind::Stopped(stop), format!("stopped: {stop}")))
    }

    /// `name` for a message.
    fn show(&self, name: NameId) -> String {
        excerpt(self.environment.names.text(name))
    }

    /// An error at the current token.
    #[cold]
    fn error(&self, kind: ErrorKind, message: impl Into<String>) -> Error {
        Error::new(kind, self.lexer.position(), message)
    }

    /// A broken invariant, where going on could build a different formula.
    #[cold]
    fn internal(&self, what: &str) -> Error {
        self.error(ErrorKind::Internal, format!("internal error: {what}"))
    }

    #[cold]
    fn expected(&self, what: &str) -> Error {
        self.error(ErrorKind::Syntax, format!("expected {what}, but found {}", self.lexer.excerpt()))
    }
}
