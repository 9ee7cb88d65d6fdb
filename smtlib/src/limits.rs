//! What the reader accepts at most. Input beyond a limit gets [`ErrorKind::Limit`](crate::ErrorKind::Limit).
//!
//! Sorts are limited by [`Signature`](entente_logic::Signature), and computed numbers by
//! [`Language`](entente_logic::Language).

/// How deeply a term may nest.
pub const MAX_NESTING: usize = 4_000_000;

/// The digits of one numeral or decimal.
pub const MAX_NUMERAL_DIGITS: usize = 100_000;

/// The bytes of one symbol or string. A longer one ends the input.
pub const MAX_TOKEN_BYTES: usize = 1 << 26;

/// The operators and operands that expanding `define-fun` may copy within one command.
pub const MAX_EXPANSION: usize = 10_000_000;

/// How many functions may share a name.
pub const MAX_OVERLOADS: usize = 1000;
