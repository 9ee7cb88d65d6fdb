//! The clauses of eliminated variables.
//!
//! When all other variables have values, the eliminated ones are decided, last first, so as to satisfy their clauses.
//! A variable comes back with its clauses if a new clause or an assumption mentions it, or if it has been given a
//! value that fails one of them.

use entente_logic::{Id, IdVec, Stop, ensure};

use crate::{Lit, Propagator, Solver, Var};

#[derive(Debug, Default)]
pub(crate) struct Aside {
    /// In the order of elimination, each with the start of its clauses.
    entries: Vec<(Var, usize)>,
    /// Each clause ends in `Lit::FALSE`.
    literals: Vec<Lit>,
    /// The entry of each variable that is eliminated now.
    places: IdVec<Var, Option<u32>>,
    /// The entries that have come back. Their clauses are then those of a later scope, and go with it.
    restored: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct AsideMark {
    entries: usize,
    restored: usize,
}

impl Aside {
    #[inline]
    pub fn has(&self, var: Var) -> bool {
        matches!(self.places.lookup(var), Some(Some(_)))
    }

    pub(super) fn put<'a>(&mut self, var: Var, clauses: impl Iterator<Item = &'a [Lit]>) {
        *self.places.entry(var) = Some(self.entries.len() as u32);
        self.entries.push((var, self.literals.len()));
        clauses.for_each(|clause| self.literals.extend(clause.iter().chain(&[Lit::FALSE])));
    }

    fn start(&self, place: usize) -> usize {
        self.entries.get(place).map_or(self.literals.len(), |entry| entry.1)
    }

    /// Each with its last `Lit::FALSE`.
    fn clauses(&self, place: usize) -> impl Iterator<Item = &[Lit]> {
        self.literals[self.start(place)..self.start(place + 1)].split_inclusive(|&lit| lit == Lit::FALSE)
    }

    pub fn mark(&self) -> AsideMark {
        AsideMark { entries: self.entries.len(), restored: self.restored.len() }
    }

    pub fn undo_until(&mut self, mark: AsideMark) {
        for place in self.restored.drain(mark.restored..) {
            self.places[self.entries[place as usize].0] = Some(place);
        }
        self.literals.truncate(self.start(mark.entries));
        self.entries.drain(mark.entries..).for_each(|(var, _)| self.places[var] = None);
    }

    /// Checks that each entry is either in force or restored, and that those in force can be extended in order.
    pub fn check_invariants(&self, var_count: usize) -> Result<(), Stop> {
        let mut in_force = 0;
        for (place, &(var, _)) in self.entries.iter().enumerate() {
            let mut variables = self.clauses(place).flatten().map(|lit| lit.var());
            ensure!(
                variables.all(|var| var.index() < var_count),
                "a clause that is put aside outlives a variable"
            );
            ensure!(
                self.clauses(place).all(|clause| clause.iter().any(|lit| lit.var() == var)),
                "a clause is put aside with a variable that it does not have"
            );
            in_force += usize::from(self.places.lookup(var) == Some(&Some(place as u32)));
        }
        ensure!(
            in_force == self.places.iter().flatten().count()
                && in_force + self.restored.len() == self.entries.len(),
            "an eliminated variable has lost its clauses"
        );
        Ok(())
    }
}

impl Solver {
    /// Queues the clauses of those variables that are eliminated, which stay from now on.
    #[inline]
    pub(crate) fn restore(&mut self, literals: &[Lit]) {
        if !self.aside.entries.is_empty() {
            literals.iter().for_each(|lit| self.restore_variable(lit.var()));
        }
    }

    fn restore_variable(&mut self, var: Var) {
        let Some(&Some(place)) = self.aside.places.lookup(var) else { return };
        self.aside.places[var] = None;
        self.aside.restored.push(place);
        self.assignment.set_plain(var, false);
        self.assignment.activated.push(var);
        self.aside
            .clauses(place as usize)
            .for_each(|clause| self.assignment.add_clause(&clause[..clause.len() - 1]));
    }

    /// Returns whether the assignment already satisfies all that is put aside. If not, it has decided variables or
    /// queued clauses.
    pub(crate) fn extend_model(&mut self, theory: &mut impl Propagator) -> bool {
        let length = self.assignment.trail.len();
        for place in (0..self.aside.entries.len()).rev() {
            let var = self.aside.entries[place].0;
            if self.aside.places[var] != Some(place as u32) {
                continue;
            }
            let lit = Lit::new(var, true);
            if self.assignment.value(lit).is_none() {
                let is_needed = self.open_clauses(place).any(|clause| clause.contains(&lit));
                self.open_level(theory);
                self.assignment.assign(lit.with_value(is_needed), crate::assignment::Reason::None);
            }
            if self.open_clauses(place).next().is_some() {
                self.restore_variable(var);
                return false;
            }
        }
        self.assignment.trail.len() == length
    }

    fn open_clauses(&self, place: usize) -> impl Iterator<Item = &[Lit]> {
        self.aside.clauses(place).filter(|clause| !clause.iter().any(|&lit| self.assignment.is_true(lit)))
    }
}
