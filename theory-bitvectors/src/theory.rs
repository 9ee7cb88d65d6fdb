//! Bit-vectors as the core sees them.

use entente_logic::{Budget, Id, Model, Op, Signature, SortId, Stop, TermId, Terms, ensure};
use entente_sat::{Interruption, Lit, Var};
use entente_theory_api::{
    Candidate, Check, Counter, Host, Inspection, Parts, Representation, Role, Theory, TheoryName, Timers,
    Topic, Topics, Valuation,
};

use crate::candidate::{WIDE, candidate};
use crate::{BitVectors, Blasted, Scope, blast, rewrite};

impl Theory for BitVectors {
    #[inline]
    fn representation(&self, _: &Signature, sort: SortId) -> Option<Representation> {
        sort.width().map(|_| Representation::Values)
    }

    #[inline]
    fn role(&self, terms: &Terms, term: TermId) -> Option<Role> {
        blast::role(terms, term)
    }

    /// Bits keep a narrow sort from having more classes than values. An `ite` is in the class of a branch.
    #[inline]
    fn note_node(&mut self, term: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        let Some(width) = host.terms.sort(term).width() else { return Ok(()) };
        self.has_nodes = true;
        if width < WIDE && host.terms.op(term) != Op::Ite { self.blast(term, host).map(drop) } else { Ok(()) }
    }

    fn atom(&mut self, atom: TermId, host: &mut Host<'_>) -> Result<Lit, Stop> {
        let signal = self.blast(atom, host)?[0];
        self.circuit.literal(signal, host)
    }

    fn define(&mut self, term: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        let lemma = blast::conversion_lemma(host.terms, term)?;
        host.add_lemma(lemma);
        Ok(())
    }

    #[inline]
    fn propagates(&self) -> bool {
        false
    }

    fn push_scope(&mut self) {
        self.scopes.push(Scope {
            circuit: self.circuit.mark(),
            signals: self.signals.len(),
            blasted: self.blasted.len(),
            shared: self.shared.len(),
            abstractions: self.abstractions.len(),
        });
    }

    fn pop_scope(&mut self) -> Result<(), Stop> {
        let scope = self.scopes.pop().ok_or(Stop::Internal("bit-vectors have no scope to pop"))?;
        self.circuit.undo_until(scope.circuit);
        self.signals.truncate(scope.signals);
        self.vectors.undo_until(scope.blasted);
        self.blasted.truncate(scope.blasted);
        self.shared.truncate(scope.shared);
        self.abstractions.truncate(scope.abstractions);
        Ok(())
    }

    fn share(&mut self, term: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        self.blast(term, host)?;
        self.shared.push(term);
        Ok(())
    }

    fn equality(&mut self, a: TermId, b: TermId, host: &mut Host<'_>) -> Result<Parts, Stop> {
        let vectors = [self.blast(a, host)?, self.blast(b, host)?];
        host.budget.spend(vectors[0].len())?;
        self.circuit.begin(if host.terms.as_number(a).is_some() { b } else { a });
        let signal = self.circuit.equal(&vectors[0], &vectors[1]);
        Ok(Parts::from_elem(self.circuit.literal(signal, host)?, 1))
    }

    fn are_plainly_distinct(&self, terms: &Terms, a: TermId, b: TermId) -> bool {
        rewrite::differ_by_offset(terms, a, b)
    }

    #[inline]
    fn candidate(&self, term: TermId) -> Option<Candidate> {
        self.value(term).as_ref().map(candidate)
    }

    fn mutate(
        &mut self,
        terms: &[TermId],
        budget: &Budget,
        moved: &mut dyn FnMut(TermId, Candidate, Candidate),
    ) -> Result<(), Stop> {
        self.move_apart(terms, budget, moved)
    }

    fn value_shared_terms(&self, inspection: &Inspection<'_>, valuation: &mut Valuation) -> Result<(), Stop> {
        if self.has_nodes { self.value_classes_of_bits(inspection, valuation) } else { Ok(()) }
    }

    fn write_model(&self, inspection: &Inspection<'_>, _: &Valuation, model: &mut Model) -> Result<(), Stop> {
        let terms = &*inspection.terms;
        let is_constant = |term: TermId| {
            matches!(terms.op(term), Op::Apply(_))
                && terms.arguments(term).is_empty()
                && terms.sort(term) != SortId::BOOL
        };
        for &Blasted { term, start, width } in self.blasted.iter().filter(|blasted| is_constant(blasted.term))
        {
            let value = model.values.word(&self.circuit.word(&self.signals[start..][..width]));
            model.set(terms.op(term), &[], value);
        }
        Ok(())
    }

    fn check_alone(&mut self, host: &mut Host<'_>) -> Result<Check, Interruption> {
        if self.blasted.is_empty() {
            return Ok(Check::Done);
        }
        self.adopt(host.assignment, host.budget)?;
        Ok(if self.refine(host)? { Check::Progress } else { Check::Done })
    }

    fn wants_last_call(&self) -> bool {
        false
    }

    fn name(&self) -> TheoryName {
        TheoryName::BitVectors
    }

    fn topics(&self) -> Topics {
        Topics {
            propagation: Topic {
                name: "bit-vectors",
                description: "searching over the bits of bit-vectors",
                advice: None,
            },
            final_check: Topic {
                name: "wide arithmetic",
                description: "multiplying and dividing wide bit-vectors bit by bit",
                advice: Some(
                    "The products and quotients around {constants} have needed their circuits. Make them narrower, or a factor constant.",
                ),
            },
        }
    }

    fn term_behind(&self, var: Var) -> Option<TermId> {
        self.circuit.term_behind(var)
    }

    #[inline]
    fn timers(&self) -> Timers {
        Timers { propagation: None, final_check: Some("bit_vectors") }
    }

    fn counters(&self) -> Vec<Counter> {
        let counts = [
            ("gates", self.circuit.gates.len() as u64),
            ("gates_in_clauses", self.circuit.literals.mark() as u64),
            ("abstractions", self.abstractions.len() as u64),
            ("refinements", self.lemmas),
            ("circuits_of_abstractions", self.circuits),
        ];
        counts.map(|(name, count)| ("bit_vectors", name, count)).into()
    }

    fn check_invariants(&self, terms: &Terms) -> Result<(), Stop> {
        self.circuit.check_invariants()?;
        ensure!(
            self.signals.iter().all(|signal| signal.gate().index() < self.circuit.gates.len()),
            "a bit outlives its gate"
        );
        for (place, &Blasted { term, start, width }) in self.blasted.iter().enumerate() {
            ensure!(
                term.index() < terms.count() && self.vectors.get(term) == Some(place),
                "a vector outlives its term"
            );
            let own = terms.sort(term).width().unwrap_or(1) as usize;
            ensure!(
                width == own && start + width <= self.signals.len(),
                "a vector does not have the width of its term"
            );
        }
        ensure!(
            self.shared.iter().all(|&term| self.vectors.get(term).is_some()),
            "a shared bit-vector has no bits"
        );
        Ok(())
    }
}
