//! Random atoms, connectives and whole assertions.

use super::profile::Numbers;
use super::sorts::Sort;
use super::vocabulary::{Symbol, Vocabulary};
use crate::{Sexp, list};

const PERMUTATIONS_OF_THREE: [[usize; 3]; 6] =
    [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

impl Vocabulary {
    /// A formula to assert or assume.
    pub fn assertion(&mut self) -> Sexp {
        let depth = self.profile.depth;
        if self.profile.is_large {
            let length = self.dice.pick(&[2, 3, 3]);
            return self.clause(length, depth);
        }
        let sort = self.any_sort();
        match self.dice.roll(20) {
            // An equation that preprocessing can substitute.
            0 => list!["=", self.constant(&sort), self.term(&sort, depth)],
            1 => self.finite_domain(&sort),
            2..8 if self.profile.is_symmetric => self.finite_domain(&sort),
            2 if sort.is_number() && self.has_narrow_ranges() => {
                let term = self.application(&sort, 0).unwrap_or_else(|| self.constant(&sort));
                self.narrow_range(&term, &sort)
            }
            2..13 => self.literal(depth),
            13..17 => self.clause(2, depth),
            17 => self.clause(3, depth),
            _ => self.formula(depth),
        }
    }

    /// Ranges for the numeric constants from a place in the scope on. They can all hold at once.
    pub fn domains_of_symbols_from(&mut self, first: usize) -> Vec<Sexp> {
        let mut domains = Vec::new();
        for Symbol { name, result, .. } in self.scope.symbols.clone().split_off(first) {
            if result.is_number() && self.has_narrow_ranges() && self.dice.chance(90) {
                domains.push(self.narrow_range(&name, &result));
            }
        }
        domains
    }

    /// The formula under every permutation of the interchangeable constants, which it also keeps apart.
    pub fn symmetric_closure(&self, formula: &Sexp) -> Sexp {
        let Some((_, constants)) = self.interchangeable_constants() else { return formula.clone() };
        let mut images = Vec::from(PERMUTATIONS_OF_THREE.map(|permutation| {
            formula.rewrite(&mut |part| {
                let place = constants.iter().position(|constant| constant == part)?;
                Some(constants[permutation[place]].clone())
            })
        }));
        images.sort();
        images.dedup();
        images.push(Sexp::apply("distinct", constants));
        Sexp::apply("and", images)
    }

    pub fn formula(&mut self, depth: usize) -> Sexp {
        let Some(below) = depth.checked_sub(1) else { return self.literal(0) };
        let (connective, count) = match self.dice.roll(10) {
            0 => ("not", 1),
            1 => ("ite", 3),
            _ => (self.dice.pick(&["and", "or", "or", "=>", "xor", "="]), self.dice.pick(&[2, 2, 3])),
        };
        let parts =
            (0..count).map(|_| if self.dice.chance(30) { self.formula(below) } else { self.literal(below) });
        Sexp::apply(connective, parts)
    }

    pub fn atom(&mut self, depth: usize) -> Sexp {
        let sort = self.any_sort();
        let special = match self.dice.roll(20) {
            0..5 => self.applications_compared(depth),
            5..7 => self.application(&Sort::Bool, depth.saturating_sub(1)),
            7..9 => self.tester(depth),
            9 if sort != Sort::Bool => {
                let count = self.dice.between(3, 5);
                Some(Sexp::apply("distinct", self.operands(count, &sort, depth)))
            }
            _ => None,
        };
        special.unwrap_or_else(|| match sort {
            Sort::Bool => self.term(&sort, depth.saturating_sub(1)),
            Sort::Int | Sort::Real if self.profile.numbers != Numbers::Narrow || self.dice.chance(60) => {
                self.comparison(&sort, depth)
            }
            Sort::Bits(width) if self.dice.chance(45) => self.bit_comparison(&sort, width, depth),
            _ => {
                let count = if self.dice.chance(5) { 3 } else { 2 };
                Sexp::apply("=", self.operands(count, &sort, depth))
            }
        })
    }

    /// Terms to compare. They are seldom written alike, for then rewriting alone would decide the atom.
    pub fn operands(&mut self, count: usize, sort: &Sort, depth: usize) -> Vec<Sexp> {
        self.mostly_different(count, |this| this.term(sort, depth))
    }

    fn mostly_different(&mut self, count: usize, mut draw: impl FnMut(&mut Self) -> Sexp) -> Vec<Sexp> {
        let mut terms = Vec::new();
        while terms.len() < count {
            let term = draw(self);
            if !terms.contains(&term) || self.dice.chance(5) {
                terms.push(term);
            }
        }
        terms
    }

    fn literal(&mut self, depth: usize) -> Sexp {
        let atom = self.atom(depth);
        let negated_percent = if atom.head() == "distinct" { 15 } else { 45 };
        if self.dice.chance(negated_percent) { list!["not", atom] } else { atom }
    }

    fn clause(&mut self, length: usize, depth: usize) -> Sexp {
        Sexp::apply("or", (0..length).map(|_| self.literal(depth)))
    }

    /// One function at different arguments. Whether they can differ is for the arguments' theory to say.
    fn applications_compared(&mut self, depth: usize) -> Option<Sexp> {
        let function = self.dice.pick_from(&self.functions())?;
        let (relation, count) = match self.dice.roll(4) {
            0 if function.result.is_number() => ("<", 2),
            1 if function.result != Sort::Bool => ("distinct", 3),
            _ => ("distinct", 2),
        };
        let below = depth.checked_sub(1)?;
        Some(Sexp::apply(relation, self.mostly_different(count, |this| this.apply(&function, below))))
    }

    fn tester(&mut self, depth: usize) -> Option<Sexp> {
        let Symbol { name, result, .. } = self.dice.pick_from(&self.constructors)?.symbol;
        Some(list![list!["_", "is", name], self.term(&result, depth)])
    }

    /// A term equals one of a few constants.
    fn finite_domain(&mut self, sort: &Sort) -> Sexp {
        let (sort, values) = match self.interchangeable_constants() {
            Some(interchangeable) if self.profile.is_symmetric => interchangeable,
            _ => (sort.clone(), self.operands(3, sort, 0)),
        };
        let term = self.term(&sort, 1);
        Sexp::apply("or", values.iter().map(|value| list!["=", &term, value]))
    }

    /// The first three constants of the first sort that has so many and is not numeric.
    fn interchangeable_constants(&self) -> Option<(Sort, Vec<Sexp>)> {
        self.sorts.iter().filter(|sort| !sort.is_number()).find_map(|sort| {
            let constants = self.scope.symbols.iter().filter(|symbol| symbol.is_constant_of(sort));
            let names: Vec<Sexp> = constants.take(3).map(|symbol| symbol.name.clone()).collect();
            (names.len() == 3).then(|| (sort.clone(), names))
        })
    }

    fn has_narrow_ranges(&self) -> bool {
        matches!(self.profile.numbers, Numbers::Narrow | Numbers::ZeroOne)
    }
}
