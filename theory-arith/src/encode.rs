//! From terms in normal form to variables and bounds.
//!
//! Every leaf of a sum is a variable here, whatever its operator. The core is told of each, and has the
//! operator's owner give it a meaning. Of those, arithmetic itself defines `div` and `to_int`.

use entente_logic::{ArithOp, Op, Rational, SortId, Stop, TermId, Terms, ensure};
use entente_sat::Lit;
use entente_theory_api::{Hint, Host, Role};

use crate::{Arithmetic, Linear, Variable};

/// Whether two terms of one sort are different numbers, or the same sum plus different numbers.
pub fn differ_by_offset(terms: &Terms, a: TermId, b: TermId) -> bool {
    let is_leaf_plus_number = |sum: TermId, leaf: TermId| match *terms.arguments(sum) {
        [_, factor, own] => own == leaf && terms.as_number(factor).is_some_and(Rational::is_one),
        _ => false,
    };
    a != b
        && match (terms.op(a), terms.op(b)) {
            (Op::Number(_), Op::Number(_)) => true,
            (Op::Arith(ArithOp::Linear), Op::Arith(ArithOp::Linear)) => {
                terms.arguments(a)[1..] == terms.arguments(b)[1..]
            }
            (Op::Arith(ArithOp::Linear), _) => is_leaf_plus_number(a, b),
            (_, Op::Arith(ArithOp::Linear)) => is_leaf_plus_number(b, a),
            _ => false,
        }
}

/// Rewriting leaves no other operator of arithmetic, so a term with one has no owner.
#[inline]
pub(crate) fn role(terms: &Terms, term: TermId) -> Option<Role> {
    let divisor = || terms.as_number(terms.arguments(term)[1]);
    let op = match terms.op(term) {
        Op::Number(_) if terms.sort(term).width().is_none() => return Some(Role::Constant),
        Op::Arith(op) => op,
        _ => return None,
    };
    match op {
        ArithOp::Le | ArithOp::Ge => Some(Role::Atom),
        ArithOp::Linear => Some(Role::Compound),
        ArithOp::ToInt => Some(Role::Defined),
        // SMT-LIB leaves the result open, but it is a function of the dividend.
        ArithOp::Div | ArithOp::Mod | ArithOp::Divide if divisor()?.is_zero() => Some(Role::Application),
        ArithOp::Div => divisor()?.is_positive().then_some(Role::Defined),
        ArithOp::Add | ArithOp::Sub | ArithOp::Mul | ArithOp::Mod | ArithOp::Divide | ArithOp::Abs => None,
        ArithOp::Lt | ArithOp::Gt | ArithOp::ToReal | ArithOp::IsInt => None,
    }
}

impl Arithmetic {
    /// The form of a term over the variables of its leaves.
    pub(crate) fn form_of(&mut self, term: TermId, host: &mut Host<'_>) -> Result<Linear<Variable>, Stop> {
        self.over_variables(Linear::of(host.terms, term), host)
    }

    /// The form `a − b` over variables.
    pub(crate) fn form_of_difference(
        &mut self,
        a: TermId,
        b: TermId,
        host: &mut Host<'_>,
    ) -> Result<Linear<Variable>, Stop> {
        let mut form = Linear::of(host.terms, a);
        form.add_term(host.terms, b, &Rational::MINUS_ONE);
        self.over_variables(form, host)
    }

    pub(crate) fn over_variables(
        &mut self,
        form: Linear<TermId>,
        host: &mut Host<'_>,
    ) -> Result<Linear<Variable>, Stop> {
        let mut monomials = Vec::with_capacity(form.monomials.len());
        for (leaf, coefficient) in form.monomials {
            monomials.push((self.variable(leaf, host)?, coefficient));
        }
        Ok(Linear { monomials, constant: form.constant })
    }

    fn variable(&mut self, leaf: TermId, host: &mut Host<'_>) -> Result<Variable, Stop> {
        if let Some(variable) = self.variables.get(leaf) {
            return Ok(variable);
        }
        ensure!(host.terms.sort(leaf).is_numeric(), "a leaf of a sum is no number");
        ensure!(
            !matches!(host.terms.op(leaf), Op::Arith(ArithOp::Linear) | Op::Number(_)),
            "a sum is not in normal form"
        );
        let variable = self.new_variable(host.terms.sort(leaf) == SortId::INT);
        self.variables.set(leaf, variable);
        *self.leaves.entry(variable) = Some(leaf);
        host.purify(leaf);
        Ok(variable)
    }

    /// A form over variables as one over their leaves.
    pub(crate) fn over_leaves(&self, form: &Linear<Variable>) -> Result<Linear<TermId>, Stop> {
        form.try_map(|variable| *self.leaves.lookup(variable)?)
            .ok_or(Stop::Internal("an arithmetic variable stands for no term"))
    }

    pub(crate) fn encode_comparison(&mut self, atom: TermId, host: &mut Host<'_>) -> Result<Lit, Stop> {
        let (op @ Op::Arith(ArithOp::Le | ArithOp::Ge), &[left, right]) =
            (host.terms.op(atom), host.terms.arguments(atom))
        else {
            return Err(Stop::Internal("an atom of arithmetic is no comparison"));
        };
        // `left ≥ right` is the negation of `left − right < 0`.
        let form = self.form_of_difference(left, right, host)?;
        Ok(self
            .at_most_zero(form, op == Op::Arith(ArithOp::Ge), host.assignment)
            .with_value(op == Op::Arith(ArithOp::Le)))
    }

    /// An `ite` that is one of two numbers lies between them.
    pub(crate) fn bound_by_branches(&mut self, ite: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        let (Op::Ite, &[_, mut low, mut high]) = (host.terms.op(ite), host.terms.arguments(ite)) else {
            return Err(Stop::Internal("a term that arithmetic bounds by its branches is no ite"));
        };
        let Some((a, b)) = host.terms.as_number(low).zip(host.terms.as_number(high)) else { return Ok(()) };
        if a > b {
            std::mem::swap(&mut low, &mut high);
        }
        for (small, large) in [(low, ite), (ite, high)] {
            let difference = self.form_of_difference(small, large, host)?;
            let bound = self.at_most_zero(difference, false, host.assignment);
            host.add_clause(&[self.enforce(bound, host.assignment)], || Hint::Branches(ite));
        }
        Ok(())
    }
}
