//! Arithmetic as the core sees it.

use entente_logic::{Budget, Model, Op, Signature, SortId, Stop, TermId, Terms, Value};
use entente_sat::{Assignment, Interruption, Lit, Var, WeightedSum};
use entente_theory_api::{
    Candidate, Check, Counter, Entailment, Equation, Hint, Host, Inspection, Meaning, Parts, Representation,
    Role, Theory, TheoryName, Timers, Topic, Topics, Valuation,
};

use crate::{Arithmetic, Linear, SharedId, differ_by_offset, encode};

impl Arithmetic {
    fn shared_ids(&self, terms: &[TermId]) -> Result<Vec<SharedId>, Stop> {
        terms.iter().map(|&term| self.shared.id(term)).collect()
    }
}

impl Theory for Arithmetic {
    #[inline]
    fn representation(&self, _: &Signature, sort: SortId) -> Option<Representation> {
        sort.is_numeric().then_some(Representation::Values)
    }

    #[inline]
    fn role(&self, terms: &Terms, term: TermId) -> Option<Role> {
        encode::role(terms, term)
    }

    #[inline]
    fn note_node(&mut self, term: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        if encode::role(host.terms, term) == Some(Role::Application) {
            self.open_divisions.push(term);
        }
        Ok(())
    }

    fn atom(&mut self, atom: TermId, host: &mut Host<'_>) -> Result<Lit, Stop> {
        self.encode_comparison(atom, host)
    }

    fn rely_on(&mut self, lit: Lit, assignment: &Assignment) {
        self.enforce(lit, assignment);
    }

    fn define(&mut self, term: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        self.define_floor(term, host)
    }

    fn bound_ite(&mut self, ite: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        self.bound_by_branches(ite, host)
    }

    /// The matrix has values only at a final check, which is too late for terms that the e-graph watches.
    fn specialize(&mut self) {
        if self.shared.forms.iter().all(|form| form.monomials.is_empty()) {
            self.consider_difference_logic();
        }
    }

    #[inline]
    fn propagates(&self) -> bool {
        !self.is_empty()
    }

    #[inline]
    fn propagate(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<(), Interruption> {
        self.follow_trail(assignment, budget)
    }

    fn explain(&mut self, _: Lit, note: u32, _: &Assignment, reasons: &mut Vec<Lit>) -> Result<(), Stop> {
        self.explain_note(note, reasons)
    }

    #[inline]
    fn phase(&mut self, var: Var) -> Option<bool> {
        self.truth_of(var)
    }

    /// A new atom would put the matrix out of use.
    fn joins_cases(&self) -> bool {
        !self.is_empty() && !self.uses_matrix()
    }

    fn is_informative(&self, lit: Lit) -> bool {
        self.atoms.needed_bound(lit).is_some()
    }

    fn three_way_splits(&self) -> Vec<[Lit; 2]> {
        self.atoms.pairs().collect()
    }

    fn join_cases(
        &mut self,
        cases: &[Vec<Lit>],
        seeks_covers: bool,
        assignment: &mut Assignment,
        budget: &Budget,
        common: &mut Vec<Lit>,
    ) -> Result<(), Stop> {
        self.bound_in_all_cases(cases, seeks_covers, assignment, budget, common)
    }

    fn has_weighted_sums(&self) -> bool {
        self.has_long_bounded_sum()
    }

    fn weighted_sums(&self, assignment: &Assignment, budget: &Budget) -> Result<Vec<WeightedSum>, Stop> {
        self.sums_over_literals(assignment, budget)
    }

    #[inline]
    fn open_level(&mut self) {
        self.mark_level();
    }

    #[inline]
    fn close_levels(&mut self, count: usize) {
        self.undo_levels(count);
    }

    fn push_scope(&mut self) {
        self.mark_scope();
    }

    fn pop_scope(&mut self) -> Result<(), Stop> {
        self.undo_scope()
    }

    fn share(&mut self, term: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        let mut form = self.form_of(term, host)?;
        form.normalize();
        self.shared.add(term, form, host.terms.sort(term) == SortId::INT);
        Ok(())
    }

    /// `a ≤ b` and `a ≥ b`.
    fn equality(&mut self, a: TermId, b: TermId, host: &mut Host<'_>) -> Result<Parts, Stop> {
        let form = self.form_of_difference(a, b, host)?;
        let at_most = self.at_most_zero(form.clone(), false, host.assignment);
        Ok([at_most, !self.at_most_zero(form, true, host.assignment)].into())
    }

    #[inline]
    fn take_implied_equality(&mut self) -> Option<Equation> {
        self.shared.implied.pop().map(|(a, b)| (self.shared.terms[a], self.shared.terms[b]))
    }

    fn are_plainly_distinct(&self, terms: &Terms, a: TermId, b: TermId) -> bool {
        differ_by_offset(terms, a, b)
    }

    fn entails_equality(&mut self, (a, b): Equation, budget: &Budget) -> Result<Option<Vec<Lit>>, Stop> {
        self.entails_equal(self.shared.id(a)?, self.shared.id(b)?, budget)
    }

    fn separate(
        &mut self,
        terms: &[TermId],
        max_pairs: u64,
        budget: &Budget,
    ) -> Result<Option<Entailment>, Stop> {
        self.separate_terms(&self.shared_ids(terms)?, max_pairs, budget)
    }

    #[inline]
    fn candidate(&self, term: TermId) -> Option<Candidate> {
        Some(Candidate::Number(match self.shared.find(term) {
            Some(id) => self.shared_value(id),
            None => self.value(self.variables.get(term)?).clone(),
        }))
    }

    fn evaluate(&self, terms: &Terms, term: TermId) -> Option<Candidate> {
        let form = Linear::of(terms, term).try_map(|leaf| self.variables.get(leaf))?;
        Some(Candidate::Number(self.value_of_form(&form)))
    }

    fn mutate(
        &mut self,
        terms: &[TermId],
        budget: &Budget,
        moved: &mut dyn FnMut(TermId, Candidate, Candidate),
    ) -> Result<(), Stop> {
        self.move_terms_apart(&self.shared_ids(terms)?, budget, |term, from, to| {
            moved(term, Candidate::Number(from), Candidate::Number(to));
        })
    }

    fn value_shared_terms(&self, inspection: &Inspection<'_>, valuation: &mut Valuation) -> Result<(), Stop> {
        let delta = self.concrete_delta();
        for id in self.shared.terms.ids() {
            let value = valuation.values.make(Value::Number(self.shared_value(id).at(&delta)));
            valuation.set(inspection.graph.class(self.shared.terms[id])?, value);
        }
        Ok(())
    }

    fn write_model(
        &self,
        inspection: &Inspection<'_>,
        valuation: &Valuation,
        model: &mut Model,
    ) -> Result<(), Stop> {
        let (terms, delta) = (&*inspection.terms, self.concrete_delta());
        let is_constant =
            |leaf: TermId| matches!(terms.op(leaf), Op::Apply(_)) && terms.arguments(leaf).is_empty();
        let mut constants: Vec<_> = self.variables.entries().filter(|&(leaf, _)| is_constant(leaf)).collect();
        constants.sort_unstable();
        for (constant, variable) in constants {
            let value = model.values.make(Value::Number(self.value(variable).at(&delta)));
            model.set(terms.op(constant), &[], value);
        }
        self.open_divisions.iter().try_for_each(|&division| inspection.tabulate(division, valuation, model))
    }

    fn check_alone(&mut self, host: &mut Host<'_>) -> Result<Check, Interruption> {
        Ok(if self.check_integers(host.assignment, host.budget)? { Check::Done } else { Check::Progress })
    }

    fn wants_last_call(&self) -> bool {
        false
    }

    fn meaning(&self, lit: Lit) -> Result<Option<Meaning>, Stop> {
        let Some((form, is_strict)) = self.comparison(lit) else { return Ok(None) };
        let form = self.over_leaves(&form)?;
        Ok(Some(if is_strict { Meaning::BelowZero(form) } else { Meaning::AtMostZero(form) }))
    }

    fn hints(&self) -> Result<Vec<(&[Lit], Hint)>, Stop> {
        let splits = self.splits.iter().flatten();
        splits.map(|(clause, form)| Ok((&clause[..], Hint::Split(self.over_leaves(form)?)))).collect()
    }

    fn name(&self) -> TheoryName {
        TheoryName::Arithmetic
    }

    fn topics(&self) -> Topics {
        Topics {
            propagation: Topic {
                name: "linear arithmetic",
                description: "checking linear constraints",
                advice: None,
            },
            final_check: Topic {
                name: "integer search",
                description: "looking for whole values of integers, one range at a time",
                advice: Some(
                    "Narrow the ranges of {constants} if you can, or declare as Real what need not be whole.",
                ),
            },
        }
    }

    fn timers(&self) -> Timers {
        Timers { propagation: Some("simplex"), final_check: Some("integers") }
    }

    fn counters(&self) -> Vec<Counter> {
        let counts = &self.statistics;
        [
            ("pivots", counts.pivots),
            ("rows_activated", counts.rows_activated),
            ("guided_repairs", counts.guided_repairs),
            ("shortcuts", counts.shortcuts),
            ("propagations", counts.propagations),
            ("conflicts", counts.conflicts),
            ("branches", counts.branches),
            ("cuts", counts.cuts),
            ("patches", counts.patches),
            ("cube_tests", counts.cube_tests),
            ("divisibility_conflicts", counts.divisibility_conflicts),
        ]
        .map(|(name, count)| ("arithmetic", name, count))
        .into()
    }

    fn check_invariants(&self, terms: &Terms) -> Result<(), Stop> {
        self.check_state(terms)
    }
}
