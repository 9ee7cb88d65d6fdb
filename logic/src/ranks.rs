//! Which sorts hold each other, and the order in which their values can be built.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{DeclarationError, Signature, SortId};

impl Signature {
    /// A sort ranks above all sorts whose values it holds, but for those that [hold it](Self::are_mutual) in turn.
    pub fn rank(&self, sort: SortId) -> usize {
        self.facts(sort).rank
    }

    /// Whether two sorts are one, or are datatypes that are mutually recursive.
    #[inline]
    pub fn are_mutual(&self, a: SortId, b: SortId) -> bool {
        self.family(a) == self.family(b)
    }

    /// The oldest of the sorts that are [mutual](Self::are_mutual) with this one.
    #[inline]
    pub fn family(&self, sort: SortId) -> SortId {
        self.facts(sort).family.unwrap_or(sort)
    }

    /// Older sorts hold none of the `fresh` ones, so every cycle lies among these.
    pub(crate) fn assign_ranks(&mut self, fresh: &[SortId]) -> Result<(), DeclarationError> {
        let parts: FxHashMap<SortId, Vec<SortId>> =
            fresh.iter().map(|&sort| (sort, self.components(sort))).collect();
        let held: FxHashMap<SortId, FxHashSet<SortId>> =
            fresh.iter().map(|&sort| (sort, reachable(&parts, sort))).collect();
        for &sort in fresh {
            if held[&sort].contains(&sort) && !self.is_datatype(sort) {
                let is_array = self.array_parts(sort).is_some();
                return Err(match is_array {
                    true => DeclarationError::RecursiveThroughArray,
                    false => DeclarationError::RecursiveThroughSet,
                });
            }
            self.facts[sort].family =
                held[&sort].iter().copied().filter(|other| held[other].contains(&sort)).min();
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &sort in fresh {
                let above = |&part: &SortId| self.rank(part) + usize::from(!self.are_mutual(sort, part));
                let rank = parts[&sort].iter().map(above).max().unwrap_or(0);
                has_changed |= std::mem::replace(&mut self.facts[sort].rank, rank) != rank;
            }
        }
        Ok(())
    }
}

/// The sorts with an entry in `parts` that one step or more lead to.
fn reachable(parts: &FxHashMap<SortId, Vec<SortId>>, start: SortId) -> FxHashSet<SortId> {
    let (mut reached, mut pending) = (FxHashSet::default(), vec![start]);
    while let Some(sort) = pending.pop() {
        pending
            .extend(parts[&sort].iter().filter(|&&part| parts.contains_key(&part) && reached.insert(part)));
    }
    reached
}
