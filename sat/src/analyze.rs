//! Learning from a conflict: resolution to the first unique implication point, then minimisation.
//!
//! The propagator may imply a literal, or notice a conflict, some levels after its reasons were
//! assigned. Nothing here assumes that a reason has a literal of the present level.

use entente_logic::{Id, IdVec, Stop, ensure};

use crate::arena::ClauseRef;
use crate::assignment::Reason;
use crate::attach::Late;
use crate::propagate::Conflict;
use crate::reduce::TIER_TWO_GLUE;
use crate::relevancy::Relevancy;
use crate::{Lit, Propagator, Retention, Solver, Tag, Var};

/// How deep minimisation follows reasons, which also bounds its recursion.
const MAX_MINIMIZE_DEPTH: u32 = 200;
/// After so many conflicts with no decision between them, a backjump goes all the way.
const MAX_STREAK: u64 = 4;
/// The size at which the cache of explanations starts afresh.
const MAX_CACHED_LITERALS: usize = 1 << 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Mark {
    #[default]
    None,
    /// In the resolvent, resolved away, or implied by literals that are.
    Seen,
    /// Not implied by the resolvent.
    Needed,
}

#[derive(Debug, Default)]
pub(crate) struct Analysis {
    marks: IdVec<Var, Mark>,
    marked: Vec<Var>,
    learned: Vec<Lit>,
    /// Explanations as clauses: the tag's note, the number of false literals, and those literals.
    explanations: Vec<Lit>,
    level_stamps: Vec<u64>,
    stamp: u64,
    decisions_at_conflict: u64,
    /// The conflicts in a row that have had no decision before them.
    streak: u64,
    /// The levels that the assumptions of this query take.
    pub assumption_levels: u32,
}

impl Analysis {
    pub fn resize(&mut self, count: usize) {
        self.marks.resize(count, Mark::None);
    }

    #[inline]
    fn mark(&mut self, var: Var, mark: Mark) {
        self.marks[var] = mark;
        self.marked.push(var);
    }

    fn clear_marks(&mut self) {
        for var in self.marked.drain(..) {
            self.marks[var] = Mark::None;
        }
    }

    /// The false literals of the explanation at `start`, if the cache reaches that far.
    pub fn explanation(&self, start: u32) -> Option<&[Lit]> {
        let (length, rest) = self.explanations.get(start as usize + 1..)?.split_first()?;
        rest.get(..length.index())
    }

    pub fn check_invariants(&self) -> Result<(), Stop> {
        let is_clear = self.marked.is_empty() && self.marks.iter().all(|&mark| mark == Mark::None);
        ensure!(is_clear, "conflict analysis has left a mark");
        Ok(())
    }

    /// Stamps the given levels and counts the different ones.
    fn stamp_levels(&mut self, levels: impl Iterator<Item = u32>) -> u32 {
        self.stamp += 1;
        levels
            .filter(|&level| {
                std::mem::replace(&mut self.level_stamps[level as usize], self.stamp) != self.stamp
            })
            .count() as u32
    }
}

impl Solver {
    /// Learns a clause, jumps back to where it is unit, and assigns its literal.
    pub(crate) fn learn_from(&mut self, theory: &mut impl Propagator, conflict: Conflict) {
        self.statistics.conflicts += 1;
        theory.note_conflict();
        self.adopt_new_variables();
        self.analysis
            .level_stamps
            .resize(self.analysis.level_stamps.len().max(self.assignment.level() as usize + 1), 0);
        let mut falsified = std::mem::take(&mut self.scratch);
        falsified.clear();
        match conflict {
            Conflict::Clause(clause) => {
                self.note_use(clause);
                falsified.extend_from_slice(self.arena.literals(clause));
            }
            Conflict::Theory(lits) => {
                self.statistics.theory_conflicts += 1;
                if !lits.iter().all(|&lit| self.assignment.is_true(lit)) {
                    return self.fail("a conflict has a literal that is not true");
                }
                falsified.extend(lits.into_iter().map(|lit| !lit));
                if falsified.len() as u64 <= self.config.cached_lemma_size {
                    self.assignment.add_clause_with(&falsified, Retention::Forgettable);
                }
            }
        }
        debug_assert!(falsified.iter().all(|&lit| self.assignment.is_false(lit)));
        let level = falsified.iter().map(|lit| self.assignment.level_of(lit.var())).max().unwrap_or(0);
        if level == 0 {
            if theory.wants_participants() {
                self.tell_participants(theory, &falsified, level);
            }
            if !std::mem::replace(&mut self.is_refuted, true) {
                self.last_conflict = falsified.iter().map(|&lit| !lit).collect();
            }
            self.log_derived(theory, &[], Vec::new(), Some(&falsified));
            return;
        }
        if self.restarts.is_stable() {
            self.phases
                .offer_target(&self.assignment.trail[..self.assignment.level_starts[level as usize - 1]]);
        }
        self.limit_explanation_cache();
        self.resolve_to_first_uip(theory, &falsified, level);
        if theory.wants_participants() {
            self.tell_participants(theory, &falsified, level);
        }
        let glue = self.minimize(theory);
        if self.log.is_some() {
            self.log_learned(theory, &falsified);
        }
        self.scratch = falsified;
        self.analysis.clear_marks();
        self.order.decay(self.restarts.activity_decay());
        self.restarts.note_conflict(glue);
        self.assert_learned(theory, glue, level);
    }

    /// Analysis passes over facts, but they take part all the same.
    #[cold]
    fn tell_participants(&self, theory: &mut impl Propagator, falsified: &[Lit], level: u32) {
        let Self { analysis, assignment, .. } = self;
        let resolved = analysis.marked.iter().filter(|&&var| assignment.level_of(var) == level);
        let reasons = resolved.flat_map(|&var| self.reason_literals(assignment.origins[var].reason));
        let facts =
            reasons.chain(falsified).map(|lit| lit.var()).filter(|&var| assignment.level_of(var) == 0);
        theory.note_participants(&facts.chain(analysis.marked.iter().copied()).collect::<Vec<_>>());
    }

    #[cold]
    fn log_learned(&mut self, theory: &mut impl Propagator, falsified: &[Lit]) {
        let Analysis { learned, marks, marked, .. } = &mut self.analysis;
        learned.iter().for_each(|lit| marks[lit.var()] = Mark::Needed);
        let resolved = marked.iter().copied().filter(|&var| marks[var] == Mark::Seen).collect();
        self.log_derived(theory, &self.analysis.learned.clone(), resolved, Some(falsified));
    }

    fn resolve_to_first_uip(&mut self, theory: &mut impl Propagator, falsified: &[Lit], level: u32) {
        self.analysis.learned.clear();
        self.analysis.learned.push(Lit::FALSE);
        let mut open: usize = falsified.iter().map(|&lit| self.add_to_resolvent(lit, level)).sum();
        let end = self.assignment.level_starts.get(level as usize).copied();
        for position in (0..end.unwrap_or(self.assignment.trail.len())).rev() {
            let lit = self.assignment.trail[position];
            if self.analysis.marks[lit.var()] == Mark::None {
                continue;
            }
            open -= 1;
            if open == 0 {
                self.analysis.learned[0] = !lit;
                return;
            }
            let reason = self.materialized_reason(theory, lit);
            if let Reason::Clause(clause) = reason {
                self.note_use(clause);
            }
            for place in 0..self.reason_literals(reason).len() {
                open += self.add_to_resolvent(self.reason_literals(reason)[place], level);
            }
        }
        self.fail("a conflict has no unique implication point");
    }

    /// Returns 1 if the literal is new and of the conflict's level.
    #[inline]
    fn add_to_resolvent(&mut self, lit: Lit, conflict_level: u32) -> usize {
        let (var, level) = (lit.var(), self.assignment.level_of(lit.var()));
        if level == 0 || self.analysis.marks[var] != Mark::None {
            return 0;
        }
        self.analysis.mark(var, Mark::Seen);
        self.order.bump(var);
        if self.config.activate_on_conflict && self.assignment.relevancies[var] == Relevancy::Latent {
            self.assignment.activate(var);
        }
        if level < conflict_level {
            self.analysis.learned.push(lit);
        }
        usize::from(level == conflict_level)
    }

    /// The reason of a true literal, after asking the propagator for it if need be.
    #[inline]
    pub(crate) fn materialized_reason(&mut self, theory: &mut impl Propagator, lit: Lit) -> Reason {
        if let Reason::Theory(source, note) = self.assignment.origins[lit.var()].reason {
            let cache = &mut self.analysis.explanations;
            let start = cache.len();
            cache.extend([Lit(note), Lit(0)]);
            let outcome = theory.explain(lit, Tag { source, note }, &self.assignment, cache);
            if let Err(fault) =
                outcome.and_then(|()| self.assignment.negate_reasons(lit, &mut cache[start + 2..]))
            {
                self.fault.get_or_insert(fault);
                cache.truncate(start + 2);
            }
            cache[start + 1] = Lit::from_index(cache.len() - start - 2);
            if ((cache.len() - start - 2) as u64) < self.config.cached_lemma_size {
                cache.push(lit);
                self.assignment.add_clause_with(&cache[start + 2..], Retention::Forgettable);
                cache.pop();
            }
            self.assignment.origins[lit.var()].reason = Reason::Explained(source, start as u32);
        }
        self.assignment.origins[lit.var()].reason
    }

    /// The false literals of a materialized reason, and perhaps the implied one.
    #[inline]
    pub(crate) fn reason_literals(&self, reason: Reason) -> &[Lit] {
        match reason {
            Reason::Clause(clause) => self.arena.literals(clause),
            Reason::Explained(_, start) => {
                let entry = &self.analysis.explanations[start as usize + 1..];
                &entry[1..=entry[0].index()]
            }
            Reason::None | Reason::Oracle | Reason::Theory(..) => &[],
        }
    }

    fn limit_explanation_cache(&mut self) {
        if self.analysis.explanations.len() > MAX_CACHED_LITERALS {
            for lit in &self.assignment.trail {
                let reason = &mut self.assignment.origins[lit.var()].reason;
                if let Reason::Explained(source, start) = *reason {
                    *reason = Reason::Theory(source, self.analysis.explanations[start as usize].0);
                }
            }
            self.analysis.explanations.clear();
        }
    }

    /// A learned clause that takes part in a conflict lives longer, and may move to a better tier.
    #[inline]
    fn note_use(&mut self, clause: ClauseRef) {
        if self.arena.is_learned(clause) {
            let mut glue = self.arena.glue(clause);
            if glue > 2 {
                let levels =
                    self.arena.literals(clause).iter().map(|lit| self.assignment.level_of(lit.var()));
                glue = glue.min(self.analysis.stamp_levels(levels));
                self.arena.set_glue(clause, glue);
            }
            self.arena.set_life(clause, if glue <= TIER_TWO_GLUE { 2 } else { 1 });
        }
    }

    /// Drops the literals that the others imply, and returns the glue.
    fn minimize(&mut self, theory: &mut impl Propagator) -> u32 {
        let mut learned = std::mem::take(&mut self.analysis.learned);
        self.analysis.stamp_levels(learned[1..].iter().map(|lit| self.assignment.level_of(lit.var())));
        let asserting = learned[0];
        learned.retain(|&lit| lit == asserting || !self.has_redundant_reason(theory, !lit, 0));
        let glue =
            self.analysis.stamp_levels(learned[1..].iter().map(|lit| self.assignment.level_of(lit.var())));
        self.analysis.learned = learned;
        glue
    }

    fn has_redundant_reason(&mut self, theory: &mut impl Propagator, lit: Lit, depth: u32) -> bool {
        let reason = self.materialized_reason(theory, lit);
        reason != Reason::None
            && (0..self.reason_literals(reason).len()).all(|place| {
                let other = self.reason_literals(reason)[place];
                other == lit || self.is_redundant(theory, !other, depth + 1)
            })
    }

    #[inline]
    fn is_redundant(&mut self, theory: &mut impl Propagator, lit: Lit, depth: u32) -> bool {
        let level = self.assignment.level_of(lit.var());
        match self.analysis.marks[lit.var()] {
            _ if level == 0 => true,
            Mark::Seen => true,
            Mark::Needed => false,
            // A level with no literal in the clause leads back to its decision.
            Mark::None if self.analysis.level_stamps[level as usize] != self.analysis.stamp => false,
            Mark::None => {
                let is_redundant =
                    depth < MAX_MINIMIZE_DEPTH && self.has_redundant_reason(theory, lit, depth);
                self.analysis.mark(lit.var(), if is_redundant { Mark::Seen } else { Mark::Needed });
                is_redundant
            }
        }
    }

    /// A long jump throws away many decisions that would only be made again, each with its work in the
    /// theories. In its place only the conflict's level is undone, and the clause takes effect late.
    fn assert_learned(&mut self, theory: &mut impl Propagator, glue: u32, conflict_level: u32) {
        let mut learned = std::mem::take(&mut self.analysis.learned);
        self.statistics.learned_literals += learned.len() as u64;
        let level_of = |lit: Lit| self.assignment.level_of(lit.var());
        let second = (1..learned.len()).max_by_key(|&place| level_of(learned[place]));
        let level = second.map_or(0, |place| level_of(learned[place]));
        // Conflicts that follow straight from each other might go on doing so on each level in between.
        let decisions =
            std::mem::replace(&mut self.analysis.decisions_at_conflict, self.statistics.decisions);
        self.analysis.streak =
            if decisions < self.statistics.decisions { 0 } else { self.analysis.streak + 1 };
        // Even then the assumptions stay, unless the conflict is among them.
        let assumed = Some(self.analysis.assumption_levels).filter(|&levels| levels < conflict_level);
        let kept = if self.analysis.streak < MAX_STREAK {
            conflict_level - 1
        } else {
            assumed.unwrap_or(0).max(level)
        };
        let is_far = u64::from(kept - level) > self.config.max_backjump;
        self.backtrack(theory, if is_far { kept } else { level });
        let clause = second.map(|place| {
            learned.swap(1, place);
            let clause = self.arena.add(&learned, Some(glue));
            self.watch(clause);
            clause
        });
        if is_far {
            self.add_late(clause.map_or(Late::Unit(learned[0]), Late::Clause));
        } else {
            self.assignment.assign(learned[0], clause.map_or(Reason::None, Reason::Clause));
        }
        self.analysis.learned = learned;
    }

    /// The false assumption `refuted`, and the assumptions that imply its negation.
    pub(crate) fn failed_assumptions(&mut self, theory: &mut impl Propagator, refuted: Lit) -> Vec<Lit> {
        let clause = self.clause_behind(theory, &[refuted], Some(!refuted));
        let is_derived = self.assignment.level_of(refuted.var()) > 0;
        let reason = if is_derived { self.assignment.origins[refuted.var()].reason } else { Reason::None };
        let reasons = self.reason_literals(reason).iter().map(|&lit| !lit).filter(|&lit| lit != refuted);
        self.last_conflict = reasons.chain([refuted]).collect();
        clause.into_iter().map(|lit| !lit).collect()
    }

    /// The negated decisions on which the values of the `culprits` rest, and then `implied`. The culprits are
    /// the variable of that true literal, or else a false clause.
    pub(crate) fn clause_behind(
        &mut self,
        theory: &mut impl Propagator,
        culprits: &[Lit],
        implied: Option<Lit>,
    ) -> Vec<Lit> {
        let mut clause = Vec::new();
        let mut pending: Vec<Var> = culprits.iter().map(|lit| lit.var()).collect();
        while let Some(var) = pending.pop() {
            if self.analysis.marks[var] != Mark::None || self.assignment.level_of(var) == 0 {
                continue;
            }
            self.analysis.mark(var, Mark::Seen);
            let lit = self.assignment.trail[self.assignment.position_of(var)];
            match self.materialized_reason(theory, lit) {
                Reason::None => clause.push(!lit),
                reason => pending.extend(self.reason_literals(reason).iter().map(|other| other.var())),
            }
        }
        clause.extend(implied);
        if self.log.is_some() {
            self.log_derived(
                theory,
                &clause,
                self.analysis.marked.clone(),
                implied.is_none().then_some(culprits),
            );
        }
        self.analysis.clear_marks();
        clause
    }
}
