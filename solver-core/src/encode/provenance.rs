//! Where the variables of the search come from. It is kept only for a profile, and the search reads none of it.

use entente_logic::{IdVec, TermId};
use entente_sat::Var;

use super::Encoder;
use crate::theories::TheoryId;

/// A kind of work that a profile tells from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Activity {
    Clauses,
    Graph,
    Combination,
    Propagation(TheoryId),
    FinalCheck(TheoryId),
}

#[derive(Debug, Default)]
pub(crate) struct Provenance {
    formulas: IdVec<Var, Option<TermId>>,
    /// Who has objected to a candidate model by making each variable. Those beyond the list are the `maker`'s.
    makers: IdVec<Var, Option<Activity>>,
    maker: Option<Activity>,
}

impl Provenance {
    /// A formula that the variable stands for.
    pub fn formula(&self, var: Var) -> Option<TermId> {
        *self.formulas.lookup(var)?
    }

    /// None for a variable of the input, and for one that propagation has made.
    pub fn maker(&self, var: Var) -> Option<Activity> {
        self.makers.lookup(var).copied().unwrap_or(self.maker)
    }

    /// Forgets what a pop has freed.
    pub fn truncate(&mut self, variables: usize) {
        self.formulas.truncate(variables);
        self.makers.truncate(variables);
    }
}

impl Encoder<'_> {
    /// Runs `work`, and charges the variables that it makes to an activity.
    #[inline]
    pub fn on_behalf_of<T>(&mut self, maker: Activity, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.change_maker(Some(maker));
        let result = work(self);
        self.change_maker(before);
        result
    }

    #[inline]
    fn change_maker(&mut self, maker: Option<Activity>) -> Option<Activity> {
        let provenance = self.clausifier.provenance.as_mut()?;
        provenance.makers.resize(self.assignment.var_count(), provenance.maker);
        std::mem::replace(&mut provenance.maker, maker)
    }

    /// `var` has just been made for `formula`, so that a pop frees the two together or the variable alone.
    #[inline]
    pub(super) fn note_formula(&mut self, var: Var, formula: TermId) {
        if let Some(provenance) = &mut self.clausifier.provenance {
            *provenance.formulas.entry(var) = Some(formula);
        }
    }
}
