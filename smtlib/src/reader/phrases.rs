//! A term or a sort that stands alone, outside any command.

use entente_logic::{Budget, Language, SortId, TermId};

use super::{Parser, Reader};
use crate::Environment;
use crate::error::Result;
use crate::lexer::Token;

impl<'input> Reader<'input> {
    /// The whole input as one term. Like a command, it changes nothing if it fails, and
    /// [`Environment::undo_command`] takes it back.
    pub fn whole_term(self, environment: &mut Environment, language: &mut Language) -> Result<TermId> {
        self.whole(environment, language, |parser, token| parser.term(token))
    }

    /// The whole input as one sort.
    pub fn whole_sort(self, environment: &mut Environment, language: &mut Language) -> Result<SortId> {
        self.whole(environment, language, |parser, token| parser.sort_at(token))
    }

    fn whole<T>(
        mut self,
        environment: &mut Environment,
        language: &mut Language,
        read: fn(&mut Parser<'_, 'input>, Token) -> Result<T>,
    ) -> Result<T> {
        environment.begin_command(language);
        let budget = Budget::unlimited();
        let mut parser = self.parser(environment, language, &budget);
        let phrase = parser.advance().and_then(|token| read(&mut parser, token));
        phrase
            .and_then(|phrase| parser.expect(Token::End, "the end of the text").map(|()| phrase))
            .inspect_err(|_| environment.undo_command(language))
    }
}
