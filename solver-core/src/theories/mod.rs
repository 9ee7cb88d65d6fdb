//! The list of theories. No other part of the engine names one, except to hand the user's theories their
//! consultations.
//!
//! What the search calls at every decision unrolls into plain calls. Encoding and final checks are rare enough to
//! go through `dyn Theory`.

mod list;
#[cfg(test)]
mod successor;
mod user;

use entente_theory_arith::Arithmetic;
use entente_theory_arrays::Arrays;
use entente_theory_bitvectors::BitVectors;
use entente_theory_datatypes::Datatypes;
use entente_theory_modal::Modal;
use entente_theory_recursion::Recursion;
use entente_theory_sets::Sets;

use self::list::theories;
pub(crate) use self::user::{Consultation, UserTheories};

/// The theories' switches and limits.
#[derive(Clone, Debug, Default)]
pub(crate) struct Config {
    pub arith: entente_theory_arith::Config,
    pub bits: entente_theory_bitvectors::Config,
    pub arrays: entente_theory_arrays::Config,
    #[cfg(test)]
    pub successor: Option<successor::Symbols>,
}

impl Config {
    /// Turns off what would join the terms of two partitions.
    pub fn restrict_for_interpolation(&mut self) {
        // A read in the middle of a path could join an array of one partition with an index of another.
        self.arrays.intermediate_reads = false;
    }
}

/// What any theory may need to know when it is made.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Setup<'a> {
    pub config: &'a Config,
    pub random_seed: u64,
    pub wants_proofs: bool,
}

// Theories propagate and take their turns at each stage of a final check in this order.
theories! {
    |setup|
    Arithmetic arithmetic: Arithmetic =
        Arithmetic::new(setup.config.arith.clone(), setup.random_seed).with_hints(setup.wants_proofs);
    BitVectors bits: BitVectors = BitVectors::new(setup.config.bits.clone(), setup.random_seed);
    Arrays arrays: Arrays = Arrays::new(setup.config.arrays.clone()).with_proofs(setup.wants_proofs);
    Sets sets: Sets = Sets::default();
    Recursion recursion: Recursion = Recursion::default();
    Datatypes datatypes: Datatypes = Datatypes::default().with_proofs(setup.wants_proofs);
    Modal modal: Modal = Modal::default();
    #[cfg(test)]
    Successor successor: successor::Successor = successor::Successor::new(setup.config.successor);
    User user: UserTheories = UserTheories::default();
}

impl TheoryId {
    /// The [source](entente_sat::Tag::source) of the literals that the e-graph implies.
    pub const GRAPH_SOURCE: u8 = u8::MAX;

    /// The source of the literals that the theory implies.
    #[inline]
    pub fn source(self) -> u8 {
        self as u8
    }

    #[inline]
    pub fn of_source(source: u8) -> Option<Self> {
        Self::ALL.get(usize::from(source)).copied()
    }
}
