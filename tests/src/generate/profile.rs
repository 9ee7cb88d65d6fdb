//! The character of one script.
//!
//! Each feature is off in most scripts. A script with a few features uses each of them heavily, and finds
//! faults that one with a little of everything does not.

use super::bit_vectors::draw_widths;
use super::dice::Dice;

/// The shape of the arithmetic.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Numbers {
    /// Few values, so that terms must coincide and the combination decides the answer.
    Narrow,
    /// Long sums with larger coefficients, and no bounds.
    Unbounded,
    /// Only differences of two terms are compared.
    Differences,
    /// Sums of variables that are 0 or 1.
    ZeroOne,
    /// Trees of `ite` with numbers at their leaves.
    IteTrees,
}

#[derive(Clone, Copy)]
pub(super) struct Profile {
    pub has_integers: bool,
    pub has_reals: bool,
    pub has_declared_sorts: bool,
    pub has_functions: bool,
    pub has_arrays: bool,
    pub has_constant_arrays: bool,
    pub has_datatypes: bool,
    /// Of its bit-vectors. The second is narrow.
    pub widths: Option<[usize; 2]>,
    pub numbers: Numbers,
    /// `div`, `mod`, `abs`, `to_int` and their kin.
    pub has_divisions: bool,
    pub has_huge_numbers: bool,
    /// `let`, `match` and `define-fun`.
    pub has_binders: bool,
    pub has_single_use_constants: bool,
    pub is_symmetric: bool,
    /// Many symbols and many short clauses, which take real search.
    pub is_large: bool,
    /// How deeply terms nest.
    pub depth: usize,
    /// A script with more than one round is incremental.
    pub rounds: usize,
    /// Whether functions come only in a later round, and make terms shared that were not.
    pub shares_late: bool,
    pub names_assertions: bool,
}

impl Profile {
    /// Most of the other sorts make way.
    pub fn draw_with_bit_vectors(dice: &mut Dice) -> Self {
        let others = Self::draw(dice);
        Self {
            has_integers: others.has_integers && dice.chance(30),
            has_reals: others.has_reals && dice.chance(10),
            has_declared_sorts: others.has_declared_sorts && dice.chance(30),
            widths: Some(draw_widths(dice)),
            depth: others.depth + usize::from(!others.is_large && dice.chance(30)),
            ..others
        }
    }

    pub fn draw(dice: &mut Dice) -> Self {
        use Numbers::{Differences, IteTrees, Narrow, Unbounded, ZeroOne};
        let is_large = dice.chance(5);
        let is_symmetric = !is_large && dice.chance(6);
        let has_integers = dice.chance(70);
        let has_reals = dice.chance(if has_integers { 20 } else { 55 });
        let numbers = dice.pick(&[Narrow, Narrow, Narrow, Narrow, Unbounded, Differences, ZeroOne, IteTrees]);
        Self {
            has_integers,
            has_reals,
            has_declared_sorts: is_symmetric || dice.chance(if has_integers || has_reals { 20 } else { 75 }),
            has_functions: dice.chance(if numbers == Narrow { 85 } else { 50 }),
            has_arrays: dice.chance(40),
            has_constant_arrays: dice.chance(40),
            has_datatypes: dice.chance(30),
            widths: None,
            numbers,
            has_divisions: numbers != Differences && dice.chance(25),
            has_huge_numbers: dice.chance(8),
            has_binders: dice.chance(25),
            has_single_use_constants: dice.chance(20),
            is_symmetric,
            is_large,
            depth: if is_large { 1 } else { dice.pick(&[1, 1, 1, 1, 2, 2, 2, 3]) },
            rounds: if dice.chance(65) { 1 } else { dice.between(2, if is_large { 2 } else { 6 }) },
            shares_late: dice.chance(40),
            names_assertions: dice.chance(25),
        }
    }
}
