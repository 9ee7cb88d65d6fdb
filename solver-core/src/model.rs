//! One model from the theories' candidate models.
//!
//! Classes get values sort by sort, from the innermost out, and different classes get different values
//! wherever anything could tell. Each application in the graph is then one entry of its function's table.

use entente_logic::{
    Budget, Id, Model, Op, Rational, Signature, SortId, SortKind, Stop, TermId, Value, ValueId, Values,
};
use entente_sat::Assignment;
use entente_theory_api::{Equation, Valuation};

use crate::theories::{Inspected, Theories};

impl Inspected<'_> {
    /// Values for the classes, and the δ that they use. If arrays that must differ come out equal, it
    /// stops there, and leaves extensionality lemmas in the inspection.
    pub fn valuate(&mut self, disequalities: &[Equation]) -> Result<(Valuation, Rational), Stop> {
        let inspection = &mut self.inspection;
        let (classes, signature) = (inspection.graph, inspection.signature);
        inspection.budget.spend(classes.class_limit())?;
        let mut valuation = Valuation::new(Values::new(inspection.cardinalities()));
        for truth in [true, false] {
            valuation.set(classes.class(TermId::from_bool(truth)), ValueId::from_bool(truth));
        }
        let delta = self.arithmetic.concrete_delta();
        for id in self.shared.ids() {
            let value = valuation.values.make(Value::Number(self.arithmetic.shared_value(id).at(&delta)));
            valuation.set(classes.class(self.shared[id].0), value);
        }
        for (sort, universe) in inspection.universes() {
            for (place, term) in (0..).zip(universe) {
                let value = valuation.values.make(Value::Element(sort, place));
                valuation.set(classes.class(term), value);
            }
        }
        let mut highest_rank = 0;
        for term in classes.members() {
            let (class, sort) = (classes.class(term), inspection.terms.sort(term));
            highest_rank = highest_rank.max(signature.rank(sort));
            if valuation.get(class).is_none()
                && !matches!(signature.kind(sort), SortKind::Array(..) | SortKind::Datatype(..))
            {
                let value = valuation.unused(signature, sort);
                valuation.set(class, value);
            }
        }
        for rank in 0..=highest_rank {
            if rank > 0 {
                self.arrays.assign_values(rank, disequalities, inspection, &mut valuation)?;
                self.arrays.separate(rank, disequalities, inspection, &valuation)?;
            }
            if !inspection.lemmas.is_empty() {
                break;
            }
            self.datatypes.assign_values(rank, inspection, &mut valuation);
        }
        Ok((valuation, delta))
    }

    fn model(&mut self, disequalities: &[Equation], assignment: &Assignment) -> Result<Model, Stop> {
        let (valuation, delta) = self.valuate(disequalities)?;
        let (classes, terms) = (self.inspection.graph, &*self.inspection.terms);
        let mut model = Model::new(valuation.values.clone());
        let is_constant =
            |&term: &TermId| matches!(terms.op(term), Op::Apply(_)) && terms.arguments(term).is_empty();
        for constant in (0..terms.count()).map(TermId::from_index).filter(is_constant) {
            if let Some(variable) = self.encoder.variable_of(constant) {
                let value = model.values.make(Value::Number(self.arithmetic.value(variable).at(&delta)));
                model.set(terms.op(constant), &[], value);
            } else if let Some(lit) =
                self.encoder.literal_of(constant).filter(|_| terms.sort(constant) == SortId::BOOL)
            {
                model.set(terms.op(constant), &[], ValueId::from_bool(assignment.is_true(lit)));
            }
        }
        let value = |&term: &TermId| valuation.get(classes.class(term));
        for term in classes.members() {
            let is_open = match terms.op(term) {
                Op::Apply(_) | Op::Field(_) => true,
                Op::Diff => self.arrays.honors_diff(),
                Op::Div | Op::Mod | Op::Divide => {
                    terms.as_number(terms.arguments(term)[1]).is_some_and(Rational::is_zero)
                }
                _ => false,
            };
            if is_open
                && let Some(arguments) = terms.arguments(term).iter().map(value).collect::<Option<Vec<_>>>()
                && let Some(result) = value(&term)
            {
                model.set(terms.op(term), &arguments, result);
            }
        }
        Ok(model)
    }
}

impl Theories {
    /// The equalities of arrays that are false, and that some clause needs to be.
    pub fn array_disequalities(&self, assignment: &Assignment) -> Vec<Equation> {
        self.encoder
            .array_equalities
            .iter()
            .filter(|entry| assignment.is_false(entry.1))
            .map(|entry| entry.0)
            .collect()
    }

    /// The model of an assignment that the final check has accepted.
    pub fn model(
        &mut self,
        signature: &Signature,
        assignment: &Assignment,
        budget: &Budget,
    ) -> Result<Model, Stop> {
        let disequalities = self.array_disequalities(assignment);
        let merged = self.merge_coincidences(usize::MAX, budget)?;
        let model = self
            .inspect(signature, budget)
            .and_then(|mut inspected| inspected.model(&disequalities, assignment));
        self.unmerge(&merged);
        model
    }
}
