//! The searches of one request.

use entente_logic::{Budget, Language, Stop, TermId};
use entente_sat::{Lit, Outcome};

use super::driver::Driver;
use super::search::Search;
use super::statistics::timed;
use super::{ASSUMPTIONS, Assertion, Engine, Failure, Premise, Scope, Usage};
use crate::encode::{Encoder, Polarity};
use crate::report::{Event, Reporter};
use crate::theories::Consultation;

/// The trace shows so many formulas of the last conflict.
const MAX_SHOWN: usize = 8;

/// How a search ends.
pub(crate) enum Verdict {
    Satisfiable,
    /// Nothing refutes the formulas, but a theory has given up.
    Incomplete,
    Unsatisfiable(Failure),
    /// The user's theories have yet to see the model.
    Suspended(Suspension),
}

/// What it takes to [resume](Run::resume) a search. Nothing may be asserted, pushed or popped in between.
pub(crate) struct Suspension(Failure);

impl Verdict {
    pub fn failure(self) -> Result<Option<Failure>, Stop> {
        match self {
            Self::Unsatisfiable(failure) => Ok(Some(failure)),
            Self::Satisfiable | Self::Incomplete => Ok(None),
            Self::Suspended(_) => Err(Stop::Internal("a search waits for a theory that nobody will consult")),
        }
    }
}

/// The engine at work for one request.
pub(crate) struct Run<'a> {
    pub(super) engine: &'a mut Engine,
    pub(super) language: &'a Language,
    pub(super) reporter: &'a mut Reporter,
    pub(super) budget: &'a Budget,
    pub(super) is_timed: bool,
}

impl Run<'_> {
    pub fn depth(&self) -> usize {
        self.engine.depth()
    }

    pub fn push(&mut self) -> Result<(), Stop> {
        let budget = self.budget;
        self.with_search(|sat, search| sat.push(search, budget))?;
        let Engine { state, scopes, assertions, guards, .. } = &mut *self.engine;
        scopes.push(Scope { assertions: *assertions, guards: guards.len() });
        state.encoding.push_scope();
        Ok(())
    }

    /// Decides the assertions so far, together with assumptions in the user's terms.
    pub fn solve(&mut self, assumptions: &[TermId]) -> Result<Verdict, Stop> {
        if std::mem::replace(&mut self.engine.usage, Usage::Incremental) == Usage::SingleQuery {
            self.engine.state.encoding.theories.all_mut().into_iter().for_each(|theory| theory.specialize());
        }
        let mut premises = self.engine.guards.clone();
        let mentions = self.mention_count(assumptions);
        for (place, formula) in self.images(assumptions.iter().copied())?.into_iter().enumerate() {
            let lit = self.encode(|encoder| encoder.literal(formula, Polarity::POSITIVE))?;
            premises.push((lit, Premise::Assumption(place)));
            if let Some(profiler) = &mut self.engine.state.profiler {
                profiler.add_conjuncts([(formula, ASSUMPTIONS)].into_iter());
            }
        }
        self.engine.is_spent |= self.mention_count(assumptions) > mentions;
        self.search(Failure::suspecting(premises))
    }

    /// Only a query with assumptions needs to know.
    fn mention_count(&self, assumptions: &[TermId]) -> usize {
        let encoding = &self.engine.state.encoding;
        let theories = encoding.theories.all().into_iter().filter(|_| !assumptions.is_empty());
        theories.map(|theory| theory.mention_count(&encoding.terms)).sum()
    }

    /// Decides these formulas, in an engine that has no others.
    pub fn solve_all(&mut self, formulas: &[TermId]) -> Result<Verdict, Stop> {
        self.catch_up(&formulas.iter().map(|&term| Assertion { term, name: None }).collect::<Vec<_>>())?;
        self.solve(&[])
    }

    /// Searches with all the premises of `suspects` assumed.
    pub fn search(&mut self, suspects: Failure) -> Result<Verdict, Stop> {
        let (assumed, budget) = (suspects.literals(), self.budget);
        self.engine.state.combiner.begin_query();
        self.engine.state.frames = Default::default();
        let outcome = self.with_search(|sat, search| sat.solve(search, &assumed, budget))?;
        Ok(self.verdict(outcome, suspects))
    }

    /// Has every search from now on suspended at its models, and these earlier lemmas of the user's in force.
    pub fn activate_user_theories(&mut self, lemmas: &[TermId]) -> Result<(), Stop> {
        let lemmas = self.images(lemmas.iter().copied())?;
        self.engine.state.encoding.theories.user.activate(lemmas);
        self.encode(|_| Ok(()))
    }

    /// Repeats the last call with what the user's theories have said, and goes on from there.
    pub fn resume(
        &mut self,
        Suspension(suspects): Suspension,
        consultation: Consultation,
    ) -> Result<Verdict, Stop> {
        let (assumed, budget) = (suspects.literals(), self.budget);
        let consultation = consultation.try_map(|term| Ok(self.images([term])?[0]))?;
        let mut encoder = self.encoder();
        encoder.prepare()?;
        encoder.theories.user.consultation = Some(consultation);
        let outcome =
            self.with_search(|sat, search| match search.repeat_last_call(sat.assignment_mut(), budget)? {
                true => Ok(Outcome::Satisfiable),
                false => sat.resume(search, &assumed, budget),
            });
        // A limit may have struck before the call came to them, and no later model must get their answer.
        self.engine.state.encoding.theories.user.consultation = None;
        Ok(self.verdict(outcome?, suspects))
    }

    fn verdict(&self, outcome: Outcome, mut suspects: Failure) -> Verdict {
        let state = &self.engine.state;
        match outcome {
            Outcome::Unsatisfiable(failed) => {
                suspects.restrict_to(failed);
                Verdict::Unsatisfiable(suspects)
            }
            Outcome::Satisfiable if state.is_waiting => Verdict::Suspended(Suspension(suspects)),
            Outcome::Satisfiable if state.has_given_up => Verdict::Incomplete,
            Outcome::Satisfiable => Verdict::Satisfiable,
        }
    }

    /// After a refutation.
    pub fn report_last_conflict(&mut self) {
        let Engine { sat, state, .. } = &mut *self.engine;
        let Some(literals) = sat.last_conflict().filter(|_| self.reporter.wants("last_conflict")) else {
            return;
        };
        // A refutation outlives its query, and the tracer forgets who found it.
        if state.last_conflict.0 != literals || state.combiner.proposals.tracer.conflict.is_some() {
            state.last_conflict =
                (literals.to_vec(), state.combiner.proposals.tracer.conflict.unwrap_or_default());
        }
        let show = |literals: &[Lit]| state.encoding.show_literals(&self.language.signature, literals);
        let mut formulas = show(literals);
        // The other literals are guards or facts, under which the assertions imply its negation.
        if formulas.len() == 1 {
            formulas.extend(show(&literals.iter().map(|&lit| !lit).collect::<Vec<_>>()));
        }
        let omitted = formulas.drain(formulas.len().min(MAX_SHOWN)..).len();
        self.reporter.report(|| Event::LastConflict { theory: state.last_conflict.1, formulas, omitted });
    }

    fn with_search<T>(
        &mut self,
        job: impl FnOnce(&mut Driver, &mut Search<'_>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let Engine { sat, state, times, is_spent, .. } = &mut *self.engine;
        state.profiler.iter_mut().for_each(|profiler| profiler.begin_search(&state.times));
        let search =
            &mut Search { state, language: self.language, reporter: self.reporter, is_timed: self.is_timed };
        let result = timed(self.is_timed, &mut times.search, || job(sat, search));
        state.profiler.iter_mut().for_each(|profiler| profiler.end_search(&state.times));
        *is_spent |= result.as_ref().is_err_and(|stop| !stop.is_limit());
        result
    }

    pub(super) fn encoder(&mut self) -> Encoder<'_> {
        let Engine { sat, state, .. } = &mut *self.engine;
        state.encoding.encoder(self.language, sat.assignment_mut(), self.reporter, self.budget)
    }

    /// Runs `request` at level 0, and does the tasks that it leaves.
    pub(super) fn encode<T>(
        &mut self,
        request: impl FnOnce(&mut Encoder<'_>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        self.with_search(|sat, search| {
            sat.undo_decisions(search);
            Ok(())
        })?;
        let Engine { sat, state, times, is_spent, .. } = &mut *self.engine;
        let mut encoder =
            state.encoding.encoder(self.language, sat.assignment_mut(), self.reporter, self.budget);
        let result = timed(self.is_timed, &mut times.encode, || {
            encoder.prepare()?;
            let result = request(&mut encoder)?;
            encoder.finish().map(|()| result)
        });
        *is_spent |= result.is_err();
        result
    }

    /// The user's terms in the engine's store, simplified each on its own.
    pub(super) fn images(&mut self, terms: impl IntoIterator<Item = TermId>) -> Result<Vec<TermId>, Stop> {
        let mut encoder = self.encoder();
        let mut pass = encoder.pass();
        let images: Result<Vec<_>, Stop> = terms.into_iter().map(|term| pass.term(term)).collect();
        let images = images.inspect_err(|stop| self.engine.is_spent |= !stop.is_limit())?;
        self.encoder().note_input(&images).inspect_err(|_| self.engine.is_spent = true)?;
        Ok(images)
    }
}
