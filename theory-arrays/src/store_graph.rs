//! The graph whose vertices are the classes of arrays and whose edges are the stores, and searches in it.

use entente_logic::{Id, IdVec, Stop, TermId, define_id};
use entente_theory_api::{Class, Inspection};

use crate::Arrays;

define_id!(pub(crate) Vertex);

/// One store, crossed in one direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub from: TermId,
    pub to: TermId,
    pub index: TermId,
}

impl Step {
    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, index: self.index }
    }
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    source: Vertex,
    target: Vertex,
    index: Class,
    step: Step,
}

/// A read, placed in the graph.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Read {
    pub component: Vertex,
    pub index: Class,
    pub vertex: Vertex,
    pub result: Class,
    pub term: TermId,
}

pub(crate) struct StoreGraph {
    vertex_of: IdVec<Class, Option<Vertex>>,
    /// Sorted by source.
    edges: Vec<Edge>,
    first_edge: Vec<usize>,
    /// For each vertex, the first of those that stores connect it to.
    pub components: IdVec<Vertex, Vertex>,
    /// One read for each array class and index class, sorted by component and then by index.
    reads: Vec<Read>,
}

impl StoreGraph {
    pub fn new(arrays: &Arrays, inspection: &Inspection<'_>) -> Result<Self, Stop> {
        inspection.budget.spend(arrays.arrays.len() + arrays.reads.len())?;
        let (classes, terms) = (inspection.graph, &*inspection.terms);
        let mut vertex_of: IdVec<Class, Option<Vertex>> = IdVec::default();
        let mut count = 0;
        let mut vertex = |array: TermId| {
            *vertex_of.entry(classes.class(array)).get_or_insert_with(|| {
                count += 1;
                Vertex::from_index(count - 1)
            })
        };
        arrays.arrays.iter().for_each(|&array| _ = vertex(array));
        let mut edges = Vec::with_capacity(2 * arrays.stores.len());
        for &store in &arrays.stores {
            let [base, index] = terms.operands(store);
            let step = Step { from: store, to: base, index };
            let down =
                Edge { source: vertex(store), target: vertex(base), index: classes.class(index), step };
            edges.extend([
                down,
                Edge { source: down.target, target: down.source, step: step.reversed(), ..down },
            ]);
        }
        let place_read = |&term: &TermId| {
            let [array, index] = terms.operands(term);
            let vertex = vertex(array);
            Read { component: vertex, index: classes.class(index), vertex, result: classes.class(term), term }
        };
        let reads = arrays.reads.iter().map(place_read).collect();
        edges.sort_by_key(|edge| edge.source);
        let first_edge = (0..=count).map(|v| edges.partition_point(|edge| edge.source.index() < v)).collect();
        let mut graph = Self { vertex_of, edges, first_edge, components: IdVec::default(), reads };
        graph.find_components(count);
        Ok(graph)
    }

    fn find_components(&mut self, count: usize) {
        let mut components: Vec<Option<Vertex>> = vec![None; count];
        let mut pending = Vec::new();
        for first in (0..count).map(Vertex::from_index) {
            pending.push(first);
            while let Some(vertex) = pending.pop() {
                if components[vertex.index()].is_none() {
                    components[vertex.index()] = Some(first);
                    pending.extend(self.edges_of(vertex).map(|edge| self.edges[edge].target));
                }
            }
        }
        self.components.extend(components.into_iter().flatten());
        for read in &mut self.reads {
            read.component = self.components[read.vertex];
        }
        self.reads.sort_unstable_by_key(|read| (read.component, read.index, read.vertex, read.term));
        self.reads.dedup_by_key(|read| (read.index, read.vertex));
    }

    /// The vertex of a class of arrays.
    pub fn vertex(&self, class: Class) -> Vertex {
        self.vertex_of[class].unwrap_or(Vertex(0))
    }

    fn edges_of(&self, vertex: Vertex) -> std::ops::Range<usize> {
        self.first_edge[vertex.index()]..self.first_edge[vertex.index() + 1]
    }

    /// The reads, in groups of one component and one index class.
    pub fn read_groups(&self) -> impl Iterator<Item = &[Read]> {
        self.reads.chunk_by(|a, b| (a.component, a.index) == (b.component, b.index))
    }

    /// The groups of reads in one component.
    pub fn read_groups_of(&self, component: Vertex) -> impl Iterator<Item = &[Read]> {
        let start = self.reads.partition_point(|read| read.component < component);
        let end = self.reads.partition_point(|read| read.component <= component);
        self.reads[start..end].chunk_by(|a, b| a.index == b.index)
    }
}

#[derive(Clone, Copy, Debug)]
struct Visit {
    round: u32,
    source: usize,
    arrival: Option<usize>,
}

/// A breadth-first search from several sources at once. Each vertex falls to the nearest source.
pub(crate) struct Flood<'a> {
    graph: &'a StoreGraph,
    visits: IdVec<Vertex, Visit>,
    round: u32,
    /// The vertices reached, in order.
    pub reached: Vec<Vertex>,
    /// The edges at which the regions of two sources meet, nearest first.
    borders: Vec<usize>,
}

impl<'a> Flood<'a> {
    pub fn new(graph: &'a StoreGraph) -> Self {
        let mut visits = IdVec::default();
        visits.resize(graph.components.len(), Visit { round: 0, source: 0, arrival: None });
        Self { graph, visits, round: 0, reached: Vec::new(), borders: Vec::new() }
    }

    /// Searches from different vertices, over stores that do not write to `avoided`.
    pub fn spread(&mut self, sources: impl Iterator<Item = Vertex>, avoided: Option<Class>) {
        self.round += 1;
        self.reached.clear();
        self.borders.clear();
        for (source, vertex) in sources.enumerate() {
            self.visits[vertex] = Visit { round: self.round, source, arrival: None };
            self.reached.push(vertex);
        }
        let mut next = 0;
        while let Some(&vertex) = self.reached.get(next) {
            next += 1;
            let source = self.visits[vertex].source;
            for place in self.graph.edges_of(vertex) {
                let edge = &self.graph.edges[place];
                let visit = &mut self.visits[edge.target];
                if Some(edge.index) == avoided {
                } else if visit.round != self.round {
                    *visit = Visit { round: self.round, source, arrival: Some(place) };
                    self.reached.push(edge.target);
                } else if source < visit.source {
                    self.borders.push(place);
                }
            }
        }
    }

    /// The place among the sources of the one that reached `vertex`.
    pub fn source_of(&self, vertex: Vertex) -> usize {
        self.visits[vertex].source
    }

    /// Each meeting of two regions: the places of their sources, and a handle for [`path`](Self::path).
    pub fn meetings(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        self.borders.iter().map(|&border| {
            let edge = &self.graph.edges[border];
            (self.source_of(edge.source), self.source_of(edge.target), border)
        })
    }

    /// The steps from the first source of a meeting to the second.
    pub fn path(&self, border: usize) -> Vec<Step> {
        let edges = &self.graph.edges;
        let back_from = |vertex: Vertex| {
            std::iter::successors(self.visits[vertex].arrival, |&edge| {
                self.visits[edges[edge].source].arrival
            })
        };
        let mut steps: Vec<Step> = back_from(edges[border].source).map(|edge| edges[edge].step).collect();
        steps.reverse();
        steps.push(edges[border].step);
        steps.extend(back_from(edges[border].target).map(|edge| edges[edge].step.reversed()));
        steps
    }
}
