//! Telling the coincidences that matter from those that do not.
//!
//! Shared terms with one value are merged on trial. If the e-graph, arrays and datatypes all accept the
//! merged classes, those classes and the arithmetic values are one model, and no equality is needed.

use entente_logic::{Budget, SortId, Stop};
use entente_theory_api::{Equation, Lemma, Rule, Theory};
use entente_theory_arith::{Arithmetic, SharedId};
use entente_theory_euf::{EGraph, NodeId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Table;
use crate::theories::Theories;
use crate::{Event, TheoryName};

pub(super) enum Judgement {
    /// The models agree.
    Harmless,
    /// Arrays have been given extensionality lemmas.
    NeedsLemmas,
    /// These equalities of shared terms, which hold in arithmetic, offend the theory.
    Matter(Vec<Equation>, TheoryName),
}

/// Merges made on trial.
pub(crate) struct Merged {
    /// The e-graph has a level open for each.
    count: usize,
    blamed: Vec<(NodeId, NodeId)>,
}

/// Each of `terms` whose value an earlier one of its sort has, after the first of those.
pub(super) fn equal_pairs(
    arithmetic: &Arithmetic,
    terms: &[SharedId],
    is_integer: impl Fn(SharedId) -> bool,
) -> Vec<(SharedId, SharedId)> {
    let mut holders = FxHashMap::with_capacity_and_hasher(terms.len(), Default::default());
    let with_holder = |&term: &SharedId| {
        (*holders.entry((is_integer(term), arithmetic.shared_value(term))).or_insert(term), term)
    };
    terms.iter().map(with_holder).filter(|(holder, term)| holder != term).collect()
}

impl Theories {
    /// Pairs of shared terms that join all classes with one value.
    pub(super) fn coincidences(&self) -> Vec<(SharedId, SharedId)> {
        let is_integer = |id: SharedId| self.terms.sort(self.shared[id].0) == SortId::INT;
        equal_pairs(&self.arithmetic, &self.shared_representatives(), is_integer)
    }

    /// Merges the classes of shared terms with one value, as far as the e-graph allows, and until about
    /// `limit` merges are to blame for failures.
    pub fn merge_coincidences(&mut self, limit: usize, budget: &Budget) -> Result<Merged, Stop> {
        budget.spend(2 * self.shared.len())?;
        let mut merged = Merged { count: 0, blamed: Vec::new() };
        let value = |graph: &EGraph, node| self.encoder.value_of(node, graph, &self.arithmetic);
        for (a, b) in self.coincidences() {
            let (holder, node) = (self.shared[a].1, self.shared[b].1);
            if self.graph.root(holder) == self.graph.root(node) {
                continue;
            }
            match self.graph.try_merge(holder, node, |graph, a, b| value(graph, a) == value(graph, b)) {
                Ok(()) => merged.count += 1,
                Err(blamed) => merged.blamed.extend(blamed),
            }
            if merged.blamed.len() >= limit {
                break;
            }
        }
        Ok(merged)
    }

    pub fn unmerge(&mut self, merged: &Merged) {
        if merged.count > 0 {
            self.graph.close_levels(merged.count);
        }
    }
}

impl Table<'_, '_> {
    /// The end of a strategy that has settled every equality itself. Arithmetic may yet have to be told
    /// that two of its values must differ, and arrays may need extensionality.
    pub(super) fn conclude(&mut self) -> Result<bool, Stop> {
        match self.judge_coincidences(usize::MAX)? {
            Judgement::Harmless => return Ok(true),
            Judgement::NeedsLemmas => {}
            Judgement::Matter(equations, _) => {
                for (a, b) in equations {
                    let tie = self.theories.interface_equality(a, b, self.around);
                    self.theories.split(tie, self.around.assignment);
                    self.around.assignment.activate(tie.equality.var());
                }
            }
        }
        Ok(false)
    }

    /// Finds up to about `limit` coincidences that matter.
    pub(super) fn judge_coincidences(&mut self, limit: usize) -> Result<Judgement, Stop> {
        let mut merged = self.theories.merge_coincidences(limit.max(1), self.around.budget)?;
        let lemmas = if merged.blamed.is_empty() {
            self.lemmas_for_merged_classes(merged.count > 0)
        } else {
            Ok(Vec::new())
        };
        let (separations, violations): (Vec<Lemma>, Vec<Lemma>) = lemmas
            .clone()
            .unwrap_or_default()
            .into_iter()
            .partition(|lemma| lemma.rule == Rule::Extensionality);
        for lemma in &violations {
            let grounds = self.theories.node_pairs(&[&lemma.premises[..], &lemma.occasion].concat());
            merged.blamed.extend(self.theories.graph.tentative_reasons(&grounds));
        }
        self.theories.unmerge(&merged);
        lemmas?;

        if !merged.blamed.is_empty() {
            let suspect = violations.first().map_or(TheoryName::Functions, |lemma| theory_of(lemma.rule));
            let term = |node: NodeId| self.theories.graph.term(node);
            let mut seen = FxHashSet::default();
            let equations = merged.blamed.iter().filter_map(|&(a, b)| term(a.min(b)).zip(term(a.max(b))));
            return Ok(Judgement::Matter(
                equations.filter(|&equation| seen.insert(equation)).collect(),
                suspect,
            ));
        }
        if separations.is_empty() && violations.is_empty() {
            self.around.reporter.report(|| Event::Agreed { coincidences: merged.count });
            return Ok(Judgement::Harmless);
        }
        // What no merge is to blame for does not depend on one.
        self.add_lemmas(&[separations, violations].concat())?;
        Ok(Judgement::NeedsLemmas)
    }

    /// Without merges the classes have been inspected already, and only arrays may still come out equal.
    fn lemmas_for_merged_classes(&mut self, has_merges: bool) -> Result<Vec<Lemma>, Stop> {
        let disequalities = self.theories.array_disequalities(self.around.assignment);
        let must_separate = !disequalities.is_empty() || self.theories.arrays.has_arguments();
        if !has_merges && !must_separate {
            return Ok(Vec::new());
        }
        let mut inspected = self.theories.inspect(self.around.signature, self.around.budget)?;
        if must_separate && inspected.inspection.lemmas.is_empty() {
            inspected.valuate(&disequalities)?;
        }
        Ok(inspected.inspection.lemmas)
    }

    pub fn add_lemmas(&mut self, lemmas: &[Lemma]) -> Result<(), Stop> {
        for run in lemmas.chunk_by(|a, b| theory_of(a.rule) == theory_of(b.rule)) {
            self.around
                .reporter
                .report(|| Event::Lemmas { theory: theory_of(run[0].rule), count: run.len() });
        }
        lemmas.iter().for_each(|lemma| self.theories.add_lemma(lemma, self.around));
        self.theories.finish_encoding(self.around)
    }
}

fn theory_of(rule: Rule) -> TheoryName {
    match rule {
        Rule::Congruence => TheoryName::Functions,
        Rule::Projection | Rule::Exhaustiveness | Rule::Acyclicity => TheoryName::Datatypes,
        _ => TheoryName::Arrays,
    }
}
