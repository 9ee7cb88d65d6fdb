//! The candidate model, its mutation, and the values that it becomes.

use entente_logic::{Budget, Id, SortId, Stop, TermId, Word};
use entente_sat::Assignment;
use entente_theory_api::{Candidate, Inspection, Valuation};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::BitVectors;
use crate::circuit::{Gate, GateId};

/// From this width on a sort has more values than an e-graph has classes. A term of it needs no bits to get a value
/// of its own.
pub(crate) const WIDE: u32 = 32;
/// Mutation looks for free inputs behind so many low bits of a term, among so many gates.
const MUTATED_BITS: usize = 24;
const MAX_VISITS: usize = 256;

pub(crate) fn candidate(word: &Word) -> Candidate {
    Candidate::Number(entente_logic::Rational::from(word.unsigned()).into())
}

impl BitVectors {
    pub(crate) fn value(&self, term: TermId) -> Option<Word> {
        self.vector(term).map(|vector| self.circuit.word(vector))
    }

    /// Takes the values of the search, which has given one to every gate that has a literal.
    pub(crate) fn adopt(&mut self, assignment: &Assignment, budget: &Budget) -> Result<(), Stop> {
        for (gate, lit) in self.circuit.literals.entries() {
            self.circuit.values[gate] =
                assignment.value(lit).ok_or(Stop::Internal("a bit has no value at a final check"))?;
        }
        self.evaluate_from(GateId::from_index(0), budget)
    }

    fn evaluate_from(&mut self, first: GateId, budget: &Budget) -> Result<(), Stop> {
        let circuit = &mut self.circuit;
        for gate in circuit.gates.ids().skip(first.index()) {
            if let Some(value) = circuit.evaluate(circuit.gates[gate]) {
                circuit.values[gate] = value;
            }
        }
        budget.spend((circuit.gates.len() - first.index()) / 4)
    }

    /// Gives random values to inputs that are in no clause, behind each term whose value an earlier one has.
    pub(crate) fn move_apart(
        &mut self,
        terms: &[TermId],
        budget: &Budget,
        moved: &mut dyn FnMut(TermId, Candidate, Candidate),
    ) -> Result<(), Stop> {
        let (mut taken, mut crowded, mut changed) = (FxHashSet::default(), Vec::new(), FxHashSet::default());
        for &term in terms {
            let value = self.value(term).ok_or(Stop::Internal("a shared bit-vector has no bits"))?;
            budget.spend(1 + value.width() as usize / 8)?;
            if !taken.insert(value.clone()) {
                crowded.push((term, value));
            }
        }
        for (term, _) in &crowded {
            let low_bits = self.vector(*term).into_iter().flatten().take(MUTATED_BITS);
            let mut pending: Vec<GateId> = low_bits.map(|signal| signal.gate()).collect();
            for _ in 0..MAX_VISITS {
                let Some(gate) = pending.pop() else { break };
                if self.circuit.literals.get(gate).is_none() && changed.insert(gate) {
                    pending.extend(self.circuit.gates[gate].inputs().iter().map(|input| input.gate()));
                    if self.circuit.gates[gate] == Gate::Input {
                        self.circuit.values[gate] = self.rng.bool();
                    }
                }
            }
        }
        let Some(&first) = changed.iter().min() else { return Ok(()) };
        self.evaluate_from(first, budget)?;
        for (term, before) in crowded {
            if let Some(after) = self.value(term).filter(|after| *after != before) {
                moved(term, candidate(&before), candidate(&after));
            }
        }
        Ok(())
    }

    /// A class with no shared term is of a wide sort, and gets the least value that no other has.
    pub(crate) fn value_classes_of_bits(
        &self,
        inspection: &Inspection<'_>,
        valuation: &mut Valuation,
    ) -> Result<(), Stop> {
        let mut taken = FxHashSet::default();
        for &term in &self.shared {
            let word = self.value(term).ok_or(Stop::Internal("a shared bit-vector has no bits"))?;
            let value = valuation.values.word(&word);
            valuation.set(inspection.graph.class(term)?, value);
            taken.insert(word);
        }
        let mut next = FxHashMap::<SortId, std::ops::RangeFrom<u64>>::default();
        for (term, class) in inspection.graph.members() {
            let sort = inspection.terms.sort(term);
            if let Some(width) = sort.width().filter(|_| valuation.get(class).is_none()) {
                let mut words = next.entry(sort).or_insert(0..).map(|number| Word::from_u64(number, width));
                let word = words.find(|word| width < WIDE || !taken.contains(word)).filter(|_| width >= WIDE);
                let value =
                    valuation.values.word(&word.ok_or(Stop::Internal("a narrow bit-vector has no bits"))?);
                valuation.set(class, value);
            }
        }
        Ok(())
    }
}
