//! Fixed-size bit-vectors.
//!
//! This crate is internal to Entente and has no stable interface. Use `entente-core`.
//!
//! [Rewriting](rewrite) leaves a few operators. A term over those becomes a vector of signals in a *circuit*, and a
//! gate becomes clauses only once an atom or an equality depends on it. The candidate model is a value for each gate:
//! the search's where the gate has a literal, and otherwise computed from inputs that are free to change. So an index
//! that is only ever compared by the e-graph costs the search nothing. Wide products and quotients begin as fresh
//! inputs, and get lemmas, and at last a circuit, only while the candidate model has them wrong.

mod blast;
mod candidate;
mod circuit;
mod clauses;
mod refine;
pub mod rewrite;
mod theory;
mod vectors;

use entente_logic::{ScopedMap, TermId};

use crate::circuit::{Circuit, CircuitMark, Signal};
use crate::refine::Abstraction;

/// Switches and limits of bit-vectors.
#[derive(Clone, Debug)]
pub struct Config {
    /// Products and quotients begin as fresh bits from this width on; 0 for never.
    pub abstraction_width: u64,
    /// How many lemmas about single values each gets before its circuit.
    pub value_lemmas: u64,
}

impl Default for Config {
    fn default() -> Self {
        Self { abstraction_width: 24, value_lemmas: 4 }
    }
}

/// The theory of bit-vectors.
#[derive(Debug)]
pub struct BitVectors {
    config: Config,
    circuit: Circuit,
    /// The place in `blasted` of each term that has a vector.
    vectors: ScopedMap<TermId, usize>,
    /// The vectors, each with its least significant bit first. That of a formula has one bit.
    signals: Vec<Signal>,
    blasted: Vec<Blasted>,
    shared: Vec<TermId>,
    /// Whether the e-graph has ever had a bit-vector.
    has_nodes: bool,
    abstractions: Vec<Abstraction>,
    scopes: Vec<Scope>,
    rng: fastrand::Rng,
    lemmas: u64,
    circuits: u64,
}

#[derive(Clone, Copy, Debug)]
struct Blasted {
    term: TermId,
    start: usize,
    width: usize,
}

#[derive(Debug)]
struct Scope {
    circuit: CircuitMark,
    signals: usize,
    blasted: usize,
    shared: usize,
    abstractions: usize,
}

impl BitVectors {
    /// A theory with no terms. The seed decides where mutation moves values to.
    pub fn new(config: Config, seed: u64) -> Self {
        let (circuit, vectors, signals, blasted, shared, abstractions, scopes) = Default::default();
        let rng = fastrand::Rng::with_seed(seed);
        Self {
            config,
            circuit,
            vectors,
            signals,
            blasted,
            shared,
            abstractions,
            scopes,
            has_nodes: false,
            rng,
            lemmas: 0,
            circuits: 0,
        }
    }
}
