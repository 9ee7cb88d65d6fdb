//! Random numbers, linear terms and comparisons, in the shape that the profile asks for.

use super::profile::Numbers;
use super::sorts::Sort;
use super::vocabulary::Vocabulary;
use crate::{Sexp, list};

/// Powers of two around which machine words, or products of them, overflow.
const OVERFLOW_EXPONENTS: [u32; 6] = [31, 32, 62, 63, 64, 100];

pub(super) fn numeral(value: i128, sort: &Sort) -> Sexp {
    let digits = format!("{}{}", value.unsigned_abs(), if *sort == Sort::Real { ".0" } else { "" });
    if value < 0 { list!["-", digits] } else { digits.into() }
}

impl Vocabulary {
    pub fn number(&mut self, sort: &Sort) -> Sexp {
        let value = match self.profile.numbers {
            Numbers::Narrow | Numbers::ZeroOne => self.dice.pick(&[-1, 0, 0, 1, 1, 2, 3]),
            Numbers::Differences | Numbers::IteTrees => self.dice.signed(5),
            Numbers::Unbounded => self.dice.signed(30),
        };
        self.spell(value, sort)
    }

    /// A term whose outermost operation is arithmetic.
    pub fn arithmetic(&mut self, sort: &Sort, depth: usize) -> Sexp {
        if self.profile.has_divisions && self.dice.chance(35) {
            return self.division(sort, depth);
        }
        if self.profile.has_integers && self.profile.has_reals && self.dice.chance(25) {
            let (conversion, from) =
                if *sort == Sort::Int { ("to_int", Sort::Real) } else { ("to_real", Sort::Int) };
            return list![conversion, self.term(&from, depth)];
        }
        match (self.profile.numbers, self.dice.roll(8)) {
            (Numbers::IteTrees, 0..6) => self.ite_tree(sort, depth + 2),
            (Numbers::Differences, _) | (Numbers::Narrow, 0..4) => {
                list!["+", self.term(sort, depth), self.number(sort)]
            }
            (Numbers::Unbounded | Numbers::ZeroOne, 0..4) => self.weighted_sum(sort, depth),
            (_, 4) => list!["*", self.term(sort, depth), self.coefficient(sort)],
            _ => {
                let (operator, count) =
                    self.dice.pick(&[("+", 2), ("+", 2), ("+", 3), ("-", 1), ("-", 2), ("-", 3)]);
                Sexp::apply(operator, self.terms(count, sort, depth))
            }
        }
    }

    pub fn comparison(&mut self, sort: &Sort, depth: usize) -> Sexp {
        if self.profile.has_divisions && *sort == Sort::Real && self.dice.chance(15) {
            return list!["is_int", self.term(sort, depth)];
        }
        let relation = self.dice.pick(&["<", "<=", ">", ">=", "="]);
        match self.profile.numbers {
            Numbers::Differences => {
                list![relation, Sexp::apply("-", self.operands(2, sort, depth)), self.number(sort)]
            }
            Numbers::Unbounded | Numbers::ZeroOne => {
                let relation = if self.dice.chance(15) { "=" } else { relation };
                list![relation, self.weighted_sum(sort, depth.saturating_sub(1)), self.number(sort)]
            }
            Numbers::Narrow | Numbers::IteTrees => {
                let count = if self.dice.chance(10) { 3 } else { 2 };
                Sexp::apply(relation, self.operands(count, sort, depth))
            }
        }
    }

    /// Confines a number to a few values, which always include 1.
    pub fn narrow_range(&mut self, term: &Sexp, sort: &Sort) -> Sexp {
        let (least, most) = match self.profile.numbers {
            Numbers::ZeroOne => (0, 1),
            _ if self.profile.is_large => (0, self.dice.pick(&[3, 4, 6])),
            _ => self.dice.pick(&[(0, 1), (0, 1), (1, 2), (0, 2), (0, 2), (0, 3), (1, 1)]),
        };
        if self.dice.chance(if *sort == Sort::Real { 50 } else { 15 }) {
            Sexp::apply("or", (least..=most).map(|value| list!["=", term, numeral(value, sort)]))
        } else {
            list!["<=", numeral(least, sort), term, numeral(most, sort)]
        }
    }

    fn weighted_sum(&mut self, sort: &Sort, depth: usize) -> Sexp {
        let count = self.dice.between(2, if self.profile.numbers == Numbers::ZeroOne { 6 } else { 4 });
        Sexp::apply("+", (0..count).map(|_| list!["*", self.coefficient(sort), self.term(sort, depth)]))
    }

    fn ite_tree(&mut self, sort: &Sort, height: usize) -> Sexp {
        if height == 0 || self.dice.chance(20) {
            return if self.dice.chance(85) { self.number(sort) } else { self.constant(sort) };
        }
        let condition = if self.dice.chance(50) {
            self.constant(&Sort::Bool)
        } else {
            list![self.dice.pick(&["=", "<"]), self.constant(sort), self.number(sort)]
        };
        list!["ite", condition, self.ite_tree(sort, height - 1), self.ite_tree(sort, height - 1)]
    }

    fn division(&mut self, sort: &Sort, depth: usize) -> Sexp {
        let operator =
            if *sort == Sort::Int { self.dice.pick(&["div", "div", "mod", "mod", "abs"]) } else { "/" };
        let divisor = numeral(self.dice.pick(&[-3, -2, -1, 0, 0, 1, 2, 2, 3, 4, 7]), sort);
        let dividend = self.term(sort, depth);
        if operator == "abs" { list![operator, dividend] } else { list![operator, dividend, divisor] }
    }

    fn coefficient(&mut self, sort: &Sort) -> Sexp {
        let value = self.dice.signed(if self.profile.numbers == Numbers::Unbounded { 9 } else { 3 });
        self.spell(value, sort)
    }

    /// The value, or now and then a huge number or a fraction made from it.
    fn spell(&mut self, mut value: i128, sort: &Sort) -> Sexp {
        if self.profile.has_huge_numbers && self.dice.chance(25) {
            value += self.dice.pick(&[1, -1]) << self.dice.pick(&OVERFLOW_EXPONENTS);
        }
        if *sort == Sort::Real && self.dice.chance(20) {
            list!["/", numeral(value, sort), numeral(self.dice.pick(&[2, 2, 3, 10]), sort)]
        } else {
            numeral(value, sort)
        }
    }
}
