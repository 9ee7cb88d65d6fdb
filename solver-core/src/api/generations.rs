//! Telling a live handle from one whose id has been freed, and perhaps used again.
//!
//! Ids are dense and freed from the end. Each truncation starts a new generation at the first free id, so
//! the ids in use fall into runs of one generation each. A handle is live while its id still lies in a run of
//! its own generation. Every run but the last holds a live id, so the runs never outnumber the ids.
//!
//! A copy of a solver inherits its runs, and starts one of its own at the first free id. So the two agree on the
//! handles from before the copy, and on no later one.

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
    /// The first id of each run, and its stamp. Ids before the first run are built in.
    starts: Vec<(usize, Stamp)>,
    /// For each solver that this one descends from, the stamp and the id that it would have given out next.
    ancestors: Vec<(Stamp, usize)>,
}

impl Runs {
    fn new(solver: u64, built_in: usize) -> Self {
        Self { solver, starts: vec![(built_in, Stamp { solver, generation: 0 })], ancestors: Vec::new() }
    }

    pub fn stamp(&self, id: usize) -> Stamp {
        let begun = &self.starts[..self.starts.partition_point(|&(first, _)| first <= id)];
        begun.last().map_or(Stamp::BUILT_IN, |&(_, stamp)| stamp)
    }

    pub fn check(&self, id: usize, stamp: Stamp) -> Result<(), Error> {
        if self.stamp(id) == stamp {
            return Ok(());
        }
        let is_inherited = |&next: &(Stamp, usize)| next.0.solver == stamp.solver && (stamp, id) < next;
        let was_own = stamp.solver == self.solver || self.ancestors.iter().any(is_inherited);
        Err(if was_own { Error::FreedHandle } else { Error::ForeignHandle })
    }

    fn retire_from(&mut self, first_free: usize) {
        let next = self.starts.last().map_or(0, |&(_, stamp)| stamp.generation + 1);
        self.starts.truncate(self.starts.partition_point(|&(first, _)| first < first_free));
        self.starts.push((first_free, Stamp { solver: self.solver, generation: next }));
    }

    fn fork(&self, solver: u64, first_free: usize) -> Self {
        let ancestors = [&self.ancestors[..], &[(self.stamp(first_free), first_free)]].concat();
        let mut runs = Self { solver, starts: self.starts.clone(), ancestors };
        runs.retire_from(first_free);
        runs
    }
}

/// The generations of one solver. Constructors and selectors come and go with their sort.
pub(crate) struct Generations {
    pub(super) terms: Runs,
    pub(super) sorts: Runs,
    pub(super) functions: Runs,
}

fn new_solver() -> u64 {
    static NEXT_SOLVER: AtomicU64 = AtomicU64::new(1);
    NEXT_SOLVER.fetch_add(1, Ordering::Relaxed)
}

impl Default for Generations {
    fn default() -> Self {
        let solver = new_solver();
        let Language { signature, terms } = Language::default();
        Self {
            terms: Runs::new(solver, terms.count()),
            sorts: Runs::new(solver, signature.sort_count()),
            functions: Runs::new(solver, signature.function_count()),
        }
    }
}

impl Generations {
    /// The generations of a copy of the solver that has this language.
    pub(super) fn fork(&self, Language { signature, terms }: &Language) -> Self {
        let solver = new_solver();
        Self {
            terms: self.terms.fork(solver, terms.count()),
            sorts: self.sorts.fork(solver, signature.sort_count()),
            functions: self.functions.fork(solver, signature.function_count()),
        }
    }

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
