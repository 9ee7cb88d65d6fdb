//! Resolution, and the clauses that define connectives.

use entente_logic::{Id, Op, SortId};

use super::Replay;
use super::literal_set::LiteralSet;
use crate::{Literal, Step, StepId};

impl Replay<'_> {
    pub(super) fn is_resolvent(
        &mut self,
        first: StepId,
        chain: &[(Literal, StepId)],
        earlier: &[Step],
    ) -> bool {
        let store = self.store;
        let premise = |id: StepId| {
            earlier.get(id.index()).map(|step| &step.clause).filter(|clause| store.affords(clause.len()))
        };
        let Some(start) = premise(first) else { return false };
        self.resolvent.assign(start);
        for &(pivot, id) in chain {
            let Some(clause) = premise(id).filter(|clause| clause.contains(&pivot)) else { return false };
            if !self.resolvent.remove(!pivot) {
                return false;
            }
            clause
                .iter()
                .filter(|&&literal| literal != pivot)
                .for_each(|&literal| self.resolvent.insert(literal));
        }
        self.resolvent.members().all(|literal| self.clause.contains(literal))
    }

    pub(super) fn is_connective(&mut self, head: Literal) -> bool {
        let store = self.store;
        let has = |formula, value| is_forced(&self.clause, store.literal(formula).signed(value));
        match store.parts(head.atom) {
            (Op::Or, _) if head.value => {
                let (disjuncts, clause) = self.sorted_arguments(head.atom);
                let mut forced = clause.members().map(|literal| !literal).chain([Literal::TRUE]);
                forced.any(|literal| disjuncts.binary_search(&literal).is_ok())
            }
            (Op::Or, disjuncts) => store.affords(disjuncts.len()) && disjuncts.iter().all(|&a| has(a, false)),
            (Op::Ite, &[condition, then, otherwise]) => {
                (has(condition, false) || has(then, head.value))
                    && (has(condition, true) || has(otherwise, head.value))
            }
            (Op::Eq, &[a, b]) if store.terms.sort(a) == SortId::BOOL => {
                [true, false].into_iter().any(|value| has(a, value) && has(b, value == head.value))
            }
            _ => false,
        }
    }
}

/// Whether `literal` holds wherever `clause` does not.
fn is_forced(clause: &LiteralSet, literal: Literal) -> bool {
    literal == Literal::TRUE || clause.contains(!literal)
}
