//! The interface equalities that have been put before the search, and which of them still stand.
//!
//! The search is steered by this: it keeps a standing equality true, and makes fewer proposals after many were
//! refuted. Nothing here depends on whether anyone listens to the [`Narrator`].

use entente_logic::Id;
use entente_sat::{Assignment, Lit, Var};
use entente_theory_api::Equation;
use rustc_hash::FxHashSet;

use super::Table;
use super::narrator::{Narrator, Story};
use crate::TheoryName;
use crate::theories::{Surroundings, Theories};

#[derive(Clone, Debug, Default)]
pub(crate) struct Counts {
    pub final_checks: u64,
    pub proposed: u64,
    pub refuted: u64,
    pub mutations: u64,
}

#[derive(Default)]
pub(crate) struct Proposals {
    pub counts: Counts,
    pub narrator: Narrator,
    /// Equalities not yet refuted.
    standing: FxHashSet<Var>,
    literals_seen: usize,
}

impl Proposals {
    /// Whether `var` is an equality that was proposed and has not been refuted.
    pub fn is_standing(&self, var: Var) -> bool {
        self.standing.contains(&var)
    }

    pub fn backtrack(&mut self, levels: usize, assignment: &Assignment) {
        self.literals_seen = self.literals_seen.min(assignment.trail().len());
        self.narrator.note_backtrack(levels, assignment);
    }

    /// Forgets equalities that a pop has freed.
    pub fn truncate(&mut self, var_count: usize) {
        if !self.standing.is_empty() {
            self.standing.retain(|var| var.index() < var_count);
            self.standing.shrink_to(2 * self.standing.len());
        }
        self.narrator.truncate(var_count);
    }

    /// Drops the standing equalities that have been implied false since the last call.
    #[inline]
    pub fn follow_trail(&mut self, theories: &Theories, around: &mut Surroundings<'_>) {
        let start = std::mem::replace(&mut self.literals_seen, around.assignment.trail().len());
        if self.standing.is_empty() {
            return;
        }
        for position in start..self.literals_seen {
            let lit = around.assignment.trail()[position];
            if around.assignment.is_decision(lit.var()) {
                self.narrator.tell_decision(lit, theories, around);
            } else if !lit.is_positive() && self.standing.remove(&lit.var()) {
                self.counts.refuted += 1;
                self.narrator.tell_refutation(lit.var(), theories, around);
            }
        }
        self.narrator.tell_conflict(around.reporter);
    }
}

impl Table<'_, '_> {
    /// Makes the search choose between `a < b`, `a = b` and `a > b`, and returns the equality.
    pub(super) fn propose(&mut self, equation: Equation, suspect: TheoryName) -> Lit {
        let tie = self.theories.interface_equality(equation.0, equation.1, self.around);
        self.theories.split(tie, self.around.assignment);
        self.around.assignment.activate(tie.equality.var());
        self.announce(equation, tie.equality, suspect, true);
        self.proposals.narrator.note_bounds(tie.equality.var(), tie.bounds);
        tie.equality
    }

    /// Notes an equality that is put before the search, and watches what becomes of it.
    pub fn announce(&mut self, equation: Equation, lit: Lit, suspect: TheoryName, is_new: bool) {
        let Self { theories, proposals, around, .. } = self;
        proposals.counts.proposed += u64::from(is_new);
        if around.assignment.is_false(lit) {
            proposals.counts.refuted += 1;
        } else {
            proposals.standing.insert(lit.var());
        }
        proposals.narrator.tell_proposal(lit, Story::new(equation, suspect), theories, around);
    }
}
