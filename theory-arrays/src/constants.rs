//! Constant arrays.
//!
//! Two constant arrays that stores connect hold the same element, unless the stores cover every index.
//! That takes a finite index sort, and can force a declared sort to be finite.

use entente_logic::{
    Cardinalities, Op, Signature, SortId, SortKind, Stop, TermId, Terms, Value, ValueId, Values,
};
use entente_theory_api::{Class, Inspection, Lemma, Rule};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::paths::{arrays_along, junctions};
use crate::store_graph::{Flood, StoreGraph};
use crate::{Arrays, select, sorts_of};

impl Arrays {
    /// Reads each constant array at every index at which an array connected to it is read.
    pub(crate) fn read_constants(
        &self,
        graph: &StoreGraph,
        inspection: &mut Inspection<'_>,
    ) -> Result<(), Stop> {
        for &constant in &self.constants {
            let vertex = graph.vertex(inspection.graph.class(constant));
            let element = inspection.graph.class(inspection.terms.arguments(constant)[0]);
            for group in graph.read_groups_of(graph.components[vertex]) {
                inspection.budget.spend(group.len())?;
                let own = group.iter().find(|read| read.vertex == vertex);
                if own.is_none_or(|read| read.result != element) {
                    let [_, index] = inspection.terms.operands(own.unwrap_or(&group[0]).term);
                    read_constant(constant, index, inspection);
                }
            }
        }
        Ok(())
    }

    pub(crate) fn compare_defaults(
        &self,
        graph: &StoreGraph,
        inspection: &mut Inspection<'_>,
    ) -> Result<(), Stop> {
        let classes = inspection.graph;
        let mut flood = Flood::new(graph);
        let mut first_in_component = FxHashMap::default();
        for &constant in &self.constants {
            let vertex = graph.vertex(classes.class(constant));
            let (first, first_vertex) =
                *first_in_component.entry(graph.components[vertex]).or_insert((constant, vertex));
            let elements = (inspection.terms.arguments(first)[0], inspection.terms.arguments(constant)[0]);
            if classes.class(elements.0) == classes.class(elements.1) {
                continue;
            }
            flood.spread([first_vertex, vertex].into_iter(), None);
            inspection.budget.spend(flood.reached.len())?;
            let path = flood
                .meetings()
                .next()
                .filter(|_| vertex != first_vertex)
                .map(|meeting| flood.path(meeting.2));
            let path = path.unwrap_or_default();
            let (index_sort, _) = sorts_of(inspection.signature, inspection.terms, constant);
            if Cardinalities::least().of(inspection.signature, index_sort).exceeds(path.len()) {
                let (premises, path) =
                    (junctions(first, &path, constant), arrays_along(first, &path, constant));
                inspection.lemmas.push(Lemma {
                    premises,
                    path,
                    ..Lemma::one_of(Rule::SameDefault, [elements])
                });
                continue;
            }
            // One index more than there are stores would show a contradiction; with fewer, all are read.
            let read: FxHashSet<Class> =
                graph.read_groups_of(graph.components[vertex]).map(|group| group[0].index).collect();
            let known: FxHashSet<TermId> = classes.members().collect();
            for index in different_terms(index_sort, path.len() + 1, inspection) {
                if !known.contains(&index) || !read.contains(&classes.class(index)) {
                    read_constant(constant, index, inspection);
                }
            }
        }
        Ok(())
    }
}

fn read_constant(constant: TermId, index: TermId, inspection: &mut Inspection<'_>) {
    let read = select(inspection.signature, inspection.terms, constant, index);
    inspection
        .lemmas
        .push(Lemma::one_of(Rule::ReadConstant, [(read, inspection.terms.arguments(constant)[0])]));
}

/// Terms for up to `limit` different values of `sort`, after closing the declared sorts inside it.
fn different_terms(sort: SortId, limit: usize, inspection: &mut Inspection<'_>) -> Vec<TermId> {
    let signature = inspection.signature;
    let (mut pending, mut seen) = (vec![sort], FxHashSet::default());
    while let Some(part) = pending.pop() {
        if seen.insert(part) {
            pending.extend(signature.components(part));
            if matches!(signature.kind(part), SortKind::Declared(..))
                && !inspection.closed_sorts.contains(&part)
            {
                inspection.closed_sorts.push(part);
            }
        }
    }
    let universes: FxHashMap<SortId, Vec<TermId>> = inspection.universes().into_iter().collect();
    let mut values = Values::new(inspection.cardinalities());
    let wanted = values.enumerate(signature, sort, limit);
    let mut spelling = Spelling {
        signature,
        terms: inspection.terms,
        values: &values,
        universes,
        known: FxHashMap::default(),
    };
    wanted.into_iter().map(|value| spelling.term_for(value, sort)).collect()
}

/// Writes values as terms.
struct Spelling<'a> {
    signature: &'a Signature,
    terms: &'a mut Terms,
    values: &'a Values,
    universes: FxHashMap<SortId, Vec<TermId>>,
    known: FxHashMap<(ValueId, SortId), TermId>,
}

impl Spelling<'_> {
    fn term_for(&mut self, value: ValueId, sort: SortId) -> TermId {
        let mut stack = vec![(value, sort)];
        while let Some(&goal) = stack.last() {
            let children = self.children(goal);
            match children.iter().map(|child| self.known.get(child).copied()).collect::<Option<Vec<TermId>>>()
            {
                Some(arguments) => {
                    let term = self.spell(goal, &arguments);
                    self.known.insert(goal, term);
                    stack.pop();
                }
                None => stack.extend(children.into_iter().filter(|child| !self.known.contains_key(child))),
            }
        }
        self.known[&(value, sort)]
    }

    fn children(&self, (value, sort): (ValueId, SortId)) -> Vec<(ValueId, SortId)> {
        match (self.values.get(value), self.signature.array_parts(sort)) {
            (Value::Data(constructor, fields), _) => {
                fields.iter().copied().zip(self.signature.field_sorts(*constructor)).collect()
            }
            (Value::Array { default, entries, .. }, Some((index, element))) => {
                let written = entries.iter().flat_map(|entry| [(entry.0, index), (entry.1, element)]);
                std::iter::once((*default, element)).chain(written).collect()
            }
            _ => Vec::new(),
        }
    }

    fn spell(&mut self, (value, sort): (ValueId, SortId), arguments: &[TermId]) -> TermId {
        match self.values.get(value) {
            Value::Bool(truth) => TermId::from_bool(*truth),
            Value::Number(number) => self.terms.number(number.clone(), sort),
            Value::Element(_, place) => {
                match self.universes.get(&sort).and_then(|terms| terms.get(*place as usize)) {
                    Some(&member) => member,
                    // A sort with no term still has a value.
                    None => self.terms.make(Op::Variable(0), &[], sort),
                }
            }
            Value::Data(constructor, _) => self.terms.make(Op::Construct(*constructor), arguments, sort),
            Value::Array { .. } => {
                let constant = self.terms.make(Op::ConstArray, &arguments[..1], sort);
                let store =
                    |array, entry: &[TermId]| self.terms.make(Op::Store, &[array, entry[0], entry[1]], sort);
                arguments[1..].chunks_exact(2).fold(constant, store)
            }
        }
    }
}
