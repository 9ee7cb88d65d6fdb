//! Finding the clauses that define a variable as a conjunction, or as an if-then-else. An equivalence is a case of
//! the first, and an exclusive or of the second.

use smallvec::SmallVec;

use super::occurrences::Occurrences;
use crate::arena::ClauseRef;
use crate::{Lit, Solver};

/// No if-then-else is looked for among more clauses of three literals than this.
const MAX_TERNARY: usize = 16;

/// For each side of the pivot, the ascending places of the clauses that define it.
type Places = [SmallVec<[usize; 4]>; 2];

impl Solver {
    /// If some of the clauses with `pivot` and with its negation define it, moves them to the front of their sides
    /// and returns how many each has.
    pub(super) fn move_gate_first(
        &self,
        pivot: Lit,
        sides: &mut [Vec<ClauseRef>; 2],
        lists: &mut Occurrences,
    ) -> Option<[usize; 2]> {
        let [positive, negative] = &*sides;
        let places = self
            .conjunction(pivot, positive, negative, lists)
            .or_else(|| self.conjunction(!pivot, negative, positive, lists).map(|[a, b]| [b, a]))
            .or_else(|| self.if_then_else(pivot, sides))?;
        for (side, places) in sides.iter_mut().zip(&places) {
            places.iter().enumerate().for_each(|(front, &place)| side.swap(front, place));
        }
        Some(places.map(|places| places.len()))
    }

    /// The `N` open literals that a clause has beside `own`, in order, if it has just so many.
    fn others<const N: usize>(&self, clause: ClauseRef, own: Lit) -> Option<[Lit; N]> {
        let open = self
            .arena
            .literals(clause)
            .iter()
            .copied()
            .filter(|&lit| lit != own && !self.assignment.is_false(lit));
        let mut others: [Lit; N] = open.take(N + 1).collect::<SmallVec<[Lit; 4]>>()[..].try_into().ok()?;
        others.sort_unstable();
        Some(others)
    }

    /// `output` implies each input by a clause of `without`, and all of them imply it by one of `with`.
    fn conjunction(
        &self,
        output: Lit,
        with: &[ClauseRef],
        without: &[ClauseRef],
        lists: &mut Occurrences,
    ) -> Option<Places> {
        let input = |place: usize| self.others::<1>(without[place], !output).map(|[input]| input);
        lists.mark(&(0..without.len()).filter_map(input).collect::<SmallVec<[Lit; 16]>>());
        let is_covered = |&lit: &Lit| lit == output || lists.is_marked(!lit) || self.assignment.is_false(lit);
        let long = with.iter().position(|&clause| self.arena.literals(clause).iter().all(is_covered))?;
        lists.mark(self.arena.literals(with[long]));
        let short =
            (0..without.len()).filter(|&place| input(place).is_some_and(|input| lists.is_marked(!input)));
        Some([SmallVec::from_elem(long, 1), short.collect()])
    }

    /// `(x ∨ c ∨ a)`, `(x ∨ ¬c ∨ b)`, `(¬x ∨ c ∨ ¬a)` and `(¬x ∨ ¬c ∨ ¬b)`.
    fn if_then_else(&self, pivot: Lit, sides: &[Vec<ClauseRef>; 2]) -> Option<Places> {
        let ternary = |side: &[ClauseRef], own| -> SmallVec<[(usize, [Lit; 2]); MAX_TERNARY]> {
            let rests = side
                .iter()
                .enumerate()
                .filter_map(|(place, &clause)| Some((place, self.others(clause, own)?)));
            rests.take(MAX_TERNARY).collect()
        };
        let (positive, negative) = (ternary(&sides[0], pivot), ternary(&sides[1], !pivot));
        // Each half is a condition, and the places of the two clauses that give the pivot its value without it.
        let mut halves = SmallVec::<[(Lit, usize, usize); 8]>::new();
        for &(place, [first, second]) in &positive {
            for (condition, value) in [(first, second), (second, first)] {
                let wanted = [condition.min(!value), condition.max(!value)];
                let Some(&(mirror, _)) = negative.iter().find(|entry| entry.1 == wanted) else { continue };
                if let Some(&(_, other, other_mirror)) = halves.iter().find(|half| half.0 == !condition) {
                    let pairs = [[other, place], [other_mirror.min(mirror), other_mirror.max(mirror)]];
                    return Some(pairs.map(|pair| SmallVec::from_slice(&pair)));
                }
                halves.push((condition, place, mirror));
            }
        }
        None
    }
}
