//! Rust values that stand for terms, so that a formula can be written in one expression.

use entente_logic::{Integer, Rational, SortId};
use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Error, Function, Op, Term};
use crate::Solver;

/// What a solver can build a term from.
///
/// | Rust | Term |
/// |---|---|
/// | [`Term`], `&Term` | itself |
/// | [`Expr`](crate::Expr), `&Expr` | what its operators say |
/// | `bool` | `true` or `false` |
/// | any integer type, [`BigInt`] | an `Int` |
/// | [`BigRational`] | a `Real` |
/// | [`Op::of`], [`Function::of`] | an application |
/// | [`Value`](crate::Value), `&Value` | a term with that value |
///
/// Your own types can join in:
///
/// ```
/// # use entente_core::*;
/// struct Even(Term);
///
/// impl IntoTerm for Even {
///     fn into_term(self, solver: &mut Solver) -> Result<Term, Error> {
///         solver.term(Op::Eq.of((Op::Mod.of((self.0, 2)), 0)))
///     }
/// }
///
/// let mut solver = Solver::new();
/// let x = solver.declare_const("x", Sort::INT)?;
/// solver.assert(Op::And.of((Even(x), Op::Lt.of((2, x, 4)))))?;
/// assert_eq!(solver.check()?, Answer::Unsat);
/// # Ok::<(), Error>(())
/// ```
pub trait IntoTerm {
    /// Builds the term in `solver`.
    fn into_term(self, solver: &mut Solver) -> Result<Term, Error>;
}

/// A list of terms: one [`IntoTerm`], a tuple of up to eight, or an array, slice or vector of any number.
///
/// The usual iterators of the standard library are lists too: those over slices, vectors and the keys or values of
/// maps, and what `map`, `filter`, `chain`, `flatten`, `take` and their like give. For any other, add `.map(|t| t)`.
///
/// ```
/// # use entente_core::*;
/// let mut solver = Solver::new();
/// let six = solver.term(6)?;
/// assert_eq!(solver.term(Op::Add.of(6))?, six);
/// assert_eq!(solver.term(Op::Add.of((1, BigInt::from(5))))?, six);
/// assert_eq!(solver.term(Op::Add.of(vec![1, 2, 3]))?, six);
/// assert_eq!(solver.term(Op::Add.of((0..3).map(|n| 2 * n)))?, six);
/// # Ok::<(), Error>(())
/// ```
pub trait IntoTerms {
    /// Builds the terms in `solver`, in their order.
    fn into_terms(self, solver: &mut Solver) -> Result<Vec<Term>, Error>;
}

/// An operator with its arguments, not yet built or checked. [`Op::of`] and [`Function::of`] make one.
#[derive(Clone, Copy, Debug)]
#[must_use = "nothing is built until a solver is given it"]
pub struct Application<A> {
    pub(super) op: Op,
    pub(super) arguments: A,
}

impl Op {
    /// This operator applied to `arguments`. See [`Op`] for an example.
    pub fn of<A: IntoTerms>(self, arguments: A) -> Application<A> {
        Application { op: self, arguments }
    }
}

impl Function {
    /// This function applied to `arguments`, which are `()` if it takes none. See [`Function`] for an example.
    pub fn of<A: IntoTerms>(self, arguments: A) -> Application<A> {
        Op::Apply(self).of(arguments)
    }
}

impl<A: IntoTerms> IntoTerm for Application<A> {
    fn into_term(self, solver: &mut Solver) -> Result<Term, Error> {
        let arguments = self.arguments.into_terms(solver)?;
        solver.apply(self.op, &arguments)
    }
}

impl IntoTerm for Term {
    fn into_term(self, solver: &mut Solver) -> Result<Term, Error> {
        solver.term_id(self).map(|_| self)
    }
}

impl IntoTerm for &Term {
    fn into_term(self, solver: &mut Solver) -> Result<Term, Error> {
        (*self).into_term(solver)
    }
}

impl IntoTerm for bool {
    fn into_term(self, _: &mut Solver) -> Result<Term, Error> {
        Ok(if self { Term::TRUE } else { Term::FALSE })
    }
}

impl IntoTerm for BigInt {
    fn into_term(self, solver: &mut Solver) -> Result<Term, Error> {
        solver.number(Integer::from(self).into(), SortId::INT)
    }
}

impl IntoTerm for BigRational {
    fn into_term(self, solver: &mut Solver) -> Result<Term, Error> {
        solver.number(fraction(self)?, SortId::REAL)
    }
}

pub(super) fn fraction(real: BigRational) -> Result<Rational, Error> {
    let (numerator, denominator) = real.into();
    let (numerator, denominator) = (Integer::from(numerator), Integer::from(denominator));
    // `BigRational::new_raw` lets this through.
    if denominator.is_zero() {
        return Err(Error::Sort("a fraction with the denominator 0 is not a Real".to_owned()));
    }
    Ok(Rational::ratio(&numerator, &denominator))
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl IntoTerm for $integer {
            fn into_term(self, solver: &mut Solver) -> Result<Term, Error> {
                BigInt::from(self).into_term(solver)
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl<T: IntoTerm> IntoTerms for T {
    fn into_terms(self, solver: &mut Solver) -> Result<Vec<Term>, Error> {
        Ok(vec![self.into_term(solver)?])
    }
}

impl IntoTerms for () {
    fn into_terms(self, _: &mut Solver) -> Result<Vec<Term>, Error> {
        Ok(Vec::new())
    }
}

impl<T: IntoTerm, const N: usize> IntoTerms for [T; N] {
    fn into_terms(self, solver: &mut Solver) -> Result<Vec<Term>, Error> {
        self.into_iter().map(|each| each.into_term(solver)).collect()
    }
}

impl<T: IntoTerm> IntoTerms for Vec<T> {
    fn into_terms(self, solver: &mut Solver) -> Result<Vec<Term>, Error> {
        self.into_iter().map(|each| each.into_term(solver)).collect()
    }
}

impl<T: IntoTerm + Clone> IntoTerms for &[T] {
    fn into_terms(self, solver: &mut Solver) -> Result<Vec<Term>, Error> {
        self.iter().map(|each| each.clone().into_term(solver)).collect()
    }
}

impl<T: IntoTerm + Clone, const N: usize> IntoTerms for &[T; N] {
    fn into_terms(self, solver: &mut Solver) -> Result<Vec<Term>, Error> {
        self.as_slice().into_terms(solver)
    }
}

impl<T: IntoTerm + Clone> IntoTerms for &Vec<T> {
    fn into_terms(self, solver: &mut Solver) -> Result<Vec<Term>, Error> {
        self.as_slice().into_terms(solver)
    }
}

macro_rules! tuple {
    ($($part:ident $place:tt)*) => {
        impl<$($part: IntoTerm),*> IntoTerms for ($($part),*) {
            fn into_terms(self, solver: &mut Solver) -> Result<Vec<Term>, Error> {
                Ok(vec![$(self.$place.into_term(solver)?),*])
            }
        }
    };
}
tuple!(A 0 B 1);
tuple!(A 0 B 1 C 2);
tuple!(A 0 B 1 C 2 D 3);
tuple!(A 0 B 1 C 2 D 3 E 4);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5 G 6);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7);
