//! Conjunctions and disjunctions: cheap simplification as they are made, and a closer look at the end.

use entente_logic::{Op, SortId, Stop, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::formulas::Formulas;
use crate::Literal;

/// Operands of the same kind are opened up to this length. Longer ones are likely to be shared.
const MAX_OPENED: usize = 6;
/// How deep simplification in context goes, which also bounds its recursion, and how many terms it visits.
const MAX_CONTEXT_DEPTH: usize = 40;
const MAX_CONTEXT_VISITS: usize = 20_000;

fn dual(op: Op) -> Op {
    if op == Op::And { Op::Or } else { Op::And }
}

impl Formulas<'_> {
    /// A formula as `And` or `Or` of its operands, with a negation moved onto them.
    fn as_junction(&mut self, formula: TermId, max_length: usize) -> Option<(Op, Vec<TermId>)> {
        let Literal { atom, value } = Literal::of(&self.terms, formula);
        let op = Some(self.terms.op(atom)).filter(|op| matches!(op, Op::And | Op::Or))?;
        let operands =
            Some(self.terms.arguments(atom)).filter(|operands| operands.len() <= max_length)?.to_vec();
        Some((
            if value { op } else { dual(op) },
            operands.into_iter().map(|operand| self.signed(operand, value)).collect(),
        ))
    }

    /// The `And` or `Or` of the operands.
    pub fn junction(&mut self, op: Op, operands: impl IntoIterator<Item = TermId>) -> TermId {
        let (neutral, decisive) = (TermId::from_bool(op == Op::And), TermId::from_bool(op != Op::And));
        let mut given: Vec<TermId> = operands.into_iter().filter(|&operand| operand != neutral).collect();
        given.sort_unstable();
        given.dedup();
        match given[..] {
            [] => return neutral,
            [first, ..] if given.len() == 1 || first == decisive => return first,
            _ => {}
        }
        let mut flat = Vec::new();
        for operand in given {
            match self.as_junction(operand, MAX_OPENED) {
                Some((own, inner)) if own == op => flat.extend(inner),
                _ => flat.push(operand),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        let has = |term: &TermId| flat.binary_search(term).is_ok();
        if flat
            .iter()
            .any(|&operand| self.terms.op(operand) == Op::Not && has(&self.terms.arguments(operand)[0]))
        {
            return decisive;
        }
        let is_absorbed = |operand: TermId| {
            self.terms.op(operand) == dual(op)
                && self.terms.arguments(operand).iter().take(MAX_OPENED).any(has)
        };
        match flat.iter().copied().filter(|&operand| !is_absorbed(operand)).collect::<Vec<_>>()[..] {
            [only] => only,
            ref kept => self.terms.make(op, kept, SortId::BOOL),
        }
    }

    /// An equivalent formula that is no larger.
    pub fn tidy(&mut self, mut formula: TermId) -> Result<TermId, Stop> {
        let mut size = self.size(formula);
        loop {
            self.budget.spend(size)?;
            let simpler = self.in_context(formula, &mut Vec::new(), 0, &mut { MAX_CONTEXT_VISITS });
            let new_size = self.size(simpler);
            if new_size >= size {
                return Ok(if new_size == size { simpler } else { formula });
            }
            (formula, size) = (simpler, new_size);
        }
    }

    /// The length of a formula when shared terms are written once. Negations are free.
    fn size(&self, formula: TermId) -> usize {
        let (mut seen, mut pending, mut size) = (FxHashSet::default(), vec![formula], 0);
        while let Some(term) = pending.pop() {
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
        if let Some(value) = self.value_given(formula, facts) {
            return TermId::from_bool(value);
        }
        let Some((op, operands)) = self.as_junction(formula, *visits).filter(|_| depth < MAX_CONTEXT_DEPTH)
        else {
            return formula;
        };
        let (known, mut kept) = (facts.len(), Vec::new());
        for operand in self.strongest_first(op, operands) {
            let operand = self.in_context(operand, facts, depth + 1, visits);
            let fact = self.signed(operand, op == Op::And);
            facts.push(fact);
            kept.push(operand);
        }
        facts.truncate(known);
        self.junction(op, kept)
    }

    /// Opens nested operands of the same kind, and orders them so that the early ones tell most about the
    /// later: plain literals come first, and of the bounds on one sum the one that makes the others idle.
    fn strongest_first(&mut self, op: Op, mut pending: Vec<TermId>) -> Vec<TermId> {
        let (mut literals, mut compounds, mut groups) = (Vec::new(), Vec::new(), FxHashMap::default());
        let mut seen = FxHashSet::default();
        pending.reverse();
        while let Some(operand) = pending.pop() {
            match self.as_junction(operand, usize::MAX) {
                _ if !seen.insert(operand) => {}
                Some((own, inner)) if own == op && seen.len() < MAX_CONTEXT_VISITS / 16 => {
                    pending.extend(inner.into_iter().rev())
                }
                Some(_) => compounds.push(operand),
                None => {
                    let fact = self.signed(operand, op == Op::And);
                    let (sum, constant, is_strict) = self.as_bound(fact).unwrap_or_default();
                    let next = groups.len();
                    literals.push((*groups.entry(sum).or_insert(next), -&constant, !is_strict, operand));
                }
            }
        }
        literals.sort();
        literals.into_iter().map(|literal| literal.3).chain(compounds).collect()
    }

    /// The value that one of the facts gives to `formula` on its own.
    fn value_given(&mut self, formula: TermId, facts: &[TermId]) -> Option<bool> {
        [true, false].into_iter().find(|&value| {
            let goal = self.signed(formula, value);
            facts.iter().any(|&fact| fact == goal || self.is_tighter(fact, goal))
        })
    }

    /// Whether both are bounds on one sum, and the first implies the second.
    fn is_tighter(&self, fact: TermId, goal: TermId) -> bool {
        let sum = |formula| self.terms.arguments(Literal::of(&self.terms, formula).atom).first();
        sum(fact) == sum(goal)
            && self
                .as_bound(fact)
                .zip(self.as_bound(goal))
                .is_some_and(|(fact, goal)| fact.0 == goal.0 && (fact.1, fact.2) >= (goal.1, goal.2))
    }
}
