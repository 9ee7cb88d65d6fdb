//! The Rust values that can be operands.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Expr, Head};
use crate::{Application, Term, Value};

/// The arguments of an application that can be an operand, as in `f.of((x, 1)) + y`.
///
/// They are one value that converts into an [`Expr`], or a tuple, list or iterator of such values, in the forms
/// that [`IntoTerms`](crate::IntoTerms) takes.
///
/// ```
/// # use entente_core::*;
/// let mut solver = Solver::new();
/// let x = solver.declare_const("x", Sort::INT)?;
/// let even = solver.term(Op::Mod.of((x + 1, 2)).equals(0))?;
/// assert_eq!(solver.term_text(even)?, "(= (mod (+ x 1) 2) 0)");
/// # Ok::<(), Error>(())
/// ```
pub trait IntoExprs {
    /// The expressions, in their order.
    fn into_exprs(self) -> Vec<Expr>;
}

impl<A: IntoExprs> From<Application<A>> for Expr {
    fn from(application: Application<A>) -> Self {
        Self::apply(application.op, application.arguments.into_exprs())
    }
}

impl From<Term> for Expr {
    fn from(term: Term) -> Self {
        Self::leaf(Head::Term(term))
    }
}

impl From<Value> for Expr {
    fn from(value: Value) -> Self {
        Self::leaf(Head::Value(value))
    }
}

impl From<bool> for Expr {
    fn from(truth: bool) -> Self {
        Value::Bool(truth).into()
    }
}

impl From<BigRational> for Expr {
    fn from(real: BigRational) -> Self {
        Value::Real(real).into()
    }
}

impl From<BigInt> for Expr {
    fn from(integer: BigInt) -> Self {
        Value::Int(integer).into()
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Expr {
            fn from(integer: $integer) -> Self {
                BigInt::from(integer).into()
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! references {
    ($($owned:ty)*) => {$(
        impl From<&$owned> for Expr {
            fn from(borrowed: &$owned) -> Self {
                <$owned>::clone(borrowed).into()
            }
        }
    )*};
}
references!(Expr Term Value bool BigInt BigRational i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl<T: Into<Expr>> IntoExprs for T {
    fn into_exprs(self) -> Vec<Expr> {
        vec![self.into()]
    }
}

impl IntoExprs for () {
    fn into_exprs(self) -> Vec<Expr> {
        Vec::new()
    }
}

impl<T: Into<Expr>, const N: usize> IntoExprs for [T; N] {
    fn into_exprs(self) -> Vec<Expr> {
        self.into_iter().into_exprs()
    }
}

impl<T: Into<Expr>> IntoExprs for Vec<T> {
    fn into_exprs(self) -> Vec<Expr> {
        self.into_iter().into_exprs()
    }
}

impl<T: Into<Expr> + Clone> IntoExprs for &[T] {
    fn into_exprs(self) -> Vec<Expr> {
        self.iter().cloned().into_exprs()
    }
}

impl<T: Into<Expr> + Clone, const N: usize> IntoExprs for &[T; N] {
    fn into_exprs(self) -> Vec<Expr> {
        self.as_slice().into_exprs()
    }
}

impl<T: Into<Expr> + Clone> IntoExprs for &Vec<T> {
    fn into_exprs(self) -> Vec<Expr> {
        self.as_slice().into_exprs()
    }
}

macro_rules! tuple {
    ($($part:ident $place:tt)*) => {
        impl<$($part: Into<Expr>),*> IntoExprs for ($($part),*) {
            fn into_exprs(self) -> Vec<Expr> {
                vec![$(self.$place.into()),*]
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
