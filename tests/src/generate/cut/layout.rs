//! The commands of a cut problem: named assertions among levels and earlier queries, then the requests.

use super::{Cut, Cutter};
use crate::interpolation::REQUEST;
use crate::{Sexp, list};

impl Cutter {
    pub(super) fn lay_out(&mut self, Cut { partitions, background }: Cut) -> Vec<Sexp> {
        let mut assertions = Vec::new();
        let mut nodes: Vec<Sexp> =
            partitions.into_iter().map(|formulas| self.name_partition(formulas, &mut assertions)).collect();
        let mut query = list!["check-sat"];
        if !background.is_empty() && self.dice().chance(40) {
            query = list!["check-sat-assuming", Sexp::list(background)];
        } else if !background.is_empty() {
            self.features.push("background");
            for formula in background {
                let is_named = self.dice().chance(30);
                assertions.push(if is_named { self.named(formula).1 } else { list!["assert", formula] });
            }
        }
        if self.dice().chance(50) {
            self.dice().shuffle(&mut assertions);
        }
        let mut commands = self.declarations.clone();
        let is_incremental = self.dice().chance(25);
        for assertion in assertions {
            if is_incremental {
                commands.extend(self.interlude());
            }
            commands.push(assertion);
        }
        commands.push(query);
        for _ in 0..self.dice().pick(&[1, 1, 1, 2]) {
            let tree = if self.dice().chance(50) { self.tree(&nodes) } else { nodes.clone() };
            if tree != nodes {
                self.features.push("tree");
            }
            commands.push(Sexp::apply(REQUEST, tree));
            self.dice().shuffle(&mut nodes);
        }
        commands
    }

    /// Asserts the formulas under one name or several, and returns how a request refers to them.
    fn name_partition(&mut self, formulas: Vec<Sexp>, assertions: &mut Vec<Sexp>) -> Sexp {
        let group_size = if self.dice().chance(25) { self.dice().between(1, 2) } else { formulas.len() };
        let mut names = Vec::new();
        for group in formulas.chunks(group_size) {
            let (name, assertion) = self.named(conjunction(group));
            names.push(name);
            assertions.push(assertion);
        }
        conjunction(&names)
    }

    fn named(&mut self, formula: Sexp) -> (Sexp, Sexp) {
        let name = self.vocabulary.fresh_name("P");
        (name.clone(), list!["assert", list!["!", formula, ":named", name]])
    }

    /// Commands that leave the assertions as they are, but not the state of the search.
    fn interlude(&mut self) -> Vec<Sexp> {
        let (push, check) = (list!["push", "1"], list!["check-sat"]);
        match self.dice().roll(6) {
            0 => vec![push],
            1 => vec![check],
            2 => vec![push, list!["assert", self.vocabulary.assertion()], check, list!["pop", "1"]],
            _ => Vec::new(),
        }
    }

    /// A random tree with these nodes in post-order. Each child but the first stands in parentheses.
    fn tree(&mut self, nodes: &[Sexp]) -> Vec<Sexp> {
        let (mut below, root) = nodes.split_at(nodes.len() - 1);
        let mut items = Vec::new();
        while !below.is_empty() {
            let (child, rest) = below.split_at(self.dice().between(1, below.len()));
            let subtree = self.tree(child);
            items.extend(if items.is_empty() { subtree } else { vec![Sexp::list(subtree)] });
            below = rest;
        }
        [&items, root].concat()
    }
}

fn conjunction(parts: &[Sexp]) -> Sexp {
    if let [only] = parts { only.clone() } else { Sexp::apply("and", parts.iter().cloned()) }
}
