//! Who gets an equality between values: the e-graph, the theory of its sort, or both.
//!
//! It goes to the e-graph if a side of it is there, or if no chain of equalities leads from it to anything that the
//! theory has to see. Integers that only ever meet functions thus cost arithmetic nothing. Any choice is sound,
//! because a term that both come to know is shared.

use entente_logic::{Op, Stop, TermClasses, TermId};
use entente_theory_api::{Role, TheoryName};

use super::Encoder;

impl Encoder<'_> {
    /// Puts an equality on the waiting list. Sides that are applications will be in the e-graph wherever it goes.
    pub(super) fn await_routing(&mut self, equality: TermId) -> Result<(), Stop> {
        for side in self.terms.operands::<2>(equality) {
            if self.is_application(side)? {
                self.node(side)?;
            }
        }
        self.clausifier.unrouted.push(equality);
        Ok(())
    }

    pub(super) fn route_equalities(&mut self) -> Result<(), Stop> {
        let (mut in_graph, mut rest) = (Vec::new(), std::mem::take(&mut self.clausifier.unrouted));
        // One equality can bring a side into the graph for another, in either order.
        for _ in 0..if self.graph.is_empty() { 0 } else { 2 } {
            for equality in std::mem::take(&mut rest) {
                if self.has_side_in_graph(equality) {
                    self.give_to_graph(equality)?;
                    in_graph.push(equality);
                } else {
                    rest.push(equality);
                }
            }
            rest.reverse();
        }
        for (equality, is_pure) in self.with_purity(rest) {
            self.budget.spend(16)?;
            if is_pure { self.give_to_graph(equality)? } else { self.give_to_theory(equality)? }
        }
        for equality in in_graph {
            self.budget.spend(16)?;
            self.tie_if_shared(equality)?;
        }
        Ok(())
    }

    fn has_side_in_graph(&self, equality: TermId) -> bool {
        let sides = self.terms.operands::<2>(equality);
        let is_there = |side| self.graph.node(side).is_some() && self.role(side) != Some(Role::Constant);
        self.role(sides[0]) != Some(Role::Compound) && sides.into_iter().any(is_there)
    }

    /// Each equality with whether no chain of them leads from it to anything that a theory has to see.
    fn with_purity(&self, equalities: Vec<TermId>) -> Vec<(TermId, bool)> {
        // The least term represents its class, and is no side of any of these equalities.
        const IMPURE: TermId = TermId::TRUE;
        let mut partition = TermClasses::default();
        let is_open = |term: &TermId| self.role(*term) != Some(Role::Constant);
        for &equality in &equalities {
            let [first, second] = self.terms.operands(equality);
            for side in [first, second].into_iter().filter(is_open) {
                let role = self.role(side);
                partition.join(first, side);
                if role.is_some()
                    || !matches!(self.terms.op(side), Op::Apply(_))
                    || self.clausifier.has_variable(side)
                {
                    partition.join(side, IMPURE);
                }
                if role == Some(Role::Compound) {
                    let leaves = self.terms.arguments(side).iter().copied().filter(is_open);
                    leaves.for_each(|leaf| partition.join(leaf, IMPURE));
                }
            }
        }
        let is_allowed = self.clausifier.config.pure_equalities && self.clausifier.tasks.is_empty();
        let mut is_pure =
            |equality| is_allowed && partition.find(self.terms.arguments(equality)[0]) != IMPURE;
        equalities.into_iter().map(|equality| (equality, is_pure(equality))).collect()
    }

    fn give_to_graph(&mut self, formula: TermId) -> Result<(), Stop> {
        self.report_atom(formula, TheoryName::Functions);
        let ((lit, _), [a, b]) = (self.clausifier.entry(formula)?, self.terms.operands(formula));
        let (a, b) = (self.node(a)?, self.node(b)?);
        if let Some((_, older)) = self.graph.equality(a, b) {
            self.assignment.add_clause(&[!lit, older]);
            self.assignment.add_clause(&[lit, !older]);
        } else {
            self.graph.add_equality(a, b, lit);
        }
        Ok(())
    }

    fn give_to_theory(&mut self, formula: TermId) -> Result<(), Stop> {
        let ((equality, polarity), [a, b]) = (self.clausifier.entry(formula)?, self.terms.operands(formula));
        let tie = self.tie(equality, (a, b))?;
        self.report_atom(formula, self.theories.get(tie.owner).name());
        tie.add_clauses(self.assignment);
        // Beside the e-graph, the search does better to reason with whole equalities.
        if self.graph.is_empty() {
            tie.parts.iter().for_each(|part| self.assignment.activate_on_conflict(part.var()));
        }
        self.assignment.set_plain(equality.var(), true);
        self.clausifier.delegated.set(formula, ());
        if polarity.has(false) {
            self.split(&tie);
        }
        Ok(())
    }

    fn tie_if_shared(&mut self, formula: TermId) -> Result<(), Stop> {
        let [a, b] = self.terms.operands(formula);
        if [a, b].into_iter().all(|side| self.is_shared(side) || self.clausifier.has_variable(side)) {
            self.share(a)?;
            self.share(b)?;
            let tie = self.interface_equality((a, b))?;
            // Mutation parts two plain variables for less than it costs the search to put them in order.
            let is_plain =
                |side| matches!(self.terms.op(side), Op::Apply(_)) && self.terms.arguments(side).is_empty();
            let is_worth_it = self.clausifier.config.eager_splits && !(is_plain(a) && is_plain(b));
            if is_worth_it && self.clausifier.entry(formula)?.1.has(false) {
                self.split(&tie);
            }
        }
        Ok(())
    }
}
