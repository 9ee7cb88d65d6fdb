//! The partitions that a request names.

use crate::Sexp;
use crate::script::{Assertion, Query};

pub(crate) struct Tree {
    /// In post-order, as the interpolants come. The root is last, and has none.
    pub nodes: Vec<Node>,
    /// The assertions that the request does not name, and the assumptions.
    pub background: Vec<Sexp>,
}

pub(crate) struct Node {
    pub formulas: Vec<Sexp>,
    pub children: Vec<usize>,
}

impl Tree {
    /// Nothing if the request is malformed, as shrinking often leaves it.
    pub fn read(request: &Sexp, query: &Query) -> Option<Self> {
        let mut tree = Self { nodes: Vec::new(), background: query.assumptions.clone() };
        let mut unused = query.assertions.clone();
        tree.read_subtree(&request.items()[1..], &mut unused)?;
        tree.background.extend(unused.into_iter().map(|assertion| assertion.formula));
        (tree.nodes.len() > 1).then_some(tree)
    }

    /// The first node of the subtree that ends at `node`.
    pub fn first_below(&self, node: usize) -> usize {
        self.nodes[node].children.first().map_or(node, |&child| self.first_below(child))
    }

    /// Returns the root. A partition is the parent of the one before it and of the subtrees between them.
    fn read_subtree(&mut self, items: &[Sexp], unused: &mut Vec<Assertion>) -> Option<usize> {
        let is_subtree = |item: &Sexp| item.as_atom().is_none() && item.head() != "and";
        if is_subtree(items.first()?) || is_subtree(items.last()?) {
            return None;
        }
        let mut children = Vec::new();
        for item in items {
            if is_subtree(item) {
                children.push(self.read_subtree(item.items(), unused)?);
                continue;
            }
            let names = item.items().get(1..).unwrap_or(std::slice::from_ref(item));
            let take = |name| {
                let place = unused.iter().position(|assertion| assertion.name.as_ref() == Some(name))?;
                Some(unused.remove(place).formula)
            };
            let formulas =
                names.iter().map(take).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty())?;
            self.nodes.push(Node { formulas, children });
            children = vec![self.nodes.len() - 1];
        }
        children.pop()
    }
}
