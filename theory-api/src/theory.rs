//! The trait that every theory implements.

use entente_logic::{Budget, Model, Signature, SortId, Stop, TermId, Terms};
use entente_sat::{Assignment, Interruption, Lit, Var, WeightedSum};
use smallvec::SmallVec;

use crate::{
    Candidate, Counter, Equation, Hint, Host, Inspection, Meaning, Regions, Representation, Role, TheoryName,
    Timers, Topics, Valuation,
};

/// A theory's answer at a stage of the final check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    /// It accepts the candidate model, which also satisfies any clause that it has just added.
    Done,
    /// It has given the search something to do.
    Progress,
    /// It can neither accept the candidate nor refute it. Unless another theory does, the answer is `unknown`.
    GaveUp,
    /// At the last call only: it needs an answer from outside the search. The search is suspended as it stands,
    /// and the call is repeated when it is resumed.
    Waiting,
}

/// Literals of one theory that are all true exactly if two terms are equal.
pub type Parts = SmallVec<[Lit; 2]>;

/// True literals under which at least one of some equalities must hold.
#[derive(Clone, Debug)]
pub struct Entailment {
    /// The literals.
    pub reasons: Vec<Lit>,
    /// The equalities, of shared terms.
    pub cases: Vec<Equation>,
}

/// What preprocessing has seen in the user's formulas so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct InputFacts {
    /// Whether they mention `@diff`.
    pub has_diff: bool,
}

/// A theory. Only the methods of the parts that it takes need a body.
///
/// The core calls a method marked *values* only about a sort that the theory represents by values, and one marked
/// *classes* only about a sort that it represents by classes. Where a theory has claimed a term or a sort and
/// lacks the method for it, the query ends in an internal error.
#[expect(unused_variables, reason = "the defaults keep the names of their arguments for the documentation")]
pub trait Theory: Send {
    // Ownership

    /// How it represents `sort`, if that is one of its own.
    fn representation(&self, signature: &Signature, sort: SortId) -> Option<Representation>;

    /// The role of a term in normal form, if its operator is one of the theory's own.
    fn role(&self, terms: &Terms, term: TermId) -> Option<Role>;

    // Encoding

    /// Called before formulas of the user's are encoded.
    fn prepare(&mut self, input: InputFacts, host: &mut Host<'_>) -> Result<(), Stop> {
        Ok(())
    }

    /// Called with terms of the user's, in normal form, before they are encoded. If it fails, the engine is not used
    /// again.
    fn note_input(&mut self, formulas: &[TermId], host: &mut Host<'_>) -> Result<(), Stop> {
        Ok(())
    }

    /// How many terms of the user's constrain a model just by being mentioned, as a call does that must be unfolded.
    /// If the assumptions of a query add to them, the next query gets a new engine.
    fn mention_count(&self, terms: &Terms) -> usize {
        0
    }

    /// Called for every term that enters the e-graph, whoever owns it, and after its arguments.
    fn note_node(&mut self, term: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        Ok(())
    }

    /// The literal of a [`Role::Atom`]. It need mean nothing until it is [relied on](Self::rely_on).
    fn atom(&mut self, atom: TermId, host: &mut Host<'_>) -> Result<Lit, Stop> {
        Err(Stop::Internal("a theory owns an atom that it cannot encode"))
    }

    /// From now on the candidate model must satisfy `lit`, one of its own, whenever that is true.
    fn rely_on(&mut self, lit: Lit, assignment: &Assignment) {}

    /// Constrains the variable of a [`Role::Defined`] term.
    fn define(&mut self, term: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        Err(Stop::Internal("a theory owns a term that it cannot define"))
    }

    /// *Values.* Says what holds of an `ite` before its condition has a value. The core ties it to its branches.
    fn bound_ite(&mut self, ite: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        Ok(())
    }

    /// Called at level 0 if the formulas so far are all that the user will give. Lemmas may still follow.
    fn specialize(&mut self) {}

    // Search

    /// Whether [`propagate`](Self::propagate) has anything to do in this problem.
    fn propagates(&self) -> bool;

    /// Takes in the literals that are new on the trail, repairs the candidate model, and implies what follows
    /// cheaply.
    fn propagate(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<(), Interruption> {
        Ok(())
    }

    /// Appends literals that imply `lit` and precede it on the trail. It gave `note` to [`Assignment::imply`].
    fn explain(
        &mut self,
        lit: Lit,
        note: u32,
        assignment: &Assignment,
        reasons: &mut Vec<Lit>,
    ) -> Result<(), Stop> {
        Err(Stop::Internal("a theory has implied a literal that it cannot explain"))
    }

    /// The value that the candidate model gives `var`, if that is one of its own.
    fn phase(&mut self, var: Var) -> Option<bool> {
        None
    }

    /// Whether [`join_cases`](Self::join_cases) can find anything in this problem.
    fn joins_cases(&self) -> bool {
        false
    }

    /// Whether it has a use for `lit` in a case.
    fn is_informative(&self, lit: Lit) -> bool {
        false
    }

    /// Pairs of its literals of which the first implies the second, as `x < y` does `x ≤ y`. They make three cases.
    fn three_way_splits(&self) -> Vec<[Lit; 2]> {
        Vec::new()
    }

    /// Appends literals of its own that follow from the trail and any one of the cases, each of which is a
    /// conjunction of open literals. For each, it adds clauses by which unit propagation sees that. A *cover* is a
    /// bound on a sum that has a summand for each case.
    fn join_cases(
        &mut self,
        cases: &[Vec<Lit>],
        seeks_covers: bool,
        assignment: &mut Assignment,
        budget: &Budget,
        common: &mut Vec<Lit>,
    ) -> Result<(), Stop> {
        Ok(())
    }

    /// Whether it may have any [weighted sums](Self::weighted_sums). If so, the search goes to level 0 to ask.
    fn has_weighted_sums(&self) -> bool {
        false
    }

    /// What it knows about its literals in the form of sums, at level 0. They only guide a local search.
    fn weighted_sums(&self, assignment: &Assignment, budget: &Budget) -> Result<Vec<WeightedSum>, Stop> {
        Ok(Vec::new())
    }

    /// Starts a level. What is asserted ends with its level; what is *made* ends only with its scope.
    fn open_level(&mut self) {}

    /// Undoes the last `count` levels.
    fn close_levels(&mut self, count: usize) {}

    /// Starts a scope. A level is opened with it.
    fn push_scope(&mut self);

    /// Forgets the terms, variables and literals of the last scope, whose level has been closed.
    fn pop_scope(&mut self) -> Result<(), Stop>;

    // Equalities

    /// *Values.* The e-graph has `term` too, so the theory must keep a [candidate](Self::candidate) for it.
    fn share(&mut self, term: TermId, host: &mut Host<'_>) -> Result<(), Stop> {
        Err(Stop::Internal("a theory represents a sort by values, but cannot share its terms"))
    }

    /// *Values.* Its literals for `a = b`, the same ones each time. The core ties them to its own literal.
    fn equality(&mut self, a: TermId, b: TermId, host: &mut Host<'_>) -> Result<Parts, Stop> {
        Err(Stop::Internal("a theory represents a sort by values, but cannot compare its terms"))
    }

    /// *Values.* The next two shared terms that propagation has shown to be equal.
    fn take_implied_equality(&mut self) -> Option<Equation> {
        None
    }

    /// *Values.* Whether two terms differ in every model, by their shapes alone.
    fn are_plainly_distinct(&self, terms: &Terms, a: TermId, b: TermId) -> bool {
        false
    }

    /// *Values*, for Nelson and Oppen's method: the true literals that make two shared terms equal, if it finds any.
    fn entails_equality(&mut self, equation: Equation, budget: &Budget) -> Result<Option<Vec<Lit>>, Stop> {
        Ok(None)
    }

    /// *Values*, for Nelson and Oppen's method: tries to give all of `terms` different candidates, and says why
    /// if that is impossible. It may take on up to `max_pairs` pairs of them.
    fn separate(
        &mut self,
        terms: &[TermId],
        max_pairs: u64,
        budget: &Budget,
    ) -> Result<Option<Entailment>, Stop> {
        Ok(None)
    }

    /// *Classes.* The two terms must get different values whenever `equality` is false.
    fn note_disequality(&mut self, equation: Equation, equality: Lit) {}

    /// *Classes.* Those of `terms` that are in different classes must get different values.
    fn note_distinct(&mut self, terms: &[TermId]) {}

    // Candidate model

    /// *Values.* The value of a term that is shared or has a variable.
    fn candidate(&self, term: TermId) -> Option<Candidate> {
        None
    }

    /// *Values.* The same for any term that it can compute from those, such as a [`Role::Compound`] one.
    fn evaluate(&self, terms: &Terms, term: TermId) -> Option<Candidate> {
        self.candidate(term)
    }

    /// *Values.* Moves the candidates of these shared terms apart where that costs little. `moved` hears of each
    /// term that got a value of its own, with its old and its new one.
    fn mutate(
        &mut self,
        terms: &[TermId],
        budget: &Budget,
        moved: &mut dyn FnMut(TermId, Candidate, Candidate),
    ) -> Result<(), Stop> {
        Ok(())
    }

    /// *Values.* Gives the class of each shared term its value. Different candidates must get different values.
    fn value_shared_terms(&self, inspection: &Inspection<'_>, valuation: &mut Valuation) -> Result<(), Stop> {
        Ok(())
    }

    /// *Classes.* Gives values to its classes whose sorts have this [rank](Signature::rank); those of lower ranks
    /// have theirs. Where terms that must differ come out equal, it gives lemmas.
    fn value_classes(
        &self,
        rank: usize,
        inspection: &mut Inspection<'_>,
        valuation: &mut Valuation,
    ) -> Result<(), Stop> {
        Ok(())
    }

    /// *Classes.* Whether [`value_classes`](Self::value_classes) could give a lemma. If so, values are built
    /// before a candidate model is accepted, and not only when the user asks for it.
    fn needs_values(&self, assignment: &Assignment) -> bool {
        false
    }

    /// Writes what only it knows into the model: constants that are not in the e-graph, and the tables of its
    /// operators whose results SMT-LIB leaves open.
    fn write_model(
        &self,
        inspection: &Inspection<'_>,
        valuation: &Valuation,
        model: &mut Model,
    ) -> Result<(), Stop> {
        Ok(())
    }

    // Final check. The third stage is the strategy's, which reconciles the candidate models.

    /// The first stage: completes its own candidate model, whatever the other theories have.
    fn check_alone(&mut self, host: &mut Host<'_>) -> Result<Check, Interruption> {
        Ok(Check::Done)
    }

    /// The second stage: gives lemmas that the classes violate. It is called again when the strategy tries out
    /// merges, and lemmas that those are to blame for are dropped, so it must not count on a lemma being added.
    fn check_classes(&mut self, inspection: &mut Inspection<'_>) -> Result<Check, Stop> {
        Ok(Check::Done)
    }

    /// Whether [`last_call`](Self::last_call) has anything to do in this problem.
    fn wants_last_call(&self) -> bool;

    /// The fourth stage: sees the model that all theories agree on, and may still object. Shared terms with one
    /// value are in one class here, with no literal to say so. The premises of a lemma therefore go into its clause
    /// as equations. Every lemma is added, or else the theory is never called again.
    fn last_call(&mut self, inspection: &mut Inspection<'_>) -> Result<Check, Stop> {
        Ok(Check::Done)
    }

    // Proofs

    /// What `lit` says, if the theory made it.
    fn meaning(&self, lit: Lit) -> Result<Option<Meaning>, Stop> {
        Ok(None)
    }

    /// Hints for the clauses that it added without the [`Host`].
    fn hints(&self) -> Result<Vec<(&[Lit], Hint)>, Stop> {
        Ok(Vec::new())
    }

    // Reporting

    /// Its name in the trace.
    fn name(&self) -> TheoryName;

    /// What a profile says of its work.
    fn topics(&self) -> Topics;

    /// The term for which it has made a variable that has no [meaning](Self::meaning), so that a profile can blame that.
    fn term_behind(&self, var: Var) -> Option<TermId> {
        None
    }

    /// The regions that its last [`check_classes`](Self::check_classes) asked for, if there were any.
    fn regions(&self) -> Option<&Regions> {
        None
    }

    /// Where its time goes in the statistics.
    fn timers(&self) -> Timers {
        Timers::default()
    }

    /// Its counters. The core counts lemmas itself, by their rules.
    fn counters(&self) -> Vec<Counter> {
        Vec::new()
    }

    /// Checks its data structures. The core calls this where propagation has ended without a conflict.
    fn check_invariants(&self, terms: &Terms) -> Result<(), Stop>;
}
