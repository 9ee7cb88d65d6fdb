//! Expressions that are written with Rust's operators, apart from any solver.
//!
//! An expression is an immutable graph of shared nodes, so an operator or a clone takes constant time. It may be
//! any depth: building, dropping and debugging it do not recurse.

mod building;
mod conversions;
mod methods;
mod operators;

use std::fmt;
use std::sync::Arc;

pub use conversions::IntoExprs;
pub use methods::TermOps;

use super::{Op, Term, Value};

/// A term that is not yet built or checked. Operators and the methods of [`TermOps`] make one, and every method
/// that takes a term takes it too, by value or by reference.
///
/// | Rust | SMT-LIB |
/// |---|---|
/// | `x + y`, `x - y`, `-x`, `x * 2`, `2 * x` | `+`, `-`, `*` |
/// | `!p`, `p & q`, `p \| q`, `p ^ q` | `not`, `and`, `or`, `xor` |
///
/// An operand is a [`Term`], an `Expr`, or an application such as `f.of(x)`. On the right it may also be any Rust
/// number, a truth value or a [`Value`]. A number on the left is an `i64`, a `BigInt` or a `BigRational`.
///
/// ```
/// # use entente_core::*;
/// let mut solver = Solver::new();
/// let (x, y) = (solver.declare_const("x", Sort::INT)?, solver.declare_const("y", Sort::INT)?);
/// let mut cost = 3 * x + y;
/// cost += 1;
/// let formula = solver.term(cost.at_most(9) & !x.equals(y))?;
/// assert_eq!(solver.term_text(formula)?, "(and (<= (+ (* 3 x) y 1) 9) (not (= x y)))");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
#[must_use = "nothing is built until a solver is given it"]
pub struct Expr(Arc<Node>);

struct Node {
    head: Head,
    parts: Vec<Expr>,
}

#[derive(Debug)]
enum Head {
    Term(Term),
    Value(Value),
    Apply(Op),
    /// An application that merges with others of its operator: `x + y + z` is one sum.
    Chain(Op),
}

impl Expr {
    /// The sum of any number of terms, which is 0 if there are none. [`Iterator::sum`] gives the same.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// assert_eq!(solver.term(Expr::sum(1..=4))?, solver.term(10)?);
    /// assert_eq!(solver.term(Expr::sum(1..1))?, solver.term(0)?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn sum(terms: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::new(Head::Chain(Op::Add), terms)
    }

    /// The conjunction of any number of formulas, which is true if there are none.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let x = solver.declare_const("x", Sort::INT)?;
    /// solver.assert(x.between(0, 3) & Expr::all((0..3).map(|n| x.differs_from(n))))?;
    /// solver.check()?;
    /// assert_eq!(solver.value(x)?.to_i64(), Some(3));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn all(formulas: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::new(Head::Chain(Op::And), formulas)
    }

    /// The disjunction of any number of formulas, which is false if there are none.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let x = solver.declare_const("x", Sort::INT)?;
    /// solver.assert(Expr::any([2, 3, 5].map(|prime| x.equals(prime))))?;
    /// assert_eq!(solver.check_assuming(x.equals(4))?, Answer::Unsat);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn any(formulas: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::new(Head::Chain(Op::Or), formulas)
    }

    /// No two of the terms are equal, which is true if there are fewer than two.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let p = solver.declare_const("p", Sort::BOOL)?;
    /// assert_eq!(solver.check_assuming(Expr::distinct([p]))?, Answer::Sat);
    /// assert_eq!(solver.check_assuming(Expr::distinct([p, Term::TRUE, Term::FALSE]))?, Answer::Unsat);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn distinct(terms: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::apply(Op::Distinct, terms)
    }

    fn apply(op: Op, parts: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::new(Head::Apply(op), parts)
    }

    fn leaf(head: Head) -> Self {
        Self(Arc::new(Node { head, parts: Vec::new() }))
    }

    fn new(head: Head, parts: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self(Arc::new(Node { head, parts: parts.into_iter().map(Into::into).collect() }))
    }
}

/// Takes the parts out of each node that goes, so that its own drop has nothing to descend into.
impl Drop for Node {
    fn drop(&mut self) {
        while let Some(Expr(part)) = self.parts.pop() {
            if let Some(mut last_owned) = Arc::into_inner(part) {
                self.parts.append(&mut last_owned.parts);
            }
        }
    }
}

/// Only the heads of the parts, since the whole may be very deep or very large.
impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts: Vec<&Head> = self.0.parts.iter().map(|part| &part.0.head).collect();
        f.debug_struct("Expr").field("head", &self.0.head).field("parts", &parts).finish()
    }
}
