//! What a user's theory needs of the context: to halt a query, to borrow its evidence, and to add lemmas.

use entente_logic::{Model, TermId};

use super::{Context, Evidence, Refutation, RequestError};
use crate::{Event, TheoryName};

impl Context {
    /// Marks the state of a query, so that any change to it can be noticed.
    pub fn halt(&mut self) {
        self.evidence = Evidence::Halted;
    }

    pub fn require_halt(&self) -> Result<(), RequestError> {
        match self.evidence {
            Evidence::Halted => Ok(()),
            _ => Err(RequestError::Theory("it changed the solver in the middle of a query".to_owned())),
        }
    }

    /// Ends a halt, and fails if the solver has changed since it began.
    pub fn resume(&mut self) -> Result<(), RequestError> {
        self.require_halt().inspect(|()| self.evidence = Evidence::None)
    }

    /// Lemmas are unnamed assertions of the present level, which is also the one that their terms may need.
    pub fn add_lemmas(&mut self, lemmas: Vec<TermId>) {
        if !lemmas.is_empty() {
            self.reporter.report(|| Event::Lemmas { theory: TheoryName::User, count: lemmas.len() });
        }
        lemmas.into_iter().for_each(|lemma| self.assert(lemma, None));
    }

    pub fn take_model(&mut self) -> Result<Box<Model>, RequestError> {
        let Evidence::Satisfied(model) = &mut self.evidence else { return Err(RequestError::NoModel) };
        model.take().ok_or(RequestError::NoModel)
    }

    pub fn keep_model(&mut self, model: Box<Model>) {
        self.evidence = Evidence::Satisfied(Some(model));
    }

    pub fn take_refutation(&mut self) -> Result<Refutation, RequestError> {
        match std::mem::take(&mut self.evidence) {
            Evidence::Refuted(refutation) => Ok(refutation),
            other => {
                self.evidence = other;
                Err(RequestError::NoRefutation)
            }
        }
    }

    /// A refutation speaks of the engine's literals, and is lost if a limit has left that half changed.
    pub fn keep_refutation(&mut self, refutation: Refutation) {
        if self.engine.as_ref().is_some_and(|engine| !engine.is_spent()) {
            self.evidence = Evidence::Refuted(refutation);
        }
    }
}
