//! Dealing formulas out to partitions, and giving these their own copies of constants.

use super::{Cut, Cutter};
use crate::Sexp;
use crate::generate::vocabulary::Symbol;

const MOST_PARTITIONS: usize = 6;

impl Cutter {
    /// Nothing if there are too few formulas.
    pub(super) fn cut(&mut self, mut formulas: Vec<Sexp>) -> Option<Cut> {
        // Kept in their order, formulas that are about the same symbols go to neighbours.
        if self.dice().chance(60) {
            self.dice().shuffle(&mut formulas);
        }
        let has_background = formulas.len() > 2 && self.dice().chance(25);
        let background = if has_background { formulas.pop() } else { None };
        let count = self.dice().between(2, MOST_PARTITIONS).min(formulas.len());
        let mut parts = vec![Vec::new(); count];
        let total = formulas.len();
        for (place, formula) in formulas.into_iter().enumerate() {
            parts[place * count / total].push(formula);
        }
        for _ in 0..self.dice().pick(&[0, 0, 1, 3]) {
            let part = self.dice().between(0, count - 1);
            parts[part].push(self.vocabulary.assertion());
        }
        parts.push(background.into_iter().collect());
        let percent = self.dice().pick(&[0, 30, 60, 100, 100]);
        for constant in self.constants.clone() {
            if self.dice().chance(percent) {
                self.privatize(&constant, &mut parts);
            }
        }
        let background = parts.pop()?;
        (count >= 2).then_some(Cut { partitions: parts, background })
    }

    /// Each part that has the constant gets a copy, tied to that of the part before.
    fn privatize(&mut self, Symbol { name, result: sort, .. }: &Symbol, parts: &mut [Vec<Sexp>]) {
        let mut previous: Option<(usize, Sexp)> = None;
        for part in 0..parts.len() {
            if !parts[part].iter().any(|formula| formula.contains(name)) {
                continue;
            }
            let mut copy = name.clone();
            if let Some((neighbour, original)) = previous {
                copy = self.declare(&format!("{name}_"), &[], sort);
                parts[part].iter_mut().for_each(|formula| *formula = formula.replace(name, &copy));
                let [theirs, ours] = self.tie(sort, [&original, &copy]);
                parts[neighbour].push(theirs);
                parts[part].push(ours);
            }
            previous = Some((part, copy));
        }
    }
}
