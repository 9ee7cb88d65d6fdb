//! What the option `profile` costs. Each shape runs without it and with it, at two sizes.

use divan::Bencher;

use crate::scripts::{constants, each, solve};

const RUNS: [(usize, bool); 4] = [(1, false), (1, true), (10, false), (10, true)];

/// Thousands of cheap conflicts, over atoms that many assertions have.
#[divan::bench(args = RUNS, sample_count = 5)]
fn many_conflicts(bencher: Bencher, (scale, is_on): (usize, bool)) {
    let holes = 7 + scale / 10;
    let seat = |pigeon: usize, hole: usize| format!("p{}", pigeon * holes + hole);
    let seated = each(holes + 1, |i| format!("(assert (or {}))", each(holes, |hole| seat(i, hole))));
    let apart =
        |i, j| each(holes, |hole| format!("(assert (not (and {} {})))", seat(i, hole), seat(j, hole)));
    let alone = each(holes + 1, |i| each(i, |j| apart(i, j)));
    let declarations = constants("p", holes * (holes + 1), "Bool");
    solve(
        bencher,
        &format!("(set-option :profile {is_on}) {declarations} {seated} {alone} (check-sat)"),
        "unsat",
    );
}

/// One conflict, in which every assertion takes part.
#[divan::bench(args = RUNS, sample_count = 5)]
fn many_assertions(bencher: Bencher, (scale, is_on): (usize, bool)) {
    let count = 2000 * scale;
    let cycle = each(count, |k| format!("(assert (< x{k} x{}))", (k + 1) % count));
    solve(
        bencher,
        &format!("(set-option :profile {is_on}) {} {cycle} (check-sat)", constants("x", count, "Real")),
        "unsat",
    );
}

/// Small queries with a conflict each, above many assertions.
#[divan::bench(args = RUNS, sample_count = 5)]
fn many_queries(bencher: Bencher, (scale, is_on): (usize, bool)) {
    let count = 500 * scale;
    let base = each(count, |k| format!("(assert (< (+ x{k} y{k}) {k}))"));
    let queries =
        each(count, |k| format!("(push) (assert (> x{k} {k})) (assert (> y{k} 0)) (check-sat) (pop)"));
    let declarations = ["x", "y"].map(|prefix| constants(prefix, count, "Real")).join(" ");
    solve(
        bencher,
        &format!("(set-option :profile {is_on}) {declarations} {base} {queries}"),
        &vec!["unsat"; count].join("\n"),
    );
}
