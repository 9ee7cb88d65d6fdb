//! The stack of assertions, and the queries on it.
//!
//! Asserting and pushing only take notes. The engine catches up at the next query, and can always be
//! thrown away and built again from the notes: after a change of options, or after a limit has
//! interrupted it halfway through preprocessing.

mod answer;
mod error;
mod halts;
mod interpolants;
mod proofs;

use std::time::{Duration, Instant};

use entente_logic::{
    Budget, Evaluator, Interrupter, Language, LanguageMark, Limits, Model, Stop, TermId, ValueId,
};

pub use self::answer::{Answer, Reason};
pub(crate) use self::error::RequestError;
use self::proofs::Refutation;
use crate::engine::{Engine, Failure, Verdict, Work};
use crate::report::{Reporter, show};
use crate::{Event, Observer, OptionError, Options, Statistics};

pub(crate) struct Assertion {
    pub term: TermId,
    pub name: Option<String>,
}

/// Levels pushed by one command. All that follows belongs to the last of them.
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
    Halted,
}

/// A solver's declarations, assertions and results.
#[derive(Default)]
pub(crate) struct Context {
    pub language: Language,
    /// The end of the time for the whole run.
    pub deadline: Option<Instant>,
    pub interrupter: Interrupter,
    options: Options,
    reporter: Reporter,
    assertions: Vec<Assertion>,
    frames: Vec<Frame>,
    has_refusal: bool,
    engine: Option<Box<Engine>>,
    evidence: Evidence,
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
            memory: set(query.memory_limit).map(|mebibytes| mebibytes << 20),
        };
        Budget::new(limits, self.interrupter.clone())
    }

    /// Adds a linear formula.
    pub fn assert(&mut self, term: TermId, name: Option<String>) {
        self.evidence = Evidence::None;
        self.assertions.push(Assertion { term, name });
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
                engine.pop(&self.language.signature, &mut self.reporter);
            }
            self.assertions.truncate(frame.assertions);
            self.has_refusal = frame.had_refusal;
            if keeps_declarations {
                frame.language = self.language.mark();
            }
            self.language.truncate(frame.language);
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
        let is_alone = self.queries == 1 && self.frames.is_empty() && assumptions.is_empty();
        let budget = self.budget();
        match self.caught_up(is_alone, &budget).and_then(|mut work| work.solve(assumptions)) {
            Ok(Verdict::Satisfiable) => self.conclude(Ok(None), assumptions, &budget),
            Ok(Verdict::Unsatisfiable(failure)) => self.conclude(Err(failure), assumptions, &budget),
            Err(stop) => Ok(Answer::Unknown(stop.into())),
        }
    }

    pub fn begin_query(&mut self) {
        self.evidence = Evidence::None;
        self.queries += 1;
        self.reporter.refresh();
        self.reporter.report(|| Event::Query { number: self.queries });
    }

    /// Keeps what a search has found, which is a failure or else a model that need not be built yet, and
    /// checks it if the options say so.
    pub fn conclude(
        &mut self,
        found: Result<Option<Box<Model>>, Failure>,
        assumptions: &[TermId],
        budget: &Budget,
    ) -> Result<Answer, RequestError> {
        self.evidence = match found {
            Ok(_) if self.has_refusal => return Ok(Answer::Unknown(Reason::Incomplete)),
            Ok(model) => Evidence::Satisfied(model),
            Err(failure) => Evidence::Refuted(Refutation {
                failure,
                assumptions: assumptions.to_vec(),
                work: budget.work(),
                proof: None,
            }),
        };
        let (answer, checked) = match self.evidence {
            Evidence::Refuted(_) => {
                (Answer::Unsat, self.options.engine.check_proofs.then(|| self.check_proof()))
            }
            _ => (Answer::Sat, self.options.query.check_models.then(|| self.check_model(assumptions))),
        };
        match checked.transpose() {
            Err(RequestError::Stopped(stop)) => {
                self.evidence = Evidence::None;
                Ok(Answer::Unknown(stop.into()))
            }
            checked => checked.map(|_| answer),
        }
    }

    /// The engine with every assertion and level. `is_alone` promises a new one that no formula will follow.
    pub fn caught_up<'a>(&'a mut self, is_alone: bool, budget: &'a Budget) -> Result<Work<'a>, Stop> {
        budget.spend(1)?;
        if self.engine.as_ref().is_some_and(|engine| engine.is_spent()) {
            self.discard_engine();
        }
        let engine = self.engine.get_or_insert_with(|| Box::new(Engine::new(&self.options.engine, is_alone)));
        let mut work = engine.work(&self.language, &mut self.reporter, budget, self.options.query.timing);
        for frame in &self.frames[work.depth()..] {
            work.catch_up(&self.assertions[..frame.assertions])?;
            work.push()?;
        }
        work.catch_up(&self.assertions)?;
        Ok(work)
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
            Some(place) => Err(RequestError::WrongModel(self.show(formulas[place]))),
            None => Ok(()),
        }
    }

    /// The values of terms in the model of the last query.
    pub fn values(&mut self, asked: &[TermId]) -> Result<Vec<ValueId>, RequestError> {
        let budget = self.budget();
        let (Language { signature, terms }, model) = self.model()?;
        Evaluator::new(signature, terms, model)
            .evaluate_all(asked.iter().copied(), &budget)
            .map_err(RequestError::Stopped)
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
                let built = engine.work(&self.language, &mut self.reporter, &budget, false).model();
                model.insert(Box::new(built.map_err(RequestError::Stopped)?))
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
        let places = self.failure()?.assertions();
        Ok(places.into_iter().filter_map(|place| self.assertions[place].name.as_deref()).collect())
    }

    /// The places of assumptions of the last query that are unsatisfiable together with the assertions.
    pub fn unsat_assumptions(&mut self) -> Result<Vec<usize>, RequestError> {
        Ok(self.failure()?.assumptions())
    }

    /// Whether a core takes further searches.
    pub fn shrinks_cores(&self) -> bool {
        self.options.query.minimal_unsat_cores
            || self.engine.as_ref().is_some_and(|engine| !engine.traces_premises())
    }

    fn failure(&mut self) -> Result<&Failure, RequestError> {
        let (budget, shrinks) = (self.budget(), self.shrinks_cores());
        let (Evidence::Refuted(Refutation { failure, .. }), Some(engine)) =
            (&mut self.evidence, &mut self.engine)
        else {
            return Err(RequestError::NoRefutation);
        };
        if shrinks {
            let mut work = engine.work(&self.language, &mut self.reporter, &budget, false);
            work.minimize(failure).map_err(RequestError::Stopped)?;
        }
        Ok(failure)
    }

    pub fn statistics(&self) -> Statistics {
        let mut statistics = match &self.engine {
            Some(engine) => engine.statistics(),
            None => Engine::new(&self.options.engine, false).statistics(),
        };
        statistics.absorb(&self.past);
        statistics
    }
}
