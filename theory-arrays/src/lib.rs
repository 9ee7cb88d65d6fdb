//! Extensional arrays, by lemmas on demand over paths of stores.
//!
//! This crate is internal to Entente and has no stable interface. Use `entente-core`.
//!
//! Stores are the edges of a graph on the classes of arrays. Two reads at one index must agree if a path
//! joins their arrays on which no store writes to that index. Only where the classes violate this is a
//! lemma given, and one lemma covers a whole chain of stores. Extensionality is later still: it is
//! instantiated for two arrays that must differ and that come out equal in the candidate model.

mod bridge;
mod constants;
mod model;
mod paths;
mod store_graph;

use entente_logic::{Op, Signature, SortId, Stop, TermId, Terms};
use entente_theory_api::{GraphTheory, Inspection, Lemma, Rule};

pub use crate::bridge::Homes;
use crate::store_graph::StoreGraph;

/// Switches and limits of the theory.
#[derive(Clone, Debug)]
pub struct Config {
    /// The most store paths to give lemmas for in one final check.
    pub paths_per_round: u64,
    /// Make new reads where a path passes through an equality, in place of one lemma that depends on it.
    pub intermediate_reads: bool,
    /// Compare arrays over `Bool` at both indices. A witness for each pair would hide how few values they have.
    pub both_indices: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self { paths_per_round: 100, intermediate_reads: true, both_indices: true }
    }
}

/// The theory of arrays.
#[derive(Debug, Default)]
pub struct Arrays {
    /// Switches and limits.
    pub config: Config,
    /// The two sides of an interpolation problem, if no `@diff` is to join them.
    pub homes: Option<Homes>,
    arrays: Vec<TermId>,
    stores: Vec<TermId>,
    reads: Vec<TermId>,
    constants: Vec<TermId>,
    /// Arrays whose classes must have different values, because a function could tell them apart.
    arguments: Vec<TermId>,
    diffs: Vec<TermId>,
    honors_diff: bool,
    scopes: Vec<([usize; 6], bool)>,
}

impl Arrays {
    /// Whether no array is in the graph.
    pub fn is_empty(&self) -> bool {
        self.arrays.is_empty()
    }

    /// Gives `array` a value that differs from that of every other such array outside its class.
    pub fn keep_apart(&mut self, array: TermId) {
        self.arguments.push(array);
    }

    /// Treats `@diff` as a function of the input, and not only as a source of witnesses.
    pub fn honor_diff(&mut self, signature: &Signature, terms: &mut Terms, lemmas: &mut Vec<Lemma>) {
        if !std::mem::replace(&mut self.honors_diff, true) {
            lemmas.extend(self.diffs.iter().map(|&diff| diff_axiom(signature, terms, diff)));
        }
    }

    /// Whether the model's `@diff` is that of the classes.
    pub fn honors_diff(&self) -> bool {
        self.honors_diff
    }

    fn lists(&mut self) -> [&mut Vec<TermId>; 6] {
        [
            &mut self.arrays,
            &mut self.stores,
            &mut self.reads,
            &mut self.constants,
            &mut self.arguments,
            &mut self.diffs,
        ]
    }
}

impl GraphTheory for Arrays {
    fn register(&mut self, term: TermId, signature: &Signature, terms: &mut Terms, lemmas: &mut Vec<Lemma>) {
        let is_array = |&term: &TermId| signature.array_parts(terms.sort(term)).is_some();
        self.arrays.extend(Some(term).filter(is_array));
        match terms.op(term) {
            Op::Select => {
                self.reads.push(term);
                self.arguments.extend(Some(terms.arguments(term)[1]).filter(is_array));
            }
            Op::Store => {
                self.stores.push(term);
                let [_, index, element] = terms.operands(term);
                lemmas.push(Lemma::one_of(
                    Rule::ReadOwnWrite,
                    [(select(signature, terms, term, index), element)],
                ));
            }
            Op::ConstArray => self.constants.push(term),
            Op::Diff => {
                self.diffs.push(term);
                lemmas.extend(self.honors_diff.then(|| diff_axiom(signature, terms, term)));
            }
            Op::Apply(_) | Op::Variable(_) | Op::Construct(_) => {
                self.arguments.extend(terms.arguments(term).iter().copied().filter(is_array));
            }
            _ => {}
        }
    }

    fn check(&mut self, inspection: &mut Inspection<'_>) -> Result<(), Stop> {
        if self.stores.is_empty() && self.constants.is_empty() {
            return Ok(());
        }
        let graph = StoreGraph::new(self, inspection)?;
        self.read_constants(&graph, inspection)?;
        if inspection.lemmas.is_empty() {
            self.check_paths(&graph, inspection)?;
        }
        if inspection.lemmas.is_empty() {
            self.compare_defaults(&graph, inspection)?;
        }
        Ok(())
    }

    fn push_scope(&mut self) {
        let lengths = self.lists().map(|list| list.len());
        self.scopes.push((lengths, self.honors_diff));
    }

    fn pop_scope(&mut self) {
        let Some((lengths, honors_diff)) = self.scopes.pop() else { return };
        self.lists().into_iter().zip(lengths).for_each(|(list, length)| list.truncate(length));
        self.honors_diff = honors_diff;
    }
}

/// The index and element sorts of an array term.
fn sorts_of(signature: &Signature, terms: &Terms, array: TermId) -> (SortId, SortId) {
    signature.array_parts(terms.sort(array)).unwrap_or((SortId::BOOL, SortId::BOOL))
}

fn select(signature: &Signature, terms: &mut Terms, array: TermId, index: TermId) -> TermId {
    terms.make(Op::Select, &[array, index], sorts_of(signature, terms, array).1)
}

fn diff_axiom(signature: &Signature, terms: &mut Terms, diff: TermId) -> Lemma {
    let [a, b] = terms.operands(diff);
    extensionality(signature, terms, a, b)
}

/// The lemma that two arrays are equal, or differ at their `@diff`.
fn extensionality(signature: &Signature, terms: &mut Terms, a: TermId, b: TermId) -> Lemma {
    let witness = terms.make(Op::Diff, &[a, b], sorts_of(signature, terms, a).0);
    let reads = (select(signature, terms, a, witness), select(signature, terms, b, witness));
    let mut lemma = Lemma::one_of(Rule::Extensionality, [(a, b)]);
    lemma.conclusions.push((reads, false));
    lemma
}

/// The lemma that two arrays over `Bool` are equal, or differ at `false` or at `true`.
fn extensionality_over_bool(signature: &Signature, terms: &mut Terms, a: TermId, b: TermId) -> Lemma {
    let mut lemma = Lemma::one_of(Rule::Extensionality, [(a, b)]);
    for index in [TermId::FALSE, TermId::TRUE] {
        lemma
            .conclusions
            .push(((select(signature, terms, a, index), select(signature, terms, b, index)), false));
    }
    lemma
}
