//! Constructors that simplify. Each takes terms in normal form and gives an equivalent one.
//!
//! The normal form has `not`, `or`, `=` and `ite` as its only connectives, and sums and comparisons as
//! [`arithmetic`](super::arithmetic) describes them. No constructor descends into its arguments by recursion.

use entente_logic::{Budget, Op, Signature, SortId, Stop, TermId, Terms};
use entente_theory_datatypes::reconstruction;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::lift::IteFacts;
use super::{Config, differ_by_offset};

pub(super) struct Rewriter<'a> {
    pub signature: &'a Signature,
    pub terms: &'a mut Terms,
    pub ites: &'a mut IteFacts,
    pub config: &'a Config,
    pub budget: &'a Budget,
}

/// A formula without its negation, and whether it had none.
#[inline]
pub(crate) fn strip_not(terms: &Terms, formula: TermId) -> (TermId, bool) {
    match terms.op(formula) {
        Op::Not => (terms.arguments(formula)[0], false),
        _ => (formula, true),
    }
}

pub(crate) fn negate(terms: &mut Terms, formula: TermId) -> TermId {
    match terms.op(formula) {
        Op::True => TermId::FALSE,
        Op::False => TermId::TRUE,
        Op::Not => terms.arguments(formula)[0],
        _ => terms.make(Op::Not, &[formula], SortId::BOOL),
    }
}

/// The different disjuncts of a disjunction and of those nested in it. Past `limit` none is opened further.
pub(crate) fn disjuncts(terms: &Terms, formula: TermId, limit: usize) -> Vec<TermId> {
    let (mut disjuncts, mut pending, mut opened) = (Vec::new(), vec![formula], FxHashSet::default());
    while let Some(term) = pending.pop() {
        if terms.op(term) != Op::Or || disjuncts.len() + pending.len() > limit {
            disjuncts.push(term);
        } else if !terms.is_shared(term) || opened.insert(term) {
            pending.extend_from_slice(terms.arguments(term));
        }
    }
    disjuncts.sort_unstable();
    disjuncts.dedup();
    disjuncts
}

impl Rewriter<'_> {
    /// Any operator with arguments, except the sums of the input.
    pub fn apply(&mut self, op: Op, arguments: &[TermId], sort: SortId) -> Result<TermId, Stop> {
        self.budget.spend(2 + arguments.len())?;
        Ok(match (op, arguments) {
            (Op::Not, &[a]) => self.not(a),
            (Op::And, _) => self.and(arguments),
            (Op::Or, _) => self.or(arguments),
            (Op::Implies, &[a, b]) => {
                let unless = self.not(a);
                self.or(&[unless, b])
            }
            (Op::Xor, &[a, b]) => {
                let same = self.iff(a, b);
                self.not(same)
            }
            (Op::Eq, &[a, b]) => self.equal(a, b)?,
            (Op::Distinct, _) => self.distinct(arguments)?,
            (Op::Ite, &[condition, then, otherwise]) => self.ite(condition, then, otherwise),
            (Op::Le | Op::Lt | Op::Ge | Op::Gt, &[a, b]) => self.compare(op, a, b)?,
            (Op::Linear, _) => self.resum(arguments, sort),
            (Op::Div | Op::Mod, &[a, b]) => self.divide(op, a, b),
            (Op::Abs, &[a]) => self.absolute(a)?,
            (Op::ToInt, &[a]) => self.floor(a),
            (Op::IsInt, &[a]) => {
                let floor = self.floor(a);
                self.equal_numbers(a, floor)?
            }
            (Op::Select, &[array, index]) => self.select(array, index, sort)?,
            (Op::Store, &[array, index, element]) => self.store(array, index, element),
            (Op::Field(selector), &[data]) => {
                match (self.terms.op(data), self.signature.selector(selector)) {
                    (Op::Construct(own), selector) if own == selector.constructor => {
                        self.terms.arguments(data)[selector.position]
                    }
                    _ => self.terms.make(op, arguments, sort),
                }
            }
            (Op::Is(constructor), &[data]) => match self.terms.op(data) {
                Op::Construct(own) => TermId::from_bool(own == constructor),
                _ => {
                    let rebuilt = reconstruction(self.signature, self.terms, constructor, data);
                    self.equal(data, rebuilt)?
                }
            },
            _ => self.terms.make(op, arguments, sort),
        })
    }

    pub fn not(&mut self, formula: TermId) -> TermId {
        negate(self.terms, formula)
    }

    pub fn signed(&mut self, formula: TermId, is_positive: bool) -> TermId {
        if is_positive { formula } else { self.not(formula) }
    }

    pub fn or(&mut self, arguments: &[TermId]) -> TermId {
        let mut disjuncts: SmallVec<[TermId; 8]> =
            arguments.iter().copied().filter(|&a| a != TermId::FALSE).collect();
        disjuncts.sort_unstable();
        disjuncts.dedup();
        let is_decisive = |&disjunct: &TermId| match strip_not(self.terms, disjunct) {
            (inner, false) => disjuncts.binary_search(&inner).is_ok(),
            _ => disjunct == TermId::TRUE,
        };
        match disjuncts[..] {
            [] => TermId::FALSE,
            [only] => only,
            _ if disjuncts.iter().any(is_decisive) => TermId::TRUE,
            _ => self.terms.make(Op::Or, &disjuncts, SortId::BOOL),
        }
    }

    pub fn and(&mut self, arguments: &[TermId]) -> TermId {
        let negated: SmallVec<[TermId; 8]> = arguments.iter().map(|&argument| self.not(argument)).collect();
        let some_fails = self.or(&negated);
        self.not(some_fails)
    }

    pub fn iff(&mut self, a: TermId, b: TermId) -> TermId {
        let (a, b) = (a.min(b), a.max(b));
        if a <= TermId::FALSE {
            return self.signed(b, a == TermId::TRUE);
        }
        let ((a, a_sign), (b, b_sign)) = (strip_not(self.terms, a), strip_not(self.terms, b));
        let same =
            if a == b { TermId::TRUE } else { self.terms.make(Op::Eq, &[a.min(b), a.max(b)], SortId::BOOL) };
        self.signed(same, a_sign == b_sign)
    }

    pub fn equal(&mut self, a: TermId, b: TermId) -> Result<TermId, Stop> {
        Ok(match (self.terms.sort(a), self.terms.op(a), self.terms.op(b)) {
            _ if a == b => TermId::TRUE,
            (SortId::BOOL, ..) => self.iff(a, b),
            (SortId::INT | SortId::REAL, ..) => self.equal_numbers(a, b)?,
            (_, Op::Construct(x), Op::Construct(y)) if x != y => TermId::FALSE,
            _ => self.terms.make(Op::Eq, &[a.min(b), a.max(b)], SortId::BOOL),
        })
    }

    fn distinct(&mut self, arguments: &[TermId]) -> Result<TermId, Stop> {
        let mut sorted = arguments.to_vec();
        sorted.sort_unstable();
        sorted.dedup();
        let is_value = |&term: &TermId| self.terms.as_number(term).is_some();
        Ok(match sorted[..] {
            _ if sorted.len() < arguments.len() => TermId::FALSE,
            [a, b] => {
                let same = self.equal(a, b)?;
                self.not(same)
            }
            [first, ..] if self.terms.sort(first) == SortId::BOOL => TermId::FALSE,
            _ if sorted.iter().all(is_value) => TermId::TRUE,
            _ => self.terms.make(Op::Distinct, &sorted, SortId::BOOL),
        })
    }

    /// Reads past stores that plainly write elsewhere.
    fn select(&mut self, mut array: TermId, index: TermId, sort: SortId) -> Result<TermId, Stop> {
        loop {
            self.budget.spend(1)?;
            match (self.terms.op(array), self.terms.arguments(array)) {
                (Op::ConstArray, &[element]) => return Ok(element),
                (Op::Store, &[_, written, element]) if written == index => return Ok(element),
                (Op::Store, &[base, written, _]) if differ_by_offset(self.terms, written, index) => {
                    array = base
                }
                _ => return Ok(self.terms.make(Op::Select, &[array, index], sort)),
            }
        }
    }

    fn store(&mut self, mut array: TermId, index: TermId, element: TermId) -> TermId {
        if self.terms.op(array) == Op::Store && self.terms.arguments(array)[1] == index {
            array = self.terms.arguments(array)[0];
        }
        if self.terms.op(element) == Op::Select && self.terms.arguments(element) == [array, index] {
            return array;
        }
        self.terms.make(Op::Store, &[array, index, element], self.terms.sort(array))
    }
}
