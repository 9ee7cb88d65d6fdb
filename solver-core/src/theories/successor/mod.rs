//! A small theory for the tests, which joins the engine by its row in the list and nothing else.
//!
//! Its sort is a line of places without end, and its operator `step(p, x)` is the place after `x` if the formula
//! `p` holds, and `x` itself if not. The candidate model gives each variable a position. It is built afresh at each
//! final check: steps and true equalities join variables into rigid groups, and each group is put at the lowest
//! position that keeps the false equalities false. Different groups therefore coincide by accident all the time.

mod tests;

use entente_logic::{
    ArithOp, Budget, FunctionId, Id, Model, Op, ScopedMap, Signature, SortId, Stop, TermId, Terms, Value,
    ensure,
};
use entente_sat::{Assignment, Interruption, Lit};
use entente_theory_api::{
    Candidate, Check, Host, Inspection, Lemma, Parts, Representation, Role, Rule, Theory, TheoryName, Topic,
    Topics, Valuation,
};

/// The declared sort and function that the theory takes over.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Symbols {
    pub place: SortId,
    pub step: FunctionId,
    /// A function whose results are integers of at most 3, which the theory says only at the last call.
    pub small: Option<FunctionId>,
    /// Whether it gives up at the last call.
    pub gives_up: bool,
}

/// If `condition` is true, variable `to` lies `distance` after variable `from`.
#[derive(Clone, Copy, Debug)]
struct Link {
    condition: Lit,
    from: usize,
    to: usize,
    distance: i64,
}

#[derive(Debug, Default)]
pub(crate) struct Successor {
    symbols: Option<Symbols>,
    variables: ScopedMap<TermId, usize>,
    /// The term of each variable.
    terms: Vec<TermId>,
    /// Each `step` with the literal of its formula, and the variable of its other argument.
    steps: Vec<(TermId, Lit, usize)>,
    /// Each equality's literal with its variables.
    equalities: Vec<(Lit, usize, usize)>,
    /// The position of each variable, and the first variable of its group.
    candidate: Vec<(i64, usize)>,
    scopes: Vec<Scope>,
}

#[derive(Debug)]
struct Scope {
    variables: usize,
    steps: usize,
    equalities: usize,
}

impl Successor {
    pub fn new(symbols: Option<Symbols>) -> Self {
        Self { symbols, ..Self::default() }
    }

    fn variable(&mut self, term: TermId, host: &mut Host<'_>) -> usize {
        self.variables.get(term).unwrap_or_else(|| {
            self.variables.set(term, self.terms.len());
            self.terms.push(term);
            self.candidate.push((0, self.candidate.len()));
            host.purify(term);
            self.terms.len() - 1
        })
    }

    fn links_in_force(&self, assignment: &Assignment) -> Vec<Link> {
        let steps = self.steps.iter().flat_map(|&(step, lit, from)| {
            let to = self.variables.get(step).expect("a step has a variable");
            [(lit, 1), (!lit, 0)].map(|(condition, distance)| Link { condition, from, to, distance })
        });
        let equalities =
            self.equalities.iter().map(|&(condition, from, to)| Link { condition, from, to, distance: 0 });
        steps.chain(equalities).filter(|link| assignment.is_true(link.condition)).collect()
    }

    /// Places each variable relative to the first of its group.
    fn form_groups(&mut self, links: &[Link]) {
        let mut placed: Vec<Option<(i64, usize)>> = vec![None; self.terms.len()];
        for first in 0..placed.len() {
            let mut pending = vec![(first, 0)];
            while let Some((variable, position)) = pending.pop() {
                if placed[variable].is_none() {
                    placed[variable] = Some((position, first));
                    for link in links {
                        pending
                            .extend((link.from == variable).then_some((link.to, position + link.distance)));
                        pending
                            .extend((link.to == variable).then_some((link.from, position - link.distance)));
                    }
                }
            }
        }
        self.candidate = placed.into_iter().flatten().collect();
    }

    fn shift(&mut self, group: usize, distance: i64) {
        self.candidate.iter_mut().filter(|place| place.1 == group).for_each(|place| place.0 += distance);
    }

    fn position(&self, variable: usize) -> u64 {
        // No group reaches further back from its first variable than there are variables.
        (self.candidate[variable].0 + self.terms.len() as i64) as u64
    }

    fn value(&self, variable: usize, terms: &Terms) -> Value {
        Value::Element(terms.sort(self.terms[variable]), self.position(variable))
    }
}

impl Theory for Successor {
    fn representation(&self, _: &Signature, sort: SortId) -> Option<Representation> {
        (self.symbols?.place == sort).then_some(Representation::Values)
    }

    fn role(&self, terms: &Terms, term: TermId) -> Option<Role> {
        (terms.op(term) == Op::Apply(self.symbols?.step)).then_some(Role::Defined)
    }

    fn define(&mut self, step: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        let [formula, place] = host.terms.operands(step);
        let entry = (step, host.literal(formula), self.variable(place, host));
        self.steps.push(entry);
        Ok(())
    }

    #[inline]
    fn propagates(&self) -> bool {
        false
    }

    fn push_scope(&mut self) {
        let (variables, steps, equalities) = (self.terms.len(), self.steps.len(), self.equalities.len());
        self.scopes.push(Scope { variables, steps, equalities });
    }

    fn pop_scope(&mut self) -> Result<(), Stop> {
        let scope = self.scopes.pop().ok_or(Stop::Internal("there is no scope to pop"))?;
        self.variables.undo_until(scope.variables);
        self.terms.truncate(scope.variables);
        self.candidate.truncate(scope.variables);
        self.steps.truncate(scope.steps);
        self.equalities.truncate(scope.equalities);
        Ok(())
    }

    fn share(&mut self, term: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        self.variable(term, host);
        Ok(())
    }

    fn equality(&mut self, a: TermId, b: TermId, host: &mut Host<'_>) -> Result<Parts, Stop> {
        let (a, b) = (self.variable(a, host), self.variable(b, host));
        let sides = (a.min(b), a.max(b));
        let known = self.equalities.iter().find(|&&(_, a, b)| (a, b) == sides).map(|equality| equality.0);
        let lit = known.unwrap_or_else(|| {
            let lit = Lit::new(host.assignment.new_passive_var(), true);
            self.equalities.push((lit, sides.0, sides.1));
            lit
        });
        Ok(Parts::from_elem(lit, 1))
    }

    fn candidate(&self, term: TermId) -> Option<Candidate> {
        Some(Candidate::Element(self.position(self.variables.get(term)?)))
    }

    /// Moves every group beyond all earlier ones.
    fn mutate(
        &mut self,
        terms: &[TermId],
        _: &Budget,
        moved: &mut dyn FnMut(TermId, Candidate, Candidate),
    ) -> Result<(), Stop> {
        let before: Vec<_> = terms.iter().filter_map(|&term| self.candidate(term)).collect();
        let width = self.candidate.iter().map(|place| place.0.abs()).max().unwrap_or(0);
        (0..self.terms.len()).for_each(|group| self.shift(group, (2 * width + 1) * group as i64));
        for (&term, from) in terms.iter().zip(before) {
            if let Some(to) = self.candidate(term).filter(|to| *to != from) {
                moved(term, from, to);
            }
        }
        Ok(())
    }

    fn value_shared_terms(&self, inspection: &Inspection<'_>, valuation: &mut Valuation) -> Result<(), Stop> {
        for (variable, &term) in self.terms.iter().enumerate() {
            // Even a variable that is not shared has its value made, so that no fresh value takes its place.
            let value = valuation.values.make(self.value(variable, inspection.terms));
            inspection.graph.find(term).into_iter().for_each(|class| valuation.set(class, value));
        }
        Ok(())
    }

    fn write_model(&self, inspection: &Inspection<'_>, _: &Valuation, model: &mut Model) -> Result<(), Stop> {
        let terms = &*inspection.terms;
        let values: Vec<_> =
            (0..self.terms.len()).map(|variable| model.values.make(self.value(variable, terms))).collect();
        for (&term, &value) in
            self.terms.iter().zip(&values).filter(|(term, _)| terms.arguments(**term).is_empty())
        {
            model.set(terms.op(term), &[], value);
        }
        for &(step, lit, from) in &self.steps {
            let formula = model.values.make(Value::Bool(inspection.assignment.is_true(lit)));
            let to = self.variables.get(step).expect("a step has a variable");
            model.set(terms.op(step), &[formula, values[from]], values[to]);
        }
        Ok(())
    }

    /// A conflict blames every link of the group, which is sound and simple.
    fn check_alone(&mut self, host: &mut Host<'_>) -> Result<Check, Interruption> {
        host.budget.spend(self.terms.len())?;
        let links = self.links_in_force(host.assignment);
        self.form_groups(&links);
        let conflict = |this: &Self, variable: usize, other: Option<Lit>| {
            let in_group =
                links.iter().filter(|link| this.candidate[link.from].1 == this.candidate[variable].1);
            Interruption::Conflict(in_group.map(|link| link.condition).chain(other).collect())
        };
        let is_broken =
            |link: &&Link| self.candidate[link.from].0 + link.distance != self.candidate[link.to].0;
        if let Some(link) = links.iter().find(is_broken) {
            return Err(conflict(self, link.from, None));
        }
        let unequal: Vec<_> =
            self.equalities.iter().copied().filter(|&(lit, ..)| host.assignment.is_false(lit)).collect();
        while let Some(&(lit, a, b)) =
            unequal.iter().find(|&&(_, a, b)| self.candidate[a].0 == self.candidate[b].0)
        {
            if self.candidate[a].1 == self.candidate[b].1 {
                return Err(conflict(self, a, Some(!lit)));
            }
            self.shift(self.candidate[a].1.max(self.candidate[b].1), 1);
        }
        Ok(Check::Done)
    }

    fn wants_last_call(&self) -> bool {
        self.symbols.is_some_and(|symbols| symbols.small.is_some() || symbols.gives_up)
    }

    /// Reads the values that arithmetic has, and objects with a formula that is far from normal form.
    fn last_call(&mut self, inspection: &mut Inspection<'_>) -> Result<Check, Stop> {
        let Some(Symbols { small, gives_up, .. }) = self.symbols else { return Ok(Check::Done) };
        for (term, _) in inspection.graph.members() {
            if small.map(Op::Apply) == Some(inspection.terms.op(term))
                && !matches!(inspection.candidate(term), Some(Candidate::Number(value)) if value.real <= 3.into())
            {
                let terms = &mut *inspection.terms;
                let [two, seven] = [2, 7].map(|number| terms.number(number.into(), SortId::INT));
                let doubled = terms.make(Op::Arith(ArithOp::Mul), &[two, term], SortId::INT);
                let excess = terms.make(Op::Arith(ArithOp::Sub), &[doubled, seven], SortId::INT);
                let size = terms.make(Op::Arith(ArithOp::Abs), &[excess], SortId::INT);
                let is_negative = terms.make(Op::Arith(ArithOp::Gt), &[size, excess], SortId::BOOL);
                inspection.lemmas.push(Lemma::formula(Rule::User, is_negative));
            }
        }
        Ok(if gives_up && inspection.lemmas.is_empty() { Check::GaveUp } else { inspection.verdict() })
    }

    fn name(&self) -> TheoryName {
        TheoryName::User
    }

    fn topics(&self) -> Topics {
        Topic { name: "successor", description: "counting up", advice: None }.into()
    }

    fn check_invariants(&self, terms: &Terms) -> Result<(), Stop> {
        let is_known = |(variable, &term): (usize, &TermId)| {
            term.index() < terms.count() && self.variables.get(term) == Some(variable)
        };
        ensure!(self.terms.iter().enumerate().all(is_known), "a variable has lost its term");
        Ok(())
    }
}
