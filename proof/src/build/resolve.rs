//! Chains of resolutions, found by unit propagation.

use entente_logic::{IdVec, TermId};

use super::{BuildError, Builder};
use crate::{Literal, Rule, StepId};

/// The values of atoms during one propagation.
#[derive(Debug, Default)]
pub(super) struct Values {
    /// Each atom's value, and whether the conflict rests on it.
    of_atom: IdVec<TermId, Option<(bool, bool)>>,
    /// The true literals, each with the step that implied it unless it was assumed.
    trail: Vec<(Literal, Option<StepId>)>,
}

impl Values {
    fn get(&self, literal: Literal) -> Option<bool> {
        Some(self.of_atom.lookup(literal.atom)?.as_ref()?.0 == literal.value)
    }

    fn assign(&mut self, literal: Literal, reason: Option<StepId>) {
        *self.of_atom.entry(literal.atom) = Some((literal.value, false));
        self.trail.push((literal, reason));
    }

    fn mark_needed(&mut self, clause: &[Literal]) {
        clause
            .iter()
            .for_each(|literal| self.of_atom[literal.atom].iter_mut().for_each(|entry| entry.1 = true));
    }

    fn clear(&mut self) {
        for (literal, _) in self.trail.drain(..) {
            self.of_atom[literal.atom] = None;
        }
    }
}

impl Builder<'_> {
    /// A step for `clause`, or for a part of it, from premises that imply it by unit propagation. It takes
    /// one pass if each comes before those that need it. A tautology needs no step.
    pub fn resolve(&mut self, clause: &[Literal], premises: &[StepId]) -> Result<Option<StepId>, BuildError> {
        self.values.clear();
        self.values.assign(Literal::TRUE, Some(self.truth));
        for &literal in clause {
            match self.values.get(literal) {
                Some(true) => return Ok((literal == Literal::TRUE).then_some(self.truth)),
                Some(false) => {}
                None => self.values.assign(!literal, None),
            }
        }
        let conflict = self.propagate(premises)?;
        self.values.mark_needed(&self.steps[conflict].clause);
        let (mut chain, mut resolvent) = (Vec::new(), Vec::new());
        for place in (0..self.values.trail.len()).rev() {
            match self.values.trail[place] {
                (literal, _) if self.values.of_atom[literal.atom].is_some_and(|entry| !entry.1) => {}
                (literal, None) => resolvent.push(!literal),
                (literal, Some(reason)) => {
                    self.values.mark_needed(&self.steps[reason].clause);
                    chain.push((literal, reason));
                }
            }
        }
        Ok(Some(if chain.is_empty() {
            conflict
        } else {
            self.add(resolvent, Rule::Resolution(conflict, chain.into()))
        }))
    }

    /// Returns a premise that has become false.
    fn propagate(&mut self, premises: &[StepId]) -> Result<StepId, BuildError> {
        let mut open = premises.to_vec();
        loop {
            let known = self.values.trail.len();
            for premise in std::mem::take(&mut open) {
                let clause = &self.steps[premise].clause;
                self.budget.spend(1 + clause.len() / 4)?;
                let mut not_false =
                    clause.iter().copied().filter(|&literal| self.values.get(literal) != Some(false));
                let Some(first) = not_false.next() else { return Ok(premise) };
                match (self.values.get(first), not_false.any(|literal| literal != first)) {
                    (None, false) => self.values.assign(first, Some(premise)),
                    (None, true) => open.push(premise),
                    _ => {}
                }
            }
            if self.values.trail.len() == known {
                return Err(BuildError::Unjustified);
            }
        }
    }
}
