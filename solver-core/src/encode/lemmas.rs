//! The theories' lemmas as clauses.

use entente_logic::{Op, SortId, Stop, TermId, ensure};
use entente_sat::{Lit, Retention};
use entente_theory_api::{Claim, Equation, Hint, Lemma, Representation, Rule};
use entente_theory_euf::NodeId;

use super::{Activity, Encoder, Polarity};
use crate::report::show_bridge;
use crate::theories::TheoryId;

/// The check that finds a lemma has paid for so many claims. A longer one can take seconds to encode.
const FREE_CLAIMS: usize = 4096;

impl Encoder<'_> {
    /// Adds lemmas, each with its author, and the definitions of their new terms.
    pub fn add_lemmas(&mut self, lemmas: &[Lemma], authors: &[TheoryId]) -> Result<(), Stop> {
        ensure!(lemmas.len() == authors.len(), "a lemma has no author");
        self.clausifier.is_unfinished = true;
        for (lemma, &author) in lemmas.iter().zip(authors) {
            self.on_behalf_of(Activity::FinalCheck(author), |this| this.add_lemma(lemma))?;
        }
        match authors.first() {
            Some(&author) => self.on_behalf_of(Activity::FinalCheck(author), Self::finish),
            None => self.finish(),
        }
    }

    /// Adds a lemma that the search must satisfy. Its premises must hold in the graph by true literals.
    pub(super) fn add_lemma(&mut self, lemma: &Lemma) -> Result<(), Stop> {
        if let (Rule::Guess | Rule::Probe, &[Claim::Equal(a, b)]) = (lemma.rule, &lemma.conclusions[..]) {
            let equality = self.equation_literal((a, b))?;
            match lemma.rule {
                Rule::Probe => self.assignment.probe(equality, &[]),
                _ => self.assignment.suggest(equality),
            }
            return Ok(());
        }
        *self.clausifier.lemma_counts.entry(lemma.rule).or_default() += 1;
        if let Some(kind) = lemma.rule.bridge_name() {
            self.report(|this| show_bridge(&this.language.signature, this.terms, kind, lemma));
        }
        let mut clause = Vec::new();
        if !lemma.premises.is_empty() {
            let premises = self.equal_nodes(&lemma.premises)?;
            self.graph.explain_equal(&premises, self.assignment, &mut clause)?;
            clause.iter_mut().for_each(|lit| *lit = !*lit);
        }
        let first_conclusion = clause.len();
        for (place, &claim) in lemma.conclusions.iter().enumerate() {
            if place >= FREE_CLAIMS {
                self.budget.spend(16)?;
            }
            self.add_claim(claim, &mut clause)?;
        }
        if let Some(&first) = clause.get(first_conclusion).filter(|_| lemma.suggests_first) {
            self.assignment.suggest(first);
        }
        self.with_host(|_, host| host.add_clause(&clause, || Hint::Lemma(lemma.clone())));
        Ok(())
    }

    /// Appends active literals of which one is true exactly if the claim holds.
    fn add_claim(&mut self, claim: Claim, clause: &mut Vec<Lit>) -> Result<(), Stop> {
        match claim {
            Claim::Equal(a, b) | Claim::Distinct(a, b) => {
                let (lit, is_equal) = (self.equation_literal((a, b))?, matches!(claim, Claim::Equal(..)));
                self.assignment.activate(lit.var());
                if !is_equal {
                    self.note_disequality((a, b), lit);
                }
                clause.push(lit.with_value(is_equal));
            }
            Claim::Holds(formula) => {
                let formula = self.normalize(formula)?;
                let is_clause = self.terms.op(formula) == Op::Or;
                let disjuncts =
                    if is_clause { self.terms.arguments(formula).to_vec() } else { vec![formula] };
                for disjunct in disjuncts {
                    clause.push(self.literal(disjunct, Polarity::POSITIVE)?);
                }
            }
        }
        Ok(())
    }

    /// The normal form of a formula that a theory has built.
    pub fn normalize(&mut self, formula: TermId) -> Result<TermId, Stop> {
        ensure!(self.terms.sort(formula) == SortId::BOOL, "a theory states a term that is no formula");
        let Self { graph, clausifier, .. } = self;
        let is_encoded = |term| clausifier.is_encoded(graph, term);
        self.preprocessor.pass(self.language, self.terms, self.budget).normalize(formula, is_encoded)
    }

    /// Makes a theory's own literal equivalent to a formula.
    pub(super) fn bind(&mut self, lit: Lit, formula: TermId) -> Result<(), Stop> {
        let formula = self.normalize(formula)?;
        let own = self.literal(formula, Polarity::BOTH)?;
        self.assignment.add_clause(&[!lit, own]);
        self.assignment.add_clause(&[lit, !own]);
        Ok(())
    }

    /// The nodes of equations that must hold in the graph.
    pub fn equal_nodes(&self, equations: &[Equation]) -> Result<Vec<(NodeId, NodeId)>, Stop> {
        let nodes = |&(a, b): &Equation| {
            let pair = self.graph.node(a).zip(self.graph.node(b));
            pair.filter(|&(a, b)| self.graph.root(a) == self.graph.root(b))
                .ok_or(Stop::Internal("a lemma rests on an equation that does not hold in the e-graph"))
        };
        equations.iter().map(nodes).collect()
    }

    /// The literal for an equation, whose sides thereby enter the graph.
    pub(super) fn equation_literal(&mut self, (a, b): Equation) -> Result<Lit, Stop> {
        ensure!(self.terms.sort(a) == self.terms.sort(b), "a lemma compares terms of different sorts");
        self.node(a)?;
        self.node(b)?;
        let owner = self.representing(a, Representation::Values).map(|owner| self.theories.get(owner));
        Ok(match (a.min(b), a.max(b)) {
            _ if a == b => Lit::TRUE,
            _ if owner.is_some_and(|owner| owner.are_plainly_distinct(self.terms, a, b)) => Lit::FALSE,
            (truth @ (TermId::TRUE | TermId::FALSE), other) => {
                self.literal(other, Polarity::BOTH)?.with_value(truth == TermId::TRUE)
            }
            (older, newer) if self.terms.sort(a) == SortId::BOOL => {
                let same = self.terms.make(Op::Eq, &[older, newer], SortId::BOOL);
                self.literal(same, Polarity::BOTH)?
            }
            _ => self.tied_equality((a, b))?,
        })
    }

    /// States the congruence of two applications as clauses, which the search is free to forget.
    pub fn add_ackermann_lemma(&mut self, (a, b): Equation) -> Result<(), Stop> {
        *self.clausifier.lemma_counts.entry(Rule::Congruence).or_default() += 1;
        let pairs: Vec<Equation> =
            self.terms.arguments(a).iter().copied().zip(self.terms.arguments(b).iter().copied()).collect();
        let premises = pairs.into_iter().map(|pair| Ok(!self.equation_literal(pair)?));
        let premises = premises.collect::<Result<Vec<Lit>, Stop>>()?;
        let conclusions = match (self.clausifier.literal_of(a), self.clausifier.literal_of(b)) {
            (Some(p), Some(q)) => vec![vec![!p, q], vec![p, !q]],
            _ => vec![vec![self.equation_literal((a, b))?]],
        };
        for conclusion in conclusions {
            self.assignment.add_clause_with(&[&premises[..], &conclusion].concat(), Retention::Forgettable);
        }
        Ok(())
    }

    /// The terms of two nodes that were made for terms.
    pub fn terms_of(&self, (a, b): (NodeId, NodeId)) -> Result<Equation, Stop> {
        self.graph.term(a).zip(self.graph.term(b)).ok_or(Stop::Internal("a node stands for no term"))
    }
}
