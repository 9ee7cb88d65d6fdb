//! Algebraic datatypes, by lemmas on demand.
//!
//! This crate is internal to Entente and has no stable interface. Use `entente-core`.
//!
//! Most of the theory is left to the e-graph. It keeps different constructors apart; a projection axiom
//! for each field makes constructors injective by congruence; and a tester is the equality of a term with
//! [its reconstruction](reconstruction). What remains for the final check is to choose a constructor
//! where one is needed, and to rule out cycles.

mod cycles;
mod model;

use entente_logic::{Cardinality, ConstructorId, Op, Signature, Stop, TermId, Terms};
use entente_theory_api::{GraphTheory, Inspection, Lemma, Rule};
use rustc_hash::FxHashSet;

/// The theory of datatypes.
#[derive(Debug, Default)]
pub struct Datatypes {
    members: Vec<TermId>,
    /// Terms to which a selector is applied.
    inspected: Vec<TermId>,
    scopes: Vec<[usize; 2]>,
}

/// `constructor` applied to its own selectors of `term`. It equals `term` exactly if that has the constructor.
pub fn reconstruction(
    signature: &Signature,
    terms: &mut Terms,
    constructor: ConstructorId,
    term: TermId,
) -> TermId {
    let selectors = signature.constructor(constructor).selectors.iter();
    let fields: Vec<TermId> =
        selectors.map(|&s| terms.make(Op::Field(s), &[term], signature.selector(s).sort)).collect();
    terms.make(Op::Construct(constructor), &fields, terms.sort(term))
}

impl Datatypes {
    /// Whether no term of a datatype is in the graph.
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// A class with no constructor can take a value that nothing else has, if its sort is infinite and
    /// no selector looks into it. Any other must choose.
    fn split_open_classes(&self, inspection: &mut Inspection<'_>) {
        let (classes, signature) = (inspection.graph, inspection.signature);
        let mut cardinalities = inspection.cardinalities();
        let is_open = |term: &TermId| classes.constructor(classes.class(*term)).is_none();
        let is_finite = |term: &TermId| {
            cardinalities.of(signature, inspection.terms.sort(*term)) != Cardinality::Infinite
        };
        let finite = self.members.iter().copied().filter(is_open).filter(is_finite);
        let mut seen = FxHashSet::default();
        let open = self.inspected.iter().copied().filter(is_open).chain(finite);
        for term in open.filter(|&term| seen.insert(classes.class(term))).collect::<Vec<_>>() {
            let constructors = signature.constructors(inspection.terms.sort(term));
            let cases = constructors
                .map(|constructor| (term, reconstruction(signature, inspection.terms, constructor, term)));
            inspection.lemmas.push(Lemma::one_of(Rule::Exhaustiveness, cases));
        }
    }
}

impl GraphTheory for Datatypes {
    fn register(&mut self, term: TermId, signature: &Signature, terms: &mut Terms, lemmas: &mut Vec<Lemma>) {
        if signature.is_datatype(terms.sort(term)) {
            self.members.push(term);
        }
        match terms.op(term) {
            Op::Field(_) => self.inspected.push(terms.arguments(term)[0]),
            Op::Construct(constructor) => {
                for (place, &selector) in signature.constructor(constructor).selectors.iter().enumerate() {
                    let field = terms.make(Op::Field(selector), &[term], signature.selector(selector).sort);
                    lemmas.push(Lemma::one_of(Rule::Projection, [(field, terms.arguments(term)[place])]));
                }
            }
            _ => {}
        }
    }

    fn check(&mut self, inspection: &mut Inspection<'_>) -> Result<(), Stop> {
        inspection.budget.spend(self.members.len())?;
        self.refute_cycles(inspection);
        if inspection.lemmas.is_empty() {
            self.split_open_classes(inspection);
        }
        Ok(())
    }

    fn push_scope(&mut self) {
        self.scopes.push([self.members.len(), self.inspected.len()]);
    }

    fn pop_scope(&mut self) {
        let Some([members, inspected]) = self.scopes.pop() else { return };
        self.members.truncate(members);
        self.inspected.truncate(inspected);
    }
}
