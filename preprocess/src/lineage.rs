//! Which assertion each conjunct comes from. Only a profile wants to know.

use entente_logic::TermId;
use rustc_hash::FxHashMap;

use crate::Conjunct;

/// The conjuncts of a batch, with the places of their assertions in it.
#[derive(Debug, Default)]
pub struct Lineage {
    /// A formula that several assertions give counts for the first.
    places: FxHashMap<TermId, usize>,
    /// The conjuncts after substitution. What later steps make of them is built from their terms.
    pub conjuncts: Vec<(TermId, usize)>,
}

impl Lineage {
    pub(crate) fn begin(&mut self, assertions: &[Conjunct]) {
        assertions
            .iter()
            .zip(0..)
            .for_each(|(own, place)| _ = self.places.entry(own.formula).or_insert(place));
    }

    pub(crate) fn pass_on(&mut self, from: TermId, to: TermId) {
        if let Some(&place) = self.places.get(&from) {
            self.places.entry(to).or_insert(place);
        }
    }

    pub(crate) fn end(&mut self, conjuncts: &[Conjunct]) {
        let with_place = |own: &Conjunct| Some((own.formula, *self.places.get(&own.formula)?));
        self.conjuncts = conjuncts.iter().filter_map(with_place).collect();
    }
}
