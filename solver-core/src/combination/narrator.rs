//! Telling what becomes of each proposed equality, and which theory is behind it. The search reads none of this.

use entente_logic::{Id, Op, Signature, TermId};
use entente_sat::{Assignment, Lit, Var};
use entente_theory_api::Equation;
use entente_theory_arith::Arithmetic;
use rustc_hash::FxHashMap;

use crate::report::{Reporter, show_equality};
use crate::theories::{Surroundings, Theories};
use crate::{Event, TheoryName};

/// Naming the functions behind a proposal looks at no more applications than this.
const MAX_APPLICATIONS: usize = 64;

#[derive(Default)]
pub(crate) struct Narrator {
    /// The theory that found the conflict being analysed.
    pub conflict: Option<TheoryName>,
    /// The standing equalities that someone heard proposed.
    stories: FxHashMap<Var, Story>,
    /// Those proposed since the last final check.
    recent: Vec<Lit>,
    /// The last backjump, until the next final check or reported decision.
    backjump: Option<Backjump>,
    /// Whether the trace has yet to tell of a backjump since the last final check or decision in it.
    awaits_backjump: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Story {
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

impl Narrator {
    pub(super) fn note_backtrack(&mut self, levels: usize, assignment: &Assignment) {
        let (to, resumed_at) = (assignment.level(), assignment.trail().len());
        let (theory, from) = (self.conflict.take(), to + levels as u32);
        self.backjump = (levels > 0).then_some(Backjump { theory, from, to, resumed_at, is_reported: false });
    }

    pub(super) fn note_bounds(&mut self, var: Var, bounds: [Lit; 2]) {
        if let Some(story) = self.stories.get_mut(&var) {
            story.bounds = Some(bounds);
        }
    }

    pub(super) fn truncate(&mut self, var_count: usize) {
        if !self.stories.is_empty() {
            self.stories.retain(|var, _| var.index() < var_count);
            self.stories.shrink_to(2 * self.stories.len());
        }
        self.recent.clear();
    }

    pub(super) fn tell_proposal(
        &mut self,
        lit: Lit,
        story: Story,
        theories: &Theories,
        around: &mut Surroundings<'_>,
    ) {
        if !around.reporter.is_listening() {
            return;
        }
        let equality = show_equality(around.signature, &theories.terms, story.equation);
        let functions = functions_of(theories, around.signature, story.equation);
        around
            .reporter
            .report(|| Event::Proposed { equality: equality.clone(), functions: functions.clone() });
        if around.assignment.is_false(lit) {
            let theory = story.refuter(lit.var(), None, theories, around.assignment);
            around.reporter.report(|| Event::Refuted { equality, functions, theory, backjump: None });
        } else {
            self.stories.insert(lit.var(), story);
            self.recent.push(lit);
        }
    }

    #[inline]
    pub(super) fn tell_decision(&mut self, lit: Lit, theories: &Theories, around: &mut Surroundings<'_>) {
        if let Some(story) = self.stories.get_mut(&lit.var()).filter(|story| !story.was_decided) {
            story.was_decided = true;
            (self.backjump, self.awaits_backjump) = (None, true);
            around.reporter.report(|| Event::Decided {
                equality: show_equality(around.signature, &theories.terms, story.equation),
                holds: lit.is_positive(),
                level: around.assignment.level_of(lit.var()),
            });
        }
    }

    pub(super) fn tell_refutation(&mut self, var: Var, theories: &Theories, around: &mut Surroundings<'_>) {
        let Some(story) = self.stories.remove(&var) else { return };
        let Surroundings { signature, assignment, reporter, .. } = around;
        let mut cause = self.backjump.as_mut().filter(|backjump| {
            assignment.position_of(var) >= backjump.resumed_at && assignment.level_of(var) == backjump.to
        });
        let conflict = cause.as_ref().and_then(|backjump| backjump.theory);
        // One backjump may refute several proposals, and is told with the first.
        let untold = cause.take_if(|backjump| !std::mem::replace(&mut backjump.is_reported, true));
        reporter.report(|| Event::Refuted {
            equality: show_equality(signature, &theories.terms, story.equation),
            functions: functions_of(theories, signature, story.equation),
            theory: story.refuter(var, conflict, theories, assignment),
            backjump: untold.map(|backjump| (backjump.from, backjump.to)),
        });
    }

    /// Reports the awaited backjump, unless a refutation has.
    #[inline]
    pub(super) fn tell_conflict(&mut self, reporter: &mut Reporter) {
        if self.awaits_backjump
            && let Some(Backjump { theory, from, to, is_reported, .. }) = self.backjump
        {
            self.awaits_backjump = false;
            if let Some(theory) = theory.filter(|_| !is_reported) {
                reporter.report(|| Event::Conflict { theory, backjump: (from, to) });
            }
        }
    }

    /// At a final check: reports the recent equalities that hold.
    pub fn tell_acceptances(&mut self, theories: &Theories, around: &mut Surroundings<'_>) {
        let Surroundings { signature, assignment, reporter, .. } = around;
        for lit in self.recent.drain(..).filter(|&lit| assignment.is_true(lit)) {
            if let Some(&Story { equation, .. }) = self.stories.get(&lit.var()) {
                reporter.report(|| Event::Accepted {
                    equality: show_equality(signature, &theories.terms, equation),
                });
            }
        }
        self.backjump = None;
        self.awaits_backjump = reporter.is_listening();
    }
}

impl Story {
    pub fn new(equation: Equation, suspect: TheoryName) -> Self {
        Self { equation, suspect, bounds: None, was_decided: false }
    }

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
