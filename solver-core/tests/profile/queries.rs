//! What a profile says has happened.

use entente_core::{Answer, Reason};

use crate::{each, problems, profile};

#[test]
fn the_first_sentence_has_the_answer_or_what_stopped_the_query() {
    let hard = problems::booleans(6).alone();
    assert!(profile(&hard).summary[0].starts_with("The answer, unsat, took "));
    let stopped = profile(&format!("(set-option :work-limit 5000) {hard}"));
    assert!(
        stopped.summary[0].starts_with("The query was stopped with no answer (work-limit)."),
        "{stopped:?}"
    );
    assert_eq!(stopped.answers, [(Answer::Unknown(Reason::WorkLimit), 1)]);
    assert!(profile("(assert true)").summary[0].starts_with("No query was asked."));
}

#[test]
fn each_query_has_its_own_line_and_its_own_suspects() {
    let (first, second) = (problems::booleans(6), problems::reals(5));
    let easy = each(3, |k| format!("(push) (assert p{k}) (check-sat) (pop)"));
    let script = format!(
        "(set-option :check-invariants true) {} {}\n{easy}\n(push) (assert {})\n(check-sat) (pop)\n(push) (assert {})\n(check-sat) (pop)",
        first.declarations, second.declarations, first.formula, second.formula
    );
    let profile = profile(&script);
    assert_eq!(profile.answers, [(Answer::Sat, 3), (Answer::Unsat, 2)]);
    assert!(profile.summary[0].starts_with("5 queries (3 sat, 2 unsat) took"));
    assert!(profile.queries.is_sorted_by(|a, b| a.breakdown.time >= b.breakdown.time));
    for (number, line, symbol) in [(4, 4, 'p'), (5, 6, 't')] {
        let query = profile.queries.iter().find(|query| query.number == number).unwrap();
        let lines: Vec<_> = query.breakdown.assertions.iter().map(|assertion| assertion.line).collect();
        assert_eq!((query.line, query.answer, lines), (Some(line), Answer::Unsat, vec![Some(line - 1)]));
        assert!(query.breakdown.symbols.iter().all(|own| own.text.starts_with(symbol)));
    }
    // The two hard assertions have had the same place on the stack.
    assert_eq!(profile.total.assertions.len(), 2);
    assert_eq!(profile.total.conflicts, profile.queries.iter().map(|query| query.breakdown.conflicts).sum());
}

#[test]
fn the_record_outlives_a_reset_and_stays_small() {
    let query = |k| {
        format!(
            "(declare-const x{k} Real) (declare-const y Real) (assert (< x{k} y)) (assert (< (* 2 y) x{k})) (assert (> y 0)) (check-sat) (reset)\n"
        )
    };
    let profile = profile(&each(2000, query));
    assert_eq!(
        (profile.answers[0], profile.queries.len(), profile.total.assertions.len()),
        ((Answer::Unsat, 2000), 10, 10)
    );
    assert_eq!((&*profile.total.symbols[0].text, profile.total.symbols[0].conflicts), ("y", 2000));
}
