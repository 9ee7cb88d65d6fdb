//! Building terms, from their parts or from other terms.

use entente_logic::{Integer, Language, Op as Stored, Rational, SetOp, Signature, SortError, SortId, TermId};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::{BvOp, Error, IntoTerm, Op, Term};
use crate::Solver;

impl Solver {
    /// Builds a term, and checks that it is well-sorted and linear.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let x = solver.declare_const("x", Sort::INT)?;
    /// let odd = solver.term(Op::Add.of((Op::Mul.of((2, x)), 1)))?;
    /// assert_eq!(solver.term(Op::Mul.of((odd, x))), Err(Error::NonLinear));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn term(&mut self, expression: impl IntoTerm) -> Result<Term, Error> {
        expression.into_term(self)
    }

    /// `term` with the first of each pair replaced by the second, which must fit its sort.
    ///
    /// All pairs apply at once, and a replacement is not searched again. Of two pairs for one term, the
    /// later counts.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let (x, y) = (solver.declare_const("x", Sort::INT)?, solver.declare_const("y", Sort::INT)?);
    /// let less = solver.term(Op::Lt.of((x, y)))?;
    /// let swapped = solver.substitute(less, [(x, y), (y, x)])?;
    /// assert_eq!(solver.term_text(swapped)?, "(< y x)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn substitute(
        &mut self,
        term: Term,
        pairs: impl IntoIterator<Item = (Term, Term)>,
    ) -> Result<Term, Error> {
        let root = self.term_id(term)?;
        let pairs = pairs.into_iter().map(|(old, new)| Ok((self.term_id(old)?, self.term_id(new)?)));
        let pairs = pairs.collect::<Result<Vec<_>, Error>>()?;
        self.build(|language| {
            let fit = |(old, new)| Ok((old, at_sort(language, new, language.terms.sort(old))?));
            let images = pairs.into_iter().map(fit).collect::<Result<_, Error>>()?;
            replace(language, root, images).map_err(|error| Error::of_application("the substitution", error))
        })
    }

    pub(super) fn apply(&mut self, op: Op, arguments: &[Term]) -> Result<Term, Error> {
        let (stored, arguments) = (self.stored_op(op)?, self.term_ids(arguments)?);
        // SMT-LIB refuses these, but a list that a program makes may have any length.
        match (op, arguments.len()) {
            (Op::Add, 0) => return self.term(0),
            (Op::Mul, 0) => return self.term(1),
            (Op::Distinct, 0 | 1) => return Ok(Term::TRUE),
            _ => {}
        }
        if let (Op::EmptySet(sort) | Op::Universe(sort), Stored::Set(constant)) = (op, stored) {
            return self.set_constant(constant, self.sort_id(sort)?, arguments.len());
        }
        if let Op::Bv(op) = op {
            return self.build(|language| apply_to_bits(language, op, arguments));
        }
        let array_sort = if let Op::ConstArray(sort) = op { Some(self.sort_id(sort)?) } else { None };
        self.build(|language| {
            let built = match (array_sort, &arguments[..]) {
                (None, _) => language.apply(stored, &arguments),
                (Some(sort), _) if language.signature.array_parts(sort).is_none() => {
                    return Err(Error::Sort("ConstArray needs an array sort".to_owned()));
                }
                (Some(sort), &[element]) => language.const_array(sort, element),
                _ => Err(SortError::Arity { expected: 1, or_more: false, found: arguments.len() }),
            };
            built.map_err(|error| match super::views::symbol_name(&language.signature, stored) {
                Some(name) => Error::of_application(name, error),
                None if array_sort.is_some() => Error::of_application("ConstArray", error),
                None => Error::of_application(&format!("{op:?}"), error),
            })
        })
    }

    fn set_constant(&mut self, constant: SetOp, sort: SortId, found: usize) -> Result<Term, Error> {
        let name = if constant == SetOp::Empty { "EmptySet" } else { "Universe" };
        if found > 0 {
            return Err(Error::of_application(name, SortError::Arity { expected: 0, or_more: false, found }));
        }
        self.build(|language| {
            language
                .set_constant(constant, sort)
                .map_err(|_| Error::Sort(format!("{name} needs a sort of sets")))
        })
    }

    pub(super) fn number(&mut self, number: Rational, sort: SortId) -> Result<Term, Error> {
        if number.bits() > Language::MAX_NUMBER_BITS {
            return Err(Error::TooLarge(format!(
                "a number has more than {} bits",
                Language::MAX_NUMBER_BITS
            )));
        }
        self.build(|language| Ok(language.terms.number(number, sort)))
    }

    /// The handle of a linear term. What a failure has built is freed at once, before it has any handle.
    fn build(&mut self, make: impl FnOnce(&mut Language) -> Result<TermId, Error>) -> Result<Term, Error> {
        let language = &mut self.context.language;
        let mark = language.mark();
        let built = make(language).and_then(|term| linear(language, term));
        let term = built.inspect_err(|_| language.truncate(mark))?;
        Ok(self.term_handle(term))
    }
}

fn apply_to_bits(language: &mut Language, op: BvOp, mut arguments: Vec<TermId>) -> Result<TermId, Error> {
    let (stored, indices) = op.stored();
    let built = if indices.is_empty() || arguments.len() == 1 {
        let number =
            |index: u64| language.terms.number(Integer::from(BigInt::from(index)).into(), SortId::INT);
        arguments.extend(indices.into_iter().map(number));
        language.apply(Stored::Bits(stored), &arguments)
    } else {
        Err(SortError::Arity { expected: 1, or_more: false, found: arguments.len() })
    };
    built.map_err(|error| Error::of_application(&format!("{op:?}"), error))
}

pub(super) fn linear(language: &Language, term: TermId) -> Result<TermId, Error> {
    if language.terms.is_nonlinear(term) { Err(Error::NonLinear) } else { Ok(term) }
}

pub(super) fn at_sort(language: &mut Language, term: TermId, sort: SortId) -> Result<TermId, Error> {
    language.coerce(term, sort).ok_or_else(|| mismatch(&language.signature, sort, language.terms.sort(term)))
}

pub(super) fn mismatch(signature: &Signature, wanted: SortId, found: SortId) -> Error {
    let [wanted, found] = [wanted, found].map(|sort| signature.describe(sort));
    Error::Sort(format!("expected a term of sort {wanted}, but found one of sort {found}"))
}

pub(super) fn replace(
    language: &mut Language,
    root: TermId,
    mut images: FxHashMap<TermId, TermId>,
) -> Result<TermId, SortError> {
    let mut stack = vec![root];
    while let Some(&term) = stack.last() {
        if images.contains_key(&term) {
            stack.pop();
            continue;
        }
        let (arguments, height) = (language.terms.arguments(term), stack.len());
        // An index belongs to its operator, though it is stored as a number.
        let (operands, indices) = language.terms.split_indices(term);
        stack.extend(operands.iter().filter(|argument| !images.contains_key(argument)));
        if stack.len() == height {
            let replaced: Vec<TermId> =
                operands.iter().map(|operand| images[operand]).chain(indices.iter().copied()).collect();
            let image = if replaced == arguments { term } else { language.rebuild(term, &replaced)? };
            images.insert(term, image);
        }
    }
    Ok(images[&root])
}
