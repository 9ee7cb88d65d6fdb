//! The assertions and the symbols behind a variable of the search.
//!
//! An atom of the input belongs to the assertions that have it. One that the search has made belongs to those that
//! have all of its parts, or failing that, any.

use std::collections::VecDeque;

use entente_logic::{Op, SortId, TermId, Terms};
use entente_sat::Var;

use super::occurrences::{Occurrences, Places};
use crate::encode::Encoding;

/// Only so many of the terms inside an atom are looked at, the outermost first.
const MAX_TERMS: usize = 48;

pub(super) struct Blame {
    pub assertions: Places,
    pub symbols: Vec<Op>,
}

impl Blame {
    pub fn of(var: Var, encoding: &Encoding, occurrences: &mut Occurrences) -> Self {
        let (terms, starts) = (&encoding.terms, encoding.terms_behind(var));
        let mut parts = subterms(terms, &starts, |term| !occurrences.has(term));
        parts.retain(|&term| occurrences.has(term));
        let lists: Vec<Places> = parts.into_iter().map(|part| occurrences.assertions_with(part)).collect();
        Self { assertions: common_or_all(&lists), symbols: symbols_in(terms, &starts) }
    }
}

fn common_or_all(lists: &[Places]) -> Places {
    let Some(shortest) = lists.iter().min_by_key(|list| list.len()) else { return Places::default() };
    let is_common = |place: &usize| lists.iter().all(|list| list.binary_search(place).is_ok());
    if lists.len() == 1 || shortest.iter().all(is_common) {
        return shortest.clone();
    }
    let mut places: Vec<usize> = shortest.iter().copied().filter(is_common).collect();
    if places.is_empty() {
        places = lists.concat();
        places.sort_unstable();
        places.dedup();
    }
    places.into()
}

/// The declared symbols of atoms. A connective has none: its atoms take part in a conflict by themselves.
pub(super) fn symbols_in(terms: &Terms, starts: &[TermId]) -> Vec<Op> {
    let is_connective = |term: TermId| {
        matches!(terms.op(term), Op::Or | Op::Ite | Op::Eq)
            && terms.arguments(term).last().is_some_and(|&last| terms.sort(last) == SortId::BOOL)
    };
    let mut symbols = Vec::new();
    for op in subterms(terms, starts, |term| !is_connective(term)).into_iter().map(|term| terms.op(term)) {
        if is_declared(op) && !symbols.contains(&op) {
            symbols.push(op);
        }
    }
    symbols
}

pub(super) fn is_declared(op: Op) -> bool {
    matches!(op, Op::Apply(_) | Op::Call(_) | Op::Modal(_))
}

/// Breadth first, through the terms that `is_open`.
fn subterms(terms: &Terms, starts: &[TermId], is_open: impl Fn(TermId) -> bool) -> Vec<TermId> {
    let (mut found, mut pending) = (Vec::new(), VecDeque::from_iter(starts.iter().copied()));
    while let Some(term) = pending.pop_front().filter(|_| found.len() < MAX_TERMS) {
        if !found.contains(&term) && !matches!(terms.op(term), Op::Number(_)) {
            found.push(term);
            if is_open(term) {
                pending.extend(terms.arguments(term).iter().take(2 * MAX_TERMS));
            }
        }
    }
    found
}
