//! The terms that arithmetic shares with the e-graph, and what it can say about their equality.

use std::collections::hash_map::Entry;

use entente_logic::{Budget, Id, IdVec, Rational, Stop, define_id};
use entente_sat::{Interruption, Lit};
use entente_theory_api::Theory;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::bounds::Side;
use crate::{Arithmetic, Delta, Linear, Variable};

define_id!(
    /// A shared term.
    pub SharedId
);

/// A shared term that is a number, or a variable plus a number; and whether its sort is `Int`.
type Offset = (Option<Variable>, Rational, bool);

#[derive(Debug, Default)]
pub(crate) struct SharedTerms {
    pub forms: IdVec<SharedId, Linear<Variable>>,
    pub is_integer: IdVec<SharedId, bool>,
    /// For each original, the shared terms that mention it, with its coefficient there.
    pub of_variable: IdVec<Variable, Vec<(SharedId, Rational)>>,
    by_offset: FxHashMap<Offset, SharedId>,
    implied: Vec<(SharedId, SharedId)>,
}

impl SharedTerms {
    pub fn count(&self) -> usize {
        self.forms.len()
    }

    fn offset(&self, term: SharedId) -> Option<Offset> {
        let form = &self.forms[term];
        let variable = match &form.monomials[..] {
            [] => None,
            [(variable, coefficient)] if coefficient.is_one() => Some(*variable),
            _ => return None,
        };
        Some((variable, form.constant.clone(), self.is_integer[term]))
    }

    pub fn truncate(&mut self, count: usize) {
        for term in (count..self.count()).map(SharedId::from_index) {
            if let Some(Entry::Occupied(entry)) = self.offset(term).map(|offset| self.by_offset.entry(offset))
                && *entry.get() == term
            {
                entry.remove();
            }
            for (variable, _) in &self.forms[term].monomials {
                self.of_variable[*variable].pop();
            }
        }
        self.forms.truncate(count);
        self.is_integer.truncate(count);
        self.implied.clear();
    }
}

impl Arithmetic {
    /// Notes a shared term, given as a normalised form.
    pub fn share(&mut self, form: Linear<Variable>, is_integer: bool) -> SharedId {
        let shared = &mut self.shared;
        let term = shared.is_integer.add(is_integer);
        for (variable, coefficient) in &form.monomials {
            shared.of_variable.entry(*variable).push((term, coefficient.clone()));
        }
        shared.forms.push(form);
        if let Some(offset) = shared.offset(term) {
            shared.by_offset.entry(offset).or_insert(term);
        }
        term
    }

    /// The value of a shared term in the candidate model.
    pub fn shared_value(&self, term: SharedId) -> Delta {
        let form = &self.shared.forms[term];
        let mut value = self.evaluate(&form.monomials);
        value.real += &form.constant;
        value
    }

    /// The form `a − b`, not normalised.
    pub fn difference(&self, a: SharedId, b: SharedId) -> Linear<Variable> {
        let mut difference = self.shared.forms[a].clone();
        difference.add_scaled(&self.shared.forms[b], &Rational::MINUS_ONE);
        difference
    }

    /// The next two shared terms that a fixed variable or a fixed difference has made equal.
    pub fn take_implied_equality(&mut self) -> Option<(SharedId, SharedId)> {
        self.shared.implied.pop()
    }

    /// Reports the equalities `x + c = k + c` if `x` is fixed at `k`, and `x + c = y + k + c` if `x − y` is.
    #[inline]
    pub(crate) fn report_implied_equalities(&mut self, variable: Variable) {
        if self.shared.forms.is_empty() || !self.config.implied_equalities {
            return;
        }
        let Some(distance) = self.bounds.fixed_value(variable) else { return };
        let (x, y) = match &self.definitions[variable][..] {
            [] => (variable, None),
            [(x, a), (y, b)] if a.is_one() && *b == Rational::MINUS_ONE => (*x, Some(*y)),
            _ => return,
        };
        for &(term, _) in self.shared.of_variable.lookup(x).into_iter().flatten() {
            if let Some((_, offset, is_integer)) = self.shared.offset(term)
                && let Some(&other) = self.shared.by_offset.get(&(y, offset + distance, is_integer))
            {
                self.shared.implied.push((term, other));
            }
        }
    }

    /// The literals under which two shared terms must be equal over the reals, if the bounds say so.
    /// If they do not, the values move to a point where the terms differ.
    pub fn entails_equal(
        &mut self,
        a: SharedId,
        b: SharedId,
        budget: &Budget,
    ) -> Result<Option<Vec<Lit>>, Stop> {
        let mut difference = self.difference(a, b);
        difference.normalize();
        if difference.monomials.is_empty() {
            return Ok(difference.constant.is_zero().then(Vec::new));
        }
        difference.make_primitive();
        let (variable, level) = (self.variable_for(difference.monomials), -&difference.constant);
        let mut reasons = Vec::new();
        for side in Side::BOTH {
            let mut past = Delta { real: level.clone(), infinitesimal: side.opposite().sign() };
            if self.is_integer[variable] {
                past = if side == Side::Upper { past.floor() } else { past.ceil() }.into();
            }
            self.open_level();
            let outcome = match self.bounds.tighten(variable, side, &past, Lit::TRUE) {
                Ok(()) => self.probe(budget),
                Err(opposite) => Err(Interruption::Conflict(vec![opposite])),
            };
            self.close_levels(1);
            match outcome {
                Ok(()) => return Ok(None),
                Err(Interruption::Conflict(literals)) => reasons.extend(literals),
                Err(Interruption::Stop(stop)) => return Err(stop),
            }
        }
        Ok(Some(reasons))
    }

    /// A δ for which the values satisfy every bound, and different shared values stay different.
    pub fn concrete_delta(&self) -> Rational {
        let mut delta = Rational::ONE;
        if self.originals.iter().all(|&variable| self.values.get(variable).infinitesimal.is_zero())
            && (0..self.bounds.count()).all(|place| self.bounds.at(place).value.infinitesimal.is_zero())
        {
            return delta;
        }
        let half = Rational::from(2).reciprocal();
        for bound in (0..self.bounds.count()).map(|place| self.bounds.at(place)) {
            let room = (&bound.value - self.values.get(bound.variable)).scaled(&bound.side.sign());
            while room.real.is_positive() && room.at(&delta).is_negative() {
                delta *= &half;
            }
        }
        let values: FxHashSet<Delta> = self.shared.forms.ids().map(|term| self.shared_value(term)).collect();
        while values.iter().map(|value| value.at(&delta)).collect::<FxHashSet<_>>().len() < values.len() {
            delta *= &half;
        }
        delta
    }
}
