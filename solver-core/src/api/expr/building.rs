//! From expressions to the terms of a solver, and back. Either way, a shared part is visited once.

use std::ptr;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Expr, Head, Node};
use crate::{Error, IntoTerm, Op, Solver, Sort, Term, TermView};

/// Nodes, by their addresses.
type Nodes = FxHashSet<*const Node>;

enum Step<'a> {
    Visit(&'a Node),
    /// The node's arguments are the finished terms from this place on.
    Apply(&'a Node, Op, usize),
}

impl IntoTerm for Expr {
    fn into_term(self, solver: &mut Solver) -> Result<Term, Error> {
        (&self).into_term(solver)
    }
}

impl IntoTerm for &Expr {
    fn into_term(self, solver: &mut Solver) -> Result<Term, Error> {
        let (shared, mut built) = (shared_nodes(&self.0), FxHashMap::default());
        let (mut steps, mut finished) = (vec![Step::Visit(&self.0)], Vec::new());
        while let Some(step) = steps.pop() {
            let term = match step {
                Step::Visit(node) => match (&node.head, built.get(&ptr::from_ref(node))) {
                    (_, Some(&term)) => term,
                    (Head::Term(term), _) => solver.term(term)?,
                    (Head::Value(value), _) => solver.term(value)?,
                    (&(Head::Apply(op) | Head::Chain(op)), _) => {
                        steps.push(Step::Apply(node, op, finished.len()));
                        steps.extend(operands(node, &shared).into_iter().rev().map(Step::Visit));
                        continue;
                    }
                },
                Step::Apply(node, op, first) => {
                    let term = solver.apply(op, &finished.split_off(first))?;
                    built.insert(ptr::from_ref(node), term);
                    term
                }
            };
            finished.push(term);
        }
        Ok(finished[0])
    }
}

/// The nodes that occur more than once below `root`.
fn shared_nodes(root: &Node) -> Nodes {
    let (mut seen, mut shared, mut pending) = (Nodes::default(), Nodes::default(), vec![root]);
    while let Some(node) = pending.pop() {
        if seen.insert(node) {
            pending.extend(node.parts.iter().map(|part| &*part.0).filter(|part| !part.parts.is_empty()));
        } else {
            shared.insert(node);
        }
    }
    shared
}

/// The parts of a node, with each link of its chain replaced by that link's parts. A shared link stays whole, or
/// doubling a sum again and again would take exponential room.
fn operands<'a>(node: &'a Node, shared: &Nodes) -> Vec<&'a Node> {
    let (mut found, mut pending) = (Vec::new(), Vec::from_iter(node.parts.iter().rev()));
    while let Some(Expr(part)) = pending.pop() {
        let is_link = match (&node.head, &part.head) {
            // Subtraction associates to the left alone.
            (Head::Chain(outer), Head::Chain(inner)) => {
                outer == inner && (*outer != Op::Sub || found.is_empty())
            }
            _ => false,
        };
        if is_link && !shared.contains(&ptr::from_ref(&**part)) {
            pending.extend(part.parts.iter().rev());
        } else {
            found.push(&**part);
        }
    }
    found
}

impl Solver {
    /// A copy of a term that outlives [`pop`](Self::pop), such as an interpolant that is needed in the next round.
    ///
    /// The copy refers only to the term's symbols, and to the sorts of its constant arrays, empty sets and universes.
    /// Using it after one of those has been popped gives [`Error::FreedHandle`].
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// solver.configure(Setting::ProduceInterpolants(true))?;
    /// let (x, y) = (solver.declare_const("x", Sort::INT)?, solver.declare_const("y", Sort::INT)?);
    /// solver.push()?;
    /// solver.assert_named("A", x.at_least(1) & y.greater_than(x))?;
    /// solver.assert_named("B", y.at_most(1))?;
    /// solver.check()?;
    /// let interpolant = solver.interpolants([["A"], ["B"]])?[0];
    /// let kept = solver.detach(interpolant)?;
    /// solver.pop()?;
    /// assert_eq!(solver.check_assuming(kept & y.equals(1))?, Answer::Unsat);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn detach(&self, term: Term) -> Result<Expr, Error> {
        let (mut copies, mut stack) = (FxHashMap::<Term, Expr>::default(), vec![term]);
        while let Some(&next) = stack.last() {
            if copies.contains_key(&next) {
                stack.pop();
                continue;
            }
            let copy = match self.view_term(next)? {
                TermView::Bool(truth) => truth.into(),
                TermView::Number(number) if self.sort_of(next)? == Sort::INT => number.to_integer().into(),
                TermView::Number(number) => number.into(),
                TermView::BitVector(bits) => bits.into(),
                TermView::Constant(_) => self.public_op(self.term_id(next)?)?.of(()).into(),
                TermView::Application(op, arguments) => {
                    let height = stack.len();
                    stack.extend(arguments.iter().filter(|argument| !copies.contains_key(argument)));
                    if stack.len() > height {
                        continue;
                    }
                    Expr::apply(op, arguments.iter().map(|argument| &copies[argument]))
                }
            };
            copies.insert(next, copy);
        }
        Ok(copies[&term].clone())
    }
}
