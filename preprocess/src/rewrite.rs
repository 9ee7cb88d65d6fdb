//! Constructors that simplify. Each takes terms in normal form and gives an equivalent one.
//!
//! The normal form has `not`, `or`, `=` and `ite` as its only connectives, and sums and comparisons as
//! [`arithmetic`](crate::arithmetic) describes them. No constructor descends into its arguments by recursion.

use entente_logic::{ArrayOp, Budget, Cardinalities, DataOp, Op, Signature, SortId, Stop, TermId, Terms};
use entente_theory_arith::differ_by_offset;
use entente_theory_arrays::rewrite as arrays;
use entente_theory_bitvectors::rewrite as bits;
use entente_theory_datatypes::rewrite as datatypes;
use entente_theory_sets::rewrite as sets;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::Config;
use crate::follow::Follower;
use crate::lift::IteFacts;

/// The search soon refutes a shorter `distinct`, and its proof needs no more than version 1 of the format.
const MIN_PIGEONHOLE: usize = 10;

pub(crate) struct Rewriter<'a> {
    pub signature: &'a Signature,
    pub terms: &'a mut Terms,
    pub ites: &'a mut IteFacts,
    pub config: &'a Config,
    pub budget: &'a Budget,
    pub follower: Option<Follower<'a>>,
}

/// The arguments of an operator that takes `N`.
#[inline]
pub(crate) fn exactly<const N: usize>(arguments: &[TermId]) -> Result<[TermId; N], Stop> {
    arguments.try_into().map_err(|_| Stop::Internal("an operator has the wrong number of arguments"))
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

/// Whether two terms differ in every model, by their shapes alone.
pub(crate) fn are_plainly_distinct(terms: &Terms, a: TermId, b: TermId) -> bool {
    if terms.sort(a).width().is_some() {
        bits::differ_by_offset(terms, a, b)
    } else {
        differ_by_offset(terms, a, b)
    }
}

impl bits::Builder for Rewriter<'_> {
    fn terms(&mut self) -> &mut Terms {
        self.terms
    }

    fn budget(&self) -> &Budget {
        self.budget
    }

    fn build(&mut self, op: Op, arguments: &[TermId], sort: SortId) -> Result<TermId, Stop> {
        self.apply(op, arguments, sort)
    }
}

impl Rewriter<'_> {
    /// Any operator on arguments in normal form.
    pub fn apply(&mut self, op: Op, arguments: &[TermId], sort: SortId) -> Result<TermId, Stop> {
        self.budget.spend(2 + arguments.len())?;
        Ok(match op {
            Op::Not => {
                let [formula] = exactly(arguments)?;
                self.not(formula)
            }
            Op::And => self.and(arguments),
            Op::Or => self.or(arguments),
            Op::Implies => {
                let [premise, conclusion] = exactly(arguments)?;
                let unless = self.not(premise);
                self.or(&[unless, conclusion])
            }
            Op::Xor => {
                let [a, b] = exactly(arguments)?;
                let same = self.iff(a, b);
                self.not(same)
            }
            Op::Eq => {
                let [a, b] = exactly(arguments)?;
                self.equal(a, b)?
            }
            Op::Distinct => self.distinct(arguments)?,
            Op::Ite => {
                let [condition, then, otherwise] = exactly(arguments)?;
                self.ite(condition, then, otherwise)
            }
            Op::True | Op::False | Op::Apply(_) | Op::Variable(_) => self.terms.make(op, arguments, sort),

            Op::Number(_) => return Err(Stop::Internal("a number is rewritten without its value")),
            Op::Arith(op) => self.arithmetic(op, arguments, sort)?,
            Op::Bits(op) => bits::apply(self, op, arguments)?,
            Op::Array(ArrayOp::Select) | Op::Data(DataOp::Field(_)) if self.may_lift(op) => {
                self.observe(op, arguments, sort)?
            }
            Op::Array(op) => {
                arrays::apply(self.terms, op, arguments, sort, are_plainly_distinct, self.budget)?
            }
            Op::Data(op) => self.datatype(op, arguments, sort)?,
            Op::Set(op) => sets::apply(self.terms, op, arguments, sort)?,
            Op::Call(_) | Op::Modal(_) => self.terms.make(op, arguments, sort),
        })
    }

    fn datatype(&mut self, op: DataOp, arguments: &[TermId], sort: SortId) -> Result<TermId, Stop> {
        Ok(match op {
            DataOp::Construct(_) => self.terms.make(Op::Data(op), arguments, sort),
            DataOp::Field(selector) => {
                let [data] = exactly(arguments)?;
                datatypes::field(self.signature, self.terms, selector, data)
            }
            DataOp::Is(constructor) => {
                let [data] = exactly(arguments)?;
                if let Op::Data(DataOp::Construct(own)) = self.terms.op(data) {
                    return Ok(TermId::from_bool(own == constructor));
                }
                let rebuilt = datatypes::reconstruction(self.signature, self.terms, constructor, data);
                self.equal(data, rebuilt)?
            }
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
        let is_decisive = |&disjunct: &TermId| match self.terms.strip_not(disjunct) {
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
        let ((a, a_sign), (b, b_sign)) = (self.terms.strip_not(a), self.terms.strip_not(b));
        let same =
            if a == b { TermId::TRUE } else { self.terms.make(Op::Eq, &[a.min(b), a.max(b)], SortId::BOOL) };
        self.signed(same, a_sign == b_sign)
    }

    pub fn equal(&mut self, a: TermId, b: TermId) -> Result<TermId, Stop> {
        Ok(match (self.terms.sort(a), self.terms.op(a), self.terms.op(b)) {
            _ if a == b => TermId::TRUE,
            (SortId::BOOL, ..) => self.iff(a, b),
            (SortId::INT | SortId::REAL, ..) => self.equal_numbers(a, b)?,
            (sort, ..) if sort.width().is_some() => bits::equal(self, a, b)?,
            (_, Op::Data(DataOp::Construct(x)), Op::Data(DataOp::Construct(y))) if x != y => TermId::FALSE,
            _ => self.terms.make(Op::Eq, &[a.min(b), a.max(b)], SortId::BOOL),
        })
    }

    /// Whether a `distinct` of so many terms of `sort` is rewritten to `false`, as the sort has fewer values.
    fn is_overfull(&self, sort: SortId, count: usize) -> bool {
        let is_left_to_search = self.follower.is_some() && sort != SortId::BOOL && count < MIN_PIGEONHOLE;
        !is_left_to_search
            && self.signature.constructors(sort).len() < count
            && !Cardinalities::default().of(self.signature, sort).exceeds(count - 1)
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
            [] | [_] => TermId::TRUE,
            [first, ..] if self.is_overfull(self.terms.sort(first), sorted.len()) => TermId::FALSE,
            _ if sorted.iter().all(is_value) => TermId::TRUE,
            _ => self.terms.make(Op::Distinct, &sorted, SortId::BOOL),
        })
    }
}
