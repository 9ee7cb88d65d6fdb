//! The stack of assertions, and the queries on it.
//!
//! Asserting and pushing only take notes. The engine catches up at the next query, and can always be
//! thrown away and built again from the notes: after a change of options, or after a limit has
//! interrupted it halfway through preprocessing.

mod answer;
mod copying;
mod error;
mod features;
mod interpolants;
mod proofs;
mod suspension;
mod universe;

use std::time::{Duration, Instant};

use entente_logic::{
    Budget, Evaluator, FunctionId, FunctionKind, Interrupter, Language, LanguageMark, Limits, Model, Stop,
    TermId, ValueId,
};
use rustc_hash::FxHashMap;

pub use self::answer::{Answer, Reason};
pub(crate) use self::error::RequestError;
use self::proofs::Refutation;
use crate::engine::{Assertion, Engine, Failure, Findings, Run, Usage, Verdict};
use crate::options::{OptionError, Options};
use crate::report::{Event, Observer, Reporter, Statistics, show};

/// Levels pushed by one command. All that follows belongs to the last of them.
#[derive(Clone)]
struct Frame {
    levels: u64,
    assertions: usize,
    language: LanguageMark,
    had_refusal: bool,
}

/// What the last query left behind.
#[derive(Default)]
enum Evidence {
    #[default]
    None,
    /// The model is built when it is first asked for.
    Satisfied(Option<Box<Model>>),
    Refuted(Refutation),
    /// The query is not over: a user's theory is looking at a model.
    Suspended,
}

/// A solver's declarations, assertions and results.
#[derive(Default)]
pub(crate) struct Context {
    pub language: Language,
    /// The end of the time for the whole run.
    pub deadline: Option<Instant>,
    pub interrupter: Interrupter,
    /// What a profile has recorded of the last query, for the solver to take.
    pub findings: Option<Findings>,
    options: Options,
    reporter: Reporter,
    assertions: Vec<Assertion>,
    frames: Vec<Frame>,
    has_refusal: bool,
    engine: Option<Box<Engine>>,
    /// How many modal operators there were when the engine last caught up.
    operators: usize,
    evidence: Evidence,
    /// The values of the terms that have been evaluated in the model of the last query.
    evaluated: FxHashMap<TermId, ValueId>,
    queries: u64,
    /// The figures of engines that are gone.
    past: Statistics,
}

impl Context {
    pub fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    pub fn set_option(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
        let before = self.options.get(name);
        self.options.set(name, value)?;
        if Options::shapes_engine(name) && self.options.get(name) != before {
            self.discard_engine();
        }
        Ok(())
    }

    pub fn set_observer(&mut self, observer: Option<Box<dyn Observer>>) {
        self.reporter.observer = observer;
    }

    /// A budget for one query or one request.
    pub fn budget(&self) -> Budget {
        let set = |limit: u64| (limit > 0).then_some(limit);
        let query = &self.options.query;
        let own_deadline =
            set(query.time_limit).and_then(|limit| Instant::now().checked_add(Duration::from_millis(limit)));
        let limits = Limits {
            deadline: own_deadline.into_iter().chain(self.deadline).min(),
            work: set(query.work_limit),
            memory: query.memory_limit.limit(),
        };
        Budget::new(limits, self.interrupter.clone())
    }

    /// Adds a linear formula.
    pub fn assert(&mut self, term: TermId, name: Option<String>) {
        self.evidence = Evidence::None;
        self.assertions.push(Assertion { term, name });
    }

    /// Hears of a new function. The last search knew nothing of a frame or a definition for it, so that its
    /// evidence lasts only if the function is uninterpreted.
    pub fn note_declaration(&mut self, function: FunctionId) {
        if self.language.signature.function(function).kind != FunctionKind::Open {
            self.evidence = Evidence::None;
        }
    }

    /// Notes that an assertion was refused. Until its level is popped, no query answers `sat`.
    pub fn refuse_assertion(&mut self) {
        self.evidence = Evidence::None;
        self.has_refusal = true;
    }

    pub fn push(&mut self, levels: u64) {
        self.evidence = Evidence::None;
        if levels > 0 {
            let (assertions, language) = (self.assertions.len(), self.language.mark());
            self.frames.push(Frame { levels, assertions, language, had_refusal: self.has_refusal });
        }
    }

    /// Pops levels, as far as there are any. Their declarations and terms are freed unless they are kept.
    pub fn pop(&mut self, mut levels: u64, keeps_declarations: bool) {
        self.evidence = Evidence::None;
        while levels > 0
            && let Some(mut frame) = self.frames.pop()
        {
            if let Some(engine) = self.engine.as_mut().filter(|engine| engine.depth() > self.frames.len()) {
                engine.pop(&self.language, &mut self.reporter);
            }
            self.assertions.truncate(frame.assertions);
            self.has_refusal = frame.had_refusal;
            if keeps_declarations {
                frame.language = self.language.mark();
            }
            self.language.truncate(frame.language);
            if self.language.signature.modal_operators().len() < self.operators {
                self.discard_engine();
            }
            let popped = levels.min(frame.levels);
            levels -= popped;
            frame.levels -= popped;
            self.frames.extend(Some(frame).filter(|frame| frame.levels > 0));
        }
    }

    /// Removes all assertions and levels.
    pub fn reset_assertions(&mut self, keeps_declarations: bool) {
        self.discard_engine();
        self.assertions.clear();
        self.frames.clear();
        self.has_refusal = false;
        if !keeps_declarations {
            self.language = Language::default();
        }
    }

    /// Starts again with these options. Statistics, the observer, the deadline and the interrupter stay.
    pub fn reset(&mut self, options: Options) {
        self.reset_assertions(false);
        self.options = options;
    }

    pub fn discard_engine(&mut self) {
        self.evidence = Evidence::None;
        if let Some(engine) = self.engine.take() {
            self.past.absorb(&engine.statistics());
        }
    }

    /// Decides the assertions together with linear formulas that hold for this query alone.
    pub fn check(&mut self, assumptions: &[TermId]) -> Result<Answer, RequestError> {
        self.begin_query();
        match self.require_evidence(assumptions) {
            Err(RequestError::Stopped(reason)) => return Ok(Answer::Unknown(reason)),
            other => other?,
        }
        let is_first = self.queries == 1 && self.frames.is_empty() && assumptions.is_empty();
        let (usage, budget) = (if is_first { Usage::SingleQuery } else { Usage::Incremental }, self.budget());
        let verdict = self.caught_up(usage, &budget).and_then(|mut run| run.solve(assumptions));
        self.conclude(verdict.map(|verdict| (verdict, None)).map_err(Into::into), assumptions, &budget)
    }

    pub fn begin_query(&mut self) {
        self.evidence = Evidence::None;
        self.forget_values();
        self.queries += 1;
        self.engine.iter_mut().for_each(|engine| engine.begin_query());
        self.reporter.refresh();
        self.reporter.report(|| Event::Query { number: self.queries });
    }

    /// Keeps what a search has found, with its model if that has been built, and checks it if the options say
    /// so. A limit on the way makes the answer unknown, and that on memory frees the engine too.
    pub fn conclude(
        &mut self,
        found: Result<(Verdict, Option<Box<Model>>), RequestError>,
        assumptions: &[TermId],
        budget: &Budget,
    ) -> Result<Answer, RequestError> {
        self.findings =
            self.engine.as_mut().and_then(|engine| engine.take_findings(&self.language.signature));
        let answer =
            found.and_then(|(verdict, model)| self.keep_and_check(verdict, model, assumptions, budget));
        if answer.is_err() {
            self.evidence = Evidence::None;
        }
        if matches!(answer, Err(RequestError::Stopped(Reason::MemoryLimit))) {
            self.discard_engine();
        }
        match answer {
            Err(RequestError::Stopped(reason)) => Ok(Answer::Unknown(reason)),
            other => other,
        }
    }

    fn keep_and_check(
        &mut self,
        verdict: Verdict,
        model: Option<Box<Model>>,
        assumptions: &[TermId],
        budget: &Budget,
    ) -> Result<Answer, RequestError> {
        let is_satisfiable = matches!(verdict, Verdict::Satisfiable) && !self.has_refusal;
        if let Some(failure) = verdict.failure()? {
            self.engine_as_left(budget)?.report_last_conflict();
            let (assumptions, work) = (assumptions.to_vec(), budget.work());
            self.evidence = Evidence::Refuted(Refutation { failure, assumptions, work, proof: None });
            if self.options.engine.check_proofs {
                self.check_proof()?;
            }
            Ok(Answer::Unsat)
        } else if is_satisfiable {
            self.evidence = Evidence::Satisfied(model);
            if self.options.query.check_models {
                self.check_model(assumptions)?;
            }
            Ok(Answer::Sat)
        } else {
            Ok(Answer::Unknown(Reason::Incomplete))
        }
    }

    /// The engine with every assertion and level. The usage is that of a new one, if one must be made.
    pub fn caught_up<'a>(&'a mut self, usage: Usage, budget: &'a Budget) -> Result<Run<'a>, Stop> {
        budget.spend(1)?;
        if let Some(fault) = self.engine.as_mut().and_then(|engine| engine.take_fault()) {
            return Err(fault);
        }
        // A modal operator takes a sort of sets from one theory and gives it to another.
        let operators = self.language.signature.modal_operators().len();
        let has_new_operator = std::mem::replace(&mut self.operators, operators) != operators;
        if has_new_operator || self.engine.as_ref().is_some_and(|engine| engine.is_spent()) {
            self.discard_engine();
        }
        let engine = self.engine.get_or_insert_with(|| Box::new(Engine::new(&self.options.engine, usage)));
        let mut run = engine.run(&self.language, &mut self.reporter, budget, self.options.query.timing);
        for frame in &self.frames[run.depth()..] {
            run.catch_up(&self.assertions[..frame.assertions])?;
            run.push()?;
        }
        run.catch_up(&self.assertions)?;
        Ok(run)
    }

    pub fn assertions(&self) -> &[Assertion] {
        &self.assertions
    }

    /// The assertions, and then the assumptions.
    pub fn formulas(&self, assumptions: &[TermId]) -> Vec<TermId> {
        self.assertions.iter().map(|assertion| assertion.term).chain(assumptions.iter().copied()).collect()
    }

    /// A term for a message, abbreviated if it is long.
    pub fn show(&self, term: TermId) -> String {
        show(&self.language.signature, &self.language.terms, term)
    }

    fn check_model(&mut self, assumptions: &[TermId]) -> Result<(), RequestError> {
        let formulas = self.formulas(assumptions);
        match self.values(&formulas)?.iter().position(|&value| value != ValueId::TRUE) {
            Some(place) => {
                Err(RequestError::Internal(format!("the model falsifies {}", self.show(formulas[place]))))
            }
            None => Ok(()),
        }
    }

    /// The values of terms in the model of the last query.
    pub fn values(&mut self, asked: &[TermId]) -> Result<Vec<ValueId>, RequestError> {
        let budget = self.budget();
        let known = std::mem::take(&mut self.evaluated);
        let (Language { signature, terms }, model) = self.model()?;
        let mut evaluator = Evaluator::new(signature, terms, model);
        evaluator.known = known;
        let values = evaluator.evaluate_all(asked.iter().copied(), &budget)?;
        self.evaluated = evaluator.known;
        Ok(values)
    }

    pub fn forget_values(&mut self) {
        self.evaluated = FxHashMap::default();
    }

    /// The model of the last query, with the language to evaluate and print it in.
    pub fn model(&mut self) -> Result<(&Language, &mut Model), RequestError> {
        let budget = self.budget();
        let (Evidence::Satisfied(model), Some(engine)) = (&mut self.evidence, &mut self.engine) else {
            return Err(RequestError::NoModel);
        };
        let model = match model {
            Some(model) => model,
            None => {
                let built = engine.run(&self.language, &mut self.reporter, &budget, false).model()?;
                model.insert(Box::new(built))
            }
        };
        Ok((&self.language, model))
    }

    /// The model of the last query, once it has been asked for.
    pub fn built_model(&self) -> Result<&Model, RequestError> {
        if let Evidence::Satisfied(Some(model)) = &self.evidence {
            Ok(model)
        } else {
            Err(RequestError::NoModel)
        }
    }

    /// The names of assertions that are unsatisfiable together with the unnamed ones and the assumptions.
    pub fn unsat_core(&mut self) -> Result<Vec<&str>, RequestError> {
        if !self.options.engine.produce_unsat_cores {
            return Err(RequestError::CoresAreOff);
        }
        let mut places = self.failure()?.assertions();
        if let Some(assumptions) = self.assumptions_beside_sets() {
            places = self.keep_mentioning_assertions(&places, assumptions)?;
        }
        let names = places.into_iter().map(|place| self.assertions[place].name.as_deref());
        Ok(names.collect::<Option<_>>().ok_or(Stop::Internal("a core has an assertion with no name"))?)
    }

    /// The places of assumptions of the last query that are unsatisfiable together with the assertions.
    pub fn unsat_assumptions(&mut self) -> Result<Vec<usize>, RequestError> {
        let places = self.failure()?.assumptions();
        let Some(assumptions) = self.assumptions_beside_sets() else { return Ok(places) };
        let premises: Vec<_> = assumptions.iter().copied().enumerate().collect();
        Ok(self.keep_mentions(&places, &premises, &self.formulas(&[]))?)
    }

    /// The assumptions of a refuted query, if there are sets.
    fn assumptions_beside_sets(&self) -> Option<&[TermId]> {
        let Evidence::Refuted(refutation) = &self.evidence else { return None };
        self.language.signature.has_sets().then_some(&refutation.assumptions)
    }

    /// Whether a core takes further searches.
    pub fn shrinks_cores(&self) -> bool {
        self.options.query.minimal_unsat_cores
            || self.engine.as_ref().is_some_and(|engine| !engine.traces_premises())
    }

    fn failure(&mut self) -> Result<&Failure, RequestError> {
        if self.shrinks_cores() {
            self.shrink_core()?;
        }
        let Evidence::Refuted(refutation) = &self.evidence else { return Err(RequestError::NoRefutation) };
        Ok(&refutation.failure)
    }

    fn shrink_core(&mut self) -> Result<(), RequestError> {
        let (budget, mut refutation) = (self.budget(), self.take_refutation()?);
        let mut run = self.engine_as_left(&budget)?;
        let shrunk = refutation.failure.minimize(|suspects| run.search(suspects)?.failure());
        self.restore_refutation(refutation, shrunk.is_ok());
        Ok(shrunk?)
    }

    pub fn statistics(&self) -> Statistics {
        let mut statistics = match &self.engine {
            Some(engine) => engine.statistics(),
            None => Engine::new(&self.options.engine, Usage::Incremental).statistics(),
        };
        statistics.absorb(&self.past);
        statistics
    }
}
