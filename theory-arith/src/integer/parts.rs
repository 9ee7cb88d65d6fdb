//! Branching in many independent parts of a problem at once, since each final check looks at all of them.

use entente_logic::Partition;
use entente_sat::Assignment;
use rustc_hash::FxHashSet;

use crate::{Arithmetic, Variable};

/// Fewer parts than this are served one at a time, by all the methods there are.
const MIN_PARTS: usize = 8;

impl Arithmetic {
    /// If many parts have a fractional variable, branches on one of each. Returns whether it did.
    pub(super) fn branch_in_all_parts(&mut self, assignment: &mut Assignment) -> bool {
        let mut fractional: Vec<Variable> = self.fractional().collect();
        if fractional.len() < MIN_PARTS {
            return false;
        }
        let mut partition = Partition::default();
        for slack in self.bounds.bounded_variables() {
            self.definitions[slack].iter().for_each(|&(original, _)| partition.join(original, slack));
        }
        if fractional.iter().map(|&variable| partition.find(variable)).collect::<FxHashSet<_>>().len()
            < MIN_PARTS
        {
            return false;
        }
        self.rng.shuffle(&mut fractional);
        let mut parts = FxHashSet::default();
        fractional.retain(|&variable| parts.insert(partition.find(variable)));
        fractional.into_iter().for_each(|variable| self.split(variable, assignment));
        true
    }
}
