//! Equality atoms, which both the e-graph and arithmetic may want.
//!
//! The two theories talk only through literals. An atom `x = y` is *tied* to arithmetic by clauses that
//! make it equivalent to `x ≤ y ∧ x ≥ y`. Those bounds start out passive: a true equality implies them,
//! and a false one needs them only once the two values coincide.

use entente_logic::{Op, Stop, TermClasses, TermId};
use entente_sat::{Assignment, Lit};
use entente_theory_arith::{Linear, Variable};
use entente_theory_euf::NodeId;

use super::purify::is_application;
use crate::TheoryName;
use crate::theories::{Surroundings, Theories};

/// An equality and the two bounds that it is equivalent to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tie {
    pub equality: Lit,
    pub bounds: [Lit; 2],
}

impl Tie {
    fn add_clauses(self, assignment: &mut Assignment) {
        let Self { equality, bounds: [at_most, at_least] } = self;
        assignment.add_clause(&[!equality, at_most]);
        assignment.add_clause(&[!equality, at_least]);
        assignment.add_clause(&[equality, !at_most, !at_least]);
    }
}

impl Theories {
    /// The literals for `form ≤ 0` and `form ≥ 0`, which will hold when they are true.
    pub(super) fn zero_bounds(&mut self, form: Linear<Variable>, assignment: &mut Assignment) -> [Lit; 2] {
        let at_most = self.arithmetic.at_most_zero(form.clone(), false, assignment);
        [at_most, !self.arithmetic.at_most_zero(form, true, assignment)]
            .map(|bound| self.arithmetic.rely_on(bound, assignment))
    }

    /// Makes the search choose between less and greater when the equality is false.
    pub fn split(&mut self, tie: Tie, assignment: &mut Assignment) {
        let strict = tie.bounds.map(|bound| self.arithmetic.rely_on(!bound, assignment));
        assignment.require(!tie.equality, &strict);
    }

    /// The e-graph's atom for `a = b`, with its literal. A new one is passive.
    pub(super) fn graph_equality(
        &mut self,
        a: TermId,
        b: TermId,
        around: &mut Surroundings<'_>,
    ) -> (NodeId, Lit) {
        let (a, b) = (self.node(a, around), self.node(b, around));
        self.graph.equality(a, b).unwrap_or_else(|| {
            let lit = Lit::new(around.assignment.new_passive_var(), true);
            around.assignment.activate_on_conflict(lit.var());
            (self.graph.add_equality(a, b, lit), lit)
        })
    }

    /// The literal for the equality of two terms of the graph, tied to arithmetic if both are shared.
    pub fn tied_equality(&mut self, a: TermId, b: TermId, around: &mut Surroundings<'_>) -> Lit {
        let (atom, equality) = self.graph_equality(a, b, around);
        if let (Some(x), Some(y)) = (self.encoder.shared_id(a), self.encoder.shared_id(b))
            && self.graph.mark_tied(atom)
        {
            let bounds = self.zero_bounds(self.arithmetic.difference(x, y), around.assignment);
            Tie { equality, bounds }.add_clauses(around.assignment);
        }
        equality
    }

    /// The equality of two shared terms, with its bounds.
    pub fn interface_equality(&mut self, a: TermId, b: TermId, around: &mut Surroundings<'_>) -> Tie {
        let (equality, difference) = (self.tied_equality(a, b, around), self.arithmetic_difference(a, b));
        Tie { equality, bounds: self.zero_bounds(difference, around.assignment) }
    }

    /// The sides of an equality that are applications will be in the graph wherever it goes.
    pub(super) fn request_applications(&mut self, equality: TermId, around: &mut Surroundings<'_>) {
        for side in self.terms.operands::<2>(equality) {
            if is_application(&self.terms, side) {
                self.node(side, around);
            }
        }
    }

    /// Gives each waiting equality of numbers to the e-graph if a side of it is there, and all others to
    /// arithmetic. Integers that only ever meet functions thus cost arithmetic nothing.
    pub(super) fn route_equalities(&mut self, around: &mut Surroundings<'_>) -> Result<(), Stop> {
        let mut in_graph = Vec::new();
        let mut rest = std::mem::take(&mut self.encoder.unrouted);
        // One equality can bring a side into the graph for another, in either order.
        for _ in 0..if self.graph.is_empty() { 0 } else { 2 } {
            rest.retain(|&equality| {
                let sides = self.terms.operands::<2>(equality);
                let is_there =
                    |side: TermId| self.graph.node(side).is_some() && self.terms.as_number(side).is_none();
                let belongs = self.terms.op(sides[0]) != Op::Linear && sides.into_iter().any(is_there);
                if belongs {
                    self.add_to_graph(equality, around);
                    in_graph.push(equality);
                }
                !belongs
            });
            rest.reverse();
        }
        for (equality, is_pure) in self.with_purity(rest) {
            around.budget.spend(16)?;
            if is_pure {
                self.add_to_graph(equality, around)
            } else {
                self.add_to_arithmetic(equality, around)
            }
        }
        for equality in in_graph {
            around.budget.spend(16)?;
            self.tie_if_shared(equality, around);
        }
        Ok(())
    }

    /// Each equality with whether no chain of them leads from it to anything that arithmetic has to see.
    fn with_purity(&self, equalities: Vec<TermId>) -> Vec<(TermId, bool)> {
        const ARITHMETIC: TermId = TermId::TRUE;
        let mut partition = TermClasses::default();
        for &equality in &equalities {
            let [first, second] = self.terms.operands(equality);
            for side in [first, second].into_iter().filter(|&side| self.terms.as_number(side).is_none()) {
                partition.join(first, side);
                if self.encoder.variable_of(side).is_some() || !matches!(self.terms.op(side), Op::Apply(_)) {
                    partition.join(side, ARITHMETIC);
                }
                if self.terms.op(side) == Op::Linear {
                    Linear::of(&self.terms, side)
                        .monomials
                        .iter()
                        .for_each(|monomial| partition.join(monomial.0, ARITHMETIC));
                }
            }
        }
        let is_allowed = self.encoder.config.pure_equalities && self.encoder.tasks.is_empty();
        let mut is_pure =
            |equality| is_allowed && partition.find(self.terms.arguments(equality)[0]) != ARITHMETIC;
        equalities.into_iter().map(|equality| (equality, is_pure(equality))).collect()
    }

    fn add_to_graph(&mut self, equality: TermId, around: &mut Surroundings<'_>) {
        self.report_atom(equality, TheoryName::Functions, around);
        let Some(lit) = self.encoder.literal_of(equality) else { return };
        let [a, b] = self.terms.operands(equality).map(|side| self.node(side, around));
        if let Some((_, older)) = self.graph.equality(a, b) {
            around.assignment.add_clause(&[!lit, older]);
            around.assignment.add_clause(&[lit, !older]);
        } else {
            self.graph.add_equality(a, b, lit);
        }
    }

    fn add_to_arithmetic(&mut self, formula: TermId, around: &mut Surroundings<'_>) {
        self.report_atom(formula, TheoryName::Arithmetic, around);
        let Some((equality, polarity)) = self.encoder.literals.get(formula) else { return };
        let [a, b] = self.terms.operands(formula);
        let difference = self.arithmetic_difference(a, b);
        let tie = Tie { equality, bounds: self.zero_bounds(difference, around.assignment) };
        tie.add_clauses(around.assignment);
        // Beside the e-graph, the search does better to reason with whole equalities.
        if self.graph.is_empty() {
            tie.bounds.iter().for_each(|bound| around.assignment.activate_on_conflict(bound.var()));
        }
        self.encoder.bounds.set(formula, tie.bounds);
        if polarity.has(false) {
            self.split(tie, around.assignment);
        }
    }

    fn tie_if_shared(&mut self, formula: TermId, around: &mut Surroundings<'_>) {
        let [a, b] = self.terms.operands(formula);
        let is_arithmetic =
            |side| self.encoder.shared_id(side).is_some() || self.encoder.variable_of(side).is_some();
        if is_arithmetic(a) && is_arithmetic(b) {
            [a, b].into_iter().for_each(|side| self.share(side, around));
            let tie = self.interface_equality(a, b, around);
            if self.encoder.config.eager_splits
                && self.encoder.literals.get(formula).is_some_and(|entry| entry.1.has(false))
            {
                self.split(tie, around.assignment);
            }
        }
    }

    /// A clause has come to rely on an equality being false.
    pub(super) fn rely_on_disequality(
        &mut self,
        formula: TermId,
        equality: Lit,
        around: &mut Surroundings<'_>,
    ) {
        let [a, b] = self.terms.operands(formula);
        if around.signature.array_parts(self.terms.sort(a)).is_some() {
            self.encoder.array_equalities.push(((a, b), equality));
        } else if let Some(bounds) = self.encoder.bounds.get(formula) {
            self.split(Tie { equality, bounds }, around.assignment);
        }
    }
}
