//! For each literal, the clauses of the innermost scope that have it and were not learned.

use entente_logic::IdVec;

use crate::arena::{Arena, ClauseRef};
use crate::{Lit, Solver, Var};

#[derive(Debug, Default)]
pub(super) struct Occurrences {
    /// Garbage stays in a list until the list is next asked for.
    lists: IdVec<Lit, Vec<ClauseRef>>,
    /// Clauses that have not been tried as subsuming others.
    pub fresh: Vec<ClauseRef>,
    /// Variables whose clauses have changed.
    touched: Vec<Var>,
    is_touched: IdVec<Var, bool>,
    stamps: IdVec<Lit, u64>,
    stamp: u64,
    pub work: usize,
    /// The work that the budget knows of.
    pub work_told: usize,
}

impl Occurrences {
    pub fn insert(&mut self, clause: ClauseRef, arena: &Arena) {
        arena.literals(clause).iter().for_each(|&lit| self.lists[lit].push(clause));
        self.fresh.push(clause);
        self.touch(arena.literals(clause));
    }

    pub fn remove(&mut self, clause: ClauseRef, arena: &mut Arena) {
        arena.mark_garbage(clause);
        self.touch(arena.literals(clause));
    }

    fn touch(&mut self, literals: &[Lit]) {
        self.work += literals.len();
        for lit in literals {
            if !std::mem::replace(&mut self.is_touched[lit.var()], true) {
                self.touched.push(lit.var());
            }
        }
    }

    pub fn take_touched(&mut self) -> Vec<Var> {
        self.touched.iter().for_each(|&var| self.is_touched[var] = false);
        std::mem::take(&mut self.touched)
    }

    pub fn live_clauses(&mut self, lit: Lit, arena: &Arena) -> &[ClauseRef] {
        self.work += 1 + self.lists[lit].len();
        self.lists[lit].retain(|&clause| !arena.is_garbage(clause));
        &self.lists[lit]
    }

    /// At least the number of clauses with `lit`.
    pub fn count(&self, lit: Lit) -> usize {
        self.lists[lit].len()
    }

    pub fn pair_count(&self, var: Var) -> usize {
        self.count(Lit::new(var, true)) * self.count(Lit::new(var, false))
    }

    /// Makes these the only marked literals.
    pub fn mark(&mut self, literals: &[Lit]) {
        self.stamp += 1;
        self.work += literals.len();
        literals.iter().for_each(|&lit| self.stamps[lit] = self.stamp);
    }

    #[inline]
    pub fn is_marked(&self, lit: Lit) -> bool {
        self.stamps[lit] == self.stamp
    }
}

impl Solver {
    /// Satisfied clauses must be garbage.
    pub(super) fn list_occurrences(&self) -> Occurrences {
        let (mut occurrences, count) = (Occurrences::default(), self.assignment.var_count());
        occurrences.lists.resize_with(2 * count, Vec::new);
        occurrences.stamps.resize(2 * count, 0);
        occurrences.is_touched.resize(count, false);
        for clause in self.arena.clauses_from(self.first_clause_of_scope()) {
            if !self.arena.is_learned(clause) && !self.arena.is_garbage(clause) {
                occurrences.insert(clause, &self.arena);
            }
        }
        occurrences
    }
}
