//! Measurements of SMT solvers as processes, on Unix. No solver is linked in, so all are timed alike.
//!
//! [`race`] compares solvers on a folder of scripts, and [`scaling`] on generated scripts of growing size.
//! [`interpolation`] measures what interpolants add to the time of solving.
//! The micro-benchmarks of Entente's own parts are the bench target `micro`.

pub mod interpolation;
mod markdown;
mod process;
pub mod race;
pub mod scaling;
pub mod script;
pub mod solver;
