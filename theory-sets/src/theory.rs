//! Sets as the core sees them.

use entente_logic::{Model, Op, SetOp, Signature, SortId, Stop, TermId, Terms};
use entente_sat::{Assignment, Lit};
use entente_theory_api::{
    Check, Counter, Equation, Host, Inspection, Representation, Role, Theory, TheoryName, Timers, Topic,
    Topics, Valuation,
};

use crate::circuit::Circuit;
use crate::contents::Contents;
use crate::model::{self, Solution};
use crate::registry::is_own_sort;
use crate::sizes::{Counts, Sizer};
use crate::{Sets, axioms, membership};

impl Theory for Sets {
    #[inline]
    fn representation(&self, signature: &Signature, sort: SortId) -> Option<Representation> {
        is_own_sort(signature, sort).then_some(Representation::Classes)
    }

    #[inline]
    fn role(&self, terms: &Terms, term: TermId) -> Option<Role> {
        let Op::Set(op) = terms.op(term) else { return None };
        match op {
            SetOp::Empty | SetOp::Universe | SetOp::Singleton => Some(Role::Application),
            SetOp::Union | SetOp::Inter | SetOp::Minus => Some(Role::Application),
            SetOp::Member | SetOp::Card | SetOp::Diff => Some(Role::Application),
            SetOp::Region => Some(Role::Defined),
            SetOp::Insert | SetOp::IsEmpty | SetOp::Complement | SetOp::Subset => None,
        }
    }

    fn note_input(&mut self, formulas: &[TermId], host: &mut Host<'_>) -> Result<(), Stop> {
        if host.signature.has_sets() { self.registry.note_input(formulas, host) } else { Ok(()) }
    }

    /// A declared symbol that no formula applies any more can be empty, so the universe loses nothing by holding it.
    fn mention_count(&self, terms: &Terms) -> usize {
        self.registry.named.iter().filter(|&&set| !matches!(terms.op(set), Op::Apply(_))).count()
    }

    #[inline]
    fn note_node(&mut self, term: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        if host.signature.has_sets() {
            self.registry.note_node(term, host);
        }
        Ok(())
    }

    fn define(&mut self, region: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        self.counts.regions += 1;
        let axiom = axioms::packing(host.terms, &[], region);
        host.add_lemma(axiom);
        Ok(())
    }

    #[inline]
    fn propagates(&self) -> bool {
        false
    }

    fn push_scope(&mut self) {
        self.registry.push_scope();
        self.memory.push_scope();
    }

    fn pop_scope(&mut self) -> Result<(), Stop> {
        self.solution = None;
        self.registry.pop_scope()?;
        self.memory.pop_scope()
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
        // A sort of sets ranks above its elements.
        if rank == 0 || self.registry.sets.is_empty() {
            return Ok(());
        }
        let solution =
            self.solution.as_ref().ok_or(Stop::Internal("sets that were not accepted get values"))?;
        solution.assign_values(&self.registry, rank, inspection, valuation)?;
        model::resolve_clashes(&self.registry, rank, inspection, valuation)
    }

    /// A size needs no value, but asking for one has the classes checked again after a mutation has moved it.
    fn needs_values(&self, assignment: &Assignment) -> bool {
        let registry = &self.registry;
        !registry.cards.is_empty()
            || registry.arguments.len() > 1
            || registry.disequalities(assignment).next().is_some()
    }

    fn write_model(
        &self,
        inspection: &Inspection<'_>,
        valuation: &Valuation,
        model: &mut Model,
    ) -> Result<(), Stop> {
        model::write_universes(&self.registry, inspection, valuation, model)
    }

    fn check_classes(&mut self, inspection: &mut Inspection<'_>) -> Result<Check, Stop> {
        if self.registry.sets.is_empty() {
            return Ok(Check::Done);
        }
        self.solution = None;
        let given = inspection.lemmas.len();
        let circuit = Circuit::new(&self.registry.sets, inspection)?;
        let contents = Contents::new(&circuit, &self.registry.members, inspection)?;
        membership::check(&circuit, &contents, inspection)?;
        // Counting makes new terms, so it waits until no theory has anything else to say.
        let (mut blocks, mut check) = (Vec::new(), Check::Done);
        if inspection.lemmas.is_empty() && !self.registry.cards.is_empty() {
            let Self { registry, memory, counts, .. } = self;
            (blocks, check) =
                Sizer::new(&circuit, &contents, registry, memory, counts, inspection).check()?;
        }
        if inspection.lemmas.is_empty() {
            self.solution = Some(Solution { circuit, contents, blocks });
        }
        Ok(if inspection.lemmas.len() > given { Check::Progress } else { check })
    }

    fn wants_last_call(&self) -> bool {
        false
    }

    fn name(&self) -> TheoryName {
        TheoryName::Sets
    }

    fn topics(&self) -> Topics {
        Topic { name: "sets", description: "working out the members and the sizes of sets", advice: None }
            .into()
    }

    #[inline]
    fn timers(&self) -> Timers {
        Timers { propagation: None, final_check: Some("sets") }
    }

    fn counters(&self) -> Vec<Counter> {
        let Counts { regions, empty_regions, splits, guesses } = self.counts;
        [("regions", regions), ("empty_regions", empty_regions), ("splits", splits), ("guesses", guesses)]
            .map(|(name, count)| ("sets", name, count))
            .into()
    }

    fn check_invariants(&self, terms: &Terms) -> Result<(), Stop> {
        self.registry.check_invariants(terms)?;
        self.memory.check_invariants(terms)
    }
}
