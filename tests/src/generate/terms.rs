//! Random terms of a given sort: what all sorts have in common, and arrays and datatypes.
//!
//! A method that returns an `Option` has nothing to offer when the script lacks the symbols for it.

use super::sorts::{Constructor, Sort};
use super::vocabulary::{Symbol, Vocabulary};
use crate::{Sexp, list};

/// Larger terms are not used again, or terms would grow without end.
const LARGEST_REUSED: usize = 16;

impl Vocabulary {
    pub fn term(&mut self, sort: &Sort, depth: usize) -> Sexp {
        let Some(below) = depth.checked_sub(1) else { return self.leaf(sort) };
        let term = match self.dice.roll(20) {
            0..3 => return self.leaf(sort),
            3..6 => return self.earlier_term(sort).unwrap_or_else(|| self.leaf(sort)),
            6..14 => self.application(sort, below),
            14 => Some(list!["ite", self.atom(below), self.term(sort, below), self.term(sort, below)]),
            15 if self.profile.has_binders => Some(self.binding(sort, below)),
            16 if self.profile.has_binders => self.case_split(sort, below),
            _ => None,
        };
        let term = term.unwrap_or_else(|| self.operation(sort, below));
        if (2..=LARGEST_REUSED).contains(&term.size()) {
            self.scope.terms.push((sort.clone(), term.clone()));
        }
        term
    }

    pub fn terms(&mut self, count: usize, sort: &Sort, depth: usize) -> Vec<Sexp> {
        (0..count).map(|_| self.term(sort, depth)).collect()
    }

    pub fn constant(&mut self, sort: &Sort) -> Sexp {
        let single_use = self.scope.single_use.iter().position(|symbol| symbol.result == *sort);
        if let Some(place) = single_use.filter(|_| self.dice.chance(15)) {
            return self.scope.single_use.swap_remove(place).name;
        }
        let constants = self.scope.symbols.iter().filter(|symbol| symbol.is_constant_of(sort));
        self.dice.pick_from(constants).expect("every sort has constants").name
    }

    /// A function, an array read or a selector: a term through which theories meet.
    pub fn application(&mut self, sort: &Sort, depth: usize) -> Option<Sexp> {
        let mut functions = self.functions();
        functions.retain(|function| function.result == *sort);
        let function = self.dice.pick_from(&functions)?;
        Some(self.apply(&function, depth))
    }

    /// Every function and macro in scope, and `select` and the selectors as if they were functions.
    pub fn functions(&self) -> Vec<Symbol> {
        let mut functions: Vec<Symbol> =
            self.scope.symbols.iter().filter(|symbol| !symbol.parameters.is_empty()).cloned().collect();
        for array in &self.sorts {
            if let Some((index, element)) = array.array_parts().cloned() {
                let parameters = vec![array.clone(), index];
                functions.push(Symbol { name: "select".into(), parameters, result: element });
            }
        }
        for Constructor { symbol, selectors } in &self.constructors {
            for (name, result) in selectors.iter().cloned().zip(symbol.parameters.iter().cloned()) {
                functions.push(Symbol { name, parameters: vec![symbol.result.clone()], result });
            }
        }
        functions
    }

    pub fn apply(&mut self, function: &Symbol, depth: usize) -> Sexp {
        let arguments = function.parameters.iter().map(|sort| {
            // Otherwise shallow scripts would never read from a store, or pass on a sum.
            if self.dice.chance(20) { self.operation(sort, 0) } else { self.term(sort, depth) }
        });
        Sexp::apply(&function.name, arguments)
    }

    fn leaf(&mut self, sort: &Sort) -> Sexp {
        match sort {
            Sort::Int | Sort::Real if self.dice.chance(20) => self.number(sort),
            &Sort::Bits(width) if self.dice.chance(20) => self.word(width),
            Sort::Bool if self.dice.chance(8) => self.dice.pick(&["true", "false"]).into(),
            _ => self.constant(sort),
        }
    }

    fn earlier_term(&mut self, sort: &Sort) -> Option<Sexp> {
        self.dice.pick_from(self.scope.terms.iter().filter(|entry| entry.0 == *sort).map(|entry| &entry.1))
    }

    /// An operation of the theory that the sort belongs to.
    fn operation(&mut self, sort: &Sort, depth: usize) -> Sexp {
        match sort {
            Sort::Bool => self.formula(depth),
            Sort::Int => self.converted_bits(depth).unwrap_or_else(|| self.arithmetic(sort, depth)),
            Sort::Real => self.arithmetic(sort, depth),
            &Sort::Bits(width) => self.bit_operation(width, depth),
            Sort::Array(parts) if self.profile.has_constant_arrays && self.dice.chance(35) => {
                list![list!["as", "const", sort], self.term(&parts.1, depth)]
            }
            Sort::Array(parts) => {
                let inner =
                    if self.dice.chance(25) { self.operation(sort, 0) } else { self.term(sort, depth) };
                list!["store", inner, self.term(&parts.0, depth), self.term(&parts.1, depth)]
            }
            Sort::Named(_) => self.construction(sort, depth).unwrap_or_else(|| self.constant(sort)),
        }
    }

    fn construction(&mut self, sort: &Sort, depth: usize) -> Option<Sexp> {
        let own = self.constructors.iter().filter(|each| each.symbol.result == *sort);
        let constructor = self.dice.pick_from(own)?;
        let fields = constructor.symbol.parameters.iter().map(|field| self.term(field, depth));
        Some(Sexp::apply(constructor.written_name(), fields))
    }

    /// A parallel `let`, whose first variable may hide a constant.
    fn binding(&mut self, sort: &Sort, depth: usize) -> Sexp {
        let sorts: Vec<Sort> = (0..self.dice.between(1, 2)).map(|_| self.any_sort()).collect();
        let mut variables = self.fresh_variables(&sorts);
        if self.dice.chance(30) {
            variables[0].name = self.constant(&sorts[0]);
        }
        let bindings = variables.iter().map(|each| list![&each.name, self.term(&each.result, depth)]);
        list!["let", Sexp::list(bindings), self.term_under(&variables, sort, depth + 1)]
    }

    /// A `match`, whose last case may be a variable.
    fn case_split(&mut self, sort: &Sort, depth: usize) -> Option<Sexp> {
        let datatype = self.dice.pick_from(&self.constructors)?.symbol.result;
        let mut constructors = self.constructors.clone();
        constructors.retain(|constructor| constructor.symbol.result == datatype);
        self.dice.shuffle(&mut constructors);
        let mut cases = Vec::new();
        for Constructor { symbol, .. } in constructors {
            if !cases.is_empty() && self.dice.chance(30) {
                let rest = self.fresh_variables(&[symbol.result]);
                cases.push(list![&rest[0].name, self.term_under(&rest, sort, depth)]);
                break;
            }
            let fields = self.fresh_variables(&symbol.parameters);
            let pattern = Sexp::apply(symbol.name, fields.iter().map(|field| field.name.clone()));
            cases.push(list![pattern, self.term_under(&fields, sort, depth)]);
        }
        Some(list!["match", self.term(&datatype, depth), Sexp::list(cases)])
    }
}
