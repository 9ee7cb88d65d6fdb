//! Which assertions, symbols and theories a profile names.

use entente_core::{Channels, Measure, Op, Solver, Sort};
use fastrand::Rng;

use crate::{problems, profile, solver_after};

#[test]
fn a_hard_assertion_among_hundreds_of_easy_ones_comes_first() {
    let mut misses = Vec::new();
    for (seed, problem) in (0..20).zip(problems::ALL.iter().cycle()) {
        let hard = problem(5 + seed as usize / 10);
        let (script, line) = hard.among_easy(300, &mut Rng::with_seed(seed));
        let total = profile(&script).total;
        if total.assertions.first().and_then(|first| first.line) != Some(line) {
            misses.push((seed, hard.cause, line, total.conflicts, total.assertions));
        }
    }
    assert!(misses.is_empty(), "{misses:#?}");
}

#[test]
fn conflicts_count_for_the_theory_that_has_brought_them_about() {
    for hard in problems::ALL.map(|problem| problem(5)) {
        let total = profile(&hard.alone()).total;
        let leader = total.costs.iter().max_by_key(|cost| cost.conflicts).unwrap();
        assert_eq!(leader.name, hard.cause, "{:#?}", total.costs);
        assert_eq!(total.time, total.costs.iter().map(|cost| cost.time).sum());
    }
}

#[test]
fn symbols_of_the_hard_assertion_come_before_the_others() {
    let (script, _) = problems::reals(6).among_easy(300, &mut Rng::with_seed(0));
    let symbols = profile(&script).total.symbols;
    assert!(symbols[..6].iter().all(|symbol| symbol.text.starts_with('t')), "{symbols:?}");
}

#[test]
fn an_assertion_is_shown_as_it_was_written_and_cut_where_it_is_long() {
    let hard = problems::booleans(4);
    let script = format!(
        "{}\n\n  (assert ; why not\n (! {} :named |no room|))\n(check-sat)",
        hard.declarations, hard.formula
    );
    let first = &profile(&script).total.assertions[0];
    assert_eq!((first.line, first.name.as_deref()), (Some(3), Some("no room")));
    assert!(
        first.text.starts_with("(! (and (or p0 p1 p2 p3) (or p4")
            && first.text.ends_with('…')
            && first.text.len() < 210
    );
}

#[test]
fn an_excerpt_never_stands_for_the_whole_text() {
    let hard = problems::booleans(4);
    let script =
        format!("{} (assert {}) (set-option :produce-assertions true)", hard.declarations, hard.formula);
    let mut replies = Vec::new();
    solver_after(&script).run_dialogue("(get-assertions)".as_bytes(), Channels::new(&mut replies)).unwrap();
    assert!(String::from_utf8(replies).unwrap().contains("p19"));
}

#[test]
fn an_assertion_of_the_library_goes_by_its_name_and_its_term() {
    let mut solver = Solver::new();
    assert!(solver.profile().is_none());
    solver.set_option("profile", "true").unwrap();
    let [x, y] = ["x", "y"].map(|name| solver.declare_const(name, Sort::REAL).unwrap());
    solver.assert_named("up", Op::Lt.of((x, y))).unwrap();
    solver.assert(Op::Lt.of((Op::Mul.of((2, y)), x))).unwrap();
    solver.assert(Op::Gt.of((x, 0))).unwrap();
    solver.check().unwrap();
    let assertions = solver.profile().unwrap().total.assertions;
    let named = assertions.iter().find(|assertion| assertion.name.as_deref() == Some("up")).unwrap();
    assert_eq!((&*named.text, named.line, named.conflicts, assertions.len()), ("(< x y)", None, 1, 3));
}

#[test]
fn recording_changes_no_search() {
    for (seed, problem) in (0..).zip(problems::ALL) {
        let script = problem(4).among_easy(30, &mut Rng::with_seed(seed)).0;
        let [with, without] = ["true", "false"].map(|is_on| {
            let statistics = solver_after(&format!("(set-option :profile {is_on}) {script}")).statistics();
            statistics.entries().filter(|entry| matches!(entry.2, Measure::Count(_))).collect::<Vec<_>>()
        });
        assert_eq!(with, without);
    }
}

#[test]
fn the_assumptions_are_blamed_like_an_assertion_of_their_query_alone() {
    let hard = problems::reals(6);
    let bounds = "(assert (<= 0 t0 1000))";
    let queries = format!("(check-sat-assuming ({})) (assert (< t1 t0)) (check-sat)", hard.formula);
    let profile =
        profile(&format!("(set-option :check-invariants true) {} {bounds} {queries}", hard.declarations));
    assert!(
        profile.total.assertions[0].is_assumptions
            && profile.summary[1].contains("the assumptions took part"),
        "{profile}"
    );
    let second = profile.queries.iter().find(|query| query.number == 2).unwrap();
    assert!(second.breakdown.assertions.iter().all(|assertion| !assertion.is_assumptions));
}
