//! Simplification in context: each operand of a junction is simplified where those before it hold.

use entente_logic::{Op, Stop, TermId};
use rustc_hash::FxHashSet;

use super::formulas::Formulas;
use super::junctions::{Bound, Operands};

/// How deep the simplification goes, which also bounds its recursion.
const MAX_DEPTH: usize = 40;
/// It undoes sharing, so it seldom pays on a formula that is larger than this, or that takes more visits a term.
const MAX_SIZE: usize = 2_000;
const VISITS_PER_TERM: usize = 4;
const TOP_DEPTH: usize = 3;
const TOP_VISITS: usize = 24;

impl Formulas<'_> {
    /// An equivalent formula that is no larger.
    pub fn tidy(&mut self, mut formula: TermId) -> Result<TermId, Stop> {
        let mut size = self.size(formula);
        while size <= MAX_SIZE {
            self.budget.spend(size)?;
            let simpler = self.in_context(formula, &mut Vec::new(), 0, &mut (VISITS_PER_TERM * size));
            let new_size = self.size(simpler);
            if new_size >= size {
                return Ok(if new_size == size { simpler } else { formula });
            }
            (formula, size) = (simpler, new_size);
        }
        Ok(formula)
    }

    /// Simplifies just the top of a formula, which keeps a chain of resolutions from piling up idle bounds.
    pub fn tidy_top(&mut self, formula: TermId) -> TermId {
        self.in_context(formula, &mut Vec::new(), MAX_DEPTH - TOP_DEPTH, &mut { TOP_VISITS })
    }

    /// The length of a formula when shared terms are written once, as far as it matters. Negations are free.
    fn size(&self, formula: TermId) -> usize {
        let (mut seen, mut pending, mut size) = (FxHashSet::default(), vec![formula], 0);
        while let Some(term) = pending.pop().filter(|_| size <= MAX_SIZE) {
            size += usize::from(self.terms.op(term) != Op::Not);
            if seen.insert(term) {
                pending.extend(self.terms.arguments(term));
            }
        }
        size
    }

    /// Simplifies `formula` for use where the `facts` hold.
    fn in_context(
        &mut self,
        formula: TermId,
        facts: &mut Vec<TermId>,
        depth: usize,
        visits: &mut usize,
    ) -> TermId {
        if *visits == 0 {
            return formula;
        }
        *visits = visits.saturating_sub(1 + facts.len() / 16);
        for value in [true, false] {
            let goal = self.signed(formula, value);
            if facts.iter().any(|&fact| self.implies(fact, goal)) {
                return TermId::from_bool(value);
            }
        }
        let Some((op, _)) = self.junction_kind(formula).filter(|kind| depth < MAX_DEPTH && kind.1 <= *visits)
        else {
            return formula;
        };
        let (known, mut operands) = (facts.len(), self.strongest_first(op, formula, visits));
        for operand in &mut operands {
            *operand = self.in_context(*operand, facts, depth + 1, visits);
            let fact = self.signed(*operand, op == Op::And);
            facts.push(fact);
        }
        facts.truncate(known);
        self.junction(op, operands)
    }

    /// Opens nested operands of the same kind, and orders them so that the early ones tell most about the
    /// later: plain literals come first, and of the bounds on one sum the one that makes the others idle.
    fn strongest_first(&mut self, op: Op, junction: TermId, visits: &mut usize) -> Operands {
        let (mut pending, mut operands) = (self.operands(junction), Operands::new());
        while let Some(operand) = pending.pop() {
            match self.junction_kind(operand) {
                Some((own, length)) if own == op && length < *visits => {
                    *visits -= length;
                    pending.extend(self.operands(operand));
                }
                _ => operands.push(operand),
            }
        }
        let strength = |Bound { sum, is_upper, limit, is_strict }: Bound<'_>| {
            let is_and = op == Op::And;
            (sum, is_upper, if is_upper == is_and { limit.clone() } else { -limit }, is_strict != is_and)
        };
        operands.sort_by_cached_key(|&operand| {
            (self.junction_kind(operand).is_some(), self.as_bound(operand).map(strength), operand)
        });
        operands.dedup();
        operands
    }
}
