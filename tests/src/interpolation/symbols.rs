//! Which declared symbols a term has. A macro stands for those of its body.

use std::collections::{BTreeMap, BTreeSet};

use super::tree::{Node, Tree};
use crate::Sexp;

pub(super) struct Symbols(BTreeMap<Sexp, BTreeSet<Sexp>>);

impl Symbols {
    pub fn new(declarations: &[Sexp]) -> Self {
        // No partition has a quantifier, so as symbols they are never shared.
        let alone = |name: Sexp| (name.clone(), BTreeSet::from([name]));
        let mut symbols = Self(["forall", "exists"].map(Sexp::from).map(alone).into());
        for command in declarations {
            match (command.head(), command.items()) {
                ("declare-const" | "declare-fun", [_, name, ..]) => symbols.0.extend([alone(name.clone())]),
                ("define-const" | "define-fun", [_, name, .., body]) => {
                    symbols.0.insert(name.clone(), symbols.of([body]));
                }
                _ => {}
            }
        }
        symbols
    }

    /// A symbol of the term that is neither in the background nor both inside and outside the node's subtree.
    pub fn first_unshared(&self, term: &Sexp, tree: &Tree, node: usize) -> Option<Sexp> {
        let of_nodes = |nodes: &[Node]| self.of(nodes.iter().flat_map(|node| &node.formulas));
        let first = tree.first_below(node);
        let inside = of_nodes(&tree.nodes[first..=node]);
        let outside = &of_nodes(&tree.nodes[..first]) | &of_nodes(&tree.nodes[node + 1..]);
        let shared = &(&inside & &outside) | &self.of(&tree.background);
        self.of([term]).difference(&shared).next().cloned()
    }

    fn of<'a>(&self, terms: impl IntoIterator<Item = &'a Sexp>) -> BTreeSet<Sexp> {
        let (mut pending, mut found): (Vec<&Sexp>, _) = (terms.into_iter().collect(), BTreeSet::new());
        while let Some(term) = pending.pop() {
            pending.extend(term.items());
            found.extend(self.0.get(term).into_iter().flatten().cloned());
        }
        found
    }
}
