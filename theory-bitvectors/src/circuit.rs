//! A graph of gates with structural hashing. Gates are younger than their inputs, so ascending ids are an order of
//! evaluation, and a scope is a suffix.
//!
//! Beside the conjunctions of an and-inverter graph it has gates for exclusive or, if-then-else and majority, whose
//! clauses are fewer and propagate better than those of their parts.

use std::ops::Not;

use entente_logic::{Id, IdVec, ScopedMap, Stop, TermId, define_id, ensure};
use entente_sat::{Lit, Var};
use rustc_hash::FxHashMap;

define_id!(pub(crate) GateId);

/// The output of a gate, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Signal(u32);

impl Signal {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn constant(value: bool) -> Self {
        Self(value.into())
    }

    #[inline]
    pub fn gate(self) -> GateId {
        GateId::from_index(self.0 as usize / 2)
    }

    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn is_constant(self) -> bool {
        self <= Self::TRUE
    }

    #[inline]
    pub fn negated_if(self, negates: bool) -> Self {
        Self(self.0 ^ u32::from(negates))
    }
}

impl Not for Signal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Gate {
    /// The first is the constant false.
    Input,
    And([Signal; 2]),
    Xor([Signal; 2]),
    Ite([Signal; 3]),
    Majority([Signal; 3]),
}

impl Gate {
    #[inline]
    pub fn inputs(&self) -> &[Signal] {
        match self {
            Self::Input => &[],
            Self::And(inputs) | Self::Xor(inputs) => inputs,
            Self::Ite(inputs) | Self::Majority(inputs) => inputs,
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Circuit {
    pub gates: IdVec<GateId, Gate>,
    /// The candidate model.
    pub values: IdVec<GateId, bool>,
    /// The gates that are clauses.
    pub literals: ScopedMap<GateId, Lit>,
    /// For a profile: the term for which the gates from each on were made, and the gate of each variable.
    makers: Vec<(GateId, TermId)>,
    pub of_variable: IdVec<Var, Option<GateId>>,
    known: FxHashMap<Gate, GateId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CircuitMark {
    gates: usize,
    literals: usize,
    variables: usize,
}

impl Circuit {
    /// The gates from now on are made for this term. A problem without any has no gate, not even the constant.
    pub fn begin(&mut self, term: TermId) {
        if self.gates.is_empty() {
            self.literals.set(self.gates.add(Gate::Input), Lit::FALSE);
            self.values.push(false);
        }
        let next = GateId::from_index(self.gates.len());
        self.makers.pop_if(|maker| maker.0 == next);
        self.makers.push((next, term));
    }

    pub fn term_behind(&self, var: Var) -> Option<TermId> {
        let gate = (*self.of_variable.lookup(var)?)?;
        Some(self.makers[self.makers.partition_point(|maker| maker.0 <= gate).checked_sub(1)?].1)
    }

    #[inline]
    pub fn value(&self, signal: Signal) -> bool {
        self.values[signal.gate()] != signal.is_negated()
    }

    /// From the values of its inputs. None for an input.
    #[inline]
    pub fn evaluate(&self, gate: Gate) -> Option<bool> {
        Some(match gate {
            Gate::Input => return None,
            Gate::And([a, b]) => self.value(a) & self.value(b),
            Gate::Xor([a, b]) => self.value(a) ^ self.value(b),
            Gate::Ite([condition, then, otherwise]) => {
                self.value(if self.value(condition) { then } else { otherwise })
            }
            Gate::Majority([a, b, c]) => self.value(if self.value(a) == self.value(b) { a } else { c }),
        })
    }

    fn push(&mut self, gate: Gate) -> GateId {
        let value = self.evaluate(gate).unwrap_or(false);
        self.values.push(value);
        self.gates.add(gate)
    }

    pub fn input(&mut self) -> Signal {
        Signal(2 * self.push(Gate::Input).index() as u32)
    }

    fn make(&mut self, gate: Gate) -> Signal {
        let next = GateId::from_index(self.gates.len());
        let id = *self.known.entry(gate).or_insert(next);
        if id == next {
            self.push(gate);
        }
        Signal(2 * id.index() as u32)
    }

    pub fn and(&mut self, a: Signal, b: Signal) -> Signal {
        let (mut a, mut b) = (a.min(b), a.max(b));
        loop {
            if a == Signal::FALSE || a == !b {
                return Signal::FALSE;
            } else if a == Signal::TRUE || a == b {
                return b;
            }
            // The two-level rules of Brummayer and Biere that never add a gate. Only the younger can have the older.
            match (self.gates[b.gate()], b.is_negated()) {
                (Gate::And(parts), false) if parts.contains(&!a) => return Signal::FALSE,
                (Gate::And(parts), false) if parts.contains(&a) => return b,
                (Gate::And(parts), true) if parts.contains(&!a) => return a,
                (Gate::And([own, other] | [other, own]), true) if own == a => {
                    (a, b) = (a.min(!other), a.max(!other))
                }
                _ => return self.make(Gate::And([a, b])),
            }
        }
    }

    pub fn or(&mut self, a: Signal, b: Signal) -> Signal {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Signal, b: Signal) -> Signal {
        let negates = a.is_negated() != b.is_negated();
        let [a, b] = [a.min(b), a.max(b)].map(|signal| signal.negated_if(signal.is_negated()));
        let plain = match self.gates[b.gate()] {
            _ if a == b => Signal::FALSE,
            _ if a == Signal::FALSE => b,
            Gate::Xor([own, other] | [other, own]) if own == a => other,
            _ => self.make(Gate::Xor([a, b])),
        };
        plain.negated_if(negates)
    }

    pub fn ite(&mut self, condition: Signal, then: Signal, otherwise: Signal) -> Signal {
        if condition.is_negated() {
            return self.ite(!condition, otherwise, then);
        }
        let given = |branch: Signal, holds: bool| match branch.gate() == condition.gate() {
            true => Signal::constant(holds != branch.is_negated()),
            false => branch,
        };
        match (given(then, true), given(otherwise, false)) {
            _ if condition == Signal::FALSE => otherwise,
            (then, otherwise) if then == otherwise => then,
            (then, otherwise) if then == !otherwise => self.xor(condition, otherwise),
            (Signal::TRUE, other) => self.or(condition, other),
            (Signal::FALSE, other) => self.and(!condition, other),
            (other, Signal::TRUE) => self.or(!condition, other),
            (other, Signal::FALSE) => self.and(condition, other),
            (then, otherwise) => {
                let negates = then.is_negated();
                self.make(Gate::Ite([condition, then.negated_if(negates), otherwise.negated_if(negates)]))
                    .negated_if(negates)
            }
        }
    }

    pub fn majority(&mut self, mut inputs: [Signal; 3]) -> Signal {
        inputs.sort_unstable();
        match inputs {
            [Signal::FALSE, b, c] => self.and(b, c),
            [Signal::TRUE, b, c] => self.or(b, c),
            [a, b, c] | [c, b, a] if a.gate() == b.gate() => {
                if a == b {
                    a
                } else {
                    c
                }
            }
            [a, ..] => self
                .make(Gate::Majority(inputs.map(|input| input.negated_if(a.is_negated()))))
                .negated_if(a.is_negated()),
        }
    }

    pub fn mark(&self) -> CircuitMark {
        CircuitMark {
            gates: self.gates.len(),
            literals: self.literals.mark(),
            variables: self.of_variable.len(),
        }
    }

    pub fn undo_until(&mut self, mark: CircuitMark) {
        self.literals.undo_until(mark.literals);
        self.of_variable.truncate(mark.variables);
        self.gates.drain(mark.gates..).for_each(|gate| _ = self.known.remove(&gate));
        self.values.truncate(mark.gates);
        while self.makers.pop_if(|maker| maker.0.index() >= mark.gates).is_some() {}
    }

    /// Checks the order of the gates, their table, and that the inputs of a gate with clauses have clauses too.
    pub fn check_invariants(&self) -> Result<(), Stop> {
        ensure!(self.values.len() == self.gates.len(), "the arrays of the circuit are out of step");
        let mut listed = 0;
        for (id, gate) in self.gates.ids().zip(self.gates.iter()).filter(|entry| *entry.1 != Gate::Input) {
            ensure!(gate.inputs().iter().all(|input| input.gate() < id), "a gate is older than its input");
            ensure!(self.known.get(gate) == Some(&id), "a gate cannot be found by its inputs");
            let has_literal = |gate: GateId| self.literals.get(gate).is_some();
            ensure!(
                !has_literal(id) || gate.inputs().iter().all(|input| has_literal(input.gate())),
                "the clauses of a gate have outlived those of its input"
            );
            listed += 1;
        }
        ensure!(listed == self.known.len(), "the table of gates has one that is gone");
        Ok(())
    }
}
