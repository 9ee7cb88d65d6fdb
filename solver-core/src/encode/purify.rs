//! Purification: each theory sees the terms of the others as variables.

use entente_logic::{Op, Rational, SortId, TermId, Terms};
use entente_proof::Hint;
use entente_sat::Lit;
use entente_theory_api::GraphTheory;
use entente_theory_arith::{Linear, Variable};
use entente_theory_euf::NodeId;
use smallvec::SmallVec;

use super::{Polarity, Task};
use crate::Event;
use crate::report::show;
use crate::theories::{Surroundings, Theories};

/// Whether a term is a function of its arguments that arithmetic and clauses know nothing about.
pub(super) fn is_application(terms: &Terms, term: TermId) -> bool {
    match (terms.op(term), terms.arguments(term)) {
        (Op::Apply(_) | Op::Variable(_), arguments) => !arguments.is_empty(),
        (Op::Select | Op::Store | Op::ConstArray | Op::Diff | Op::Construct(_) | Op::Field(_), _) => true,
        (Op::Div | Op::Mod | Op::Divide, &[_, divisor]) => {
            terms.as_number(divisor).is_some_and(Rational::is_zero)
        }
        _ => false,
    }
}

impl Theories {
    /// The node of `root` in the e-graph.
    pub fn node(&mut self, root: TermId, around: &mut Surroundings<'_>) -> NodeId {
        let mut stack = SmallVec::<[TermId; 16]>::new();
        loop {
            let term = stack.last().copied().unwrap_or(root);
            match (self.graph.node(term), stack.is_empty()) {
                (Some(node), true) => return node,
                (Some(_), false) => _ = stack.pop(),
                (None, _) => {
                    let is_term_ite = self.terms.op(term) == Op::Ite && self.terms.sort(term) != SortId::BOOL;
                    let children = if is_term_ite || is_application(&self.terms, term) {
                        self.terms.arguments(term)
                    } else {
                        &[]
                    };
                    match children
                        .iter()
                        .map(|&child| self.graph.node(child))
                        .collect::<Option<SmallVec<[NodeId; 4]>>>()
                    {
                        Some(nodes) => self.new_node(term, &nodes, around),
                        None => stack.extend(children.iter().rev().copied()),
                    }
                }
            }
        }
    }

    fn new_node(&mut self, term: TermId, children: &[NodeId], around: &mut Surroundings<'_>) {
        let (op, sort) = (self.terms.op(term), self.terms.sort(term));
        let node = match (op, children) {
            (Op::Ite, &[condition, then, otherwise]) => self.graph.add_ite(term, condition, then, otherwise),
            _ => self.graph.add_application(term, op, sort, children),
        };
        if sort == SortId::BOOL && children.is_empty() {
            self.encoder.tasks.push_back(Task::Link(term));
        } else if sort == SortId::BOOL {
            let lit = Lit::new(around.assignment.new_var(), true);
            self.graph.link(node, lit);
            self.encoder.literals.set(term, (lit, Polarity::BOTH));
        }
        let is_interpreted =
            children.is_empty() && matches!(op, Op::Number(_) | Op::Linear | Op::Div | Op::ToInt);
        if is_interpreted || self.encoder.variable_of(term).is_some() {
            self.share(term, around);
        }
        let mut axioms = Vec::new();
        self.arrays.register(term, around.signature, &mut self.terms, &mut axioms);
        self.datatypes.register(term, around.signature, &mut self.terms, &mut axioms);
        self.encoder.tasks.extend(axioms.into_iter().map(Task::Axiom));
    }

    pub(super) fn link(&mut self, formula: TermId, around: &mut Surroundings<'_>) {
        let (node, lit) = (self.node(formula, around), self.literal(formula, Polarity::BOTH, around));
        self.graph.link(node, lit);
    }

    /// Makes a term that has a node shared.
    pub(super) fn share(&mut self, term: TermId, around: &mut Surroundings<'_>) {
        let Some(node) = self.graph.node(term).filter(|&node| !self.graph.is_shared(node)) else { return };
        let mut form = self.arithmetic_form(Linear::of(&self.terms, term));
        form.normalize();
        let id = self.arithmetic.share(form, self.terms.sort(term) == SortId::INT);
        self.graph.share(node);
        self.shared.push((term, node));
        self.encoder.shared.set(term, id);
        around.reporter.report(|| Event::Shared { term: show(around.signature, &self.terms, term) });
    }

    /// A form over leaves as one over their variables.
    pub(super) fn arithmetic_form(&mut self, form: Linear<TermId>) -> Linear<Variable> {
        let monomials =
            form.monomials.into_iter().map(|(leaf, coefficient)| (self.variable(leaf), coefficient));
        Linear { monomials: monomials.collect(), constant: form.constant }
    }

    fn variable(&mut self, leaf: TermId) -> Variable {
        self.encoder.variable_of(leaf).unwrap_or_else(|| {
            let variable = self.arithmetic.new_variable(self.terms.sort(leaf) == SortId::INT);
            self.encoder.variables.set(leaf, variable);
            self.encoder.tasks.push_back(Task::Constrain(leaf));
            variable
        })
    }

    /// The form `a − b` over variables.
    pub(super) fn arithmetic_difference(&mut self, a: TermId, b: TermId) -> Linear<Variable> {
        let mut form = Linear::of(&self.terms, a);
        form.add_scaled(&Linear::of(&self.terms, b), &Rational::MINUS_ONE);
        self.arithmetic_form(form)
    }

    pub(super) fn constrain(&mut self, leaf: TermId, around: &mut Surroundings<'_>) {
        match (self.terms.op(leaf), self.terms.arguments(leaf)) {
            _ if is_application(&self.terms, leaf) => _ = self.node(leaf, around),
            (Op::Ite, _) => self.constrain_ite(leaf, around),
            (Op::ToInt, &[real]) => self.constrain_floor(leaf, real, Rational::ONE, around),
            (Op::Div, &[dividend, divisor]) => {
                self.constrain_floor(leaf, dividend, Linear::of(&self.terms, divisor).constant, around);
            }
            _ => {}
        }
        self.share(leaf, around);
    }

    /// `0 ≤ dividend − divisor · quotient < divisor`
    fn constrain_floor(
        &mut self,
        quotient: TermId,
        dividend: TermId,
        divisor: Rational,
        around: &mut Surroundings<'_>,
    ) {
        let mut remainder = Linear::of(&self.terms, dividend);
        remainder.monomials.push((quotient, -&divisor));
        let mut remainder = self.arithmetic_form(remainder);
        let is_negative = self.arithmetic.at_most_zero(remainder.clone(), true, around.assignment);
        remainder.constant -= &divisor;
        let is_small = self.arithmetic.at_most_zero(remainder, true, around.assignment);
        for bound in [!is_negative, is_small] {
            let bound = self.arithmetic.rely_on(bound, around.assignment);
            self.encoder.add_with_hint(&[bound], || Hint::Floor(quotient), around.assignment);
        }
    }

    /// An `ite` that is one of two numbers lies between them even before its condition has a value.
    fn bound_ite(&mut self, ite: TermId, around: &mut Surroundings<'_>) {
        let [_, mut low, mut high] = self.terms.operands(ite);
        let Some((a, b)) = self.terms.as_number(low).zip(self.terms.as_number(high)) else { return };
        if a > b {
            std::mem::swap(&mut low, &mut high);
        }
        for (small, large) in [(low, ite), (ite, high)] {
            let difference = self.arithmetic_difference(small, large);
            let lit = self.arithmetic.at_most_zero(difference, false, around.assignment);
            let lit = self.arithmetic.rely_on(lit, around.assignment);
            self.encoder.add_with_hint(&[lit], || Hint::Branches(ite), around.assignment);
        }
    }

    /// The conditions on each path imply that the `ite` equals the branch at its end. Inner `ite`s that
    /// occur nowhere else are part of the path, and get no variable.
    fn constrain_ite(&mut self, ite: TermId, around: &mut Surroundings<'_>) {
        self.bound_ite(ite, around);
        let mut pending = vec![(ite, Vec::new())];
        while let Some((term, mut clause)) = pending.pop() {
            let is_inner = self.terms.op(term) == Op::Ite
                && self.encoder.occurs_once(term)
                && self.encoder.variable_of(term).is_none();
            if term == ite || is_inner && (clause.len() as u64) < self.encoder.config.ite_depth {
                let [condition, then, otherwise] = self.terms.operands(term);
                let lit = self.literal(condition, Polarity::BOTH, around);
                pending.extend(
                    [(otherwise, lit), (then, !lit)]
                        .map(|(branch, lit)| (branch, [&clause[..], &[lit]].concat())),
                );
                continue;
            }
            let difference = self.arithmetic_difference(ite, term);
            for bound in self.zero_bounds(difference, around.assignment) {
                around.assignment.activate_on_conflict(bound.var());
                clause.push(bound);
                self.encoder.add_with_hint(&clause, || Hint::Branches(ite), around.assignment);
                clause.pop();
            }
        }
    }
}
