//! Values for the classes of arrays, and extensionality where those are not different enough.
//!
//! An array holds what is read from it, or from any array that a path joins it to at that index.
//! Everywhere else it holds the default of its component: the element of a constant array if there is
//! one, and otherwise a value that nothing else has.

use entente_logic::{IdVec, Op, SortId, Stop, TermId, ValueId};
use entente_theory_api::{Equation, Inspection, Valuation};
use rustc_hash::FxHashMap;

use crate::bridge::Bridge;
use crate::store_graph::{Flood, StoreGraph, Vertex};
use crate::{Arrays, extensionality, extensionality_over_bool, sorts_of};

/// Indices with their elements.
type Entries = Vec<(ValueId, ValueId)>;

impl Arrays {
    /// Whether two arrays could have to differ other than by a disequality.
    pub fn has_arguments(&self) -> bool {
        self.arguments.len() > 1 || self.honors_diff()
    }

    /// Gives values to the arrays whose sorts have this rank. All lower ranks must have theirs.
    ///
    /// Stores that only lead to other stores are left out unless they are in `disequalities`: the values
    /// along a chain take space that is quadratic in its length.
    pub fn assign_values(
        &self,
        rank: usize,
        disequalities: &[Equation],
        inspection: &Inspection<'_>,
        valuation: &mut Valuation,
    ) -> Result<(), Stop> {
        let (classes, signature, terms) = (inspection.graph, inspection.signature, &*inspection.terms);
        let has_rank = |array: &TermId| signature.rank(terms.sort(*array)) == rank;
        let graph = StoreGraph::new(self, inspection)?;
        let is_named =
            |&array: &TermId| self.homes.is_some() || !matches!(terms.op(array), Op::Store | Op::Ite);
        let named = self.arrays.iter().copied().filter(is_named);
        let compared = disequalities.iter().flat_map(|&(a, b)| [a, b]);
        let mut wanted: IdVec<Vertex, Option<(TermId, Entries)>> = IdVec::default();
        wanted.resize(graph.components.len(), None);
        let elements = self.constants.iter().map(|&constant| terms.arguments(constant)[0]);
        let is_array = |term: &TermId| signature.array_parts(terms.sort(*term)).is_some();
        for array in named
            .chain(compared)
            .chain(elements.filter(is_array))
            .chain(self.set_apart(inspection))
            .filter(has_rank)
        {
            wanted[graph.vertex(classes.class(array))].get_or_insert((array, Vec::new()));
        }

        let mut flood = Flood::new(&graph);
        for group in graph.read_groups().filter(|group| has_rank(&terms.arguments(group[0].term)[0])) {
            flood.spread(group.iter().map(|read| read.vertex), Some(group[0].index));
            inspection.budget.spend(flood.reached.len())?;
            for &vertex in &flood.reached {
                if let Some((_, entries)) = &mut wanted[vertex] {
                    entries.extend(
                        valuation
                            .get(group[0].index)
                            .zip(valuation.get(group[flood.source_of(vertex)].result)),
                    );
                }
            }
        }

        let mut defaults = FxHashMap::default();
        for &constant in self.constants.iter().filter(|constant| has_rank(constant)) {
            let component = graph.components[graph.vertex(classes.class(constant))];
            defaults.extend(
                valuation.get(classes.class(terms.arguments(constant)[0])).map(|value| (component, value)),
            );
        }
        for vertex in wanted.ids() {
            let Some((array, entries)) = wanted[vertex].take() else { continue };
            inspection.budget.spend(entries.len())?;
            let unused = || valuation.unused(signature, sorts_of(signature, terms, array).1);
            let default = *defaults.entry(graph.components[vertex]).or_insert_with(unused);
            let value = valuation.values.array(signature, terms.sort(array), default, entries);
            valuation.set(classes.class(array), value);
        }
        Ok(())
    }

    fn set_apart<'a>(&'a self, inspection: &'a Inspection<'_>) -> impl Iterator<Item = TermId> + 'a {
        let diffs = self.diffs.iter().filter(|_| self.honors_diff());
        self.arguments.iter().copied().chain(diffs.flat_map(|&diff| inspection.terms.operands::<2>(diff)))
    }

    /// Gives extensionality for arrays of this rank that must differ, and that have one value.
    pub fn separate(
        &self,
        rank: usize,
        disequalities: &[Equation],
        inspection: &mut Inspection<'_>,
        valuation: &Valuation,
    ) -> Result<(), Stop> {
        let classes = inspection.graph;
        let has_rank = |array: &TermId| inspection.signature.rank(inspection.terms.sort(*array)) == rank;
        let value = |array: TermId| valuation.get(classes.class(array));
        let mut clashes: Vec<Equation> =
            disequalities.iter().copied().filter(|(a, b)| has_rank(a) && value(*a) == value(*b)).collect();
        let mut holders = FxHashMap::default();
        for array in self.set_apart(inspection).filter(has_rank) {
            clashes.extend(holders.insert(value(array), array).map(|holder| (holder, array)));
        }
        let class_pair = |&(a, b): &Equation| {
            (classes.class(a).min(classes.class(b)), classes.class(a).max(classes.class(b)))
        };
        clashes.sort_by_key(class_pair);
        clashes.dedup_by_key(|clash| class_pair(clash));
        clashes.retain(|&(a, b)| classes.class(a) != classes.class(b));
        let Inspection { signature, terms, lemmas, .. } = inspection;
        clashes.retain(|&(a, b)| {
            let (a, b) = (a.min(b), a.max(b));
            let lemma = match sorts_of(signature, terms, a).0 {
                SortId::BOOL if self.config.both_indices => extensionality_over_bool(signature, terms, a, b),
                _ if self.homes.is_some() => return true,
                _ => extensionality(signature, terms, a, b),
            };
            lemmas.push(lemma);
            false
        });
        if let Some(homes) = self.homes.as_ref().filter(|_| !clashes.is_empty()) {
            inspection.budget.spend(inspection.terms.count())?;
            let graph = StoreGraph::new(self, inspection)?;
            let mut bridge = Bridge::new(homes, &graph, valuation, inspection);
            clashes.into_iter().for_each(|clash| bridge.separate(clash));
        }
        Ok(())
    }
}
