//! Bounded variable elimination (Eén and Biere), between two stretches of the search.
//!
//! A variable goes if its clauses can be replaced by about as many resolvents. All that is added follows from the clauses,
//! so refutations and proofs need nothing new. What is taken out is [put aside](aside) and checked against every
//! model. So no answer depends on which variables are [plain](crate::Assignment::set_plain): only the speed does.
//!
//! It works on the variables and clauses of the innermost scope, which a pop takes away together.

mod aside;
mod gates;
mod occurrences;
mod subsume;

use entente_logic::{Budget, Id};

pub(crate) use self::aside::{Aside, AsideMark};
use self::occurrences::Occurrences;
use crate::arena::ClauseRef;
use crate::{Lit, Propagator, Solver, Var};

/// A variable with more pairs of clauses than this stays, and so does one with a longer resolvent.
const MAX_PAIRS: usize = 2000;
const MAX_RESOLVENT: usize = 40;
/// Each round allows two more resolvents than the last, up to so many beyond the clauses that they replace.
const MAX_GROWTH: usize = 8;
/// A round may do one unit of work for so many propagations since the last, and some for each literal.
const EFFORT_DIVISOR: u64 = 4;
const WORK_PER_LITERAL: usize = 50;

/// When the last round was.
#[derive(Debug, Default)]
pub(crate) struct Schedule {
    conflicts: u64,
    theory_conflicts: u64,
    propagations: u64,
    rounds: u64,
}

/// A resolvent, with its two clauses.
type Resolvent = (Vec<Lit>, [ClauseRef; 2]);

impl Solver {
    /// Elimination pays where the clauses do most of the work. It makes the search decide more variables, of which
    /// a busy propagator would suffer. And it would take away the clauses from which covers of long sums are found.
    pub(crate) fn is_elimination_due(&self, theory: &impl Propagator) -> bool {
        let conflicts = self.statistics.conflicts - self.eliminations.conflicts;
        let theory_conflicts = self.statistics.theory_conflicts - self.eliminations.theory_conflicts;
        let delay = self.config.elimination_delay;
        delay > 0
            && conflicts >= delay.saturating_mul(1 + self.eliminations.rounds)
            && 2 * theory_conflicts <= conflicts
            && !theory.has_weighted_sums()
    }

    /// At level 0. It leaves garbage, and clauses without watches.
    pub(crate) fn eliminate(&mut self, assumptions: &[Lit], budget: &Budget) {
        let crate::Statistics { conflicts, theory_conflicts, propagations, .. } = self.statistics;
        let effort = (propagations - self.eliminations.propagations) / EFFORT_DIVISOR;
        self.eliminations =
            Schedule { conflicts, theory_conflicts, propagations, rounds: self.eliminations.rounds + 1 };
        assumptions.iter().for_each(|lit| self.assignment.set_plain(lit.var(), false));
        let mut lists = self.list_occurrences();
        let limit = effort as usize + WORK_PER_LITERAL * lists.work;
        let mut has_time = |lists: &mut Occurrences| {
            budget.spend((lists.work - std::mem::replace(&mut lists.work_told, lists.work)) / 4).is_ok()
                && lists.work < limit
        };
        let first = self.scopes.last().map_or(0, |scope| scope.variables);
        'rounds: while self.subsume_with_new_clauses(&mut lists, &mut has_time) {
            let mut candidates = lists.take_touched();
            candidates.retain(|&var| var.index() >= first && self.assignment.is_plain(var));
            if candidates.is_empty() {
                break;
            }
            candidates.sort_by_cached_key(|&var| lists.pair_count(var));
            for var in candidates {
                self.try_to_eliminate(var, &mut lists);
                if !self.subsume_with_new_clauses(&mut lists, &mut has_time) {
                    break 'rounds;
                }
            }
        }
        let is_outdated =
            |&clause: &ClauseRef| self.arena.literals(clause).iter().any(|lit| self.aside.has(lit.var()));
        let learned = self
            .arena
            .clauses_from(self.first_clause_of_scope())
            .filter(|&clause| self.arena.is_learned(clause));
        for clause in learned.filter(is_outdated).collect::<Vec<_>>() {
            self.arena.mark_garbage(clause);
        }
    }

    fn try_to_eliminate(&mut self, var: Var, lists: &mut Occurrences) {
        let pivot = Lit::new(var, true);
        if self.aside.has(var) || self.assignment.value(pivot).is_some() || !self.assignment.is_plain(var) {
            return;
        }
        let mut sides = [pivot, !pivot].map(|lit| lists.live_clauses(lit, &self.arena).to_vec());
        if sides.iter().all(Vec::is_empty) || sides[0].len() * sides[1].len() > MAX_PAIRS {
            return;
        }
        let gate = self.move_gate_first(pivot, &mut sides, lists);
        let Some(resolvents) = self.resolvents(pivot, &sides, gate, lists) else { return };
        self.statistics.eliminated_variables += 1;
        self.aside.put(var, sides.iter().flatten().map(|&clause| self.arena.literals(clause)));
        for &clause in sides.iter().flatten() {
            // Extending a model takes a value for each neighbour.
            self.arena.literals(clause).iter().for_each(|lit| self.assignment.activate(lit.var()));
            lists.remove(clause, &mut self.arena);
        }
        for (resolvent, premises) in resolvents {
            self.add_resolvent(&resolvent, premises, lists);
        }
    }

    /// None if they are too many or too long. Where the first clauses of each side define the pivot, it is enough to
    /// resolve those with the others.
    fn resolvents(
        &self,
        pivot: Lit,
        sides: &[Vec<ClauseRef>; 2],
        gate: Option<[usize; 2]>,
        lists: &mut Occurrences,
    ) -> Option<Vec<Resolvent>> {
        let most =
            sides[0].len() + sides[1].len() + (2 * (self.eliminations.rounds as usize - 1)).min(MAX_GROWTH);
        let mut resolvents = Vec::new();
        for (i, &positive) in sides[0].iter().enumerate() {
            let left = self.arena.literals(positive);
            lists.mark(left);
            for (j, &negative) in sides[1].iter().enumerate() {
                if gate.is_some_and(|[first, second]| (i < first) == (j < second)) {
                    continue;
                }
                let right = self.arena.literals(negative);
                lists.work += 1 + right.len();
                if right.iter().any(|&lit| lit != !pivot && lists.is_marked(!lit)) {
                    continue;
                }
                let literals = left.iter().chain(right.iter().filter(|&&lit| !lists.is_marked(lit))).copied();
                let resolvent: Vec<Lit> = literals
                    .filter(|&lit| lit.var() != pivot.var() && !self.assignment.is_false(lit))
                    .collect();
                if resolvent.len() > MAX_RESOLVENT || resolvents.len() == most {
                    return None;
                }
                resolvents.push((resolvent, [positive, negative]));
            }
        }
        Some(resolvents)
    }

    fn add_resolvent(&mut self, resolvent: &[Lit], premises: [ClauseRef; 2], lists: &mut Occurrences) {
        if self.log.is_some() {
            let premises = premises.map(|clause| self.arena.literals(clause).to_vec());
            self.log_step(resolvent, premises.into_iter());
        }
        if resolvent.len() < 2 {
            // The unit waits in the queue, where it would bring an eliminated variable back.
            resolvent.iter().for_each(|lit| self.assignment.set_plain(lit.var(), false));
            return self.assignment.add_clause(resolvent);
        }
        let clause = self.arena.add(resolvent, None);
        lists.insert(clause, &self.arena);
    }
}
