//! How a theory appears in the trace, the statistics and the profile.

use std::fmt;

use entente_logic::TermId;

/// A part of the solver that can draw or refute a conclusion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum TheoryName {
    /// Clauses alone.
    #[default]
    Boolean,
    /// Equality and uninterpreted functions.
    Functions,
    /// Linear arithmetic.
    Arithmetic,
    /// Arrays.
    Arrays,
    /// Algebraic datatypes.
    Datatypes,
    /// A theory of the user's.
    User,
    /// Finite sets.
    Sets,
    /// Sets of worlds, with their modal operators.
    Modal,
    /// Recursive functions, and the measures among them.
    Recursion,
    /// Bit-vectors.
    BitVectors,
}

impl fmt::Display for TheoryName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Boolean => "clauses",
            Self::Functions => "functions",
            Self::Arithmetic => "arithmetic",
            Self::Arrays => "arrays",
            Self::Datatypes => "datatypes",
            Self::Sets => "sets",
            Self::Modal => "modal operators",
            Self::User => "user theories",
            Self::Recursion => "recursion",
            Self::BitVectors => "bit-vectors",
        })
    }
}

/// What was exchanged in a shared Boolean algebra during one check of the classes.
#[derive(Clone, Debug, Default)]
pub struct Regions {
    /// How many regions were asked for.
    pub asked: u64,
    /// How many of them were found empty.
    pub empty: u64,
    /// The first few of those. Each is an intersection of sets, with false for a set that is complemented.
    pub first_empty: Vec<Vec<(TermId, bool)>>,
}

/// An entry of the statistics: its group, its name and its count.
pub type Counter = (&'static str, &'static str, u64);

/// The entries of the statistics to which the core charges a theory's time. Theories may share one, and time
/// with no entry counts as that of the combination.
#[derive(Clone, Copy, Debug, Default)]
pub struct Timers {
    /// For propagation.
    pub propagation: Option<&'static str>,
    /// For its stages of the final check, and for encoding their lemmas.
    pub final_check: Option<&'static str>,
}

/// A kind of work, in the words of a profile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Topic {
    /// A few words in lower case. Work under one name is added up.
    pub name: &'static str,
    /// What it is in the user's terms, to follow "the time went to".
    pub description: &'static str,
    /// What a user can do where it takes much of the time. `{constants}` and `{functions}` stand for the symbols
    /// that it was most about; arrays count as functions.
    pub advice: Option<&'static str>,
}

/// The work of a theory, in the words of a profile.
#[derive(Clone, Copy, Debug)]
pub struct Topics {
    /// Its propagation, and the conflicts that this finds among the atoms of the input.
    pub propagation: Topic,
    /// Its stages of the final check, and the search over the atoms that they make.
    pub final_check: Topic,
}

impl From<Topic> for Topics {
    fn from(topic: Topic) -> Self {
        Self { propagation: topic, final_check: topic }
    }
}
