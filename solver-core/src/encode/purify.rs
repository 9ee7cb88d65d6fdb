//! Purification: the e-graph and each theory see the terms of the others as variables.

use entente_logic::{Op, SortId, SortKind, Stop, TermId, ensure};
use entente_sat::Lit;
use entente_theory_api::{Hint, Role};
use entente_theory_euf::NodeId;
use smallvec::SmallVec;

use super::{Encoder, Polarity, Shared, Task};
use crate::report::{Event, show};

impl Encoder<'_> {
    /// The node of `root` in the e-graph.
    pub fn node(&mut self, root: TermId) -> Result<NodeId, Stop> {
        let mut stack = SmallVec::<[TermId; 16]>::new();
        loop {
            let term = stack.last().copied().unwrap_or(root);
            match (self.graph.node(term), stack.is_empty()) {
                (Some(node), true) => return Ok(node),
                (Some(_), false) => _ = stack.pop(),
                (None, _) => {
                    let has_children = self.is_term_ite(term) || self.is_application(term)?;
                    let children = if has_children { self.terms.arguments(term) } else { &[] };
                    let nodes = children.iter().map(|&child| self.graph.node(child));
                    match nodes.collect::<Option<SmallVec<[NodeId; 4]>>>() {
                        Some(nodes) => self.new_node(term, &nodes)?,
                        None => stack.extend(children.iter().rev().copied()),
                    }
                }
            }
        }
    }

    fn new_node(&mut self, term: TermId, children: &[NodeId]) -> Result<(), Stop> {
        let (op, sort) = (self.terms.op(term), self.terms.sort(term));
        self.require_owner(sort)?;
        let node = match (op, children) {
            (Op::Ite, &[condition, then, otherwise]) => self.graph.add_ite(term, condition, then, otherwise),
            _ => self.graph.add_application(term, op, sort, children),
        };
        if sort == SortId::BOOL && children.is_empty() {
            self.clausifier.tasks.push_back(Task::Link(term));
        } else if sort == SortId::BOOL {
            let lit = Lit::new(self.assignment.new_var(), true);
            self.graph.link(node, lit);
            self.note_formula(lit.var(), term);
            self.clausifier.literals.set(term, (lit, Polarity::BOTH));
        }
        if self.role(term).is_some_and(Role::is_interpreted) || self.clausifier.has_variable(term) {
            self.share(term)?;
        }
        self.with_host(|theories, host| theories.note_node(term, host))
    }

    /// Without an owner, a sort would be taken for one with no end of values that nothing tells apart.
    fn require_owner(&self, sort: SortId) -> Result<(), Stop> {
        let signature = &self.language.signature;
        let is_own = matches!(signature.kind(sort), SortKind::Bool | SortKind::Declared(..));
        ensure!(is_own || self.theories.of_sort(signature, sort).is_some(), "no theory owns a sort");
        Ok(())
    }

    /// Whether a term is a function of its arguments that only congruence and lemmas know anything about.
    pub(super) fn is_application(&self, term: TermId) -> Result<bool, Stop> {
        Ok(match (self.owner(term)?, self.terms.op(term)) {
            (Some((_, role)), _) => role == Role::Application,
            (None, op) => {
                matches!(op, Op::Apply(_) | Op::Variable(_)) && !self.terms.arguments(term).is_empty()
            }
        })
    }

    fn is_term_ite(&self, term: TermId) -> bool {
        self.terms.op(term) == Op::Ite && self.terms.sort(term) != SortId::BOOL
    }

    pub(super) fn is_shared(&self, term: TermId) -> bool {
        self.graph.node(term).is_some_and(|node| self.graph.is_shared(node))
    }

    pub(super) fn link(&mut self, formula: TermId) -> Result<(), Stop> {
        let (node, lit) = (self.node(formula)?, self.literal(formula, Polarity::BOTH)?);
        self.assignment.set_plain(lit.var(), false);
        self.graph.link(node, lit);
        Ok(())
    }

    /// Shares a term that its theory knows, if the e-graph has it too.
    pub(super) fn share(&mut self, term: TermId) -> Result<(), Stop> {
        let Some(node) = self.graph.node(term).filter(|&node| !self.graph.is_shared(node)) else {
            return Ok(());
        };
        let owner = self.valuer(term)?;
        self.call(owner, |theory, host| theory.share(term, host))?;
        self.graph.share(node);
        self.shared.push(Shared { term, node, owner });
        if self.reporter.wants("shared") {
            self.report(|this| Event::Shared { term: show(&this.language.signature, this.terms, term) });
        }
        Ok(())
    }

    /// Gives its meaning to a term for which the theory of its sort has made a variable.
    pub(super) fn purify(&mut self, term: TermId) -> Result<(), Stop> {
        match self.owner(term)? {
            Some((owner, Role::Defined)) => self.call(owner, |theory, host| theory.define(term, host))?,
            Some((_, Role::Atom | Role::Constant | Role::Compound)) => {
                return Err(Stop::Internal("a theory has made a variable for a term that nothing defines"));
            }
            _ if self.is_application(term)? => _ = self.node(term)?,
            _ if self.is_term_ite(term) => self.define_ite(term)?,
            // A declared constant is free.
            Some((_, Role::Application)) | None => {}
        }
        self.share(term)
    }

    /// The conditions on each path imply that the `ite` equals the branch at its end. Inner `ite`s that occur
    /// nowhere else are part of the path, and get no variable.
    fn define_ite(&mut self, ite: TermId) -> Result<(), Stop> {
        let owner = self.valuer(ite)?;
        self.call(owner, |theory, host| theory.bound_ite(ite, host))?;
        let mut pending = vec![(ite, Vec::new())];
        while let Some((term, mut clause)) = pending.pop() {
            let is_inner = self.is_term_ite(term)
                && self.clausifier.occurs_once(term)
                && !self.clausifier.has_variable(term);
            if term == ite || is_inner && (clause.len() as u64) < self.clausifier.config.ite_depth {
                let [condition, then, otherwise] = self.terms.operands(term);
                let lit = self.literal(condition, Polarity::BOTH)?;
                let branches = [(otherwise, lit), (then, !lit)];
                pending.extend(branches.map(|(branch, lit)| (branch, [&clause[..], &[lit]].concat())));
                continue;
            }
            for part in self.parts(owner, (ite, term))? {
                self.assignment.activate_on_conflict(part.var());
                clause.push(part);
                self.with_host(|_, host| host.add_clause(&clause, || Hint::Branches(ite)));
                clause.pop();
            }
        }
        Ok(())
    }
}
