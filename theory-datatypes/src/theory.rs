//! Datatypes as the core sees them.

use entente_logic::{ConstructorId, DataOp, Model, Op, Signature, SortId, Stop, TermId, Terms};
use entente_theory_api::{
    Check, Host, Inspection, Lemma, Representation, Role, Rule, Theory, TheoryName, Timers, Topic, Topics,
    Valuation,
};

use crate::{Datatypes, ScopeMark};

/// Says of each selector of a constructor application that it returns its field.
fn give_projections(constructor: ConstructorId, term: TermId, host: &mut Host<'_>) {
    let signature = host.signature;
    for (place, &selector) in signature.constructor(constructor).selectors.iter().enumerate() {
        let field =
            host.terms.make(Op::Data(DataOp::Field(selector)), &[term], signature.selector(selector).sort);
        host.add_lemma(Lemma::one_of(Rule::Projection, [(field, host.terms.arguments(term)[place])]));
    }
}

/// Different classes always get different values, so the theory need not hear of disequalities.
impl Theory for Datatypes {
    #[inline]
    fn representation(&self, signature: &Signature, sort: SortId) -> Option<Representation> {
        signature.is_datatype(sort).then_some(Representation::Classes)
    }

    /// Testers have no role: rewriting removes them.
    #[inline]
    fn role(&self, terms: &Terms, term: TermId) -> Option<Role> {
        matches!(terms.op(term), Op::Data(DataOp::Construct(_) | DataOp::Field(_)))
            .then_some(Role::Application)
    }

    #[inline]
    fn note_node(&mut self, term: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        if host.signature.is_datatype(host.terms.sort(term)) {
            self.members.push(term);
        }
        match host.terms.op(term) {
            Op::Data(DataOp::Field(_)) => self.selections.push(term),
            Op::Data(DataOp::Construct(constructor)) => give_projections(constructor, term, host),
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn propagates(&self) -> bool {
        false
    }

    fn push_scope(&mut self) {
        self.scopes.push(self.mark());
    }

    fn pop_scope(&mut self) -> Result<(), Stop> {
        let ScopeMark { members, selections } =
            self.scopes.pop().ok_or(Stop::Internal("datatypes have no scope to leave"))?;
        self.members.truncate(members);
        self.selections.truncate(selections);
        Ok(())
    }

    fn value_classes(
        &self,
        rank: usize,
        inspection: &mut Inspection<'_>,
        valuation: &mut Valuation,
    ) -> Result<(), Stop> {
        self.assign_values(rank, inspection, valuation)
    }

    fn write_model(
        &self,
        inspection: &Inspection<'_>,
        valuation: &Valuation,
        model: &mut Model,
    ) -> Result<(), Stop> {
        self.selections.iter().try_for_each(|&selection| inspection.tabulate(selection, valuation, model))
    }

    fn check_classes(&mut self, inspection: &mut Inspection<'_>) -> Result<Check, Stop> {
        if self.members.is_empty() {
            return Ok(Check::Done);
        }
        let given = inspection.lemmas.len();
        inspection.budget.spend(self.members.len())?;
        self.refute_cycles(inspection)?;
        // A split makes new terms, so it waits until no theory has anything else to say.
        if inspection.lemmas.is_empty() {
            self.split_open_classes(inspection)?;
        }
        Ok(if inspection.lemmas.len() > given { Check::Progress } else { Check::Done })
    }

    fn wants_last_call(&self) -> bool {
        false
    }

    fn name(&self) -> TheoryName {
        TheoryName::Datatypes
    }

    fn topics(&self) -> Topics {
        Topic {
            name: "datatypes",
            description: "trying the constructors that terms of datatypes may have",
            advice: Some("If you know which constructors {constants} have, assert that with testers."),
        }
        .into()
    }

    #[inline]
    fn timers(&self) -> Timers {
        Timers { propagation: None, final_check: Some("arrays_and_datatypes") }
    }

    fn check_invariants(&self, terms: &Terms) -> Result<(), Stop> {
        self.check_lists(terms)
    }
}
