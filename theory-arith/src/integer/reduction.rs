//! Branching in thin directions, found by lattice reduction.
//!
//! A long thin polytope can hold no integer point and still take ages to branch through along the axes.
//! Weigh each constraint by how little room it has, and reduce the lattice of integer points under that
//! norm (Lenstra, Lenstra and Lovász). The last coordinates of the reduced basis then take only a few
//! values across the polytope. Floats only choose these directions: a branch on any integer form is sound.

use entente_logic::{Budget, Rational, Stop};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::bounds::Side;
use crate::{Arithmetic, Linear, Variable};

const MAX_VARIABLES: usize = 120;
const MAX_CONSTRAINTS: usize = 400;
/// Whole numbers up to here are exact as floats.
const MAX_EXACT: f64 = (1u64 << 52) as f64;
/// The weight of a variable for its own sake, which keeps the basis independent.
const LEAST_WEIGHT: f64 = 1e-7;
const LOVASZ_FACTOR: f64 = 0.9;

impl Arithmetic {
    /// Integer forms over the variables around `start`, the thinnest direction last. If all of them are
    /// whole, so are those variables.
    pub(super) fn thin_directions(
        &self,
        start: Variable,
        budget: &Budget,
    ) -> Result<Vec<Linear<Variable>>, Stop> {
        let Some((variables, constraints)) = self.neighbourhood(start) else { return Ok(Vec::new()) };
        let place_of: FxHashMap<Variable, usize> = variables.iter().copied().zip(0..).collect();
        let count = variables.len();
        let mut vectors = vec![vec![0.0; count + constraints.len()]; count];
        vectors.iter_mut().enumerate().for_each(|(place, vector)| vector[place] = 1.0);
        for (row, &slack) in constraints.iter().enumerate() {
            for (variable, coefficient) in &self.definitions[slack] {
                if let Some(&place) = place_of.get(variable) {
                    vectors[place][count + row] = coefficient.approximation();
                }
            }
        }
        let weights = variables.iter().chain(&constraints).map(|&variable| self.weight(variable)).collect();
        let reals = variables.iter().take_while(|&&variable| !self.is_integer[variable]).count();
        let mut basis = Basis::new(vectors, weights);
        basis.reduce(reals, budget)?;
        let form = |row: &Vec<f64>| {
            let monomials =
                variables.iter().zip(row).map(|(&variable, &c)| (variable, Rational::from(c as i64)));
            let mut form = Linear { monomials: monomials.collect(), constant: Rational::ZERO };
            form.normalize();
            form.make_primitive();
            form
        };
        Ok(basis.coordinates[reals..].iter().map(form).collect())
    }

    /// The unfixed originals that bounded slacks connect to `start`, reals first, and those slacks.
    fn neighbourhood(&self, start: Variable) -> Option<(Vec<Variable>, Vec<Variable>)> {
        let (mut variables, mut constraints) = (vec![start], Vec::new());
        let mut seen = FxHashSet::from_iter([start]);
        let mut next = 0;
        while let Some(&variable) = variables.get(next) {
            next += 1;
            for &(slack, _) in &self.users[variable] {
                if !self.bounds.is_free(slack)
                    && !self.integers.own_slacks.contains(&slack)
                    && seen.insert(slack)
                {
                    constraints.push(slack);
                    let members = self.definitions[slack].iter().map(|monomial| monomial.0);
                    variables.extend(
                        members.filter(|&member| {
                            self.bounds.fixed_value(member).is_none() && seen.insert(member)
                        }),
                    );
                }
            }
            if variables.len() > MAX_VARIABLES || constraints.len() > MAX_CONSTRAINTS {
                return None;
            }
        }
        variables.sort_by_key(|&variable| (self.is_integer[variable], variable));
        Some((variables, constraints))
    }

    /// The inverse of the room that a variable has: between its bounds, or else up to its one bound.
    fn weight(&self, variable: Variable) -> f64 {
        let value = &self.values.get(variable).real;
        let [lower, upper] =
            Side::BOTH.map(|side| self.bounds.get(variable, side).map(|bound| &bound.value.real));
        let room = (upper.unwrap_or(value) - lower.unwrap_or(value)).approximation();
        let weight = match (lower, upper) {
            (None, None) => 0.0,
            (Some(_), Some(_)) => 1.0 / (room + 0.01),
            _ => 1.0 / (room + self.config.open_room as f64),
        };
        weight.max(LEAST_WEIGHT)
    }
}

/// A basis under a weighted norm, with its Gram-Schmidt orthogonalisation.
struct Basis {
    /// Whole numbers, not yet weighted.
    vectors: Vec<Vec<f64>>,
    weights: Vec<f64>,
    /// The coordinate along each vector, as a form over the first basis.
    coordinates: Vec<Vec<f64>>,
    orthogonal: Vec<Vec<f64>>,
    squared_lengths: Vec<f64>,
    projections: Vec<Vec<f64>>,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Separate sums, which the compiler may keep in one vector register.
    let (mut sums, (left, right)) = ([0.0; 4], (a.chunks_exact(4), b.chunks_exact(4)));
    let rest: f64 = left.remainder().iter().zip(right.remainder()).map(|(x, y)| x * y).sum();
    left.zip(right).for_each(|(x, y)| (0..4).for_each(|lane| sums[lane] += x[lane] * y[lane]));
    rest + sums.iter().sum::<f64>()
}

fn add_multiple(target: &mut [f64], source: &[f64], factor: f64) {
    target.iter_mut().zip(source).for_each(|(own, other)| *own += factor * other);
}

impl Basis {
    fn new(vectors: Vec<Vec<f64>>, weights: Vec<f64>) -> Self {
        let count = vectors.len();
        Self {
            coordinates: vectors.iter().map(|vector| vector[..count].to_vec()).collect(),
            orthogonal: vectors.clone(),
            squared_lengths: vec![0.0; count],
            projections: vec![vec![0.0; count]; count],
            vectors,
            weights,
        }
    }

    /// Reduces the vectors from `first` on, as seen at right angles to those before, which belong to real
    /// variables. Stopping early leaves a basis too, only a worse one.
    fn reduce(&mut self, first: usize, budget: &Budget) -> Result<(), Stop> {
        let count = self.vectors.len();
        let mut place = 0;
        for _ in 0..40 * count * count {
            if place == count {
                break;
            }
            budget.spend(1 + place * self.weights.len() / 64)?;
            self.orthogonalize(place);
            match self.shorten(place, first) {
                None => break,
                // A large step costs precision, so the vector is looked at again.
                Some(true) => {}
                Some(false) if place > first && self.should_precede(place) => {
                    self.vectors.swap(place, place - 1);
                    self.coordinates.swap(place, place - 1);
                    place -= 1;
                }
                Some(false) => place += 1,
            }
        }
        Ok(())
    }

    fn orthogonalize(&mut self, place: usize) {
        let (earlier, rest) = self.orthogonal.split_at_mut(place);
        let own = &mut rest[0];
        own.iter_mut()
            .zip(&self.vectors[place])
            .zip(&self.weights)
            .for_each(|((slot, entry), weight)| *slot = entry * weight);
        for (other, direction) in earlier.iter().enumerate() {
            let projection = dot(own, direction) / self.squared_lengths[other];
            self.projections[place][other] = projection;
            add_multiple(own, direction, -projection);
        }
        self.squared_lengths[place] = dot(own, own);
    }

    /// Subtracts the nearest multiples of earlier vectors. Returns whether one was large; none if the
    /// numbers would stop being exact.
    fn shorten(&mut self, place: usize, first: usize) -> Option<bool> {
        let mut was_large = false;
        for other in (first..place).rev() {
            let multiple = self.projections[place][other].round();
            if multiple == 0.0 {
                continue;
            }
            let stays_exact = |a: &[f64], b: &[f64]| {
                a.iter().zip(b).all(|(x, y)| x.abs() + (multiple * y).abs() < MAX_EXACT)
            };
            if !stays_exact(&self.vectors[place], &self.vectors[other])
                || !stays_exact(&self.coordinates[other], &self.coordinates[place])
            {
                return None;
            }
            was_large |= multiple.abs() > 1e4;
            let (earlier, own) = self.vectors.split_at_mut(place);
            add_multiple(&mut own[0], &earlier[other], -multiple);
            let (earlier, own) = self.coordinates.split_at_mut(place);
            add_multiple(&mut earlier[other], &own[0], multiple);
            let (earlier, own) = self.projections.split_at_mut(place);
            add_multiple(&mut own[0][..other], &earlier[other][..other], -multiple);
            own[0][other] -= multiple;
        }
        Some(was_large)
    }

    fn should_precede(&self, place: usize) -> bool {
        let overlap = self.projections[place][place - 1];
        self.squared_lengths[place] < (LOVASZ_FACTOR - overlap * overlap) * self.squared_lengths[place - 1]
    }
}
