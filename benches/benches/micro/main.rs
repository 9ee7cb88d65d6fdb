//! Micro-benchmarks of the solver's hot parts, on seeded inputs.
//!
//! `cargo bench -p entente-benches --bench micro -- simplex` runs those whose name has `simplex` in it.

mod arithmetic;
mod bit_vectors;
mod egraph;
mod lemmas;
mod modal;
mod numbers;
mod profiles;
mod proofs;
mod reader;
mod recursion;
mod sat;
mod scripts;
mod sets;
mod simplex;
mod structures;
mod terms;

fn main() {
    divan::main();
}
