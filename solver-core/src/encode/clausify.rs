//! Tseitin's transformation: a literal for each formula, and clauses that define it.

use entente_logic::{Id, Op, SortId, Stop, TermId};
use entente_sat::Lit;
use entente_theory_api::{Hint, Representation, Role, TheoryName};
use smallvec::SmallVec;

use super::{Encoder, Polarity, Task};

/// What is new about the clauses for one value of a connective.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Novelty {
    /// They are written, though nothing relies on them yet. They let more propagate.
    Written,
    /// They were written earlier, and from now on the search must satisfy them.
    Required,
    WrittenAndRequired,
    /// They are written and required, and state this formula of the input, which has no literal.
    Asserted(TermId),
}

impl Encoder<'_> {
    /// Adds the clauses for "`guard` implies `formula`".
    pub fn assert(&mut self, formula: TermId, guard: Lit) -> Result<(), Stop> {
        let (inner, value) = self.terms.strip_not(formula);
        if self.is_connective(inner) && self.can_merge_into_parent(inner) {
            return self.add_implication(guard, inner, value, Novelty::Asserted(formula));
        }
        let lit = self.literal(formula, Polarity::POSITIVE)?;
        self.add_asserted(&[!guard, lit], formula);
        Ok(())
    }

    /// Adds a clause of `formula` that begins with its negated guard. A log would hold it twice if that were `false`.
    fn add_asserted(&mut self, clause: &[Lit], formula: TermId) {
        let clause = clause.strip_prefix(&[Lit::FALSE]).unwrap_or(clause);
        self.with_host(|_, host| host.add_clause(clause, || Hint::Asserted(formula)));
    }

    /// An active literal for `formula`, which will mean what it says in the given polarity.
    pub fn literal(&mut self, formula: TermId, polarity: Polarity) -> Result<Lit, Stop> {
        let lit = self.passive_literal(formula, polarity)?;
        self.assignment.activate(lit.var());
        Ok(lit)
    }

    /// The same literal, for a caller that says itself when the search has to decide it.
    pub fn passive_literal(&mut self, formula: TermId, polarity: Polarity) -> Result<Lit, Stop> {
        let (formula, is_positive) = self.terms.strip_not(formula);
        let (lit, old) = match self.clausifier.literals.get(formula) {
            Some(known) => known,
            None if formula <= TermId::FALSE => {
                return Ok(Lit::TRUE.with_value((formula == TermId::TRUE) == is_positive));
            }
            None => {
                let known = self.assignment.var_count();
                let lit = self.new_literal(formula)?;
                if lit.var().index() >= known {
                    self.note_formula(lit.var(), formula);
                }
                (lit, Polarity::NONE)
            }
        };
        let new = polarity.signed(is_positive).without(old);
        if new != Polarity::NONE || old == Polarity::NONE {
            self.clausifier.literals.set(formula, (lit, old.with(new)));
        }
        if new != Polarity::NONE {
            if let Some((owner, Role::Atom)) = self.theories.of_term(self.terms, formula) {
                for value in [true, false].into_iter().filter(|&value| new.has(value)) {
                    self.theories.get_mut(owner).rely_on(lit.with_value(value), self.assignment);
                }
            } else if matches!(self.terms.op(formula), Op::Or | Op::Ite | Op::Eq | Op::Distinct) {
                self.clausifier.tasks.push_back(Task::Define { formula, old, new });
            }
        }
        Ok(lit.with_value(is_positive))
    }

    fn new_literal(&mut self, formula: TermId) -> Result<Lit, Stop> {
        let owner = self.owner(formula)?;
        match (owner, self.terms.op(formula), self.terms.arguments(formula)) {
            (Some((owner, Role::Atom)), ..) => {
                self.report_atom(formula, self.theories.get(owner).name());
                self.call(owner, |theory, host| theory.atom(formula, host))
            }
            (None, ..) if self.is_connective(formula) => Ok(self.plain_literal()),
            (None, Op::Apply(_) | Op::Variable(_), []) => Ok(self.plain_literal()),
            (None, Op::Distinct, _) | (Some((_, Role::Application)), _, []) => Ok(self.fresh_literal()),
            (None, Op::Eq, &[left, _]) if self.representing(left, Representation::Values).is_some() => {
                self.await_routing(formula)?;
                Ok(self.fresh_literal())
            }
            (None, Op::Eq, &[left, right]) => {
                self.report_atom(formula, TheoryName::Functions);
                Ok(self.graph_equality(left, right)?.1)
            }
            (Some((_, Role::Application)), _, [_, ..]) | (None, Op::Apply(_) | Op::Variable(_), _) => {
                self.report_atom(formula, TheoryName::Functions);
                self.node(formula)?;
                Ok(self.clausifier.entry(formula)?.0)
            }
            _ => Err(Stop::Internal("a formula is not in normal form")),
        }
    }

    pub(super) fn fresh_literal(&mut self) -> Lit {
        Lit::new(self.assignment.new_passive_var(), true)
    }

    /// A literal that no theory looks at, unless it comes to be linked to a node.
    fn plain_literal(&mut self) -> Lit {
        let lit = self.fresh_literal();
        self.assignment.set_plain(lit.var(), true);
        lit
    }

    fn is_connective(&self, formula: TermId) -> bool {
        match self.terms.op(formula) {
            Op::Or | Op::Ite => true,
            Op::Eq => self.terms.sort(self.terms.arguments(formula)[0]) == SortId::BOOL,
            _ => false,
        }
    }

    fn can_merge_into_parent(&self, formula: TermId) -> bool {
        self.clausifier.occurs_once(formula) && self.clausifier.literal_of(formula).is_none()
    }

    pub(super) fn define(&mut self, formula: TermId, old: Polarity, new: Polarity) -> Result<(), Stop> {
        let (lit, _) = self.clausifier.entry(formula)?;
        if self.terms.op(formula) == Op::Distinct {
            return self.define_distinct(formula, lit, new);
        }
        if !self.is_connective(formula) {
            return if new.has(false) { self.rely_on_disequality(formula, lit) } else { Ok(()) };
        }
        for value in [true, false] {
            let novelty = match (old == Polarity::NONE, new.has(value)) {
                (true, true) => Novelty::WrittenAndRequired,
                (true, false) => Novelty::Written,
                (false, true) => Novelty::Required,
                (false, false) => continue,
            };
            self.add_implication(lit.with_value(value), formula, value, novelty)?;
        }
        Ok(())
    }

    /// The clauses for "`premise` implies that the connective `formula` has `value`".
    fn add_implication(
        &mut self,
        premise: Lit,
        formula: TermId,
        value: bool,
        novelty: Novelty,
    ) -> Result<(), Stop> {
        let add = |this: &mut Self, parts: &[(TermId, bool)]| this.add_clause(premise, parts, novelty);
        match (self.terms.op(formula), self.terms.arguments(formula)) {
            (Op::Eq, &[a, b]) => {
                add(self, &[(a, false), (b, value)])?;
                add(self, &[(a, true), (b, !value)])
            }
            (Op::Ite, &[condition, then, otherwise]) => {
                add(self, &[(condition, false), (then, value)])?;
                add(self, &[(condition, true), (otherwise, value)])
            }
            (Op::Or, _) if value => add(self, &self.disjuncts(formula, true)),
            (Op::Or, _) => self.disjuncts(formula, false).into_iter().try_for_each(|part| add(self, &[part])),
            _ => Err(Stop::Internal("a formula that is no connective is defined by clauses")),
        }
    }

    /// The clause "`premise` implies that one of the formulas has the value beside it".
    fn add_clause(&mut self, premise: Lit, parts: &[(TermId, bool)], novelty: Novelty) -> Result<(), Stop> {
        let relied_on = if novelty == Novelty::Written { Polarity::NONE } else { Polarity::POSITIVE };
        let mut clause = SmallVec::<[Lit; 8]>::from_elem(!premise, 1);
        for &(part, value) in parts {
            clause.push(self.passive_literal(part, relied_on.signed(value))?.with_value(value));
        }
        match novelty {
            Novelty::Asserted(formula) => self.add_asserted(&clause, formula),
            Novelty::Written | Novelty::WrittenAndRequired => self.assignment.add_clause(&clause),
            Novelty::Required => {}
        }
        if novelty != Novelty::Written {
            self.assignment.require(premise, &clause[1..]);
        }
        Ok(())
    }

    /// The disjuncts of a disjunction and of those inside it that occur nowhere else, each with `value`.
    fn disjuncts(&self, formula: TermId, value: bool) -> SmallVec<[(TermId, bool); 8]> {
        let mut disjuncts = SmallVec::new();
        let mut pending = SmallVec::<[TermId; 8]>::from_elem(formula, 1);
        while let Some(term) = pending.pop() {
            if term == formula || self.terms.op(term) == Op::Or && self.can_merge_into_parent(term) {
                pending.extend(self.terms.arguments(term).iter().rev().copied());
            } else {
                disjuncts.push((term, value));
            }
        }
        disjuncts
    }
}
