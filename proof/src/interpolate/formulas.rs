//! The store in which partial interpolants are built, its simplifying constructors, and substitution.

use entente_logic::{
    ArithOp, ArrayOp, Budget, DataOp, IdVec, Op, Rational, Signature, SortId, SortKind, Stop, TermId, Terms,
    ensure,
};
use rustc_hash::FxHashMap;

use super::Obstacle;
use super::windows::WINDOW;
use crate::forms::{Relation, tighten};
use crate::{Form, comparison};

pub(super) struct Formulas<'a> {
    pub terms: Terms,
    pub budget: &'a Budget,
    /// For each term, a bit for each placeholder in it. Placeholders may share a bit.
    placeholders: IdVec<TermId, u64>,
    /// What [`some_value`](Self::some_value) has given. Written out, a value can double with each nested datatype.
    values: FxHashMap<SortId, TermId>,
    /// Whether a constructor has met a term that is no number in the place of one.
    is_malformed: bool,
}

fn bit(placeholder: u32) -> u64 {
    1 << (placeholder.wrapping_mul(0x9E37_79B9) >> 26)
}

impl<'a> Formulas<'a> {
    pub fn new(terms: Terms, budget: &'a Budget) -> Self {
        Self {
            terms,
            budget,
            placeholders: IdVec::default(),
            values: FxHashMap::default(),
            is_malformed: false,
        }
    }

    /// Fails if a formula made so far may not mean what it should.
    pub fn ensure_sound(&self) -> Result<(), Stop> {
        ensure!(!self.is_malformed, "a partial interpolant has a coefficient that is no number");
        Ok(())
    }

    fn coefficient(&mut self, term: TermId) -> Rational {
        let number = self.terms.as_number(term).cloned();
        self.is_malformed |= number.is_none();
        number.unwrap_or_default()
    }

    /// The number of a placeholder.
    pub fn placeholder_of(&self, variable: TermId) -> Result<u32, Stop> {
        let Op::Variable(placeholder) = self.terms.op(variable) else {
            return Err(Stop::Internal("a term that is no placeholder is to be replaced"));
        };
        Ok(placeholder)
    }

    pub fn signed(&mut self, formula: TermId, is_kept: bool) -> TermId {
        match self.terms.op(formula) {
            _ if is_kept => formula,
            Op::True | Op::False => TermId::from_bool(formula == TermId::FALSE),
            Op::Not => self.terms.arguments(formula)[0],
            _ => self.terms.make(Op::Not, &[formula], SortId::BOOL),
        }
    }

    pub fn equal(&mut self, a: TermId, b: TermId) -> TermId {
        let (a, b) = (a.min(b), a.max(b));
        if self.terms.sort(a).is_numeric() {
            let mut form = Form::difference(&self.terms, a, b);
            form.make_primitive();
            if form.monomials.is_empty()
                || form.sort_of_leaves(&self.terms) == SortId::INT && !form.constant.is_integer()
            {
                return TermId::from_bool(form.constant.is_zero());
            }
        }
        match (self.terms.op(a), self.terms.op(b)) {
            _ if a == b => TermId::TRUE,
            (Op::True | Op::False, _) => self.signed(b, a == TermId::TRUE),
            (Op::Data(DataOp::Construct(x)), Op::Data(DataOp::Construct(y))) if x != y => TermId::FALSE,
            _ => self.terms.make(Op::Eq, &[a, b], SortId::BOOL),
        }
    }

    /// `form ≤ 0`, or `form < 0` if strict. A comparison and its opposite get one atom.
    pub fn compare(&mut self, mut form: Form, is_strict: bool) -> TermId {
        form.normalize();
        if form.monomials.is_empty() {
            return TermId::from_bool(form.constant.is_negative() || !is_strict && form.constant.is_zero());
        }
        let is_flipped = form.make_primitive();
        let relation = if is_strict != is_flipped { Relation::Below } else { Relation::AtMost };
        let relation = tighten(&self.terms, &mut form, relation);
        let literal = comparison(&mut self.terms, form, relation == Relation::Below);
        self.signed(literal.atom, literal.value != is_flipped)
    }

    /// The greatest integer that is at most `form`.
    pub fn floor(&mut self, mut form: Form) -> Form {
        form.normalize();
        let is_whole = |(leaf, factor): &(TermId, Rational)| {
            factor.is_integer() && self.terms.sort(*leaf) == SortId::INT
        };
        let (whole, rest) = form.monomials.into_iter().partition(is_whole);
        let mut floor = Form { monomials: whole, constant: form.constant.floor() };
        let mut rest = Form { monomials: rest, constant: form.constant - &floor.constant };
        let rounded = match rest.sort_of_leaves(&self.terms) {
            _ if rest.monomials.is_empty() => return floor,
            SortId::INT => {
                let divisor = Rational::from(rest.content().denominator());
                rest.scale(&divisor);
                rest.constant = rest.constant.floor();
                let arguments =
                    [rest.into_term(&mut self.terms, SortId::INT), self.terms.number(divisor, SortId::INT)];
                self.terms.make(Op::Arith(ArithOp::Div), &arguments, SortId::INT)
            }
            real => {
                let argument = rest.into_term(&mut self.terms, real);
                self.terms.make(Op::Arith(ArithOp::ToInt), &[argument], SortId::INT)
            }
        };
        floor.monomials.push((rounded, Rational::ONE));
        floor
    }

    pub fn select(&mut self, array: TermId, index: TermId, sort: SortId) -> TermId {
        match (self.terms.op(array), self.terms.arguments(array)) {
            (Op::Array(ArrayOp::ConstArray), &[element]) => element,
            (Op::Array(ArrayOp::Store), &[_, written, element]) if written == index => element,
            _ => self.terms.make(Op::Array(ArrayOp::Select), &[array, index], sort),
        }
    }

    /// A term of `sort` with no declared symbol in it.
    pub fn some_value(&mut self, signature: &mut Signature, sort: SortId) -> Result<TermId, Obstacle> {
        if let Some(&known) = self.values.get(&sort) {
            return Ok(known);
        }
        let (op, parts) = match (signature.kind(sort), signature.base_constructor(sort)) {
            (SortKind::Bool, _) => return Ok(TermId::FALSE),
            (SortKind::Int | SortKind::Real | SortKind::Bits, _) => {
                return Ok(self.terms.number(Rational::ZERO, sort));
            }
            (&SortKind::Array(_, element), _) => (Op::Array(ArrayOp::ConstArray), vec![element]),
            (SortKind::Set(_), _) => (Op::Set(entente_logic::SetOp::Empty), Vec::new()),
            (SortKind::Datatype(..), Some(base)) => {
                (Op::Data(DataOp::Construct(base)), signature.field_sorts(base).collect())
            }
            (SortKind::Declared(..), _) => (Op::Array(ArrayOp::Diff), vec![set_sort(signature, sort)?; 2]),
            (SortKind::Datatype(..), None) | (SortKind::Parameter(_), _) => {
                return Err(Stop::Internal("a value is wanted of a sort that is only a template").into());
            }
        };
        let arguments =
            parts.into_iter().map(|part| self.some_value(signature, part)).collect::<Result<Vec<_>, _>>()?;
        let value = self.terms.make(op, &arguments, sort);
        self.values.insert(sort, value);
        Ok(value)
    }

    /// An atom of the proof as these constructors would have made it.
    pub fn normalized(&mut self, atom: TermId) -> TermId {
        match self.terms.op(atom) {
            Op::Eq | Op::Arith(ArithOp::Le | ArithOp::Ge) => {
                self.rebuild(atom, &self.terms.operands::<2>(atom))
            }
            _ => atom,
        }
    }

    /// A term with the head of `template` and new arguments.
    pub fn rebuild(&mut self, template: TermId, arguments: &[TermId]) -> TermId {
        let (op, sort) = (self.terms.op(template), self.terms.sort(template));
        match (op, arguments) {
            (Op::Not, &[inner]) => self.signed(inner, false),
            (Op::And | Op::Or, _) => self.junction(op, arguments.iter().copied()),
            (Op::Eq, &[a, b]) => self.equal(a, b),
            (Op::Arith(ArithOp::Le), &[a, b]) | (Op::Arith(ArithOp::Ge), &[b, a]) => {
                self.compare(Form::difference(&self.terms, a, b), false)
            }
            (Op::Arith(ArithOp::Linear), [constant, products @ ..]) => {
                let mut form = Form::of(&self.terms, *constant);
                for pair in products.chunks_exact(2) {
                    let coefficient = self.coefficient(pair[0]);
                    form.add_term(&self.terms, pair[1], &coefficient);
                }
                form.into_term(&mut self.terms, sort)
            }
            // Only by a positive number is `div` a floor.
            (Op::Arith(ArithOp::Div), &[dividend, divisor])
                if self.terms.as_number(divisor).is_some_and(Rational::is_positive) =>
            {
                let mut form = Form::of(&self.terms, dividend);
                form.scale(&self.coefficient(divisor).reciprocal());
                self.floor(form).into_term(&mut self.terms, sort)
            }
            (Op::Arith(ArithOp::ToInt), &[real]) => {
                self.floor(Form::of(&self.terms, real)).into_term(&mut self.terms, sort)
            }
            (Op::Array(ArrayOp::Select), &[array, index]) => self.select(array, index, sort),
            (Op::Data(DataOp::Is(tested)), &[data])
                if matches!(self.terms.op(data), Op::Data(DataOp::Construct(_))) =>
            {
                TermId::from_bool(self.terms.op(data) == Op::Data(DataOp::Construct(tested)))
            }
            (WINDOW, &[sum, width, edge]) => {
                let width = self.coefficient(width);
                self.window(Form::of(&self.terms, sum), width, edge)
            }
            _ => self.terms.make(op, arguments, sort),
        }
    }

    fn may_have(&mut self, term: TermId, placeholder: u32) -> bool {
        while self.placeholders.lookup(term).is_none() {
            let next = self.placeholders.add(0);
            let own = if let Op::Variable(id) = self.terms.op(next) { bit(id) } else { 0 };
            self.placeholders[next] = self
                .terms
                .arguments(next)
                .iter()
                .fold(own, |bits, &argument| bits | self.placeholders[argument]);
        }
        self.placeholders[term] & bit(placeholder) != 0
    }

    /// Replaces the outermost subterms for which `replacement` has something. It may have that only for terms
    /// that hold the placeholder.
    pub fn replace(
        &mut self,
        root: TermId,
        placeholder: u32,
        mut replacement: impl FnMut(&mut Self, TermId) -> Result<Option<TermId>, Obstacle>,
    ) -> Result<TermId, Obstacle> {
        let (mut images, mut stack) = (FxHashMap::<TermId, TermId>::default(), vec![(root, false)]);
        while let Some((term, is_ready)) = stack.pop() {
            self.budget.spend(2)?;
            if is_ready {
                let own = self.terms.arguments(term);
                let arguments: Vec<TermId> =
                    own.iter().map(|argument| *images.get(argument).unwrap_or(argument)).collect();
                images.insert(term, if arguments == own { term } else { self.rebuild(term, &arguments) });
            } else if !self.may_have(term, placeholder) || images.contains_key(&term) {
            } else if let Some(image) = replacement(self, term)? {
                images.insert(term, image);
            } else {
                stack.push((term, true));
                stack.extend(self.terms.arguments(term).iter().map(|&argument| (argument, false)));
            }
        }
        Ok(images.get(&root).copied().unwrap_or(root))
    }

    /// Puts `value` for a placeholder that has no arguments.
    pub fn substitute(&mut self, root: TermId, variable: TermId, value: TermId) -> Result<TermId, Obstacle> {
        self.replace(root, self.placeholder_of(variable)?, |_, term| Ok((term == variable).then_some(value)))
    }
}

/// The sort of arrays from `member` to `Bool`.
pub(super) fn set_sort(signature: &mut Signature, member: SortId) -> Result<SortId, Obstacle> {
    signature.sort(SortKind::Array(member, SortId::BOOL)).map_err(|_| Obstacle::MixedTerm)
}

#[cfg(test)]
mod tests {
    use entente_logic::ConstructorDeclaration;

    use super::*;

    #[test]
    fn a_value_of_nested_pairs_takes_linear_time() {
        let (mut signature, mut sort) = (Signature::default(), SortId::INT);
        for depth in 0..100 {
            let symbol = signature.declare_datatype(&format!("Pair{depth}"), 0);
            let fields = vec![("left".into(), sort), ("right".into(), sort)];
            let pair = ConstructorDeclaration { name: "pair".into(), fields };
            signature.define_datatypes(vec![(symbol, vec![pair])]).unwrap();
            sort = signature.sort(SortKind::Datatype(symbol, [].into())).unwrap();
        }
        let budget = Budget::unlimited();
        let mut formulas = Formulas::new(Terms::default(), &budget);
        let value = formulas.some_value(&mut signature, sort).unwrap();
        assert_eq!(formulas.terms.sort(value), sort);
    }
}
