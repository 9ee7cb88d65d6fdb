//! The interface equalities that a strategy has introduced, and what became of them.
//!
//! This is bookkeeping for statistics and events. The search does not depend on it.

use entente_logic::{Id, Op, Signature, TermId};
use entente_sat::{Assignment, Lit, Var};
use entente_theory_api::Equation;
use entente_theory_arith::Arithmetic;
use rustc_hash::FxHashMap;

use super::Table;
use crate::report::{Reporter, show_equality};
use crate::theories::Theories;
use crate::{Event, TheoryName};

/// Naming the functions behind a proposal looks at no more applications than this.
const MAX_APPLICATIONS: usize = 64;

#[derive(Clone, Debug, Default)]
pub(crate) struct Counts {
    pub final_checks: u64,
    pub proposed: u64,
    pub refuted: u64,
    pub mutations: u64,
}

#[derive(Default)]
pub(crate) struct Proposals {
    pub counts: Counts,
    /// Equalities not yet refuted, each with the theory to credit if a clause refutes it.
    standing: FxHashMap<Var, (Equation, TheoryName)>,
    /// Those proposed since the last final check.
    recent: Vec<Lit>,
    literals_seen: usize,
    /// The theory that found the conflict being analysed.
    pub conflict: Option<TheoryName>,
    /// The last backjump: its theory, its levels, and where the trail goes on.
    backjump: (Option<TheoryName>, (u32, u32), usize),
}

impl Proposals {
    pub fn note_backtrack(&mut self, levels: usize, assignment: &Assignment) {
        let (level, length) = (assignment.level(), assignment.trail().len());
        self.backjump = (self.conflict.take(), (level + levels as u32, level), length);
        self.literals_seen = self.literals_seen.min(length);
    }

    /// Forgets equalities that a pop has freed.
    pub fn truncate(&mut self, var_count: usize) {
        if !self.standing.is_empty() {
            self.standing.retain(|var, _| var.index() < var_count);
            self.standing.shrink_to(2 * self.standing.len());
        }
        self.recent.clear();
    }

    /// Counts the standing equalities that have been found false since the last call.
    #[inline]
    pub fn note_refutations(
        &mut self,
        theories: &Theories,
        assignment: &Assignment,
        signature: &Signature,
        reporter: &mut Reporter,
    ) {
        let start = std::mem::replace(&mut self.literals_seen, assignment.trail().len());
        if self.standing.is_empty() {
            return;
        }
        for (position, lit) in
            assignment.trail().iter().enumerate().skip(start).filter(|entry| !entry.1.is_positive())
        {
            let var = lit.var();
            let Some((equation, suspect)) =
                self.standing.get(&var).copied().filter(|_| !assignment.is_decision(var))
            else {
                continue;
            };
            self.standing.remove(&var);
            self.counts.refuted += 1;
            let (conflict, levels, resumed_at) = self.backjump;
            let follows_backjump =
                position >= resumed_at && assignment.level_of(var) == levels.1 && levels.0 > levels.1;
            let theory = match assignment.tag_of(var) {
                Some(tag) if tag & Arithmetic::TAG == 0 => TheoryName::Functions,
                _ if follows_backjump => conflict.unwrap_or(suspect),
                _ => suspect,
            };
            reporter.report(|| Event::Refuted {
                equality: show_equality(signature, &theories.terms, equation),
                functions: functions_of(theories, signature, equation),
                theory,
                backjump: follows_backjump.then_some(levels),
            });
        }
    }

    /// At a final check: reports the recent equalities that hold.
    pub fn note_acceptances(
        &mut self,
        theories: &Theories,
        assignment: &Assignment,
        signature: &Signature,
        reporter: &mut Reporter,
    ) {
        for lit in self.recent.drain(..).filter(|&lit| assignment.is_true(lit)) {
            if let Some(&(equation, _)) = self.standing.get(&lit.var()) {
                reporter.report(|| Event::Accepted {
                    equality: show_equality(signature, &theories.terms, equation),
                });
            }
        }
        self.backjump = (None, (0, 0), 0);
    }
}

impl Table<'_, '_> {
    /// Makes the search choose between `a < b`, `a = b` and `a > b`, and returns the equality.
    pub(super) fn propose(&mut self, equation: Equation, suspect: TheoryName) -> Lit {
        let tie = self.theories.interface_equality(equation.0, equation.1, self.around);
        self.theories.split(tie, self.around.assignment);
        self.announce(equation, tie.equality, suspect, true);
        tie.equality
    }

    /// Reports an equality that is put before the search, and watches what becomes of it.
    pub(super) fn announce(&mut self, equation: Equation, lit: Lit, suspect: TheoryName, is_new: bool) {
        let Self { theories, proposals, around, .. } = self;
        proposals.counts.proposed += u64::from(is_new);
        let equality = || show_equality(around.signature, &theories.terms, equation);
        let functions = || functions_of(theories, around.signature, equation);
        around.reporter.report(|| Event::Proposed { equality: equality(), functions: functions() });
        if around.assignment.is_false(lit) {
            proposals.counts.refuted += 1;
            around.reporter.report(|| Event::Refuted {
                equality: equality(),
                functions: functions(),
                theory: suspect,
                backjump: None,
            });
        } else {
            proposals.standing.insert(lit.var(), (equation, suspect));
            proposals.recent.extend(Some(lit).filter(|_| around.reporter.is_listening()));
        }
    }
}

/// The names of the functions that have either side as an argument.
fn functions_of(theories: &Theories, signature: &Signature, (a, b): Equation) -> Vec<String> {
    let name = |application: TermId| match theories.terms.op(application) {
        Op::Apply(function) => {
            Some(entente_smtlib::print::symbol(&signature.function(function).name).to_string())
        }
        Op::Construct(constructor) => {
            Some(entente_smtlib::print::symbol(&signature.constructor(constructor).name).to_string())
        }
        Op::Select => Some("select".to_owned()),
        Op::Store => Some("store".to_owned()),
        _ => None,
    };
    let nodes = [a, b].into_iter().filter_map(|side| theories.graph.node(side));
    let applications = nodes.flat_map(|node| theories.graph.applications_of(node).take(MAX_APPLICATIONS));
    let mut names: Vec<String> = applications.filter_map(name).collect();
    names.sort();
    names.dedup();
    names
}
