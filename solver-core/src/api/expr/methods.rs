//! The operators that Rust has no sign for.
//!
//! They are in a trait, so that they shadow no method that a program has given to `Term` itself.

use super::{Expr, IntoExprs};
use crate::{Application, Op, Term};

/// Comparisons and other operators, as methods of [`Term`], [`Expr`] and applications.
///
/// Rust's `==` and `<`, like its `eq` and `lt`, compare handles and build no formula.
///
/// ```
/// use entente_core::{Answer, Solver, Sort, TermOps};
///
/// let mut solver = Solver::new();
/// let x = solver.declare_const("x", Sort::INT)?;
/// let magnitude = x.less_than(0).ite(-x, x);
/// assert_eq!(solver.check_assuming(magnitude.less_than(0))?, Answer::Unsat);
/// # Ok::<(), entente_core::Error>(())
/// ```
pub trait TermOps: Clone + Into<Expr> {
    /// `=`, at any sort.
    ///
    /// ```
    /// # use entente_core::*;
    /// # let mut solver = Solver::new();
    /// # let x = solver.declare_const("x", Sort::INT)?;
    /// let term = solver.term(x.equals(1))?;
    /// assert_eq!(solver.term_text(term)?, "(= x 1)");
    /// # Ok::<(), Error>(())
    /// ```
    fn equals(&self, other: impl Into<Expr>) -> Expr {
        Expr::apply(Op::Eq, [self.clone().into(), other.into()])
    }

    /// `distinct`, at any sort.
    ///
    /// ```
    /// # use entente_core::*;
    /// # let mut solver = Solver::new();
    /// # let x = solver.declare_const("x", Sort::INT)?;
    /// let term = solver.term(x.differs_from(1))?;
    /// assert_eq!(solver.term_text(term)?, "(distinct x 1)");
    /// # Ok::<(), Error>(())
    /// ```
    fn differs_from(&self, other: impl Into<Expr>) -> Expr {
        Expr::apply(Op::Distinct, [self.clone().into(), other.into()])
    }

    /// `<`.
    ///
    /// ```
    /// # use entente_core::*;
    /// # let mut solver = Solver::new();
    /// # let x = solver.declare_const("x", Sort::INT)?;
    /// let term = solver.term(x.less_than(1))?;
    /// assert_eq!(solver.term_text(term)?, "(< x 1)");
    /// # Ok::<(), Error>(())
    /// ```
    fn less_than(&self, other: impl Into<Expr>) -> Expr {
        Expr::apply(Op::Lt, [self.clone().into(), other.into()])
    }

    /// `<=`.
    ///
    /// ```
    /// # use entente_core::*;
    /// # let mut solver = Solver::new();
    /// # let x = solver.declare_const("x", Sort::INT)?;
    /// let term = solver.term(x.at_most(1))?;
    /// assert_eq!(solver.term_text(term)?, "(<= x 1)");
    /// # Ok::<(), Error>(())
    /// ```
    fn at_most(&self, other: impl Into<Expr>) -> Expr {
        Expr::apply(Op::Le, [self.clone().into(), other.into()])
    }

    /// `>`.
    ///
    /// ```
    /// # use entente_core::*;
    /// # let mut solver = Solver::new();
    /// # let x = solver.declare_const("x", Sort::INT)?;
    /// let term = solver.term(x.greater_than(1))?;
    /// assert_eq!(solver.term_text(term)?, "(> x 1)");
    /// # Ok::<(), Error>(())
    /// ```
    fn greater_than(&self, other: impl Into<Expr>) -> Expr {
        Expr::apply(Op::Gt, [self.clone().into(), other.into()])
    }

    /// `>=`.
    ///
    /// ```
    /// # use entente_core::*;
    /// # let mut solver = Solver::new();
    /// # let x = solver.declare_const("x", Sort::INT)?;
    /// let term = solver.term(x.at_least(1))?;
    /// assert_eq!(solver.term_text(term)?, "(>= x 1)");
    /// # Ok::<(), Error>(())
    /// ```
    fn at_least(&self, other: impl Into<Expr>) -> Expr {
        Expr::apply(Op::Ge, [self.clone().into(), other.into()])
    }

    /// At least `low` and at most `high`.
    ///
    /// ```
    /// # use entente_core::*;
    /// # let mut solver = Solver::new();
    /// # let x = solver.declare_const("x", Sort::INT)?;
    /// let term = solver.term(x.between(1, 9))?;
    /// assert_eq!(solver.term_text(term)?, "(and (<= 1 x) (<= x 9))");
    /// # Ok::<(), Error>(())
    /// ```
    fn between(&self, low: impl Into<Expr>, high: impl Into<Expr>) -> Expr {
        Expr::apply(Op::Le, [low.into(), self.clone().into(), high.into()])
    }

    /// `=>`.
    ///
    /// ```
    /// # use entente_core::*;
    /// # let mut solver = Solver::new();
    /// # let x = solver.declare_const("x", Sort::INT)?;
    /// # let p = solver.declare_const("p", Sort::BOOL)?;
    /// let term = solver.term(p.implies(x.equals(1)))?;
    /// assert_eq!(solver.term_text(term)?, "(=> p (= x 1))");
    /// # Ok::<(), Error>(())
    /// ```
    fn implies(&self, conclusion: impl Into<Expr>) -> Expr {
        Expr::apply(Op::Implies, [self.clone().into(), conclusion.into()])
    }

    /// `then` if this formula holds, and else `otherwise`.
    ///
    /// ```
    /// # use entente_core::*;
    /// # let mut solver = Solver::new();
    /// # let p = solver.declare_const("p", Sort::BOOL)?;
    /// let term = solver.term(p.ite(1, 0))?;
    /// assert_eq!(solver.term_text(term)?, "(ite p 1 0)");
    /// # Ok::<(), Error>(())
    /// ```
    fn ite(&self, then: impl Into<Expr>, otherwise: impl Into<Expr>) -> Expr {
        Expr::apply(Op::Ite, [self.clone().into(), then.into(), otherwise.into()])
    }

    /// The element of this array at `index`.
    ///
    /// ```
    /// # use entente_core::*;
    /// # let mut solver = Solver::new();
    /// # let sort = solver.array_sort(Sort::INT, Sort::INT)?;
    /// # let a = solver.declare_const("a", sort)?;
    /// let term = solver.term(a.select(3))?;
    /// assert_eq!(solver.term_text(term)?, "(select a 3)");
    /// # Ok::<(), Error>(())
    /// ```
    fn select(&self, index: impl Into<Expr>) -> Expr {
        Expr::apply(Op::Select, [self.clone().into(), index.into()])
    }

    /// This array with `element` at `index`.
    ///
    /// ```
    /// # use entente_core::*;
    /// # let mut solver = Solver::new();
    /// # let sort = solver.array_sort(Sort::INT, Sort::INT)?;
    /// # let a = solver.declare_const("a", sort)?;
    /// let term = solver.term(a.store(3, 7))?;
    /// assert_eq!(solver.term_text(term)?, "(store a 3 7)");
    /// # Ok::<(), Error>(())
    /// ```
    fn store(&self, index: impl Into<Expr>, element: impl Into<Expr>) -> Expr {
        Expr::apply(Op::Store, [self.clone().into(), index.into(), element.into()])
    }
}

impl TermOps for Term {}

impl TermOps for Expr {}

impl<A: IntoExprs + Clone> TermOps for Application<A> {}
