//! A copy of the theory, in which to search without disturbing the original.

use entente_logic::IdVec;
use entente_sat::{Assignment, Lit};

use crate::bounds::Side;
use crate::{Arithmetic, Config, Linear, Variable};

impl Arithmetic {
    /// A theory with the same shared terms, and with an atom for each asserted bound. Each pair is a
    /// literal of `assignment` and the literal here that it copies.
    pub fn copy_of_bounds(&self, assignment: &mut Assignment) -> (Self, Vec<(Lit, Lit)>) {
        let mut copy =
            Self::new(Config { implied_equalities: false, ..self.config.clone() }, self.rng.get_seed());
        let mut twins: IdVec<Variable, Option<Variable>> = IdVec::default();
        for &original in &self.originals {
            *twins.entry(original) = Some(copy.new_variable(self.is_integer[original]));
        }
        copy.set_values(
            copy.originals
                .iter()
                .zip(&self.originals)
                .map(|(&twin, &own)| (twin, self.value(own).clone()))
                .collect(),
        );
        let translated = |form: &Linear<Variable>| Linear {
            monomials: form
                .monomials
                .iter()
                .filter_map(|(variable, c)| Some((twins[*variable]?, c.clone())))
                .collect(),
            constant: form.constant.clone(),
        };
        for term in self.shared.forms.ids() {
            copy.share(translated(&self.shared.forms[term]), self.shared.is_integer[term]);
        }
        let bounds = self
            .bounds
            .bounded_variables()
            .flat_map(|variable| Side::BOTH.map(|side| self.bounds.get(variable, side)));
        let literals = bounds.flatten().filter_map(|bound| {
            let (form, is_strict) = self.meaning(bound.reason)?;
            let lit = copy.at_most_zero(translated(&form), is_strict, assignment);
            Some((copy.rely_on(lit, assignment), bound.reason))
        });
        let literals = literals.collect();
        (copy, literals)
    }

    /// Takes over the values of a copy in which all the copied bounds hold.
    pub fn adopt_values_of_copy(&mut self, copy: &Self) {
        self.set_values(
            self.originals
                .iter()
                .zip(&copy.originals)
                .map(|(&own, &twin)| (own, copy.value(twin).clone()))
                .collect(),
        );
    }
}
