//! The circuits of the operators. A vector has its least significant bit first.

use entente_logic::{Budget, Stop, Word};

use crate::circuit::{Circuit, Signal};

pub(crate) type Vector = Vec<Signal>;

/// The work of one bit of an adder or a shifter.
const BIT_WORK: usize = 8;

pub(crate) fn constant(word: &Word) -> Vector {
    word.bits().map(Signal::constant).collect()
}

pub(crate) fn complement(a: &[Signal]) -> Vector {
    a.iter().map(|&bit| !bit).collect()
}

impl Circuit {
    pub fn word(&self, vector: &[Signal]) -> Word {
        Word::from_bits(vector.iter().map(|&signal| self.value(signal)))
    }

    pub fn bitwise(
        &mut self,
        a: &[Signal],
        b: &[Signal],
        gate: fn(&mut Self, Signal, Signal) -> Signal,
    ) -> Vector {
        a.iter().zip(b).map(|(&a, &b)| gate(self, a, b)).collect()
    }

    pub fn choose(&mut self, condition: Signal, then: &[Signal], otherwise: &[Signal]) -> Vector {
        then.iter().zip(otherwise).map(|(&then, &otherwise)| self.ite(condition, then, otherwise)).collect()
    }

    /// A balanced tree, whose halves other conjunctions of the same bits can share.
    pub fn all(&mut self, mut signals: Vector) -> Signal {
        while signals.len() > 1 {
            signals = signals.chunks(2).map(|pair| self.and(pair[0], pair[pair.len() - 1])).collect();
        }
        signals.pop().unwrap_or(Signal::TRUE)
    }

    pub fn equal(&mut self, a: &[Signal], b: &[Signal]) -> Signal {
        let differences = self.bitwise(a, b, Self::xor);
        self.all(complement(&differences))
    }

    /// The borrow of `a − b`.
    pub fn less(&mut self, a: &[Signal], b: &[Signal]) -> Signal {
        a.iter().zip(b).fold(Signal::FALSE, |borrow, (&a, &b)| self.majority([!a, b, borrow]))
    }

    pub fn less_signed(&mut self, a: &[Signal], b: &[Signal]) -> Signal {
        let [a, b] = [a, b].map(|vector| {
            let mut biased = vector.to_vec();
            biased.last_mut().into_iter().for_each(|sign| *sign = !*sign);
            biased
        });
        self.less(&a, &b)
    }

    /// Adds to `sum` as many bits of `addend` as it has itself. Returns the carry.
    pub fn add(&mut self, sum: &mut [Signal], addend: &[Signal], mut carry: Signal) -> Signal {
        for (own, &other) in sum.iter_mut().zip(addend) {
            let differ = self.xor(*own, other);
            (*own, carry) = (self.xor(differ, carry), self.majority([*own, other, carry]));
        }
        carry
    }

    /// Adds a constant multiple of `a`. A run of ones in the factor costs a subtraction and an addition.
    pub fn add_multiple(
        &mut self,
        sum: &mut [Signal],
        a: &[Signal],
        factor: &Word,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let (width, mut carry) = (factor.width(), false);
        let inverse = complement(a);
        for place in 0..width {
            if factor.bit(place) == carry {
                continue;
            }
            budget.spend(BIT_WORK * (width - place) as usize)?;
            let is_set = |later: u32| later >= width || factor.bit(later);
            carry = place + 1 < width && is_set(place + 1) && (carry || is_set(place + 2));
            self.add(&mut sum[place as usize..], if carry { &inverse } else { a }, Signal::constant(carry));
        }
        Ok(())
    }

    /// The rows go by the factor that has fewer bits which may be set.
    pub fn multiply(&mut self, a: &[Signal], b: &[Signal], budget: &Budget) -> Result<Vector, Stop> {
        let rank = |vector: &'_ [Signal]| vector.iter().filter(|&&bit| bit != Signal::FALSE).count();
        let (a, b) = if (rank(a), a) < (rank(b), b) { (b, a) } else { (a, b) };
        let mut product = vec![Signal::FALSE; a.len()];
        for (place, &bit) in b.iter().enumerate().filter(|entry| *entry.1 != Signal::FALSE) {
            budget.spend(BIT_WORK * (a.len() - place))?;
            let row: Vector = a[..a.len() - place].iter().map(|&own| self.and(own, bit)).collect();
            self.add(&mut product[place..], &row, Signal::FALSE);
        }
        Ok(product)
    }

    /// The quotient and the remainder, by restoring division. A divisor of 0 fits every time, as SMT-LIB wants it.
    pub fn divide(
        &mut self,
        dividend: &[Signal],
        divisor: &[Signal],
        budget: &Budget,
    ) -> Result<[Vector; 2], Stop> {
        let width = dividend.len();
        // Whether the divisor has a bit from each place on.
        let mut is_beyond = vec![Signal::FALSE; width + 1];
        (0..width).rev().for_each(|place| is_beyond[place] = self.or(is_beyond[place + 1], divisor[place]));
        let (mut quotient, mut rest, inverse) =
            (vec![Signal::FALSE; width], Vector::new(), complement(divisor));
        for place in (0..width).rev() {
            rest.insert(0, dividend[place]);
            budget.spend(BIT_WORK * rest.len())?;
            let mut difference = rest.clone();
            let has_no_borrow = self.add(&mut difference, &inverse, Signal::TRUE);
            quotient[place] = self.and(has_no_borrow, !is_beyond[rest.len()]);
            rest = self.choose(quotient[place], &difference, &rest);
        }
        Ok([quotient, rest])
    }

    /// Towards the least significant bit, with `fill` coming in.
    pub fn shift_down(
        &mut self,
        a: &[Signal],
        distance: &[Signal],
        fill: Signal,
        budget: &Budget,
    ) -> Result<Vector, Stop> {
        let (stages, beyond) = distance.split_at(a.len().next_power_of_two().ilog2() as usize);
        let mut vector = a.to_vec();
        for (stage, &bit) in stages.iter().enumerate() {
            budget.spend(BIT_WORK * a.len())?;
            let moved: Vector =
                (0..a.len()).map(|place| vector.get(place + (1 << stage)).copied().unwrap_or(fill)).collect();
            vector = self.choose(bit, &moved, &vector);
        }
        let is_near = self.all(complement(beyond));
        Ok(self.choose(is_near, &vector, &vec![fill; a.len()]))
    }
}
