//! Contradictions that random formulas seldom hold, each of which needs one kind of theory reasoning.
//!
//! A motif is `None` when the problem lacks the sorts for it.

use super::Cutter;
use crate::generate::arithmetic::numeral;
use crate::generate::profile::Numbers;
use crate::generate::sorts::Sort;
use crate::{Sexp, list};

type Motif = fn(&mut Cutter) -> Option<Vec<Sexp>>;

const MOTIFS: [(&str, Motif); 8] = [
    ("congruence", Cutter::congruence),
    ("negative cycle", Cutter::negative_cycle),
    ("divisibility", Cutter::divisibility),
    ("read over write", Cutter::read_over_write),
    ("extensionality", Cutter::commuted_stores),
    ("joined constant arrays", Cutter::joined_constant_arrays),
    ("constructor cycle", Cutter::constructor_cycle),
    ("pigeonhole", Cutter::pigeonhole),
];

const MOST_PIGEONHOLES: usize = 4;

impl Cutter {
    pub(super) fn motif(&mut self) -> Option<Vec<Sexp>> {
        let mut motifs = MOTIFS;
        self.dice().shuffle(&mut motifs);
        let (name, formulas) = motifs.into_iter().find_map(|(name, motif)| Some((name, motif(self)?)))?;
        self.features.push(name);
        Some(formulas)
    }

    fn congruence(&mut self) -> Option<Vec<Sexp>> {
        let functions = self.vocabulary.functions();
        let function = self.dice().pick_from(&functions)?;
        let arguments = function.parameters.iter().map(|sort| self.operand(sort));
        let application = Sexp::apply(&function.name, arguments);
        let value = self.constant(&function.result);
        Some(vec![list!["=", &application, &value], list!["distinct", application, value]])
    }

    fn negative_cycle(&mut self) -> Option<Vec<Sexp>> {
        let sort = self.sort_where(Sort::is_number)?;
        let mut steps: Vec<i128> = (0..self.dice().between(2, 5)).map(|_| self.dice().signed(5)).collect();
        steps.push(-steps.iter().sum::<i128>());
        let nodes = self.several(steps.len(), &sort);
        let edge = |(place, &step)| {
            let difference = list!["-", &nodes[place], &nodes[(place + 1) % nodes.len()]];
            list![if place == 0 { "<" } else { "<=" }, difference, numeral(step, &sort)]
        };
        Some(steps.iter().enumerate().map(edge).collect())
    }

    /// One sum lies in two disjoint ranges of remainders.
    fn divisibility(&mut self) -> Option<Vec<Sexp>> {
        let profile = self.vocabulary.profile;
        if !profile.has_integers || profile.numbers == Numbers::Differences {
            return None;
        }
        let modulus = self.dice().between(2, 7);
        let border = self.dice().between(1, modulus - 1);
        let sum = list!["+", self.constant(&Sort::Int), self.operand(&Sort::Int)];
        let ranges = [(0, border - 1), (border, modulus - 1)].map(|(least, most)| {
            let remainder = if profile.has_divisions && self.dice().chance(50) {
                list!["mod", &sum, modulus.to_string()]
            } else {
                list!["-", &sum, list!["*", modulus.to_string(), self.constant(&Sort::Int)]]
            };
            list!["<=", least.to_string(), remainder, most.to_string()]
        });
        Some(ranges.into())
    }

    fn read_over_write(&mut self) -> Option<Vec<Sexp>> {
        let (sort, index, element) = self.array_sort()?;
        let (mut array, place, value) = (self.constant(&sort), self.constant(&index), self.operand(&element));
        let mut formulas = vec![list!["=", list!["select", &array, &place], &value]];
        for _ in 0..self.dice().between(1, 3) {
            let (next, other) = (self.constant(&sort), self.constant(&index));
            let (from, to) = if self.dice().chance(70) { (&array, &next) } else { (&next, &array) };
            formulas.push(list!["=", to, list!["store", from, &other, self.operand(&element)]]);
            formulas.push(list!["distinct", other, &place]);
            array = next;
        }
        formulas.push(list!["distinct", list!["select", array, place], value]);
        Some(formulas)
    }

    /// The same writes to different places, in two orders.
    fn commuted_stores(&mut self) -> Option<Vec<Sexp>> {
        let (sort, index, element) = self.array_sort()?;
        let count = self.dice().pick(&[2, 2, 3]);
        let places = self.several(count, &index);
        let mut writes: Vec<_> = places.iter().map(|place| (place, self.operand(&element))).collect();
        let (base, ends) = (self.constant(&sort), self.several(2, &sort));
        let mut formulas = pairwise_distinct(&places);
        for end in &ends {
            let write = |array, (place, value): &(&Sexp, Sexp)| {
                let stored = list!["store", array, *place, value];
                self.vocabulary.scope.terms.push((sort.clone(), stored.clone()));
                stored
            };
            formulas.push(list!["=", end, writes.iter().fold(base.clone(), write)]);
            writes.reverse();
        }
        let functions = self.vocabulary.functions();
        let observers = functions.iter().filter(|function| function.parameters == [sort.clone()]);
        formulas.push(match self.dice().pick_from(observers) {
            Some(observer) => {
                list!["distinct", list![&observer.name, &ends[0]], list![&observer.name, &ends[1]]]
            }
            None => Sexp::apply("distinct", ends),
        });
        Some(formulas)
    }

    /// Two writes cannot cover infinitely many indices, so the arrays have the same default.
    fn joined_constant_arrays(&mut self) -> Option<Vec<Sexp>> {
        let (sort, index, element) = self.array_sort()?;
        if !self.vocabulary.profile.has_constant_arrays || !index.is_number() {
            return None;
        }
        let (array, defaults) = (self.constant(&sort), self.several(2, &element));
        let mut formulas = pairwise_distinct(&defaults);
        for default in defaults {
            let filled = list![list!["as", "const", &sort], default];
            formulas.push(list![
                "=",
                &array,
                list!["store", filled, self.constant(&index), self.operand(&element)]
            ]);
        }
        Some(formulas)
    }

    fn constructor_cycle(&mut self) -> Option<Vec<Sexp>> {
        let constructors = self.vocabulary.constructors.clone();
        let recursive =
            constructors.iter().filter(|each| each.symbol.parameters.contains(&each.symbol.result));
        let constructor = self.dice().pick_from(recursive)?;
        let (sort, length) = (&constructor.symbol.result, self.dice().between(2, 4));
        let field = constructor.symbol.parameters.iter().position(|field| field == sort)?;
        let nodes = self.several(length, sort);
        let link =
            |place: usize| self.holds(&nodes[place], &constructor, field, &nodes[(place + 1) % length]);
        Some((0..length).map(link).collect())
    }

    fn pigeonhole(&mut self) -> Option<Vec<Sexp>> {
        let sorts = self.vocabulary.sorts.iter();
        let small: Vec<_> =
            sorts.filter_map(|sort| Some((sort.clone(), self.size_of(sort, MOST_PIGEONHOLES)?))).collect();
        let (sort, size) = self.dice().pick_from(&small).filter(|&(_, size)| size > 1)?;
        Some(pairwise_distinct(&self.several(size + 1, &sort)))
    }

    /// A constant, or now and then a random term.
    fn operand(&mut self, sort: &Sort) -> Sexp {
        if self.dice().chance(25) { self.vocabulary.term(sort, 1) } else { self.constant(sort) }
    }

    fn several(&mut self, count: usize, sort: &Sort) -> Vec<Sexp> {
        (0..count).map(|_| self.constant(sort)).collect()
    }

    fn array_sort(&mut self) -> Option<(Sort, Sort, Sort)> {
        let sort = self.sort_where(|sort| sort.array_parts().is_some())?;
        let (index, element) = sort.array_parts()?.clone();
        Some((sort, index, element))
    }
}

fn pairwise_distinct(terms: &[Sexp]) -> Vec<Sexp> {
    let pairs = (0..terms.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
    pairs.map(|(earlier, later)| list!["distinct", &terms[earlier], &terms[later]]).collect()
}
