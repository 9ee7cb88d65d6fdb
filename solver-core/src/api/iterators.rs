//! Iterators as lists of arguments.
//!
//! One implementation for every `Iterator` would overlap with that for every single term, since a user's type may be
//! both. So the iterators of the standard library are listed.

use std::collections::{btree_map, btree_set, hash_map, hash_set, vec_deque};
use std::{array, iter, slice, vec};

use super::{Error, Expr, IntoExprs, IntoTerm, IntoTerms, Term};
use crate::Solver;

macro_rules! iterators {
    ($([$($parameter:tt)*] $iterator:ty;)*) => {$(
        impl<$($parameter)*> IntoTerms for $iterator where Self: Iterator<Item: IntoTerm> {
            fn into_terms(self, solver: &mut Solver) -> Result<Vec<Term>, Error> {
                self.map(|each| each.into_term(solver)).collect()
            }
        }

        impl<$($parameter)*> IntoExprs for $iterator where Self: Iterator<Item: Into<Expr>> {
            fn into_exprs(self) -> Vec<Expr> {
                self.map(Into::into).collect()
            }
        }
    )*};
}

iterators! {
    [T, const N: usize] array::IntoIter<T, N>;
    [T] slice::Iter<'_, T>;
    [T] vec::IntoIter<T>;
    [T] vec_deque::Iter<'_, T>;
    [T] btree_set::Iter<'_, T>;
    [T] hash_set::Iter<'_, T>;
    [K, V] btree_map::Keys<'_, K, V>;
    [K, V] btree_map::Values<'_, K, V>;
    [K, V] hash_map::Keys<'_, K, V>;
    [K, V] hash_map::Values<'_, K, V>;
    [A, B] iter::Chain<A, B>;
    [I] iter::Cloned<I>;
    [I] iter::Copied<I>;
    [I, P] iter::Filter<I, P>;
    [I, F] iter::FilterMap<I, F>;
    [I, U: IntoIterator, F] iter::FlatMap<I, U, F>;
    [I: Iterator<Item: IntoIterator>] iter::Flatten<I>;
    [I, F] iter::Map<I, F>;
    [I, F] iter::MapWhile<I, F>;
    [I] iter::Rev<I>;
    [I] iter::Skip<I>;
    [I, P] iter::SkipWhile<I, P>;
    [I] iter::StepBy<I>;
    [I] iter::Take<I>;
    [I, P] iter::TakeWhile<I, P>;
}
