//! Formulas that contradict each other, of which few or none can be spared.

use super::Cutter;
use crate::generate::draft::{Draft, Edge, Search};
use crate::generate::sorts::Sort;
use crate::{Answer, Sexp, list};

/// Most random contradictions are shallow, so the largest of several is taken.
const SEARCHES: usize = 3;
const LARGE_ENOUGH: usize = 4;

impl Cutter {
    pub(super) fn contradiction(&mut self) -> Option<Vec<Sexp>> {
        let motif = if self.dice().chance(45) { self.motif() } else { None };
        let mut formulas = match motif {
            Some(motif) if self.dice().chance(30) => self.either(motif),
            Some(motif) => motif,
            None => self.random_core()?,
        };
        self.name_subterms(&mut formulas);
        Some(formulas)
    }

    fn random_core(&mut self) -> Option<Vec<Sexp>> {
        let mut largest = Vec::new();
        for _ in 0..SEARCHES {
            let core = self.core_at_an_edge().unwrap_or_default();
            largest = std::cmp::max_by_key(largest, core, Vec::len);
            if largest.len() >= LARGE_ENOUGH {
                break;
            }
        }
        (largest.len() >= 2).then_some(largest)
    }

    fn core_at_an_edge(&mut self) -> Option<Vec<Sexp>> {
        let domains = self.vocabulary.domains_of_symbols_from(0);
        let mut draft = Draft::new();
        draft.write_all(self.declarations.clone()).ok()?;
        draft.write_all(domains.iter().map(|domain| list!["assert", domain]).collect()).ok()?;
        let search = Search { stride: 1, flips: self.dice().between(1, 4), room: 500 };
        let Edge { compatible, refuting } = draft.find_edge(search, || self.vocabulary.assertion()).ok()?;
        let mut core = [domains, compatible, vec![refuting?]].concat();
        for place in (0..core.len() - 1).rev() {
            let formula = core.remove(place);
            if self.answer(&core) != Some(Answer::Unsat) {
                core.insert(place, formula);
            }
        }
        Some(core)
    }

    /// Joins `first` to a second contradiction in one disjunction, so that the refutation needs both.
    fn either(&mut self, mut first: Vec<Sexp>) -> Vec<Sexp> {
        let Some(mut second) = self.motif().or_else(|| self.random_core()) else { return first };
        self.dice().shuffle(&mut first);
        self.dice().shuffle(&mut second);
        first[0] = list!["or", &first[0], second.swap_remove(0)];
        [first, second].concat()
    }

    /// Gives some subterms a name and a definition, which may then go to another partition.
    fn name_subterms(&mut self, formulas: &mut Vec<Sexp>) {
        let percent = self.dice().pick(&[0, 30, 60, 90]);
        let mut terms: Vec<(Sort, Sexp)> = self.vocabulary.scope.terms.clone();
        // A number must stay one, or a product would no longer be linear.
        terms.retain(|(_, term)| self.constants.iter().any(|constant| term.contains(&constant.name)));
        terms.sort_by_key(|(_, term)| (std::cmp::Reverse(term.size()), term.clone()));
        terms.dedup();
        for (sort, term) in terms {
            if formulas.iter().any(|formula| formula.contains(&term)) && self.dice().chance(percent) {
                let name = self.constant(&sort);
                formulas.iter_mut().for_each(|formula| *formula = formula.replace(&term, &name));
                formulas.push(list!["=", name, term]);
            }
        }
    }
}
