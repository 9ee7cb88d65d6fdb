//! From the user's assertions to simpler formulas in the engine's own store of terms.
//!
//! Assertions come in batches, one for each level at each query. A variable is eliminated only in the
//! batch that first mentions it, and only by an assertion that no core has to account for. So nothing is
//! substituted out of a level, and what earlier batches became stays right.

mod arithmetic;
mod cliques;
mod common;
mod domains;
mod ite;
mod lift;
mod rewrite;
mod solve;
mod substitute;
mod symmetry;
mod translate;

use entente_logic::{Budget, Language, Op, ScopedMap, Stop, TermId, Terms};
use rustc_hash::FxHashSet;

pub(crate) use arithmetic::differ_by_offset;
pub(crate) use rewrite::{disjuncts, negate, strip_not};

use self::lift::IteFacts;
use self::rewrite::Rewriter;
use self::substitute::Substitution;

/// Each round of substitution can expose more solved variables, but seldom many.
const MAX_ROUNDS: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct Config {
    pub substitute: bool,
    pub max_solved_length: u64,
    pub lift_ite: bool,
    pub factor_ite: bool,
    pub common_equalities: bool,
    pub small_domains: bool,
    pub max_clause_length: u64,
    pub symmetry: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            substitute: true,
            max_solved_length: 20,
            lift_ite: true,
            factor_ite: true,
            common_equalities: true,
            small_domains: true,
            max_clause_length: 3,
            symmetry: true,
        }
    }
}

/// A formula to assert.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Conjunct {
    pub formula: TermId,
    /// The assertion that it comes from, if that is tracked. Otherwise it follows from untracked ones.
    pub source: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Preprocessor {
    config: Config,
    /// From the user's terms to the engine's, before substitution.
    translations: ScopedMap<TermId, TermId>,
    substitution: Substitution,
    ites: IteFacts,
    /// Whether the input mentions `@diff`.
    pub has_diff: bool,
    scopes: Vec<(usize, substitute::Mark)>,
}

/// The preprocessor at work on the two stores of terms.
pub(crate) struct Pass<'a> {
    input: &'a Terms,
    rewriter: Rewriter<'a>,
    translations: &'a mut ScopedMap<TermId, TermId>,
    substitution: &'a mut Substitution,
    has_diff: &'a mut bool,
}

impl Preprocessor {
    pub fn new(config: Config) -> Self {
        Self { config, ..Self::default() }
    }

    pub fn pass<'a>(
        &'a mut self,
        language: &'a Language,
        terms: &'a mut Terms,
        budget: &'a Budget,
    ) -> Pass<'a> {
        let Self { config, translations, substitution, ites, has_diff, .. } = self;
        let rewriter = Rewriter { signature: &language.signature, terms, ites, config, budget };
        Pass { input: &language.terms, rewriter, translations, substitution, has_diff }
    }

    /// What one of the user's terms has become, before substitution.
    pub fn image(&self, term: TermId) -> Option<TermId> {
        self.translations.get(term)
    }

    pub fn push_scope(&mut self) {
        self.scopes.push((self.translations.mark(), self.substitution.mark()));
    }

    /// `terms` must have been truncated already.
    pub fn pop_scope(&mut self, terms: &Terms) {
        let Some((translations, substitution)) = self.scopes.pop() else { return };
        self.translations.undo_until(translations);
        self.substitution.undo_until(substitution);
        self.ites.truncate(terms.count());
    }
}

impl Pass<'_> {
    /// Simplifies a batch, whose formulas are the user's terms.
    pub fn batch(&mut self, assertions: impl Iterator<Item = Conjunct>) -> Result<Vec<Conjunct>, Stop> {
        let first_new_term = self.rewriter.terms.count();
        let mut conjuncts = Vec::new();
        for Conjunct { formula, source } in assertions {
            conjuncts.push(Conjunct { formula: self.translate(formula)?, source });
        }
        let start = self.substitution.mark();
        conjuncts = self.substitute_all(conjuncts)?;
        if self.rewriter.config.common_equalities {
            for place in 0..conjuncts.len() {
                let Conjunct { formula, source } = conjuncts[place];
                let implied = common::common_equalities(formula, &mut self.rewriter)?;
                conjuncts.extend(implied.into_iter().map(|formula| Conjunct { formula, source }));
            }
            // The conjuncts of a tracked assertion stay together.
            conjuncts.sort_by_key(|conjunct| conjunct.source);
        }
        for _ in 0..if self.rewriter.config.substitute { MAX_ROUNDS } else { 0 } {
            let solutions = solve::solutions(&mut self.rewriter, &conjuncts, first_new_term);
            if solutions.is_empty() {
                break;
            }
            self.substitution.extend(&solutions, start, &mut self.rewriter)?;
            conjuncts = self.substitute_all(conjuncts)?;
        }
        if self.rewriter.config.small_domains {
            conjuncts = domains::encode_small_domains(conjuncts, &mut self.rewriter)?;
        }
        Ok(conjuncts)
    }

    /// Clauses that keep the conjuncts satisfiable, provided that they are all there will ever be.
    pub fn symmetry_breakers(&mut self, conjuncts: &[Conjunct]) -> Result<Vec<Conjunct>, Stop> {
        if !self.rewriter.config.symmetry || conjuncts.iter().any(|conjunct| conjunct.source.is_some()) {
            return Ok(Vec::new());
        }
        let formulas: Vec<TermId> = conjuncts.iter().map(|conjunct| conjunct.formula).collect();
        let breakers = symmetry::symmetry_breakers(&formulas, &mut self.rewriter)?;
        Ok(breakers.into_iter().map(|formula| Conjunct { formula, source: None }).collect())
    }

    /// Simplifies one of the user's terms, without learning from it.
    pub fn term(&mut self, term: TermId) -> Result<TermId, Stop> {
        let translated = self.translate(term)?;
        self.substitution.apply(translated, &mut self.rewriter)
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
        for Conjunct { formula, source } in conjuncts {
            pending.push(self.substitution.apply(formula, &mut self.rewriter)?);
            while let Some(formula) = pending.pop() {
                self.rewriter.budget.spend(1)?;
                let terms = &mut *self.rewriter.terms;
                if formula == TermId::TRUE || !seen.insert(Conjunct { formula, source }) {
                    continue;
                }
                match strip_not(terms, formula) {
                    (inner, false) if terms.op(inner) == Op::Or => {
                        for place in (0..terms.arguments(inner).len()).rev() {
                            pending.push(negate(terms, terms.arguments(inner)[place]));
                        }
                    }
                    _ => result.push(Conjunct { formula, source }),
                }
            }
        }
        Ok(result)
    }
}
