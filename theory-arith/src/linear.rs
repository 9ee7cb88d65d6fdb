//! Linear forms with rational coefficients.

use entente_logic::{Integer, Rational};

/// `constant + Σ coefficient · variable`, over variables of any kind.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Linear<V> {
    /// Each variable with its coefficient.
    pub monomials: Vec<(V, Rational)>,
    /// The constant.
    pub constant: Rational,
}

impl<V> Default for Linear<V> {
    fn default() -> Self {
        Self { monomials: Vec::new(), constant: Rational::ZERO }
    }
}

impl<V: Copy + Ord> Linear<V> {
    /// The form that is just `variable`.
    pub fn variable(variable: V) -> Self {
        Self { monomials: vec![(variable, Rational::ONE)], constant: Rational::ZERO }
    }

    /// Adds a multiple of another form, without normalising.
    pub fn add_scaled(&mut self, other: &Self, factor: &Rational) {
        self.monomials
            .extend(other.monomials.iter().map(|(variable, coefficient)| (*variable, coefficient * factor)));
        self.constant.add_product(&other.constant, factor);
    }

    /// Multiplies by a number other than zero.
    pub fn scale(&mut self, factor: &Rational) {
        if !factor.is_one() {
            self.monomials.iter_mut().for_each(|monomial| monomial.1 *= factor);
            self.constant *= factor;
        }
    }

    /// Sorts the variables, and leaves each once and with a coefficient other than zero.
    pub fn normalize(&mut self) {
        self.monomials.sort_by_key(|monomial| monomial.0);
        self.monomials.dedup_by(|later, kept| {
            let is_same = later.0 == kept.0;
            if is_same {
                kept.1 += &later.1;
            }
            is_same
        });
        self.monomials.retain(|monomial| !monomial.1.is_zero());
    }

    /// The coefficient of `variable` in a normalised form.
    pub fn coefficient(&self, variable: V) -> Option<&Rational> {
        let place = self.monomials.binary_search_by_key(&variable, |monomial| monomial.0).ok()?;
        Some(&self.monomials[place].1)
    }

    /// The greatest positive number of which all coefficients are whole multiples; 0 if there are none.
    pub fn content(&self) -> Rational {
        let (mut numerator, mut denominator) = (Integer::ZERO, Integer::ONE);
        for (_, coefficient) in &self.monomials {
            numerator = numerator.gcd(&coefficient.numerator());
            if !coefficient.is_integer() {
                denominator = denominator.lcm(&coefficient.denominator());
            }
        }
        Rational::ratio(&numerator, &denominator)
    }

    /// Scales a normalised form so that its coefficients are coprime integers, the first of them positive.
    /// Returns whether that changed its sign.
    pub fn make_primitive(&mut self) -> bool {
        let Some(first) = self.monomials.first() else { return false };
        let is_flipped = first.1.is_negative();
        let factor = self.content().reciprocal();
        self.scale(&if is_flipped { -&factor } else { factor });
        is_flipped
    }
}
