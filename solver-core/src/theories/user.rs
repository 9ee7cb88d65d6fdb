//! The user's own theories, as one theory of the list.
//!
//! They own no term here: their functions stay uninterpreted in the e-graph, and all else about them is lemmas.
//! They work on the user's terms and may build any, which takes the whole solver. So at the last call this theory
//! has the search suspended, the typed interface consults them, and the call is repeated with what they said.

use entente_logic::{Id, ScopedMap, Signature, SortId, Stop, TermId, Terms, ensure};
use entente_theory_api::{
    Check, Guidance, Host, InputFacts, Inspection, Lemma, Representation, Role, Rule, Theory, TheoryName,
    Topic, Topics,
};

/// What the user's theories have said of a model.
#[derive(Debug)]
pub(crate) enum Consultation {
    Accepted,
    GaveUp,
    Objected { lemmas: Vec<TermId>, guidance: Guidance },
}

impl Consultation {
    /// The same over other terms.
    pub fn try_map(self, mut image: impl FnMut(TermId) -> Result<TermId, Stop>) -> Result<Self, Stop> {
        let Self::Objected { mut lemmas, mut guidance } = self else { return Ok(self) };
        let sides = guidance.proposals.iter_mut().flat_map(|(a, b)| [a, b]);
        for term in lemmas.iter_mut().chain(sides).chain(&mut guidance.preferences) {
            *term = image(*term)?;
        }
        Ok(Self::Objected { lemmas, guidance })
    }
}

#[derive(Debug, Default)]
pub(crate) struct UserTheories {
    is_active: bool,
    /// What they said of the model at which the search is suspended.
    pub consultation: Option<Consultation>,
    /// The lemmas that the search has.
    given: ScopedMap<TermId, ()>,
    /// Lemmas of earlier queries that it lacks.
    recalled: Vec<TermId>,
    /// The mark of `given` at each push.
    scopes: Vec<usize>,
}

impl UserTheories {
    /// Has them consulted from now on, and these lemmas of theirs in force from the next encoding on.
    pub fn activate(&mut self, lemmas: Vec<TermId>) {
        (self.is_active, self.recalled) = (true, lemmas);
    }

    /// How many of their lemmas the search has.
    pub fn lemma_count(&self) -> usize {
        self.given.mark()
    }

    /// Notes that the search gets a lemma. Returns whether it lacked it.
    fn note_given(&mut self, formula: TermId) -> bool {
        let is_new = self.given.get(formula).is_none();
        if is_new {
            self.given.set(formula, ());
        }
        is_new
    }
}

impl Theory for UserTheories {
    #[inline]
    fn representation(&self, _: &Signature, _: SortId) -> Option<Representation> {
        None
    }

    #[inline]
    fn role(&self, _: &Terms, _: TermId) -> Option<Role> {
        None
    }

    fn prepare(&mut self, _: InputFacts, host: &mut Host<'_>) -> Result<(), Stop> {
        for formula in std::mem::take(&mut self.recalled) {
            if self.note_given(formula) {
                host.add_lemma(Lemma::formula(Rule::User, formula));
            }
        }
        Ok(())
    }

    #[inline]
    fn propagates(&self) -> bool {
        false
    }

    fn push_scope(&mut self) {
        self.scopes.push(self.given.mark());
    }

    fn pop_scope(&mut self) -> Result<(), Stop> {
        self.given.undo_until(self.scopes.pop().ok_or(Stop::Internal("user theories have no scope to pop"))?);
        self.recalled.clear();
        Ok(())
    }

    fn wants_last_call(&self) -> bool {
        self.is_active
    }

    fn last_call(&mut self, inspection: &mut Inspection<'_>) -> Result<Check, Stop> {
        Ok(match self.consultation.take() {
            None => Check::Waiting,
            Some(Consultation::Accepted) => Check::Done,
            Some(Consultation::GaveUp) => Check::GaveUp,
            Some(Consultation::Objected { lemmas, guidance }) => {
                for formula in lemmas {
                    self.note_given(formula);
                    inspection.lemmas.push(Lemma::formula(Rule::User, formula));
                }
                inspection.guidance = guidance;
                Check::Progress
            }
        })
    }

    fn name(&self) -> TheoryName {
        TheoryName::User
    }

    fn topics(&self) -> Topics {
        Topic { name: "user theories", description: "the lemmas of your own theories", advice: None }.into()
    }

    fn check_invariants(&self, terms: &Terms) -> Result<(), Stop> {
        let is_formula =
            |(lemma, ()): (TermId, ())| lemma.index() < terms.count() && terms.sort(lemma) == SortId::BOOL;
        ensure!(self.given.entries().all(is_formula), "a lemma of the user's has been freed");
        Ok(())
    }
}
