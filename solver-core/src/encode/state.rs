//! What the formulas have become, and its scopes.

use std::collections::VecDeque;

use entente_logic::{Budget, IdVec, Language, ScopedMap, Stop, TermId, Terms, TermsMark};
use entente_preprocess::Preprocessor;
use entente_sat::{Assignment, Lit};
use entente_theory_api::{Hints, Request, Rule};
use entente_theory_euf::{EGraph, NodeId};
use rustc_hash::FxHashMap;

use super::provenance::Provenance;
use super::{Encoder, Polarity, Task};
use crate::report::Reporter;
use crate::theories::{Theories, TheoryId};

#[derive(Clone, Debug)]
pub(crate) struct Config {
    pub eager_splits: bool,
    pub frame_chain: u64,
    pub frame_conflicts: u64,
    pub ite_depth: u64,
    pub pure_equalities: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self { eager_splits: true, frame_chain: 40, frame_conflicts: 8, ite_depth: 8, pure_equalities: true }
    }
}

/// A term of the e-graph whose value a theory keeps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shared {
    pub term: TermId,
    pub node: NodeId,
    pub owner: TheoryId,
}

/// The engine's terms, and every form that they have but the clauses.
pub(crate) struct Encoding {
    pub terms: Terms,
    pub preprocessor: Preprocessor,
    pub graph: EGraph,
    pub theories: Theories,
    /// Oldest first.
    pub shared: Vec<Shared>,
    pub clausifier: Clausifier,
    scopes: Vec<Scope>,
}

/// The literals of formulas, and the work that is still to do on them.
#[derive(Default)]
pub(crate) struct Clausifier {
    pub(super) config: Config,
    pub(super) literals: ScopedMap<TermId, (Lit, Polarity)>,
    /// The equalities that only the theory of their sort has, and not the e-graph.
    pub(super) delegated: ScopedMap<TermId, ()>,
    /// The terms for which a theory has made a variable.
    pub(super) purified: ScopedMap<TermId, ()>,
    /// How often each term is an argument in the formulas asserted so far, up to 2.
    occurrences: IdVec<TermId, u8>,
    pub(super) tasks: VecDeque<Task>,
    /// Empty, except during a call of a theory.
    pub(super) requests: Vec<Request>,
    /// Equalities of values, which wait until it is known which of their sides are in the e-graph.
    pub(super) unrouted: Vec<TermId>,
    /// Whether a task has begun and not ended. A limit that strikes then leaves the encoding unusable.
    pub is_unfinished: bool,
    pub hints: Hints,
    pub provenance: Option<Provenance>,
    pub lemma_counts: FxHashMap<Rule, u64>,
}

struct Scope {
    terms: TermsMark,
    shared: usize,
    literals: usize,
    delegated: usize,
    purified: usize,
    hints: usize,
}

impl Encoding {
    pub fn new(
        preprocessor: Preprocessor,
        graph: EGraph,
        theories: Theories,
        clausifier: Clausifier,
    ) -> Self {
        let (terms, shared, scopes) = Default::default();
        Self { terms, preprocessor, graph, theories, shared, clausifier, scopes }
    }

    #[inline]
    pub fn encoder<'a>(
        &'a mut self,
        language: &'a Language,
        assignment: &'a mut Assignment,
        reporter: &'a mut Reporter,
        budget: &'a Budget,
    ) -> Encoder<'a> {
        let Self { terms, preprocessor, graph, theories, shared, clausifier, .. } = self;
        Encoder {
            terms,
            graph,
            theories,
            shared,
            clausifier,
            preprocessor,
            language,
            assignment,
            reporter,
            budget,
        }
    }

    pub fn push_scope(&mut self) {
        let Clausifier { literals, delegated, purified, hints, .. } = &self.clausifier;
        self.scopes.push(Scope {
            terms: self.terms.mark(),
            shared: self.shared.len(),
            literals: literals.mark(),
            delegated: delegated.mark(),
            purified: purified.mark(),
            hints: hints.as_ref().map_or(0, Vec::len),
        });
        self.preprocessor.push_scope();
        self.graph.push_scope();
        self.theories.all_mut().into_iter().for_each(|theory| theory.push_scope());
    }

    pub fn pop_scope(&mut self) -> Result<(), Stop> {
        let scope = self.scopes.pop().ok_or(Stop::Internal("the encoding has no scope to pop"))?;
        self.terms.truncate(scope.terms);
        self.shared.truncate(scope.shared);
        let Clausifier { literals, delegated, purified, hints, occurrences, .. } = &mut self.clausifier;
        literals.undo_until(scope.literals);
        delegated.undo_until(scope.delegated);
        purified.undo_until(scope.purified);
        hints.iter_mut().for_each(|hints| hints.truncate(scope.hints));
        occurrences.truncate(self.terms.count());
        self.preprocessor.pop_scope(&self.terms)?;
        self.graph.pop_scope()?;
        self.theories.all_mut().into_iter().try_for_each(|theory| theory.pop_scope())
    }
}

impl Clausifier {
    pub fn new(config: Config, wants_proofs: bool) -> Self {
        Self { config, hints: wants_proofs.then(Vec::new), ..Self::default() }
    }

    /// Whether a limit has struck with definitions missing.
    pub fn is_interrupted(&self) -> bool {
        self.is_unfinished || !self.tasks.is_empty() || !self.unrouted.is_empty()
    }

    pub fn literal_of(&self, formula: TermId) -> Option<Lit> {
        self.literals.get(formula).map(|(lit, _)| lit)
    }

    /// The truth value of a formula, if its literal has one that some clause relies on. Any other may be wrong.
    pub fn truth_of(&self, terms: &Terms, formula: TermId, assignment: &Assignment) -> Option<bool> {
        let (atom, is_positive) = terms.strip_not(formula);
        let (lit, polarity) = self.literals.get(atom)?;
        assignment.value(lit).filter(|&value| polarity.has(value)).map(|value| value == is_positive)
    }

    /// Whether a term has any of its three forms.
    pub fn is_encoded(&self, graph: &EGraph, term: TermId) -> bool {
        graph.node(term).is_some() || self.literal_of(term).is_some() || self.has_variable(term)
    }

    /// Whether a theory has made a variable for `term`.
    pub(super) fn has_variable(&self, term: TermId) -> bool {
        self.purified.get(term).is_some()
    }

    /// Each formula that has a literal, with that literal.
    pub fn literals(&self) -> impl Iterator<Item = (TermId, Lit)> {
        self.literals.entries().map(|(formula, (lit, _))| (formula, lit))
    }

    /// The literal of a formula that must have one, and its polarity.
    pub(super) fn entry(&self, formula: TermId) -> Result<(Lit, Polarity), Stop> {
        self.literals.get(formula).ok_or(Stop::Internal("a formula is defined before it has a literal"))
    }

    /// Counts the occurrences of the subterms of formulas that are about to be asserted.
    pub fn count_occurrences(&mut self, terms: &Terms, formulas: impl Iterator<Item = TermId>) {
        self.occurrences.resize(terms.count(), 0);
        let mut pending: Vec<TermId> = formulas.collect();
        while let Some(term) = pending.pop() {
            let (term, _) = terms.strip_not(term);
            if self.occurrences[term] == 0 {
                pending.extend_from_slice(terms.arguments(term));
            }
            self.occurrences[term] = (self.occurrences[term] + 1).min(2);
        }
    }

    /// A term with one parent can be merged into it, and needs no form of its own.
    pub(super) fn occurs_once(&self, term: TermId) -> bool {
        self.occurrences.lookup(term) == Some(&1)
    }
}
