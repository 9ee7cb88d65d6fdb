//! What the reader accepts at most. Input beyond a limit gets [`ErrorKind::Limit`](crate::ErrorKind::Limit).
//!
//! Sorts are limited by [`Signature`](entente_logic::Signature), and computed numbers by
//! [`Language`](entente_logic::Language).

/// How deeply a term, or an expression that is skipped, may nest.
pub const MAX_NESTING: usize = 4_000_000;

/// The digits of one numeral or decimal.
pub const MAX_NUMERAL_DIGITS: usize = 100_000;

/// The bytes of one symbol or string. A longer one ends the input.
pub const MAX_TOKEN_BYTES: usize = 1 << 26;

/// The operators and operands that expanding `define-fun` may copy within one command.
pub const MAX_EXPANSION: usize = 10_000_000;

/// The same within a `define-fun` that has parameters. It is lower because a chain of such definitions can
/// double at each link, and all links before the one that is refused are paid for.
pub const MAX_EXPANSION_IN_DEFINITION: usize = 1_000_000;

/// The terms that expanding `define-fun` has added and that no `pop` has taken away.
pub const MAX_EXPANDED_TERMS: usize = 5_000_000;

/// How many functions may share a name.
pub const MAX_OVERLOADS: usize = 1000;
