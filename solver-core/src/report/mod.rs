//! What the solver tells of its work: events, statistics and profiles.
//!
//! Events go to the observer and to `tracing`. One is built only if someone listens.

mod events;
mod profile;
mod statistics;

use entente_logic::{Signature, TermId, Terms};
use entente_smtlib::print;
use entente_theory_api::{Claim, Lemma, Regions};
use rustc_hash::FxHashMap;

pub(crate) use self::events::Plain;
pub use self::events::{Equality, Event, Observer};
pub use self::profile::{Advice, Breakdown, Cost, Suspect};
pub use self::statistics::{Measure, Statistics};

const TARGET: &str = "entente::combination";
/// Longer terms are abbreviated.
const MAX_TERM_BYTES: usize = 120;
/// In the lines of the trace, longer shared terms get names, while there are names left.
const MAX_UNNAMED_BYTES: usize = 16;
const MAX_NAMES: usize = 10_000;

#[derive(Default)]
pub(crate) struct Reporter {
    pub observer: Option<Box<dyn Observer>>,
    is_listening: bool,
    is_logging: bool,
    /// The kinds of event that the observer does not want.
    unwanted: Vec<&'static str>,
    names: FxHashMap<String, usize>,
}

impl Reporter {
    /// Finds out, once for a query, whether anyone wants events.
    pub fn refresh(&mut self) {
        let observer = self.observer.as_ref().filter(|observer| observer.wants_events());
        self.is_logging = tracing::enabled!(target: TARGET, tracing::Level::DEBUG);
        self.is_listening = observer.is_some() || self.is_logging;
        self.unwanted.clear();
        if let Some(observer) = observer {
            self.unwanted.extend(Event::KINDS.iter().filter(|kind| !observer.wants_kind(kind)));
        }
    }

    /// Whether an event of this kind is worth building. Only those that are many or costly need ask.
    #[inline]
    pub fn wants(&self, kind: &str) -> bool {
        self.is_listening && (self.is_logging || !self.unwanted.contains(&kind))
    }

    #[inline]
    pub fn is_listening(&self) -> bool {
        self.is_listening
    }

    #[inline]
    pub fn report(&mut self, event: impl FnOnce() -> Event) {
        if self.is_listening {
            self.send(&event());
        }
    }

    #[cold]
    fn send(&mut self, event: &Event) {
        tracing::debug!(target: TARGET, "{}", self.line(event));
        if let Some(observer) = self.observer.as_mut().filter(|observer| observer.wants_events())
            && !self.unwanted.contains(&event.kind())
        {
            observer.event(event);
        }
    }

    /// As on paper, a long shared term is named once and then goes by its name. No symbol looks like `#1`.
    fn line(&mut self, event: &Event) -> String {
        if let Event::Shared { term } = event
            && term.starts_with('(')
            && term.len() > MAX_UNNAMED_BYTES
            && self.names.len() < MAX_NAMES
        {
            let next = self.names.len() + 1;
            return format!(
                "  shared #{} := {}",
                self.names.entry(term.clone()).or_insert(next),
                Plain(term)
            );
        }
        let mut event = event.clone();
        for term in event.shared_terms_mut() {
            if let Some(number) = self.names.get(term) {
                *term = format!("#{number}");
            }
        }
        event.to_string()
    }
}

pub(crate) fn show(signature: &Signature, terms: &Terms, term: TermId) -> String {
    print::abbreviated(signature, terms, term, MAX_TERM_BYTES)
}

pub(crate) fn show_bridge(signature: &Signature, terms: &Terms, kind: &'static str, lemma: &Lemma) -> Event {
    const MAX_CLAIMS: usize = 6;
    let show = |term| show(signature, terms, term);
    let unless = lemma.premises.iter().map(|&(a, b)| Claim::Distinct(a, b));
    let claims = lemma.conclusions.iter().copied().chain(unless).take(MAX_CLAIMS).map(|claim| match claim {
        Claim::Equal(a, b) => format!("(= {} {})", show(a), show(b)),
        Claim::Distinct(a, b) => format!("(distinct {} {})", show(a), show(b)),
        Claim::Holds(formula) => show(formula),
    });
    let omitted = (lemma.conclusions.len() + lemma.premises.len()).saturating_sub(MAX_CLAIMS);
    Event::Bridge { kind, claims: claims.collect(), omitted }
}

pub(crate) fn show_regions(signature: &Signature, terms: &Terms, regions: &Regions) -> Event {
    let show_set = |&(set, is_inside): &(TermId, bool)| {
        let set = show(signature, terms, set);
        if is_inside { set } else { format!("(set.complement {set})") }
    };
    let first_empty = regions.first_empty.iter().map(|sets| sets.iter().map(show_set).collect()).collect();
    Event::Regions { asked: regions.asked, empty: regions.empty, first_empty }
}

pub(crate) fn show_equality(
    signature: &Signature,
    terms: &Terms,
    (left, right): (TermId, TermId),
) -> Equality {
    Equality { left: show(signature, terms, left), right: show(signature, terms, right) }
}
