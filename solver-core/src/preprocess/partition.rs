//! A union-find over terms, for passes that never backtrack.

use entente_logic::TermId;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Partition {
    parents: FxHashMap<TermId, TermId>,
    members: Vec<TermId>,
}

impl Partition {
    /// The terms that have been joined to any, in order.
    pub fn members(&self) -> &[TermId] {
        &self.members
    }

    /// The representative of the class of `term`.
    pub fn find(&mut self, mut term: TermId) -> TermId {
        while let Some(&parent) = self.parents.get(&term).filter(|&&parent| parent != term) {
            let grandparent = self.parents[&parent];
            self.parents.insert(term, grandparent);
            term = grandparent;
        }
        term
    }

    pub fn join(&mut self, a: TermId, b: TermId) {
        for term in [a, b] {
            self.parents.entry(term).or_insert_with(|| {
                self.members.push(term);
                term
            });
        }
        let (a, b) = (self.find(a), self.find(b));
        self.parents.insert(a.max(b), a.min(b));
    }
}
