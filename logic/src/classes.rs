//! A union-find over terms or other ids, for passes that never backtrack.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::TermId;

/// Ids in classes. One that was never joined is alone in its class.
#[derive(Debug)]
pub struct Partition<T> {
    parents: FxHashMap<T, T>,
    members: Vec<T>,
}

/// Terms in classes.
pub type TermClasses = Partition<TermId>;

impl<T> Default for Partition<T> {
    fn default() -> Self {
        Self { parents: FxHashMap::default(), members: Vec::new() }
    }
}

impl<T: Copy + Ord + Hash> Partition<T> {
    /// The ids that have been joined to any, in order.
    pub fn members(&self) -> &[T] {
        &self.members
    }

    /// The representative of the class of `id`.
    pub fn find(&mut self, mut id: T) -> T {
        while let Some(&parent) = self.parents.get(&id).filter(|&&parent| parent != id) {
            let grandparent = self.parents[&parent];
            self.parents.insert(id, grandparent);
            id = grandparent;
        }
        id
    }

    /// Makes one class of those of `a` and `b`.
    pub fn join(&mut self, a: T, b: T) {
        for id in [a, b] {
            self.parents.entry(id).or_insert_with(|| {
                self.members.push(id);
                id
            });
        }
        let (a, b) = (self.find(a), self.find(b));
        self.parents.insert(a.max(b), a.min(b));
    }
}
