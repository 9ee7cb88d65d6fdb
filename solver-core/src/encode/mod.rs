//! From formulas to clauses and theory objects: clausification and purification.
//!
//! A term can have three forms, each made when it is first asked for: a literal, a node of the e-graph,
//! and an arithmetic variable. A term that arithmetic and the e-graph both know is *shared*. Asking for a
//! form returns at once and leaves its definition on a list of tasks, so nothing recurses.

mod clausify;
mod distinct;
mod equality;
mod lemmas;
mod purify;

use entente_logic::{IdVec, ScopedMap, Stop, TermId, Terms};
use entente_proof::Hint;
use entente_sat::{Assignment, Lit};
use entente_theory_api::{Equation, Lemma, Rule};
use entente_theory_arith::{Arithmetic, Delta, SharedId, Variable};
use entente_theory_euf::{EGraph, NodeId};
use rustc_hash::FxHashMap;

use crate::theories::{Surroundings, Theories};

#[derive(Clone, Debug)]
pub(crate) struct Config {
    pub eager_splits: bool,
    pub ite_depth: u64,
    pub pure_equalities: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self { eager_splits: true, ite_depth: 8, pure_equalities: true }
    }
}

/// The values of a literal that some clause relies on: 1 for true, 2 for false.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Polarity(u8);

impl Polarity {
    const NONE: Self = Self(0);
    pub const POSITIVE: Self = Self(1);
    const BOTH: Self = Self(3);

    fn has(self, value: bool) -> bool {
        self.0 & Self::POSITIVE.signed(value).0 != 0
    }

    fn signed(self, is_positive: bool) -> Self {
        if is_positive { self } else { Self(self.0 >> 1 | (self.0 & 1) << 1) }
    }
}

enum Task {
    /// Give the literal of a formula its meaning in the `new` polarity; it has it in the `old`.
    Define {
        formula: TermId,
        old: Polarity,
        new: Polarity,
    },
    /// Tie the node of a formula to its literal.
    Link(TermId),
    /// Say what the variable of an arithmetic leaf is.
    Constrain(TermId),
    Axiom(Lemma),
}

#[derive(Default)]
pub(crate) struct Encoder {
    config: Config,
    literals: ScopedMap<TermId, (Lit, Polarity)>,
    variables: ScopedMap<TermId, Variable>,
    shared: ScopedMap<TermId, SharedId>,
    /// The two bounds of each equality that only arithmetic has.
    bounds: ScopedMap<TermId, [Lit; 2]>,
    /// How often each term is an argument in the formulas asserted so far, up to 2.
    occurrences: IdVec<TermId, u8>,
    tasks: std::collections::VecDeque<Task>,
    /// Arithmetic equalities, which wait until it is known which of their sides are in the graph.
    unrouted: Vec<TermId>,
    /// Equalities of arrays whose falsity some clause relies on.
    pub array_equalities: Vec<(Equation, Lit)>,
    /// If a proof is wanted, the clauses whose literals alone do not show why they hold.
    pub hints: Option<Vec<(Vec<Lit>, Hint)>>,
    pub lemma_counts: FxHashMap<Rule, u64>,
    /// Whether a limit struck with tasks undone, which leaves the encoding unusable.
    pub is_broken: bool,
    scopes: Vec<[usize; 6]>,
}

impl Encoder {
    pub fn new(config: Config) -> Self {
        Self { config, ..Self::default() }
    }

    pub fn literal_of(&self, formula: TermId) -> Option<Lit> {
        self.literals.get(formula).map(|entry| entry.0)
    }

    pub fn variable_of(&self, leaf: TermId) -> Option<Variable> {
        self.variables.get(leaf)
    }

    pub fn shared_id(&self, term: TermId) -> Option<SharedId> {
        self.shared.get(term)
    }

    /// The value that arithmetic has for a node, if it is a shared one.
    pub fn value_of(&self, node: NodeId, graph: &EGraph, arithmetic: &Arithmetic) -> Option<Delta> {
        Some(arithmetic.shared_value(self.shared_id(graph.term(node)?)?))
    }

    /// Each formula that has a literal, with that literal.
    pub fn literals(&self) -> impl Iterator<Item = (TermId, Lit)> {
        self.literals.keys().filter_map(|formula| Some((formula, self.literal_of(formula)?)))
    }

    /// Each leaf that has a variable, with that variable.
    pub fn variables(&self) -> impl Iterator<Item = (TermId, Variable)> {
        self.variables.keys().filter_map(|leaf| Some((leaf, self.variable_of(leaf)?)))
    }

    fn add_with_hint(&mut self, clause: &[Lit], hint: impl FnOnce() -> Hint, assignment: &mut Assignment) {
        assignment.add_clause(clause);
        if let Some(hints) = &mut self.hints {
            hints.push((clause.to_vec(), hint()));
        }
    }

    pub fn push_scope(&mut self) {
        self.scopes.push([
            self.literals.mark(),
            self.variables.mark(),
            self.shared.mark(),
            self.bounds.mark(),
            self.array_equalities.len(),
            self.hints.as_ref().map_or(0, Vec::len),
        ]);
    }

    /// `terms` must have been truncated already.
    pub fn pop_scope(&mut self, terms: &Terms) {
        let Some([literals, variables, shared, bounds, array_equalities, hints]) = self.scopes.pop() else {
            return;
        };
        self.literals.undo_until(literals);
        self.variables.undo_until(variables);
        self.shared.undo_until(shared);
        self.bounds.undo_until(bounds);
        self.array_equalities.truncate(array_equalities);
        self.hints.iter_mut().for_each(|kept| kept.truncate(hints));
        self.occurrences.truncate(terms.count());
    }

    /// Counts the occurrences of the subterms of formulas that are about to be asserted.
    pub fn count_occurrences(&mut self, terms: &Terms, formulas: impl Iterator<Item = TermId>) {
        self.occurrences.resize(terms.count(), 0);
        let mut pending: Vec<TermId> = formulas.collect();
        while let Some(term) = pending.pop() {
            let term = crate::preprocess::strip_not(terms, term).0;
            if self.occurrences[term] == 0 {
                pending.extend_from_slice(terms.arguments(term));
            }
            self.occurrences[term] = (self.occurrences[term] + 1).min(2);
        }
    }

    /// A term with one parent can be merged into it, and needs no form of its own.
    fn occurs_once(&self, term: TermId) -> bool {
        self.occurrences.lookup(term) == Some(&1)
    }
}

impl Theories {
    /// Does all the tasks that earlier requests have left.
    pub fn finish_encoding(&mut self, around: &mut Surroundings<'_>) -> Result<(), Stop> {
        self.encoder.is_broken = true;
        loop {
            while let Some(task) = self.encoder.tasks.pop_front() {
                around.budget.spend(8)?;
                match task {
                    Task::Define { formula, old, new } => self.define(formula, old, new, around)?,
                    Task::Link(formula) => self.link(formula, around),
                    Task::Constrain(leaf) => self.constrain(leaf, around),
                    Task::Axiom(lemma) => self.add_lemma(&lemma, around),
                }
            }
            if self.encoder.unrouted.is_empty() {
                self.encoder.is_broken = false;
                return Ok(());
            }
            self.route_equalities(around)?;
        }
    }
}
