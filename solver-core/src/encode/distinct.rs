//! `distinct`, in space that is linear in its arguments wherever it is true.

use entente_logic::{Id, Op, SortId, Stop, TermId};
use entente_sat::Lit;

use super::Polarity;
use crate::TheoryName;
use crate::theories::{Surroundings, Theories};

/// Up to so many arguments, pairs cost little. Between numbers they also let arithmetic see the atoms.
const MAX_PAIRWISE: usize = 32;

impl Theories {
    pub(super) fn define_distinct(
        &mut self,
        formula: TermId,
        lit: Lit,
        polarity: Polarity,
        around: &mut Surroundings<'_>,
    ) -> Result<(), Stop> {
        let arguments = self.terms.arguments(formula).to_vec();
        let sort = self.terms.sort(arguments[0]);
        if polarity.has(false) {
            let mut clause = self.pair_literals(&arguments, Polarity::POSITIVE, around)?;
            clause.push(lit);
            around.assignment.add_clause(&clause);
        }
        if !polarity.has(true) {
            return Ok(());
        }
        // A proof has no rule for the function that would number the arguments.
        let can_number = self.encoder.hints.is_none();
        let is_short = arguments.len() <= MAX_PAIRWISE || !can_number && !self.graph.can_add_distinct();
        if is_short && (sort.is_numeric() || !self.graph.can_add_distinct()) {
            for equality in self.pair_literals(&arguments, Polarity::POSITIVE.signed(false), around)? {
                around.assignment.add_clause(&[!lit, !equality]);
            }
        } else if self.graph.can_add_distinct() {
            self.report_atom(formula, TheoryName::Functions, around);
            let nodes = arguments.iter().map(|&argument| self.node(argument, around)).collect();
            self.graph.add_distinct(nodes, lit);
            if around.signature.array_parts(sort).is_some() {
                arguments.into_iter().for_each(|array| self.arrays.keep_apart(array));
            }
        } else {
            self.number_arguments(formula, lit, around);
        }
        Ok(())
    }

    fn pair_literals(
        &mut self,
        arguments: &[TermId],
        polarity: Polarity,
        around: &mut Surroundings<'_>,
    ) -> Result<Vec<Lit>, Stop> {
        let mut literals = Vec::new();
        for (place, &later) in arguments.iter().enumerate() {
            around.budget.spend(16 * place)?;
            for &earlier in &arguments[..place] {
                let equality = self.terms.make(Op::Eq, &[earlier, later], SortId::BOOL);
                literals.push(self.literal(equality, polarity, around));
            }
        }
        Ok(literals)
    }

    /// Terms differ if some function gives each a number of its own.
    fn number_arguments(&mut self, formula: TermId, lit: Lit, around: &mut Surroundings<'_>) {
        for (place, argument) in (0..).zip(self.terms.arguments(formula).to_vec()) {
            let image = self.terms.make(Op::Variable(formula.index() as u32), &[argument], SortId::INT);
            let number = self.terms.number(i64::into(place), SortId::INT);
            let equality = self.graph_equality(image, number, around).1;
            around.assignment.add_clause(&[!lit, equality]);
        }
    }
}
