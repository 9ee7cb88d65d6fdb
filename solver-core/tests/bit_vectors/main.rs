//! Bit-vectors, through the public interface and always with models checked.

mod library;
mod meaning;
mod operators;
mod rewrites;
mod scripts;

use entente_core::{BigInt, BitVector, Channels, Solver, Sort, Term};

fn solver() -> Solver {
    let mut solver = Solver::new();
    solver.set_option("check-models", "true").unwrap();
    solver
}

fn bits(number: impl Into<BigInt>, width: u32) -> BitVector {
    BitVector::new(number, width).unwrap()
}

fn variables<const N: usize>(solver: &mut Solver, names: [&str; N], width: u32) -> [Term; N] {
    names.map(|name| solver.declare_const(name, Sort::bit_vector(width).unwrap()).unwrap())
}

/// The lines of a dialogue, which goes on after an error.
fn dialogue(text: &str) -> Vec<String> {
    let (mut solver, mut output) = (solver(), Vec::new());
    solver.set_option("check-invariants", "true").unwrap();
    solver.run_dialogue(text.as_bytes(), Channels::new(&mut output)).unwrap();
    String::from_utf8(output).unwrap().lines().map(str::to_owned).collect()
}
