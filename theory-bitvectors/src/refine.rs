//! Wide products and quotients, by abstraction and refinement (Niemetz, Preiner and Zohar).
//!
//! The result is fresh bits. Each time that the candidate model has it wrong, the search learns more: first some cheap
//! laws, then the result for a few single values, and then the circuit. That of a product comes from the low bits up,
//! since those do not depend on the others. No step counts on an earlier one, whose clauses a pop may have taken.

use entente_logic::{BitOp, Stop, TermId, Word};
use entente_theory_api::Host;

use crate::BitVectors;
use crate::circuit::Signal;
use crate::vectors::{Vector, constant};

/// The fewest bits of a product that get their circuit at once.
const MIN_EXACT_BITS: usize = 16;

#[derive(Clone, Debug)]
pub(crate) struct Abstraction {
    /// `Mul`, `Udiv` or `Urem`.
    op: BitOp,
    term: TermId,
    operands: [Vector; 2],
    result: Vector,
    /// How often it has been wrong.
    failures: u64,
}

impl BitVectors {
    /// A product, a quotient or a remainder.
    pub(crate) fn nonlinear(
        &mut self,
        op: BitOp,
        term: TermId,
        a: &[Signal],
        b: &[Signal],
        host: &mut Host<'_>,
    ) -> Result<Vector, Stop> {
        let open_bits = |vector: &[Signal]| vector.iter().filter(|bit| !bit.is_constant()).count() as u64;
        // The circuit has a row for each bit of the narrower factor, or of the dividend.
        let rows = if op == BitOp::Mul { open_bits(a).min(open_bits(b)) } else { open_bits(a) };
        if self.config.abstraction_width == 0 || rows < self.config.abstraction_width {
            return self.exact(op, a, b, host);
        }
        let result: Vector = a.iter().map(|_| self.circuit.input()).collect();
        // Mutation changes free inputs after the check, so nothing here may depend on one.
        for &signal in a.iter().chain(b).chain(&result) {
            self.circuit.literal(signal, host)?;
        }
        self.abstractions.push(Abstraction {
            op,
            term,
            operands: [a.to_vec(), b.to_vec()],
            result: result.clone(),
            failures: 0,
        });
        Ok(result)
    }

    fn exact(&mut self, op: BitOp, a: &[Signal], b: &[Signal], host: &Host<'_>) -> Result<Vector, Stop> {
        if op != BitOp::Mul {
            let [quotient, remainder] = self.circuit.divide(a, b, host.budget)?;
            return Ok(if op == BitOp::Udiv { quotient } else { remainder });
        }
        match [(a, b), (b, a)].into_iter().find(|pair| pair.1.iter().all(|bit| bit.is_constant())) {
            Some((open, fixed)) => {
                let mut product = vec![Signal::FALSE; a.len()];
                self.circuit.add_multiple(&mut product, open, &self.circuit.word(fixed), host.budget)?;
                Ok(product)
            }
            None => self.circuit.multiply(a, b, host.budget),
        }
    }

    /// Returns whether any abstraction was wrong in the candidate model.
    pub(crate) fn refine(&mut self, host: &mut Host<'_>) -> Result<bool, Stop> {
        let known = self.lemmas;
        for place in 0..self.abstractions.len() {
            let Abstraction { op, operands, result, .. } = &self.abstractions[place];
            host.budget.spend(result.len())?;
            let [a, b] = operands.each_ref().map(|operand| self.circuit.word(operand));
            let right = match op {
                BitOp::Mul => a.mul(&b),
                BitOp::Udiv => a.udiv(&b),
                _ => a.urem(&b),
            };
            if let Some(first_wrong) =
                right.xor(&self.circuit.word(result)).bits().position(|differs| differs)
            {
                self.correct(&self.abstractions[place].clone(), [a, b], &right, first_wrong, host)?;
                self.abstractions[place].failures += 1;
                self.lemmas += 1;
            }
        }
        Ok(self.lemmas > known)
    }

    fn correct(
        &mut self,
        abstraction: &Abstraction,
        values: [Word; 2],
        right: &Word,
        first_wrong: usize,
        host: &mut Host<'_>,
    ) -> Result<(), Stop> {
        let &Abstraction { op, term, operands: [ref a, ref b], ref result, failures } = abstraction;
        self.circuit.begin(term);
        if failures == 0 {
            self.state_laws(op, a, b, result, host)?;
        }
        if failures < self.config.value_lemmas {
            let [is_at_a, is_at_b] = [(a, &values[0]), (b, &values[1])]
                .map(|(own, value)| self.circuit.equal(own, &constant(value)));
            let is_there = self.circuit.and(is_at_a, is_at_b);
            return self.circuit.equate_unless(!is_there, result, &constant(right), host);
        }
        let length =
            if op == BitOp::Mul { (2 * first_wrong).max(MIN_EXACT_BITS).min(a.len()) } else { a.len() };
        self.circuits += u64::from(length == a.len());
        let exact = self.exact(op, &a[..length], &b[..length], host)?;
        self.circuit.equate_unless(Signal::FALSE, result, &exact, host)
    }

    fn state_laws(
        &mut self,
        op: BitOp,
        a: &[Signal],
        b: &[Signal],
        result: &[Signal],
        host: &mut Host<'_>,
    ) -> Result<(), Stop> {
        let (circuit, width) = (&mut self.circuit, a.len() as u32);
        let [zero, one, ones] = [Word::zero, Word::one, Word::ones].map(|word| constant(&word(width)));
        let [b_is_zero, b_is_one] = [&zero, &one].map(|value| circuit.equal(b, value));
        let cases: Vec<(Signal, &[Signal])> = if op == BitOp::Mul {
            let [a_is_zero, a_is_one] = [&zero, &one].map(|value| circuit.equal(a, value));
            let is_odd = circuit.and(a[0], b[0]);
            vec![
                (a_is_zero, &zero),
                (b_is_zero, &zero),
                (a_is_one, b),
                (b_is_one, a),
                (is_odd, &one[..1]),
                (!is_odd, &zero[..1]),
            ]
        } else {
            let (is_below, is_above) = (circuit.less(a, b), circuit.less(a, result));
            circuit.require(&[if op == BitOp::Udiv { b_is_zero } else { Signal::FALSE }, !is_above], host)?;
            if op == BitOp::Udiv {
                let is_same = circuit.equal(a, b);
                let is_once = circuit.and(is_same, !b_is_zero);
                vec![(b_is_zero, &ones), (b_is_one, a), (is_below, &zero), (is_once, &one)]
            } else {
                let is_reduced = circuit.less(result, b);
                circuit.require(&[b_is_zero, is_reduced], host)?;
                vec![(b_is_zero, a), (is_below, a)]
            }
        };
        cases
            .into_iter()
            .try_for_each(|(condition, value)| circuit.equate_unless(!condition, result, value, host))
    }
}
