//! The interface equalities that a strategy has introduced, and what became of them.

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
    /// Equalities not yet refuted.
    standing: FxHashMap<Var, Proposal>,
    /// Those proposed since the last final check.
    recent: Vec<Lit>,
    literals_seen: usize,
    /// The theory that found the conflict being analysed.
    pub conflict: Option<TheoryName>,
    /// The last backjump, until the next final check or reported decision.
    backjump: Option<Backjump>,
    /// Whether the trace has yet to tell of a backjump since the last final check or decision in it.
    awaits_backjump: bool,
}

#[derive(Clone, Copy)]
struct Proposal {
    equation: Equation,
    /// The theory to credit if nothing shows which one refuted the equality.
    suspect: TheoryName,
    /// The two inequalities that make up the equality, if the strategy asked for them.
    bounds: Option<[Lit; 2]>,
    /// Only the first decision is reported: every restart would repeat it.
    was_decided: bool,
}

#[derive(Clone, Copy)]
struct Backjump {
    /// The theory that found the conflict.
    theory: Option<TheoryName>,
    from: u32,
    to: u32,
    /// Where the trail goes on.
    resumed_at: usize,
    is_reported: bool,
}

impl Proposals {
    pub fn note_backtrack(&mut self, levels: usize, assignment: &Assignment) {
        let (to, resumed_at) = (assignment.level(), assignment.trail().len());
        let (theory, from) = (self.conflict.take(), to + levels as u32);
        self.backjump = (levels > 0).then_some(Backjump { theory, from, to, resumed_at, is_reported: false });
        self.literals_seen = self.literals_seen.min(resumed_at);
    }

    /// Whether `var` is an equality that was proposed and has not been refuted.
    pub fn is_standing(&self, var: Var) -> bool {
        self.standing.contains_key(&var)
    }

    /// Forgets equalities that a pop has freed.
    pub fn truncate(&mut self, var_count: usize) {
        if !self.standing.is_empty() {
            self.standing.retain(|var, _| var.index() < var_count);
            self.standing.shrink_to(2 * self.standing.len());
        }
        self.recent.clear();
    }

    /// Counts the standing equalities that have been found false since the last call, and reports the
    /// decisions and the backjump that bear on them.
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
        for &lit in assignment.trail().iter().skip(start) {
            if assignment.is_decision(lit.var()) {
                if reporter.is_listening() {
                    self.note_decision(lit, theories, assignment, signature, reporter);
                }
            } else if !lit.is_positive() {
                self.note_falsehood(lit.var(), theories, assignment, signature, reporter);
            }
        }
        if self.awaits_backjump
            && let Some(Backjump { theory, from, to, is_reported, .. }) = self.backjump
        {
            self.awaits_backjump = false;
            if let Some(theory) = theory.filter(|_| !is_reported) {
                reporter.report(|| Event::Conflict { theory, backjump: (from, to) });
            }
        }
    }

    fn note_decision(
        &mut self,
        lit: Lit,
        theories: &Theories,
        assignment: &Assignment,
        signature: &Signature,
        reporter: &mut Reporter,
    ) {
        if let Some(proposal) = self.standing.get_mut(&lit.var()).filter(|proposal| !proposal.was_decided) {
            proposal.was_decided = true;
            (self.backjump, self.awaits_backjump) = (None, true);
            reporter.report(|| Event::Decided {
                equality: show_equality(signature, &theories.terms, proposal.equation),
                holds: lit.is_positive(),
                level: assignment.level_of(lit.var()),
            });
        }
    }

    fn note_falsehood(
        &mut self,
        var: Var,
        theories: &Theories,
        assignment: &Assignment,
        signature: &Signature,
        reporter: &mut Reporter,
    ) {
        let Some(proposal) = self.standing.remove(&var) else { return };
        self.counts.refuted += 1;
        let mut cause = self.backjump.as_mut().filter(|backjump| {
            assignment.position_of(var) >= backjump.resumed_at && assignment.level_of(var) == backjump.to
        });
        let conflict = cause.as_ref().and_then(|backjump| backjump.theory);
        // One backjump may refute several proposals, and is told with the first.
        let untold = cause.take_if(|backjump| !std::mem::replace(&mut backjump.is_reported, true));
        reporter.report(|| Event::Refuted {
            equality: show_equality(signature, &theories.terms, proposal.equation),
            functions: functions_of(theories, signature, proposal.equation),
            theory: proposal.refuter(var, conflict, theories, assignment),
            backjump: untold.map(|backjump| (backjump.from, backjump.to)),
        });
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
            if let Some(&Proposal { equation, .. }) = self.standing.get(&lit.var()) {
                reporter.report(|| Event::Accepted {
                    equality: show_equality(signature, &theories.terms, equation),
                });
            }
        }
        self.backjump = None;
        self.awaits_backjump = reporter.is_listening();
    }
}

impl Proposal {
    /// The theory that made the equality false. `conflict` is the one behind the backjump that led here.
    fn refuter(
        &self,
        var: Var,
        conflict: Option<TheoryName>,
        theories: &Theories,
        assignment: &Assignment,
    ) -> TheoryName {
        let is_number = |term| theories.terms.as_number(term).is_some();
        let failed_first = |&bound: &Lit| {
            assignment.is_false(bound) && assignment.position_of(bound.var()) < assignment.position_of(var)
        };
        // The e-graph knows that numbers differ, but that is a fact of arithmetic.
        if is_number(self.equation.0) && is_number(self.equation.1) {
            TheoryName::Arithmetic
        } else if assignment.tag_of(var).is_some_and(|tag| tag & Arithmetic::TAG == 0) {
            TheoryName::Functions
        } else if let Some(theory) = conflict {
            theory
        } else if self.bounds.iter().flatten().any(failed_first) {
            TheoryName::Arithmetic
        } else {
            self.suspect
        }
    }
}

impl Table<'_, '_> {
    /// Makes the search choose between `a < b`, `a = b` and `a > b`, and returns the equality.
    pub(super) fn propose(&mut self, equation: Equation, suspect: TheoryName) -> Lit {
        let tie = self.theories.interface_equality(equation.0, equation.1, self.around);
        self.theories.split(tie, self.around.assignment);
        self.around.assignment.activate(tie.equality.var());
        self.announce(equation, tie.equality, suspect, true);
        if let Some(proposal) = self.proposals.standing.get_mut(&tie.equality.var()) {
            proposal.bounds = Some(tie.bounds);
        }
        tie.equality
    }

    /// Reports an equality that is put before the search, and watches what becomes of it.
    pub fn announce(&mut self, equation: Equation, lit: Lit, suspect: TheoryName, is_new: bool) {
        let Self { theories, proposals, around, .. } = self;
        proposals.counts.proposed += u64::from(is_new);
        let equality = || show_equality(around.signature, &theories.terms, equation);
        let functions = || functions_of(theories, around.signature, equation);
        around.reporter.report(|| Event::Proposed { equality: equality(), functions: functions() });
        let proposal = Proposal { equation, suspect, bounds: None, was_decided: false };
        if around.assignment.is_false(lit) {
            proposals.counts.refuted += 1;
            around.reporter.report(|| Event::Refuted {
                equality: equality(),
                functions: functions(),
                theory: proposal.refuter(lit.var(), None, theories, around.assignment),
                backjump: None,
            });
        } else {
            proposals.standing.insert(lit.var(), proposal);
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
