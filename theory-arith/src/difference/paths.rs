//! The shortest paths between all pairs of vertices, as edges come and go.
//!
//! A new edge costs about as much as the cells that it changes (Ramalingam and Reps). If it shortens the way from
//! one vertex to another, then it does so from every later vertex on that way. So the search for such vertices
//! spreads backwards from the edge, and each passes on only the targets that it has gained itself. Where vertices
//! have many edges, it is cheaper to look at every vertex once.

use entente_logic::{Stop, ensure};
use entente_sat::Lit;

pub(super) const UNREACHABLE: i64 = i64::MAX / 4;
const NONE: u32 = u32::MAX;
/// The mean number of edges from a vertex up to which a search follows them.
const MAX_DEGREE: usize = 4;

/// `to − from ≤ weight`, for the reason given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Edge {
    pub from: usize,
    pub to: usize,
    pub weight: i64,
    pub reason: Lit,
}

#[derive(Clone, Copy, Debug)]
struct Cell {
    distance: i64,
    /// The newest edge on the shortest path.
    via: u32,
    /// What the owner knows the cell by, if it wants to hear of changes. It is here to share a cache line.
    label: u32,
}

#[derive(Debug, Default)]
pub(super) struct Paths {
    size: usize,
    cells: Vec<Cell>,
    /// Each with the length of `undo` before it.
    edges: Vec<(Edge, usize)>,
    /// For each vertex, the other end and the weight of its edges, oldest first.
    incoming: Vec<Vec<(usize, i64)>>,
    outgoing: Vec<Vec<(usize, i64)>>,
    /// Overwritten cells with their old edge and distance.
    undo: Vec<(u32, u32, i64)>,
    /// The labels of the pairs that have come closer, for the owner to take.
    pub changed: Vec<u32>,
    /// Working memory: lists of targets, each with its distance through the new edge from that edge's start.
    targets: Vec<(usize, i64)>,
    /// And vertices to spread from, each with its distance to the new edge and its list.
    sources: Vec<(usize, i64, std::ops::Range<usize>)>,
}

impl Paths {
    pub fn new(size: usize) -> Self {
        let cell = |place| Cell {
            distance: if place % (size + 1) == 0 { 0 } else { UNREACHABLE },
            via: NONE,
            label: NONE,
        };
        let (cells, lists) = ((0..size * size).map(cell).collect(), vec![Vec::new(); size]);
        Self { size, cells, incoming: lists.clone(), outgoing: lists, ..Self::default() }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    #[inline]
    pub fn distance(&self, from: usize, to: usize) -> i64 {
        self.cells[from * self.size + to].distance
    }

    /// The label of a pair, which is `new` unless it has one.
    pub fn label(&mut self, from: usize, to: usize, new: u32) -> u32 {
        let label = &mut self.cells[from * self.size + to].label;
        if *label == NONE {
            *label = new;
        }
        *label
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn edge(&self, place: usize) -> Option<Edge> {
        self.edges.get(place).map(|entry| entry.0)
    }

    /// Appends the reasons of the shortest path.
    pub fn explain(&self, from: usize, to: usize, reasons: &mut Vec<Lit>) -> Result<(), Stop> {
        let mut pending = smallvec::SmallVec::<[_; 16]>::new();
        pending.push((from, to));
        while let Some((from, to)) = pending.pop() {
            if from != to {
                let edge = self.edge(self.cells[from * self.size + to].via as usize);
                let edge = edge.ok_or(Stop::Internal("a shortest path has lost an edge"))?;
                reasons.push(edge.reason);
                pending.extend([(from, edge.from), (edge.to, to)]);
            }
        }
        Ok(())
    }

    /// Takes in an edge that is shorter than the path between its ends, and closes no negative cycle. Returns the
    /// work done.
    pub fn add(&mut self, edge: Edge) -> usize {
        let first_change = self.undo.len();
        self.targets.clear();
        let looks = if self.edges.len() > MAX_DEGREE * self.size {
            self.scan(edge)
        } else {
            self.spread_forwards(edge) + self.spread_backwards(edge)
        };
        self.edges.push((edge, first_change));
        self.incoming[edge.to].push((edge.from, edge.weight));
        self.outgoing[edge.from].push((edge.to, edge.weight));
        1 + looks / 8 + (self.undo.len() - first_change) / 4
    }

    /// Gives a pair a path through the edge that is being added, if that is shorter.
    #[inline]
    fn shorten(&mut self, from: usize, to: usize, distance: i64) -> bool {
        let place = from * self.size + to;
        let cell = &mut self.cells[place];
        let is_shorter = distance < cell.distance;
        if is_shorter {
            self.undo.push((place as u32, cell.via, cell.distance));
            (cell.distance, cell.via) = (distance, self.edges.len() as u32);
            if cell.label != NONE {
                self.changed.push(cell.label);
            }
        }
        is_shorter
    }

    /// Shortens the way from the start of the edge to a `target` that its end reaches, and lists the target if so.
    #[inline]
    fn try_target(&mut self, edge: Edge, target: usize) {
        let rest = edge.weight + self.distance(edge.to, target);
        if self.shorten(edge.from, target, rest) {
            self.targets.push((target, rest));
        }
    }

    fn scan(&mut self, edge: Edge) -> usize {
        for target in 0..self.size {
            if self.distance(edge.to, target) < UNREACHABLE {
                self.try_target(edge, target);
            }
        }
        let targets = std::mem::take(&mut self.targets);
        for source in 0..self.size {
            let approach = self.distance(source, edge.from);
            if approach < UNREACHABLE && approach + edge.weight < self.distance(source, edge.to) {
                targets.iter().for_each(|&(target, rest)| _ = self.shorten(source, target, approach + rest));
            }
        }
        self.targets = targets;
        self.size
    }

    fn spread_forwards(&mut self, edge: Edge) -> usize {
        self.try_target(edge, edge.to);
        let (mut next, mut looks) = (0, 0);
        while let Some(&(vertex, _)) = self.targets.get(next) {
            next += 1;
            looks += self.outgoing[vertex].len();
            for place in 0..self.outgoing[vertex].len() {
                self.try_target(edge, self.outgoing[vertex][place].0);
            }
        }
        looks
    }

    fn spread_backwards(&mut self, edge: Edge) -> usize {
        let mut looks = 0;
        self.sources.push((edge.from, 0, 0..self.targets.len()));
        while let Some((vertex, ahead, list)) = self.sources.pop() {
            // Lists further on belong to vertices that are done.
            self.targets.truncate(list.end);
            looks += self.incoming[vertex].len();
            for place in 0..self.incoming[vertex].len() {
                let (source, weight) = self.incoming[vertex][place];
                let (approach, start) = (weight + ahead, self.targets.len());
                if approach + edge.weight < self.distance(source, edge.to)
                    && approach == self.distance(source, edge.from)
                {
                    for place in list.clone() {
                        let (target, rest) = self.targets[place];
                        if self.shorten(source, target, approach + rest) {
                            self.targets.push((target, rest));
                        }
                    }
                    self.sources.push((source, approach, start..self.targets.len()));
                }
            }
        }
        looks
    }

    /// Forgets all edges but the first `count`.
    pub fn truncate(&mut self, count: usize) {
        let Some(&(_, changes)) = self.edges.get(count) else { return };
        for (edge, _) in self.edges.drain(count..) {
            self.incoming[edge.to].pop();
            self.outgoing[edge.from].pop();
        }
        for (place, via, distance) in self.undo.drain(changes..).rev() {
            let cell = &mut self.cells[place as usize];
            (cell.via, cell.distance) = (via, distance);
        }
    }

    /// Whether no path would be shorter through `edge`.
    pub fn is_closed_under(&self, edge: Edge) -> bool {
        (0..self.size).all(|start| {
            let approach = self.distance(start, edge.from);
            approach == UNREACHABLE || self.distance(start, edge.to) <= approach + edge.weight
        })
    }

    /// Checks that the lists hold just the edges, and that each distance is the length of its path.
    pub fn check_invariants(&self) -> Result<(), Stop> {
        let size = self.size;
        ensure!(self.cells.len() == size * size, "the matrix is not square");
        let (mut incoming, mut outgoing) = (vec![Vec::new(); size], vec![Vec::new(); size]);
        for (edge, _) in &self.edges {
            incoming[edge.to].push((edge.from, edge.weight));
            outgoing[edge.from].push((edge.to, edge.weight));
        }
        ensure!(incoming == self.incoming && outgoing == self.outgoing, "an edge is not listed at its ends");
        for (from, to) in (0..size).flat_map(|from| (0..size).map(move |to| (from, to))) {
            let length = match self.edge(self.cells[from * size + to].via as usize) {
                _ if from == to => 0,
                Some(edge) => self.distance(from, edge.from) + edge.weight + self.distance(edge.to, to),
                None => UNREACHABLE,
            };
            ensure!(self.distance(from, to) == length, "a distance is not the length of its path");
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_stay_shortest_as_edges_come_and_go() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut paths = Paths::new(12);
        for _ in 0..5000 {
            let edge = Edge {
                from: rng.usize(..12),
                to: rng.usize(..12),
                weight: rng.i64(-2..6),
                reason: Lit::TRUE,
            };
            if rng.u8(..40) == 0 {
                paths.truncate(rng.usize(..=paths.edge_count()));
            } else if edge.weight < paths.distance(edge.from, edge.to)
                && paths.distance(edge.to, edge.from) + edge.weight >= 0
            {
                paths.add(edge);
            }
            assert_eq!(paths.check_invariants(), Ok(()));
            assert!(paths.edges.iter().all(|entry| paths.is_closed_under(entry.0)));
        }
    }

    #[test]
    fn a_corrupted_distance_is_reported() {
        let mut paths = Paths::new(2);
        paths.add(Edge { from: 0, to: 1, weight: 3, reason: Lit::TRUE });
        paths.cells[1].distance += 1;
        assert!(paths.check_invariants().is_err());
    }
}
