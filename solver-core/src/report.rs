//! Where events go: to the observer, and to `tracing`. An event is built only if someone listens.

use entente_logic::{Signature, TermId, Terms};
use entente_smtlib::print;

use crate::{Equality, Event, Observer};

const TARGET: &str = "entente::combination";
/// Longer terms are abbreviated.
const MAX_TERM_BYTES: usize = 120;

#[derive(Default)]
pub(crate) struct Reporter {
    pub observer: Option<Box<dyn Observer>>,
    is_listening: bool,
}

impl Reporter {
    /// Finds out, once for a query, whether anyone wants events.
    pub fn refresh(&mut self) {
        self.is_listening = self.observer.as_ref().is_some_and(|observer| observer.wants_events())
            || tracing::enabled!(target: TARGET, tracing::Level::DEBUG);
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
        tracing::debug!(target: TARGET, "{event}");
        if let Some(observer) = self.observer.as_mut().filter(|observer| observer.wants_events()) {
            observer.event(event);
        }
    }
}

pub(crate) fn show(signature: &Signature, terms: &Terms, term: TermId) -> String {
    print::abbreviated(signature, terms, term, MAX_TERM_BYTES)
}

pub(crate) fn show_equality(
    signature: &Signature,
    terms: &Terms,
    (left, right): (TermId, TermId),
) -> Equality {
    Equality { left: show(signature, terms, left), right: show(signature, terms, right) }
}
