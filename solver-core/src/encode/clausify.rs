//! Tseitin's transformation: a literal for each formula, and clauses that define it.

use entente_logic::{Op, SortId, Stop, TermId};
use entente_sat::Lit;
use entente_theory_arith::Linear;

use super::{Polarity, Task};
use crate::preprocess::strip_not;
use crate::report::show;
use crate::theories::{Surroundings, Theories};
use crate::{Event, TheoryName};

impl Theories {
    /// Adds the clauses for "`guard` implies `formula`".
    pub fn assert(&mut self, formula: TermId, guard: Lit, around: &mut Surroundings<'_>) {
        let (inner, value) = strip_not(&self.terms, formula);
        if self.is_connective(inner)
            && self.encoder.literal_of(inner).is_none()
            && self.encoder.occurs_once(inner)
        {
            return self.add_implication(guard, inner, value, true, true, around);
        }
        let lit = self.literal(formula, Polarity::POSITIVE, around);
        around.assignment.add_clause(&[!guard, lit]);
    }

    fn is_connective(&self, formula: TermId) -> bool {
        match self.terms.op(formula) {
            Op::Or | Op::Ite => true,
            Op::Eq => self.terms.sort(self.terms.arguments(formula)[0]) == SortId::BOOL,
            _ => false,
        }
    }

    /// An active literal for `formula`, which will mean what it says in the given polarity.
    pub fn literal(&mut self, formula: TermId, polarity: Polarity, around: &mut Surroundings<'_>) -> Lit {
        let lit = self.passive_literal(formula, polarity, around);
        around.assignment.activate(lit.var());
        lit
    }

    /// The same literal, for a caller that says itself when the search has to decide it.
    pub fn passive_literal(
        &mut self,
        formula: TermId,
        polarity: Polarity,
        around: &mut Surroundings<'_>,
    ) -> Lit {
        let (formula, is_positive) = strip_not(&self.terms, formula);
        let (lit, old) = match self.encoder.literals.get(formula) {
            Some(known) => known,
            None if formula <= TermId::FALSE => {
                return Lit::TRUE.with_value((formula == TermId::TRUE) == is_positive);
            }
            None => (self.new_literal(formula, around), Polarity::NONE),
        };
        let new = Polarity(polarity.signed(is_positive).0 & !old.0);
        if new != Polarity::NONE || old == Polarity::NONE {
            self.encoder.literals.set(formula, (lit, Polarity(old.0 | new.0)));
        }
        if matches!(self.terms.op(formula), Op::Le | Op::Ge) {
            for value in [true, false].into_iter().filter(|&value| new.has(value)) {
                self.arithmetic.rely_on(lit.with_value(value), around.assignment);
            }
        } else if new != Polarity::NONE && !matches!(self.terms.op(formula), Op::Apply(_)) {
            self.encoder.tasks.push_back(Task::Define { formula, old, new });
        }
        lit.with_value(is_positive)
    }

    fn new_literal(&mut self, formula: TermId, around: &mut Surroundings<'_>) -> Lit {
        let fresh = |around: &mut Surroundings<'_>| Lit::new(around.assignment.new_passive_var(), true);
        match (self.terms.op(formula), self.terms.arguments(formula)) {
            _ if self.is_connective(formula) => fresh(around),
            (Op::Distinct, _) | (_, []) => fresh(around),
            (op @ (Op::Le | Op::Ge), &[left, right]) => {
                self.report_atom(formula, TheoryName::Arithmetic, around);
                let mut form = self.arithmetic_form(Linear::of(&self.terms, left));
                form.constant -= &Linear::of(&self.terms, right).constant;
                self.arithmetic.at_most_zero(form, op == Op::Ge, around.assignment).with_value(op == Op::Le)
            }
            (Op::Eq, &[left, _]) if self.terms.sort(left).is_numeric() => {
                self.request_applications(formula, around);
                self.encoder.unrouted.push(formula);
                fresh(around)
            }
            (Op::Eq, &[left, right]) => {
                self.report_atom(formula, TheoryName::Functions, around);
                self.graph_equality(left, right, around).1
            }
            _ => {
                self.report_atom(formula, TheoryName::Functions, around);
                self.node(formula, around);
                self.encoder.literal_of(formula).unwrap_or(Lit::TRUE)
            }
        }
    }

    pub(super) fn report_atom(&self, atom: TermId, theory: TheoryName, around: &mut Surroundings<'_>) {
        around.reporter.report(|| Event::Atom { theory, atom: show(around.signature, &self.terms, atom) });
    }

    pub(super) fn define(
        &mut self,
        formula: TermId,
        old: Polarity,
        new: Polarity,
        around: &mut Surroundings<'_>,
    ) -> Result<(), Stop> {
        let Some(lit) = self.encoder.literal_of(formula) else { return Ok(()) };
        match self.terms.op(formula) {
            _ if self.is_connective(formula) => {
                for value in [true, false] {
                    // The side that no clause relies on is not needed, but lets more propagate.
                    let is_written = old == Polarity::NONE;
                    if is_written || new.has(value) {
                        self.add_implication(
                            lit.with_value(value),
                            formula,
                            value,
                            is_written,
                            new.has(value),
                            around,
                        );
                    }
                }
            }
            Op::Eq if new.has(false) => self.rely_on_disequality(formula, lit, around),
            Op::Distinct => self.define_distinct(formula, lit, new, around)?,
            _ => {}
        }
        Ok(())
    }

    /// The clauses for "`premise` implies that the connective `formula` has `value`". They may have to be
    /// written, or from now on be required to hold, or both.
    fn add_implication(
        &mut self,
        premise: Lit,
        formula: TermId,
        value: bool,
        is_written: bool,
        is_required: bool,
        around: &mut Surroundings<'_>,
    ) {
        let relied_on = if is_required { Polarity::POSITIVE } else { Polarity::NONE };
        let mut add_clause = |this: &mut Self, parts: &[(TermId, bool)]| {
            let mut clause = smallvec::SmallVec::<[Lit; 8]>::from_elem(!premise, 1);
            clause.extend(parts.iter().map(|&(part, sign)| {
                this.passive_literal(part, relied_on.signed(sign), around).with_value(sign)
            }));
            if is_written {
                around.assignment.add_clause(&clause);
            }
            if is_required {
                around.assignment.require(premise, &clause[1..]);
            }
        };
        match (self.terms.op(formula), self.terms.arguments(formula)) {
            (Op::Eq, &[a, b]) => {
                add_clause(self, &[(a, false), (b, value)]);
                add_clause(self, &[(a, true), (b, !value)]);
            }
            (Op::Ite, &[condition, then, otherwise]) => {
                add_clause(self, &[(condition, false), (then, value)]);
                add_clause(self, &[(condition, true), (otherwise, value)]);
            }
            _ if value => add_clause(self, &self.disjuncts(formula, true)),
            _ => {
                self.disjuncts(formula, false).into_iter().for_each(|disjunct| add_clause(self, &[disjunct]))
            }
        }
    }

    /// The disjuncts of a disjunction and of those inside it that occur nowhere else, each with `sign`.
    fn disjuncts(&self, formula: TermId, sign: bool) -> smallvec::SmallVec<[(TermId, bool); 8]> {
        let mut disjuncts = smallvec::SmallVec::new();
        let mut pending = smallvec::SmallVec::<[TermId; 8]>::from_elem(formula, 1);
        while let Some(term) = pending.pop() {
            let is_opened = self.terms.op(term) == Op::Or
                && self.encoder.occurs_once(term)
                && self.encoder.literal_of(term).is_none();
            if term == formula || is_opened {
                pending.extend(self.terms.arguments(term).iter().rev().copied());
            } else {
                disjuncts.push((term, sign));
            }
        }
        disjuncts
    }
}
