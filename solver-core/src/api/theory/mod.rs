//! A user's own theory: what it promises, and how it is added.
//!
//! The search takes the theory's functions for uninterpreted ones, and all else that it knows of them are
//! lemmas, which it gets at the last call of a final check. Only the techniques that count on seeing the whole
//! problem at once are turned off.

mod evaluation;
mod final_check;
mod points;
mod rounds;

use entente_logic::{FunctionId, Id, Language, Op, TermId};
use rustc_hash::FxHashSet;

pub use final_check::{FinalCheck, Occurrence};

use super::{Error, Function, Value};
use crate::Solver;
use crate::context::RequestError;

/// A theory that gives declared functions a meaning, by keeping a candidate model of them.
///
/// Whenever the built-in theories agree on a model, [`check`](Self::check) sees how that model has the
/// theory's functions. It builds its own candidate from that, and accepts by doing nothing, or else objects
/// with [lemmas](FinalCheck::lemma) and [proposed equalities](FinalCheck::propose). The search takes those
/// in and comes back. There is no state to undo, because each check shows everything.
///
/// A theory owns no sort. It must have a model however many more elements a declared sort holds.
///
/// Here is the square of an integer, which is beyond linear arithmetic. `examples/partial_order.rs` is a
/// theory that proposes equalities.
///
/// ```
/// # use entente_core::*;
/// struct Square;
///
/// impl Theory for Square {
///     fn check(&mut self, occurrences: &[Occurrence], search: &mut FinalCheck<'_>) -> Result<(), Error> {
///         for Occurrence { term, function, arguments, values, result, .. } in occurrences {
///             let square = self.value(*function, values);
///             if square != *result {
///                 let here = Op::Eq.of((arguments[0], &values[0]));
///                 search.lemma(Op::Implies.of((here, Op::Eq.of((*term, &square)))))?;
///             }
///         }
///         Ok(())
///     }
///
///     fn value(&self, _: Function, arguments: &[Value]) -> Value {
///         let [Value::Int(root)] = arguments else { unreachable!("it is declared on one Int") };
///         Value::Int(root * root)
///     }
/// }
///
/// let mut solver = Solver::new();
/// let square = solver.declare_fun("square", &[Sort::INT], Sort::INT)?;
/// solver.add_theory(&[square], Square)?;
/// let x = solver.declare_const("x", Sort::INT)?;
/// solver.assert(Op::Le.of((0, x, 20)))?;
/// assert_eq!(solver.check_assuming(Op::Eq.of((square.of(x), 50)))?, Answer::Unsat);
/// assert_eq!(solver.check_assuming(Op::Eq.of((square.of(x), 49)))?, Answer::Sat);
/// assert_eq!(solver.value(x)?.to_i64(), Some(7));
/// assert_eq!(solver.value(square.of(100))?.to_i64(), Some(10_000));
/// # Ok::<(), Error>(())
/// ```
pub trait Theory: Send {
    /// Fits the candidate model to `occurrences`, which are all the applications of the theory's functions in
    /// the assertions, assumptions and lemmas. If it cannot, it objects through `search`. In a query that mentions
    /// none of its functions there are no occurrences, whatever lemmas earlier queries have left.
    ///
    /// An objection must move the search: some lemma must be false in the present model or hold a new
    /// application, or some proposal must be new. Otherwise the query fails with [`Error::Theory`], as it does
    /// if this method fails.
    fn check(&mut self, occurrences: &[Occurrence], search: &mut FinalCheck<'_>) -> Result<(), Error>;

    /// The result of one of the theory's functions in the candidate model that the last check accepted.
    ///
    /// This is what [`Solver::value`] gives, also for arguments that no check has shown. For those that the
    /// check did show, the solver makes sure that it is the result shown.
    fn value(&self, function: Function, arguments: &[Value]) -> Value;

    /// A copy of this theory, for [`Solver::try_clone`]. A theory that is `Clone` gives
    /// `Some(Box::new(self.clone()))`. By default there is none, and its solver cannot be copied.
    fn boxed_clone(&self) -> Option<Box<dyn Theory>> {
        None
    }
}

/// A theory with the functions that it owns.
pub(crate) struct Member {
    functions: Vec<Function>,
    /// Missing while it is at work, and for good if it panics there.
    theory: Option<Box<dyn Theory>>,
    /// Oldest first, so that their levels ascend.
    lemmas: Vec<KeptLemma>,
}

impl Member {
    pub(super) fn try_clone(&self) -> Option<Self> {
        let theory = Some(self.theory.as_ref()?.boxed_clone()?);
        Some(Self { functions: self.functions.clone(), theory, lemmas: self.lemmas.clone() })
    }
}

/// A lemma of an earlier check. The engine may be rebuilt at any query, and then needs it again.
#[derive(Clone)]
struct KeptLemma {
    formula: TermId,
    /// The number of levels that were pushed when it was given.
    levels: u64,
    /// Whether it mentions a function of its theory.
    has_occurrence: bool,
}

impl Solver {
    /// Has `theory` interpret these declared functions, for as long as any of them is declared. See [`Theory`]
    /// for an example.
    ///
    /// While a solver has a theory, it refuses queries that ask for proofs or interpolants. It refuses all queries
    /// while the body of a recursive function has one of these functions.
    pub fn add_theory(&mut self, functions: &[Function], theory: impl Theory + 'static) -> Result<(), Error> {
        if functions.is_empty() {
            return Err(Error::Refused("a theory needs a function to interpret".to_owned()));
        }
        for &function in functions {
            let Op::Apply(id) = self.function_op(function)? else {
                return Err(Error::Refused("a theory can only interpret declared functions".to_owned()));
            };
            if self.owner(id).is_some() {
                let name = &self.context.language.signature.function(id).name;
                return Err(Error::Refused(format!("{name} belongs to a theory already")));
            }
        }
        self.context.discard_engine();
        self.theories.push(Member {
            functions: functions.to_vec(),
            theory: Some(Box::new(theory)),
            lemmas: Vec::new(),
        });
        Ok(())
    }

    /// Drops the lemmas of all levels from `first_gone` on, and the theories whose functions have all been freed.
    pub(crate) fn retire_theories(&mut self, first_gone: u64) {
        let mut theories = std::mem::take(&mut self.theories);
        let had_any = !theories.is_empty();
        theories.retain(|member| member.functions.iter().any(|&function| self.function_op(function).is_ok()));
        for Member { lemmas, .. } in &mut theories {
            lemmas.truncate(lemmas.partition_point(|lemma| lemma.levels < first_gone));
        }
        // The engine would go on waiting for them.
        if had_any && theories.is_empty() {
            self.context.discard_engine();
        }
        self.theories = theories;
    }

    /// A theory sees only the applications that the user has written, and none that unfolding a body would make.
    fn require_no_theory_in_bodies(&self) -> Result<(), RequestError> {
        let signature = &self.context.language.signature;
        for term in (0..signature.bodies().count()).map(TermId::from_index) {
            if let Op::Apply(function) = signature.bodies().op(term)
                && self.owner(function).is_some()
            {
                return Err(RequestError::TheoryInRecursion(signature.function(function).name.to_string()));
            }
        }
        Ok(())
    }

    fn keep_lemma(&mut self, owner: usize, formula: TermId) {
        let occurrences = self.owned_terms(vec![formula], &mut FxHashSet::default());
        let (levels, has_occurrence) = (self.levels(), occurrences.iter().any(|owned| owned.owner == owner));
        self.theories[owner].lemmas.push(KeptLemma { formula, levels, has_occurrence });
    }

    /// The place of the theory that interprets a function.
    pub(crate) fn owner(&self, function: FunctionId) -> Option<usize> {
        self.theories.iter().position(|member| member.functions.contains(&self.function_handle(function)))
    }

    /// The applications of the theories' functions in `roots`, apart from what has been `seen`. Each comes
    /// after those in its arguments.
    fn owned_terms(&self, mut roots: Vec<TermId>, seen: &mut FxHashSet<TermId>) -> Vec<Owned> {
        let Language { terms, .. } = &self.context.language;
        let mut found = Vec::new();
        while let Some(term) = roots.pop() {
            if !seen.insert(term) {
                continue;
            }
            roots.extend_from_slice(terms.arguments(term));
            if let Op::Apply(function) = terms.op(term) {
                found.extend(self.owner(function).map(|owner| Owned { term, function, owner }));
            }
        }
        found.sort_by_key(|owned| owned.term);
        found
    }
}

/// An application of a theory's function.
#[derive(Clone, Copy)]
struct Owned {
    term: TermId,
    function: FunctionId,
    owner: usize,
}
