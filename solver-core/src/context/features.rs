//! The features of a problem for which there are no proofs, or no interpolants.

use entente_logic::{Op, Signature, SortId, Stop, TermId, Terms};
use rustc_hash::FxHashSet;

use super::{Context, RequestError};

const BIT_VECTORS: &str = "bit-vectors";
const MODAL: &str = "modal operators and their sets";
const RECURSION: &str = "recursive functions";
const SETS: &str = "finite sets";

/// Which of the features some formulas use.
#[derive(Default)]
struct Features {
    bit_vectors: bool,
    modal: bool,
    recursion: bool,
    sets: bool,
    sorts: FxHashSet<SortId>,
    /// The bodies of the functions that are called, and have not been looked at.
    bodies: Vec<TermId>,
}

impl Context {
    /// Refuses a query whose options ask for evidence that its formulas rule out.
    pub(super) fn require_evidence(&self, assumptions: &[TermId]) -> Result<(), RequestError> {
        let options = &self.options.engine;
        if !options.wants_proofs() {
            return Ok(());
        }
        let first_on = |options: [(bool, &'static str); 2]| {
            options.into_iter().find_map(|(is_on, name)| is_on.then_some(name))
        };
        let proofs =
            first_on([(options.check_proofs, "check-proofs"), (options.produce_proofs, "produce-proofs")]);
        let interpolants = first_on([
            (options.check_interpolants, "check-interpolants"),
            (options.produce_interpolants, "produce-interpolants"),
        ]);
        // Proofs alone cost no look at the formulas unless some could lack them.
        let signature = &self.language.signature;
        if interpolants.is_none()
            && signature.modal_operators().is_empty()
            && !self.language.may_have_bit_vectors()
        {
            return Ok(());
        }
        let features = self.features(assumptions)?;
        match (proofs, interpolants.zip(features.first())) {
            (_, Some((option, feature))) => Err(RequestError::FeatureHasNoInterpolants { feature, option }),
            (Some(option), None) if features.modal => {
                Err(RequestError::FeatureHasNoProofs { feature: MODAL, option })
            }
            (Some(option), None) if features.bit_vectors => {
                Err(RequestError::FeatureHasNoProofs { feature: BIT_VECTORS, option })
            }
            _ => Ok(()),
        }
    }

    /// Refuses to interpolate a proof that was made for its own sake, if its formulas rule that out.
    pub(super) fn require_interpolants(&self, assumptions: &[TermId]) -> Result<(), RequestError> {
        let refusal = |feature| Err(RequestError::NoInterpolant(format!("the formulas use {feature}")));
        self.features(assumptions)?.first().map_or(Ok(()), refusal)
    }

    fn features(&self, assumptions: &[TermId]) -> Result<Features, Stop> {
        let (signature, mut features) = (&self.language.signature, Features::default());
        if !signature.has_sets()
            && signature.recursive_functions().is_empty()
            && !self.language.may_have_bit_vectors()
        {
            return Ok(features);
        }
        let budget = self.budget();
        let mut visit = |terms: &Terms, mut pending: Vec<TermId>, seen: &mut FxHashSet<TermId>| {
            while let Some(term) = pending.pop() {
                budget.spend(1)?;
                if seen.insert(term) {
                    features.note(signature, terms.op(term), terms.sort(term));
                    pending.extend_from_slice(terms.arguments(term));
                }
            }
            Ok::<_, Stop>(std::mem::take(&mut features.bodies))
        };
        let mut bodies = visit(&self.language.terms, self.formulas(assumptions), &mut FxHashSet::default())?;
        let mut seen = FxHashSet::default();
        while !bodies.is_empty() {
            bodies = visit(signature.bodies(), bodies, &mut seen)?;
        }
        Ok(features)
    }
}

impl Features {
    /// A term of a datatype or an array that holds sets or bit-vectors counts as using them.
    fn note(&mut self, signature: &Signature, op: Op, sort: SortId) {
        if let Op::Call(function) = op {
            self.recursion = true;
            self.bodies.extend(signature.body(function));
        }
        let mut pending = Vec::from_iter(self.sorts.insert(sort).then_some(sort));
        while let Some(sort) = pending.pop() {
            self.bit_vectors |= sort.width().is_some();
            if let Some(element) = signature.set_element(sort) {
                self.sets = true;
                self.modal |= signature.has_operators(element);
            }
            pending.extend(signature.components(sort).into_iter().filter(|&part| self.sorts.insert(part)));
        }
    }

    fn first(&self) -> Option<&'static str> {
        let all = [
            (self.modal, MODAL),
            (self.recursion, RECURSION),
            (self.sets, SETS),
            (self.bit_vectors, BIT_VECTORS),
        ];
        all.into_iter().find_map(|(is_used, name)| is_used.then_some(name))
    }
}
