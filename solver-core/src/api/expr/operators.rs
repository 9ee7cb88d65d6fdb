//! Rust's operators, on terms, expressions and applications.

use std::iter::Sum;
use std::ops::{
    Add, AddAssign, BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Mul, MulAssign, Neg, Not,
    Sub, SubAssign,
};

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Expr, Head, IntoExprs};
use crate::{Application, Op, Term};

macro_rules! binary {
    ([$($parameter:tt)*] $left:ty, $right:ty: $trait:ident $method:ident $head:ident $op:ident) => {
        impl<$($parameter)*> $trait<$right> for $left {
            type Output = Expr;

            fn $method(self, right: $right) -> Expr {
                Expr::new(Head::$head(Op::$op), [Expr::from(self), right.into()])
            }
        }
    };
}

macro_rules! unary {
    ([$($parameter:tt)*] $operand:ty: $trait:ident $method:ident $op:ident) => {
        impl<$($parameter)*> $trait for $operand {
            type Output = Expr;

            fn $method(self) -> Expr {
                Expr::apply(Op::$op, [self])
            }
        }
    };
}

macro_rules! arithmetic {
    ($parameters:tt $left:ty, $right:ty) => {
        binary!($parameters $left, $right: Add add Chain Add);
        binary!($parameters $left, $right: Sub sub Chain Sub);
        binary!($parameters $left, $right: Mul mul Apply Mul);
    };
}

macro_rules! operands {
    ($([$($parameter:tt)*] $operand:ty;)*) => {$(
        unary!([$($parameter)*] $operand: Neg neg Sub);
        unary!([$($parameter)*] $operand: Not not Not);
        binary!([R: Into<Expr>, $($parameter)*] $operand, R: BitAnd bitand Chain And);
        binary!([R: Into<Expr>, $($parameter)*] $operand, R: BitOr bitor Chain Or);
        binary!([R: Into<Expr>, $($parameter)*] $operand, R: BitXor bitxor Apply Xor);
        arithmetic!([R: Into<Expr>, $($parameter)*] $operand, R);
        // With a second primitive type here, Rust could not tell the type of `2 * x` in `(2 * x).equals(y)`.
        arithmetic!([$($parameter)*] i64, $operand);
        arithmetic!([$($parameter)*] BigInt, $operand);
        arithmetic!([$($parameter)*] BigRational, $operand);
    )*};
}

operands! {
    [] Term;
    [] &Term;
    [] Expr;
    [] &Expr;
    [A: IntoExprs] Application<A>;
}

macro_rules! assignments {
    ($($trait:ident $method:ident $operator:tt;)*) => {$(
        impl<R: Into<Expr>> $trait<R> for Expr {
            fn $method(&mut self, right: R) {
                *self = &*self $operator right;
            }
        }
    )*};
}

assignments! {
    AddAssign add_assign +;
    SubAssign sub_assign -;
    MulAssign mul_assign *;
    BitAndAssign bitand_assign &;
    BitOrAssign bitor_assign |;
    BitXorAssign bitxor_assign ^;
}

impl<T: Into<Expr>> Sum<T> for Expr {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        Expr::sum(terms)
    }
}
