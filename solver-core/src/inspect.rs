//! Showing a candidate model to the theories, and taking in what they object.

use entente_logic::{SortId, Stop, TermId, Terms, Value, ValueId, Values, ensure};
use entente_theory_api::{
    Candidate, Check, Graph, Guidance, Inspection, Lemma, Representation, Theory, Valuation,
};
use entente_theory_euf::NodeId;

use crate::encode::Encoder;
use crate::report::{Event, show_regions};
use crate::theories::TheoryId;

/// What the theories have said of one candidate model. Each sees what those before it have said.
#[derive(Default)]
pub(crate) struct Findings {
    closed_sorts: Vec<SortId>,
    pub lemmas: Vec<Lemma>,
    /// The theory behind each lemma.
    pub authors: Vec<TheoryId>,
    pub guidance: Guidance,
    pub has_given_up: bool,
    /// See [`Valuation::is_final`].
    pub is_final: bool,
}

impl Findings {
    /// Lets one theory look at the classes as they are, and at the candidates of all others.
    pub fn show<T>(
        &mut self,
        encoder: &mut Encoder<'_>,
        id: TheoryId,
        look: impl FnOnce(&mut dyn Theory, &mut Inspection<'_>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let Encoder {
            terms, graph, theories, clausifier, preprocessor, language, assignment, budget, ..
        } = encoder;
        let mut normalizer = |terms: &mut Terms, term| {
            preprocessor
                .pass(language, terms, budget)
                .normalize(term, |term| clausifier.is_encoded(graph, term))
        };
        let mut all = theories.all_mut();
        let (before, rest) = all.split_at_mut(id as usize);
        let (own, after) = rest.split_at_mut(1);
        let candidates = |terms: &Terms, term| {
            let node = graph.node(term);
            if terms.sort(term) == SortId::BOOL {
                let by_class = node.map(|node| graph.root(node)).filter(|&root| root <= NodeId::FALSE);
                let truth = by_class.map(|root| root == NodeId::TRUE);
                return truth.or_else(|| clausifier.truth_of(terms, term, assignment)).map(Candidate::Bool);
            }
            // A class has the value of any shared member, even where that is only about to hear of the others.
            let term = node.and_then(|node| graph.term(graph.shared_member(node)?)).unwrap_or(term);
            before.iter().chain(&*after).find_map(|other| other.evaluate(terms, term))
        };
        let mut inspection = Inspection {
            signature: &language.signature,
            terms,
            graph: &**graph,
            assignment,
            budget,
            candidates: &candidates,
            normalizer: &mut normalizer,
            closed_sorts: std::mem::take(&mut self.closed_sorts),
            lemmas: std::mem::take(&mut self.lemmas),
            guidance: std::mem::take(&mut self.guidance),
        };
        let result = look(own[0], &mut inspection);
        Inspection { closed_sorts: self.closed_sorts, lemmas: self.lemmas, guidance: self.guidance, .. } =
            inspection;
        self.authors.resize(self.lemmas.len(), id);
        result
    }

    /// Has one theory check the classes.
    pub fn check_classes(&mut self, encoder: &mut Encoder<'_>, id: TheoryId) -> Result<(), Stop> {
        match self.show(encoder, id, |theory, inspection| theory.check_classes(inspection))? {
            Check::Done => {}
            Check::Progress => {
                ensure!(!self.lemmas.is_empty(), "a theory objects to the classes with no lemma")
            }
            Check::GaveUp => self.has_given_up = true,
            Check::Waiting => return Err(Stop::Internal("a theory waits before the last call")),
        }
        if let Some(regions) = encoder.theories.get(id).regions() {
            encoder.reporter.report(|| show_regions(&encoder.language.signature, encoder.terms, regions));
        }
        ensure!(self.guidance == Guidance::default(), "a theory guides the search before the last call");
        Ok(())
    }

    /// What all theories say of the classes.
    pub fn of_classes(encoder: &mut Encoder<'_>) -> Result<Self, Stop> {
        let mut findings = Self::default();
        TheoryId::ALL.iter().try_for_each(|&id| findings.check_classes(encoder, id))?;
        Ok(findings)
    }

    /// Values for classes that every theory has accepted. They are built sort by sort, from the innermost out, and
    /// differ wherever anything could tell. If a theory cannot manage that, it stops there with its lemmas.
    pub fn valuate(&mut self, encoder: &mut Encoder<'_>) -> Result<Valuation, Stop> {
        encoder.budget.spend(encoder.graph.class_limit())?;
        let (cardinalities, universes) = self.show(encoder, TheoryId::ALL[0], |_, inspection| {
            Ok((inspection.cardinalities(), inspection.universes()))
        })?;
        let mut valuation = Valuation::new(Values::new(cardinalities));
        valuation.is_final = self.is_final;
        for truth in [true, false] {
            valuation.set(encoder.graph.class(TermId::from_bool(truth))?, ValueId::from_bool(truth));
        }
        for &id in TheoryId::ALL {
            self.show(encoder, id, |theory, inspection| {
                theory.value_shared_terms(inspection, &mut valuation)
            })?;
        }
        for (sort, universe) in universes {
            for (place, term) in (0..).zip(universe) {
                let value = valuation.values.make(Value::Element(sort, place));
                valuation.set(encoder.graph.class(term)?, value);
            }
        }
        'ranks: for rank in 0..=value_free_classes(encoder, &mut valuation)? {
            for &id in TheoryId::ALL {
                self.show(encoder, id, |theory, inspection| {
                    theory.value_classes(rank, inspection, &mut valuation)
                })?;
                if !self.lemmas.is_empty() {
                    break 'ranks;
                }
            }
        }
        valuation.values.ensure_sound().map(|()| valuation)
    }

    /// The verdict on the candidate model so far.
    pub fn verdict(&self) -> Check {
        match (self.lemmas.is_empty(), self.has_given_up) {
            (false, _) => Check::Progress,
            (true, true) => Check::GaveUp,
            (true, false) => Check::Done,
        }
    }

    /// Hands the lemmas to the search. No merge may be on trial.
    pub fn add_lemmas(&self, encoder: &mut Encoder<'_>) -> Result<(), Stop> {
        for run in self.authors.chunk_by(|a, b| a == b) {
            encoder
                .report(|this| Event::Lemmas { theory: this.theories.get(run[0]).name(), count: run.len() });
        }
        encoder.add_lemmas(&self.lemmas, &self.authors)
    }
}

/// Gives a fresh value to each class whose value no theory has chosen, and none will. Returns the highest rank of
/// any sort in the graph.
fn value_free_classes(encoder: &Encoder<'_>, valuation: &mut Valuation) -> Result<usize, Stop> {
    let (signature, mut highest_rank) = (&encoder.language.signature, 0);
    for (term, class) in encoder.graph.members() {
        let sort = encoder.terms.sort(term);
        highest_rank = highest_rank.max(signature.rank(sort));
        let is_built =
            matches!(encoder.theories.of_sort(signature, sort), Some((_, Representation::Classes)));
        if valuation.get(class).is_none() && !is_built {
            ensure!(sort != SortId::BOOL, "a formula of the e-graph has no truth value");
            let is_shared =
                encoder.graph.node(term).and_then(|node| encoder.graph.shared_member(node)).is_some();
            ensure!(!is_shared, "a theory has given no value to a term that it shares");
            let value = valuation.unused(signature, sort);
            valuation.set(class, value);
        }
    }
    Ok(highest_rank)
}
