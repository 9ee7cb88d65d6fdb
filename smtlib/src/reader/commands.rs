//! The commands, other than declarations.

use entente_logic::{SortId, TermId};

use super::Parser;
use crate::encoding::decode;
use crate::error::{Error, ErrorKind, Position, Result};
use crate::lexer::Token;
use crate::{Attribute, AttributeValue, Command, Logic, Partition, SourceTerm};

impl Parser<'_, '_> {
    /// A command, from after its opening parenthesis.
    pub(super) fn command(&mut self) -> Result<Command> {
        let token = self.advance()?;
        self.require(token.is_symbol(), "the name of a command")?;
        match self.lexer.name() {
            b"assert" => self.assert().map_err(Error::in_assertion),
            b"declare-fun" => self.declare_function(),
            b"declare-const" => self.declare_constant(),
            b"define-fun" => self.define_function(),
            b"define-const" => self.define_constant(),
            b"define-fun-rec" => self.define_recursive_function(),
            b"define-funs-rec" => self.define_recursive_functions(),
            b"declare-modal-operator" => self.declare_modal_operator(),
            b"declare-sort" => self.declare_sort(),
            b"define-sort" => self.define_sort(),
            b"declare-datatype" => self.declaring_many(Self::declare_datatype),
            b"declare-datatypes" => self.declaring_many(Self::declare_datatypes),
            b"declare-codatatype" | b"declare-codatatypes" => {
                self.declaring_many(|this| Err(this.outside_fragment("codatatypes")))
            }
            b"check-sat" => self.check_sat(),
            b"check-sat-assuming" => self.check_sat_assuming(),
            b"push" => self.optional_count(1).map(Command::Push),
            b"pop" => self.optional_count(1).map(Command::Pop),
            b"set-logic" => self.set_logic(),
            b"set-info" => self.attribute().map(Command::SetInfo),
            b"set-option" => self.attribute().map(Command::SetOption),
            b"get-info" => self.keyword().and_then(|keyword| self.finish(Command::GetInfo(keyword))),
            b"get-option" => self.keyword().and_then(|keyword| self.finish(Command::GetOption(keyword))),
            b"get-value" => self.get_value(),
            b"get-model" => self.finish(Command::GetModel),
            b"get-assignment" => self.finish(Command::GetAssignment),
            b"get-assertions" => self.finish(Command::GetAssertions),
            b"get-unsat-core" => self.finish(Command::GetUnsatCore),
            b"get-unsat-assumptions" => self.finish(Command::GetUnsatAssumptions),
            b"get-proof" => self.finish(Command::GetProof),
            b"get-interpolants" => self.interpolation_tree().map(Command::GetInterpolants),
            b"echo" => self.echo(),
            b"reset" => self.finish(Command::Reset),
            b"reset-assertions" => self.finish(Command::ResetAssertions),
            b"exit" => self.finish(Command::Exit),
            _ => self.other_command(),
        }
    }

    pub(super) fn finish(&mut self, command: Command) -> Result<Command> {
        self.expect(Token::Close, "the `)` that ends the command").map(|()| command)
    }

    fn assert(&mut self) -> Result<Command> {
        let token = self.advance()?;
        if self.environment.keeps_assertion_text {
            self.lexer.start_transcript(usize::MAX);
        } else if self.environment.excerpt_bytes > 0 {
            self.lexer.start_transcript(self.environment.excerpt_bytes);
        }
        let term = self.linear_formula(token)?;
        let text = self.lexer.take_transcript();
        let label = self.latest_label.filter(|&(_, labelled)| labelled == term);
        let name = label.map(|(name, _)| self.environment.names.text(name).to_owned());
        self.finish(Command::Assert { term, name, text })
    }

    /// Linearity is judged on the whole formula, since a product in a definition or an unused `let` binding
    /// does no harm.
    fn linear_formula(&mut self, token: Token) -> Result<TermId> {
        let position = self.lexer.position();
        let term = self.term_of_sort(token, SortId::BOOL)?;
        self.check_linearity(term, position).map(|()| term)
    }

    pub(super) fn check_linearity(&self, term: TermId, position: Position) -> Result<()> {
        if self.language.terms.is_nonlinear(term) {
            let message =
                "non-linear arithmetic is not supported: divisors, and all factors but one, must be numbers";
            return Err(Error::new(
                ErrorKind::OutsideFragment,
                self.first_nonlinear.unwrap_or(position),
                message,
            ));
        }
        Ok(())
    }

    /// Z3 takes assumptions here too.
    fn check_sat(&mut self) -> Result<Command> {
        let assumptions = self.source_terms(Self::linear_formula)?;
        Ok(if assumptions.is_empty() { Command::CheckSat } else { Command::CheckSatAssuming(assumptions) })
    }

    fn check_sat_assuming(&mut self) -> Result<Command> {
        self.expect(Token::Open, "a list of assumptions")?;
        let assumptions = self.source_terms(Self::linear_formula)?;
        self.finish(Command::CheckSatAssuming(assumptions))
    }

    fn get_value(&mut self) -> Result<Command> {
        self.expect(Token::Open, "a list of terms")?;
        let terms = self.source_terms(Self::term)?;
        self.require(!terms.is_empty(), "a term")?;
        self.finish(Command::GetValue(terms))
    }

    /// The terms up to the end of the open list.
    fn source_terms(&mut self, read: fn(&mut Self, Token) -> Result<TermId>) -> Result<Vec<SourceTerm>> {
        let mut terms = Vec::new();
        while let Some(token) = self.next_item()? {
            self.lexer.start_transcript(usize::MAX);
            let term = read(self, token)?;
            terms.push(SourceTerm { term, text: self.transcript()? });
        }
        Ok(terms)
    }

    fn transcript(&mut self) -> Result<String> {
        self.lexer.take_transcript().ok_or_else(|| self.internal("the text of a term was not kept"))
    }

    fn set_logic(&mut self) -> Result<Command> {
        let token = self.advance()?;
        let name = self.symbol_text(token, "the name of a logic")?;
        self.environment.is_higher_order |= name.starts_with("HO_");
        self.finish(Command::SetLogic { logic: Logic::from_name(&name), name })
    }

    fn echo(&mut self) -> Result<Command> {
        self.expect(Token::String, "a string")?;
        self.finish(Command::Echo(self.lexer.string()))
    }

    fn keyword(&mut self) -> Result<String> {
        self.expect(Token::Keyword, "a keyword that begins with `:`")?;
        Ok(decode(&self.lexer.text()[1..]).into_owned())
    }

    /// A keyword and its value, through the end of the command.
    fn attribute(&mut self) -> Result<Attribute> {
        let keyword = self.keyword()?;
        let value = match self.advance()? {
            Token::Close => return Ok(Attribute { keyword, value: AttributeValue::Absent }),
            Token::Symbol | Token::QuotedSymbol => {
                AttributeValue::Symbol(decode(self.lexer.name()).into_owned())
            }
            Token::String => AttributeValue::String(self.lexer.string()),
            token => {
                self.lexer.start_transcript(usize::MAX);
                self.skip_expression(token)?;
                AttributeValue::Other(self.transcript()?)
            }
        };
        self.close()?;
        Ok(Attribute { keyword, value })
    }

    /// SMTInterpol's syntax: a partition's children are the partition before it and the parenthesised
    /// subtrees in between, so `A (B) C` makes `C` the parent of `A` and `B`.
    fn interpolation_tree(&mut self) -> Result<Vec<Partition>> {
        let mut nodes = Vec::new();
        // The nodes that await a parent: in the innermost open list, and in those around it.
        let (mut orphans, mut outer_orphans) = (Vec::new(), Vec::new());
        let mut follows_partition = false;
        let mut token = self.advance()?;
        loop {
            let names = match token {
                Token::Open => {
                    token = self.advance()?;
                    if !self.is_word("and") {
                        self.check_nesting(outer_orphans.len())?;
                        outer_orphans.push(std::mem::take(&mut orphans));
                        follows_partition = false;
                        continue;
                    }
                    self.grouped_names()?
                }
                Token::Close if follows_partition => {
                    let Some(outer) = outer_orphans.pop() else { return Ok(nodes) };
                    orphans = outer;
                    orphans.push(nodes.len() - 1);
                    follows_partition = false;
                    token = self.advance()?;
                    continue;
                }
                _ => vec![self.symbol_text(token, "the name of an assertion")?],
            };
            let children = std::mem::replace(&mut orphans, vec![nodes.len()]);
            nodes.push(Partition { names, children });
            follows_partition = true;
            token = self.advance()?;
        }
    }

    fn grouped_names(&mut self) -> Result<Vec<String>> {
        let mut names = Vec::new();
        while let Some(token) = self.next_item()? {
            names.push(self.symbol_text(token, "the name of an assertion")?);
        }
        self.require(!names.is_empty(), "the name of an assertion")?;
        Ok(names)
    }
}
