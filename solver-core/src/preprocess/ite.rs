//! `ite`, and comparisons of `ite`s whose leaves are all numbers.
//!
//! Such a comparison is a formula over the conditions alone. It is built once for each inner `ite` and
//! number, so sharing survives, and each `ite` knows its leaves, so most branches are decided unseen.

use std::ops::Range;

use entente_logic::{Id, IdVec, Op, Rational, SortId, Stop, TermId};
use entente_theory_arith::Linear;
use rustc_hash::FxHashMap;

use super::rewrite::Rewriter;
use super::{linear_form, strip_not};

/// An `ite` with more different leaves than this is left to arithmetic.
const MAX_LEAVES: usize = 1024;

#[derive(Default)]
pub(super) struct IteFacts {
    /// For each `ite` over numbers, where its leaves stand in `leaves`; empty for other terms.
    spans: IdVec<TermId, Range<u32>>,
    /// Runs of number terms, each ascending by value.
    leaves: Vec<TermId>,
    /// Each `ite` that added a run, with its start.
    runs: Vec<(TermId, usize)>,
    comparisons: FxHashMap<(Op, TermId, TermId), TermId>,
}

impl IteFacts {
    pub fn truncate(&mut self, term_count: usize) {
        self.spans.truncate(term_count);
        while let Some((_, start)) = self.runs.pop_if(|run| run.0.index() >= term_count) {
            self.leaves.truncate(start);
        }
        if !self.comparisons.is_empty() {
            self.comparisons = FxHashMap::default();
        }
    }
}

impl Rewriter<'_> {
    pub fn ite(&mut self, condition: TermId, mut then: TermId, mut otherwise: TermId) -> TermId {
        let (condition, is_positive) = strip_not(self.terms, condition);
        if !is_positive {
            std::mem::swap(&mut then, &mut otherwise);
        }
        let branch = |term: TermId, place: usize| match self.terms.arguments(term) {
            arguments if self.terms.op(term) == Op::Ite && arguments[0] == condition => arguments[place],
            _ => term,
        };
        let (then, otherwise) = (branch(then, 1), branch(otherwise, 2));
        match (condition, self.terms.sort(then)) {
            (TermId::FALSE, _) => otherwise,
            _ if condition == TermId::TRUE || then == otherwise => then,
            (_, SortId::BOOL) => self.boolean_ite(condition, then, otherwise),
            (_, sort) if sort.is_numeric() => self
                .factored_ite(condition, then, otherwise)
                .unwrap_or_else(|| self.numeric_ite(condition, then, otherwise)),
            (_, sort) => self.terms.make(Op::Ite, &[condition, then, otherwise], sort),
        }
    }

    fn numeric_ite(&mut self, condition: TermId, then: TermId, otherwise: TermId) -> TermId {
        let known = self.terms.count();
        let ite = self.terms.make(Op::Ite, &[condition, then, otherwise], self.terms.sort(then));
        if ite.index() >= known && self.config.lift_ite {
            self.note_leaves(ite, then, otherwise);
        }
        ite
    }

    /// `ite(c, s + k·a, s + k·b)` as `s + k · ite(c, a, b)`, if there is such an `s` beyond a number. Then
    /// `s` can cancel, and divisibility by `k` shows, before the condition is decided.
    fn factored_ite(&mut self, condition: TermId, then: TermId, otherwise: TermId) -> Option<TermId> {
        if !self.config.factor_ite
            || self.terms.op(then) != Op::Linear && self.terms.op(otherwise) != Op::Linear
        {
            return None;
        }
        let (sort, mut rests) =
            (self.terms.sort(then), [then, otherwise].map(|branch| linear_form(self.terms, branch)));
        let mut common = rests[0].clone();
        common.monomials.retain(|(leaf, coefficient)| rests[1].coefficient(*leaf) == Some(coefficient));
        if common.monomials.is_empty() {
            return None;
        }
        let mut parts = Linear::default();
        for rest in &mut rests {
            rest.add_scaled(&common, &Rational::MINUS_ONE);
            rest.normalize();
            parts.monomials.extend(rest.monomials.iter().cloned().chain([(then, rest.constant.clone())]));
        }
        let factor = parts.content();
        let [then, otherwise] = rests.map(|mut rest| {
            rest.scale(&factor.reciprocal());
            self.sum(rest, sort)
        });
        common.monomials.push((self.numeric_ite(condition, then, otherwise), factor));
        Some(self.sum(common, sort))
    }

    fn boolean_ite(&mut self, condition: TermId, then: TermId, otherwise: TermId) -> TermId {
        let given = |branch: TermId, holds: bool| match strip_not(self.terms, branch) {
            (inner, sign) if inner == condition => TermId::from_bool(sign == holds),
            _ => branch,
        };
        match (given(then, true), given(otherwise, false)) {
            (TermId::TRUE, other) => self.or(&[condition, other]),
            (other, TermId::FALSE) => self.and(&[condition, other]),
            (TermId::FALSE, other) => {
                let unless = self.not(condition);
                self.and(&[unless, other])
            }
            (other, TermId::TRUE) => {
                let unless = self.not(condition);
                self.or(&[unless, other])
            }
            (a, b) if strip_not(self.terms, a).0 == strip_not(self.terms, b).0 => self.iff(condition, a),
            (a, b) => self.terms.make(Op::Ite, &[condition, a, b], SortId::BOOL),
        }
    }

    /// The numbers that a term can be, ascending; none unless it is a number or an `ite` over numbers.
    fn leaves<'t>(&'t self, term: &'t TermId) -> &'t [TermId] {
        match self.ites.spans.lookup(*term) {
            _ if self.terms.as_number(*term).is_some() => std::slice::from_ref(term),
            Some(span) => &self.ites.leaves[span.start as usize..span.end as usize],
            None => &[],
        }
    }

    fn note_leaves(&mut self, ite: TermId, then: TermId, otherwise: TermId) {
        let (left, right) = (self.leaves(&then), self.leaves(&otherwise));
        if left.is_empty() || right.is_empty() {
            return;
        }
        let mut union = [left, right].concat();
        union.sort_by_key(|&leaf| self.terms.as_number(leaf));
        union.dedup();
        let span = match [then, otherwise].into_iter().find(|branch| self.leaves(branch).len() == union.len())
        {
            Some(branch) => self.ites.spans[branch].clone(),
            None if union.len() > MAX_LEAVES => return,
            None => {
                let start = self.ites.leaves.len();
                self.ites.runs.push((ite, start));
                self.ites.leaves.extend(union);
                start as u32..self.ites.leaves.len() as u32
            }
        };
        *self.ites.spans.entry(ite) = span;
    }

    /// `left op number`, for `=`, `≤` or `≥` in normal form.
    pub(super) fn compare_with_number(
        &mut self,
        op: Op,
        left: TermId,
        number: TermId,
    ) -> Result<TermId, Stop> {
        if self.leaves(&left).is_empty() {
            return Ok(self.terms.make(op, &[left, number], SortId::BOOL));
        }
        let mut stack = vec![left];
        while let Some(&term) = stack.last() {
            self.budget.spend(4)?;
            if self.known_comparison(op, term, number).is_none() {
                let [condition, then, otherwise] = self.terms.operands(term);
                match [then, otherwise].map(|branch| self.known_comparison(op, branch, number)) {
                    [Some(then), Some(otherwise)] => {
                        let formula = self.ite(condition, then, otherwise);
                        self.ites.comparisons.insert((op, term, number), formula);
                    }
                    [None, _] => stack.push(then),
                    [_, None] => stack.push(otherwise),
                }
            } else {
                stack.pop();
            }
        }
        Ok(self.known_comparison(op, left, number).unwrap_or(TermId::FALSE))
    }

    fn known_comparison(&self, op: Op, term: TermId, number: TermId) -> Option<TermId> {
        let (leaves, value) = (self.leaves(&term), self.terms.as_number(number));
        let below = leaves.partition_point(|&leaf| self.terms.as_number(leaf) < value);
        let equal = usize::from(leaves.get(below) == Some(&number));
        let satisfying = match op {
            Op::Le => below + equal,
            Op::Ge => leaves.len() - below,
            _ => equal,
        };
        match satisfying {
            0 => Some(TermId::FALSE),
            _ if satisfying == leaves.len() => Some(TermId::TRUE),
            _ => self.ites.comparisons.get(&(op, term, number)).copied(),
        }
    }
}
