//! Backward subsumption, and strengthening by self-subsuming resolution.

use super::occurrences::Occurrences;
use crate::arena::ClauseRef;
use crate::{Lit, Solver};

/// A clause whose rarest variable has more clauses than this is not tried.
const MAX_OCCURRENCES: usize = 200;

impl Solver {
    /// Returns whether there is still time.
    pub(super) fn subsume_with_new_clauses(
        &mut self,
        lists: &mut Occurrences,
        has_time: &mut impl FnMut(&mut Occurrences) -> bool,
    ) -> bool {
        while has_time(lists) {
            let Some(clause) = lists.fresh.pop() else { return true };
            if !self.arena.is_garbage(clause) {
                self.subsume_with(clause, lists);
            }
        }
        false
    }

    fn subsume_with(&mut self, clause: ClauseRef, lists: &mut Occurrences) {
        let own = self.arena.literals(clause);
        let counts = own.iter().map(|&lit| (lists.count(lit) + lists.count(!lit), lit));
        let Some((_, rarest)) = counts.min().filter(|&(count, _)| count <= MAX_OCCURRENCES) else { return };
        let length = own.len();
        lists.mark(own);
        let mut others = lists.live_clauses(rarest, &self.arena).to_vec();
        others.extend_from_slice(lists.live_clauses(!rarest, &self.arena));
        for other in others {
            let literals = self.arena.literals(other);
            if other == clause || literals.len() < length {
                continue;
            }
            lists.work += literals.len();
            let shared = literals.iter().filter(|&&lit| lists.is_marked(lit)).count();
            if shared == length {
                lists.remove(other, &mut self.arena);
            } else if shared + 1 == length
                && let Some(&clash) = literals.iter().find(|&&lit| lists.is_marked(!lit))
            {
                let shorter: Vec<Lit> = literals
                    .iter()
                    .copied()
                    .filter(|&lit| lit != clash && !self.assignment.is_false(lit))
                    .collect();
                lists.remove(other, &mut self.arena);
                self.add_resolvent(&shorter, [clause, other], lists);
            }
        }
    }
}
