//! The value of a term in a model, straight from the definitions of the SMT-LIB theories.
//!
//! This is what checks models, so it is kept plain and shares nothing with the search.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Budget, Language, Model, Op, Rational, Signature, SortId, Stop, TermId, Terms, Value, ValueId};

/// Evaluates terms of one store in one model, each subterm once.
#[derive(Debug)]
pub struct Evaluator<'a> {
    signature: &'a Signature,
    terms: &'a Terms,
    model: &'a mut Model,
    /// The values found so far. One that is put here is taken on trust.
    pub known: FxHashMap<TermId, ValueId>,
}

/// The result of an arithmetic operator; none for other operators and for division by zero.
pub(crate) fn compute(op: Op, numbers: &[&Rational]) -> Option<Rational> {
    Some(match (op, numbers) {
        (Op::Add, _) => numbers.iter().fold(Rational::ZERO, |sum, number| sum + number),
        (Op::Mul, _) => numbers.iter().fold(Rational::ONE, |product, number| product * number),
        (Op::Sub, &[only]) => -only,
        (Op::Sub, &[first, ref rest @ ..]) => rest.iter().fold(first.clone(), |left, number| left - number),
        (Op::Linear, &[constant, ref rest @ ..]) => {
            rest.chunks_exact(2).fold(constant.clone(), |sum, pair| sum + &(pair[0] * pair[1]))
        }
        (Op::Divide, &[a, b]) if !b.is_zero() => a / b,
        (Op::Div, &[a, b]) if !b.is_zero() => a.numerator().div_euclid(&b.numerator()).into(),
        (Op::Mod, &[a, b]) if !b.is_zero() => a.numerator().rem_euclid(&b.numerator()).into(),
        (Op::Abs, &[a]) => a.abs(),
        (Op::ToReal, &[a]) => a.clone(),
        (Op::ToInt, &[a]) => a.floor(),
        _ => return None,
    })
}

impl<'a> Evaluator<'a> {
    /// An evaluator. It adds values to the model's store, and leaves the interpretation as it is.
    pub fn new(signature: &'a Signature, terms: &'a Terms, model: &'a mut Model) -> Self {
        Self { signature, terms, model, known: FxHashMap::default() }
    }

    /// The values of `roots`.
    pub fn evaluate_all(
        &mut self,
        roots: impl IntoIterator<Item = TermId>,
        budget: &Budget,
    ) -> Result<Vec<ValueId>, Stop> {
        roots.into_iter().map(|root| self.evaluate(root, budget)).collect()
    }

    fn evaluate(&mut self, root: TermId, budget: &Budget) -> Result<ValueId, Stop> {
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
                self.check_product(term, &arguments)?;
                let value = self.apply(term, &arguments);
                self.known.insert(term, value);
                budget.spend(match self.model.values.get(value) {
                    Value::Array { entries, .. } => 4 + entries.len(),
                    Value::Number(number) => 4 + arguments.len() + number.extra_words(),
                    _ => 4 + arguments.len(),
                })?;
            }
            stack.pop();
        }
        Ok(self.known[&root])
    }

    /// Repeated squaring soon makes one multiplication that no limit could interrupt.
    fn check_product(&self, term: TermId, factors: &[ValueId]) -> Result<(), Stop> {
        let bits =
            || factors.iter().filter_map(|&factor| self.number(factor)).map(Rational::bits).sum::<u64>();
        let is_product = self.terms.op(term) == Op::Mul || self.terms.op(term) == Op::Divide;
        let is_too_large = is_product && self.terms.is_nonlinear(term) && bits() > Language::MAX_NUMBER_BITS;
        if is_too_large { Err(Stop::MemoryLimit) } else { Ok(()) }
    }

    fn apply(&mut self, term: TermId, arguments: &[ValueId]) -> ValueId {
        let (op, sort) = (self.terms.op(term), self.terms.sort(term));
        if let Some(number) = self.terms.as_number(term) {
            return self.model.values.make(Value::Number(number.clone()));
        }
        self.truth(op, arguments)
            .map(ValueId::from_bool)
            .or_else(|| self.interpreted(op, sort, arguments))
            .or_else(|| if op == Op::Diff { self.differing_index(sort, arguments) } else { None })
            .or_else(|| self.model.get(op, arguments))
            .unwrap_or_else(|| self.model.values.witness(self.signature, sort))
    }

    fn number(&self, value: ValueId) -> Option<&Rational> {
        match self.model.values.get(value) {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }

    fn truth(&self, op: Op, arguments: &[ValueId]) -> Option<bool> {
        let holds = |value: &ValueId| *value == ValueId::TRUE;
        Some(match (op, arguments) {
            (Op::True, _) => true,
            (Op::False, _) => false,
            (Op::Not, [a]) => !holds(a),
            (Op::And, _) => arguments.iter().all(holds),
            (Op::Or, _) => arguments.iter().any(holds),
            (Op::Implies, [a, b]) => !holds(a) || holds(b),
            (Op::Xor, [a, b]) => a != b,
            (Op::Eq, [a, b]) => a == b,
            (Op::Distinct, _) => arguments.iter().collect::<FxHashSet<_>>().len() == arguments.len(),
            (Op::Le, &[a, b]) => self.number(a)? <= self.number(b)?,
            (Op::Lt, &[a, b]) => self.number(a)? < self.number(b)?,
            (Op::Ge, &[a, b]) => self.number(a)? >= self.number(b)?,
            (Op::Gt, &[a, b]) => self.number(a)? > self.number(b)?,
            (Op::IsInt, &[a]) => self.number(a)?.is_integer(),
            (Op::Is(tested), &[a]) => {
                matches!(self.model.values.get(a), Value::Data(own, _) if *own == tested)
            }
            _ => return None,
        })
    }

    /// The result where a theory fixes it.
    fn interpreted(&mut self, op: Op, sort: SortId, arguments: &[ValueId]) -> Option<ValueId> {
        let values = &mut self.model.values;
        match (op, arguments) {
            (Op::Ite, &[condition, then, otherwise]) => {
                Some(if condition == ValueId::TRUE { then } else { otherwise })
            }
            (Op::Select, &[array, index]) => values.select(array, index),
            (Op::Store, &[array, index, element]) => {
                let Value::Array { default, entries, .. } = values.get(array) else { return None };
                let (default, entries) = (*default, [entries, &[(index, element)][..]].concat());
                Some(values.array(self.signature, sort, default, entries))
            }
            (Op::ConstArray, &[element]) => Some(values.array(self.signature, sort, element, Vec::new())),
            (Op::Construct(constructor), _) => Some(values.make(Value::Data(constructor, arguments.into()))),
            (Op::Field(selector), &[data]) => {
                let selector = self.signature.selector(selector);
                match values.get(data) {
                    Value::Data(own, fields) if *own == selector.constructor => {
                        Some(fields[selector.position])
                    }
                    _ => None,
                }
            }
            (Op::Apply(_) | Op::Variable(_) | Op::Diff, _) => None,
            _ => {
                let numbers: Option<Vec<&Rational>> =
                    arguments.iter().map(|&value| self.number(value)).collect();
                let result = compute(op, &numbers?)?;
                Some(self.model.values.make(Value::Number(result)))
            }
        }
    }

    /// An index at which two arrays differ, the model's own if that is one. The model keeps the choice.
    fn differing_index(&mut self, index_sort: SortId, arrays: &[ValueId]) -> Option<ValueId> {
        let mut indices = Vec::from_iter(self.model.get(Op::Diff, arrays));
        let values = &mut self.model.values;
        for &array in arrays {
            let Value::Array { entries, .. } = values.get(array) else { return None };
            indices.extend(entries.iter().map(|entry| entry.0));
        }
        indices.extend(values.enumerate(self.signature, index_sort, indices.len() + 1));
        let index =
            indices.into_iter().find(|&i| values.select(arrays[0], i) != values.select(arrays[1], i))?;
        self.model.set(Op::Diff, arrays, index);
        Some(index)
    }
}
