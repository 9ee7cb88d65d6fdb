//! Valid clauses over equalities, each with the rule that makes it valid.

use entente_logic::TermId;
use smallvec::SmallVec;

/// Two terms of one sort, said to be equal.
pub type Equation = (TermId, TermId);

/// Why a lemma holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// Equal arguments give equal results.
    Congruence,
    /// A store holds its element at its index.
    ReadOwnWrite,
    /// Arrays joined by a path of stores agree wherever no store of the path writes.
    StorePath,
    /// A constant array holds its element everywhere.
    ReadConstant,
    /// Constant arrays joined by fewer stores than there are indices hold the same element.
    SameDefault,
    /// Arrays that agree at their `@diff` are equal.
    Extensionality,
    /// A selector returns the field of its constructor.
    Projection,
    /// Every value of a datatype comes from one of its constructors.
    Exhaustiveness,
    /// No value of a datatype holds itself.
    Acyclicity,
}

/// The clause "if all premises hold, so does some conclusion".
#[derive(Clone, Debug)]
pub struct Lemma {
    /// Why it holds.
    pub rule: Rule,
    /// Equations that hold in the graph now. The literals that explain them go into the clause.
    pub premises: Vec<Equation>,
    /// Equations, each with the truth value that satisfies the clause.
    pub conclusions: SmallVec<[(Equation, bool); 2]>,
    /// Further equations of the graph that made the lemma necessary, and are not part of it.
    pub occasion: Vec<Equation>,
    /// For a rule about a path or a cycle, the terms along it.
    pub path: Vec<TermId>,
}

impl Lemma {
    /// The lemma that one of the equations holds.
    pub fn one_of(rule: Rule, equations: impl IntoIterator<Item = Equation>) -> Self {
        let conclusions = equations.into_iter().map(|equation| (equation, true)).collect();
        Self { rule, premises: Vec::new(), conclusions, occasion: Vec::new(), path: Vec::new() }
    }
}
