//! The search loop.

use entente_logic::{Budget, IdVec, Stop};

use crate::analyze::Analysis;
use crate::arena::Arena;
use crate::attach::LateClause;
use crate::cases::Rounds;
use crate::decide::{Decision, Phases};
use crate::eliminate::{Aside, Schedule};
use crate::order::Order;
use crate::propagate::{Conflict, Watch};
use crate::relevancy::PassedOver;
use crate::restart::Restarts;
use crate::scope::Scope;
use crate::stall::Stall;
use crate::walk::Walks;
use crate::{Assignment, Interruption, Lit, Log, Propagator};

/// The data structures are checked at so many final checks of a search, and else only now and then.
const MAX_CHECKED_ENDS: u32 = 100;

/// Switches and limits of the search.
#[derive(Clone, Debug)]
pub struct Config {
    /// Alternate between frequent restarts and long stable runs towards a target assignment.
    pub stable_mode: bool,
    /// Conflicts before the first change of mode.
    pub mode_interval: u64,
    /// Shorten learned clauses by propagating their negations.
    pub vivify: bool,
    /// In stable mode, decide an optional variable only when a requirement needs it.
    pub relevancy: bool,
    /// Follow the propagator's choice of phase.
    pub theory_phases: bool,
    /// Let the search decide a passive variable once it has taken part in a conflict.
    pub activate_on_conflict: bool,
    /// Keep the propagator's explanations and conflicts of up to so many literals as clauses.
    pub cached_lemma_size: u64,
    /// Conflicts before the first reduction of learned clauses.
    pub reduce_interval: u64,
    /// Undo only the last level where a backjump would undo more than so many.
    pub max_backjump: u64,
    /// The fewest conflicts between two restarts.
    pub restart_interval: u64,
    /// Conflicts before the saved phases are first replaced; 0 for never.
    pub rephase_interval: u64,
    /// Conflicts before the first local search over weighted sums; 0 for never.
    pub walk_delay: u64,
    /// Conflicts of the propagator before the search first looks for what holds in every case; 0 for never.
    pub case_delay: u64,
    /// Conflicts before variables are first eliminated; 0 for never.
    pub elimination_delay: u64,
    /// Check the data structures, and the propagator's, again and again during the search.
    pub check_invariants: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            stable_mode: true,
            mode_interval: 300,
            vivify: true,
            relevancy: true,
            theory_phases: true,
            activate_on_conflict: true,
            cached_lemma_size: 8,
            reduce_interval: 2000,
            max_backjump: 100,
            restart_interval: 30,
            rephase_interval: 200,
            walk_delay: 500,
            case_delay: 50,
            elimination_delay: 2000,
            check_invariants: false,
        }
    }
}

/// What the search has done so far.
#[derive(Clone, Debug, Default)]
#[expect(missing_docs, reason = "the names say it all")]
pub struct Statistics {
    pub decisions: u64,
    pub propagations: u64,
    pub conflicts: u64,
    pub theory_conflicts: u64,
    pub restarts: u64,
    pub reductions: u64,
    pub vivified_clauses: u64,
    pub learned_literals: u64,
    pub common_bounds: u64,
    pub flips: u64,
    pub eliminated_variables: u64,
}

/// The result of a search.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The propagator accepts the assignment, which stays in place.
    Satisfiable,
    /// The clauses refute these of the assumptions. The log, if there is one, has the clause that says so.
    Unsatisfiable(Vec<Lit>),
}

/// A CDCL solver.
#[derive(Debug, Default)]
pub struct Solver {
    /// The trail. Variables and clauses are added through it.
    pub assignment: Assignment,
    /// Switches and limits.
    pub config: Config,
    /// Counters.
    pub statistics: Statistics,
    /// What a proof needs. Set it before the first clause, or leave it empty at no cost.
    pub log: Option<Log>,
    /// After a refutation, the literals of the conflict that ended it.
    pub last_conflict: Vec<Lit>,
    pub(crate) arena: Arena,
    /// For each literal, the clauses to visit when it becomes false.
    pub(crate) watches: IdVec<Lit, Vec<Watch>>,
    /// The trail before this position has been through the watches.
    pub(crate) propagated: usize,
    /// Work that the budget has not been told of.
    pub(crate) watches_visited: usize,
    pub(crate) late_clauses: Vec<LateClause>,
    /// How many of the late clauses are known to have had their effect.
    pub(crate) late_settled: usize,
    pub(crate) order: Order,
    pub(crate) passed_over: PassedOver,
    pub(crate) phases: Phases,
    pub(crate) analysis: Analysis,
    pub(crate) restarts: Restarts,
    pub(crate) rounds: Rounds,
    pub(crate) walks: Walks,
    pub(crate) eliminations: Schedule,
    pub(crate) aside: Aside,
    pub(crate) scopes: Vec<Scope>,
    pub(crate) conflicts_at_reduction: u64,
    pub(crate) propagations_at_vivification: u64,
    /// Whether the clauses are contradictory without any assumption.
    pub(crate) is_refuted: bool,
    /// A broken invariant, such as a literal that the propagator failed to explain. Whatever has been learned
    /// since may be unsound, so every later search ends in this.
    pub(crate) fault: Option<Stop>,
    pub(crate) scratch: Vec<Lit>,
}

impl Solver {
    /// Looks for an assignment that satisfies the clauses, the `assumptions` and the propagator.
    pub fn solve(
        &mut self,
        theory: &mut impl Propagator,
        assumptions: &[Lit],
        budget: &Budget,
    ) -> Result<Outcome, Stop> {
        self.backtrack(theory, 0);
        self.restarts.begin_query(&self.config, &self.statistics);
        self.phases.forget_target();
        self.begin_rounds(budget);
        self.begin_walks(budget);
        self.assignment.preferences.clear();
        self.restore(assumptions);
        self.resume(theory, assumptions, budget)
    }

    /// Goes on from the assignment that the last search ended in, with what has been added since. The
    /// assumptions must be the same.
    pub fn resume(
        &mut self,
        theory: &mut impl Propagator,
        assumptions: &[Lit],
        budget: &Budget,
    ) -> Result<Outcome, Stop> {
        self.analysis.assumption_levels = assumptions.len() as u32;
        let outcome = self.search(theory, assumptions, budget);
        self.fault.map_or(outcome, Err)
    }

    fn search(
        &mut self,
        theory: &mut impl Propagator,
        assumptions: &[Lit],
        budget: &Budget,
    ) -> Result<Outcome, Stop> {
        let (mut stall, mut next_check, mut checked_ends) = (Stall::default(), 0, 0..MAX_CHECKED_ENDS);
        while !self.is_refuted && self.fault.is_none() {
            if let Some(conflict) = self.propagate(theory, budget)? {
                self.learn_from(theory, conflict);
                continue;
            }
            if self.config.check_invariants && budget.work() >= next_check {
                next_check = budget.work() + self.check_with(theory)?;
            }
            if std::mem::take(&mut self.assignment.wants_shuffle) {
                self.shuffle(theory);
            } else if std::mem::take(&mut self.assignment.wants_restart) {
                self.backtrack(theory, assumptions.len() as u32);
            } else if self.is_reduction_due() {
                self.tidy_clauses(theory, assumptions, budget)?;
            } else if self.are_cases_due() && self.assignment.level() as usize >= assumptions.len() {
                self.join_cases(theory, assumptions, budget)?;
            } else if self.is_walk_due() {
                self.walk(theory, assumptions, budget)?;
            } else if self.restarts.is_due(&self.config, &self.statistics) {
                self.restart(theory, assumptions.len());
            } else {
                match self.decide(theory, assumptions) {
                    Decision::Made => {}
                    Decision::Refuted(lit) => {
                        return Ok(Outcome::Unsatisfiable(self.failed_assumptions(theory, lit)));
                    }
                    Decision::NoneLeft => match self.final_check(theory, &mut checked_ends, budget) {
                        Ok(true) => return Ok(Outcome::Satisfiable),
                        Ok(false) => stall.note_refusal(
                            &self.assignment,
                            self.statistics.decisions + self.statistics.conflicts,
                        )?,
                        Err(Interruption::Conflict(lits)) => self.learn_from(theory, Conflict::Theory(lits)),
                        Err(Interruption::Stop(stop)) => return Err(stop),
                    },
                }
            }
        }
        Ok(Outcome::Unsatisfiable(Vec::new()))
    }

    fn final_check(
        &mut self,
        theory: &mut impl Propagator,
        checked_ends: &mut std::ops::Range<u32>,
        budget: &Budget,
    ) -> Result<bool, Interruption> {
        if self.config.check_invariants {
            if checked_ends.next().is_some() {
                self.check_with(theory)?;
            }
            self.check_completeness()?;
        }
        theory.final_check(&mut self.assignment, budget)
    }

    /// Undoes all decisions and derives the consequences of the clauses. Returns false on a contradiction.
    pub fn settle(&mut self, theory: &mut impl Propagator, budget: &Budget) -> Result<bool, Stop> {
        self.backtrack(theory, 0);
        if !self.is_refuted
            && let Some(conflict) = self.propagate(theory, budget)?
        {
            self.learn_from(theory, conflict);
        }
        self.log_facts(theory);
        self.fault.map_or(Ok(!self.is_refuted), Err)
    }

    /// Undoes every level above `level`.
    pub fn backtrack(&mut self, theory: &mut impl Propagator, level: u32) {
        let Some(&start) = self.assignment.level_starts.get(level as usize) else { return };
        let count = self.assignment.level() - level;
        self.assignment.level_starts.truncate(level as usize);
        self.assignment.preferences.backtrack(level);
        self.unwind(start);
        self.reopen_late_clauses();
        theory.close_levels(count as usize, &self.assignment);
    }

    pub(crate) fn unwind(&mut self, position: usize) {
        self.adopt_new_variables();
        self.assignment.unwind(position, |lit, is_active| {
            self.phases.save(lit);
            if is_active {
                self.order.insert(lit.var());
            }
        });
        self.phases.note_unwinding(position);
        self.recall_passed_over();
        self.propagated = self.propagated.min(position);
    }

    pub(crate) fn open_level(&mut self, theory: &mut impl Propagator) {
        self.assignment.level_starts.push(self.assignment.trail.len());
        theory.open_level();
    }

    /// Catches up with variables that were made or activated through the assignment.
    #[inline]
    pub(crate) fn adopt_new_variables(&mut self) {
        let count = self.assignment.var_count();
        if self.watches.len() != 2 * count {
            self.watches.resize_with(2 * count, Vec::new);
            self.order.resize(count);
            self.phases.resize(count);
            self.analysis.resize(count);
        }
        while let Some(var) = self.assignment.activated.pop() {
            self.order.insert(var);
        }
    }

    /// Ends this search, and every later one, in an internal error.
    #[cold]
    pub(crate) fn fail(&mut self, fault: &'static str) {
        self.fault.get_or_insert(Stop::Internal(fault));
    }
}
