//! The clauses of equality, `ite` and `distinct`.

use entente_logic::{Op, TermId};

use super::Replay;
use crate::Literal;

impl Replay<'_> {
    pub(super) fn is_branch(&self, head: Literal, second: Literal) -> bool {
        let store = self.store;
        store.equates(head, |ite, branch| {
            let (Op::Ite, &[condition, then, otherwise]) = store.parts(ite) else { return false };
            let condition = store.literal(condition);
            (branch, second) == (then, !condition) || (branch, second) == (otherwise, condition)
        })
    }

    pub(super) fn is_distinct(&mut self, head: Literal, second: Literal) -> bool {
        let store = self.store;
        let (Op::Distinct, arguments) = store.parts(head.atom) else { return false };
        if head.value {
            let meets_later = |(place, &a): (usize, &TermId)| {
                store.affords(arguments.len() - place)
                    && arguments[place + 1..].iter().all(|&b| self.offers(a, b))
            };
            return arguments.iter().enumerate().all(meets_later);
        }
        let (arguments, _) = self.sorted_arguments(head.atom);
        let count = |term: Literal| {
            arguments.partition_point(|&a| a <= term) - arguments.partition_point(|&a| a < term)
        };
        store.equates(!second, |a, b| {
            let (a, b) = (store.literal(a), store.literal(b));
            count(a) > 0 && count(b) > usize::from(a == b)
        })
    }

    pub(super) fn is_transitivity(&self, head: Literal, path: &[TermId]) -> bool {
        self.store.equates(head, |a, b| path.first() == Some(&a) && path.last() == Some(&b))
            && path.windows(2).all(|link| self.assumes(link[0], link[1]))
    }

    pub(super) fn is_congruence(&self, head: Literal) -> bool {
        let store = self.store;
        store.equates(head, |a, b| {
            let ((op, left), (other_op, right)) = (store.parts(a), store.parts(b));
            (op, store.terms.sort(a), left.len()) == (other_op, store.terms.sort(b), right.len())
                && store.affords(left.len())
                && left.iter().zip(right).all(|(&x, &y)| self.assumes(x, y))
        })
    }
}
