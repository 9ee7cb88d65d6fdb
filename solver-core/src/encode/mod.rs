//! From formulas to clauses, nodes and the theories' own variables: clausification and purification.
//!
//! A term can have three forms, each made when it is first asked for: a literal, a node of the e-graph, and a
//! variable of the theory that owns its sort. A term with a node whose value a theory keeps is *shared*. Asking
//! for a form returns at once and leaves its definition on a list of tasks, so nothing recurses. All of it works
//! at any decision level.

mod clausify;
mod distinct;
mod equality;
mod frames;
mod invariants;
mod lemmas;
mod literals;
mod polarity;
mod provenance;
mod purify;
mod routing;
mod state;
#[cfg(test)]
mod tests;
mod views;

use entente_logic::{Budget, Language, Op, Stop, TermId, Terms};
use entente_preprocess::{Pass, Preprocessor};
use entente_sat::Assignment;
use entente_smtlib::print;
use entente_theory_api::{Equation, Host, Representation, Request, Role, Theory, TheoryName};
use entente_theory_euf::EGraph;

pub(crate) use self::equality::Tie;
pub(crate) use self::frames::FrameSchedule;
pub(crate) use self::polarity::Polarity;
pub(crate) use self::provenance::Activity;
pub(crate) use self::state::{Clausifier, Config, Encoding, Shared};
use crate::report::{Equality, Event, Reporter, show, show_equality};
use crate::theories::{Theories, TheoryId};

/// A definition that a request has left for later.
enum Task {
    /// Give the literal of a formula its meaning in the `new` polarity; it has it in the `old`.
    Define { formula: TermId, old: Polarity, new: Polarity },
    /// Tie the node of a formula to its literal.
    Link(TermId),
    /// What a theory has asked for.
    Serve(Request),
}

/// An [`Encoding`] at work, with what it needs from outside.
pub(crate) struct Encoder<'a> {
    pub terms: &'a mut Terms,
    pub graph: &'a mut EGraph,
    pub theories: &'a mut Theories,
    pub shared: &'a mut Vec<Shared>,
    pub clausifier: &'a mut Clausifier,
    pub preprocessor: &'a mut Preprocessor,
    pub language: &'a Language,
    pub assignment: &'a mut Assignment,
    pub reporter: &'a mut Reporter,
    pub budget: &'a Budget,
}

impl Encoder<'_> {
    /// Does all the tasks that earlier requests have left.
    pub fn finish(&mut self) -> Result<(), Stop> {
        loop {
            while let Some(task) = self.clausifier.tasks.pop_front() {
                self.clausifier.is_unfinished = true;
                self.budget.spend(8)?;
                match task {
                    Task::Define { formula, old, new } => self.define(formula, old, new)?,
                    Task::Link(formula) => self.link(formula)?,
                    Task::Serve(Request::Purify(term)) => self.purify(term)?,
                    Task::Serve(Request::Node(term)) => _ = self.node(term)?,
                    Task::Serve(Request::Bind(lit, formula)) => self.bind(lit, formula)?,
                    Task::Serve(Request::Lemma(lemma)) => self.add_lemma(&lemma)?,
                    Task::Serve(Request::Classify(function, measure)) => {
                        self.report(|this| Event::Recursive {
                            function: print::symbol(&this.language.signature.function(function).name)
                                .into_owned(),
                            measure,
                        })
                    }
                }
            }
            self.clausifier.is_unfinished = !self.clausifier.unrouted.is_empty();
            if !self.clausifier.is_unfinished {
                return Ok(());
            }
            self.route_equalities()?;
        }
    }

    /// Whether [`finish`](Self::finish) has anything to do.
    #[inline]
    pub fn has_tasks(&self) -> bool {
        !self.clausifier.tasks.is_empty() || !self.clausifier.unrouted.is_empty()
    }

    /// Tells the theories that formulas of the user's follow.
    pub fn prepare(&mut self) -> Result<(), Stop> {
        let facts = self.preprocessor.facts();
        TheoryId::ALL.iter().try_for_each(|&id| self.call(id, |theory, host| theory.prepare(facts, host)))
    }

    /// Shows the theories terms of the user's that are about to be encoded.
    pub fn note_input(&mut self, formulas: &[TermId]) -> Result<(), Stop> {
        TheoryId::ALL
            .iter()
            .try_for_each(|&id| self.call(id, |theory, host| theory.note_input(formulas, host)))
    }

    /// Calls a theory, and makes tasks of its requests.
    pub fn call<T>(&mut self, id: TheoryId, call: impl FnOnce(&mut dyn Theory, &mut Host<'_>) -> T) -> T {
        self.with_host(|theories, host| call(theories.get_mut(id), host))
    }

    #[inline]
    fn with_host<T>(&mut self, call: impl FnOnce(&mut Theories, &mut Host<'_>) -> T) -> T {
        let Self { terms, assignment, budget, .. } = self;
        let Clausifier { requests, hints, tasks, purified, .. } = &mut *self.clausifier;
        let signature = &self.language.signature;
        let result = call(self.theories, &mut Host { signature, terms, assignment, budget, requests, hints });
        if !requests.is_empty() {
            for request in requests.drain(..) {
                if let Request::Purify(term) = request {
                    purified.set(term, ());
                }
                tasks.push_back(Task::Serve(request));
            }
        }
        result
    }

    /// The theory that owns a term's operator, or none if the core itself does.
    #[inline]
    fn owner(&self, term: TermId) -> Result<Option<(TheoryId, Role)>, Stop> {
        match (self.theories.of_term(self.terms, term), self.terms.op(term)) {
            (Some(owner), _) => Ok(Some(owner)),
            (None, Op::True | Op::False | Op::Not | Op::Or | Op::Eq | Op::Distinct | Op::Ite) => Ok(None),
            (None, Op::Apply(_) | Op::Variable(_)) => Ok(None),
            (None, _) => Err(Stop::Internal("no theory owns a term of the search")),
        }
    }

    #[inline]
    fn role(&self, term: TermId) -> Option<Role> {
        self.theories.of_term(self.terms, term).map(|(_, role)| role)
    }

    /// The theory that owns the sort of `term`, if it represents that sort in the given way.
    #[inline]
    fn representing(&self, term: TermId, wanted: Representation) -> Option<TheoryId> {
        let (id, representation) = self.theories.of_sort(&self.language.signature, self.terms.sort(term))?;
        (representation == wanted).then_some(id)
    }

    /// The theory that keeps the value of `term`, which must be of such a sort.
    #[inline]
    fn valuer(&self, term: TermId) -> Result<TheoryId, Stop> {
        self.representing(term, Representation::Values)
            .ok_or(Stop::Internal("no theory can give a term a value"))
    }

    pub fn pass(&mut self) -> Pass<'_> {
        self.preprocessor.pass(self.language, self.terms, self.budget)
    }

    pub fn show_equality(&self, equation: Equation) -> Equality {
        show_equality(&self.language.signature, self.terms, equation)
    }

    /// Reports an event, which is built only if someone listens.
    #[inline]
    pub fn report(&mut self, event: impl FnOnce(&Self) -> Event) {
        if self.reporter.is_listening() {
            let event = event(self);
            self.reporter.report(|| event);
        }
    }

    fn report_atom(&mut self, atom: TermId, theory: TheoryName) {
        if self.reporter.wants("atom") {
            self.report(|this| Event::Atom {
                theory,
                atom: show(&this.language.signature, this.terms, atom),
            });
        }
    }
}
