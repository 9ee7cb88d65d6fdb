//! Interpolants, for sequences and trees of named assertions.

use super::{Error, Term};
use crate::Solver;

/// A node of the tree that [`Solver::tree_interpolants`] takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partition {
    names: Vec<String>,
    children: Vec<usize>,
}

impl Partition {
    /// A node with the assertions of these names, whose children are at these positions in the list of nodes.
    pub fn new(
        names: impl IntoIterator<Item = impl Into<String>>,
        children: impl IntoIterator<Item = usize>,
    ) -> Self {
        Self { names: names.into_iter().map(Into::into).collect(), children: children.into_iter().collect() }
    }
}

impl Solver {
    /// After `unsat`, an interpolant for each cut in a sequence of groups of named assertions. It needs the
    /// option `produce-interpolants` or `produce-proofs`.
    ///
    /// Each interpolant follows from the one before it and the group between them, and the last contradicts
    /// the last group. It holds only symbols that occur on both sides of its cut. Assertions that are in no
    /// group are background, which every side may use. The terms belong to the present level, and
    /// [`detach`](Self::detach) keeps one beyond it.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// solver.set_option("produce-interpolants", "true")?;
    /// let (x, y) = (solver.declare_const("x", Sort::INT)?, solver.declare_const("y", Sort::INT)?);
    /// solver.assert_named("A", Op::Lt.of((0, x, y)))?;
    /// solver.assert_named("B", Op::Le.of((y, 1)))?;
    /// assert_eq!(solver.check()?, Answer::Unsat);
    /// let interpolant = solver.interpolants([["A"], ["B"]])?[0];
    /// assert_eq!(solver.substitute(interpolant, [(x, y)])?, interpolant, "x is local to A");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn interpolants(
        &mut self,
        groups: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<String>>>,
    ) -> Result<Vec<Term>, Error> {
        let chain =
            groups.into_iter().enumerate().map(|(place, names)| Partition::new(names, place.checked_sub(1)));
        self.tree_interpolants(chain)
    }

    /// Like [`interpolants`](Self::interpolants), for a tree whose nodes are listed in post-order: each after
    /// the subtrees of its children, and the root last.
    ///
    /// There is an interpolant for each node but the root. It follows from the node's assertions and the
    /// interpolants of its children, and holds only symbols that occur both inside and outside its subtree.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// solver.set_option("produce-interpolants", "true")?;
    /// let (x, y) = (solver.declare_const("x", Sort::INT)?, solver.declare_const("y", Sort::INT)?);
    /// solver.assert_named("left", Op::Gt.of((x, 0)))?;
    /// solver.assert_named("right", Op::Gt.of((y, 0)))?;
    /// solver.assert_named("root", Op::Lt.of((Op::Add.of((x, y)), 0)))?;
    /// assert_eq!(solver.check()?, Answer::Unsat);
    /// let tree = [Partition::new(["left"], []), Partition::new(["right"], []), Partition::new(["root"], [0, 1])];
    /// assert_eq!(solver.tree_interpolants(tree)?.len(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn tree_interpolants(
        &mut self,
        tree: impl IntoIterator<Item = Partition>,
    ) -> Result<Vec<Term>, Error> {
        let node = |Partition { names, children }| entente_smtlib::Partition { names, children };
        let tree: Vec<_> = tree.into_iter().map(node).collect();
        let interpolants = self.request(|solver| solver.context.interpolants(&tree))?;
        Ok(interpolants.into_iter().map(|term| self.term_handle(term)).collect())
    }
}
