//! Assertions, levels and queries.

use entente_logic::SortId;
use entente_smtlib::Namespace;

use super::terms::at_sort;
use super::{Error, IntoTerm, IntoTerms, Term};
use crate::script::Written;
use crate::{Answer, Solver};

impl Solver {
    /// Asserts a formula, until the present level is popped.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let x = solver.declare_const("x", Sort::INT)?;
    /// solver.assert(Op::Gt.of((x, 0)))?;
    /// assert!(matches!(solver.assert(x), Err(Error::Sort(_))));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn assert(&mut self, formula: impl IntoTerm) -> Result<(), Error> {
        let formula = self.term(formula).and_then(|term| self.formula(term))?;
        self.add_assertion(formula, None);
        Ok(())
    }

    /// Asserts a formula under a name, by which cores and requests for interpolants know it. As with
    /// `:named`, the name must be free, and stands for the formula in SMT-LIB text.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let p = solver.declare_const("p", Sort::BOOL)?;
    /// solver.assert_named("premise", p)?;
    /// assert_eq!(solver.parse_term("premise")?, p);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn assert_named(&mut self, name: &str, formula: impl IntoTerm) -> Result<(), Error> {
        let formula = self.term(formula).and_then(|term| self.formula(term))?;
        self.check_free(Namespace::Functions, name)?;
        self.environment.bind_label(name, formula.term);
        self.add_assertion(formula, Some(name.to_owned()));
        Ok(())
    }

    /// Opens a level. Scripts and methods share one stack of levels.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// solver.push()?;
    /// solver.assert(false)?;
    /// assert_eq!((solver.levels(), solver.check()?), (1, Answer::Unsat));
    /// solver.pop()?;
    /// assert_eq!((solver.levels(), solver.check()?), (0, Answer::Sat));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn push(&mut self) -> Result<(), Error> {
        self.require_definitions().map_err(Error::of_request)?;
        self.push_levels(1).map_err(|error| Error::TooLarge(error.to_string()))
    }

    /// Leaves the latest level, and frees the assertions, declarations, sorts and terms that were first made
    /// in it. To keep a term, such as an interpolant, [`detach`](Self::detach) it first.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let x = solver.declare_const("x", Sort::INT)?;
    /// solver.push()?;
    /// let inner = solver.term(Op::Abs.of(x))?;
    /// let kept = solver.detach(inner)?;
    /// solver.pop()?;
    /// assert_eq!(solver.term(kept)?, solver.term(Op::Abs.of(x))?);
    /// assert_eq!(solver.pop(), Err(Error::NoLevel));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn pop(&mut self) -> Result<(), Error> {
        self.pop_levels(1).map_err(|_| Error::NoLevel)
    }

    /// The number of open levels. See [`push`](Self::push) for an example.
    pub fn levels(&self) -> u64 {
        self.environment.depth()
    }

    /// Frees all levels, assertions, declarations and terms, and forgets the options that scripts have set.
    /// Options set by methods stay, as do the observer, the interrupter, the deadline and the statistics.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let x = solver.declare_const("x", Sort::INT)?;
    /// solver.reset();
    /// assert_ne!(solver.declare_const("x", Sort::INT)?, x);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn reset(&mut self) {
        self.start_over();
    }

    /// Decides the assertions. A limit or an interrupt is no error: it gives [`Answer::Unknown`].
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let x = solver.declare_const("x", Sort::INT)?;
    /// solver.assert(Op::Lt.of((0, x, 1)))?;
    /// assert_eq!(solver.check()?, Answer::Unsat);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn check(&mut self) -> Result<Answer, Error> {
        self.check_assuming(())
    }

    /// Decides the assertions together with any formulas, which hold for this query alone.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let p = solver.declare_const("p", Sort::BOOL)?;
    /// assert_eq!(solver.check_assuming((p, Op::Not.of(p)))?, Answer::Unsat);
    /// assert_eq!(solver.check()?, Answer::Sat);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn check_assuming(&mut self, assumptions: impl IntoTerms) -> Result<Answer, Error> {
        let terms = assumptions.into_terms(self)?;
        let formulas = terms.into_iter().map(|term| self.formula(term)).collect::<Result<_, _>>()?;
        self.query(formulas).map_err(Error::of_request)
    }

    pub(super) fn formula(&mut self, term: Term) -> Result<Written, Error> {
        let term = self.term_id(term)?;
        Ok(Written { term: at_sort(&mut self.context.language, term, SortId::BOOL)?, text: None })
    }
}
