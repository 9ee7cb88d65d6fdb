//! The theories, the terms that they work on, and the table of the terms that they share.

use entente_logic::{Budget, IdVec, Signature, Stop, TermId, Terms, TermsMark};
use entente_sat::Assignment;
use entente_theory_api::{GraphTheory, Inspection, Lemma, Theory};
use entente_theory_arith::{Arithmetic, SharedId};
use entente_theory_arrays::Arrays;
use entente_theory_datatypes::Datatypes;
use entente_theory_euf::{EGraph, NodeId};

use crate::encode::Encoder;
use crate::options::EngineOptions;
use crate::report::Reporter;

pub(crate) struct Theories {
    pub terms: Terms,
    pub graph: EGraph,
    pub arithmetic: Arithmetic,
    pub arrays: Arrays,
    pub datatypes: Datatypes,
    pub encoder: Encoder,
    /// The arithmetic terms that are in the graph as well.
    pub shared: IdVec<SharedId, (TermId, NodeId)>,
    scopes: Vec<(TermsMark, usize)>,
}

/// What the theories need from outside while they work.
pub(crate) struct Surroundings<'a> {
    pub signature: &'a Signature,
    pub assignment: &'a mut Assignment,
    pub reporter: &'a mut Reporter,
    pub budget: &'a Budget,
}

impl Theories {
    pub fn new(options: &EngineOptions) -> Self {
        let (mut graph, mut arrays) = (EGraph::default(), Arrays::default());
        graph.config = options.euf.clone();
        arrays.config = options.arrays.clone();
        let (mut arithmetic, mut encoder) = (
            Arithmetic::new(options.arith.clone(), options.random_seed),
            Encoder::new(options.encode.clone()),
        );
        arithmetic.splits = options.wants_proofs().then(Vec::new);
        encoder.hints = options.wants_proofs().then(Vec::new);
        Self {
            terms: Terms::default(),
            graph,
            arithmetic,
            arrays,
            datatypes: Datatypes::default(),
            encoder,
            shared: IdVec::default(),
            scopes: Vec::new(),
        }
    }

    pub fn push_scope(&mut self) {
        self.scopes.push((self.terms.mark(), self.shared.len()));
        self.graph.push_scope();
        self.arithmetic.push_scope();
        self.arrays.push_scope();
        self.datatypes.push_scope();
        self.encoder.push_scope();
    }

    pub fn pop_scope(&mut self) {
        let Some((terms, shared)) = self.scopes.pop() else { return };
        self.terms.truncate(terms);
        self.shared.truncate(shared);
        self.graph.pop_scope();
        self.arithmetic.pop_scope();
        self.arrays.pop_scope();
        self.datatypes.pop_scope();
        self.encoder.pop_scope(&self.terms);
    }

    /// One shared term for each class that has any.
    pub fn shared_representatives(&self) -> Vec<SharedId> {
        let represents =
            |&id: &SharedId| self.graph.shared_member(self.shared[id].1) == Some(self.shared[id].1);
        self.shared.ids().filter(represents).collect()
    }

    /// Shows the classes as they are to arrays and datatypes. Returns the inspection, to go on with.
    pub fn inspect<'a>(
        &'a mut self,
        signature: &'a Signature,
        budget: &'a Budget,
    ) -> Result<Inspected<'a>, Stop> {
        let Self { terms, graph, arrays, datatypes, arithmetic, encoder, shared, .. } = self;
        let mut inspection =
            Inspection { signature, terms, graph, budget, closed_sorts: Vec::new(), lemmas: Vec::new() };
        if !arrays.is_empty() {
            arrays.check(&mut inspection)?;
        }
        if !datatypes.is_empty() {
            datatypes.check(&mut inspection)?;
        }
        Ok(Inspected { inspection, arrays, datatypes, arithmetic, encoder, shared })
    }

    /// The lemmas that arrays and datatypes want for the classes as they are.
    pub fn violated_lemmas(&mut self, around: &Surroundings<'_>) -> Result<Vec<Lemma>, Stop> {
        Ok(self.inspect(around.signature, around.budget)?.inspection.lemmas)
    }
}

/// The theories while the graph is being looked at.
pub(crate) struct Inspected<'a> {
    pub inspection: Inspection<'a>,
    pub arrays: &'a Arrays,
    pub datatypes: &'a Datatypes,
    pub arithmetic: &'a Arithmetic,
    pub encoder: &'a Encoder,
    pub shared: &'a IdVec<SharedId, (TermId, NodeId)>,
}
