//! The ways to split a problem into a few [cases](crate::cases).

use entente_logic::{Budget, Id, Stop};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::arena::ClauseRef;
use crate::{Lit, Propagator, Solver, Var};

pub(crate) const MAX_CASES: usize = 8;
/// Around a cycle, each bound may give a slightly better one without end. So a split that has had findings so many
/// times is left out of its round.
const MAX_SUCCESSES: u8 = 8;

/// Conjunctions of which one must hold.
pub(crate) type Split = SmallVec<[SmallVec<[Lit; 3]>; 2]>;

/// The splits of one round. They are gone through again and again, until a pass finds nothing.
pub(crate) struct Agenda {
    /// Each with its successes.
    splits: Vec<(Split, u8)>,
    pub next: usize,
    has_clauses: bool,
    has_found: bool,
}

impl Agenda {
    pub fn new(splits: Vec<Split>, next: usize) -> Self {
        let splits = splits.into_iter().map(|split| (split, 0)).collect();
        Self { splits, next, has_clauses: false, has_found: false }
    }

    pub fn len(&self) -> usize {
        self.splits.len()
    }

    /// Whether the splits by variables are done, and those by clauses still missing.
    pub fn awaits_clauses(&self) -> bool {
        self.next >= self.len() && !self.has_clauses
    }

    pub fn add_clauses(&mut self, splits: Vec<Split>) {
        self.splits.extend(splits.into_iter().map(|split| (split, 0)));
        self.has_clauses = true;
    }

    pub fn advance(&mut self) -> Option<&Split> {
        loop {
            if self.next >= self.len() {
                self.next = 0;
                if !std::mem::take(&mut self.has_found) {
                    return None;
                }
                // One finding can rest on another, and those of a chain come in one order or in its reverse.
                self.splits.reverse();
            }
            self.next += 1;
            if self.splits[self.next - 1].1 < MAX_SUCCESSES {
                return Some(&self.splits[self.next - 1].0);
            }
        }
    }

    /// The last split has had findings.
    pub fn note_success(&mut self) {
        self.splits[self.next - 1].1 += 1;
        self.has_found = true;
    }
}

/// For two or three variables, a bit for each combination of their values under which a clause implies a literal.
#[derive(Default)]
struct Tables(FxHashMap<SmallVec<[Var; 3]>, u8>);

impl Tables {
    /// Enters the other literals of such a clause, in order. Returns the split if that completes a table.
    fn enter(&mut self, conditions: &[Lit]) -> Option<Split> {
        let row = conditions.iter().fold(0, |row, lit| 2 * row + u32::from(lit.is_positive()));
        let rows = self.0.entry(conditions.iter().map(|lit| lit.var()).collect()).or_default();
        let (is_new, count) = (*rows >> row & 1 == 0, 1 << conditions.len());
        *rows |= 1 << row;
        let case =
            |row: u32| (0..).zip(conditions).map(|(bit, lit)| lit.with_value(row >> bit & 1 == 1)).collect();
        (is_new && rows.count_ones() == count).then(|| (0..count).map(case).collect())
    }
}

impl Solver {
    /// By each variable from the `first` on that the search may decide, and by the propagator's pairs of them.
    pub(crate) fn splits_by_variables(&self, first: usize, theory: &impl Propagator) -> Vec<Split> {
        let is_open = |lit: &Lit| {
            self.assignment.value(*lit).is_none()
                && self.assignment.is_active(lit.var())
                && !self.aside.has(lit.var())
        };
        let literals =
            (first..self.assignment.var_count()).map(|index| Lit::new(Var::from_index(index), true));
        let pairs = theory
            .three_way_splits()
            .into_iter()
            .filter(|pair| pair.iter().all(is_open) && pair.iter().any(|lit| lit.var().index() >= first));
        let by_pairs = pairs
            .map(|[strong, weak]| smallvec![smallvec![strong], smallvec![!weak], smallvec![!strong, weak]]);
        literals
            .filter(is_open)
            .map(|lit| smallvec![smallvec![lit], smallvec![!lit]])
            .chain(by_pairs)
            .collect()
    }

    /// By each short clause whose literals all have consequences, and by each table of clauses.
    pub(crate) fn splits_by_clauses(&self, fewest_cases: usize, budget: &Budget) -> Result<Vec<Split>, Stop> {
        let (mut splits, mut tables) = (Vec::new(), Tables::default());
        for clause in self.arena.clauses_from(ClauseRef(0)).filter(|&clause| !self.arena.is_learned(clause)) {
            budget.spend(2)?;
            let literals = self.arena.literals(clause);
            if literals.len() > 2 * MAX_CASES || literals.iter().any(|&lit| self.assignment.is_true(lit)) {
                continue;
            }
            let mut open: SmallVec<[Lit; MAX_CASES]> =
                literals.iter().copied().filter(|&lit| !self.assignment.is_false(lit)).collect();
            open.sort_unstable();
            if (fewest_cases..=MAX_CASES).contains(&open.len())
                && open.iter().all(|&lit| !self.watches[!lit].is_empty())
            {
                splits.push(open.iter().map(|&lit| smallvec![lit]).collect());
            }
            for implied in (0..open.len()).filter(|_| (3..=4).contains(&open.len())) {
                let mut conditions = open.clone();
                conditions.remove(implied);
                splits.extend(tables.enter(&conditions));
            }
        }
        Ok(splits)
    }
}
