//! Building well-sorted terms.
//!
//! Terms stay as they were written, with three exceptions: chained and associative operators become
//! binary, an `Int` where a `Real` is wanted gets a `to_real`, and arithmetic on numbers alone is
//! computed, so that a constant factor or divisor is always a plain number.

use smallvec::SmallVec;

use crate::{
    ArithOp, ArrayOp, DataOp, Op, Rational, SetOp, Signature, SignatureMark, SortId, SortKind, TermId, Terms,
    TermsMark,
};

type Arguments = SmallVec<[TermId; 8]>;

/// Declarations, and the terms over them.
#[derive(Clone, Debug, Default)]
pub struct Language {
    /// The sorts and symbols.
    pub signature: Signature,
    /// The terms.
    pub terms: Terms,
}

/// A state of a [`Language`] to return to.
#[derive(Clone, Copy, Debug)]
pub struct LanguageMark {
    signature: SignatureMark,
    terms: TermsMark,
}

/// Why an operator does not apply. The message reads on from the operator's name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SortError {
    /// The number of arguments is wrong.
    #[error("takes {}{expected} argument{}, but has {found}",
        if *or_more { "at least " } else { "" }, if *expected == 1 { "" } else { "s" })]
    Arity {
        /// How many it takes.
        expected: usize,
        /// Whether it also takes more.
        or_more: bool,
        /// How many it was given.
        found: usize,
    },
    /// An argument has the wrong sort.
    #[error("wants {expected} as argument {}, but has {found}", position + 1)]
    Mismatch {
        /// Which argument, counted from 0.
        position: usize,
        /// What it should be.
        expected: String,
        /// Its sort.
        found: String,
    },
    /// Computing on numbers passed [`Language::MAX_NUMBER_BITS`] or [`Terms::MAX_NUMBER_MEBIBYTES`].
    #[error(
        "gives too large a number: the limits are {} bits for one, and {} MiB for all",
        Language::MAX_NUMBER_BITS,
        Terms::MAX_NUMBER_MEBIBYTES
    )]
    NumberTooLarge,
    /// The operator has a constructor of its own.
    #[error("cannot be applied directly")]
    NotAnOperator,
    /// The sort of the result passes a limit of [`Signature`].
    #[error("gives too large a sort")]
    SortTooLarge,
    /// It would name or count the elements of this sort, whose sets have a modal operator.
    #[error(
        "does not apply to sets of {0}: a sort with a modal operator has no members, singletons or cardinalities"
    )]
    NamesWorlds(String),
    /// The result would be a bit-vector of this width, which is 0 or over the limit.
    #[error("gives the sort (_ BitVec {0}), but a width must be from 1 to {limit}", limit = SortId::MAX_WIDTH)]
    Width(u128),
    /// An `extract` asks for bits that its argument does not have.
    #[error("cannot take the bits from {high} down to {low} out of {sort}")]
    OutOfRange {
        /// Its first index.
        high: u64,
        /// Its second.
        low: u64,
        /// The sort of the argument.
        sort: String,
    },
}

impl Language {
    /// The size limit of a computed number.
    pub const MAX_NUMBER_BITS: u64 = 1 << 20;

    /// The present state.
    pub fn mark(&self) -> LanguageMark {
        LanguageMark { signature: self.signature.mark(), terms: self.terms.mark() }
    }

    /// Forgets every declaration and term made since `mark`.
    pub fn truncate(&mut self, mark: LanguageMark) {
        self.signature.truncate(mark.signature);
        self.terms.truncate(mark.terms);
    }

    /// `term` at `sort`, if it has that sort or is an `Int` wanted as a `Real`.
    pub fn coerce(&mut self, term: TermId, sort: SortId) -> Option<TermId> {
        match self.terms.sort(term) {
            own if own == sort => Some(term),
            SortId::INT if sort == SortId::REAL => Some(match self.terms.as_number(term) {
                Some(number) => self.terms.number(number.clone(), sort),
                None => self.terms.make(Op::Arith(ArithOp::ToReal), &[term], sort),
            }),
            _ => None,
        }
    }

    /// `((as const sort) element)`.
    pub fn const_array(&mut self, sort: SortId, element: TermId) -> Result<TermId, SortError> {
        let (_, element_sort) = self.signature.array_parts(sort).ok_or(SortError::NotAnOperator)?;
        let element = self.expect(&[element], 0, element_sort)?;
        Ok(self.terms.make(Op::Array(ArrayOp::ConstArray), &[element], sort))
    }

    /// `(as set.empty sort)` or `(as set.universe sort)`.
    pub fn set_constant(&mut self, op: SetOp, sort: SortId) -> Result<TermId, SortError> {
        match (op, self.signature.set_element(sort)) {
            (SetOp::Empty | SetOp::Universe, Some(_)) => Ok(self.terms.make(Op::Set(op), &[], sort)),
            _ => Err(SortError::NotAnOperator),
        }
    }

    /// A term with the head of `template` and new arguments, as when a definition is expanded.
    pub fn rebuild(&mut self, template: TermId, arguments: &[TermId]) -> Result<TermId, SortError> {
        match (self.terms.op(template), arguments) {
            (_, []) => Ok(template),
            (Op::Array(ArrayOp::ConstArray), &[element]) => {
                self.const_array(self.terms.sort(template), element)
            }
            (op, _) => self.apply(op, arguments),
        }
    }

    /// Applies `op` to as many arguments as SMT-LIB allows for it.
    pub fn apply(&mut self, op: Op, arguments: &[TermId]) -> Result<TermId, SortError> {
        const BOOL: SortId = SortId::BOOL;
        match op {
            Op::True | Op::False => self.apply_fixed(op, arguments, &[], BOOL),
            Op::Not => self.apply_fixed(op, arguments, &[BOOL], BOOL),
            Op::And | Op::Or => {
                let arguments = self.all_at(arguments, 0, BOOL)?;
                Ok(self.terms.make(op, &arguments, BOOL))
            }
            Op::Implies => {
                let arguments = self.all_at(arguments, 2, BOOL)?;
                let nest = |right, left| self.terms.make(op, &[left, right], BOOL);
                arguments.into_iter().rev().reduce(nest).ok_or(SortError::NotAnOperator)
            }
            Op::Xor => self.associate_left(op, arguments, BOOL),
            Op::Eq => self.chain(op, arguments, self.common_sort(arguments)),
            Op::Arith(ArithOp::Le | ArithOp::Lt | ArithOp::Ge | ArithOp::Gt) => {
                self.chain(op, arguments, self.numeric_sort(arguments))
            }
            Op::Distinct => {
                let arguments = self.all_at(arguments, 2, self.common_sort(arguments))?;
                Ok(self.terms.make(op, &arguments, BOOL))
            }
            Op::Ite => {
                let sort = self.common_sort(arguments.get(1..).unwrap_or_default());
                self.apply_fixed(op, arguments, &[BOOL, sort, sort], sort)
            }
            Op::Arith(ArithOp::Add | ArithOp::Sub | ArithOp::Mul) => {
                let sort = self.numeric_sort(arguments);
                let arguments = self.all_at(arguments, 1, sort)?;
                self.make_or_compute(op, &arguments, sort)
            }
            Op::Arith(ArithOp::Divide) => self.associate_left(op, arguments, SortId::REAL),
            Op::Arith(ArithOp::Div) => self.associate_left(op, arguments, SortId::INT),
            Op::Arith(ArithOp::Mod) => self.apply_fixed(op, arguments, &[SortId::INT; 2], SortId::INT),
            Op::Arith(ArithOp::Abs) => {
                let sort = self.numeric_sort(arguments);
                self.apply_fixed(op, arguments, &[sort], sort)
            }
            Op::Arith(ArithOp::ToReal) => {
                check_arity(arguments, 1)?;
                self.expect(arguments, 0, SortId::REAL)
            }
            Op::Arith(ArithOp::ToInt) => self.apply_fixed(op, arguments, &[SortId::REAL], SortId::INT),
            Op::Arith(ArithOp::IsInt) => self.apply_fixed(op, arguments, &[SortId::REAL], BOOL),
            Op::Array(ArrayOp::Select | ArrayOp::Store | ArrayOp::Diff) => self.apply_to_array(op, arguments),
            Op::Bits(op) => self.apply_to_bits(op, arguments),
            Op::Set(op) => self.apply_to_set(op, arguments),
            Op::Apply(function) | Op::Call(function) | Op::Modal(function) => {
                let op = self.signature.op_of(function);
                let function = self.signature.function(function);
                let parameters = SmallVec::<[SortId; 8]>::from_slice(&function.parameters);
                self.apply_fixed(op, arguments, &parameters, function.result)
            }
            Op::Data(DataOp::Construct(constructor)) => {
                let fields: SmallVec<[SortId; 8]> = self.signature.field_sorts(constructor).collect();
                self.apply_fixed(op, arguments, &fields, self.signature.constructor(constructor).sort)
            }
            Op::Data(DataOp::Field(selector)) => {
                let selector = self.signature.selector(selector);
                let datatype = self.signature.constructor(selector.constructor).sort;
                self.apply_fixed(op, arguments, &[datatype], selector.sort)
            }
            Op::Data(DataOp::Is(constructor)) => {
                self.apply_fixed(op, arguments, &[self.signature.constructor(constructor).sort], BOOL)
            }
            Op::Number(_) | Op::Arith(ArithOp::Linear) | Op::Array(ArrayOp::ConstArray) | Op::Variable(_) => {
                Err(SortError::NotAnOperator)
            }
        }
    }

    fn apply_to_array(&mut self, op: Op, arguments: &[TermId]) -> Result<TermId, SortError> {
        check_arity(arguments, if op == Op::Array(ArrayOp::Store) { 3 } else { 2 })?;
        let array = self.terms.sort(arguments[0]);
        let Some((index, element)) = self.signature.array_parts(array) else {
            return Err(self.mismatch(arguments, 0, "an array".into()));
        };
        match op {
            Op::Array(ArrayOp::Select) => self.apply_fixed(op, arguments, &[array, index], element),
            Op::Array(ArrayOp::Store) => self.apply_fixed(op, arguments, &[array, index, element], array),
            Op::Array(ArrayOp::Diff) => self.apply_fixed(op, arguments, &[array, array], index),
            _ => Err(SortError::NotAnOperator),
        }
    }

    fn apply_to_set(&mut self, op: SetOp, arguments: &[TermId]) -> Result<TermId, SortError> {
        let least = match op {
            SetOp::Empty | SetOp::Universe => return Err(SortError::NotAnOperator),
            SetOp::Singleton | SetOp::IsEmpty | SetOp::Complement | SetOp::Card | SetOp::Region => 1,
            SetOp::Insert | SetOp::Union | SetOp::Inter | SetOp::Minus => 2,
            SetOp::Member | SetOp::Subset | SetOp::Diff => 2,
        };
        if !matches!(op, SetOp::Insert | SetOp::Union | SetOp::Inter) {
            check_arity(arguments, least)?;
        } else if arguments.len() < least {
            return Err(SortError::Arity { expected: least, or_more: true, found: arguments.len() });
        }
        let place = if matches!(op, SetOp::Insert | SetOp::Member) { arguments.len() - 1 } else { 0 };
        let mut set = self.terms.sort(arguments[place]);
        if op == SetOp::Singleton {
            set = self.signature.sort(SortKind::Set(set)).map_err(|_| SortError::SortTooLarge)?;
        }
        let Some(element) = self.signature.set_element(set) else {
            return Err(self.mismatch(arguments, place, "a set".into()));
        };
        if op.names_elements() && self.signature.has_operators(element) {
            return Err(SortError::NamesWorlds(self.signature.describe(element)));
        }
        let head = Op::Set(op);
        match op {
            SetOp::Singleton => self.apply_fixed(head, arguments, &[element], set),
            SetOp::Insert => {
                self.apply_fixed(head, arguments, &[vec![element; place], vec![set]].concat(), set)
            }
            SetOp::IsEmpty => self.apply_fixed(head, arguments, &[set], SortId::BOOL),
            SetOp::Complement => self.apply_fixed(head, arguments, &[set], set),
            SetOp::Card | SetOp::Region => self.apply_fixed(head, arguments, &[set], SortId::INT),
            SetOp::Union | SetOp::Inter | SetOp::Minus => self.associate_left(head, arguments, set),
            SetOp::Member => self.apply_fixed(head, arguments, &[element, set], SortId::BOOL),
            SetOp::Subset => self.apply_fixed(head, arguments, &[set, set], SortId::BOOL),
            SetOp::Diff => self.apply_fixed(head, arguments, &[set, set], element),
            SetOp::Empty | SetOp::Universe => Err(SortError::NotAnOperator),
        }
    }

    pub(crate) fn apply_fixed(
        &mut self,
        op: Op,
        arguments: &[TermId],
        parameters: &[SortId],
        result: SortId,
    ) -> Result<TermId, SortError> {
        check_arity(arguments, parameters.len())?;
        let mut coerced = Arguments::new();
        for (position, &sort) in parameters.iter().enumerate() {
            coerced.push(self.expect(arguments, position, sort)?);
        }
        self.make_or_compute(op, &coerced, result)
    }

    fn chain(&mut self, op: Op, arguments: &[TermId], sort: SortId) -> Result<TermId, SortError> {
        let arguments = self.all_at(arguments, 2, sort)?;
        let links: Arguments =
            arguments.windows(2).map(|pair| self.terms.make(op, pair, SortId::BOOL)).collect();
        Ok(if links.len() == 1 { links[0] } else { self.terms.make(Op::And, &links, SortId::BOOL) })
    }

    pub(crate) fn associate_left(
        &mut self,
        op: Op,
        arguments: &[TermId],
        sort: SortId,
    ) -> Result<TermId, SortError> {
        let arguments = self.all_at(arguments, 2, sort)?;
        arguments[1..]
            .iter()
            .try_fold(arguments[0], |left, &right| self.make_or_compute(op, &[left, right], sort))
    }

    fn all_at(&mut self, arguments: &[TermId], least: usize, sort: SortId) -> Result<Arguments, SortError> {
        if arguments.len() < least {
            return Err(SortError::Arity { expected: least, or_more: true, found: arguments.len() });
        }
        let mut coerced = Arguments::with_capacity(arguments.len());
        for position in 0..arguments.len() {
            coerced.push(self.expect(arguments, position, sort)?);
        }
        Ok(coerced)
    }

    #[inline]
    pub(crate) fn expect(
        &mut self,
        arguments: &[TermId],
        position: usize,
        sort: SortId,
    ) -> Result<TermId, SortError> {
        if self.terms.sort(arguments[position]) == sort {
            return Ok(arguments[position]);
        }
        self.coerce(arguments[position], sort)
            .ok_or_else(|| self.mismatch(arguments, position, self.signature.describe(sort)))
    }

    #[cold]
    pub(crate) fn mismatch(&self, arguments: &[TermId], position: usize, expected: String) -> SortError {
        SortError::Mismatch {
            position,
            expected,
            found: self.signature.describe(self.terms.sort(arguments[position])),
        }
    }

    fn numeric_sort(&self, arguments: &[TermId]) -> SortId {
        if arguments.iter().any(|&term| self.terms.sort(term) == SortId::REAL) {
            SortId::REAL
        } else {
            SortId::INT
        }
    }

    fn common_sort(&self, arguments: &[TermId]) -> SortId {
        match arguments.first().map_or(SortId::BOOL, |&first| self.terms.sort(first)) {
            SortId::INT => self.numeric_sort(arguments),
            other => other,
        }
    }

    fn make_or_compute(&mut self, op: Op, arguments: &[TermId], sort: SortId) -> Result<TermId, SortError> {
        let is_number = |&term: &TermId| self.terms.as_number(term).is_some();
        if let Op::Arith(arithmetic) = op
            && sort.is_numeric()
            && !arguments.is_empty()
            && arguments.iter().all(is_number)
        {
            let numbers: SmallVec<[&Rational; 2]> =
                arguments.iter().filter_map(|&a| self.terms.as_number(a)).collect();
            if op == Op::Arith(ArithOp::Mul)
                && numbers.iter().map(|factor| factor.bits()).sum::<u64>() > Self::MAX_NUMBER_BITS
            {
                return Err(SortError::NumberTooLarge);
            }
            let computed = crate::evaluate::compute(arithmetic, &numbers);
            drop(numbers);
            match computed {
                Some(number) if number.bits() > Self::MAX_NUMBER_BITS => {
                    return Err(SortError::NumberTooLarge);
                }
                Some(number) if number.extra_words() > 0 && self.terms.is_full_of_numbers() => {
                    return Err(SortError::NumberTooLarge);
                }
                Some(number) => return Ok(self.terms.number(number, sort)),
                None => {}
            }
        }
        Ok(self.terms.make(op, arguments, sort))
    }
}

pub(crate) fn check_arity(arguments: &[TermId], expected: usize) -> Result<(), SortError> {
    if arguments.len() == expected {
        return Ok(());
    }
    Err(SortError::Arity { expected, or_more: false, found: arguments.len() })
}
