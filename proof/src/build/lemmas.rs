//! Steps for the lemmas of the theories.
//!
//! A lemma is one step over its claims as the theory stated them. The search's clause has explanations in place of
//! its premises and normal forms in place of its formulas. It may have written a conclusion as another literal, or
//! left out one that is plainly false.

use entente_logic::{ArithOp, Op, SetOp, SortId, TermId};
use entente_theory_api::{Claim, Lemma, Rule as LemmaRule};
use rustc_hash::FxHashSet;

use super::{BuildError, Builder};
use crate::{Literal, Rule, StepId, equation};

impl Builder<'_> {
    pub(super) fn reasons_for_lemma(
        &mut self,
        clause: &[Literal],
        lemma: &Lemma,
    ) -> Result<Vec<StepId>, BuildError> {
        let mut steps = Vec::new();
        if !lemma.premises.is_empty() {
            steps = self.by_equality(clause, &lemma.premises)?.ok_or(BuildError::Unjustified)?;
        }
        let elements: FxHashSet<TermId> = lemma.path.iter().copied().chain(self.element_of(lemma)).collect();
        let mut stated = Vec::new();
        for &claim in &lemma.conclusions {
            let conclusion = match claim {
                Claim::Equal(member, truth @ (TermId::TRUE | TermId::FALSE))
                    if self.terms.op(member) == Op::Set(SetOp::Member)
                        && is_about_members(lemma.rule)
                        && !elements.contains(&member) =>
                {
                    Literal { atom: member, value: truth == TermId::TRUE }
                }
                Claim::Equal(a, b) => equation(self.terms, a, b),
                Claim::Distinct(a, b) => !equation(self.terms, a, b),
                Claim::Holds(formula) => {
                    stated.push(Literal::of(self.terms, formula));
                    self.deny_formula(clause, formula, &mut steps)?;
                    continue;
                }
            };
            stated.push(conclusion);
            self.deny(clause, conclusion, &mut steps)?;
        }
        match lemma.rule {
            // Its claims contradict each other once they are denied.
            LemmaRule::SetGuess => return Ok(steps),
            LemmaRule::StorePath => stated.rotate_right(1),
            _ => {}
        }
        let rule = self.rule_of(lemma, &mut stated).ok_or(BuildError::Unjustified)?;
        stated.extend(lemma.premises.iter().map(|&(a, b)| !equation(self.terms, a, b)));
        steps.push(self.add(stated, rule));
        Ok(steps)
    }

    /// Adds steps by which `literal` is false wherever `clause` is.
    pub(super) fn deny(
        &mut self,
        clause: &[Literal],
        literal: Literal,
        steps: &mut Vec<StepId>,
    ) -> Result<(), BuildError> {
        if literal == !Literal::TRUE || clause.binary_search(&literal).is_ok() {
            return Ok(());
        }
        match self.by_arithmetic(&[!literal])? {
            Some(step) => steps.push(step),
            None => steps.extend(
                self.by_equality(&[clause, &[!literal]].concat(), &[])?.ok_or(BuildError::Unjustified)?,
            ),
        }
        Ok(())
    }

    /// The element that a lemma about memberships speaks of.
    fn element_of(&self, lemma: &Lemma) -> Option<TermId> {
        match (lemma.rule, lemma.conclusions.first()?) {
            (LemmaRule::SetMembership, &Claim::Equal(member, _)) => {
                self.terms.arguments(member).first().copied()
            }
            _ => None,
        }
    }

    /// The terms that a lemma about measures counts: those that it equates, or else the argument of its first call.
    fn counted_terms(&self, stated: &[Literal]) -> Option<Box<[TermId]>> {
        let is_measure = |&side: &TermId| {
            self.terms.sort(side) == SortId::INT || self.terms.op(side) == Op::Set(SetOp::Empty)
        };
        let equations =
            stated.iter().filter(|literal| literal.value && self.terms.op(literal.atom) == Op::Eq);
        let sides = equations.map(|literal| self.terms.arguments(literal.atom));
        let mut terms: Vec<TermId> =
            sides.filter(|sides| !sides.iter().any(is_measure)).flatten().copied().collect();
        terms.sort_unstable();
        terms.dedup();
        let mut pending = vec![stated.first()?.atom];
        while terms.is_empty() {
            let term = pending.pop()?;
            let below = if matches!(self.terms.op(term), Op::Call(_)) { &mut terms } else { &mut pending };
            below.extend(self.terms.arguments(term).iter().rev());
        }
        Some(terms.into())
    }

    /// Whether a literal of a lemma about ranges bounds the size of a set.
    fn bounds_elements(&self, literal: Literal) -> bool {
        let is_size = |&term: &TermId| self.terms.op(term) == Op::Set(SetOp::Card);
        self.terms.op(literal.atom) == Op::Arith(ArithOp::Le)
            && self
                .terms
                .arguments(literal.atom)
                .first()
                .is_some_and(|left| is_size(left) || self.terms.arguments(*left).iter().any(is_size))
    }

    /// The rule for the `stated` claims of a lemma, which it may put in another order.
    fn rule_of(&self, lemma: &Lemma, stated: &mut [Literal]) -> Option<Rule> {
        let subject = lemma.conclusions.last().map(|&claim| match claim {
            Claim::Equal(term, _) | Claim::Distinct(term, _) | Claim::Holds(term) => term,
        });
        let path = || lemma.path.as_slice().into();
        Some(match lemma.rule {
            LemmaRule::ReadOwnWrite => Rule::ReadOwnWrite,
            LemmaRule::ReadConstant => Rule::ReadConstant,
            LemmaRule::StorePath => Rule::StorePath(*self.terms.arguments(subject?).get(1)?, path()),
            LemmaRule::SameDefault => Rule::SameDefault(path()),
            LemmaRule::Extensionality if lemma.conclusions.len() == 3 => Rule::BothIndices,
            LemmaRule::Extensionality => Rule::Extensionality,
            LemmaRule::Projection => Rule::Projection,
            LemmaRule::Exhaustiveness => Rule::Exhaustiveness(subject?),
            LemmaRule::Acyclicity => Rule::Acyclicity(path()),
            LemmaRule::SetMembership => Rule::Membership(self.element_of(lemma)?),
            LemmaRule::SetExtensionality => Rule::SetExtensionality,
            LemmaRule::SetUniverse => Rule::Universe,
            LemmaRule::SetPacking => Rule::Packing,
            LemmaRule::SetCovering => Rule::Covering(path()),
            LemmaRule::SetMembers => Rule::Members(path()),
            LemmaRule::SetCapacity => Rule::Capacity(path()),
            LemmaRule::Unfolding => Rule::Unfolding,
            LemmaRule::Range if self.bounds_elements(*stated.last()?) => {
                stated.rotate_right(1);
                Rule::ElementBound
            }
            LemmaRule::Range | LemmaRule::Counting => Rule::Counting(self.counted_terms(stated)?),
            LemmaRule::Crowding => {
                stated.reverse();
                Rule::Crowding
            }
            LemmaRule::TableEntry | LemmaRule::Pigeonhole | LemmaRule::Guess | LemmaRule::Probe => {
                return None;
            }
            LemmaRule::SetGuess
            | LemmaRule::Congruence
            | LemmaRule::Conversion
            | LemmaRule::Modal
            | LemmaRule::User => return None,
        })
    }
}

/// Whether the step for a rule has memberships as atoms, where its lemma equates them with truth values.
fn is_about_members(rule: LemmaRule) -> bool {
    use LemmaRule::{SetCapacity, SetCovering, SetMembers, SetMembership};
    matches!(rule, SetMembership | SetCovering | SetMembers | SetCapacity)
}
