//! Taking in the user's assertions.

use entente_logic::{Stop, TermId};
use entente_preprocess::Conjunct;
use entente_sat::Lit;

use super::statistics::timed;
use super::{Engine, Premise, Run, Usage};

/// A formula in the user's terms.
#[derive(Clone)]
pub(crate) struct Assertion {
    pub term: TermId,
    pub name: Option<String>,
}

impl Run<'_> {
    /// Takes in those of the assertions that it does not have yet.
    pub fn catch_up(&mut self, assertions: &[Assertion]) -> Result<(), Stop> {
        let first = std::mem::replace(&mut self.engine.assertions, assertions.len());
        if first == assertions.len() {
            return Ok(());
        }
        let tracks_names = self.engine.tracks_names;
        let batch = assertions.iter().enumerate().skip(first).map(|(place, assertion)| Conjunct {
            formula: assertion.term,
            source: (tracks_names && assertion.name.is_some()).then_some(place),
        });
        let result = self.simplify(batch, first).and_then(|conjuncts| self.assert(&conjuncts));
        self.engine.is_spent |= result.is_err();
        result
    }

    /// The batch begins with the assertion at the place `first`.
    fn simplify(
        &mut self,
        batch: impl Iterator<Item = Conjunct>,
        first: usize,
    ) -> Result<Vec<Conjunct>, Stop> {
        let Engine { state, usage, is_spent, times, .. } = &mut *self.engine;
        let mut pass =
            state.encoding.preprocessor.pass(self.language, &mut state.encoding.terms, self.budget);
        timed(self.is_timed, &mut times.preprocess, || {
            pass.lineage = state.profiler.is_some().then(Default::default);
            let mut conjuncts = pass.batch(batch)?;
            if let Some((profiler, lineage)) = state.profiler.as_mut().zip(pass.lineage.take()) {
                profiler.add_conjuncts(
                    lineage.conjuncts.into_iter().map(|(formula, place)| (formula, first + place)),
                );
            }
            if *usage == Usage::SingleQuery {
                let breakers = pass.symmetry_breakers(&conjuncts)?;
                *is_spent |= !breakers.is_empty();
                conjuncts.extend(breakers);
            }
            Ok(conjuncts)
        })
    }

    /// The conjuncts of each tracked assertion get one guard.
    fn assert(&mut self, conjuncts: &[Conjunct]) -> Result<(), Stop> {
        let guards = self.encode(|encoder| {
            let formulas: Vec<TermId> = conjuncts.iter().map(|conjunct| conjunct.formula).collect();
            encoder.note_input(&formulas)?;
            encoder.clausifier.count_occurrences(encoder.terms, formulas.into_iter());
            let mut guards = Vec::new();
            for run in conjuncts.chunk_by(|a, b| a.source == b.source) {
                let guard = run[0].source.map_or(Lit::TRUE, |_| Lit::new(encoder.assignment.new_var(), true));
                guards.extend(run[0].source.map(|place| (guard, Premise::Assertion(place))));
                for conjunct in run {
                    encoder.budget.spend(8)?;
                    encoder.assert(conjunct.formula, guard)?;
                }
            }
            Ok(guards)
        })?;
        self.engine.guards.extend(guards);
        Ok(())
    }
}
