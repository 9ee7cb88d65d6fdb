//! What a problem's sorts are like, and the headings under which the summary counts it.

use super::Cutter;
use crate::Script;
use crate::generate::profile::Numbers;
use crate::generate::sorts::Sort;

/// Features that show in the text of a script.
const SPELLINGS: [(&str, &[&str]); 4] = [
    ("div and mod", &["(div ", "(mod "]),
    ("constant arrays", &["(as const "]),
    ("push and pop", &["(push "]),
    ("assumptions", &["(check-sat-assuming "]),
];

/// Sorts nest no deeper than this, so a datatype that does is recursive.
const DEEPEST_SORT: usize = 5;

impl Cutter {
    pub(super) fn mix(&self) -> String {
        let profile = self.vocabulary.profile;
        let numbers = match (profile.has_integers, profile.has_reals, profile.numbers) {
            (false, false, _) => "",
            (true, true, _) => "LIRA",
            (true, false, Numbers::Differences) => "IDL",
            (false, true, Numbers::Differences) => "RDL",
            (true, false, _) => "LIA",
            (false, true, _) => "LRA",
        };
        let theories = [
            (!numbers.is_empty(), numbers),
            (profile.has_functions || profile.has_declared_sorts, "UF"),
            (profile.has_arrays, "arrays"),
            (profile.has_datatypes, "datatypes"),
        ];
        let names: Vec<&str> = theories.into_iter().filter_map(|(has, name)| has.then_some(name)).collect();
        if names.is_empty() { "Bool".to_owned() } else { names.join(" + ") }
    }

    pub(super) fn features_of(&self, script: &Script) -> Vec<&'static str> {
        let (text, sorts) = (script.to_string(), &self.vocabulary.sorts);
        let is_array = |sort: &Sort| sort.array_parts().is_some();
        let nests = |(index, element): &(Sort, Sort)| is_array(index) || is_array(element);
        let mut parameters = self.vocabulary.scope.symbols.iter().flat_map(|symbol| &symbol.parameters);
        let of_sorts = [
            ("nested arrays", sorts.iter().filter_map(Sort::array_parts).any(nests)),
            ("arrays as arguments", parameters.any(is_array)),
            ("finite sorts", sorts.iter().any(|sort| self.size_of(sort, usize::MAX).is_some())),
        ];
        let of_text = SPELLINGS.map(|(name, words)| (name, words.iter().any(|word| text.contains(word))));
        let found = of_sorts.into_iter().chain(of_text).filter_map(|(name, has)| has.then_some(name));
        let mut features: Vec<&str> = found.chain(self.features.iter().copied()).collect();
        features.sort_unstable();
        features.dedup();
        features
    }

    pub(super) fn sort_where(&mut self, is_wanted: impl Fn(&Sort) -> bool) -> Option<Sort> {
        self.vocabulary.dice.pick_from(self.vocabulary.sorts.iter().filter(|sort| is_wanted(sort)))
    }

    /// How many values the sort has, if at most `most`.
    pub(super) fn size_of(&self, sort: &Sort, most: usize) -> Option<usize> {
        self.count_values(sort, DEEPEST_SORT).filter(|&size| size <= most)
    }

    fn count_values(&self, sort: &Sort, depth: usize) -> Option<usize> {
        let count = |part: &Sort| self.count_values(part, depth.checked_sub(1)?);
        match sort {
            Sort::Bool => Some(2),
            Sort::Int | Sort::Real => None,
            &Sort::Bits(width) => 2usize.checked_pow(width as u32),
            Sort::Array(parts) => count(&parts.1)?.checked_pow(count(&parts.0)?.try_into().ok()?),
            Sort::Named(_) => {
                let product = |fields: &[Sort]| {
                    fields.iter().try_fold(1, |size, field| count(field)?.checked_mul(size))
                };
                let mut own = self.vocabulary.constructors.iter().filter(|each| each.symbol.result == *sort);
                let sum = own.try_fold(0, |size, each| product(&each.symbol.parameters)?.checked_add(size));
                sum.filter(|&size| size > 0)
            }
        }
    }
}
