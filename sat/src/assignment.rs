//! The trail of assigned literals, and the requests that a propagator leaves for the search.
//!
//! A *passive* variable is assigned only when something implies it. That suits atoms that occur only in
//! valid lemmas: any model of the theory gives them values that satisfy those lemmas.

use std::collections::VecDeque;

use entente_logic::{IdVec, Stop, ensure};

use crate::arena::ClauseRef;
use crate::prefer::Preferences;
use crate::relevancy::{Relevancy, Requirements};
use crate::{Lit, Var};

/// How long a clause must stay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Retention {
    /// Until its scope is popped.
    Keep,
    /// The search may drop it like a learned clause.
    Forgettable,
}

/// What a propagator gets back when it must explain a literal that it has implied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag {
    /// The part of the propagator that was [at work](Assignment::set_source).
    pub source: u8,
    /// What that part gave to [`Assignment::imply`].
    pub note: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// A decision, an assumption, or a fact.
    None,
    /// Taken from the model of another solver.
    Oracle,
    Clause(ClauseRef),
    /// Implied by the propagator, with the source and the note of a [`Tag`].
    Theory(u8, u32),
    /// Implied by this source, whose explanation is cached at this offset.
    Explained(u8, u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    pub level: u32,
    pub position: u32,
    pub reason: Reason,
}

/// A partial assignment.
#[derive(Debug)]
pub struct Assignment {
    /// 1 for true, -1 for false, 0 for unassigned.
    pub(crate) values: IdVec<Lit, i8>,
    pub(crate) origins: IdVec<Var, Origin>,
    pub(crate) relevancies: IdVec<Var, Relevancy>,
    plain: IdVec<Var, bool>,
    pub(crate) requirements: Requirements,
    pub(crate) trail: Vec<Lit>,
    /// Where on the trail each level above 0 begins.
    pub(crate) level_starts: Vec<usize>,
    /// Variables that became active since the search last looked.
    pub(crate) activated: Vec<Var>,
    pub(crate) suggestions: VecDeque<Lit>,
    /// Literals to try, each after one that must be true by then.
    pub(crate) probes: VecDeque<[Lit; 2]>,
    pub(crate) preferences: Preferences,
    pub(crate) wants_shuffle: bool,
    pub(crate) wants_restart: bool,
    source: u8,
    queued_literals: VecDeque<Lit>,
    queued_clauses: VecDeque<(usize, Retention)>,
}

impl Default for Assignment {
    fn default() -> Self {
        let mut assignment = Self {
            values: IdVec::default(),
            origins: IdVec::default(),
            relevancies: IdVec::default(),
            plain: IdVec::default(),
            requirements: Requirements::default(),
            trail: Vec::new(),
            level_starts: Vec::new(),
            activated: Vec::new(),
            suggestions: VecDeque::new(),
            probes: VecDeque::new(),
            preferences: Preferences::default(),
            wants_shuffle: false,
            wants_restart: false,
            source: 0,
            queued_literals: VecDeque::new(),
            queued_clauses: VecDeque::new(),
        };
        assignment.new_passive_var();
        assignment.assign(Lit::TRUE, Reason::None);
        assignment
    }
}

impl Assignment {
    /// The number of variables.
    pub fn var_count(&self) -> usize {
        self.origins.len()
    }

    /// A new variable that the search must assign.
    pub fn new_var(&mut self) -> Var {
        let var = self.new_passive_var();
        self.activate(var);
        var
    }

    /// A new variable that the search does not decide until it is [activated](Self::activate).
    pub fn new_passive_var(&mut self) -> Var {
        self.values.extend([0, 0]);
        self.relevancies.push(Relevancy::Passive);
        self.origins.add(Origin { level: 0, position: 0, reason: Reason::None })
    }

    /// Makes the search assign `var` from now on.
    #[inline]
    pub fn activate(&mut self, var: Var) {
        if std::mem::replace(&mut self.relevancies[var], Relevancy::Required) != Relevancy::Required {
            self.activated.push(var);
        }
    }

    /// Activates a passive variable as soon as it takes part in a conflict.
    pub fn activate_on_conflict(&mut self, var: Var) {
        self.relevancies[var] = self.relevancies[var].max(Relevancy::Latent);
    }

    /// Whether the search may decide `var`.
    #[inline]
    pub(crate) fn is_active(&self, var: Var) -> bool {
        self.relevancies[var] >= Relevancy::Optional
    }

    /// Says whether `var` is *plain*: only clauses care for it before a final check, so the search may eliminate it.
    #[inline]
    pub fn set_plain(&mut self, var: Var, is_plain: bool) {
        *self.plain.entry(var) = is_plain;
    }

    pub(crate) fn is_plain(&self, var: Var) -> bool {
        self.plain.lookup(var) == Some(&true)
    }

    /// Has the search try `lit` once before its own choices, even if its variable is passive.
    pub fn suggest(&mut self, lit: Lit) {
        self.suggestions.push_back(lit);
    }

    /// Has the search take back its decisions and try `lit`, and then each of the `cases` for as long as `lit` stands.
    pub fn probe(&mut self, lit: Lit, cases: &[Lit]) {
        self.wants_restart = true;
        self.probes.push_back([Lit::TRUE, lit]);
        self.probes.extend(cases.iter().map(|&case| [lit, case]));
    }

    /// Asks the search to start again somewhere else, because the propagator is getting nowhere here.
    pub fn request_shuffle(&mut self) {
        self.wants_shuffle = true;
    }

    /// The value of `lit`, if it has one.
    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        let value = self.values[lit];
        (value != 0).then_some(value > 0)
    }

    /// Whether `lit` is assigned true.
    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.values[lit] > 0
    }

    /// Whether `lit` is assigned false.
    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.values[lit] < 0
    }

    /// Whether `lit` is true at level 0, and so until its scope is popped.
    #[inline]
    pub fn is_fact(&self, lit: Lit) -> bool {
        self.is_true(lit) && self.level_of(lit.var()) == 0
    }

    /// The number of open decision levels.
    #[inline]
    pub fn level(&self) -> u32 {
        self.level_starts.len() as u32
    }

    /// The level at which an assigned variable got its value.
    #[inline]
    pub fn level_of(&self, var: Var) -> u32 {
        self.origins[var].level
    }

    /// The place of an assigned variable on the trail.
    #[inline]
    pub fn position_of(&self, var: Var) -> usize {
        self.origins[var].position as usize
    }

    /// Whether an assigned variable was decided or assumed.
    pub fn is_decision(&self, var: Var) -> bool {
        self.origins[var].reason == Reason::None && self.level_of(var) > 0
    }

    /// The tag with which a variable was implied, as long as no explanation has been asked for.
    pub fn tag_of(&self, var: Var) -> Option<Tag> {
        match self.origins[var].reason {
            Reason::Theory(source, note) => Some(Tag { source, note }),
            _ => None,
        }
    }

    /// The true literals, oldest first.
    #[inline]
    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// Says which part of the propagator implies the literals from here on.
    #[inline]
    pub fn set_source(&mut self, source: u8) {
        self.source = source;
    }

    /// Makes the unassigned `lit` true. The propagator gets `note` back when it must explain why.
    #[inline]
    pub fn imply(&mut self, lit: Lit, note: u32) {
        self.assign(lit, Reason::Theory(self.source, note));
    }

    /// Queues a clause, at any level.
    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.add_clause_with(clause, Retention::Keep);
    }

    /// Queues a clause that stays as long as `retention` says.
    pub fn add_clause_with(&mut self, clause: &[Lit], retention: Retention) {
        self.queued_literals.extend(clause);
        self.queued_clauses.push_back((clause.len(), retention));
    }

    /// Whether clauses wait to be taken.
    #[inline]
    pub fn has_queued_clauses(&self) -> bool {
        !self.queued_clauses.is_empty()
    }

    /// Moves the oldest queued clause into `clause`.
    pub(crate) fn take_clause(&mut self, clause: &mut Vec<Lit>) -> Option<Retention> {
        let (length, retention) = self.queued_clauses.pop_front()?;
        clause.clear();
        clause.extend(self.queued_literals.drain(..length));
        Some(retention)
    }

    #[inline]
    pub(crate) fn assign(&mut self, lit: Lit, reason: Reason) {
        debug_assert_eq!(self.values[lit], 0);
        self.values[lit] = 1;
        self.values[!lit] = -1;
        self.origins[lit.var()] = Origin { level: self.level(), position: self.trail.len() as u32, reason };
        self.trail.push(lit);
    }

    /// Turns a propagator's reasons for `implied` into the rest of a clause. They must be true, and older.
    #[inline]
    pub(crate) fn negate_reasons(&self, implied: Lit, reasons: &mut [Lit]) -> Result<(), Stop> {
        let position = self.position_of(implied.var());
        for reason in reasons {
            ensure!(
                self.is_true(*reason) && self.position_of(reason.var()) < position,
                "a literal is explained by one that was not true before it"
            );
            *reason = !*reason;
        }
        Ok(())
    }

    /// Unassigns the literals from `position` on, showing each to `visit`.
    #[inline]
    pub(crate) fn unwind(&mut self, position: usize, mut visit: impl FnMut(Lit, bool)) {
        for lit in self.trail.drain(position..).rev() {
            self.values[lit] = 0;
            self.values[!lit] = 0;
            visit(lit, self.relevancies[lit.var()] >= Relevancy::Optional);
        }
    }

    /// Forgets all requests, and the variables from `count` on, which must be unassigned.
    pub(crate) fn truncate(&mut self, count: usize, requirements: usize) {
        self.values.truncate(2 * count);
        self.origins.truncate(count);
        self.relevancies.truncate(count);
        self.plain.truncate(count);
        self.requirements.truncate(requirements);
        self.suggestions.clear();
        self.probes.clear();
        self.preferences.clear();
        self.queued_literals.clear();
        self.queued_clauses.clear();
    }
}
