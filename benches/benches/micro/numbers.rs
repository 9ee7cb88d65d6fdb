//! Rational arithmetic as a pivot uses it, on numbers that fit a word and on ones that do not.

use divan::{Bencher, black_box};
use entente_logic::Rational;
use fastrand::Rng;

const ROW_LENGTH: usize = 1000;

#[derive(Clone, Copy, Debug)]
enum Kind {
    Integer,
    Fraction,
    Big,
}

const KINDS: [Kind; 3] = [Kind::Integer, Kind::Fraction, Kind::Big];

fn row(kind: Kind, seed: u64) -> Vec<Rational> {
    let mut rng = Rng::with_seed(seed);
    let mut below = |bound| Rational::from(rng.i64(1..bound));
    let number = |_| match kind {
        Kind::Integer => below(1000),
        Kind::Fraction => &below(1000) / &below(1000),
        Kind::Big => &(&below(i64::MAX) * &below(i64::MAX)) / &below(i64::MAX),
    };
    (0..ROW_LENGTH).map(number).collect()
}

#[divan::bench(args = KINDS)]
fn add_scaled_row(bencher: Bencher, kind: Kind) {
    let (target, source) = (row(kind, 0), row(kind, 1));
    bencher.counter(ROW_LENGTH).with_inputs(|| target.clone()).bench_local_refs(|target| {
        for (sum, coefficient) in target.iter_mut().zip(&source) {
            sum.add_product(coefficient, black_box(&source[0]));
        }
    });
}

#[divan::bench(args = KINDS)]
fn compare(bencher: Bencher, kind: Kind) {
    let (left, right) = (row(kind, 0), row(kind, 1));
    bencher
        .counter(ROW_LENGTH)
        .bench_local(|| black_box(&left).iter().zip(&right).filter(|(a, b)| a < b).count());
}
