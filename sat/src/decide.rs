//! Choosing the next literal: assumptions, then the propagator's preferences and suggestions, then the most
//! active variable.

use entente_logic::IdVec;

use crate::assignment::Reason;
use crate::prefer::Step;
use crate::{Lit, Propagator, Solver, Var};

/// Many assumptions are made in about so many strides, between which the propagator hears of them.
const STRIDES: usize = 8;
const MIN_STRIDE: usize = 16;

pub(crate) enum Decision {
    /// A literal was decided, or there is something else to propagate first.
    Made,
    /// This assumption is false.
    Refuted(Lit),
    NoneLeft,
}

/// The values that variables are given when they are decided.
#[derive(Clone, Debug, Default)]
pub(crate) struct Phases {
    /// The last value of each variable. Returning to it keeps solved parts of the problem solved.
    saved: IdVec<Var, bool>,
    /// The longest trail without a conflict, which stable mode tries to extend.
    target: IdVec<Var, Option<bool>>,
    target_length: usize,
    /// So many literals at the start of the trail are in the target already.
    in_target: usize,
    /// After a shuffle: for how many more decisions the saved phase overrules all others.
    shuffled: usize,
    /// While set, values that are undone are not saved.
    pub is_frozen: bool,
}

impl Phases {
    pub fn resize(&mut self, count: usize) {
        self.saved.resize(count, false);
        self.target.resize(count, None);
    }

    pub fn var_count(&self) -> usize {
        self.saved.len()
    }

    #[inline]
    pub fn save(&mut self, lit: Lit) {
        if !self.is_frozen {
            self.saved[lit.var()] = lit.is_positive();
        }
    }

    pub fn offer_target(&mut self, consistent: &[Lit]) {
        if consistent.len() > self.target_length {
            self.target_length = consistent.len();
            for lit in &consistent[std::mem::replace(&mut self.in_target, consistent.len())..] {
                self.target[lit.var()] = Some(lit.is_positive());
            }
        }
    }

    /// Moves the search for a model elsewhere, against heavy tails: in turn to all false, to the best trail since
    /// then, to all true, and to the best trail again.
    pub fn rephase(&mut self, count: u64) {
        for (saved, target) in self.saved.iter_mut().zip(self.target.iter_mut()) {
            let best = target.take().unwrap_or(*saved);
            *saved = if count.is_multiple_of(2) { best } else { count % 4 == 3 };
        }
        self.forget_target();
    }

    /// Has the next descent take these values, whatever else would be preferred.
    pub fn impose(&mut self, values: impl Iterator<Item = Lit>) {
        values.for_each(|lit| self.save(lit));
        self.shuffled = self.saved.len();
    }

    pub fn saved(&self, var: Var) -> bool {
        self.saved[var]
    }

    /// Lets the next trail become the target, however short.
    pub fn forget_target(&mut self) {
        (self.target_length, self.in_target) = (0, 0);
    }

    /// The trail has been cut to `length`.
    #[inline]
    pub fn note_unwinding(&mut self, length: usize) {
        self.in_target = self.in_target.min(length);
    }
}

impl Solver {
    pub(crate) fn decide(&mut self, theory: &mut impl Propagator, assumptions: &[Lit]) -> Decision {
        let mut has_news = false;
        // Assumption k has level k + 1, which stays empty if it is already true.
        while let Some(&assumption) = assumptions.get(self.assignment.level() as usize) {
            match self.assignment.value(assumption) {
                Some(true) => self.open_level(theory),
                Some(false) => return Decision::Refuted(assumption),
                None => {
                    self.decide_literal(theory, assumption);
                    // The propagator takes in many assumptions far faster together than one by one.
                    let stride = assumptions.len() / STRIDES;
                    let level = self.assignment.level() as usize;
                    if stride < MIN_STRIDE
                        || level.is_multiple_of(stride)
                        || level == assumptions.len()
                        || self.propagate_clauses().is_some()
                    {
                        return Decision::Made;
                    }
                    has_news = true;
                }
            }
        }
        if has_news {
            return Decision::Made;
        }
        if !self.assignment.preferences.are_settled() {
            match self.pursue_preferences(theory, assumptions.len() as u32) {
                Step::Decide(lit) => return self.decide_literal(theory, lit),
                Step::Propagate => return Decision::Made,
                Step::AllSettled => {}
            }
        }
        while let Some([premise, lit]) = self.assignment.probes.pop_front() {
            if self.assignment.is_true(premise) && self.assignment.value(lit).is_none() {
                return self.decide_literal(theory, lit);
            }
        }
        while let Some(suggestion) = self.assignment.suggestions.pop_front() {
            if self.assignment.value(suggestion).is_none() {
                return self.decide_literal(theory, suggestion);
            }
        }
        let Some(var) = self.most_active_unassigned() else {
            if !self.extend_model(theory) {
                return Decision::Made;
            }
            debug_assert!(self.assignment.meets_requirements());
            return Decision::NoneLeft;
        };
        if self.phases.shuffled > 0 {
            self.phases.shuffled -= 1;
            return self.decide_literal(theory, Lit::new(var, self.phases.saved[var]));
        }
        let from_theory =
            if self.config.theory_phases { theory.phase(var, self.restarts.is_stable()) } else { None };
        let from_target = self.phases.target[var].filter(|_| self.restarts.is_stable());
        let value = from_theory.or(from_target).unwrap_or(self.phases.saved[var]);
        self.decide_literal(theory, Lit::new(var, value))
    }

    /// Restarts with a random order and random phases. Learned clauses stay.
    pub(crate) fn shuffle(&mut self, theory: &mut impl Propagator) {
        self.backtrack(theory, 0);
        self.assignment.suggestions.clear();
        let mut rng = fastrand::Rng::with_seed(self.statistics.decisions);
        self.order.shuffle(&mut rng);
        self.phases.saved.iter_mut().for_each(|phase| *phase = rng.bool());
        self.phases.shuffled = self.assignment.var_count() / 4;
    }

    pub(crate) fn most_active_unassigned(&mut self) -> Option<Var> {
        self.adopt_new_variables();
        // Emptying the heap is wasted work where nothing is left to find in it.
        if self.assignment.trail.len() == self.assignment.var_count() {
            return None;
        }
        self.follow_guards();
        // Refutations often go through variables that no requirement needs.
        let passes_over = self.config.relevancy && self.restarts.is_stable();
        loop {
            let var = self.order.first()?;
            if self.assignment.value(Lit::new(var, true)).is_some() || self.aside.has(var) {
                self.order.remove(var);
            } else if !(passes_over && self.pass_over(var)) {
                return Some(var);
            }
        }
    }

    fn decide_literal(&mut self, theory: &mut impl Propagator, lit: Lit) -> Decision {
        self.statistics.decisions += 1;
        self.open_level(theory);
        self.assignment.assign(lit, Reason::None);
        Decision::Made
    }
}
