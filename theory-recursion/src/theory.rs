//! Recursive functions as the core sees them.

use entente_logic::{DataOp, Model, Op, Signature, SortId, Stop, TermId, Terms};
use entente_theory_api::{
    Check, Counter, Host, Inspection, Representation, Role, Theory, TheoryName, Timers, Topic, Topics,
    Valuation,
};

use crate::Recursion;
use crate::formulas::Formulas;

impl Theory for Recursion {
    #[inline]
    fn representation(&self, _: &Signature, _: SortId) -> Option<Representation> {
        None
    }

    #[inline]
    fn role(&self, terms: &Terms, term: TermId) -> Option<Role> {
        matches!(terms.op(term), Op::Call(_)).then_some(Role::Application)
    }

    fn note_input(&mut self, input: &[TermId], host: &mut Host<'_>) -> Result<(), Stop> {
        if host.signature.recursive_functions().is_empty() {
            return Ok(());
        }
        host.budget.spend(self.unfoldings.roots.add(input, host.signature, host.terms, &mut self.measures)?)
    }

    fn mention_count(&self, _: &Terms) -> usize {
        self.measures.mention_count() + self.unfoldings.roots.count()
    }

    #[inline]
    fn note_node(&mut self, term: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        match host.terms.op(term) {
            Op::Call(function) => self.measures.note_call(function, term, host),
            Op::Data(DataOp::Construct(_)) => self.measures.note_construction(term, host),
            _ => Ok(()),
        }
    }

    #[inline]
    fn propagates(&self) -> bool {
        false
    }

    fn push_scope(&mut self) {
        self.scopes.push((self.measures.mark(), self.unfoldings.mark()));
    }

    fn pop_scope(&mut self) -> Result<(), Stop> {
        let (measures, unfoldings) =
            self.scopes.pop().ok_or(Stop::Internal("recursion has no scope to leave"))?;
        self.measures.truncate(measures);
        self.unfoldings.truncate(unfoldings);
        Ok(())
    }

    /// Until the model is final, datatypes give every open class a fresh value, which tells the classes apart just
    /// as the true ones will.
    fn value_classes(
        &self,
        rank: usize,
        inspection: &mut Inspection<'_>,
        valuation: &mut Valuation,
    ) -> Result<(), Stop> {
        if valuation.is_final { self.measures.assign_values(rank, inspection, valuation) } else { Ok(()) }
    }

    fn write_model(
        &self,
        inspection: &Inspection<'_>,
        valuation: &Valuation,
        model: &mut Model,
    ) -> Result<(), Stop> {
        self.unfoldings.write_model(inspection, valuation, model)
    }

    fn check_classes(&mut self, inspection: &mut Inspection<'_>) -> Result<Check, Stop> {
        self.measures.closed_sorts.clone_from(&inspection.closed_sorts);
        Ok(Check::Done)
    }

    fn wants_last_call(&self) -> bool {
        !self.measures.is_empty() || self.unfoldings.roots.count() > 0
    }

    fn last_call(&mut self, inspection: &mut Inspection<'_>) -> Result<Check, Stop> {
        let has_split = self.measures.check(inspection)?;
        // Both go deeper in the same round, or one that never ends would starve the other.
        let is_due = has_split || inspection.verdict() == Check::Done;
        let has_unfolded = is_due && self.unfoldings.unfold_needed(inspection, &mut self.measures)?;
        if has_split || has_unfolded {
            let mut guards = self.unfoldings.frontier_paths();
            guards.extend(self.measures.split_guards());
            inspection.budget.spend(guards.len())?;
            inspection.guidance.forgets_preferences = true;
            inspection.guidance.preferences =
                guards.into_iter().map(|guard| inspection.terms.not(guard)).collect();
        }
        Ok(inspection.verdict())
    }

    fn name(&self) -> TheoryName {
        TheoryName::Recursion
    }

    fn topics(&self) -> Topics {
        Topic {
            name: "recursion",
            description: "unfolding recursive functions, and the cases that they bring",
            advice: Some("Assert what you know of the results of {functions}, or bound the arguments."),
        }
        .into()
    }

    #[inline]
    fn timers(&self) -> Timers {
        Timers { propagation: None, final_check: Some("recursion") }
    }

    fn counters(&self) -> Vec<Counter> {
        self.measures.counters()
    }

    fn check_invariants(&self, terms: &Terms) -> Result<(), Stop> {
        self.measures.check_invariants(terms)?;
        self.unfoldings.check_invariants(terms)
    }
}
