//! Reading, declaring and defining sorts.

use entente_logic::{DeclarationError, Signature, SortId, SortKind};

use super::Parser;
use crate::Command;
use crate::environment::Owner;
use crate::error::{Error, ErrorKind, Position, Result};
use crate::lexer::Token;
use crate::meaning::SortMeaning;
use crate::names::NameId;

/// Z3 ignores them.
const IDLE_ARGUMENTS: &str = "arguments and indices of `Bool`, `Int` and `Real`";

/// A sort's name that awaits its arguments.
struct Head {
    name: NameId,
    meaning: SortMeaning,
    position: Position,
}

/// The old spelling of `declare-datatypes`, whose datatypes share one list of parameters. It lets a
/// datatype be mentioned before it is announced, and without its arguments.
pub(super) struct SharedParameters {
    pub parameters: Vec<SortId>,
    /// The datatypes mentioned so far, and where first.
    pub datatypes: Vec<(NameId, Position)>,
}

impl Parser<'_, '_> {
    pub(super) fn sort(&mut self) -> Result<SortId> {
        let token = self.advance()?;
        self.sort_at(token)
    }

    pub(super) fn sort_at(&mut self, token: Token) -> Result<SortId> {
        self.field_sort(token, None)
    }

    pub(super) fn field_sort(
        &mut self,
        mut token: Token,
        mut shared: Option<&mut SharedParameters>,
    ) -> Result<SortId> {
        let mut open: Vec<(Head, Vec<SortId>)> = Vec::new();
        loop {
            self.spend(1)?;
            if token == Token::Open {
                if open.len() > Signature::MAX_SORT_HEIGHT {
                    return Err(declaration_error(DeclarationError::TooLarge, self.lexer.position()));
                }
                token = self.advance()?;
                open.push((self.sort_head(token, true, shared.as_deref_mut())?, Vec::new()));
            } else {
                let (head, mut arguments) = match open.pop_if(|_| token == Token::Close) {
                    Some(application) => application,
                    None => (self.sort_head(token, false, shared.as_deref_mut())?, Vec::new()),
                };
                if let Some(shared) = &shared
                    && arguments.is_empty()
                    && shared.datatypes.iter().any(|&(name, _)| name == head.name)
                {
                    arguments.clone_from(&shared.parameters);
                }
                let sort = self.apply_sort(&head, arguments)?;
                let Some((_, siblings)) = open.last_mut() else { return Ok(sort) };
                siblings.push(sort);
            }
            token = self.advance()?;
        }
    }

    fn sort_head(
        &mut self,
        token: Token,
        is_applied: bool,
        shared: Option<&mut SharedParameters>,
    ) -> Result<Head> {
        self.require(token.is_symbol(), "a sort")?;
        let position = self.lexer.position();
        if self.is_word("_") {
            let token = self.advance()?;
            self.require(token.is_symbol(), "the name of an indexed sort")?;
            if is_applied && self.lexer.name() == b"BitVec" {
                let name = self.intern_name();
                return Ok(Head {
                    name,
                    meaning: SortMeaning::Template { sort: self.width()?, arity: 0 },
                    position,
                });
            }
            let is_plain = matches!(self.lexer.name(), b"Bool" | b"Int" | b"Real");
            return Err(if is_plain { self.outside_fragment(IDLE_ARGUMENTS) } else { self.unknown_sort() });
        }
        let known =
            self.known_name().and_then(|name| Some((name, self.environment.sorts.meaning(name)?.clone())));
        // Where `Set` could be a datatype that is yet to be announced, it is one.
        let may_be_own = shared.as_ref().is_some_and(|shared| !is_applied || !shared.parameters.is_empty());
        let known = known.filter(|(_, meaning)| !(may_be_own && matches!(meaning, SortMeaning::Set)));
        let (name, meaning) = match (known, shared) {
            (Some(known), _) => known,
            (None, Some(shared)) => {
                let name = self.name_at(token)?;
                shared.datatypes.push((name, position));
                (name, SortMeaning::Datatype(self.announce_datatype(name, shared.parameters.len())?))
            }
            (None, None) => return Err(self.unknown_sort()),
        };
        if let SortMeaning::Refused(reason) = &meaning {
            return Err(self.refused_name(name, reason));
        }
        Ok(Head { name, meaning, position })
    }

    fn apply_sort(&mut self, head: &Head, arguments: Vec<SortId>) -> Result<SortId> {
        let signature = &mut self.language.signature;
        let (found, expected) = (arguments.len(), arity(signature, &head.meaning));
        match head.meaning {
            SortMeaning::Template { sort, arity: 0 } if found == 0 => Ok(sort),
            SortMeaning::Template { sort, .. } if found == expected => {
                signature.instantiate(sort, &arguments)
            }
            SortMeaning::Array if found == expected => {
                signature.sort(SortKind::Array(arguments[0], arguments[1]))
            }
            SortMeaning::Set if found == expected => signature.sort(SortKind::Set(arguments[0])),
            SortMeaning::Declared(symbol) if found == expected => {
                signature.sort(SortKind::Declared(symbol, arguments.into()))
            }
            SortMeaning::Datatype(symbol) if found == expected => {
                signature.sort(SortKind::Datatype(symbol, arguments.into()))
            }
            _ => {
                let (name, plural) = (self.show(head.name), if expected == 1 { "" } else { "s" });
                let message = format!("the sort {name} takes {expected} argument{plural}, but has {found}");
                let tolerated = match head.meaning {
                    SortMeaning::Array if found > expected => Some("arrays with several indices"),
                    // cvc5 lets a script declare a plain sort of this name.
                    SortMeaning::Array if found == 0 => Some("other sorts of that name"),
                    SortMeaning::Template { sort: SortId::BOOL | SortId::INT | SortId::REAL, arity: 0 } => {
                        Some(IDLE_ARGUMENTS)
                    }
                    _ => None,
                };
                return Err(Error::new(ErrorKind::Sort, head.position, message).refusing(tolerated));
            }
        }
        .map_err(|error| declaration_error(error, head.position))
    }

    pub(super) fn declare_sort(&mut self) -> Result<Command> {
        let name = self.new_sort()?;
        let arity = usize::try_from(self.optional_count(0)?).unwrap_or(usize::MAX);
        let symbol = self.language.signature.declare_sort(self.environment.names.text(name), arity);
        self.environment.sorts.bind(name, SortMeaning::Declared(symbol));
        Ok(Command::Define)
    }

    pub(super) fn define_sort(&mut self) -> Result<Command> {
        let name = self.new_sort()?;
        let outer = self.environment.sorts.count();
        self.expect(Token::Open, "a list of sort parameters")?;
        let token = self.advance()?;
        let arity = self.sort_parameters(token)?.len();
        let sort = self.sort()?;
        self.environment.sorts.truncate(outer);
        self.environment.sorts.bind(name, SortMeaning::Template { sort, arity });
        self.finish(Command::Define)
    }

    /// Binds the names from `token` to the end of the open list as sort parameters.
    pub(super) fn sort_parameters(&mut self, mut token: Token) -> Result<Vec<SortId>> {
        let outer = self.environment.sorts.count();
        let mut parameters = Vec::new();
        while token != Token::Close {
            let name = self.name_at(token)?;
            if self.environment.sorts.is_bound_since(name, outer) {
                let message = format!("{} is bound twice in one list", self.show(name));
                return Err(self.error(ErrorKind::Name, message).refusing("repeated sort parameters"));
            }
            let sort = self.language.signature.sort(SortKind::Parameter(parameters.len() as u32));
            let sort = sort.map_err(|error| declaration_error(error, self.lexer.position()))?;
            self.environment.sorts.bind(name, SortMeaning::Template { sort, arity: 0 });
            parameters.push(sort);
            token = self.advance()?;
        }
        Ok(parameters)
    }

    /// The name of a sort that the command declares.
    pub(super) fn new_sort(&mut self) -> Result<NameId> {
        let token = self.advance()?;
        let name = self.new_name(token, |stacks| &mut stacks.new_sorts)?;
        self.check_sort_is_free(name).map(|()| name)
    }

    pub(super) fn check_sort_is_free(&self, name: NameId) -> Result<()> {
        let complaint = match self.environment.sort_owner(name) {
            None => return Ok(()),
            Some(Owner::Logic) => "is built in",
            Some(Owner::Script) => "is already declared",
        };
        Err(self.error(ErrorKind::Name, format!("the sort {} {complaint}", self.show(name))))
    }
}

fn arity(signature: &Signature, meaning: &SortMeaning) -> usize {
    match *meaning {
        SortMeaning::Template { arity, .. } => arity,
        SortMeaning::Array => 2,
        SortMeaning::Set => 1,
        SortMeaning::Declared(symbol) | SortMeaning::Datatype(symbol) => signature.symbol(symbol).arity,
        SortMeaning::Refused(_) => 0,
    }
}

pub(super) fn declaration_error(error: DeclarationError, position: Position) -> Error {
    let kind = match error {
        DeclarationError::TooLarge => ErrorKind::Limit,
        DeclarationError::RecursiveThroughArray | DeclarationError::RecursiveThroughSet => {
            ErrorKind::OutsideFragment
        }
        _ => ErrorKind::Sort,
    };
    Error::new(kind, position, error.to_string())
}
