//! The search with the user's theories: search, show them the model, take in their objection, and again.
//!
//! A theory works on the user's terms and may build any formula, so the search halts for it, and restarts
//! with what it has learned, its phases and its arithmetic values. Each round must bring a lemma that the
//! model violates, an application or a proposal that is new.

use entente_logic::{Budget, Model, Stop, TermId, ValueId};
use rustc_hash::FxHashSet;

use super::evaluation::Evaluation;
use super::final_check::{Objection, Proposal};
use super::{FinalCheck, Owned};
use crate::context::RequestError;
use crate::engine::{Failure, Verdict, Work};
use crate::{Answer, Reason, Solver};

/// A theory's own work is not counted, so each call of one counts enough to have the limits looked at.
const WORK_PER_CHECK: usize = 5000;

/// How the rounds end.
enum Settlement {
    Accepted(Box<Model>),
    Refuted(Failure),
    /// A theory gave up.
    Open,
}

struct Rounds<'a> {
    solver: &'a mut Solver,
    budget: &'a Budget,
    /// The applications in the assertions, assumptions and lemmas, and all the subterms of those.
    owned: Vec<Owned>,
    seen: FxHashSet<TermId>,
    proposed: FxHashSet<TermId>,
    /// The proposals that the search has yet to hear of.
    pending: Vec<Proposal>,
}

impl Solver {
    /// Decides the assertions together with formulas that hold for this query alone.
    pub(crate) fn decide(&mut self, assumptions: &[TermId]) -> Result<Answer, RequestError> {
        if self.theories.is_empty() {
            return self.context.check(assumptions);
        }
        self.context.begin_query();
        if self.context.options().engine.wants_proofs() {
            return Err(RequestError::TheoryHasNoProofs);
        }
        let budget = self.context.budget();
        match Rounds::new(self, assumptions, &budget).settle(|work| work.solve(assumptions)) {
            Ok(Settlement::Accepted(model)) => self.context.conclude(Ok(Some(model)), assumptions, &budget),
            Ok(Settlement::Refuted(failure)) => self.context.conclude(Err(failure), assumptions, &budget),
            Ok(Settlement::Open) => Ok(Answer::Unknown(Reason::Incomplete)),
            Err(RequestError::Stopped(stop)) => Ok(Answer::Unknown(stop.into())),
            Err(error) => Err(error),
        }
    }

    /// Shrinks the core of the last query, if that is called for and the user's theories have a say in it.
    pub(crate) fn shrink_core_with_theories(&mut self) -> Result<(), RequestError> {
        if self.theories.is_empty() || !self.context.shrinks_cores() {
            return Ok(());
        }
        let (budget, mut refutation) = (self.context.budget(), self.context.take_refutation()?);
        let shrunk = Rounds::new(self, &refutation.assumptions, &budget).minimize(&mut refutation.failure);
        // After a theory's fault, the assertions may not be those that were refuted.
        if let Ok(()) | Err(RequestError::Stopped(_)) = shrunk {
            self.context.keep_refutation(refutation);
        }
        shrunk
    }
}

impl<'a> Rounds<'a> {
    fn new(solver: &'a mut Solver, assumptions: &[TermId], budget: &'a Budget) -> Self {
        let mut seen = FxHashSet::default();
        let owned = solver.owned_terms(solver.context.formulas(assumptions), &mut seen);
        Self { solver, budget, owned, seen, proposed: FxHashSet::default(), pending: Vec::new() }
    }

    fn minimize(&mut self, failure: &mut Failure) -> Result<(), RequestError> {
        while !failure.is_minimal() {
            self.proposed.clear();
            match self.settle(|work| work.solve_without_next(failure))? {
                Settlement::Refuted(smaller) => *failure = smaller,
                Settlement::Accepted(_) | Settlement::Open => failure.keep_next(),
            }
        }
        Ok(())
    }

    fn settle(
        &mut self,
        search: impl Fn(&mut Work<'_>) -> Result<Verdict, Stop>,
    ) -> Result<Settlement, RequestError> {
        loop {
            let mut work = self.solver.context.caught_up(false, self.budget)?;
            for Proposal { equality, sides } in self.pending.drain(..) {
                work.propose(equality, sides)?;
            }
            if let Verdict::Unsatisfiable(failure) = search(&mut work)? {
                return Ok(Settlement::Refuted(failure));
            }
            let mut evaluation = Evaluation::new(Box::new(work.model()?));
            match self.first_objection(&mut evaluation)? {
                None => return Ok(Settlement::Accepted(evaluation.model)),
                Some(objection) if objection.gives_up => return Ok(Settlement::Open),
                Some(objection) => self.take_in(objection, &mut evaluation)?,
            }
        }
    }

    fn first_objection(&mut self, evaluation: &mut Evaluation) -> Result<Option<Objection>, RequestError> {
        for owner in 0..self.solver.theories.len() {
            let owned: Vec<Owned> = self.owned.iter().copied().filter(|owned| owned.owner == owner).collect();
            let objection = self.consult(owner, &owned, evaluation)?;
            if objection.is_raised || objection.gives_up {
                return Ok(Some(objection));
            }
            owned.into_iter().try_for_each(|owned| self.require_agreement(owned, evaluation))?;
        }
        Ok(None)
    }

    fn consult(
        &mut self,
        owner: usize,
        owned: &[Owned],
        evaluation: &mut Evaluation,
    ) -> Result<Objection, RequestError> {
        let Self { solver, budget, proposed, .. } = self;
        let occurrences = owned.iter().map(|&owned| evaluation.occurrence(solver, owned, budget));
        let occurrences = occurrences.collect::<Result<Vec<_>, _>>()?;
        let mut theory = solver.theories[owner].theory.take().ok_or(RequestError::TheoryIsBusy)?;
        let mark = solver.theories[owner].functions[0];
        solver.context.halt();
        let mut search = FinalCheck { solver, evaluation, budget, proposed, objection: Objection::default() };
        let checked = theory.check(&occurrences, &mut search);
        let objection = search.objection;
        if let Some(member) = solver.theories.iter_mut().find(|member| member.functions[0] == mark) {
            member.theory = Some(theory);
        }
        // A script's command that fails later on must not take the theory's terms with it.
        solver.environment.keep_command();
        solver.context.resume()?;
        budget.spend(WORK_PER_CHECK)?;
        checked.map(|()| objection).map_err(|error| RequestError::Theory(error.to_string()))
    }

    fn require_agreement(&self, owned: Owned, evaluation: &mut Evaluation) -> Result<(), RequestError> {
        let shown = evaluation.ids(self.solver, &[owned.term], self.budget)?[0];
        if evaluation.ask(self.solver, owned, self.budget)? == shown {
            return Ok(());
        }
        let term = self.solver.context.show(owned.term);
        Err(RequestError::Theory(format!("it accepted a model, but has another value for {term}")))
    }

    fn take_in(&mut self, objection: Objection, evaluation: &mut Evaluation) -> Result<(), RequestError> {
        let Objection { lemmas, proposals, .. } = objection;
        let is_violated = evaluation.ids(self.solver, &lemmas, self.budget)?.contains(&ValueId::FALSE);
        let new_terms = self.solver.owned_terms(lemmas.clone(), &mut self.seen);
        self.pending.extend(proposals.into_iter().filter(|proposal| self.proposed.insert(proposal.equality)));
        if !is_violated && new_terms.is_empty() && self.pending.is_empty() {
            let cause =
                "it objected to a model, but gave no lemma that the model violates and no new proposal";
            return Err(RequestError::Theory(cause.to_owned()));
        }
        self.owned.extend(new_terms);
        self.solver.context.add_lemmas(lemmas);
        Ok(())
    }
}
