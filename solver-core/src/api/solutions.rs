//! Enumerating solutions, by a blocking clause for each. The clauses lie in a level of their own.

use std::collections::BTreeMap;
use std::iter::FusedIterator;

use super::{Error, Expr, IntoTerms, Sort, Term, TermOps, Value};
use crate::{Answer, Solver};

/// The iterator of [`Solver::solutions`]. Dropping it gives the solver back, with its assertions and levels as they
/// were.
#[derive(Debug)]
#[must_use = "nothing is solved until it is iterated"]
pub struct Solutions<'a> {
    solver: &'a mut Solver,
    terms: Vec<Term>,
    state: State,
}

#[derive(Debug)]
enum State {
    Fresh,
    /// This solution has been given, and is not yet blocked.
    After(Vec<Value>),
    Ended,
}

impl Solver {
    /// Each combination of values that `terms` can have under the assertions, once, in no particular order.
    ///
    /// Every step is a query with its own limits. If one answers `unknown`, the last item is [`Error::Unknown`]; so
    /// an iterator that ends with no error has given all solutions. There may be infinitely many. The model or
    /// refutation of the last query is gone afterwards.
    ///
    /// Elements of a declared sort have no names, so solutions count as different only if they differ in which of
    /// those terms are equal. A solution with such an element inside an array, a set or a datatype value cannot be
    /// excluded, and is followed by [`Error::Refused`].
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let (x, y) = (solver.declare_const("x", Sort::INT)?, solver.declare_const("y", Sort::INT)?);
    /// solver.assert(x.between(1, 3) & y.greater_than(x))?;
    /// let mut found = Vec::new();
    /// for solution in solver.solutions(x)? {
    ///     found.extend(solution?[0].to_i64());
    /// }
    /// found.sort();
    /// assert_eq!(found, [1, 2, 3]);
    /// assert_eq!(solver.check()?, Answer::Sat);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn solutions(&mut self, terms: impl IntoTerms) -> Result<Solutions<'_>, Error> {
        let terms = terms.into_terms(self)?;
        self.term_ids(&terms)?;
        self.push()?;
        Ok(Solutions { solver: self, terms, state: State::Fresh })
    }
}

impl Solutions<'_> {
    /// The state stays `Ended` unless there is another solution.
    fn advance(&mut self) -> Result<Option<Vec<Value>>, Error> {
        match std::mem::replace(&mut self.state, State::Ended) {
            State::Fresh => {}
            State::After(values) => self.solver.assert(!description(&self.terms, values))?,
            State::Ended => return Ok(None),
        }
        match self.solver.check()? {
            Answer::Sat => {
                let values = self.solver.values(&self.terms)?;
                self.state = State::After(values.clone());
                Ok(Some(values))
            }
            Answer::Unsat => Ok(None),
            Answer::Unknown(reason) => Err(Error::Unknown(reason)),
        }
    }
}

/// The formula that `terms` have these values, up to a renaming of the elements of declared sorts.
fn description(terms: &[Term], values: Vec<Value>) -> Expr {
    let mut representatives = BTreeMap::<Sort, BTreeMap<u64, Term>>::new();
    let mut facts = Vec::new();
    for (&term, value) in terms.iter().zip(values) {
        match value {
            Value::Bool(truth) => facts.push(if truth { term.into() } else { !term }),
            Value::Element(sort, number) => {
                let first = *representatives.entry(sort).or_default().entry(number).or_insert(term);
                facts.extend((first != term).then(|| term.equals(first)));
            }
            value => facts.push(term.equals(value)),
        }
    }
    facts.extend(representatives.values().map(|of_sort| Expr::distinct(of_sort.values())));
    Expr::all(facts)
}

impl Iterator for Solutions<'_> {
    type Item = Result<Vec<Value>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}

impl FusedIterator for Solutions<'_> {}

impl Drop for Solutions<'_> {
    fn drop(&mut self) {
        // Only a theory that resets the solver in mid-query can have taken the level, and that query has failed.
        let _ = self.solver.pop();
    }
}
