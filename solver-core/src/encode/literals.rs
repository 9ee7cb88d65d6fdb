//! What the literals of the search say, for reports. No term is made, so asking changes no later search.

use entente_logic::{Linear, Rational, Signature, TermId};
use entente_sat::{Lit, Var};
use entente_theory_api::Meaning;
use rustc_hash::FxHashMap;

use super::Encoding;
use crate::report::show;

/// A longer sum is abbreviated.
const MAX_SUMMANDS: usize = 8;

impl Encoding {
    /// The sides of a literal that the e-graph has as an equality.
    fn sides(&self, lit: Lit) -> Option<[TermId; 2]> {
        let (a, b) = self.graph.sides_of(lit)?;
        Some([self.graph.term(a)?, self.graph.term(b)?])
    }

    /// A literal over variables that stand for no term has none.
    fn meaning(&self, lit: Lit) -> Option<Meaning> {
        self.theories.all().into_iter().find_map(|theory| theory.meaning(lit).ok()?)
    }

    /// The formula of a variable, or else the terms that it compares. It needs the provenance.
    pub fn terms_behind(&self, var: Var) -> Vec<TermId> {
        let lit = Lit::new(var, true);
        let formula = self.clausifier.provenance.as_ref().and_then(|provenance| provenance.formula(var));
        let leaves = |(Meaning::AtMostZero(form) | Meaning::BelowZero(form))| {
            form.monomials.into_iter().map(|monomial| monomial.0).collect()
        };
        (formula.map(|formula| vec![formula]))
            .or_else(|| self.sides(lit).map(Vec::from))
            .or_else(|| self.meaning(lit).map(leaves))
            .or_else(|| {
                self.theories.all().into_iter().find_map(|theory| Some(vec![theory.term_behind(var)?]))
            })
            .unwrap_or_default()
    }

    /// Those of the literals that say something of terms, as formulas. It looks at every formula that has a literal.
    pub fn show_literals(&self, signature: &Signature, literals: &[Lit]) -> Vec<String> {
        let mut formulas: FxHashMap<Var, Option<(TermId, Lit)>> =
            literals.iter().map(|lit| (lit.var(), None)).collect();
        for (formula, lit) in self.clausifier.literals() {
            formulas.entry(lit.var()).and_modify(|known| _ = known.get_or_insert((formula, lit)));
        }
        let show = |term| show(signature, &self.terms, term);
        let signed = |text: String, holds: bool| if holds { text } else { format!("(not {text})") };
        let show_literal = |&lit: &Lit| match (formulas[&lit.var()], self.sides(Lit::new(lit.var(), true))) {
            _ if lit.var() == Lit::TRUE.var() => None,
            (Some((formula, own)), _) => Some(signed(show(formula), own == lit)),
            (None, Some([a, b])) => Some(signed(format!("(= {} {})", show(a), show(b)), lit.is_positive())),
            (None, None) => Some(match self.meaning(lit)? {
                Meaning::AtMostZero(form) => show_comparison("<=", &form, show),
                Meaning::BelowZero(form) => show_comparison("<", &form, show),
            }),
        };
        literals.iter().filter_map(show_literal).collect()
    }
}

fn show_comparison(relation: &str, form: &Linear<TermId>, show: impl Fn(TermId) -> String) -> String {
    let number = |number: &Rational| {
        let (numerator, denominator) = (number.numerator().abs(), number.denominator());
        let size = if number.is_integer() {
            numerator.to_string()
        } else {
            format!("(/ {numerator} {denominator})")
        };
        if number.is_negative() { format!("(- {size})") } else { size }
    };
    let summand = |(term, factor): &(TermId, Rational)| match factor.is_one() {
        true => show(*term),
        false => format!("(* {} {})", number(factor), show(*term)),
    };
    let mut summands: Vec<String> = form.monomials.iter().take(MAX_SUMMANDS).map(summand).collect();
    summands.extend((form.monomials.len() > MAX_SUMMANDS).then(|| "…".to_owned()));
    let sum = if summands.len() == 1 { summands.concat() } else { format!("(+ {})", summands.join(" ")) };
    format!("({relation} {sum} {})", number(&-&form.constant))
}
