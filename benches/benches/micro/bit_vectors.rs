//! Bit-vectors: long chains of gates, memories, wide words, and products that are never multiplied out.

use divan::Bencher;

use crate::scripts::{constants, each, solve};

const WORD: &str = "(_ BitVec 32)";

#[divan::bench(args = [100, 1_000], sample_count = 5)]
fn ascending_chain(bencher: Bencher, count: usize) {
    let links = each(count - 1, |i| format!("(assert (bvult x{i} x{}))", i + 1));
    solve(bencher, &format!("{} {links} (check-sat)", constants("x", count, WORD)), "sat");
}

#[divan::bench(args = [500, 5_000], sample_count = 5)]
fn free_addresses(bencher: Bencher, count: usize) {
    let cells = each(count, |i| format!("(assert (= (select memory x{i}) (_ bv{i} 32)))"));
    let declarations = constants("x", count, WORD);
    solve(
        bencher,
        &format!("(declare-const memory (Array {WORD} {WORD})) {declarations} {cells} (check-sat)"),
        "sat",
    );
}

#[divan::bench(args = [1_000, 10_000], sample_count = 5)]
fn wide_sum(bencher: Bencher, width: usize) {
    let declarations = constants("x", 2, &format!("(_ BitVec {width})"));
    solve(bencher, &format!("{declarations} (assert (bvult (bvadd x0 x1) x0)) (check-sat)"), "sat");
}

#[divan::bench(args = [64, 640], sample_count = 5)]
fn remainder_below_its_divisor(bencher: Bencher, width: usize) {
    let declarations = constants("x", 2, &format!("(_ BitVec {width})"));
    let claims = format!("(assert (distinct x1 (_ bv0 {width}))) (assert (bvuge (bvurem x0 x1) x1))");
    solve(bencher, &format!("{declarations} {claims} (check-sat)"), "unsat");
}
