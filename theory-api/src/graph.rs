//! The read-only view of the e-graph, and the theories that work on it.

use entente_logic::{Budget, Cardinalities, Signature, SortId, Stop, TermId, Terms, define_id};

use crate::Lemma;

define_id!(
    /// A class of equal terms. It is valid until the graph changes.
    pub Class
);

/// Terms in classes, closed under congruence.
pub trait Graph {
    /// The class of a term that is in the graph.
    fn class(&self, term: TermId) -> Class;

    /// A number above the index of every class.
    fn class_limit(&self) -> usize;

    /// A constructor application in `class`, if there is one.
    fn constructor(&self, class: Class) -> Option<TermId>;

    /// Every term in the graph, oldest first.
    fn members(&self) -> Box<dyn Iterator<Item = TermId> + '_>;
}

/// What a theory works with during a final check.
pub struct Inspection<'a> {
    /// The declarations.
    pub signature: &'a Signature,
    /// The store in which to make the terms of lemmas.
    pub terms: &'a mut Terms,
    /// The classes.
    pub graph: &'a dyn Graph,
    /// The budget to poll.
    pub budget: &'a Budget,
    /// Declared sorts whose values must be just those of their classes, and which are therefore finite.
    pub closed_sorts: Vec<SortId>,
    /// What the theories want added.
    pub lemmas: Vec<Lemma>,
}

impl Inspection<'_> {
    /// Each closed sort with the oldest term of each of its classes.
    pub fn universes(&self) -> Vec<(SortId, Vec<TermId>)> {
        let universe = |&sort: &SortId| {
            let mut terms: Vec<TermId> =
                self.graph.members().filter(|&term| self.terms.sort(term) == sort).collect();
            terms.sort_by_key(|&term| self.graph.class(term));
            terms.dedup_by_key(|term| self.graph.class(*term));
            terms.sort();
            (sort, terms)
        };
        self.closed_sorts.iter().map(universe).collect()
    }

    /// The sizes of the sorts in the candidate model.
    pub fn cardinalities(&self) -> Cardinalities {
        Cardinalities::with_universes(
            self.universes().into_iter().map(|(sort, terms)| (sort, terms.len().max(1) as u64)),
        )
    }
}

/// A theory that gives lemmas on demand.
pub trait GraphTheory {
    /// Notes a term that has entered the graph, and gives the axioms that it needs at once.
    fn register(&mut self, term: TermId, signature: &Signature, terms: &mut Terms, lemmas: &mut Vec<Lemma>);

    /// Gives lemmas that the classes violate. With none, the classes extend to a model of the theory.
    fn check(&mut self, inspection: &mut Inspection<'_>) -> Result<(), Stop>;

    /// Starts a scope.
    fn push_scope(&mut self);

    /// Forgets the terms registered in the last scope.
    fn pop_scope(&mut self);
}
