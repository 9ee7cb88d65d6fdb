//! Changes to the stack of assertions, which scripts and the typed interface both make through here.
//!
//! Names live in the environment and assertions in the context. The environment changes first, because only
//! it can refuse. Whatever truncates the language also retires the handles to what it freed.

use entente_logic::{Budget, Language, Stop, TermId};
use entente_smtlib::{Declarations, Environment, LevelError, print};

use super::State;
use crate::context::RequestError;
use crate::{Answer, Solver};

/// A formula, with its text if that was kept.
#[derive(Clone)]
pub(crate) struct Written {
    pub term: TermId,
    pub text: Option<Box<str>>,
}

impl Written {
    /// The formula as it was written, or else as it was understood.
    pub(super) fn show(
        &self,
        Language { signature, terms }: &Language,
        budget: &Budget,
    ) -> Result<String, Stop> {
        match &self.text {
            Some(text) => Ok(text.to_string()),
            None => print::term_within(signature, terms, self.term, budget),
        }
    }
}

impl Solver {
    pub(crate) fn add_assertion(&mut self, formula: Written, name: Option<String>) {
        self.context.assert(formula.term, name);
        self.script.assertions.push((self.environment.depth(), formula));
    }

    pub(crate) fn push_levels(&mut self, levels: u64) -> Result<(), LevelError> {
        self.environment.push(levels)?;
        self.context.push(levels);
        Ok(())
    }

    pub(crate) fn pop_levels(&mut self, levels: u64) -> Result<(), LevelError> {
        let Self { context, environment, generations, script, .. } = self;
        context.pop(levels, environment.pop(levels)? == Declarations::Kept);
        generations.retire_freed(&context.language);
        let kept = script.assertions.partition_point(|&(depth, _)| depth <= environment.depth());
        script.assertions.truncate(kept);
        self.retire_theories();
        Ok(())
    }

    pub(super) fn reset_assertions(&mut self) {
        self.context.reset_assertions(self.environment.reset_assertions() == Declarations::Kept);
        self.generations.retire_freed(&self.context.language);
        self.retire_theories();
        self.script.assertions.clear();
    }

    pub(crate) fn start_over(&mut self) {
        self.context.reset(self.initial_options.clone());
        self.generations.retire_freed(&self.context.language);
        self.retire_theories();
        self.environment = Environment::default();
        self.script = State { settings: self.script.settings.after_reset(), ..State::default() };
    }

    pub(crate) fn query(&mut self, assumptions: Vec<Written>) -> Result<Answer, RequestError> {
        let terms: Vec<TermId> = assumptions.iter().map(|assumption| assumption.term).collect();
        self.script.assumptions = assumptions;
        let answer = self.decide(&terms)?;
        self.script.reason_unknown = if let Answer::Unknown(reason) = answer { Some(reason) } else { None };
        Ok(answer)
    }

    pub(crate) fn assertions_at_fault(&mut self) -> Result<Vec<&str>, RequestError> {
        self.shrink_core_with_theories()?;
        self.context.unsat_core()
    }

    pub(crate) fn assumptions_at_fault(&mut self) -> Result<Vec<Written>, RequestError> {
        self.shrink_core_with_theories()?;
        let places = self.context.unsat_assumptions()?;
        Ok(places.into_iter().filter_map(|place| self.script.assumptions.get(place).cloned()).collect())
    }
}
