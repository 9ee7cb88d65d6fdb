//! The log of a search: every clause that it was given, and every clause that it derived.
//!
//! A derived clause names premises from which it follows by unit propagation, each before those that need
//! it. Clauses move and die in the arena, so the log knows them by a fingerprint of their literals. Were two
//! to collide, a proof could not be built from the log; no answer depends on it.

use entente_logic::{Id, IdVec, Stop, define_id, ensure};
use rustc_hash::FxHashMap;

use crate::assignment::Reason;
use crate::{Lit, Propagator, Solver, Var};

define_id!(
    /// A clause of a [`Log`].
    pub Entry
);

/// The lengths of a log's arrays after an entry.
#[derive(Clone, Copy, Debug, Default)]
struct Ends {
    literals: usize,
    premises: usize,
}

/// Clauses in the order of their first appearance. Those of a scope go with it.
#[derive(Debug, Default)]
pub struct Log {
    /// Where each entry's literals and premises end.
    ends: IdVec<Entry, Ends>,
    literals: Vec<Lit>,
    premises: Vec<Entry>,
    by_fingerprint: FxHashMap<u64, Entry>,
    /// The trail before this position is in the log, as unit clauses.
    facts: usize,
}

/// The same for every order of the literals, which must not repeat.
fn fingerprint(clause: &[Lit]) -> u64 {
    let scramble = |lit: &Lit| {
        let spread = (lit.index() as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let folded = (spread ^ spread >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        (folded ^ folded >> 32).wrapping_mul(0x94D0_49BB_1331_11EB)
    };
    clause.iter().map(scramble).fold(0, u64::wrapping_add)
}

impl Log {
    /// The literals of an entry, in ascending order.
    pub fn clause(&self, entry: Entry) -> &[Lit] {
        &self.literals[self.starts(entry.index()).literals..self.ends[entry].literals]
    }

    /// The earlier entries that an entry follows from. One that was given has none, and so has a tautology.
    pub fn premises(&self, entry: Entry) -> &[Entry] {
        &self.premises[self.starts(entry.index()).premises..self.ends[entry].premises]
    }

    /// The entry with just these literals.
    pub fn find(&self, clause: &[Lit]) -> Option<Entry> {
        self.by_fingerprint.get(&fingerprint(&as_set(clause))).copied()
    }

    fn starts(&self, place: usize) -> Ends {
        self.ends.as_slice()[..place].last().copied().unwrap_or_default()
    }

    /// The entry of a clause, which keeps its old premises if it has one already.
    fn add(&mut self, clause: &[Lit], premises: &[Entry]) -> Entry {
        let clause = as_set(clause);
        *self.by_fingerprint.entry(fingerprint(&clause)).or_insert_with(|| {
            self.literals.extend_from_slice(&clause);
            self.premises.extend_from_slice(premises);
            self.ends.add(Ends { literals: self.literals.len(), premises: self.premises.len() })
        })
    }

    pub(crate) fn mark(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn truncate(&mut self, mark: usize, facts: usize) {
        for entry in self.ends.ids().skip(mark) {
            self.by_fingerprint.remove(&fingerprint(self.clause(entry)));
        }
        let Ends { literals, premises } = self.starts(mark);
        self.ends.truncate(mark);
        self.literals.truncate(literals);
        self.premises.truncate(premises);
        self.facts = self.facts.min(facts);
    }

    /// The number of its literals and premises.
    pub(crate) fn size(&self) -> usize {
        self.literals.len() + self.premises.len()
    }

    /// Checks that each entry can be found, and is younger than its premises.
    pub fn check_invariants(&self) -> Result<(), Stop> {
        let ends = || {
            self.ends
                .iter()
                .copied()
                .chain([Ends { literals: self.literals.len(), premises: self.premises.len() }])
        };
        ensure!(
            ends().is_sorted_by_key(|end| end.literals) && ends().is_sorted_by_key(|end| end.premises),
            "an entry of the log is cut short"
        );
        ensure!(self.by_fingerprint.len() == self.ends.len(), "the log finds a clause that it does not have");
        for entry in self.ends.ids() {
            ensure!(self.find(self.clause(entry)) == Some(entry), "the log cannot find one of its clauses");
            ensure!(
                self.premises(entry).iter().all(|&premise| premise < entry),
                "a logged clause is older than its premise"
            );
        }
        Ok(())
    }
}

fn as_set(clause: &[Lit]) -> smallvec::SmallVec<[Lit; 32]> {
    let mut set = smallvec::SmallVec::from_slice(clause);
    set.sort_unstable();
    set.dedup();
    set
}

impl Solver {
    /// Logs the facts that are new, while their reasons still stand.
    #[cold]
    pub(crate) fn log_facts(&mut self, theory: &mut impl Propagator) {
        let end = self.assignment.level_starts.first().copied().unwrap_or(self.assignment.trail.len());
        let start = self.log.as_mut().map_or(end, |log| std::mem::replace(&mut log.facts, end));
        for position in start..end {
            let fact = self.assignment.trail[position];
            self.materialized_reason(theory, fact);
            self.log_step(&[fact], self.reason_clause(fact.var()).into_iter());
        }
    }

    /// Logs that `clause` follows from the reasons of the `resolved` variables, which must be materialized,
    /// and from a last clause that they falsify.
    #[cold]
    pub(crate) fn log_derived(
        &mut self,
        theory: &mut impl Propagator,
        clause: &[Lit],
        mut resolved: Vec<Var>,
        falsified: Option<&[Lit]>,
    ) {
        self.log_facts(theory);
        resolved.sort_unstable_by_key(|&var| self.assignment.position_of(var));
        let reasons: Vec<Vec<Lit>> = resolved.into_iter().filter_map(|var| self.reason_clause(var)).collect();
        self.log_step(clause, reasons.into_iter().chain(falsified.map(<[Lit]>::to_vec)));
    }

    fn reason_clause(&self, var: Var) -> Option<Vec<Lit>> {
        let implied = self.assignment.trail[self.assignment.position_of(var)];
        let reason = Some(self.assignment.origins[var].reason).filter(|&reason| reason != Reason::None)?;
        Some([self.reason_literals(reason), &[implied]].concat())
    }

    /// The facts that falsify literals of the premises become premises too.
    pub(crate) fn log_step(&mut self, clause: &[Lit], premises: impl Iterator<Item = Vec<Lit>>) {
        let Some(log) = &mut self.log else { return };
        let (mut entries, mut facts) = (Vec::new(), Vec::new());
        for premise in premises {
            entries.push(log.add(&premise, &[]));
            facts.extend(premise.into_iter().map(|lit| !lit).filter(|&lit| self.assignment.is_fact(lit)));
        }
        let mut all: Vec<Entry> = as_set(&facts).into_iter().map(|fact| log.add(&[fact], &[])).collect();
        all.append(&mut entries);
        log.add(clause, &all);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_corrupted_log_is_reported() {
        let mut log = Log::default();
        let premise = log.add(&[Lit::TRUE], &[]);
        let entry = log.add(&[Lit::FALSE], &[premise]);
        assert_eq!(log.check_invariants(), Ok(()));
        log.premises[0] = entry;
        assert!(log.check_invariants().is_err());
    }
}
