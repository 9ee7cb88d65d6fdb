//! Arrays as the core sees them.

use entente_logic::{ArrayOp, Model, Op, Signature, SortId, Stop, TermId, Terms};
use entente_sat::{Assignment, Lit};
use entente_theory_api::{
    Check, Equation, Host, InputFacts, Inspection, Representation, Role, Theory, TheoryName, Timers, Topic,
    Topics, Valuation,
};

use crate::store_graph::StoreGraph;
use crate::{Arrays, axioms, constants};

impl Arrays {
    /// Lists a term by its operator, and gives the axioms that it needs at once.
    fn note_operator(&mut self, term: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        let (registry, signature, terms) = (&mut self.registry, host.signature, &mut *host.terms);
        let is_array = |&term: &TermId| signature.array_parts(terms.sort(term)).is_some();
        match terms.op(term) {
            Op::Array(ArrayOp::Select) => {
                registry.reads.push(term);
                let [_, index] = terms.operands(term);
                if is_array(&index) {
                    registry.arguments.push(index);
                }
            }
            Op::Array(ArrayOp::Store) => {
                registry.stores.push(term);
                let axiom = axioms::read_own_write(signature, terms, term)?;
                host.add_lemma(axiom);
            }
            Op::Array(ArrayOp::ConstArray) => registry.constants.push(term),
            Op::Array(ArrayOp::Diff) => {
                registry.diffs.push(term);
                if registry.honors_diff {
                    give_diff_axiom(term, host)?;
                }
            }
            // Comparisons arrive as disequalities, and an `ite` only passes an array on.
            Op::Eq | Op::Distinct | Op::Ite => {}
            // Any other operator could tell two arrays apart.
            _ => registry.arguments.extend(terms.arguments(term).iter().copied().filter(is_array)),
        }
        Ok(())
    }
}

fn give_diff_axiom(diff: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
    let [a, b] = host.terms.operands(diff);
    let axiom = axioms::extensionality(host.signature, host.terms, a, b)?;
    host.add_lemma(axiom);
    Ok(())
}

impl Theory for Arrays {
    #[inline]
    fn representation(&self, signature: &Signature, sort: SortId) -> Option<Representation> {
        signature.array_parts(sort).map(|_| Representation::Classes)
    }

    #[inline]
    fn role(&self, terms: &Terms, term: TermId) -> Option<Role> {
        matches!(terms.op(term), Op::Array(_)).then_some(Role::Application)
    }

    /// Once the input mentions `@diff`, it obeys its axiom wherever it occurs.
    fn prepare(&mut self, input: InputFacts, host: &mut Host<'_>) -> Result<(), Stop> {
        if input.has_diff && !self.registry.honors_diff {
            self.registry.honors_diff = true;
            self.registry.diffs.iter().try_for_each(|&diff| give_diff_axiom(diff, host))?;
        }
        Ok(())
    }

    #[inline]
    fn note_node(&mut self, term: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        if host.signature.array_parts(host.terms.sort(term)).is_some() {
            self.registry.arrays.push(term);
        }
        // Arguments come first, so no term before the first array can have to do with one.
        if self.registry.arrays.is_empty() { Ok(()) } else { self.note_operator(term, host) }
    }

    #[inline]
    fn propagates(&self) -> bool {
        false
    }

    fn push_scope(&mut self) {
        self.registry.push_scope();
    }

    fn pop_scope(&mut self) -> Result<(), Stop> {
        self.efforts = Default::default();
        self.registry.pop_scope()
    }

    #[inline]
    fn note_disequality(&mut self, equation: Equation, equality: Lit) {
        self.registry.equalities.push((equation, equality));
    }

    fn note_distinct(&mut self, terms: &[TermId]) {
        self.registry.arguments.extend_from_slice(terms);
    }

    fn value_classes(
        &self,
        rank: usize,
        inspection: &mut Inspection<'_>,
        valuation: &mut Valuation,
    ) -> Result<(), Stop> {
        // An array sort ranks above its parts.
        if rank == 0 {
            return Ok(());
        }
        let disequalities: Vec<Equation> = self.registry.disequalities(inspection.assignment).collect();
        self.assign_values(rank, &disequalities, inspection, valuation)?;
        self.resolve_clashes(rank, &disequalities, inspection, valuation)
    }

    fn needs_values(&self, assignment: &Assignment) -> bool {
        let registry = &self.registry;
        registry.arguments.len() > 1
            || registry.honors_diff
            || registry.disequalities(assignment).next().is_some()
    }

    fn write_model(
        &self,
        inspection: &Inspection<'_>,
        valuation: &Valuation,
        model: &mut Model,
    ) -> Result<(), Stop> {
        self.registry.honored_diffs().iter().try_for_each(|&diff| inspection.tabulate(diff, valuation, model))
    }

    fn check_classes(&mut self, inspection: &mut Inspection<'_>) -> Result<Check, Stop> {
        // Reads alone need nothing but congruence.
        if self.registry.stores.is_empty() && self.registry.constants.is_empty() {
            return Ok(Check::Done);
        }
        let given = inspection.lemmas.len();
        let graph = StoreGraph::new(&self.registry, inspection)?;
        constants::check_reads(&graph, inspection)?;
        if inspection.lemmas.is_empty() {
            self.check_paths(&graph, inspection)?;
        }
        if inspection.lemmas.is_empty() {
            constants::check_defaults(&graph, inspection)?;
        }
        Ok(if inspection.lemmas.len() > given { Check::Progress } else { Check::Done })
    }

    fn wants_last_call(&self) -> bool {
        false
    }

    fn name(&self) -> TheoryName {
        TheoryName::Arrays
    }

    fn topics(&self) -> Topics {
        Topic { name: "arrays", description: "working out which store each read of an array sees", advice: Some("The costly reads and stores have indices made of {constants}. If you know that those indices differ, assert that with distinct.") }.into()
    }

    #[inline]
    fn timers(&self) -> Timers {
        Timers { propagation: None, final_check: Some("arrays_and_datatypes") }
    }

    fn check_invariants(&self, terms: &Terms) -> Result<(), Stop> {
        self.registry.check_invariants(terms)
    }
}
