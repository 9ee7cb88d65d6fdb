//! Copying a solver: what it was told, and nothing that it has found out.

use super::{Error, Member};
use crate::Solver;

impl Solver {
    /// A second solver with the same declarations, assertions, levels, options and deadline. From then on the two
    /// are independent, and can work on different threads.
    ///
    /// A handle from before the copy works in both. One that either makes later is foreign to the other.
    ///
    /// The copy has no model or refutation, no learned clauses and no observer. Its statistics start at zero, and it
    /// has its own interrupter. It fails if the solver has a [`Theory`](crate::Theory) that gives no
    /// [copy of itself](crate::Theory::boxed_clone).
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let x = solver.declare_const("x", Sort::INT)?;
    /// solver.assert(x.at_least(0))?;
    /// let mut copy = solver.try_clone()?;
    /// copy.assert(x.less_than(0))?;
    /// assert_eq!((solver.check()?, copy.check()?), (Answer::Sat, Answer::Unsat));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn try_clone(&self) -> Result<Self, Error> {
        let theories =
            self.theories.iter().map(Member::try_clone).collect::<Option<_>>().ok_or_else(|| {
                Error::Refused(
                    "a theory cannot be copied: it has no boxed_clone, or is in a check".to_owned(),
                )
            })?;
        Ok(Self {
            context: self.context.copy(),
            environment: self.environment.clone(),
            generations: self.generations.fork(&self.context.language),
            theories,
            script: self.script.clone(),
            initial_options: self.initial_options.clone(),
            ..Self::default()
        })
    }
}
