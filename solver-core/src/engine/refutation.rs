//! From the log of a search that ended in `unsat` to a proof.

use entente_logic::{IdVec, TermId, Terms};
use entente_proof::{BuildError, Builder, Form, Hint, Literal, Proof, StepId, comparison, equation};
use entente_sat::{Entry, Lit, Log, Var};
use entente_theory_arith::{Linear, Variable};
use rustc_hash::FxHashMap;

use super::{Failure, Premise, Work};
use crate::theories::Theories;

/// What the variables of the search say, as literals over terms.
struct Meanings<'a> {
    theories: &'a Theories,
    of_var: IdVec<Var, Option<Literal>>,
    leaves: IdVec<Variable, Option<TermId>>,
}

impl<'a> Meanings<'a> {
    fn new(theories: &'a Theories) -> Self {
        let mut this = Self { theories, of_var: IdVec::default(), leaves: IdVec::default() };
        for (atom, lit) in theories.encoder.literals().chain([(TermId::TRUE, Lit::TRUE)]) {
            *this.of_var.entry(lit.var()) = Some(Literal { atom, value: lit.is_positive() });
        }
        for (leaf, variable) in theories.encoder.variables() {
            *this.leaves.entry(variable) = Some(leaf);
        }
        this
    }

    fn form(&self, form: &Linear<Variable>) -> Option<Form> {
        let monomials =
            form.monomials.iter().map(|(variable, c)| Some(((*self.leaves.lookup(*variable)?)?, c.clone())));
        Some(Form { monomials: monomials.collect::<Option<_>>()?, constant: form.constant.clone() })
    }

    /// The atoms that theories made for themselves become terms only here.
    fn literal(&mut self, lit: Lit, terms: &mut Terms) -> Option<Literal> {
        if self.of_var.entry(lit.var()).is_none() {
            let (Theories { graph, arithmetic, .. }, positive) = (self.theories, Lit::new(lit.var(), true));
            self.of_var[lit.var()] = Some(match graph.sides_of(positive) {
                Some((a, b)) => equation(terms, graph.term(a)?, graph.term(b)?),
                None => {
                    let (form, is_strict) = arithmetic.meaning(positive)?;
                    comparison(terms, self.form(&form)?, is_strict)
                }
            });
        }
        Some(self.of_var[lit.var()]?.signed(lit.is_positive()))
    }

    fn clause(&mut self, clause: &[Lit], terms: &mut Terms) -> Result<Vec<Literal>, BuildError> {
        clause.iter().map(|&lit| self.literal(lit, terms).ok_or(BuildError::Unjustified)).collect()
    }

    fn hints(&self, log: &Log) -> FxHashMap<Entry, Hint> {
        let Theories { encoder, arithmetic, .. } = self.theories;
        let noted = encoder
            .hints
            .iter()
            .flatten()
            .filter_map(|(clause, hint)| Some((log.find(clause)?, hint.clone())));
        let split = |(clause, form): &(Vec<Lit>, _)| Some((log.find(clause)?, Hint::Split(self.form(form)?)));
        noted.chain(arithmetic.splits.iter().flatten().filter_map(split)).collect()
    }
}

/// The entries on which `last` rests, oldest first, and then that one.
fn needed_entries(log: &Log, last: Entry) -> Vec<Entry> {
    let mut is_needed: IdVec<Entry, bool> = IdVec::default();
    *is_needed.entry(last) = true;
    for entry in is_needed.ids().rev() {
        if is_needed[entry] {
            log.premises(entry).iter().for_each(|&premise| is_needed[premise] = true);
        }
    }
    is_needed.ids().filter(|&entry| is_needed[entry]).collect()
}

impl Work<'_> {
    /// The refutation of `formulas`: all assertions, and then the assumptions of the query that failed.
    pub fn proof(&mut self, formulas: &[TermId], failure: &Failure) -> Result<Proof, BuildError> {
        let engine = &mut *self.engine;
        let mut terms = engine.participants.theories.terms.clone();
        let rewrites = engine.preprocessor.pass(self.language, &mut terms, self.budget).rewrites();
        let image = |place: usize| engine.preprocessor.image(formulas[place]).ok_or(BuildError::Unjustified);
        let log = engine.sat.log().ok_or(BuildError::Unjustified)?;
        let mut meanings = Meanings::new(&engine.participants.theories);
        let mut builder = Builder::new(&mut terms, self.budget);
        let input = |place: usize, builder: &mut Builder<'_>| {
            Ok::<_, BuildError>(builder.input(place, Literal::of(builder.terms, image(place)?)))
        };

        let asserted: FxHashMap<Entry, usize> =
            engine.inputs.iter().rev().filter_map(|&(lit, place)| Some((log.find(&[lit])?, place))).collect();
        let hints = meanings.hints(log);
        let refuted: Vec<Lit> = failure.premises.iter().map(|premise| !premise.0).collect();
        let last = log.find(&refuted).ok_or(BuildError::Unjustified)?;
        let mut steps: IdVec<Entry, Option<StepId>> = IdVec::default();
        for entry in needed_entries(log, last) {
            self.budget.spend(4)?;
            let clause = meanings.clause(log.clause(entry), builder.terms)?;
            *steps.entry(entry) = match (log.premises(entry), asserted.get(&entry)) {
                (_, Some(&place)) => Some(input(place, &mut builder)?),
                ([], None) => builder.lemma(&clause, hints.get(&entry))?,
                (premises, None) => builder.resolve(
                    &clause,
                    &premises.iter().filter_map(|&premise| steps[premise]).collect::<Vec<_>>(),
                )?,
            };
        }

        let mut premises = Vec::new();
        for &(_, premise) in &failure.premises {
            let place = match premise {
                Premise::Assertion(place) => place,
                Premise::Assumption(place) => engine.assertions + place,
            };
            premises.push(input(place, &mut builder)?);
        }
        premises.extend(steps[last]);
        let empty = builder.resolve(&[], &premises)?.ok_or(BuildError::Unjustified)?;
        Ok(Proof { steps: builder.finish(empty), rewrites, terms })
    }
}
