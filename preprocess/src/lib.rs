//! From the user's assertions to simpler formulas, in the normal form that the search works on.
//!
//! This crate is internal to Entente and has no stable interface. Use `entente-core`.
//!
//! There are two stores of terms: the user's, which stays as written, and the engine's, which the preprocessor
//! fills. Assertions come in batches, one for each level at each query. A variable is eliminated only in the
//! batch that first mentions it, and only by an assertion that no core has to account for. So nothing is
//! substituted out of a level, and what earlier batches became stays right.

mod arithmetic;
mod cliques;
mod common;
mod domains;
mod follow;
mod ite;
pub mod journal;
mod lift;
mod lineage;
mod normalize;
mod observe;
mod pass;
mod ranges;
mod rewrite;
mod solve;
mod substitute;
mod symmetry;
mod translate;

use entente_logic::{Budget, Id, Language, ScopedMap, Stop, TermId, Terms, ensure};
use entente_theory_api::InputFacts;

pub use crate::lineage::Lineage;
pub use crate::pass::{Conjunct, Pass};
pub use crate::translate::Translation;

use crate::follow::Follower;
use crate::journal::Note;
use crate::lift::IteFacts;
use crate::rewrite::Rewriter;
use crate::substitute::Substitution;

/// Switches and limits of preprocessing.
#[derive(Clone, Debug)]
pub struct Config {
    /// Eliminate variables that assertions define.
    pub substitute: bool,
    /// The longest sum to put in place of a variable.
    pub max_solved_length: u64,
    /// Turn comparisons of `ite`s over numbers into formulas.
    pub lift_ite: bool,
    /// Move reads of arrays and fields of records into the branches of an `ite`.
    pub lift_reads: bool,
    /// Move summands that both branches have out of an `ite`.
    pub factor_ite: bool,
    /// Assert equalities that every case of a disjunction implies.
    pub common_equalities: bool,
    /// State constraints on terms with few values as clauses.
    pub small_domains: bool,
    /// The longest sum of two-valued integers to turn into a clause.
    pub max_clause_length: u64,
    /// Break symmetries between constants.
    pub symmetry: bool,
    /// Keep a [journal], so that a proof can follow.
    pub keeps_journal: bool,
    /// Eliminate only variables that a single assertion has, so that no term joins the symbols of two.
    pub keeps_assertions_apart: bool,
}

impl Config {
    /// These options with every step off that can be.
    pub fn without_steps(&self) -> Self {
        let (substitute, common_equalities, small_domains, symmetry) = (false, false, false, false);
        Self { substitute, common_equalities, small_domains, symmetry, ..self.plain() }
    }

    /// These options with only the rewrites for which the checker of proofs has a law.
    fn plain(&self) -> Self {
        Self { lift_ite: false, factor_ite: false, ..self.clone() }
    }
}

impl Default for Config {
    fn default() -> Self {
        Self {
            substitute: true,
            max_solved_length: 20,
            lift_ite: true,
            lift_reads: true,
            factor_ite: true,
            common_equalities: true,
            small_domains: true,
            max_clause_length: 3,
            symmetry: true,
            keeps_journal: false,
            keeps_assertions_apart: false,
        }
    }
}

/// What preprocessing keeps from one batch to the next.
#[derive(Debug, Default)]
pub struct Preprocessor {
    config: Config,
    plain_config: Config,
    /// From the user's terms to the engine's, before substitution.
    translations: ScopedMap<TermId, TermId>,
    /// From the terms of lemmas to their normal forms, both in the engine's store.
    normal_forms: ScopedMap<TermId, TermId>,
    /// With a journal, what lifting and factoring have made of the translations.
    refinement: Substitution,
    substitution: Substitution,
    journal: Vec<Note>,
    ites: IteFacts,
    facts: InputFacts,
    scopes: Vec<Scope>,
}

#[derive(Debug)]
struct Scope {
    translations: usize,
    normal_forms: usize,
    refinement: substitute::Mark,
    substitution: substitute::Mark,
    journal: usize,
}

impl Preprocessor {
    /// A preprocessor that has seen nothing.
    pub fn new(config: Config) -> Self {
        Self {
            plain_config: config.plain(),
            config,
            refinement: Substitution::rebuilding_all(),
            ..Self::default()
        }
    }

    /// Sets to work on the user's `language` and the engine's `terms`, which must be the same ones each time.
    pub fn pass<'a>(
        &'a mut self,
        language: &'a Language,
        terms: &'a mut Terms,
        budget: &'a Budget,
    ) -> Pass<'a> {
        let Self {
            config, translations, normal_forms, refinement, substitution, journal, ites, facts, ..
        } = self;
        let follower = config.keeps_journal.then_some(Follower { journal, config });
        let config = if config.keeps_journal { &self.plain_config } else { &*config };
        let rewriter = Rewriter { signature: &language.signature, terms, ites, config, budget, follower };
        Pass {
            input: &language.terms,
            rewriter,
            translations,
            normal_forms,
            refinement,
            substitution,
            facts,
            lineage: None,
        }
    }

    /// What it has done in the scopes that are open, oldest first. Empty unless the options ask for it.
    pub fn journal(&self) -> &[Note] {
        &self.journal
    }

    /// What one of the user's terms has become, before substitution.
    pub fn image(&self, term: TermId) -> Option<TermId> {
        self.translations.get(term)
    }

    /// What it has seen in the user's terms.
    pub fn facts(&self) -> InputFacts {
        self.facts
    }

    /// Starts a scope.
    pub fn push_scope(&mut self) {
        self.scopes.push(Scope {
            translations: self.translations.mark(),
            normal_forms: self.normal_forms.mark(),
            refinement: self.refinement.mark(),
            substitution: self.substitution.mark(),
            journal: self.journal.len(),
        });
    }

    /// Forgets the last scope. The engine's `terms` must have been truncated already.
    pub fn pop_scope(&mut self, terms: &Terms) -> Result<(), Stop> {
        let scope = self.scopes.pop().ok_or(Stop::Internal("the preprocessor has no scope to pop"))?;
        self.translations.undo_until(scope.translations);
        self.normal_forms.undo_until(scope.normal_forms);
        self.refinement.undo_until(scope.refinement);
        self.substitution.undo_until(scope.substitution);
        self.journal.truncate(scope.journal);
        self.ites.truncate(terms.count());
        Ok(())
    }

    /// Checks that it names no term which a pop has freed from the engine's `terms`, and changes no sort.
    pub fn check_invariants(&self, terms: &Terms) -> Result<(), Stop> {
        let exists = |term: TermId| term.index() < terms.count();
        ensure!(self.translations.entries().all(|(_, image)| exists(image)), "a translation has been freed");
        let is_fit = |(term, image)| exists(term) && exists(image) && terms.sort(term) == terms.sort(image);
        ensure!(self.normal_forms.entries().all(is_fit), "a normal form has been freed, or has another sort");
        ensure!(self.substitution.pairs().all(is_fit), "a substitute has been freed, or has another sort");
        ensure!(self.refinement.pairs().all(is_fit), "a refined term has been freed, or has another sort");
        let is_live = |note: &Note| match *note {
            Note::Holds(conjunct, _) => exists(conjunct.formula),
            Note::Equal(from, to, _) | Note::Cases(from, to, _) => is_fit((from, to)),
            Note::Walk(ref passages) => passages.iter().all(|passage| exists(passage.reached)),
            Note::Gap => true,
        };
        ensure!(self.journal.iter().all(is_live), "the journal names a term that has been freed");
        Ok(())
    }
}
