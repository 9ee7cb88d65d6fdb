//! Extensionality between the two sides of an interpolation problem.
//!
//! The `@diff` of an array of one side and an array of the other would belong to neither. So each of the two
//! is *rebuilt* from a base that both sides know, by storing its own elements wherever it differs from that
//! base in the candidate model. Extensionality between an array and its rebuilt form stays on one side, and
//! finds any index that the side could not yet name. Once both are complete, congruence joins them.

use entente_logic::{Cardinality, FunctionId, Id, IdVec, Op, SortId, TermId, Terms};
use entente_theory_api::{Class, Equation, Inspection, Lemma, Rule, Valuation};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::store_graph::StoreGraph;
use crate::{extensionality, select, sorts_of};

/// For each symbol that only one side has, whether that is the first.
pub type Homes = FxHashMap<FunctionId, bool>;

pub(crate) struct Bridge<'a, 'b> {
    inspection: &'a mut Inspection<'b>,
    graph: &'a StoreGraph,
    valuation: &'a Valuation,
    /// For each class, the oldest member that each side can name.
    names: IdVec<Class, [Option<TermId>; 2]>,
    members: FxHashSet<TermId>,
}

/// For each term, which sides can name it.
fn speakers(terms: &Terms, homes: &Homes) -> IdVec<TermId, [bool; 2]> {
    let mut speakers: IdVec<TermId, [bool; 2]> = IdVec::default();
    for term in (0..terms.count()).map(TermId::from_index) {
        let home = if let Op::Apply(symbol) = terms.op(term) { homes.get(&symbol) } else { None };
        let arguments = terms.arguments(term);
        let can_name = |side: usize| {
            home.is_none_or(|&is_first| is_first == (side == 0))
                && arguments.iter().all(|&a| speakers[a][side])
        };
        let own = [0, 1].map(can_name);
        speakers.push(own);
    }
    speakers
}

impl<'a, 'b> Bridge<'a, 'b> {
    pub fn new(
        homes: &Homes,
        graph: &'a StoreGraph,
        valuation: &'a Valuation,
        inspection: &'a mut Inspection<'b>,
    ) -> Self {
        let (classes, speakers) = (inspection.graph, speakers(inspection.terms, homes));
        let mut names: IdVec<Class, [Option<TermId>; 2]> = IdVec::default();
        for term in classes.members() {
            for (name, can_name) in names.entry(classes.class(term)).iter_mut().zip(speakers[term]) {
                *name = name.or(can_name.then_some(term));
            }
        }
        Self { members: classes.members().collect(), inspection, graph, valuation, names }
    }

    /// Gives lemmas that lead to two arrays with one value being equal, or differing somewhere.
    pub fn separate(&mut self, clash: Equation) {
        let (classes, mut pending) = (self.inspection.graph, vec![clash]);
        while let Some((a, b)) = pending.pop() {
            let (of_a, of_b) = (self.names[classes.class(a)], self.names[classes.class(b)]);
            match (of_a, of_b) {
                _ if classes.class(a) == classes.class(b) => {}
                ([Some(a), _], [Some(b), _]) | ([_, Some(a)], [_, Some(b)]) => self.compare(a, b),
                ([Some(a), _], [_, Some(b)]) | ([_, Some(b)], [Some(a), _]) => {
                    pending.extend(self.rebuild([a, b]))
                }
                _ => self.compare(a, b),
            }
        }
    }

    fn compare(&mut self, a: TermId, b: TermId) {
        let Inspection { signature, terms, lemmas, .. } = self.inspection;
        lemmas.push(extensionality(signature, terms, a.min(b), a.max(b)));
    }

    /// Returns the arrays among their elements that congruence needs to be equal first.
    fn rebuild(&mut self, arrays: [TermId; 2]) -> Vec<Equation> {
        let (classes, signature) = (self.inspection.graph, self.inspection.signature);
        let (index_sort, element_sort) = sorts_of(signature, self.inspection.terms, arrays[0]);
        let Some(mut rebuilt) = self.base(arrays) else { return Vec::new() };
        let element = |array: TermId, index: Class| {
            self.valuation
                .values
                .select(self.valuation.get(classes.class(array))?, self.valuation.get(index)?)
        };
        let changed = self
            .classes_of(index_sort)
            .filter(|&index| element(arrays[0], index) != element(rebuilt[0], index));
        let mut elements = Vec::new();
        for indices in changed.map(|index| self.names[index]).collect::<Vec<_>>() {
            let terms = &mut *self.inspection.terms;
            let [first, second] = [0, 1].map(|side| {
                let (index, sort) = (indices[side]?, terms.sort(arrays[side]));
                let read = select(signature, terms, arrays[side], index);
                rebuilt[side] = terms.make(Op::Store, &[rebuilt[side], index, read], sort);
                Some(read)
            });
            elements.extend(first.zip(second));
        }
        let is_known = |side: usize| {
            self.members.contains(&rebuilt[side])
                && classes.class(rebuilt[side]) == classes.class(arrays[side])
        };
        let open: Vec<usize> = (0..2).filter(|&side| !is_known(side)).collect();
        open.iter().for_each(|&side| self.compare(arrays[side], rebuilt[side]));
        if open.is_empty() && signature.array_parts(element_sort).is_some() { elements } else { Vec::new() }
    }

    fn classes_of(&self, sort: SortId) -> impl Iterator<Item = Class> {
        self.names.ids().filter(move |&class| {
            self.names[class].iter().flatten().any(|&name| self.inspection.terms.sort(name) == sort)
        })
    }

    /// Each side's name for an array that differs from both in finitely many places. If there is none yet, it
    /// gives a lemma that brings one about, or that lets the two differ.
    fn base(&mut self, arrays: [TermId; 2]) -> Option<[TermId; 2]> {
        let (classes, signature) = (self.inspection.graph, self.inspection.signature);
        let sort = self.inspection.terms.sort(arrays[0]);
        let component = |array: TermId| self.graph.components[self.graph.vertex(classes.class(array))];
        let is_joined = |base: TermId| arrays.iter().all(|&array| component(array) == component(base));
        let known_to_both =
            self.classes_of(sort).filter_map(|class| Some([self.names[class][0]?, self.names[class][1]?]));
        if let Some(base) = known_to_both.filter(|base| is_joined(base[0])).min() {
            return Some(base);
        }
        let (index_sort, element_sort) = sorts_of(signature, self.inspection.terms, arrays[0]);
        let mut sizes = self.inspection.cardinalities();
        let terms = &mut *self.inspection.terms;
        if sizes.of(signature, index_sort) == Cardinality::Infinite
            && sizes.of(signature, element_sort).exceeds(1)
        {
            let index = terms.make(Op::Variable(terms.count() as u32), &[], index_sort);
            let [a, b] = arrays.map(|array| select(signature, terms, array, index));
            let mut either = Lemma::one_of(Rule::Extensionality, []);
            either.conclusions.extend([((a, b), false), ((a, b), true)]);
            self.inspection.lemmas.push(either);
            return None;
        }
        let element = terms.make(Op::Variable(0), &[], element_sort);
        let constant = terms.make(Op::ConstArray, &[element], sort);
        if !self.members.contains(&constant) {
            self.compare(arrays[0], constant);
            return None;
        }
        Some([constant; 2])
    }
}
