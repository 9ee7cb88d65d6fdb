//! One search state: preprocessor, clauses and theories, with a scope for each pushed level.

mod figures;
mod refutation;

use std::time::Duration;

use entente_logic::{Budget, Evaluator, Language, Model, Signature, Stop, TermId};
use entente_sat::{Lit, Outcome};
use entente_theory_api::Equation;
use entente_theory_arrays::Homes;
use rustc_hash::FxHashSet;

use crate::TheoryName;
use crate::context::Assertion;
use crate::driver::Driver;
use crate::encode::Polarity;
use crate::options::EngineOptions;
use crate::preprocess::{Conjunct, Preprocessor};
use crate::report::Reporter;
use crate::search::{Participants, Search, timed};
use crate::theories::{Surroundings, Theories};

pub(crate) enum Verdict {
    Satisfiable,
    Unsatisfiable(Failure),
}

/// What a literal that is assumed stands for, by its place.
#[derive(Clone, Copy, Debug)]
enum Premise {
    Assertion(usize),
    Assumption(usize),
}

/// Tracked assertions and assumptions that are unsatisfiable together with all other assertions.
pub(crate) struct Failure {
    premises: Vec<(Lit, Premise)>,
    /// How many of them, from the first, are known to be needed.
    needed: usize,
}

impl Failure {
    pub fn assertions(&self) -> Vec<usize> {
        self.premises
            .iter()
            .filter_map(|entry| if let Premise::Assertion(place) = entry.1 { Some(place) } else { None })
            .collect()
    }

    pub fn assumptions(&self) -> Vec<usize> {
        self.premises
            .iter()
            .filter_map(|entry| if let Premise::Assumption(place) = entry.1 { Some(place) } else { None })
            .collect()
    }

    pub fn is_minimal(&self) -> bool {
        self.needed >= self.premises.len()
    }

    /// Notes that the first premise in doubt is needed.
    pub fn keep_next(&mut self) {
        self.needed += 1;
    }

    /// Keeps one premise for each of the literals.
    fn restrict_to(&mut self, literals: Vec<Lit>) {
        let mut literals: FxHashSet<Lit> = literals.into_iter().collect();
        self.premises.retain(|premise| literals.remove(&premise.0));
    }
}

#[derive(Clone, Debug, Default)]
struct PhaseTimes {
    preprocess: Duration,
    encode: Duration,
    search: Duration,
    model: Duration,
}

pub(crate) struct Engine {
    sat: Driver,
    participants: Participants,
    preprocessor: Preprocessor,
    tracks_names: bool,
    /// How many of the context's assertions it has.
    assertions: usize,
    /// The literal that switches on each tracked assertion.
    guards: Vec<(Lit, Premise)>,
    /// For a proof, the literal of each other assertion with its place.
    inputs: Vec<(Lit, usize)>,
    scopes: Vec<[usize; 2]>,
    /// Whether it has been made for a single query, and has not served it yet.
    is_alone: bool,
    /// Whether it holds clauses that suit that query only.
    is_specialized: bool,
    /// Whether a limit struck halfway through a change.
    is_broken: bool,
    times: PhaseTimes,
    most_shared_terms: usize,
}

/// The engine at work for one request.
pub(crate) struct Work<'a> {
    engine: &'a mut Engine,
    language: &'a Language,
    reporter: &'a mut Reporter,
    budget: &'a Budget,
    is_timed: bool,
}

impl Engine {
    pub fn new(options: &EngineOptions, is_alone: bool) -> Self {
        let options = &options.in_effect();
        Self {
            sat: Driver::new(options),
            participants: Participants::new(options),
            preprocessor: Preprocessor::new(options.preprocess.clone()),
            tracks_names: options.produce_unsat_cores,
            assertions: 0,
            guards: Vec::new(),
            inputs: Vec::new(),
            scopes: Vec::new(),
            is_alone,
            is_specialized: false,
            is_broken: false,
            times: PhaseTimes::default(),
            most_shared_terms: 0,
        }
    }

    pub fn work<'a>(
        &'a mut self,
        language: &'a Language,
        reporter: &'a mut Reporter,
        budget: &'a Budget,
        is_timed: bool,
    ) -> Work<'a> {
        Work { engine: self, language, reporter, budget, is_timed }
    }

    /// Whether the engine cannot serve another query.
    pub fn is_spent(&self) -> bool {
        self.is_broken || self.is_specialized || self.participants.theories.encoder.is_broken
    }

    /// Whether a failure holds only premises that the refutation used.
    pub fn traces_premises(&self) -> bool {
        self.sat.traces_assumptions()
    }

    /// Keeps extensionality from joining the two sides of an interpolation problem.
    pub fn respect_sides(&mut self, homes: Homes) {
        self.participants.theories.arrays.homes = Some(homes);
    }

    pub fn depth(&self) -> usize {
        self.scopes.len()
    }

    pub fn pop(&mut self, signature: &Signature, reporter: &mut Reporter) {
        let Some([assertions, guards]) = self.scopes.pop().filter(|_| !self.is_spent()) else { return };
        self.most_shared_terms = self.most_shared_terms.max(self.participants.theories.shared.len());
        self.sat.pop(&mut Search {
            participants: &mut self.participants,
            signature,
            reporter,
            is_timed: false,
        });
        self.participants.pop_scope(self.sat.assignment().var_count());
        self.preprocessor.pop_scope(&self.participants.theories.terms);
        self.assertions = assertions;
        self.guards.truncate(guards);
        self.inputs.truncate(self.inputs.partition_point(|input| input.1 < assertions));
    }
}

impl Work<'_> {
    pub fn depth(&self) -> usize {
        self.engine.depth()
    }

    fn with_search<T>(&mut self, run: impl FnOnce(&mut Driver, &mut Search<'_>) -> T) -> T {
        let Engine { sat, participants, times, .. } = &mut *self.engine;
        let signature = &self.language.signature;
        let search =
            &mut Search { participants, signature, reporter: self.reporter, is_timed: self.is_timed };
        timed(self.is_timed, &mut times.search, || run(sat, search))
    }

    /// Runs `request` at level 0, and does the tasks that it leaves.
    fn encode<T>(
        &mut self,
        request: impl FnOnce(&mut Theories, &mut Surroundings<'_>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        self.with_search(|sat, search| sat.undo_decisions(search));
        let Engine { sat, participants: Participants { theories, .. }, preprocessor, times, .. } =
            &mut *self.engine;
        if preprocessor.has_diff {
            theories.honor_diff(&self.language.signature);
        }
        let (signature, assignment) = (&self.language.signature, sat.assignment_mut());
        let around =
            &mut Surroundings { signature, assignment, reporter: self.reporter, budget: self.budget };
        timed(self.is_timed, &mut times.encode, || {
            let result = request(theories, around)?;
            theories.finish_encoding(around).map(|()| result)
        })
    }

    /// Takes in those of the assertions that it does not have yet.
    pub fn catch_up(&mut self, assertions: &[Assertion]) -> Result<(), Stop> {
        let engine = &mut *self.engine;
        let first = std::mem::replace(&mut engine.assertions, assertions.len());
        if first == assertions.len() {
            return Ok(());
        }
        if engine.sat.log().is_some() {
            return self.assert_plainly(&assertions[first..], first);
        }
        engine.is_broken = true;
        let batch = assertions.iter().enumerate().skip(first).map(|(place, assertion)| Conjunct {
            formula: assertion.term,
            source: (engine.tracks_names && assertion.name.is_some()).then_some(place),
        });
        let mut pass =
            engine.preprocessor.pass(self.language, &mut engine.participants.theories.terms, self.budget);
        let conjuncts = timed(self.is_timed, &mut engine.times.preprocess, || {
            let mut conjuncts = pass.batch(batch)?;
            let breakers = if engine.is_alone { pass.symmetry_breakers(&conjuncts)? } else { Vec::new() };
            engine.is_specialized = !breakers.is_empty();
            conjuncts.extend(breakers);
            Ok(conjuncts)
        })?;
        let guards = self.encode(|theories, around| {
            theories
                .encoder
                .count_occurrences(&theories.terms, conjuncts.iter().map(|conjunct| conjunct.formula));
            let mut guards = Vec::new();
            for run in conjuncts.chunk_by(|a, b| a.source == b.source) {
                let guard = run[0].source.map_or(Lit::TRUE, |_| Lit::new(around.assignment.new_var(), true));
                guards.extend(run[0].source.map(|place| (guard, Premise::Assertion(place))));
                for conjunct in run {
                    around.budget.spend(8)?;
                    theories.assert(conjunct.formula, guard, around);
                }
            }
            Ok(guards)
        })?;
        self.engine.guards.extend(guards);
        self.engine.is_broken = false;
        Ok(())
    }

    /// Gives each assertion a literal and nothing more, so that a proof can follow. A tracked assertion is
    /// switched on by that very literal.
    fn assert_plainly(&mut self, assertions: &[Assertion], first: usize) -> Result<(), Stop> {
        self.engine.is_broken = true;
        let images = self.images(assertions.iter().map(|assertion| assertion.term))?;
        let literals: Vec<Lit> = self.encode(|theories, around| {
            Ok(images.iter().map(|&image| theories.literal(image, Polarity::POSITIVE, around)).collect())
        })?;
        let engine = &mut *self.engine;
        for ((place, assertion), lit) in (first..).zip(assertions).zip(literals) {
            if engine.tracks_names && assertion.name.is_some() {
                engine.guards.push((lit, Premise::Assertion(place)));
            } else {
                engine.sat.assignment_mut().add_clause(&[lit]);
                engine.inputs.push((lit, place));
            }
        }
        engine.is_broken = false;
        Ok(())
    }

    /// The user's terms in the engine's store, simplified each on its own.
    fn images(&mut self, terms: impl IntoIterator<Item = TermId>) -> Result<Vec<TermId>, Stop> {
        let Engine { preprocessor, participants, .. } = &mut *self.engine;
        let mut pass = preprocessor.pass(self.language, &mut participants.theories.terms, self.budget);
        terms.into_iter().map(|term| pass.term(term)).collect()
    }

    pub fn push(&mut self) -> Result<(), Stop> {
        let budget = self.budget;
        self.with_search(|sat, search| sat.push(search, budget))?;
        let engine = &mut *self.engine;
        engine.scopes.push([engine.assertions, engine.guards.len()]);
        engine.participants.theories.push_scope();
        engine.preprocessor.push_scope();
        Ok(())
    }

    pub fn solve(&mut self, assumptions: &[TermId]) -> Result<Verdict, Stop> {
        let theories = &mut self.engine.participants.theories;
        if std::mem::take(&mut self.engine.is_alone)
            && theories.shared.iter().all(|term| theories.terms.as_number(term.0).is_some())
        {
            theories.arithmetic.consider_difference_logic();
        }
        let mut failure = Failure { premises: self.engine.guards.clone(), needed: 0 };
        for (place, formula) in self.images(assumptions.iter().copied())?.into_iter().enumerate() {
            let lit =
                self.encode(|theories, around| Ok(theories.literal(formula, Polarity::POSITIVE, around)))?;
            failure.premises.push((lit, Premise::Assumption(place)));
        }
        self.search(failure)
    }

    /// Has the next search try an equality of two of the user's terms first.
    pub fn propose(&mut self, equality: TermId, (a, b): Equation) -> Result<(), Stop> {
        let images = self.images([equality, a, b])?;
        let lit = self
            .encode(|theories, around| Ok(theories.passive_literal(images[0], Polarity::POSITIVE, around)))?;
        let Engine { sat, participants, .. } = &mut *self.engine;
        let (signature, assignment) = (&self.language.signature, sat.assignment_mut());
        let around =
            &mut Surroundings { signature, assignment, reporter: self.reporter, budget: self.budget };
        participants.table(around).announce((images[1], images[2]), lit, TheoryName::Boolean, true);
        around.assignment.suggest(lit);
        Ok(())
    }

    /// Decides these formulas, in an engine that has no others.
    pub fn solve_all(&mut self, formulas: &[TermId]) -> Result<Verdict, Stop> {
        self.catch_up(&formulas.iter().map(|&term| Assertion { term, name: None }).collect::<Vec<_>>())?;
        self.solve(&[])
    }

    /// Searches with all the premises of `suspects` assumed.
    fn search(&mut self, mut suspects: Failure) -> Result<Verdict, Stop> {
        let assumed: Vec<Lit> = suspects.premises.iter().map(|premise| premise.0).collect();
        let budget = self.budget;
        self.engine.participants.begin_query();
        Ok(match self.with_search(|sat, search| sat.solve(search, &assumed, budget))? {
            Outcome::Satisfiable => Verdict::Satisfiable,
            Outcome::Unsatisfiable(failed) => {
                suspects.restrict_to(failed);
                Verdict::Unsatisfiable(suspects)
            }
        })
    }

    /// Decides the premises of a failure that is not yet minimal, without the first one in doubt.
    pub fn solve_without_next(&mut self, failure: &Failure) -> Result<Verdict, Stop> {
        let mut premises = failure.premises.clone();
        premises.remove(failure.needed);
        self.search(Failure { premises, needed: failure.needed })
    }

    /// Drops premises until each is needed. One that is needed is in every smaller failure too.
    pub fn minimize(&mut self, failure: &mut Failure) -> Result<(), Stop> {
        while !failure.is_minimal() {
            match self.solve_without_next(failure)? {
                Verdict::Satisfiable => failure.keep_next(),
                Verdict::Unsatisfiable(smaller) => *failure = smaller,
            }
        }
        Ok(())
    }

    /// The model of the last search, in which eliminated variables have the values of their definitions.
    pub fn model(&mut self) -> Result<Model, Stop> {
        let Engine { sat, participants: Participants { theories, .. }, preprocessor, times, .. } =
            &mut *self.engine;
        timed(true, &mut times.model, || {
            let signature = &self.language.signature;
            let mut model = theories.model(signature, sat.assignment(), self.budget)?;
            let eliminated =
                preprocessor.pass(self.language, &mut theories.terms, self.budget).eliminated()?;
            let mut evaluator = Evaluator::new(signature, &theories.terms, &mut model);
            let values = evaluator.evaluate_all(eliminated.iter().map(|entry| entry.1), self.budget)?;
            for (&(variable, _), value) in eliminated.iter().zip(values) {
                model.set(theories.terms.op(variable), &[], value);
            }
            Ok(model)
        })
    }
}
