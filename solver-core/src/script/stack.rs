//! Changes to the stack of assertions, which scripts and the typed interface both make through here.
//!
//! Names live in the environment and assertions in the context. The environment changes first, because only
//! it can refuse. Whatever truncates the language also retires the handles to what it freed.

use std::time::Instant;

use entente_logic::{Budget, Language, Stop, TermId};
use entente_smtlib::{Declarations, LevelError, print};

use super::State;
use crate::context::RequestError;
use crate::solver::environment_for;
use crate::{Answer, Reason, Solver};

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
    pub(crate) fn add_assertion(&mut self, mut formula: Written, name: Option<String>) {
        self.record_assertion(formula.text.as_deref());
        // Without that option, the text is at most an excerpt.
        formula.text.take_if(|_| !self.context.options().script.produce_assertions);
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
        self.retire_theories(self.environment.depth().saturating_add(1));
        Ok(())
    }

    pub(super) fn reset_assertions(&mut self) {
        self.context.reset_assertions(self.environment.reset_assertions() == Declarations::Kept);
        self.generations.retire_freed(&self.context.language);
        self.retire_theories(0);
        self.script.assertions.clear();
    }

    pub(crate) fn start_over(&mut self) {
        let mut options = self.initial_options.clone();
        // A client that waits for `success` would hang if `reset` took it away.
        options.script.print_success = self.context.options().script.print_success;
        self.environment = environment_for(&options);
        self.context.reset(options);
        self.generations.retire_freed(&self.context.language);
        self.retire_theories(0);
        self.script = State::default();
    }

    pub(crate) fn query(&mut self, assumptions: Vec<Written>) -> Result<Answer, RequestError> {
        self.require_definitions()?;
        let terms: Vec<TermId> = assumptions.iter().map(|assumption| assumption.term).collect();
        self.script.assumptions = assumptions;
        // The engine will remember these terms, so they must stay even if the query fails.
        self.environment.keep_command();
        self.options_of_last_query = Some(self.context.options().clone());
        let start = self.is_profiling().then(Instant::now);
        let answer = self.decide(&terms)?;
        if let Some(start) = start {
            self.record_query(answer, start.elapsed());
        }
        match answer {
            Answer::Unknown(reason) => self.note_unknown(reason),
            Answer::Sat | Answer::Unsat => self.script.reason_unknown = None,
        }
        Ok(answer)
    }

    pub(super) fn note_unknown(&mut self, reason: Reason) {
        self.script.reason_unknown = Some(reason);
        self.reasons_unknown.retain(|&earlier| earlier != reason);
        self.reasons_unknown.push(reason);
    }

    pub(crate) fn assertions_at_fault(&mut self) -> Result<Vec<&str>, RequestError> {
        self.shrink_core_with_theories()?;
        self.context.unsat_core()
    }

    pub(crate) fn assumptions_at_fault(&mut self) -> Result<Vec<Written>, RequestError> {
        self.shrink_core_with_theories()?;
        let places = self.context.unsat_assumptions()?;
        let failed = places.into_iter().map(|place| self.script.assumptions.get(place).cloned());
        Ok(failed.collect::<Option<_>>().ok_or(Stop::Internal("a failed assumption was never made"))?)
    }
}
