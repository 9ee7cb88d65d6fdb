//! The value of a term in a model, straight from the definitions of the SMT-LIB theories.
//!
//! This is what checks models, so it is kept plain and shares nothing with the search.

mod bits;
mod calls;
mod frames;
mod sets;

use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    ArithOp, ArrayOp, Budget, ConstructorId, DataOp, FunctionId, Language, Model, Op, Rational, Signature,
    SortId, Stop, TermId, Terms, Value, ValueId, ensure,
};

const ILL_SORTED: Stop = Stop::Internal("an operator is evaluated on values that it does not take");

/// Evaluates terms of one store in one model, each subterm once.
#[derive(Debug)]
pub struct Evaluator<'a> {
    signature: &'a Signature,
    terms: &'a Terms,
    model: &'a mut Model,
    /// The values found so far. One that is put here is taken on trust.
    pub known: FxHashMap<TermId, ValueId>,
    /// The results of recursive functions; none while a call is under way.
    calls: FxHashMap<calls::Call, Option<ValueId>>,
    /// The modal operators whose frames have been found to be of their logics.
    checked_frames: FxHashSet<FunctionId>,
}

/// The result of an arithmetic operator; none for comparisons, unfit arguments and division by zero.
pub(crate) fn compute(op: ArithOp, numbers: &[&Rational]) -> Option<Rational> {
    let divides_integers = |a: &Rational, b: &Rational| a.is_integer() && b.is_integer() && !b.is_zero();
    Some(match (op, numbers) {
        (ArithOp::Add, _) => numbers.iter().fold(Rational::ZERO, |sum, number| sum + number),
        (ArithOp::Mul, _) => numbers.iter().fold(Rational::ONE, |product, number| product * number),
        (ArithOp::Sub, &[only]) => -only,
        (ArithOp::Sub, &[first, ref rest @ ..]) => {
            rest.iter().fold(first.clone(), |left, number| left - number)
        }
        (ArithOp::Linear, &[constant, ref rest @ ..]) if rest.len().is_multiple_of(2) => {
            rest.chunks_exact(2).fold(constant.clone(), |sum, pair| sum + &(pair[0] * pair[1]))
        }
        (ArithOp::Divide, &[a, b]) if !b.is_zero() => a / b,
        (ArithOp::Div, &[a, b]) if divides_integers(a, b) => a.numerator().div_euclid(&b.numerator()).into(),
        (ArithOp::Mod, &[a, b]) if divides_integers(a, b) => a.numerator().rem_euclid(&b.numerator()).into(),
        (ArithOp::Abs, &[a]) => a.abs(),
        (ArithOp::ToReal, &[a]) => a.clone(),
        (ArithOp::ToInt, &[a]) => a.floor(),
        _ => return None,
    })
}

impl<'a> Evaluator<'a> {
    /// An evaluator. It adds values to the model's store, and leaves the interpretation as it is.
    pub fn new(signature: &'a Signature, terms: &'a Terms, model: &'a mut Model) -> Self {
        let (known, calls, checked_frames) = Default::default();
        Self { signature, terms, model, known, calls, checked_frames }
    }

    /// Gives a value to a constant that nothing evaluated so far depends on.
    pub fn assign(&mut self, constant: Op, value: ValueId) {
        self.model.set(constant, &[], value);
    }

    /// The values of `roots`.
    pub fn evaluate_all(
        &mut self,
        roots: impl IntoIterator<Item = TermId>,
        budget: &Budget,
    ) -> Result<Vec<ValueId>, Stop> {
        let values = roots.into_iter().map(|root| self.evaluate(root, budget)).collect();
        self.model.values.ensure_sound().and(values)
    }

    fn evaluate(&mut self, root: TermId, budget: &Budget) -> Result<ValueId, Stop> {
        if !self.signature.recursive_functions().is_empty() {
            return self.evaluate_lazily(root, budget);
        }
        let mut stack = vec![root];
        let mut arguments = Vec::new();
        while let Some(&term) = stack.last() {
            let height = stack.len();
            if !self.known.contains_key(&term) {
                stack.extend(
                    self.terms.arguments(term).iter().filter(|argument| !self.known.contains_key(argument)),
                );
                if stack.len() > height {
                    continue;
                }
                arguments.clear();
                arguments.extend(self.terms.arguments(term).iter().map(|argument| self.known[argument]));
                let value = self.step(self.terms, term, &arguments, budget)?;
                self.known.insert(term, value);
            }
            stack.pop();
        }
        Ok(self.known[&root])
    }

    /// The value of a term of either store that is no call, from those of its arguments.
    fn step(
        &mut self,
        terms: &Terms,
        term: TermId,
        arguments: &[ValueId],
        budget: &Budget,
    ) -> Result<ValueId, Stop> {
        self.check_product(terms, term, arguments)?;
        let value = self.apply(terms, term, arguments, budget)?;
        budget.spend(match self.model.values.get(value) {
            Value::Array { .. } => 32,
            Value::Set(_, elements) => 4 + elements.len(),
            Value::Number(number) => 4 + arguments.len() + number.extra_words(),
            _ => 4 + arguments.len(),
        })?;
        Ok(value)
    }

    /// Repeated squaring soon makes one multiplication that no limit could interrupt.
    fn check_product(&self, terms: &Terms, term: TermId, factors: &[ValueId]) -> Result<(), Stop> {
        let bits = || factors.iter().flat_map(|&factor| self.number(factor)).map(Rational::bits).sum::<u64>();
        let is_product = matches!(terms.op(term), Op::Arith(ArithOp::Mul | ArithOp::Divide));
        let is_too_large = is_product && terms.is_nonlinear(term) && bits() > Language::MAX_NUMBER_BITS;
        if is_too_large { Err(Stop::MemoryLimit) } else { Ok(()) }
    }

    fn apply(
        &mut self,
        terms: &Terms,
        term: TermId,
        arguments: &[ValueId],
        budget: &Budget,
    ) -> Result<ValueId, Stop> {
        match self.interpreted(terms, term, arguments, budget)? {
            Some(value) => Ok(value),
            None => self.listed(terms.op(term), terms.sort(term), arguments),
        }
    }

    /// The result that the model has chosen.
    fn listed(&mut self, op: Op, sort: SortId, arguments: &[ValueId]) -> Result<ValueId, Stop> {
        let Some(value) = self.model.get(op, arguments) else {
            return Ok(self.model.values.witness(self.signature, sort));
        };
        // Made-up constants of different sorts may share an operator, and so an entry.
        let is_fit = matches!(op, Op::Variable(_)) || self.model.values.has_sort(self.signature, value, sort);
        ensure!(is_fit, "a model gives a term a value of another sort");
        Ok(value)
    }

    /// The result where a theory fixes it; none only where SMT-LIB leaves it to the model.
    fn interpreted(
        &mut self,
        terms: &Terms,
        term: TermId,
        arguments: &[ValueId],
        budget: &Budget,
    ) -> Result<Option<ValueId>, Stop> {
        let (truth, sort) = (ValueId::from_bool, terms.sort(term));
        Ok(Some(match terms.op(term) {
            Op::Apply(_) | Op::Variable(_) => return Ok(None),
            Op::True => ValueId::TRUE,
            Op::False => ValueId::FALSE,
            Op::Not => truth(count_true(&exactly::<1>(arguments)?)? == 0),
            Op::And => truth(count_true(arguments)? == arguments.len()),
            Op::Or => truth(count_true(arguments)? > 0),
            Op::Xor => truth(count_true(&exactly::<2>(arguments)?)? == 1),
            Op::Implies => {
                let [premise, conclusion] = exactly(arguments)?.map(holds);
                truth(premise? <= conclusion?)
            }
            Op::Eq => exactly(arguments).map(|[a, b]| truth(a == b))?,
            Op::Distinct => truth(arguments.iter().collect::<FxHashSet<_>>().len() == arguments.len()),
            Op::Ite => {
                let [condition, then, otherwise] = exactly(arguments)?;
                if holds(condition)? { then } else { otherwise }
            }
            Op::Number(number) => {
                let number = terms.lookup_number(number).ok_or(ILL_SORTED)?;
                self.model.values.make(Value::Number(number.clone()))
            }
            Op::Arith(op) => return self.arithmetic(op, arguments),
            Op::Bits(op) => self.of_bits(op, terms, term, arguments, budget)?,
            Op::Array(op) => return self.of_arrays(op, sort, arguments),
            Op::Data(op) => return self.of_datatypes(op, arguments),
            Op::Set(op) => return self.of_sets(op, sort, arguments),
            Op::Modal(operator) => self.of_box(operator, sort, exactly::<1>(arguments)?[0], budget)?,
            Op::Call(_) => return Err(Stop::Internal("a call is evaluated without its definition")),
        }))
    }

    fn arithmetic(&mut self, op: ArithOp, arguments: &[ValueId]) -> Result<Option<ValueId>, Stop> {
        let truth = ValueId::from_bool;
        Ok(Some(match op {
            ArithOp::Le => truth(self.compare(arguments)?.is_le()),
            ArithOp::Lt => truth(self.compare(arguments)?.is_lt()),
            ArithOp::Ge => truth(self.compare(arguments)?.is_ge()),
            ArithOp::Gt => truth(self.compare(arguments)?.is_gt()),
            ArithOp::IsInt => truth(self.number(exactly::<1>(arguments)?[0])?.is_integer()),
            ArithOp::Divide | ArithOp::Div | ArithOp::Mod
                if self.number(exactly::<2>(arguments)?[1])?.is_zero() =>
            {
                return Ok(None);
            }
            ArithOp::Add
            | ArithOp::Sub
            | ArithOp::Mul
            | ArithOp::Divide
            | ArithOp::Div
            | ArithOp::Mod
            | ArithOp::Abs
            | ArithOp::ToReal
            | ArithOp::ToInt
            | ArithOp::Linear => {
                let numbers =
                    arguments.iter().map(|&value| self.number(value)).collect::<Result<Vec<_>, _>>()?;
                let result = compute(op, &numbers).ok_or(ILL_SORTED)?;
                self.model.values.make(Value::Number(result))
            }
        }))
    }

    fn of_arrays(
        &mut self,
        op: ArrayOp,
        sort: SortId,
        arguments: &[ValueId],
    ) -> Result<Option<ValueId>, Stop> {
        Ok(Some(match op {
            ArrayOp::Select => {
                let [array, index] = exactly(arguments)?;
                self.model.values.select(array, index).ok_or(ILL_SORTED)?
            }
            ArrayOp::Store => {
                let [array, index, element] = exactly(arguments)?;
                self.model.values.store(self.signature, array, index, element).ok_or(ILL_SORTED)?
            }
            ArrayOp::ConstArray => {
                self.model.values.array(self.signature, sort, exactly::<1>(arguments)?[0], Vec::new())
            }
            ArrayOp::Diff => return self.differing_index(sort, exactly(arguments)?),
        }))
    }

    fn of_datatypes(&mut self, op: DataOp, arguments: &[ValueId]) -> Result<Option<ValueId>, Stop> {
        Ok(Some(match op {
            DataOp::Construct(constructor) => {
                self.model.values.make(Value::Data(constructor, arguments.into()))
            }
            DataOp::Is(tested) => ValueId::from_bool(self.data(arguments)?.0 == tested),
            DataOp::Field(selector) => {
                let (selector, (constructor, fields)) =
                    (self.signature.selector(selector), self.data(arguments)?);
                if constructor != selector.constructor {
                    return Ok(None);
                }
                *fields.get(selector.position).ok_or(ILL_SORTED)?
            }
        }))
    }

    fn number(&self, value: ValueId) -> Result<&Rational, Stop> {
        let Value::Number(number) = self.model.values.get(value) else { return Err(ILL_SORTED) };
        Ok(number)
    }

    fn compare(&self, arguments: &[ValueId]) -> Result<Ordering, Stop> {
        let [a, b] = exactly(arguments)?;
        Ok(self.number(a)?.cmp(self.number(b)?))
    }

    /// The indices that an array lists, each with its element.
    fn entries(&self, value: ValueId) -> Result<Vec<(ValueId, ValueId)>, Stop> {
        let Value::Array { entries, .. } = *self.model.values.get(value) else { return Err(ILL_SORTED) };
        Ok(self.model.values.entries(entries))
    }

    /// The constructor and the fields of the one argument.
    fn data(&self, arguments: &[ValueId]) -> Result<(ConstructorId, &[ValueId]), Stop> {
        let [value] = exactly(arguments)?;
        let Value::Data(constructor, fields) = self.model.values.get(value) else { return Err(ILL_SORTED) };
        Ok((*constructor, fields))
    }

    /// An index at which two arrays differ, the model's own if that is one. The model keeps the choice.
    fn differing_index(&mut self, index_sort: SortId, arrays: [ValueId; 2]) -> Result<Option<ValueId>, Stop> {
        let mut indices = Vec::from_iter(self.model.get(Op::Array(ArrayOp::Diff), &arrays));
        for array in arrays {
            indices.extend(self.entries(array)?.iter().map(|entry| entry.0));
        }
        let values = &mut self.model.values;
        indices.extend(values.enumerate(self.signature, index_sort, indices.len() + 1));
        let index = indices.into_iter().find(|&i| values.select(arrays[0], i) != values.select(arrays[1], i));
        match index {
            Some(index) => self.model.set(Op::Array(ArrayOp::Diff), &arrays, index),
            None => ensure!(arrays[0] == arrays[1], "two different arrays agree at every index"),
        }
        Ok(index)
    }
}

fn exactly<const N: usize>(arguments: &[ValueId]) -> Result<[ValueId; N], Stop> {
    arguments.try_into().map_err(|_| ILL_SORTED)
}

fn holds(value: ValueId) -> Result<bool, Stop> {
    match value {
        ValueId::TRUE => Ok(true),
        ValueId::FALSE => Ok(false),
        _ => Err(ILL_SORTED),
    }
}

fn count_true(values: &[ValueId]) -> Result<usize, Stop> {
    values.iter().map(|&value| holds(value).map(usize::from)).sum()
}
