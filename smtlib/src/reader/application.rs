//! Applying a function to arguments: choosing among overloads and instances of datatypes.

use entente_logic::{
    ArithOp, ArrayOp, BitOp, ConstructorId, DataOp, FunctionId, Id, Language, Op, Rational, SetOp, Signature,
    SortError, SortId, SortKind, SortSymbolId, TermId,
};

use super::Parser;
use super::sorts::declaration_error;
use crate::error::{Error, ErrorKind, Position, Result};
use crate::meaning::Meaning;
use crate::names::BindingId;

/// What stands first in an application.
#[derive(Clone, Copy)]
pub(super) enum Head {
    Symbol(BindingId),
    /// `(as name sort)`.
    Qualified(BindingId, SortId),
    /// `(as name sort)` of a bound variable.
    Local(TermId),
    /// `(_ is name)`.
    Tester(BindingId),
    /// `(as const sort)`.
    ConstArray(SortId),
    /// `(_ divisible n)`.
    Divisible(TermId),
    /// An operator of bit-vectors, with as many indices as it takes.
    Indexed(BitOp, [TermId; 2]),
}

/// Why an application failed. All but the last read on from the function's name.
enum Failure {
    Sorts(SortError),
    Complaint(ErrorKind, &'static str),
    Other(Error),
}

impl From<SortError> for Failure {
    fn from(error: SortError) -> Self {
        Self::Sorts(error)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

const AMBIGUOUS: Failure = Failure::Complaint(ErrorKind::Name, "is ambiguous here; give its sort with `as`");

impl Parser<'_, '_> {
    /// Applies `head` to the operands from `first_operand` on, and takes them off their stack.
    #[inline]
    pub(super) fn apply(&mut self, head: Head, first_operand: usize, position: Position) -> Result<TermId> {
        let operands = std::mem::take(&mut self.stacks.operands);
        let result = self.apply_head(head, &operands[first_operand..]);
        self.stacks.operands = operands;
        match result {
            Ok(term) => {
                self.stacks.operands.truncate(first_operand);
                self.charge_for_number(term).map(|()| self.note_linearity(term, position))
            }
            Err(failure) => Err(self.explain(head, failure, first_operand, position)),
        }
    }

    #[inline]
    fn apply_head(&mut self, head: Head, arguments: &[TermId]) -> Result<TermId, Failure> {
        match head {
            Head::Symbol(binding) => self.apply_symbol(binding, arguments, None),
            Head::Qualified(binding, sort) => self.apply_symbol(binding, arguments, Some(sort)),
            Head::Local(term) => Ok(check_arity(arguments, 0).map(|()| term)?),
            Head::Tester(binding) => self.test(binding, arguments),
            Head::ConstArray(sort) => {
                check_arity(arguments, 1)?;
                Ok(self.language.const_array(sort, arguments[0])?)
            }
            Head::Indexed(op, [first, second]) => {
                check_arity(arguments, 1)?;
                Ok(self.language.apply(Op::Bits(op), &[arguments[0], first, second][..=op.index_count()])?)
            }
            Head::Divisible(divisor) => {
                check_arity(arguments, 1)?;
                let remainder = self.language.apply(Op::Arith(ArithOp::Mod), &[arguments[0], divisor])?;
                let zero = self.language.terms.number(Rational::ZERO, SortId::INT);
                Ok(self.language.apply(Op::Eq, &[remainder, zero])?)
            }
        }
    }

    #[inline]
    fn apply_symbol(
        &mut self,
        binding: BindingId,
        arguments: &[TermId],
        result: Option<SortId>,
    ) -> Result<TermId, Failure> {
        let found = &self.environment.functions[binding];
        // Most applications are of this kind, and need not copy their meaning.
        if let (&Meaning::Operator(op, _), None, None) = (&found.meaning, found.hidden, result)
            && !arguments.is_empty()
        {
            return Ok(self.language.apply(op, arguments)?);
        }
        let meaning = match found.hidden {
            None => found.meaning.clone(),
            Some(_) => self.choose_overload(binding, arguments, result)?,
        };
        let term = match meaning {
            Meaning::Operator(Op::Set(op @ (SetOp::Empty | SetOp::Universe)), _) => {
                check_arity(arguments, 0)?;
                self.language.set_constant(op, result.ok_or(AMBIGUOUS)?).map_err(|_| NO_SET)?
            }
            Meaning::Operator(op, _) => self.language.apply(op, arguments)?,
            Meaning::Function(function)
                if arguments.is_empty()
                    && !self.language.signature.function(function).parameters.is_empty() =>
            {
                self.function_as_array(function)?
            }
            Meaning::Function(function) => self.language.apply(Op::Apply(function), arguments)?,
            Meaning::Constant(term) | Meaning::Label(term) => check_arity(arguments, 0).map(|()| term)?,
            Meaning::Macro(definition) => {
                let arguments = coerce_like(self.language, arguments, &definition.parameters)?;
                self.expand(&definition, arguments)?
            }
            Meaning::Constructor { datatype, position } => {
                let sort = result.map_or_else(|| self.infer_instance(datatype, position, arguments), Ok)?;
                let constructor =
                    instance(&self.language.signature, sort, datatype, position).ok_or(WRONG_RESULT)?;
                self.language.apply(Op::Data(DataOp::Construct(constructor)), arguments)?
            }
            Meaning::Selector { datatype, constructor, field } => {
                let constructor = self.constructor_of_argument(arguments, datatype, constructor)?;
                let selector = self.language.signature.constructor(constructor).selectors[field];
                self.language.apply(Op::Data(DataOp::Field(selector)), arguments)?
            }
            Meaning::Refused(refusal) | Meaning::RefusedOverload(refusal) => {
                return Err(self.refused_name(found.name, &refusal.reason).into());
            }
        };
        result.map_or(Ok(term), |sort| self.language.coerce(term, sort).ok_or(WRONG_RESULT))
    }

    /// Z3 takes a function without arguments for the array of its values. Over `Bool` that is a plain term.
    #[cold]
    fn function_as_array(&mut self, function: FunctionId) -> Result<TermId, Failure> {
        let declared = self.language.signature.function(function);
        if *declared.parameters != [SortId::BOOL] {
            return Err(
                SortError::Arity { expected: declared.parameters.len(), or_more: false, found: 0 }.into()
            );
        }
        let kind = SortKind::Array(SortId::BOOL, declared.result);
        let sort = self
            .language
            .signature
            .sort(kind)
            .map_err(|error| declaration_error(error, self.lexer.position()))?;
        let at_false = self.language.apply(Op::Apply(function), &[TermId::FALSE])?;
        let at_true = self.language.apply(Op::Apply(function), &[TermId::TRUE])?;
        let constant = self.language.const_array(sort, at_false)?;
        Ok(self.language.apply(Op::Array(ArrayOp::Store), &[constant, TermId::TRUE, at_true])?)
    }

    /// An exact fit comes before one that needs coercion, and both before a built-in operator. Where nothing
    /// fits, the newest meaning is chosen to give the error. A refused meaning has no known sorts, so it
    /// yields only to an exact fit, and to an operator that the logic reserves.
    #[cold]
    fn choose_overload(
        &self,
        binding: BindingId,
        arguments: &[TermId],
        result: Option<SortId>,
    ) -> Result<Meaning, Failure> {
        let overloads = || self.environment.functions.overloads(Some(binding));
        let sorts: Vec<SortId> =
            arguments.iter().map(|&argument| self.language.terms.sort(argument)).collect();
        let refused = overloads().find(|meaning| meaning.refusal().is_some());
        for may_coerce in [false, true] {
            let mut fitting = overloads().filter(|meaning| self.fits(meaning, &sorts, result, may_coerce));
            match (fitting.next(), fitting.next()) {
                (Some(only), None) => return Ok(refused.filter(|_| may_coerce).unwrap_or(only).clone()),
                (Some(_), Some(_)) => return Err(AMBIGUOUS),
                (None, _) => {}
            }
        }
        let operator = overloads().find(|meaning| {
            matches!(meaning, Meaning::Operator(_, theory) if refused.is_none() || theory.is_reserved_in(self.environment.logic))
        });
        Ok(operator.unwrap_or(&self.environment.functions[binding].meaning).clone())
    }

    pub(super) fn fits(
        &self,
        meaning: &Meaning,
        sorts: &[SortId],
        result: Option<SortId>,
        may_coerce: bool,
    ) -> bool {
        let signature = &self.language.signature;
        let accepts = |(&wanted, &found): (&SortId, &SortId)| {
            let is_coercible = may_coerce && (wanted, found) == (SortId::REAL, SortId::INT);
            is_coercible || unify(signature, wanted, found, &mut [])
        };
        let accepts_all =
            |wanted: &[SortId]| wanted.len() == sorts.len() && wanted.iter().zip(sorts).all(accepts);
        match *meaning {
            Meaning::Constructor { datatype, position } => {
                field_templates(signature, datatype, position).is_some_and(|fields| accepts_all(&fields))
                    && result.is_none_or(|sort| instance(signature, sort, datatype, position).is_some())
            }
            Meaning::Selector { datatype, constructor, field } => {
                let [sort] = *sorts else { return false };
                instance(signature, sort, datatype, constructor).is_some_and(|constructor| {
                    result.is_none_or(|sort| signature.field_sorts(constructor).nth(field) == Some(sort))
                })
            }
            _ => self.rank(meaning).is_some_and(|(parameters, own)| {
                accepts_all(&parameters) && result.is_none_or(|sort| sort == own)
            }),
        }
    }

    /// The sorts of the parameters and the result, for a meaning that has just one choice of them.
    pub(super) fn rank(&self, meaning: &Meaning) -> Option<(Vec<SortId>, SortId)> {
        let Language { signature, terms } = &*self.language;
        match meaning {
            Meaning::Constant(term) | Meaning::Label(term) => Some((Vec::new(), terms.sort(*term))),
            Meaning::Function(function) => {
                let function = signature.function(*function);
                Some((function.parameters.to_vec(), function.result))
            }
            Meaning::Macro(definition) => {
                let parameters = definition.parameters.iter().map(|&parameter| terms.sort(parameter));
                Some((parameters.collect(), terms.sort(definition.body)))
            }
            Meaning::Operator(..)
            | Meaning::Constructor { .. }
            | Meaning::Selector { .. }
            | Meaning::Refused(_)
            | Meaning::RefusedOverload(_) => None,
        }
    }

    /// The instance of `datatype` that one of its constructors builds from `arguments`.
    fn infer_instance(
        &mut self,
        datatype: SortSymbolId,
        position: usize,
        arguments: &[TermId],
    ) -> Result<SortId, Failure> {
        let Language { signature, terms } = &mut *self.language;
        let mut parameters = vec![None; signature.symbol(datatype).arity];
        if !parameters.is_empty() {
            let Some(templates) = field_templates(signature, datatype, position) else {
                return Err(self.internal("a constructor is missing from its datatype").into());
            };
            check_arity(arguments, templates.len())?;
            for (&template, &argument) in templates.iter().zip(arguments) {
                // A mismatch is reported when the constructor is applied.
                unify(signature, template, terms.sort(argument), &mut parameters);
            }
        }
        let parameters = parameters.into_iter().collect::<Option<_>>().ok_or(AMBIGUOUS)?;
        let sort = signature.sort(SortKind::Datatype(datatype, parameters));
        Ok(sort.map_err(|error| declaration_error(error, self.lexer.position()))?)
    }

    fn test(&mut self, binding: BindingId, arguments: &[TermId]) -> Result<TermId, Failure> {
        check_arity(arguments, 1)?;
        let found = &self.environment.functions[binding];
        let constructor = self.constructor_named(binding, self.language.terms.sort(arguments[0]));
        match (constructor, &found.meaning) {
            (Some(constructor), _) => {
                Ok(self.language.apply(Op::Data(DataOp::Is(constructor)), arguments)?)
            }
            (None, Meaning::Refused(refusal)) => Err(self.refused_name(found.name, &refusal.reason).into()),
            (None, _) => {
                Err(Failure::Complaint(ErrorKind::Sort, "is no constructor of the tested term's sort"))
            }
        }
    }

    /// The constructor of `sort` among the meanings of a name.
    pub(super) fn constructor_named(&self, binding: BindingId, sort: SortId) -> Option<ConstructorId> {
        self.environment.functions.overloads(Some(binding)).find_map(|meaning| match *meaning {
            Meaning::Constructor { datatype, position } => {
                instance(&self.language.signature, sort, datatype, position)
            }
            _ => None,
        })
    }

    fn constructor_of_argument(
        &self,
        arguments: &[TermId],
        datatype: SortSymbolId,
        position: usize,
    ) -> Result<ConstructorId, SortError> {
        check_arity(arguments, 1)?;
        let (signature, sort) = (&self.language.signature, self.language.terms.sort(arguments[0]));
        instance(signature, sort, datatype, position).ok_or_else(|| SortError::Mismatch {
            position: 0,
            expected: signature.symbol(datatype).name.to_string(),
            found: signature.describe(sort),
        })
    }

    #[cold]
    fn explain(&mut self, head: Head, failure: Failure, first_operand: usize, position: Position) -> Error {
        let (kind, complaint) = match failure {
            Failure::Sorts(
                error @ (SortError::NumberTooLarge | SortError::SortTooLarge | SortError::Width(1..)),
            ) => (ErrorKind::Limit, error.to_string()),
            Failure::Sorts(error @ SortError::NamesWorlds(_)) => {
                (ErrorKind::OutsideFragment, error.to_string())
            }
            Failure::Sorts(error) => (ErrorKind::Sort, error.to_string()),
            Failure::Complaint(kind, complaint) => (kind, complaint.to_owned()),
            Failure::Other(error) => return error,
        };
        let name = match head {
            Head::Symbol(binding) | Head::Qualified(binding, _) | Head::Tester(binding) => {
                self.show(self.environment.functions[binding].name)
            }
            Head::Local(_) => "a variable".to_owned(),
            Head::ConstArray(_) => "`const`".to_owned(),
            Head::Indexed(op, _) => format!("`{}`", op.name()),
            Head::Divisible(_) => "`divisible`".to_owned(),
        };
        let error = Error::new(kind, position, format!("{name} {complaint}"));
        if kind.is_refusal() { error } else { self.excuse_application(error, head, first_operand) }
    }
}

const WRONG_RESULT: Failure =
    Failure::Complaint(ErrorKind::Sort, "does not have the sort that `as` gives it");

const NO_SET: Failure = Failure::Complaint(ErrorKind::Sort, "needs a sort of sets, such as `(Set Int)`");

fn check_arity(arguments: &[TermId], expected: usize) -> Result<(), SortError> {
    if arguments.len() == expected {
        return Ok(());
    }
    Err(SortError::Arity { expected, or_more: false, found: arguments.len() })
}

/// `arguments` at the sorts of `parameters`.
fn coerce_like(
    language: &mut Language,
    arguments: &[TermId],
    parameters: &[TermId],
) -> Result<Vec<TermId>, SortError> {
    check_arity(arguments, parameters.len())?;
    let coerce = |(position, (&argument, &parameter))| {
        let sort = language.terms.sort(parameter);
        language.coerce(argument, sort).ok_or_else(|| SortError::Mismatch {
            position,
            expected: language.signature.describe(sort),
            found: language.signature.describe(language.terms.sort(argument)),
        })
    };
    arguments.iter().zip(parameters).enumerate().map(coerce).collect()
}

/// The constructor at `position`, if `sort` is an instance of `datatype`.
fn instance(
    signature: &Signature,
    sort: SortId,
    datatype: SortSymbolId,
    position: usize,
) -> Option<ConstructorId> {
    let is_instance = matches!(*signature.kind(sort), SortKind::Datatype(symbol, _) if symbol == datatype);
    if !is_instance {
        return None;
    }
    // Constructors are numbered consecutively, and an enumeration may have thousands.
    let mut constructors = signature.constructors(sort);
    let is_present = position < constructors.len();
    constructors
        .next()
        .filter(|_| is_present)
        .map(|first| ConstructorId::from_index(first.index() + position))
}

pub(super) fn field_templates(
    signature: &Signature,
    datatype: SortSymbolId,
    position: usize,
) -> Option<Vec<SortId>> {
    let constructor = signature.symbol(datatype).constructors.as_ref()?.get(position)?;
    Some(constructor.fields.iter().map(|field| field.1).collect())
}

/// Whether `sort` has the shape of `template`, noting in `parameters` what stands for each. `Real` prevails
/// over `Int`, which can be coerced to it.
pub(super) fn unify(
    signature: &Signature,
    template: SortId,
    sort: SortId,
    parameters: &mut [Option<SortId>],
) -> bool {
    match (signature.kind(template), signature.kind(sort)) {
        (&SortKind::Parameter(position), _) => {
            if let Some(known) = parameters.get_mut(position as usize)
                && known.is_none_or(|known| (known, sort) == (SortId::INT, SortId::REAL))
            {
                *known = Some(sort);
            }
            true
        }
        (&SortKind::Array(index, element), &SortKind::Array(own_index, own_element)) => {
            unify(signature, index, own_index, parameters)
                && unify(signature, element, own_element, parameters)
        }
        (&SortKind::Set(element), &SortKind::Set(own)) => unify(signature, element, own, parameters),
        (SortKind::Declared(symbol, parts), SortKind::Declared(own_symbol, own_parts))
        | (SortKind::Datatype(symbol, parts), SortKind::Datatype(own_symbol, own_parts)) => {
            symbol == own_symbol
                && parts.iter().zip(own_parts).all(|(&part, &own)| unify(signature, part, own, parameters))
        }
        (SortKind::Bool | SortKind::Int | SortKind::Real | SortKind::Bits, _) => template == sort,
        (SortKind::Array(..) | SortKind::Set(_) | SortKind::Declared(..) | SortKind::Datatype(..), _) => {
            false
        }
    }
}
