//! Rewrites of connectives, and of `ite` at any sort.

use std::iter::successors;

use entente_logic::{Op, SortId, TermId};

use crate::Literal;
use crate::check::store::Store;

/// How many layers are taken off a term under an assumption. The limit keeps deep nests linear.
const PEELED_LAYERS: usize = 3;

impl Store<'_> {
    /// Whether `claim` says that one of `disjuncts` holds.
    pub(super) fn is_disjunction(self, disjuncts: impl IntoIterator<Item = Literal>, claim: Literal) -> bool {
        let disjuncts = as_set(disjuncts);
        match (self.parts(claim.atom), claim.value) {
            _ if disjuncts == [claim] => true,
            ((Op::True, _), true) => {
                disjuncts.contains(&Literal::TRUE) || disjuncts.windows(2).any(|pair| pair[0] == !pair[1])
            }
            ((Op::True, _), false) => disjuncts.is_empty(),
            ((Op::Or, own), true) => {
                self.affords(own.len()) && disjuncts == as_set(own.iter().map(|&a| self.literal(a)))
            }
            _ => false,
        }
    }

    /// Whether `claim` is the first branch where the condition holds, and the second elsewhere. A term that
    /// is no formula goes as a positive literal.
    pub(super) fn is_choice(self, condition: Literal, branches: [Literal; 2], claim: Literal) -> bool {
        [condition, !condition].into_iter().zip(branches).all(|(assumed, branch)| {
            let layers =
                |term| successors(Some(term), move |&term| self.peel(term, assumed)).take(1 + PEELED_LAYERS);
            assumed == !Literal::TRUE
                || layers(claim).any(|peeled| layers(branch).any(|other| other == peeled))
        })
    }

    /// Something smaller that equals `term` wherever `assumed` holds.
    fn peel(self, term: Literal, assumed: Literal) -> Option<Literal> {
        let value = |formula: TermId| {
            let literal = self.literal(formula);
            (literal.atom == assumed.atom).then_some(literal == assumed)
        };
        let known_and_other = |a: TermId, b: TermId| {
            [(a, b), (b, a)].into_iter().find_map(|(known, other)| Some((value(known)?, self.literal(other))))
        };
        let peeled = match self.parts(term.atom) {
            _ if term.atom == assumed.atom => Literal::TRUE.signed(assumed.value),
            (Op::Ite, &[condition, then, otherwise]) => {
                self.literal(if value(condition)? { then } else { otherwise })
            }
            (Op::Or, &[a, b]) => {
                known_and_other(a, b).map(|(holds, other)| if holds { Literal::TRUE } else { other })?
            }
            (Op::Eq, &[a, b]) if self.terms.sort(a) == SortId::BOOL => {
                known_and_other(a, b).map(|(holds, other)| other.signed(holds))?
            }
            _ => return None,
        };
        Some(peeled.signed(term.value))
    }
}

/// In order, each once, and without `false`.
fn as_set(disjuncts: impl IntoIterator<Item = Literal>) -> Vec<Literal> {
    let mut set: Vec<Literal> = disjuncts.into_iter().filter(|&literal| literal != !Literal::TRUE).collect();
    set.sort_unstable();
    set.dedup();
    set
}
