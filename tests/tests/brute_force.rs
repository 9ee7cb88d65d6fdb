//! Small formulas over a function, bounded integers and arrays, against enumeration.
//!
//! Every variable, application and read is asserted to lie in 0..=2, and only such terms are indices and
//! elements. So a model is a finite table of cells. The oracle fills in a cell when evaluation first needs it,
//! and tries each value in turn.

use std::collections::BTreeMap;

use entente_tests::{Answer, Checker, Script, Sexp, list};
use fastrand::Rng;

const DECLARATIONS: &str = "
    (declare-const x Int) (declare-const y Int) (declare-fun f (Int) Int)
    (declare-const a (Array Int Int)) (declare-const b (Array Int Int))";
const GREATEST: i64 = 2;
/// No term reads or writes here, so this index stands for all the others.
const ELSEWHERE: i64 = GREATEST + 1;

/// A symbol at an argument or index. A variable is at 0.
type Cell<'a> = (&'a str, i64);

#[derive(Default)]
struct Oracle<'a> {
    cells: BTreeMap<Cell<'a>, i64>,
}

/// Evaluation fails with the first cell that it needs and that has no value yet.
impl<'a> Oracle<'a> {
    fn can_satisfy(&mut self, formulas: &'a [Sexp]) -> bool {
        let Some((first, rest)) = formulas.split_first() else { return true };
        let cell = match self.truth(first) {
            Ok(holds) => return holds && self.can_satisfy(rest),
            Err(cell) => cell,
        };
        // An element that is never read may lie outside the range. One such value for each array is enough.
        let outside = match cell.0 {
            "a" => Some(-1),
            "b" => Some(-2),
            _ => None,
        };
        let is_found = (0..=GREATEST).chain(outside).any(|value| {
            self.cells.insert(cell, value);
            self.can_satisfy(formulas)
        });
        self.cells.remove(&cell);
        is_found
    }

    fn truth(&self, formula: &'a Sexp) -> Result<bool, Cell<'a>> {
        Ok(match (formula.head(), &formula.items()[1..]) {
            ("not", [inner]) => !self.truth(inner)?,
            ("or", [left, right]) => self.truth(left)? || self.truth(right)?,
            ("<", [left, right]) => self.number(left)? < self.number(right)?,
            ("<=", [least, term, most]) => {
                (self.number(least)?..=self.number(most)?).contains(&self.number(term)?)
            }
            ("=", [left, right]) if is_array(left) => self.are_equal_arrays(left, right)?,
            ("=", [left, right]) => self.number(left)? == self.number(right)?,
            _ => unreachable!("{formula} is never generated"),
        })
    }

    fn number(&self, term: &'a Sexp) -> Result<i64, Cell<'a>> {
        match (term.head(), term) {
            (_, Sexp::Atom(text)) => text.parse().or_else(|_| self.cell((text, 0))),
            ("f", Sexp::List(items)) => self.cell(("f", self.number(&items[1])?)),
            ("select", Sexp::List(items)) => self.element(&items[1], self.number(&items[2])?),
            ("+", Sexp::List(items)) => Ok(self.number(&items[1])? + self.number(&items[2])?),
            _ => unreachable!("{term} is never generated"),
        }
    }

    fn element(&self, array: &'a Sexp, index: i64) -> Result<i64, Cell<'a>> {
        match array {
            Sexp::Atom(name) => self.cell((name, index)),
            Sexp::List(store) if self.number(&store[2])? == index => self.number(&store[3]),
            Sexp::List(store) => self.element(&store[1], index),
        }
    }

    fn are_equal_arrays(&self, left: &'a Sexp, right: &'a Sexp) -> Result<bool, Cell<'a>> {
        for index in 0..=ELSEWHERE {
            if self.element(left, index)? != self.element(right, index)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn cell(&self, cell: Cell<'a>) -> Result<i64, Cell<'a>> {
        self.cells.get(&cell).copied().ok_or(cell)
    }
}

fn is_array(term: &Sexp) -> bool {
    term.head() == "store" || matches!(term.as_atom(), Some("a" | "b"))
}

/// Random formulas. Each comes after the ranges of its terms, so that the oracle prunes early.
struct Problem {
    rng: Rng,
    formulas: Vec<Sexp>,
}

impl Problem {
    fn draw(seed: u64) -> Vec<Sexp> {
        let mut problem = Self { rng: Rng::with_seed(seed), formulas: Vec::new() };
        for _ in 0..problem.rng.u32(7..14) {
            let mut formula = problem.literal();
            if problem.rng.u32(..4) == 0 {
                formula = list!["or", formula, problem.literal()];
            }
            problem.formulas.push(formula);
        }
        problem.formulas
    }

    fn literal(&mut self) -> Sexp {
        let atom = match self.rng.u32(..6) {
            0 => list!["=", self.array(1), self.array(1)],
            1 => list!["<", self.sum(1), self.sum(1)],
            _ => list!["=", self.sum(1), self.bounded(1)],
        };
        if self.rng.bool() { list!["not", atom] } else { atom }
    }

    fn sum(&mut self, depth: u32) -> Sexp {
        if self.rng.u32(..4) == 0 {
            list!["+", self.bounded(depth), self.bounded(0)]
        } else {
            self.bounded(depth)
        }
    }

    fn bounded(&mut self, depth: u32) -> Sexp {
        let term = match self.rng.u32(..5) {
            0 | 1 if depth > 0 => list!["f", self.sum(depth - 1)],
            2 | 3 if depth > 0 => list!["select", self.array(depth), self.bounded(depth - 1)],
            _ => self.rng.choice(["x", "y", "x", "y", "0", "1"]).unwrap().into(),
        };
        let range = list!["<=", "0", &term, GREATEST.to_string()];
        if !self.formulas.contains(&range) {
            self.formulas.push(range);
        }
        term
    }

    fn array(&mut self, depth: u32) -> Sexp {
        if depth > 0 && self.rng.bool() {
            list!["store", self.array(depth - 1), self.bounded(0), self.bounded(depth - 1)]
        } else {
            self.rng.choice(["a", "b"]).unwrap().into()
        }
    }
}

#[test]
fn mixed_formulas_agree_with_enumeration() {
    const PROBLEMS: u64 = 300;
    let mut satisfiable = 0;
    for seed in 0..PROBLEMS {
        let formulas = Problem::draw(seed);
        let is_satisfiable = Oracle::default().can_satisfy(&formulas);
        satisfiable += u64::from(is_satisfiable);
        let mut script = Script::parse(DECLARATIONS).unwrap();
        script.commands.extend(formulas.iter().map(|formula| list!["assert", formula]));
        script.commands.push(list!["check-sat"]);
        let seen = Checker::default().check(&script).unwrap_or_else(|failure| panic!("{failure}\n{script}"));
        assert_eq!(seen.answers, [if is_satisfiable { Answer::Sat } else { Answer::Unsat }], "{script}");
    }
    assert!((PROBLEMS / 4..PROBLEMS * 3 / 4).contains(&satisfiable), "{satisfiable} are satisfiable");
}
