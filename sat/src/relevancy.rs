//! Deciding only what the problem needs.
//!
//! An *optional* variable matters only through *requirements*: clauses that must hold once their guard
//! is true. While each of its requirements is satisfied or unguarded the search passes it over, and the
//! theories never hear of an arbitrary value that they might have had to refute.

use entente_logic::{Id, IdVec};

use crate::{Assignment, Lit, Solver, Var};

#[derive(Debug, Default)]
pub(crate) struct Requirements {
    /// Each requirement as its guard, its length and its literals. Its offset here names it.
    words: Vec<Lit>,
    mentioning: IdVec<Var, Vec<u32>>,
    guarded_by: IdVec<Lit, Vec<u32>>,
}

impl Requirements {
    pub fn end(&self) -> usize {
        self.words.len()
    }

    fn literals(&self, offset: u32) -> &[Lit] {
        let entry = &self.words[offset as usize + 1..];
        &entry[1..=entry[0].index()]
    }

    pub fn truncate(&mut self, end: usize) {
        let mut offset = end;
        while let [guard, length, rest @ ..] = &self.words[offset..] {
            self.guarded_by[*guard].pop();
            rest[..length.index()].iter().for_each(|lit| _ = self.mentioning[lit.var()].pop());
            offset += 2 + length.index();
        }
        self.words.truncate(end);
    }
}

impl Assignment {
    /// Has the search decide the variables of `clause` as long as `guard` is true and the clause is not.
    /// The clause itself must be added as usual.
    pub fn require(&mut self, guard: Lit, clause: &[Lit]) {
        let requirements = &mut self.requirements;
        // A single literal is implied, and needs no decision.
        if clause.len() > 1 {
            let offset = requirements.words.len() as u32;
            requirements.words.extend([guard, Lit::from_index(clause.len())]);
            requirements.words.extend_from_slice(clause);
            requirements.guarded_by.entry(guard).push(offset);
            clause.iter().for_each(|lit| requirements.mentioning.entry(lit.var()).push(offset));
        }
        for lit in clause {
            self.activities[lit.var()] = self.activities[lit.var()].max(Activity::Optional);
            self.activated.push(lit.var());
        }
    }

    /// Whether every requirement whose guard is true is satisfied, as it must be at a final check.
    pub(crate) fn meets_requirements(&self) -> bool {
        let guarded = self.trail.iter().filter_map(|&guard| self.requirements.guarded_by.lookup(guard));
        guarded
            .flatten()
            .all(|&offset| self.requirements.literals(offset).iter().any(|&lit| self.is_true(lit)))
    }

    fn is_needed(&self, var: Var) -> bool {
        let is_open = |&offset: &u32| {
            self.is_true(self.requirements.words[offset as usize])
                && !self.requirements.literals(offset).iter().any(|&lit| self.is_true(lit))
        };
        self.activities[var] == Activity::Active
            || self.requirements.mentioning.lookup(var).is_some_and(|all| all.iter().any(is_open))
    }
}

/// When the search decides a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Activity {
    /// Never.
    Passive,
    /// Never, until it has taken part in a conflict.
    Latent,
    /// When a requirement needs it.
    Optional,
    /// Always.
    Active,
}

/// The optional variables that are out of the order although they have no value.
#[derive(Debug, Default)]
pub(crate) struct PassedOver {
    /// Each with the length of the trail when it was passed over.
    variables: Vec<(Var, usize)>,
    /// The guards before this place on the trail have brought their variables back.
    guards_seen: usize,
}

impl Solver {
    /// Takes `var` out of the order if nothing needs it now. Returns whether it did.
    #[inline]
    pub(crate) fn pass_over(&mut self, var: Var) -> bool {
        let is_idle = !self.assignment.is_needed(var);
        if is_idle {
            self.order.remove(var);
            self.passed_over.variables.push((var, self.assignment.trail.len()));
        }
        is_idle
    }

    /// Brings back the variables of requirements whose guards have become true.
    #[inline]
    pub(crate) fn follow_guards(&mut self) {
        let Assignment { trail, requirements, .. } = &self.assignment;
        let start = std::mem::replace(&mut self.passed_over.guards_seen, trail.len());
        if self.passed_over.variables.is_empty() {
            return;
        }
        for &offset in
            trail[start..].iter().filter_map(|&guard| requirements.guarded_by.lookup(guard)).flatten()
        {
            // Even a satisfied one: what satisfies it may be undone before the guard is.
            requirements.literals(offset).iter().for_each(|lit| self.order.insert(lit.var()));
        }
    }

    /// After a pop that leaves `count` variables. Those of the scope were passed over at the present length.
    pub(crate) fn forget_passed_over(&mut self, count: usize) {
        let length = self.assignment.trail.len();
        let first = self.passed_over.variables.partition_point(|entry| entry.1 < length);
        let last = self.passed_over.variables.split_off(first);
        self.passed_over.variables.extend(last.into_iter().filter(|entry| entry.0.index() < count));
    }

    /// Brings back the variables that were passed over when the trail was longer than it is now.
    pub(crate) fn recall_passed_over(&mut self) {
        let length = self.assignment.trail.len();
        while let Some((var, _)) = self.passed_over.variables.pop_if(|entry| entry.1 > length) {
            self.order.insert(var);
        }
        self.passed_over.guards_seen = self.passed_over.guards_seen.min(length);
    }
}
