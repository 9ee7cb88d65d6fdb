//! Which assertions a term of the engine occurs in.

use std::sync::Arc;

use entente_logic::{Id, IdVec, Op, Stop, TermId, Terms, ensure};
use rustc_hash::FxHashMap;

/// Of the assertions that have a term, only the first so many are blamed for it.
const MAX_OWNERS: usize = 512;

/// The places of some assertions, ascending.
pub(super) type Places = Arc<[usize]>;

#[derive(Clone, Copy, Debug)]
enum Holder {
    Term(TermId),
    Assertion(usize),
}

/// An entry in the list of what holds `term`.
#[derive(Clone, Copy, Debug)]
struct Link {
    term: TermId,
    holder: Holder,
    next: Option<u32>,
}

#[derive(Debug, Default)]
pub(super) struct Occurrences {
    /// With the places of their assertions. Those of a scope are a suffix.
    conjuncts: Vec<(TermId, usize)>,
    /// For each conjunct that is in the lists, the number of links before it.
    marks: Vec<usize>,
    heads: IdVec<TermId, Option<u32>>,
    links: Vec<Link>,
    known: FxHashMap<TermId, Places>,
}

impl Occurrences {
    /// They get into the lists only if a conflict asks for that.
    pub fn add(&mut self, conjuncts: impl Iterator<Item = (TermId, usize)>) {
        self.conjuncts.extend(conjuncts);
        self.known = FxHashMap::default();
    }

    /// Forgets the assertions from `count` on. Only terms of theirs can be freed with them.
    pub fn truncate(&mut self, count: usize) {
        if self.conjuncts.last().is_none_or(|conjunct| conjunct.1 < count) {
            return;
        }
        while self.conjuncts.pop_if(|conjunct| conjunct.1 >= count).is_some() {}
        if let Some(&links) = self.marks.get(self.conjuncts.len()) {
            self.marks.truncate(self.conjuncts.len());
            self.links.drain(links..).rev().for_each(|link| self.heads[link.term] = link.next);
        }
        self.known = FxHashMap::default();
    }

    /// Brings the lists up to date. Numbers are left out, since they say nothing of where a term belongs.
    pub fn catch_up(&mut self, terms: &Terms) {
        let mut pending = Vec::new();
        while let Some(&(formula, place)) = self.conjuncts.get(self.marks.len()) {
            self.marks.push(self.links.len());
            pending.push((formula, Holder::Assertion(place)));
            while let Some((term, holder)) = pending.pop() {
                if matches!(terms.op(term), Op::Number(_) | Op::True | Op::False) {
                    continue;
                }
                let next = self.heads.entry(term).replace(self.links.len() as u32);
                self.links.push(Link { term, holder, next });
                if next.is_none() {
                    pending
                        .extend(terms.arguments(term).iter().map(|&argument| (argument, Holder::Term(term))));
                }
            }
        }
    }

    pub fn has(&self, term: TermId) -> bool {
        self.holders(term).next().is_some()
    }

    fn holders(&self, term: TermId) -> impl Iterator<Item = Holder> {
        let link = |place: Option<u32>| Some(self.links[place? as usize]);
        let first = link(self.heads.lookup(term).copied().flatten());
        std::iter::successors(first, move |last| link(last.next)).map(|link| link.holder)
    }

    pub fn assertions_with(&mut self, term: TermId) -> Places {
        let mut pending = vec![term];
        while let Some(&next) = pending.last() {
            let waiting = pending.len();
            if !self.known.contains_key(&next) {
                pending.extend(self.holders(next).filter_map(|holder| match holder {
                    Holder::Term(parent) if !self.known.contains_key(&parent) => Some(parent),
                    Holder::Term(_) | Holder::Assertion(_) => None,
                }));
                if pending.len() > waiting {
                    continue;
                }
                self.known.insert(next, self.union_of_holders(next));
            }
            pending.pop();
        }
        self.known[&term].clone()
    }

    /// Most terms have the list of a holder, and share it.
    fn union_of_holders(&self, term: TermId) -> Places {
        let (mut places, mut longest) = (Vec::new(), None::<&Places>);
        for holder in self.holders(term) {
            match holder {
                Holder::Assertion(place) => places.push(place),
                Holder::Term(parent) => {
                    let own = &self.known[&parent];
                    if places.len() < 8 * MAX_OWNERS && longest.is_none_or(|other| !Arc::ptr_eq(own, other)) {
                        places.extend_from_slice(own);
                        longest = longest.filter(|other| other.len() >= own.len()).or(Some(own));
                    }
                }
            }
        }
        places.sort_unstable();
        places.dedup();
        places.truncate(MAX_OWNERS);
        longest.filter(|longest| longest[..] == places[..]).cloned().unwrap_or_else(|| places.into())
    }

    /// Checks that no list has a term or an assertion that is gone.
    pub fn check_invariants(&self, terms: &Terms) -> Result<(), Stop> {
        ensure!(self.marks.len() <= self.conjuncts.len(), "the profile lists a conjunct that is gone");
        let mut all =
            self.links.iter().map(|link| link.term).chain(self.conjuncts.iter().map(|conjunct| conjunct.0));
        ensure!(all.all(|term| term.index() < terms.count()), "the profile lists a term that is gone");
        let listed: usize = self.heads.ids().map(|term| self.holders(term).count()).sum();
        ensure!(listed == self.links.len(), "the profile has lost an occurrence");
        Ok(())
    }
}
