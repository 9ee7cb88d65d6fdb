//! A union-find over terms, for passes that never backtrack.

use rustc_hash::FxHashMap;

use crate::TermId;

/// Terms in classes. One that was never joined is alone in its class.
#[derive(Debug, Default)]
pub struct TermClasses {
    parents: FxHashMap<TermId, TermId>,
    members: Vec<TermId>,
}

impl TermClasses {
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

    /// Makes one class of those of `a` and `b`.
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
