//! Difference logic on a dense matrix of shortest paths.
//!
//! Where every atom bounds a variable or the difference of two, and there are few variables for the
//! atoms, the matrix takes the place of the simplex during the search. It finds every conflict and every
//! implied atom, which the simplex cannot afford. The bounds are still kept, so the simplex can take over
//! at any moment, as it does when an atom of another kind turns up.

mod paths;

use entente_logic::{Budget, IdVec, Rational, Stop, ensure};
use entente_sat::{Assignment, Interruption, Lit};

use self::paths::{Edge, Paths};
use crate::arithmetic::as_difference;
use crate::bounds::{Bound, Side};
use crate::{Arithmetic, Delta, Variable};

/// A weight is a bound times this, less 1 if the bound is strict. No path has so many edges.
const SCALE: i64 = 1 << 11;
const MAX_VERTICES: usize = 1000;
const MAX_CONSTANT: i64 = 1 << 36;
/// The vertex that stands for the number 0.
const ZERO: usize = 0;

/// An atom's literal that holds if the distance of its pair is at most `weight`.
#[derive(Clone, Copy, Debug)]
struct Watcher {
    weight: i64,
    lit: Lit,
}

/// The literals that bound `to − from`, by ascending weight.
#[derive(Debug)]
struct Pair {
    from: usize,
    to: usize,
    watchers: Vec<Watcher>,
}

/// The lengths of the matrix's stacks.
#[derive(Clone, Copy, Debug)]
struct Mark {
    edges: usize,
    explanations: usize,
}

/// How much of the theory there is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Extent {
    variables: usize,
    atoms: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Matrix {
    paths: Paths,
    /// The vertices whose difference each variable is: `to`, then `from`.
    ends: IdVec<Variable, (usize, usize)>,
    /// The pairs that have atoms, at the places that are their labels.
    pairs: Vec<Pair>,
    /// For each bound taken in: the state before it.
    marks: Vec<Mark>,
    /// The reasons of implied literals, each list ended by `Lit::TRUE`.
    explanations: Vec<Lit>,
    /// The variables and atoms that the matrix knows.
    covered: Extent,
}

fn weight_of(bound: &Delta, side: Side) -> Option<i64> {
    let constant = bound.real.to_i64().filter(|constant| constant.unsigned_abs() < MAX_CONSTANT as u64)?;
    Some(
        if side == Side::Upper { constant } else { -constant } * SCALE
            - i64::from(!bound.infinitesimal.is_zero()),
    )
}

impl Matrix {
    fn edge_ends(&self, variable: Variable, side: Side) -> (usize, usize) {
        let (to, from) = self.ends[variable];
        if side == Side::Upper { (from, to) } else { (to, from) }
    }

    /// The edge that a bound is, if its weight fits.
    fn edge_of(&self, bound: &Bound) -> Result<Edge, Stop> {
        let weight =
            weight_of(&bound.value, bound.side).filter(|_| self.ends.lookup(bound.variable).is_some());
        let weight = weight.ok_or(Stop::Internal("a bound does not fit the matrix"))?;
        let (from, to) = self.edge_ends(bound.variable, bound.side);
        Ok(Edge { from, to, weight, reason: bound.reason })
    }

    fn mark(&self) -> Mark {
        Mark { edges: self.paths.edge_count(), explanations: self.explanations.len() }
    }

    /// Implies the strongest literal that each new distance makes true; clauses imply the weaker ones. Returns the
    /// work done.
    fn add_edge(&mut self, edge: Edge, assignment: &mut Assignment) -> Result<usize, Stop> {
        let work = self.paths.add(edge);
        let mut changed = std::mem::take(&mut self.paths.changed);
        for label in changed.drain(..) {
            let Pair { from, to, ref watchers } = self.pairs[label as usize];
            let distance = self.paths.distance(from, to);
            if let Some(watcher) = watchers.iter().find(|watcher| distance <= watcher.weight)
                && assignment.value(watcher.lit).is_none()
            {
                assignment.imply(watcher.lit, self.explanations.len() as u32 | Arithmetic::BY_MATRIX);
                self.paths.explain(from, to, &mut self.explanations)?;
                self.explanations.push(Lit::TRUE);
            }
        }
        self.paths.changed = changed;
        Ok(work)
    }

    pub fn explain(&self, start: usize, reasons: &mut Vec<Lit>) -> Result<(), Stop> {
        let rest = self.explanations.get(start..).unwrap_or_default();
        let end = rest.iter().position(|&lit| lit == Lit::TRUE);
        reasons.extend_from_slice(&rest[..end.ok_or(Stop::Internal("the matrix has lost an explanation"))?]);
        Ok(())
    }

    /// Forgets all bounds but the first `count`.
    pub fn truncate(&mut self, count: usize) {
        let Some(&Mark { edges, explanations }) = self.marks.get(count) else { return };
        self.marks.truncate(count);
        self.paths.truncate(edges);
        self.explanations.truncate(explanations);
    }
}

impl Arithmetic {
    /// Set in the note of every literal that the matrix implies.
    pub(crate) const BY_MATRIX: u32 = 1 << 31;

    /// Lets a matrix decide the atoms made so far, if they suit it. Call it at level 0.
    pub(crate) fn consider_difference_logic(&mut self) {
        let (vertices, atoms) = (self.originals.len() + 1, self.atoms.count());
        let is_dense = atoms as u64 >= self.config.matrix_density * vertices as u64;
        if self.config.matrix_density > 0 && vertices <= MAX_VERTICES && is_dense && self.matrix.is_none() {
            self.matrix = self.build_matrix().map(Box::new);
        }
    }

    #[inline]
    fn extent(&self) -> Extent {
        Extent { variables: self.definitions.len(), atoms: self.atoms.count() }
    }

    /// After a pop: a matrix that knows something of the scope would take later atoms for those.
    pub(crate) fn forget_outdated_matrix(&mut self) {
        let Extent { variables, atoms } = self.extent();
        self.matrix.take_if(|matrix| matrix.covered.variables > variables || matrix.covered.atoms > atoms);
    }

    fn build_matrix(&self) -> Option<Matrix> {
        let mut matrix = Matrix { covered: self.extent(), ..Matrix::default() };
        let mut vertices = ZERO + 1..;
        for variable in self.definitions.ids() {
            let ends = match &self.definitions[variable][..] {
                _ if self.is_integer[variable] != self.is_integer[self.originals[0]] => return None,
                [] => (vertices.next()?, ZERO),
                sum => as_difference(sum).map(|(x, y)| (matrix.ends[x].0, matrix.ends[y].0))?,
            };
            matrix.ends.push(ends);
        }
        matrix.paths = Paths::new(self.originals.len() + 1);
        for (variable, side, bound, lit) in self.atoms.literals() {
            let (from, to) = matrix.edge_ends(variable, side);
            let label = matrix.paths.label(from, to, matrix.pairs.len() as u32) as usize;
            if label == matrix.pairs.len() {
                matrix.pairs.push(Pair { from, to, watchers: Vec::new() });
            }
            matrix.pairs[label].watchers.push(Watcher { weight: weight_of(bound, side)?, lit });
        }
        matrix.pairs.iter_mut().for_each(|pair| pair.watchers.sort_by_key(|watcher| watcher.weight));
        Some(matrix)
    }

    /// Whether the matrix knows every atom. If not it only keeps its explanations.
    #[inline]
    pub(crate) fn uses_matrix(&self) -> bool {
        self.matrix.as_ref().is_some_and(|matrix| matrix.covered == self.extent())
    }

    pub(crate) fn propagate_differences(
        &mut self,
        assignment: &mut Assignment,
        budget: &Budget,
    ) -> Result<(), Interruption> {
        let matrix = self.matrix.as_mut().ok_or(Stop::Internal("the matrix is in use, and gone"))?;
        while matrix.marks.len() < self.bounds.count() {
            let edge = matrix.edge_of(self.bounds.at(matrix.marks.len()))?;
            if matrix.paths.distance(edge.to, edge.from) + edge.weight < 0 {
                self.statistics.conflicts += 1;
                let mut cycle = vec![edge.reason];
                matrix.paths.explain(edge.to, edge.from, &mut cycle)?;
                return Err(Interruption::Conflict(cycle));
            }
            matrix.marks.push(matrix.mark());
            if edge.weight < matrix.paths.distance(edge.from, edge.to) {
                budget.spend(matrix.add_edge(edge, assignment)?)?;
            }
        }
        Ok(())
    }

    /// Gives each variable its least distance from any vertex, shifted so that the vertex for 0 has 0.
    pub(crate) fn take_values_from_matrix(&mut self) {
        let Some(matrix) = self.matrix.as_ref().filter(|_| self.uses_matrix()) else { return };
        let potential = |to: usize| {
            (0..matrix.paths.size()).map(|from| matrix.paths.distance(from, to)).fold(0, i64::min)
        };
        let origin = potential(ZERO);
        let value =
            |variable| Rational::ratio(&(potential(matrix.ends[variable].0) - origin).into(), &SCALE.into());
        self.set_values(self.originals.iter().map(|&variable| (variable, value(variable).into())).collect());
    }

    /// Checks that the matrix, in use or not, has the shortest paths of the bounds that it has taken in.
    pub(crate) fn check_matrix(&self) -> Result<(), Stop> {
        let Some(matrix) = &self.matrix else { return Ok(()) };
        matrix.paths.check_invariants()?;
        ensure!(
            matrix.ends.iter().all(|&(to, from)| to.max(from) < matrix.paths.size()),
            "a variable has no vertices in the matrix"
        );
        ensure!(matrix.marks.len() <= self.bounds.count(), "the matrix keeps a bound that is gone");
        let afters = matrix.marks.iter().copied().chain([matrix.mark()]).skip(1);
        for (place, (before, after)) in matrix.marks.iter().zip(afters).enumerate() {
            let edge = matrix.edge_of(self.bounds.at(place))?;
            ensure!(matrix.paths.is_closed_under(edge), "the matrix has missed a shorter path");
            ensure!(
                after.edges == before.edges || matrix.paths.edge(before.edges) == Some(edge),
                "an edge of the matrix is not its bound"
            );
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Config, Linear};

    #[test]
    fn a_matrix_that_has_lost_a_bound_is_reported() {
        let mut arithmetic = Arithmetic::new(Config { skip_unneeded: false, ..Config::default() }, 0);
        let (x, mut assignment) = (arithmetic.new_variable(true), Assignment::default());
        let lit = arithmetic.at_most_zero(Linear::variable(x), false, &mut assignment);
        arithmetic.matrix = arithmetic.build_matrix().map(Box::new);
        assignment.imply(lit, 0);
        arithmetic.follow_trail(&mut assignment, &Budget::unlimited()).unwrap();
        assert_eq!(arithmetic.check_matrix(), Ok(()));
        arithmetic.matrix.as_mut().unwrap().paths.truncate(0);
        assert!(arithmetic.check_matrix().is_err());
    }
}
