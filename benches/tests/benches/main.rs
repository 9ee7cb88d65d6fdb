//! Tests of the benchmark tools. None asserts on a measured time.

mod generators;
mod race;
mod reports;
