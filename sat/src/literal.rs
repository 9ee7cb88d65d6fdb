//! Variables and literals.

use std::fmt;
use std::ops::Not;

use entente_logic::{Id, define_id};

define_id!(
    /// A Boolean variable.
    pub Var
);

/// A variable or its negation: twice the variable, plus one if negated.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub(crate) u32);

impl Lit {
    /// The literal that every assignment starts with.
    pub const TRUE: Self = Self(0);
    /// The negation of [`TRUE`](Self::TRUE).
    pub const FALSE: Self = Self(1);

    /// The literal that says `var` has `value`.
    #[inline]
    pub fn new(var: Var, value: bool) -> Self {
        Self((var.index() as u32) << 1 | u32::from(!value))
    }

    /// The variable.
    #[inline]
    pub fn var(self) -> Var {
        Var::from_index(self.0 as usize >> 1)
    }

    /// Whether this is the variable itself.
    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// The literal that says this one has `value`.
    #[inline]
    pub fn with_value(self, value: bool) -> Self {
        Self(self.0 ^ u32::from(!value))
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl Id for Lit {
    #[inline]
    fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Debug for Lit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_positive() { "" } else { "-" }, self.var().index())
    }
}
