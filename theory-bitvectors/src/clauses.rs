//! From gates to clauses, for just those gates that a literal depends on.

use entente_logic::Stop;
use entente_sat::Lit;
use entente_theory_api::Host;
use smallvec::SmallVec;

use crate::circuit::{Circuit, Gate, GateId, Signal};

/// The work of one gate's variable and clauses.
const GATE_WORK: usize = 16;

impl Circuit {
    fn known_literal(&self, signal: Signal) -> Option<Lit> {
        Some(self.literals.get(signal.gate())?.with_value(!signal.is_negated()))
    }

    /// The literal that is true exactly if the signal is. The search gives a value to every variable behind it.
    pub fn literal(&mut self, signal: Signal, host: &mut Host<'_>) -> Result<Lit, Stop> {
        let mut pending = Vec::new();
        loop {
            if let Some(lit) = self.known_literal(signal) {
                return Ok(lit);
            }
            let id = pending.pop().unwrap_or(signal.gate());
            let gate = self.gates[id];
            match gate
                .inputs()
                .iter()
                .map(|&input| self.known_literal(input))
                .collect::<Option<SmallVec<[Lit; 3]>>>()
            {
                _ if self.literals.get(id).is_some() => {}
                Some(inputs) => self.define(id, &inputs, host)?,
                None => pending
                    .extend([id].into_iter().chain(gate.inputs().iter().rev().map(|input| input.gate()))),
            }
        }
    }

    fn define(&mut self, id: GateId, inputs: &[Lit], host: &mut Host<'_>) -> Result<(), Stop> {
        host.budget.spend(GATE_WORK)?;
        let var = host.assignment.new_var();
        host.assignment.set_plain(var, true);
        // The search tries a new variable false first, and that is to agree with the candidate model.
        let out = Lit::new(var, !self.values[id]);
        self.literals.set(id, out);
        *self.of_variable.entry(var) = Some(id);
        let clauses: &[&[Lit]] = match (self.gates[id], inputs) {
            (Gate::Input, []) => &[],
            (Gate::And(_), &[a, b]) => &[&[!out, a], &[!out, b], &[out, !a, !b]],
            (Gate::Xor(_), &[a, b]) => &[&[!out, a, b], &[!out, !a, !b], &[out, !a, b], &[out, a, !b]],
            (Gate::Ite(_), &[c, t, e]) => &[&[!out, !c, t], &[!out, c, e], &[out, !c, !t], &[out, c, !e]],
            (Gate::Majority(_), &[a, b, c]) => {
                &[&[!out, a, b], &[!out, a, c], &[!out, b, c], &[out, !a, !b], &[out, !a, !c], &[out, !b, !c]]
            }
            _ => return Err(Stop::Internal("a gate has the wrong number of inputs")),
        };
        clauses.iter().for_each(|clause| host.assignment.add_clause(clause));
        Ok(())
    }

    /// Has the search make one of the signals true.
    pub fn require(&mut self, signals: &[Signal], host: &mut Host<'_>) -> Result<(), Stop> {
        let clause = signals
            .iter()
            .map(|&signal| self.literal(signal, host))
            .collect::<Result<SmallVec<[Lit; 4]>, _>>()?;
        host.assignment.add_clause(&clause);
        Ok(())
    }

    /// Has the search make two vectors equal, unless the signal is true.
    pub fn equate_unless(
        &mut self,
        unless: Signal,
        a: &[Signal],
        b: &[Signal],
        host: &mut Host<'_>,
    ) -> Result<(), Stop> {
        for (&a, &b) in a.iter().zip(b).filter(|pair| pair.0 != pair.1 && unless != Signal::TRUE) {
            self.require(&[unless, !a, b], host)?;
            self.require(&[unless, a, !b], host)?;
        }
        Ok(())
    }
}
