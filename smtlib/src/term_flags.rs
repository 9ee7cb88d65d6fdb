//! A flag for some terms, which can be forgotten in reverse order of setting.

use entente_logic::{IdVec, TermId};

#[derive(Clone, Debug, Default)]
pub(crate) struct TermFlags {
    flags: IdVec<TermId, Option<bool>>,
    trail: Vec<TermId>,
}

impl TermFlags {
    /// How many terms have a flag.
    pub fn count(&self) -> usize {
        self.trail.len()
    }

    pub fn get(&self, term: TermId) -> Option<bool> {
        *self.flags.lookup(term)?
    }

    pub fn is_true(&self, term: TermId) -> bool {
        self.get(term) == Some(true)
    }

    /// Gives a flag to a term that has none.
    pub fn set(&mut self, term: TermId, flag: bool) {
        *self.flags.entry(term) = Some(flag);
        self.trail.push(term);
    }

    /// Forgets all but the first `count` flags.
    pub fn truncate(&mut self, count: usize) {
        for term in self.trail.drain(count.min(self.trail.len())..) {
            self.flags[term] = None;
        }
    }
}
