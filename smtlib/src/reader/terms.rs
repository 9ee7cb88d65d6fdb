//! The shape of terms.
//!
//! Each open parenthesis has a [`Frame`] on an explicit stack, and finished arguments wait on an operand
//! stack. A term is built when its parenthesis closes, and is then handed to the frame around it.

use entente_logic::{SortId, TermId};

use super::Parser;
use super::application::Head;
use super::leniency::ARRAY_AS_FUNCTION;
use crate::error::{Error, ErrorKind, Position, Result};
use crate::lexer::Token;
use crate::limits::MAX_NESTING;
use crate::meaning::Meaning;
use crate::names::{BindingId, NameId};
use crate::vocabulary::{HIGHER_ORDER, Place};

/// A construct that awaits a term.
#[derive(Clone, Copy)]
pub(super) enum Frame {
    /// Its arguments so far are the operands from `first_operand` on.
    Application {
        head: Head,
        first_operand: usize,
        position: Position,
    },
    /// It awaits the value of `name`. Its earlier bindings are pending from `first_pending` on.
    LetBinding {
        name: NameId,
        first_pending: usize,
    },
    /// Before it there were `outer_locals` variables.
    LetBody {
        outer_locals: usize,
    },
    Annotation,
    MatchSubject {
        position: Position,
    },
    /// From `first_operand` on lie the subject, and then a condition and a result for each case.
    MatchCase {
        first_operand: usize,
        outer_locals: usize,
        position: Position,
    },
}

impl Parser<'_, '_> {
    pub(super) fn term_of_sort(&mut self, token: Token, sort: SortId) -> Result<TermId> {
        let position = self.lexer.position();
        let term = self.term(token)?;
        self.coerce(term, sort, position)
    }

    pub(super) fn coerce(&mut self, term: TermId, sort: SortId, position: Position) -> Result<TermId> {
        self.language.coerce(term, sort).ok_or_else(|| {
            let signature = &self.language.signature;
            let (wanted, found) =
                (signature.describe(sort), signature.describe(self.language.terms.sort(term)));
            Error::new(
                ErrorKind::Sort,
                position,
                format!("expected a term of sort {wanted}, but found one of sort {found}"),
            )
        })
    }

    pub(super) fn term(&mut self, mut token: Token) -> Result<TermId> {
        loop {
            self.spend(1)?;
            let mut finished = match token {
                Token::Open => self.open_term()?,
                Token::Close => Some(self.close_application()?),
                Token::Symbol | Token::QuotedSymbol => Some(self.constant()?),
                Token::Numeral | Token::Decimal => Some(self.number()?),
                Token::BitVector => Some(self.bit_string()?),
                Token::String => return Err(self.outside_fragment("strings")),
                Token::Keyword | Token::End => return Err(self.expected("a term")),
            };
            while let Some(term) = finished {
                finished = match self.stacks.frames.last() {
                    None => return Ok(term),
                    Some(Frame::Application { .. }) => {
                        self.stacks.operands.push(term);
                        None
                    }
                    Some(_) => self.continue_construct(term)?,
                };
            }
            token = self.advance()?;
        }
    }

    pub(super) fn check_nesting(&self, depth: usize) -> Result<()> {
        if depth < MAX_NESTING {
            return Ok(());
        }
        Err(self.error(ErrorKind::Limit, format!("nesting is deeper than the limit of {MAX_NESTING}")))
    }

    /// Reads up to the first subterm and opens a frame, or else returns a term that has no subterms.
    #[inline]
    fn open_term(&mut self) -> Result<Option<TermId>> {
        self.check_nesting(self.stacks.frames.len())?;
        let position = self.lexer.position();
        let token = self.advance()?;
        let first_operand = self.stacks.operands.len();
        let frame = match self.lexer.text() {
            b"let" => self.open_let()?,
            b"!" => Frame::Annotation,
            b"match" => Frame::MatchSubject { position },
            b"as" => {
                let head = self.qualified_head()?;
                return self.apply(head, first_operand, position).map(Some);
            }
            b"_" => {
                let head = self.indexed_head()?;
                return self.apply(head, first_operand, position).map(Some);
            }
            b"forall" | b"exists" => return Err(self.outside_fragment("quantifiers")),
            b"(" => Frame::Application { head: self.compound_head()?, first_operand, position },
            _ => Frame::Application { head: self.symbol_head(token)?, first_operand, position },
        };
        self.stacks.frames.push(frame);
        Ok(None)
    }

    #[inline]
    fn close_application(&mut self) -> Result<TermId> {
        match self.stacks.frames.pop() {
            Some(Frame::Application { head, first_operand, position }) => {
                self.apply(head, first_operand, position)
            }
            _ => Err(self.expected("a term")),
        }
    }

    /// Hands `term` to the innermost frame, and returns that frame's own term if it is then complete.
    fn continue_construct(&mut self, term: TermId) -> Result<Option<TermId>> {
        match self.stacks.frames.pop() {
            Some(Frame::LetBinding { name, first_pending }) => {
                self.stacks.pending.push((name, term));
                self.close()?;
                let frame = self.next_binding(first_pending)?;
                self.stacks.frames.push(frame);
                Ok(None)
            }
            Some(Frame::LetBody { outer_locals }) => {
                self.environment.locals.truncate(outer_locals);
                if self.advance()? != Token::Close {
                    return Err(self.expected("the `)` that ends the `let`").refusing("several bodies"));
                }
                Ok(Some(term))
            }
            Some(Frame::Annotation) => self.attributes(term).map(|()| Some(term)),
            Some(Frame::MatchSubject { position }) => self.begin_cases(term, position),
            Some(Frame::MatchCase { first_operand, outer_locals, position }) => {
                self.stacks.operands.push(term);
                self.environment.locals.truncate(outer_locals);
                self.close()?;
                self.next_case(first_operand, position)
            }
            Some(Frame::Application { .. }) | None => Err(self.internal("no construct awaits this term")),
        }
    }

    fn open_let(&mut self) -> Result<Frame> {
        self.expect(Token::Open, "a list of bindings")?;
        self.next_binding(self.stacks.pending.len())
    }

    /// `let` is parallel: its names are bound only after all of its values are read. Of a name that is
    /// repeated the last counts, as in other solvers.
    fn next_binding(&mut self, first_pending: usize) -> Result<Frame> {
        if let Some(token) = self.next_item()? {
            self.require(token == Token::Open, "a binding such as `(x 1)`")?;
            return Ok(Frame::LetBinding { name: self.name()?, first_pending });
        }
        let outer_locals = self.environment.locals.count();
        for (name, term) in self.stacks.pending.drain(first_pending..) {
            self.environment.locals.bind(name, term);
        }
        Ok(Frame::LetBody { outer_locals })
    }

    /// The attributes of `(! term ...)`. All but `:named` are skipped.
    fn attributes(&mut self, term: TermId) -> Result<()> {
        let mut may_be_value = false;
        while let Some(token) = self.next_item()? {
            if token != Token::Keyword {
                self.require(may_be_value, "an attribute such as `:named`")?;
                self.skip_expression(token)?;
            }
            may_be_value = token == Token::Keyword;
            if self.is_word(":named") {
                self.label(term)?;
                may_be_value = false;
            } else if self.lexer.text().eq_ignore_ascii_case(b":named") {
                let message = format!(
                    "unknown attribute {}; case matters: did you mean `:named`?",
                    self.lexer.excerpt()
                );
                // The standard allows any attribute, so the assertion may well be meant.
                return Err(self.error(ErrorKind::OutsideFragment, message));
            }
        }
        Ok(())
    }

    fn label(&mut self, term: TermId) -> Result<()> {
        let name = self.new_function()?;
        if self.environment.locals.count() > 0 && self.find_parameters(term)? {
            return Err(self.error(ErrorKind::Name, "a named term cannot hold a parameter of the definition"));
        }
        if self.is_in_recursion {
            return Err(self.outside_fragment("named terms in recursive definitions"));
        }
        self.bind_function(name, Meaning::Label(term))?;
        self.latest_label = Some((name.0, term));
        Ok(())
    }

    /// The term for the current token, a symbol.
    #[inline]
    fn constant(&mut self) -> Result<TermId> {
        let name = self.known_name();
        if let Some(&term) = name.and_then(|name| self.environment.locals.meaning(name)) {
            return Ok(term);
        }
        let Some(binding) = name.and_then(|name| self.environment.functions.latest(name)) else {
            return if self.is_negative_number() {
                self.number()
            } else {
                Err(self.unknown_function(Place::Constant))
            };
        };
        let found = &self.environment.functions[binding];
        match (&found.meaning, found.hidden) {
            (&Meaning::Constant(term), None) => Ok(self.note_linearity(term, self.lexer.position())),
            _ => self.apply(Head::Symbol(binding), self.stacks.operands.len(), self.lexer.position()),
        }
    }

    #[inline]
    pub(super) fn note_linearity(&mut self, term: TermId, position: Position) -> TermId {
        if self.language.terms.is_nonlinear(term) {
            self.first_nonlinear.get_or_insert(position);
        }
        term
    }

    /// The function that `token` names. A refused one fails here, before its arguments can.
    #[inline]
    fn function(&self, token: Token) -> Result<Option<BindingId>> {
        self.require(token.is_symbol(), "the name of a function")?;
        let binding = self.known_name().and_then(|name| self.environment.functions.latest(name));
        if let Some(found) = binding.map(|binding| &self.environment.functions[binding])
            && let Meaning::Refused(refusal) = &found.meaning
        {
            return Err(self.refused_name(found.name, &refusal.reason));
        }
        Ok(binding)
    }

    #[inline]
    fn symbol_head(&self, token: Token) -> Result<Head> {
        if let Some(binding) = self.function(token)? {
            return Ok(Head::Symbol(binding));
        }
        let tested =
            self.lexer.name().strip_prefix(b"is-").and_then(|name| self.environment.names.find(name));
        let binding = tested.and_then(|name| self.environment.functions.latest(name));
        binding.map(Head::Tester).ok_or_else(|| self.unknown_function(Place::Function))
    }

    /// A head in parentheses, from after the opening one.
    fn compound_head(&mut self) -> Result<Head> {
        self.advance()?;
        match self.lexer.text() {
            b"as" => self.qualified_head(),
            b"_" => self.indexed_head(),
            b"lambda" => Err(self.outside_fragment(HIGHER_ORDER)),
            _ => Err(self
                .expected("`as` or `_` in the head of an application")
                .refusing(self.may_begin_array().then_some(ARRAY_AS_FUNCTION))),
        }
    }

    /// The rest of `(as name sort)`.
    fn qualified_head(&mut self) -> Result<Head> {
        let token = self.advance()?;
        if token == Token::Open {
            let error = self.expected("the name of a function");
            self.advance()?;
            return Err(error.refusing(self.is_word("_").then_some("indexed symbols under `as`")));
        }
        let local = self.known_name().and_then(|name| self.environment.locals.meaning(name).copied());
        let binding = self.function(token)?;
        let is_const =
            self.is_word("const") || (self.is_word("|const|") && local.is_none() && binding.is_none());
        let head = match (local, binding) {
            _ if is_const => match self.sort()? {
                sort if self.language.signature.array_parts(sort).is_some() => Head::ConstArray(sort),
                _ => return Err(self.error(ErrorKind::Sort, "`as const` needs an array sort")),
            },
            (Some(term), _) => {
                let (position, sort) = (self.lexer.position(), self.sort()?);
                let tolerated = self.is_array(self.language.terms.sort(term)).then_some(ARRAY_AS_FUNCTION);
                Head::Local(self.coerce(term, sort, position).map_err(|error| error.refusing(tolerated))?)
            }
            (None, Some(binding)) => Head::Qualified(binding, self.sort()?),
            (None, None) => return Err(self.unknown_function(Place::Function)),
        };
        self.close()?;
        Ok(head)
    }

    /// The rest of `(_ name index)`.
    fn indexed_head(&mut self) -> Result<Head> {
        let token = self.advance()?;
        self.require(token.is_symbol(), "the name of an indexed function")?;
        let head = match self.lexer.name() {
            b"divisible" => Head::Divisible(self.divisor()?),
            b"is" => {
                let token = self.advance()?;
                if token == Token::Open {
                    return Err(self.outside_fragment("testers that give the sorts of their constructor"));
                }
                Head::Tester(self.function(token)?.ok_or_else(|| self.unknown_function(Place::Function))?)
            }
            _ => self.indexed_bit_head()?.ok_or_else(|| self.unknown_indexed_function())?,
        };
        self.close()?;
        Ok(head)
    }
}
