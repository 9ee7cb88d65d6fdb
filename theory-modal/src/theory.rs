//! Modal operators as the core sees them.

use entente_logic::{Model, Op, SetOp, Signature, SortId, Stop, TermId, Terms};
use entente_sat::Lit;
use entente_theory_api::{
    Check, Counter, Equation, Host, Inspection, Regions, Representation, Role, Theory, TheoryName, Timers,
    Topic, Topics, Valuation, written_arguments,
};

use crate::algebra::Algebra;
use crate::registry::{Registry, is_interpreted, of_sort};
use crate::separate::Problem;
use crate::tableau::Statistics;

/// The theory of the sets of sorts that have modal operators.
#[derive(Default)]
pub struct Modal {
    registry: Registry,
    /// One for each universe of the registry. They are made at a final check, and dropped when they know too much.
    algebras: Vec<Algebra>,
    statistics: Statistics,
    /// What the last check of the classes has exchanged.
    regions: Regions,
}

#[inline]
fn is_modal(signature: &Signature, sort: SortId) -> bool {
    signature.set_element(sort).is_some_and(|worlds| signature.has_operators(worlds))
}

impl Modal {
    fn register(&mut self, term: TermId, host: &mut Host<'_>) {
        let (registry, op, sort) = (&mut self.registry, host.terms.op(term), host.terms.sort(term));
        let is_set = is_modal(host.signature, sort);
        if is_set {
            registry.sets.push(term);
            if of_sort(&registry.universes, sort, host.terms).next().is_none() {
                // The model finds the worlds in its value.
                let universe = host.terms.make(Op::Set(SetOp::Universe), &[], sort);
                registry.universes.push(universe);
                host.add_node(universe);
            }
        }
        // Comparisons arrive as disequalities, and an `ite` only passes a set on.
        if is_set && is_interpreted(op) || matches!(op, Op::Eq | Op::Distinct | Op::Ite) {
            return;
        }
        let (arguments, holds_worlds) =
            (host.terms.arguments(term), |&set: &TermId| is_modal(host.signature, host.terms.sort(set)));
        registry.arguments.extend(arguments.iter().copied().filter(holds_worlds));
        let names_worlds = match op {
            Op::Set(SetOp::Singleton) => is_set,
            Op::Set(_) => arguments.last().is_some_and(holds_worlds),
            _ => false,
        };
        registry.undecided.extend(names_worlds.then_some(term));
    }
}

impl Theory for Modal {
    #[inline]
    fn representation(&self, signature: &Signature, sort: SortId) -> Option<Representation> {
        is_modal(signature, sort).then_some(Representation::Classes)
    }

    #[inline]
    fn role(&self, terms: &Terms, term: TermId) -> Option<Role> {
        matches!(terms.op(term), Op::Modal(_)).then_some(Role::Application)
    }

    fn note_input(&mut self, formulas: &[TermId], host: &mut Host<'_>) -> Result<(), Stop> {
        if host.signature.modal_operators().is_empty() {
            return Ok(());
        }
        let mut pending = formulas.to_vec();
        while let Some(term) = pending.pop() {
            if self.registry.input.get(term).is_none() {
                host.budget.spend(1)?;
                self.registry.input.set(term, ());
                pending.extend(written_arguments(host.signature, host.terms, term));
                if self.algebras.iter().any(|algebra| algebra.is_unbounded(term)) {
                    self.algebras.clear();
                }
            }
        }
        Ok(())
    }

    /// Not only reads and fields count: a disequality of an old assumption would be given worlds in every query.
    fn mention_count(&self, _: &Terms) -> usize {
        self.registry.input.mark()
    }

    #[inline]
    fn note_node(&mut self, term: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        if !host.signature.modal_operators().is_empty() {
            self.register(term, host);
        }
        Ok(())
    }

    #[inline]
    fn propagates(&self) -> bool {
        false
    }

    fn push_scope(&mut self) {
        self.registry.push_scope();
    }

    fn pop_scope(&mut self) -> Result<(), Stop> {
        if self.registry.pop_scope()? {
            self.algebras.clear();
        }
        Ok(())
    }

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
        let mut algebras =
            self.algebras.iter().filter(|algebra| inspection.signature.rank(algebra.sort) == rank);
        algebras.try_for_each(|algebra| algebra.assign_values(&self.registry, inspection, valuation))
    }

    fn write_model(
        &self,
        inspection: &Inspection<'_>,
        valuation: &Valuation,
        model: &mut Model,
    ) -> Result<(), Stop> {
        self.algebras.iter().try_for_each(|algebra| algebra.write_frames(inspection, valuation, model))
    }

    fn check_classes(&mut self, inspection: &mut Inspection<'_>) -> Result<Check, Stop> {
        self.regions = Regions::default();
        // The lemmas of the others are cheaper, and the classes will be shown again after them.
        if self.registry.sets.is_empty() || !inspection.lemmas.is_empty() {
            return Ok(Check::Done);
        }
        for &universe in &self.registry.universes[self.algebras.len()..] {
            self.algebras.push(Algebra::new(universe, inspection.signature, inspection.terms)?);
        }
        for algebra in &mut self.algebras {
            algebra.catch_up(&self.registry, inspection)?;
            let problem = Problem::new(algebra.sort, &self.registry, inspection)?;
            let lemmas =
                algebra.solve(problem, &mut self.statistics, &mut self.regions, inspection.budget)?;
            inspection.lemmas.extend(lemmas);
        }
        // The lemmas hold in frames of any size, but the model may have more worlds than the problem allows.
        let counts_worlds = !self.registry.undecided.is_empty()
            || self.algebras.iter().any(|algebra| algebra.is_closed(inspection));
        Ok(if counts_worlds && inspection.lemmas.is_empty() { Check::GaveUp } else { inspection.verdict() })
    }

    fn wants_last_call(&self) -> bool {
        false
    }

    fn name(&self) -> TheoryName {
        TheoryName::Modal
    }

    fn topics(&self) -> Topics {
        Topic {
            name: "modal operators",
            description: "looking for worlds that satisfy modal operators",
            advice: None,
        }
        .into()
    }

    fn regions(&self) -> Option<&Regions> {
        (self.regions.asked > 0).then_some(&self.regions)
    }

    #[inline]
    fn timers(&self) -> Timers {
        Timers { propagation: None, final_check: Some("modal") }
    }

    fn counters(&self) -> Vec<Counter> {
        let Statistics { regions_asked, regions_empty, worlds, cache_hits } = self.statistics;
        vec![
            ("modal", "regions_asked", regions_asked),
            ("modal", "regions_empty", regions_empty),
            ("modal", "worlds", worlds),
            ("modal", "cache_hits", cache_hits),
        ]
    }

    fn check_invariants(&self, terms: &Terms) -> Result<(), Stop> {
        self.registry.check_invariants(terms)?;
        self.algebras
            .iter()
            .flat_map(|algebra| &algebra.reasoners)
            .try_for_each(|each| each.check_invariants())
    }
}
