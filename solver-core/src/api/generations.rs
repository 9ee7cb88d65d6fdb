//! Telling a live handle from one whose id has been freed, and perhaps used again.
//!
//! Ids are dense and freed from the end. Each truncation starts a new generation at the first free id, so
//! the ids in use fall into runs of one generation each. A handle is live while its id still lies in a run of
//! its own generation. Every run but the last holds a live id, so the runs never outnumber the ids.

use std::sync::atomic::{AtomicU64, Ordering};

use entente_logic::Language;

use super::Error;

/// Where and when an id was given out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Stamp {
    solver: u64,
    generation: u64,
}

impl Stamp {
    /// The stamp of what every solver has under the same id.
    pub const BUILT_IN: Self = Self { solver: 0, generation: 0 };
}

/// The generations of one kind of id.
pub(super) struct Runs {
    solver: u64,
    /// The first id of each run, and its generation. Ids before the first run are built in.
    starts: Vec<(usize, u64)>,
}

impl Runs {
    fn new(solver: u64, built_in: usize) -> Self {
        Self { solver, starts: vec![(built_in, 0)] }
    }

    pub fn stamp(&self, id: usize) -> Stamp {
        let begun = &self.starts[..self.starts.partition_point(|&(first, _)| first <= id)];
        begun.last().map_or(Stamp::BUILT_IN, |&(_, generation)| Stamp { solver: self.solver, generation })
    }

    pub fn check(&self, id: usize, stamp: Stamp) -> Result<(), Error> {
        if self.stamp(id) == stamp {
            return Ok(());
        }
        Err(if stamp.solver == self.solver { Error::FreedHandle } else { Error::ForeignHandle })
    }

    fn retire_from(&mut self, first_free: usize) {
        let next = self.starts.last().map_or(0, |&(_, generation)| generation + 1);
        self.starts.truncate(self.starts.partition_point(|&(first, _)| first < first_free));
        self.starts.push((first_free, next));
    }
}

/// The generations of one solver. Constructors and selectors come and go with their sort.
pub(crate) struct Generations {
    pub(super) terms: Runs,
    pub(super) sorts: Runs,
    pub(super) functions: Runs,
}

impl Default for Generations {
    fn default() -> Self {
        static NEXT_SOLVER: AtomicU64 = AtomicU64::new(1);
        let solver = NEXT_SOLVER.fetch_add(1, Ordering::Relaxed);
        let Language { signature, terms } = Language::default();
        Self {
            terms: Runs::new(solver, terms.count()),
            sorts: Runs::new(solver, signature.sort_count()),
            functions: Runs::new(solver, signature.function_count()),
        }
    }
}

impl Generations {
    /// Must follow each truncation of `language` that may free an id with a handle.
    pub fn retire_freed(&mut self, Language { signature, terms }: &Language) {
        self.terms.retire_from(terms.count());
        self.sorts.retire_from(signature.sort_count());
        self.functions.retire_from(signature.function_count());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn freeing_the_same_ids_again_takes_no_more_room() {
        let mut runs = Runs::new(1, 2);
        let kept = runs.stamp(4);
        for _ in 0..100 {
            let freed = runs.stamp(5);
            runs.retire_from(7);
            runs.retire_from(5);
            assert_eq!((runs.check(4, kept), runs.check(5, freed)), (Ok(()), Err(Error::FreedHandle)));
        }
        assert_eq!(runs.starts.len(), 2);
    }
}
