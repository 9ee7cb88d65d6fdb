//! Seeded generators of scripts. Each query's answer follows from the construction.

use std::io::{Result, Write};

use fastrand::Rng;

/// Writes a script of some size from a seed.
pub type Generator = fn(&mut dyn Write, usize, u64) -> Result<()>;

/// The least that makes a solver start, answer `sat` and stop.
pub fn trivial(out: &mut dyn Write, _size: usize, _seed: u64) -> Result<()> {
    writeln!(out, "(set-logic QF_UF)\n(declare-fun p () Bool)\n(assert p)\n(check-sat)")
}

/// At least `bytes` of declarations and assertions, with no query.
pub fn declarations(out: &mut dyn Write, bytes: usize, seed: u64) -> Result<()> {
    let mut rng = Rng::with_seed(seed);
    writeln!(out, "(set-logic QF_UFLIA)\n(declare-fun f (Int Int) Int)\n(declare-fun p (Int) Bool)")?;
    let (mut written, mut new) = (0, 0_usize);
    while written < bytes {
        // As in unrolled programs, an assertion mostly speaks of recent names.
        let [a, b, c] = [(); 3].map(|()| rng.usize(new.saturating_sub(100)..=new));
        let (factor, bound) = (rng.u32(2..10), rng.u32(..1000));
        let step = format!(
            "(declare-fun state_{new} () Int)\n\
             (assert (let ((next (f state_{new} state_{a}))) (or (p next) \
             (<= (+ state_{b} (* {factor} state_{new})) {bound}) (not (= next state_{c})))))\n"
        );
        out.write_all(step.as_bytes())?;
        written += step.len();
        new += 1;
    }
    Ok(())
}

/// Whether the query of a round, counted from 0, is satisfiable.
pub fn is_round_satisfiable(round: usize) -> bool {
    round.is_multiple_of(2)
}

/// `count` rounds of push, declare, assert, check and pop, over functions, arithmetic and arrays.
///
/// Arithmetic pins `y` to `x` plus at most `gap`. A read at `y` of a write at `x` must then differ, under
/// `f`, from what was written, which is possible only if the gap is not 0.
pub fn rounds(out: &mut dyn Write, count: usize, seed: u64) -> Result<()> {
    let mut rng = Rng::with_seed(seed);
    writeln!(out, "(set-logic QF_AUFLIA)\n(declare-fun f (Int) Int)\n(declare-fun base () Int)")?;
    writeln!(out, "(declare-fun memory () (Array Int Int))\n(assert (<= 0 base (f base)))")?;
    for round in 0..count {
        let (x, y) = (format!("x{round}"), format!("y{round}"));
        let gap = if is_round_satisfiable(round) { rng.u32(1..10) } else { 0 };
        let (offset, value) = (rng.u32(..1_000_000), rng.u32(..1_000_000));
        writeln!(out, "(push 1)\n(declare-fun {x} () Int)\n(declare-fun {y} () Int)")?;
        writeln!(out, "(assert (and (<= (+ base {offset}) {x}) (<= {x} {y}) (<= {y} (+ {x} {gap}))))")?;
        writeln!(out, "(assert (< (f (select (store memory {x} {value}) {y})) (f {value})))")?;
        writeln!(out, "(check-sat)\n(pop 1)")?;
    }
    Ok(())
}

/// A satisfiable problem in which `count` integers are arguments of a function and loosely constrained.
///
/// Their ranges are wide and overlap, so many could be equal and none has to be. Every constraint holds
/// when the variable numbered `i` is `i` and `f` is the identity.
pub fn shared_terms(out: &mut dyn Write, count: usize, seed: u64) -> Result<()> {
    let mut rng = Rng::with_seed(seed);
    writeln!(out, "(set-logic QF_UFLIA)\n(declare-fun f (Int) Int)")?;
    for i in 0..count {
        writeln!(out, "(declare-fun x{i} () Int)")?;
        writeln!(out, "(assert (and (<= 0 x{i}) (<= x{i} {})))", rng.usize(10 * count..20 * count))?;
        if i > 0 {
            let (near, other) = (rng.usize(..i), rng.usize(..i));
            writeln!(out, "(assert (<= (- x{i} x{near}) {}))", rng.usize(count..2 * count))?;
            writeln!(out, "(assert (not (= (f x{i}) (f x{other}))))")?;
        }
    }
    writeln!(out, "(check-sat)")
}
