//! The steps of preprocessing, in their order.

use entente_logic::{Op, ScopedMap, Stop, TermId, Terms};
use entente_theory_api::InputFacts;
use rustc_hash::FxHashSet;

use crate::journal::{Note, Origin};
use crate::rewrite::Rewriter;
use crate::substitute::Substitution;
use crate::{Lineage, common, domains, ranges, solve, symmetry};

/// Each round of substitution can expose more solved variables, but seldom many.
const MAX_ROUNDS: usize = 4;

/// A formula to assert.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Conjunct {
    /// The formula.
    pub formula: TermId,
    /// The assertion that it comes from, if that is tracked. Otherwise it follows from untracked ones.
    pub source: Option<usize>,
}

/// The preprocessor at work on the two stores of terms.
pub struct Pass<'a> {
    /// If it is set, [`batch`](Self::batch) fills it in.
    pub lineage: Option<Lineage>,
    pub(crate) input: &'a Terms,
    pub(crate) rewriter: Rewriter<'a>,
    pub(crate) translations: &'a mut ScopedMap<TermId, TermId>,
    pub(crate) normal_forms: &'a mut ScopedMap<TermId, TermId>,
    pub(crate) refinement: &'a mut Substitution,
    pub(crate) substitution: &'a mut Substitution,
    pub(crate) facts: &'a mut InputFacts,
}

impl Pass<'_> {
    /// Simplifies a batch, whose formulas are the user's terms.
    pub fn batch(&mut self, assertions: impl Iterator<Item = Conjunct>) -> Result<Vec<Conjunct>, Stop> {
        let first_new_term = self.rewriter.terms.count();
        let mut conjuncts = Vec::new();
        for Conjunct { formula, source } in assertions {
            let image = self.translate(formula)?;
            self.rewriter.note(|| Note::Holds(Conjunct { formula: image, source }, Origin::Assertion));
            let conjunct = Conjunct { formula: self.refined(image)?, source };
            self.note_replacement(image, conjunct);
            conjuncts.push(conjunct);
        }
        self.lineage.iter_mut().for_each(|lineage| lineage.begin(&conjuncts));
        let mut kept = match self.rewriter.config.keeps_assertions_apart {
            true => solve::shared_terms(&conjuncts, &self.rewriter)?,
            false => FxHashSet::default(),
        };
        let start = self.substitution.mark();
        conjuncts = self.substitute_all(conjuncts)?;
        if self.rewriter.config.common_equalities {
            for place in 0..conjuncts.len() {
                conjuncts.extend(common::common_equalities(conjuncts[place], &mut self.rewriter)?);
            }
            // The conjuncts of a tracked assertion stay together.
            conjuncts.sort_by_key(|conjunct| conjunct.source);
        }
        if self.rewriter.config.small_domains {
            // Listing their values does more than replacing them by sums.
            kept.extend(ranges::crowded_ranges(self.rewriter.terms, &conjuncts).into_keys());
        }
        // The universe holds what the formulas mention, and substitution would take mentions away.
        let substitutes = self.rewriter.config.substitute && !self.rewriter.signature.has_sets();
        for _ in 0..if substitutes { MAX_ROUNDS } else { 0 } {
            let solutions = solve::solutions(&mut self.rewriter, &conjuncts, first_new_term, &kept);
            if solutions.is_empty() {
                break;
            }
            self.substitution.extend(&solutions, start, &mut self.rewriter)?;
            conjuncts = self.substitute_all(conjuncts)?;
        }
        self.lineage.iter_mut().for_each(|lineage| lineage.end(&conjuncts));
        if self.rewriter.config.small_domains {
            conjuncts = domains::encode_small_domains(conjuncts, &mut self.rewriter)?;
            conjuncts = ranges::encode_narrow_ranges(conjuncts, &mut self.rewriter)?;
        }
        Ok(conjuncts)
    }

    /// Clauses that keep the conjuncts satisfiable, provided that they are all there will ever be.
    pub fn symmetry_breakers(&mut self, conjuncts: &[Conjunct]) -> Result<Vec<Conjunct>, Stop> {
        // The body of a recursive function may tell constants apart that the formulas treat alike.
        let has_bodies = !self.rewriter.signature.recursive_functions().is_empty();
        if !self.rewriter.config.symmetry
            || has_bodies
            || conjuncts.iter().any(|conjunct| conjunct.source.is_some())
        {
            return Ok(Vec::new());
        }
        let formulas: Vec<TermId> = conjuncts.iter().map(|conjunct| conjunct.formula).collect();
        let breakers = symmetry::symmetry_breakers(&formulas, &mut self.rewriter)?;
        Ok(breakers.into_iter().map(|formula| Conjunct { formula, source: None }).collect())
    }

    /// Simplifies one of the user's terms, without learning from it.
    pub fn term(&mut self, term: TermId) -> Result<TermId, Stop> {
        let translated = self.translate(term)?;
        let refined = self.refined(translated)?;
        let image = self.substitution.apply(refined, &mut self.rewriter)?;
        self.rewriter.note_path([translated, refined, image]);
        Ok(image)
    }

    /// A translation with the lifting and factoring that was put off for the sake of a proof.
    fn refined(&mut self, translated: TermId) -> Result<TermId, Stop> {
        let Some(follower) = &self.rewriter.follower else { return Ok(translated) };
        // A proof puts a set into the universe only in the form in which the input has it.
        if self.rewriter.signature.has_sets() {
            if !self.substitution.is_empty() {
                self.rewriter.note(|| Note::Gap);
            }
            Ok(translated)
        } else if follower.config.lift_ite || follower.config.factor_ite {
            self.refinement.apply(translated, &mut self.rewriter)
        } else {
            Ok(translated)
        }
    }

    fn note_replacement(&mut self, formula: TermId, replacement: Conjunct) {
        if formula != replacement.formula {
            self.rewriter.note(|| Note::Holds(replacement, Origin::Equal(formula)));
        }
    }

    /// Each eliminated variable with a term for it in which no eliminated variable occurs.
    pub fn eliminated(&mut self) -> Result<Vec<(TermId, TermId)>, Stop> {
        let variables = self.substitution.variables();
        variables
            .into_iter()
            .map(|variable| Ok((variable, self.substitution.apply(variable, &mut self.rewriter)?)))
            .collect()
    }

    /// Substitutes in each formula, and splits the results into their different conjuncts.
    fn substitute_all(&mut self, conjuncts: Vec<Conjunct>) -> Result<Vec<Conjunct>, Stop> {
        let mut result = Vec::with_capacity(conjuncts.len());
        let (mut seen, mut pending) = (FxHashSet::default(), Vec::new());
        for Conjunct { formula: whole, source } in conjuncts {
            let image = self.substitution.apply(whole, &mut self.rewriter)?;
            self.note_replacement(whole, Conjunct { formula: image, source });
            pending.push(image);
            while let Some(formula) = pending.pop() {
                self.rewriter.budget.spend(1)?;
                let terms = &*self.rewriter.terms;
                if formula == TermId::TRUE || !seen.insert(Conjunct { formula, source }) {
                    continue;
                }
                match terms.strip_not(formula) {
                    (inner, false) if terms.op(inner) == Op::Or => {
                        for place in (0..terms.arguments(inner).len()).rev() {
                            let part = self.rewriter.not(self.rewriter.terms.arguments(inner)[place]);
                            self.rewriter.note(|| {
                                Note::Holds(Conjunct { formula: part, source }, Origin::Part(formula))
                            });
                            pending.push(part);
                        }
                    }
                    _ => {
                        self.lineage.iter_mut().for_each(|lineage| lineage.pass_on(whole, formula));
                        result.push(Conjunct { formula, source });
                    }
                }
            }
        }
        Ok(result)
    }
}
