//! Ties: two formulas, one about each copy of a constant, that together make the copies equal.
//!
//! Neither formula has the other's copy, or restricts its own. They meet in fresh constants, the links.

use super::Cutter;
use crate::generate::arithmetic::numeral;
use crate::generate::profile::Numbers;
use crate::generate::sorts::{Constructor, Sort};
use crate::{Sexp, list};

type Copies<'a> = [&'a Sexp; 2];
type Tie = fn(&mut Cutter, &Sort, Copies) -> Option<[Sexp; 2]>;

const TIES: [Tie; 10] = [
    Cutter::by_offset,
    Cutter::by_cycle_of_bounds,
    Cutter::by_rounding,
    Cutter::by_floor,
    Cutter::by_shared_function,
    Cutter::by_local_functions,
    Cutter::by_array_cell,
    Cutter::by_extensionality,
    Cutter::by_constructor,
    Cutter::by_exclusion,
];

impl Cutter {
    pub(super) fn tie(&mut self, sort: &Sort, copies: Copies) -> [Sexp; 2] {
        let mut ties = TIES;
        self.dice().shuffle(&mut ties);
        let tried = if self.dice().chance(15) { 0 } else { ties.len() };
        ties[..tried].iter().find_map(|tie| tie(self, sort, copies)).unwrap_or_else(|| {
            let link = self.link(sort);
            copies.map(|copy| list!["=", copy, &link])
        })
    }

    /// `x + 3 = s`, or as two inequalities.
    fn by_offset(&mut self, sort: &Sort, copies: Copies) -> Option<[Sexp; 2]> {
        sort.is_number().then(|| {
            let (link, offset) = (self.link(sort), numeral(self.dice().signed(2), sort));
            copies.map(|copy| {
                let sum = list!["+", copy, &offset];
                if self.dice().chance(30) { list!["=", sum, &link] } else { list!["<=", &link, sum, &link] }
            })
        })
    }

    /// `s ≤ x ≤ t` and `t ≤ y ≤ s`: neither side knows its copy to equal a shared term.
    fn by_cycle_of_bounds(&mut self, sort: &Sort, [x, y]: Copies) -> Option<[Sexp; 2]> {
        sort.is_number().then(|| {
            let (s, t) = (self.link(sort), self.link(sort));
            [list!["<=", &s, x, &t], list!["<=", t, y, s]]
        })
    }

    /// `2x ≤ s ≤ 2x + 1`, or with one link for each direction.
    fn by_rounding(&mut self, sort: &Sort, [x, y]: Copies) -> Option<[Sexp; 2]> {
        (*sort == Sort::Int && self.vocabulary.profile.numbers != Numbers::Differences).then(|| {
            let (factor, s) = (self.dice().pick(&[2, 2, 3, 5]), self.link(sort));
            let t = if self.dice().chance(50) { self.link(sort) } else { s.clone() };
            [(x, &s, &t), (y, &t, &s)].map(|(copy, above, below)| {
                let multiple = list!["*", factor.to_string(), copy];
                let last = list!["+", &multiple, (factor - 1).to_string()];
                list!["and", list!["<=", multiple, above], list!["<=", below, last]]
            })
        })
    }

    /// `x ≤ s < x + 1` for a real `s`.
    fn by_floor(&mut self, sort: &Sort, copies: Copies) -> Option<[Sexp; 2]> {
        (*sort == Sort::Int && self.vocabulary.profile.has_reals).then(|| {
            let link = self.link(&Sort::Real);
            copies.map(|copy| {
                let floor = list!["to_real", copy];
                list!["and", list!["<=", &floor, &link], list!["<", &link, list!["+", floor, "1.0"]]]
            })
        })
    }

    /// `x = f(u)` and `y = f(v)`, where `u` and `v` are tied in turn.
    fn by_shared_function(&mut self, sort: &Sort, [x, y]: Copies) -> Option<[Sexp; 2]> {
        (self.vocabulary.profile.has_functions && self.dice().chance(50)).then(|| {
            let domain = self.vocabulary.any_sort();
            let function = self.declare("g", std::slice::from_ref(&domain), sort);
            let (u, v) = (self.local(&domain), self.local(&domain));
            let [of_u, of_v] = self.tie(&domain, [&u, &v]);
            [(x, u, of_u), (y, v, of_v)]
                .map(|(copy, argument, tie)| list!["and", list!["=", copy, list![&function, argument]], tie])
        })
    }

    /// `x = h(x) = s`, with an `h` for each side.
    fn by_local_functions(&mut self, sort: &Sort, copies: Copies) -> Option<[Sexp; 2]> {
        (self.vocabulary.profile.has_functions && self.dice().chance(30)).then(|| {
            let link = self.link(sort);
            copies.map(|copy| {
                let function = self.declare("h", std::slice::from_ref(sort), sort);
                list!["=", copy, list![function, copy], &link]
            })
        })
    }

    /// `s = store(a, i, x)` and `y = s[i]`.
    fn by_array_cell(&mut self, sort: &Sort, [x, y]: Copies) -> Option<[Sexp; 2]> {
        let array = self.sort_where(|array| array.array_parts().is_some_and(|parts| parts.1 == *sort))?;
        let (link, place) = (self.link(&array), self.link(&array.array_parts()?.0));
        let stored = list!["store", self.local(&array), &place, x];
        Some([list!["=", &link, stored], list!["=", y, list!["select", link, place]]])
    }

    /// An array agrees with `s` except at `i`, and holds `v` there.
    fn by_extensionality(&mut self, sort: &Sort, copies: Copies) -> Option<[Sexp; 2]> {
        let (index, element) = sort.array_parts()?;
        let (link, place, value) = (self.link(sort), self.link(index), self.link(element));
        Some(copies.map(|copy| {
            let elsewhere = list!["=", &link, list!["store", copy, &place, self.local(element)]];
            list!["and", elsewhere, list!["=", list!["select", copy, &place], &value]]
        }))
    }

    /// `s = cons(x, u)`.
    fn by_constructor(&mut self, sort: &Sort, copies: Copies) -> Option<[Sexp; 2]> {
        let holders =
            self.vocabulary.constructors.iter().filter(|each| each.symbol.parameters.contains(sort));
        let constructor = self.vocabulary.dice.pick_from(holders)?;
        let field = constructor.symbol.parameters.iter().position(|field| field == sort)?;
        let link = self.link(&constructor.symbol.result);
        Some(copies.map(|copy| self.holds(&link, &constructor, field, copy)))
    }

    /// In a sort of `n` values, a copy is the one that `n - 1` links leave.
    fn by_exclusion(&mut self, sort: &Sort, copies: Copies) -> Option<[Sexp; 2]> {
        let size = self.size_of(sort, 4).filter(|&size| size > 1)?;
        let links: Vec<Sexp> = (1..size).map(|_| self.link(sort)).collect();
        Some(copies.map(|copy| Sexp::apply("distinct", links.iter().chain([copy]).cloned())))
    }

    /// Says that `whole` is made by the constructor, with `part` in one field.
    pub(super) fn holds(
        &mut self,
        whole: &Sexp,
        constructor: &Constructor,
        field: usize,
        part: &Sexp,
    ) -> Sexp {
        let Constructor { symbol, selectors } = constructor;
        if self.dice().chance(35) {
            let is_made_so = list![list!["_", "is", &symbol.name], whole];
            return list!["and", is_made_so, list!["=", list![&selectors[field], whole], part]];
        }
        let fields = symbol.parameters.iter().enumerate();
        let fields = fields.map(|(place, sort)| if place == field { part.clone() } else { self.local(sort) });
        list!["=", whole, Sexp::apply(constructor.written_name(), fields)]
    }

    fn link(&mut self, sort: &Sort) -> Sexp {
        self.declare("s", &[], sort)
    }

    fn local(&mut self, sort: &Sort) -> Sexp {
        self.declare("l", &[], sort)
    }
}
