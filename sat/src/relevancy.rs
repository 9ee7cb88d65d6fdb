//! Deciding only what the problem needs.
//!
//! An *optional* variable matters only through *requirements*: clauses that must hold once their guard
//! is true. While each of its requirements is satisfied or unguarded the search passes it over, and the
//! theories never hear of an arbitrary value that they might have had to refute.

use entente_logic::{Id, IdVec, Stop, ensure};

use crate::{Assignment, Lit, Solver, Var};

/// A requirement counts as open unless one of its first so many literals is true. Deciding too much is harmless.
const MAX_SCAN: usize = 256;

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

    /// Checks that the lists of guards and variables name just the requirements that there are.
    pub fn check_invariants(&self, var_count: usize) -> Result<(), Stop> {
        let (mut offset, mut entries) = (0, 0);
        while let [guard, length, rest @ ..] = &self.words[offset..] {
            let literals = rest.get(..length.index()).ok_or(Stop::Internal("a requirement is cut short"))?;
            ensure!(
                literals.iter().chain([guard]).all(|lit| lit.var().index() < var_count),
                "a requirement has an unknown variable"
            );
            let lists = literals.iter().map(|lit| self.mentioning.lookup(lit.var()));
            for list in lists.chain([self.guarded_by.lookup(*guard)]) {
                ensure!(
                    list.is_some_and(|list| list.binary_search(&(offset as u32)).is_ok()),
                    "a requirement is not listed"
                );
                entries += 1;
            }
            offset += 2 + literals.len();
        }
        let listed: usize = self.mentioning.iter().chain(self.guarded_by.iter()).map(Vec::len).sum();
        ensure!(offset == self.words.len() && listed == entries, "a listed requirement is gone");
        Ok(())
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
            self.relevancies[lit.var()] = self.relevancies[lit.var()].max(Relevancy::Optional);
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
                && !self.requirements.literals(offset).iter().take(MAX_SCAN).any(|&lit| self.is_true(lit))
        };
        self.relevancies[var] == Relevancy::Required
            || self.requirements.mentioning.lookup(var).is_some_and(|all| all.iter().any(is_open))
    }
}

/// When the search decides a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Relevancy {
    /// Never.
    Passive,
    /// Never, until it has taken part in a conflict.
    Latent,
    /// When a requirement needs it.
    Optional,
    /// Always.
    Required,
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

    /// Checks that the search will come back to every open variable that it may have to decide.
    pub(crate) fn check_open_variables(&self) -> Result<(), Stop> {
        let (assignment, PassedOver { variables, guards_seen }) = (&self.assignment, &self.passed_over);
        let lengths = variables.iter().map(|entry| entry.1).chain([assignment.trail.len()]);
        ensure!(
            lengths.is_sorted() && *guards_seen <= assignment.trail.len(),
            "a variable stays passed over beyond its level"
        );
        // The highest relevancy at which each variable may be out of the order.
        let mut excuses = vec![Relevancy::Latent; assignment.var_count()];
        let passed_over = variables.iter().map(|entry| (entry.0, Relevancy::Optional));
        for (var, excuse) in
            passed_over.chain(assignment.activated.iter().map(|&var| (var, Relevancy::Required)))
        {
            *excuses
                .get_mut(var.index())
                .ok_or(Stop::Internal("an unknown variable waits for the order"))? = excuse;
        }
        for var in assignment.origins.ids().filter(|&var| assignment.value(Lit::new(var, true)).is_none()) {
            ensure!(
                assignment.relevancies[var] <= excuses[var.index()]
                    || self.order.contains(var)
                    || self.aside.has(var),
                "an open variable is missing from the order"
            );
        }
        Ok(())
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
