//! The formulas of a request, by the nodes of its tree.

use entente_logic::{FunctionId, Op, TermId, Terms};
use entente_proof::Tree;
use rustc_hash::FxHashSet;

/// The formulas of a request.
pub(super) struct Problem {
    /// Those of each node, and the first node of its subtree.
    pub nodes: Vec<(Vec<TermId>, usize)>,
    pub background: Vec<TermId>,
}

impl Problem {
    pub fn new(formulas: &[TermId], tree: &Tree) -> Self {
        let nodes = tree.subtree_starts.iter().map(|&start| (Vec::new(), start)).collect();
        let mut problem = Self { nodes, background: Vec::new() };
        for (&formula, node) in formulas.iter().zip(&tree.nodes) {
            node.map_or(&mut problem.background, |node| &mut problem.nodes[node].0).push(formula);
        }
        problem
    }

    /// The nodes before `end` whose parents are not, from `start` on.
    pub fn roots(&self, start: usize, end: usize) -> impl Iterator<Item = usize> {
        let earlier = |&end: &usize| self.nodes.get(end.checked_sub(1)?).map(|node| node.1);
        std::iter::successors(Some(end), earlier).take_while(move |&end| end > start).map(|end| end - 1)
    }

    /// What implies the interpolant of `node`: its formulas, and the interpolants of its children.
    pub fn premises(&self, node: usize, found: &[TermId]) -> Vec<TermId> {
        let (own, start) = &self.nodes[node];
        own.iter().copied().chain(self.roots(*start, node).map(|child| found[child])).collect()
    }

    pub fn formulas_of(&self, nodes: impl Iterator<Item = usize>) -> Vec<TermId> {
        nodes.flat_map(|node| &self.nodes[node].0).copied().collect()
    }
}

pub(super) fn symbols(terms: &Terms, formulas: &[TermId]) -> FxHashSet<FunctionId> {
    let (mut symbols, mut seen, mut pending) =
        (FxHashSet::default(), FxHashSet::default(), formulas.to_vec());
    while let Some(term) = pending.pop() {
        if seen.insert(term) {
            pending.extend(terms.arguments(term));
            symbols.extend(if let Op::Apply(symbol) = terms.op(term) { Some(symbol) } else { None });
        }
    }
    symbols
}
