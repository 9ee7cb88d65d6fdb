//! From terms in normal form to vectors of signals.

use entente_logic::{ArithOp, BitOp, Op, SortId, Stop, TermId, Terms, Word};
use entente_theory_api::{Host, Lemma, Role, Rule};

use crate::circuit::{Circuit, Signal};
use crate::rewrite::{index, summand};
use crate::vectors::{Vector, complement, constant};
use crate::{BitVectors, Blasted};

const NOT_NORMAL: Stop = Stop::Internal("a bit-vector is not in normal form");
/// The work of one bit of a term.
const BIT_WORK: usize = 4;

pub(crate) fn role(terms: &Terms, term: TermId) -> Option<Role> {
    match terms.op(term) {
        Op::Number(_) => terms.sort(term).width().map(|_| Role::Constant),
        Op::Bits(BitOp::Ult | BitOp::Slt) => Some(Role::Atom),
        Op::Bits(BitOp::FromInt) => Some(Role::Defined),
        Op::Bits(_) => terms.sort(term).width().map(|_| Role::Compound),
        _ => None,
    }
}

/// The arguments whose vectors that of a term is made from. A variable of the theory has none.
fn operands(terms: &Terms, term: TermId) -> Vec<TermId> {
    let arguments = terms.arguments(term);
    match terms.op(term) {
        Op::Bits(BitOp::FromInt) => Vec::new(),
        Op::Bits(BitOp::Add) => arguments.iter().map(|&argument| summand(terms, argument).0).collect(),
        Op::Bits(_) => terms.split_indices(term).0.to_vec(),
        Op::Ite if terms.sort(term) != SortId::BOOL => arguments[1..].to_vec(),
        _ => Vec::new(),
    }
}

impl BitVectors {
    pub(crate) fn vector(&self, term: TermId) -> Option<&[Signal]> {
        let Blasted { start, width, .. } = self.blasted[self.vectors.get(term)?];
        Some(&self.signals[start..][..width])
    }

    fn keep(&mut self, term: TermId, vector: &[Signal]) {
        self.vectors.set(term, self.blasted.len());
        self.blasted.push(Blasted { term, start: self.signals.len(), width: vector.len() });
        self.signals.extend_from_slice(vector);
    }

    /// The vector of a bit-vector, or of an atom of the theory.
    pub(crate) fn blast(&mut self, root: TermId, host: &mut Host<'_>) -> Result<Vector, Stop> {
        let mut pending = Vec::new();
        loop {
            if let Some(vector) = self.vector(root) {
                return Ok(vector.to_vec());
            }
            let term = pending.pop().unwrap_or(root);
            if self.vectors.get(term).is_some() {
                continue;
            }
            let operands = operands(host.terms, term);
            if operands.iter().all(|&operand| self.vectors.get(operand).is_some()) {
                let vectors: Vec<Vector> =
                    operands.iter().filter_map(|&operand| self.vector(operand)).map(Vec::from).collect();
                let width = host.terms.sort(term).width().unwrap_or(1) as usize;
                host.budget.spend(BIT_WORK * (width + vectors.iter().map(Vec::len).sum::<usize>()))?;
                self.circuit.begin(term);
                let vector = self.build(term, width, vectors, host)?;
                self.keep(term, &vector);
            } else {
                pending.extend([term].into_iter().chain(operands.into_iter().rev()));
            }
        }
    }

    fn build(
        &mut self,
        term: TermId,
        width: usize,
        operands: Vec<Vector>,
        host: &mut Host<'_>,
    ) -> Result<Vector, Stop> {
        match (host.terms.op(term), &operands[..]) {
            (Op::Number(_), _) => Ok(constant(&host.terms.as_word(term).ok_or(NOT_NORMAL)?)),
            (Op::Ite, [then, otherwise]) => {
                let condition = self.condition(host.terms.arguments(term)[0], host);
                Ok(self.circuit.choose(condition, then, otherwise))
            }
            (_, []) => {
                host.purify(term);
                Ok((0..width).map(|_| self.circuit.input()).collect())
            }
            (Op::Bits(op), _) => self.apply(op, term, width, operands, host),
            _ => Err(NOT_NORMAL),
        }
    }

    /// An input that stands for a formula. An atom of the theory's own has its gates instead, if they are there.
    fn condition(&mut self, formula: TermId, host: &mut Host<'_>) -> Signal {
        if let Some(&[signal]) = self.vector(formula) {
            return signal;
        }
        let signal = self.circuit.input();
        self.circuit.literals.set(signal.gate(), host.literal(formula));
        // An atom that comes later needs its gates, so it must not find this.
        if role(host.terms, formula).is_none() {
            self.keep(formula, &[signal]);
        }
        signal
    }

    fn apply(
        &mut self,
        op: BitOp,
        term: TermId,
        width: usize,
        mut operands: Vec<Vector>,
        host: &mut Host<'_>,
    ) -> Result<Vector, Stop> {
        let (circuit, budget) = (&mut self.circuit, host.budget);
        Ok(match (op, &operands[..]) {
            (BitOp::Not, [a]) => complement(a),
            (BitOp::And, [a, b]) => circuit.bitwise(a, b, Circuit::and),
            (BitOp::Or, [a, b]) => circuit.bitwise(a, b, Circuit::or),
            (BitOp::Xor, [a, b]) => circuit.bitwise(a, b, Circuit::xor),
            (BitOp::Concat, _) => operands.into_iter().rev().flatten().collect(),
            (BitOp::Extract, [a]) => {
                a[index(host.terms, host.terms.arguments(term)[2])? as usize..][..width].to_vec()
            }
            (BitOp::SignExtend, [a]) => (0..width).map(|place| a[place.min(a.len() - 1)]).collect(),
            (BitOp::Ult, [a, b]) => vec![circuit.less(a, b)],
            (BitOp::Slt, [a, b]) => vec![circuit.less_signed(a, b)],
            (BitOp::Lshr, [a, distance]) => circuit.shift_down(a, distance, Signal::FALSE, budget)?,
            (BitOp::Ashr, [a, distance]) => circuit.shift_down(a, distance, a[width - 1], budget)?,
            (BitOp::Shl, [_, _]) => {
                operands[0].reverse();
                circuit
                    .shift_down(&operands[0], &operands[1], Signal::FALSE, budget)?
                    .into_iter()
                    .rev()
                    .collect()
            }
            (BitOp::Add, _) => {
                let factors =
                    host.terms.arguments(term).iter().map(|&argument| summand(host.terms, argument).1);
                let mut summands: Vec<(Word, Vector)> = factors.zip(operands).collect();
                // The first plain summand costs no adder.
                summands.sort_by_key(|summand| !summand.0.is_one());
                let mut sum = vec![Signal::FALSE; width];
                summands.iter().try_for_each(|(factor, vector)| {
                    circuit.add_multiple(&mut sum, vector, factor, budget)
                })?;
                sum
            }
            (BitOp::Mul, _) => {
                let first = operands.remove(0);
                operands
                    .iter()
                    .try_fold(first, |product, factor| self.nonlinear(op, term, &product, factor, host))?
            }
            (BitOp::Udiv | BitOp::Urem, [a, b]) => self.nonlinear(op, term, a, b, host)?,
            _ => return Err(NOT_NORMAL),
        })
    }
}

/// `ubv_to_int(t) = n mod 2^w`, where `t` is `int_to_bv(n)`.
pub(crate) fn conversion_lemma(terms: &mut Terms, term: TermId) -> Result<Lemma, Stop> {
    let width = terms.sort(term).width().ok_or(NOT_NORMAL)?;
    let modulus = terms.number(Word::sign_bit(width + 1).unsigned().into(), SortId::INT);
    let remainder = terms.make(Op::Arith(ArithOp::Mod), &[terms.arguments(term)[0], modulus], SortId::INT);
    let number = terms.make(Op::Bits(BitOp::ToUnsigned), &[term], SortId::INT);
    Ok(Lemma::formula(Rule::Conversion, terms.make(Op::Eq, &[number, remainder], SortId::BOOL)))
}
