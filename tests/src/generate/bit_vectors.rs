//! Random terms and atoms over bit-vectors.

use super::dice::Dice;
use super::sorts::Sort;
use super::vocabulary::Vocabulary;
use crate::{Sexp, list};

/// Beyond this width a product or a quotient of two unknowns is too hard for a quick test.
const WIDEST_NONLINEAR: usize = 6;

const BITWISE: [&str; 6] = ["bvand", "bvor", "bvxor", "bvnand", "bvnor", "bvxnor"];
const NONLINEAR: [&str; 8] = ["bvmul", "bvmul", "bvmul", "bvudiv", "bvurem", "bvsdiv", "bvsrem", "bvsmod"];
const SHIFTS: [&str; 3] = ["bvshl", "bvlshr", "bvashr"];
const ORDERS: [&str; 8] = ["bvult", "bvule", "bvugt", "bvuge", "bvslt", "bvsle", "bvsgt", "bvsge"];
const OVERFLOWS: [&str; 5] = ["bvuaddo", "bvsaddo", "bvusubo", "bvssubo", "bvsdivo"];

/// Two widths, which may be one. Most are so narrow that values run out; the others lie at the edges of words.
pub(super) fn draw_widths(dice: &mut Dice) -> [usize; 2] {
    let second = dice.pick(&[1, 1, 2, 2, 3, 3, 4, 5, 6, 8]);
    [if dice.chance(15) { dice.pick(&[16, 31, 32, 33, 63, 64, 65]) } else { dice.between(1, 4) }, second]
}

fn indexed(name: &str, indices: &[usize], operand: Sexp) -> Sexp {
    let head = ["_".to_owned(), name.to_owned()].into_iter().chain(indices.iter().map(usize::to_string));
    list![Sexp::list(head.map(Sexp::from)), operand]
}

impl Vocabulary {
    pub fn word(&mut self, width: usize) -> Sexp {
        let (ones, place) = (u128::MAX >> (128 - width), self.dice.between(0, width - 1));
        let any = self.dice.signed(if width > 8 { 9 } else { 255 }) as u128;
        let value =
            self.dice.pick(&[0, 1, ones, ones / 2, ones / 2 + 1, 1 << place, ones << place, any, any]) & ones;
        match self.dice.roll(3) {
            0 => list!["_", format!("bv{value}"), width.to_string()],
            1 if width.is_multiple_of(4) => format!("#x{value:0digits$x}", digits = width / 4).into(),
            _ => format!("#b{value:0width$b}").into(),
        }
    }

    /// A term whose outermost operation gives a bit-vector.
    pub fn bit_operation(&mut self, width: usize, depth: usize) -> Sexp {
        let (name, count) = match self.dice.roll(20) {
            0..2 => (self.dice.pick(&["bvnot", "bvneg"]), 1),
            2..5 => (self.dice.pick(&BITWISE), 2),
            5..8 => self.dice.pick(&[("bvadd", 2), ("bvadd", 3), ("bvsub", 2)]),
            8..11 if width <= WIDEST_NONLINEAR => (self.dice.pick(&NONLINEAR), 2),
            11 if width <= 8 => (self.dice.pick(&SHIFTS), 2),
            8..13 => {
                let names =
                    ["bvadd", "bvadd", "bvand", "bvor", "bvxor", "bvshl", "bvlshr", "bvashr", "bvmul"];
                return list![self.dice.pick(&names), self.bits(width, depth), self.word(width)];
            }
            13 => {
                let (name, count) =
                    (self.dice.pick(&["rotate_left", "rotate_right"]), self.dice.between(0, width + 1));
                return indexed(name, &[count], self.bits(width, depth));
            }
            14 if width == 1 => {
                let sort = self.bit_sort();
                return Sexp::apply("bvcomp", self.operands(2, &sort, depth));
            }
            15 if self.profile.has_integers && width <= 4 => {
                return indexed("int_to_bv", &[width], self.term(&Sort::Int, depth));
            }
            _ => return self.rearranged(width, depth),
        };
        Sexp::apply(name, (0..count).map(|_| self.bits(width, depth)))
    }

    pub fn bit_comparison(&mut self, sort: &Sort, width: usize, depth: usize) -> Sexp {
        let (name, count) = match self.dice.roll(20) {
            0 => ("bvnego", 1),
            1 if width <= WIDEST_NONLINEAR => (self.dice.pick(&["bvumulo", "bvsmulo"]), 2),
            2..4 => (self.dice.pick(&OVERFLOWS), 2),
            _ => (self.dice.pick(&ORDERS), 2),
        };
        Sexp::apply(name, self.operands(count, sort, depth))
    }

    /// A narrow bit-vector as an integer.
    pub fn converted_bits(&mut self, depth: usize) -> Option<Sexp> {
        let width = self.profile.widths?[1];
        self.dice
            .chance(20)
            .then(|| list![self.dice.pick(&["ubv_to_int", "sbv_to_int"]), self.bits(width, depth)])
    }

    fn bit_sort(&mut self) -> Sort {
        Sort::Bits(self.dice.pick(&self.profile.widths.expect("the script has bit-vectors")))
    }

    /// A term of any width, also one of which the script has no constants.
    fn bits(&mut self, width: usize, depth: usize) -> Sexp {
        match self.sorts.contains(&Sort::Bits(width)) {
            true if depth == 0 && self.dice.chance(10) => self.bit_operation(width, 0),
            true => self.term(&Sort::Bits(width), depth),
            false if self.dice.chance(25) => self.word(width),
            false => self.rearranged(width, depth),
        }
    }

    /// Made from terms of other widths.
    fn rearranged(&mut self, width: usize, depth: usize) -> Sexp {
        let sort = self.bit_sort();
        let Sort::Bits(own) = sort else { unreachable!("it is a sort of bit-vectors") };
        let operand = self.term(&sort, depth);
        if own >= width && (width == 1 || self.dice.chance(70)) {
            let low = self.dice.between(0, own - width);
            return indexed("extract", &[low + width - 1, low], operand);
        }
        match self.dice.roll(4) {
            _ if own >= width => {
                let high = self.dice.between(1, width - 1);
                list!["concat", self.bits(high, 0), self.bits(width - high, 0)]
            }
            0 if width.is_multiple_of(own) => indexed("repeat", &[width / own], operand),
            1 if width <= 8 => list!["concat", operand, self.bits(width - own, 0)],
            _ => indexed(self.dice.pick(&["zero_extend", "sign_extend"]), &[width - own], operand),
        }
    }
}
