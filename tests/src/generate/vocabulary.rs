//! What a script has declared, from which its terms are drawn.

use super::dice::Dice;
use super::profile::Profile;
use super::sorts::{Constructor, Sort};
use crate::{Sexp, list};

/// A constant, function, macro or bound variable.
#[derive(Clone)]
pub(super) struct Symbol {
    pub name: Sexp,
    pub parameters: Vec<Sort>,
    pub result: Sort,
}

/// All that a `pop` or the end of a binder takes back.
#[derive(Clone, Default)]
pub(super) struct Scope {
    pub symbols: Vec<Symbol>,
    /// Constants that have not occurred yet, and will at most once.
    pub single_use: Vec<Symbol>,
    /// Compound terms made so far. Using them again is what ties formulas together.
    pub terms: Vec<(Sort, Sexp)>,
}

pub(super) struct Vocabulary {
    pub profile: Profile,
    pub dice: Dice,
    /// Every sort but `Bool`.
    pub sorts: Vec<Sort>,
    pub constructors: Vec<Constructor>,
    pub scope: Scope,
    names_made: usize,
}

impl Symbol {
    pub fn constant(name: Sexp, sort: Sort) -> Self {
        Self { name, parameters: Vec::new(), result: sort }
    }

    pub fn is_constant_of(&self, sort: &Sort) -> bool {
        self.parameters.is_empty() && self.result == *sort
    }

    pub fn declaration(&self) -> Sexp {
        if self.parameters.is_empty() {
            list!["declare-const", &self.name, &self.result]
        } else {
            list!["declare-fun", &self.name, Sexp::list(self.parameters.iter().map(Sexp::from)), &self.result]
        }
    }
}

impl Vocabulary {
    pub fn new(profile: Profile, dice: Dice) -> Self {
        let scope = Scope::default();
        Self { profile, dice, sorts: Vec::new(), constructors: Vec::new(), scope, names_made: 0 }
    }

    pub fn fresh_name(&mut self, stem: &str) -> Sexp {
        self.names_made += 1;
        format!("{stem}{}", self.names_made).into()
    }

    /// Declares some constants of every sort.
    pub fn declare_constants(&mut self) -> Vec<Sexp> {
        let mut commands = Vec::new();
        for sort in self.sorts.clone().into_iter().chain([Sort::Bool]) {
            let (stem, count) = match sort {
                Sort::Bool if self.sorts.is_empty() && self.profile.is_large => ("p", 60),
                Sort::Int | Sort::Real if self.profile.is_large => ("x", self.dice.between(5, 10)),
                Sort::Bool => ("p", self.dice.between(1, 3)),
                Sort::Int | Sort::Real => ("x", self.dice.between(2, 4)),
                Sort::Bits(_) => ("b", if self.profile.is_large { 6 } else { self.dice.between(2, 4) }),
                Sort::Named(_) if self.profile.is_symmetric => ("u", self.dice.between(4, 6)),
                Sort::Named(_) => ("u", self.dice.between(2, 4)),
                Sort::Array(_) => ("a", self.dice.between(1, 3)),
            };
            for _ in 0..count {
                let constant = Symbol::constant(self.fresh_name(stem), sort.clone());
                commands.push(constant.declaration());
                self.scope.symbols.push(constant);
            }
            for _ in 0..if self.profile.has_single_use_constants { 3 } else { 0 } {
                let constant = Symbol::constant(self.fresh_name("once"), sort.clone());
                commands.push(constant.declaration());
                self.scope.single_use.push(constant);
            }
        }
        commands
    }

    /// Declares functions and predicates, and defines macros.
    pub fn declare_functions(&mut self) -> Vec<Sexp> {
        let mut commands = Vec::new();
        for _ in 0..if self.profile.has_functions { self.dice.between(1, 3) } else { 0 } {
            let function = self.any_function("f");
            commands.push(function.declaration());
            self.scope.symbols.push(function);
        }
        for _ in 0..if self.profile.has_binders { self.dice.between(0, 2) } else { 0 } {
            let function = self.any_function("m");
            let variables = self.fresh_variables(&function.parameters);
            let body = self.term_under(&variables, &function.result, 2);
            let parameters = variables.iter().map(|variable| list![&variable.name, &variable.result]);
            commands.push(list![
                "define-fun",
                &function.name,
                Sexp::list(parameters),
                &function.result,
                body
            ]);
            self.scope.symbols.push(function);
        }
        commands
    }

    pub fn fresh_variables(&mut self, sorts: &[Sort]) -> Vec<Symbol> {
        sorts.iter().map(|sort| Symbol::constant(self.fresh_name("v"), sort.clone())).collect()
    }

    /// A term in which `variables` are bound.
    pub fn term_under(&mut self, variables: &[Symbol], sort: &Sort, depth: usize) -> Sexp {
        let (symbols, terms) = (self.scope.symbols.len(), self.scope.terms.len());
        // Several copies, so that the variables are likelier than the constants.
        self.scope.symbols.extend(std::iter::repeat_n(variables, 3).flatten().cloned());
        let term = self.term(sort, depth);
        self.scope.symbols.truncate(symbols);
        self.scope.terms.truncate(terms);
        term
    }

    fn any_function(&mut self, stem: &str) -> Symbol {
        let parameters = (0..self.dice.pick(&[1, 1, 1, 2, 2, 3])).map(|_| self.any_sort()).collect();
        Symbol { name: self.fresh_name(stem), parameters, result: self.any_sort() }
    }
}
