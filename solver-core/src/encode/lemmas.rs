//! The theories' lemmas as clauses.

use entente_logic::{Op, Signature, SortId, TermId};
use entente_proof::Hint;
use entente_sat::{Lit, Retention};
use entente_theory_api::{Equation, Lemma, Rule};

use super::{Polarity, Task};
use crate::preprocess::differ_by_offset;
use crate::theories::{Surroundings, Theories};

impl Theories {
    /// Adds a lemma that the search must satisfy. Its premises must hold in the graph by true literals.
    pub fn add_lemma(&mut self, lemma: &Lemma, around: &mut Surroundings<'_>) {
        *self.encoder.lemma_counts.entry(lemma.rule).or_default() += 1;
        let mut clause = Vec::new();
        if !lemma.premises.is_empty() {
            let premises = self.node_pairs(&lemma.premises);
            self.graph.explain_equal(&premises, around.assignment, &mut clause);
            clause.iter_mut().for_each(|lit| *lit = !*lit);
        }
        for &(equation, value) in &lemma.conclusions {
            let lit = self.equation_literal(equation, around);
            around.assignment.activate(lit.var());
            if !value && around.signature.array_parts(self.terms.sort(equation.0)).is_some() {
                self.encoder.array_equalities.push((equation, lit));
            }
            clause.push(lit.with_value(value));
        }
        if lemma.rule == Rule::Extensionality {
            around.assignment.suggest(clause[0]);
        }
        self.encoder.add_with_hint(&clause, || Hint::Lemma(lemma.clone()), around.assignment);
    }

    /// Makes `@diff` a function that obeys its axiom wherever it occurs.
    pub fn honor_diff(&mut self, signature: &Signature) {
        let mut axioms = Vec::new();
        self.arrays.honor_diff(signature, &mut self.terms, &mut axioms);
        self.encoder.tasks.extend(axioms.into_iter().map(Task::Axiom));
    }

    pub fn node_pairs(
        &self,
        equations: &[Equation],
    ) -> Vec<(entente_theory_euf::NodeId, entente_theory_euf::NodeId)> {
        equations.iter().filter_map(|&(a, b)| self.graph.node(a).zip(self.graph.node(b))).collect()
    }

    /// The literal for an equation, whose sides thereby enter the graph.
    fn equation_literal(&mut self, (a, b): Equation, around: &mut Surroundings<'_>) -> Lit {
        self.node(a, around);
        self.node(b, around);
        match (a.min(b), a.max(b)) {
            _ if a == b => Lit::TRUE,
            _ if differ_by_offset(&self.terms, a, b) => Lit::FALSE,
            (truth @ (TermId::TRUE | TermId::FALSE), other) => {
                self.literal(other, Polarity::BOTH, around).with_value(truth == TermId::TRUE)
            }
            _ if self.terms.sort(a) == SortId::BOOL => {
                let same = self.terms.make(Op::Eq, &[a.min(b), a.max(b)], SortId::BOOL);
                self.literal(same, Polarity::BOTH, around)
            }
            _ => self.tied_equality(a, b, around),
        }
    }

    /// States the congruence of two applications as clauses, which the search is free to forget.
    pub fn add_ackermann_lemma(&mut self, a: TermId, b: TermId, around: &mut Surroundings<'_>) {
        *self.encoder.lemma_counts.entry(Rule::Congruence).or_default() += 1;
        let pairs: Vec<Equation> =
            self.terms.arguments(a).iter().copied().zip(self.terms.arguments(b).iter().copied()).collect();
        let premises: Vec<Lit> = pairs.into_iter().map(|pair| !self.equation_literal(pair, around)).collect();
        let conclusions = match (self.encoder.literal_of(a), self.encoder.literal_of(b)) {
            (Some(p), Some(q)) => vec![vec![!p, q], vec![p, !q]],
            _ => vec![vec![self.equation_literal((a, b), around)]],
        };
        for conclusion in conclusions {
            around.assignment.add_clause_with(&[&premises[..], &conclusion].concat(), Retention::Forgettable);
        }
    }
}
