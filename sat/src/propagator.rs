//! The interface through which theories take part in the search.

use entente_logic::{Budget, Stop};

use crate::{Assignment, Lit, Tag, Var, WeightedSum};

/// Why propagation ended early.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Interruption {
    /// These literals are all true, and cannot all be.
    Conflict(Vec<Lit>),
    /// The budget is spent.
    Stop(Stop),
}

impl From<Stop> for Interruption {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

/// Reasoning beyond clauses. It follows the trail by itself, and keeps one level for each of the search.
pub trait Propagator {
    /// Takes in the literals that are new on the trail. Called whenever clauses imply nothing more.
    fn propagate(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<(), Interruption>;

    /// Appends literals that imply `lit` and precede it on the trail.
    fn explain(
        &mut self,
        lit: Lit,
        tag: Tag,
        assignment: &Assignment,
        reasons: &mut Vec<Lit>,
    ) -> Result<(), Stop>;

    /// Says whether to accept an assignment of all active variables. A refusal must leave the search
    /// something to do: a clause, an implied literal, or an active variable to decide. A long run
    /// of refusals that change nothing is an internal error.
    fn final_check(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<bool, Interruption>;

    /// A decision follows.
    fn open_level(&mut self);

    /// The last `count` levels are undone, and `assignment` is what remains.
    fn close_levels(&mut self, count: usize, assignment: &Assignment);

    /// Checks its data structures. The search calls this only where propagation has ended without a conflict.
    fn check_invariants(&self) -> Result<(), Stop> {
        Ok(())
    }

    /// About how many items [`check_invariants`](Self::check_invariants) visits, where that is far more than
    /// there are variables and clauses. The search checks a large problem less often.
    fn check_size(&self) -> usize {
        0
    }

    /// Whether [`join_cases`](Self::join_cases) can find anything in this problem.
    fn joins_cases(&self) -> bool {
        false
    }

    /// Whether a case with these literals could have anything in common with others.
    fn is_informative(&self, _case: &[Lit]) -> bool {
        false
    }

    /// Pairs of literals of which the first implies the second, and whose three cases are worth joining.
    fn three_way_splits(&self) -> Vec<[Lit; 2]> {
        Vec::new()
    }

    /// Literals that follow from the trail and any one of the cases, each of which is a conjunction of open literals.
    /// For each, it adds clauses by which unit propagation sees that. A *cover* is a bound on a sum that has a
    /// summand for each case.
    fn join_cases(
        &mut self,
        _cases: &[Vec<Lit>],
        _seeks_covers: bool,
        _assignment: &mut Assignment,
        _budget: &Budget,
    ) -> Result<Vec<Lit>, Stop> {
        Ok(Vec::new())
    }

    /// Whether it may have any [weighted sums](Self::weighted_sums).
    fn has_weighted_sums(&self) -> bool {
        false
    }

    /// What it knows about its literals in the form of sums, at level 0. They only guide the search.
    fn weighted_sums(&self, _assignment: &Assignment, _budget: &Budget) -> Result<Vec<WeightedSum>, Stop> {
        Ok(Vec::new())
    }

    /// The search has met a conflict, of its clauses or of the propagator.
    fn note_conflict(&mut self) {}

    /// Whether to [tell](Self::note_participants) it more of the conflict that it has just heard of.
    fn wants_participants(&self) -> bool {
        false
    }

    /// The variables of the conflict and of the reasons that its analysis went through. Some may be repeated.
    fn note_participants(&mut self, _variables: &[Var]) {}

    /// The value to try for `var`, while the search aims at a model or else at a refutation.
    fn phase(&mut self, _var: Var, _seeks_model: bool) -> Option<bool> {
        None
    }
}

/// The propagator of plain SAT solving.
#[derive(Debug)]
pub struct NoTheory;

impl Propagator for NoTheory {
    fn propagate(&mut self, _: &mut Assignment, _: &Budget) -> Result<(), Interruption> {
        Ok(())
    }

    fn explain(&mut self, _: Lit, _: Tag, _: &Assignment, _: &mut Vec<Lit>) -> Result<(), Stop> {
        Err(Stop::Internal("a literal was implied with no theory to explain it"))
    }

    fn final_check(&mut self, _: &mut Assignment, _: &Budget) -> Result<bool, Interruption> {
        Ok(true)
    }

    fn open_level(&mut self) {}

    fn close_levels(&mut self, _: usize, _: &Assignment) {}
}
