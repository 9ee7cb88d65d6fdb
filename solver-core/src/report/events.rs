//! What the combination of theories does, step by step, in the user's own terms.

use std::fmt;

use entente_theory_api::TheoryName;

/// Hears what a solver does. See [`Solver::set_observer`](crate::Solver::set_observer) for an example.
pub trait Observer: Send {
    /// One step of the combination.
    fn event(&mut self, _event: &Event) {}

    /// Whether to call [`event`](Self::event). Events cost time, because their terms have to be printed.
    fn wants_events(&self) -> bool {
        true
    }

    /// Whether it wants the events of one of the [kinds](Event::KINDS). It is asked once for each query.
    fn wants_kind(&self, _kind: &str) -> bool {
        true
    }

    /// Called now and then during a search, with the numbers of conflicts and final checks so far.
    fn progress(&mut self, _conflicts: u64, _final_checks: u64) {}
}

/// An equality between two shared terms. Long terms are abbreviated.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Equality {
    /// One side.
    pub left: String,
    /// The other side.
    pub right: String,
}

/// One step of the combination. Terms and values are in SMT-LIB syntax, after preprocessing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A query begins.
    #[non_exhaustive]
    Query {
        /// Counted from 1.
        number: u64,
    },
    /// Purification gave an atom to a theory, for which every term of another theory is a variable. The
    /// formula may use the atom negated.
    #[non_exhaustive]
    Atom {
        /// The theory.
        theory: TheoryName,
        /// The atom.
        atom: String,
    },
    /// The e-graph has this term, and so does the theory that gives it a value.
    #[non_exhaustive]
    Shared {
        /// The term.
        term: String,
    },
    /// Every atom has a value, and no theory has found a conflict.
    #[non_exhaustive]
    FinalCheck {
        /// Counted from 1.
        number: u64,
    },
    /// A theory asked for lemmas.
    #[non_exhaustive]
    Lemmas {
        /// The theory.
        theory: TheoryName,
        /// How many.
        count: usize,
    },
    /// A shared term was moved away from a value that it had in common with another.
    #[non_exhaustive]
    Mutated {
        /// The term.
        term: String,
        /// Its old value, in which `δ` is an infinitesimal.
        from: String,
        /// Its new value.
        to: String,
    },
    /// One theory deduced an equality and passed it to the others.
    #[non_exhaustive]
    Exchanged {
        /// The equality.
        equality: Equality,
        /// The theory that deduced it.
        theory: TheoryName,
    },
    /// A theory entails one of these equalities, and none alone.
    #[non_exhaustive]
    Split {
        /// The cases.
        equalities: Vec<Equality>,
        /// The theory.
        theory: TheoryName,
    },
    /// The strategy or a user's theory put an equality before the search.
    #[non_exhaustive]
    Proposed {
        /// The equality.
        equality: Equality,
        /// The functions that have either side as an argument.
        functions: Vec<String>,
    },
    /// The search guessed the value of a proposed equality, for the first time.
    #[non_exhaustive]
    Decided {
        /// The equality.
        equality: Equality,
        /// The guess.
        holds: bool,
        /// The decision level that it opens.
        level: u32,
    },
    /// A proposed equality held up to the next final check.
    #[non_exhaustive]
    Accepted {
        /// The equality.
        equality: Equality,
    },
    /// A proposed equality turned out false, given the decisions still in force.
    #[non_exhaustive]
    Refuted {
        /// The equality.
        equality: Equality,
        /// The functions that have either side as an argument.
        functions: Vec<String>,
        /// The theory that found the conflict.
        theory: TheoryName,
        /// The decision levels that the search jumped from and to, if it did.
        backjump: Option<(u32, u32)>,
    },
    /// The first conflict after a final check or a reported decision, if it refuted no proposal.
    #[non_exhaustive]
    Conflict {
        /// The theory that found it.
        theory: TheoryName,
        /// The decision levels that the search jumped from and to.
        backjump: (u32, u32),
    },
    /// The shared terms placed so far, in groups of equal terms.
    #[non_exhaustive]
    Arrangement {
        /// The groups.
        groups: Vec<Vec<String>>,
    },
    /// The candidate models agree.
    #[non_exhaustive]
    Agreed {
        /// How many equal values could be left as they were, with no proposal.
        coincidences: usize,
    },
    /// The search has met a recursive function.
    #[non_exhaustive]
    Recursive {
        /// Its name.
        function: String,
        /// `counting`, `height`, `sum` or `elements` if it is a measure. Any other function is only unfolded.
        measure: Option<&'static str>,
    },
    /// Datatypes or sets told arithmetic something about measures or cardinalities.
    #[non_exhaustive]
    Bridge {
        /// `range` if no value has some measures, `counting` if too few do, and `size` for the sizes of sets.
        kind: &'static str,
        /// The first few of its claims, of which one must hold.
        claims: Vec<String>,
        /// How many more there are.
        omitted: usize,
    },
    /// Modal operators asked whether some intersections of sets and complements hold a world.
    #[non_exhaustive]
    Regions {
        /// How many they asked for.
        asked: u64,
        /// How many of those were found empty.
        empty: u64,
        /// The first few empty ones, each as the sets that it is the intersection of. Large ones are left out.
        first_empty: Vec<Vec<String>>,
    },
    /// The conflict that has made the answer `unsat`.
    #[non_exhaustive]
    LastConflict {
        /// The theory that found it.
        theory: TheoryName,
        /// The first few of the formulas that the search had derived or assumed, and that cannot all hold beside the
        /// assertions. There are none if those contradict each other outright, as when they simplify to `false`.
        formulas: Vec<String>,
        /// How many more there are.
        omitted: usize,
    },
}

/// Defines the list of kinds, and the kind of each event.
macro_rules! kinds {
    ($($variant:ident = $kind:literal),+) => {
        /// The name of each kind of event.
        pub const KINDS: &[&str] = &[$($kind),+];

        /// Its name in [`KINDS`](Self::KINDS).
        pub fn kind(&self) -> &'static str {
            match self {
                $(Self::$variant { .. } => $kind),+
            }
        }
    };
}

impl Event {
    kinds! {
        Query = "query", Atom = "atom", Shared = "shared", FinalCheck = "final_check", Lemmas = "lemmas",
        Recursive = "recursive", Bridge = "bridge", Regions = "regions", Mutated = "mutated", Exchanged = "exchanged",
        Split = "split", Arrangement = "arrangement", Proposed = "proposed", Decided = "decided", Accepted = "accepted",
        Refuted = "refuted", Conflict = "conflict", Agreed = "agreed", LastConflict = "last_conflict"
    }

    /// The shared terms that the event speaks of.
    pub(crate) fn shared_terms_mut(&mut self) -> Vec<&mut String> {
        match self {
            Self::Shared { term } | Self::Mutated { term, .. } => vec![term],
            Self::Exchanged { equality, .. }
            | Self::Proposed { equality, .. }
            | Self::Decided { equality, .. }
            | Self::Accepted { equality }
            | Self::Refuted { equality, .. } => vec![&mut equality.left, &mut equality.right],
            Self::Split { equalities, .. } => {
                equalities.iter_mut().flat_map(|Equality { left, right }| [left, right]).collect()
            }
            Self::Arrangement { groups } => groups.iter_mut().flatten().collect(),
            Self::Query { .. }
            | Self::Atom { .. }
            | Self::FinalCheck { .. }
            | Self::Lemmas { .. }
            | Self::Recursive { .. }
            | Self::Bridge { .. }
            | Self::Regions { .. }
            | Self::Conflict { .. }
            | Self::LastConflict { .. }
            | Self::Agreed { .. } => Vec::new(),
        }
    }
}

/// Shows user's text on one line, with no character that a terminal would act on.
pub(crate) struct Plain<'a>(pub &'a str);

impl fmt::Display for Plain<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| if c.is_control() { c.escape_default().fmt(f) } else { c.fmt(f) })
    }
}

impl fmt::Display for Equality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", Plain(&self.left), Plain(&self.right))
    }
}

/// One line of the trace.
impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Query { number } => write!(f, "query {number}"),
            Self::Atom { theory, atom } => write!(f, "  atom of {theory}: {}", Plain(atom)),
            Self::Shared { term } => write!(f, "  shared {}", Plain(term)),
            Self::FinalCheck { number } => write!(f, "final check {number}"),
            Self::Lemmas { theory, count: 1 } => write!(f, "  {theory} add 1 lemma"),
            Self::Lemmas { theory, count } => write!(f, "  {theory} add {count} lemmas"),
            Self::Mutated { term, from, to } => write!(f, "  mutate {} from {from} to {to}", Plain(term)),
            Self::Exchanged { equality, theory } => write!(f, "  exchange {equality}, deduced by {theory}"),
            Self::Split { equalities, theory } => {
                let cases: Vec<String> = equalities.iter().map(Equality::to_string).collect();
                write!(f, "  split on {}, entailed by {theory}", cases.join(" or "))
            }
            Self::Proposed { equality, .. } => write!(f, "  propose {equality}"),
            Self::Decided { equality: Equality { left, right }, holds, level } => {
                let relation = if *holds { "=" } else { "≠" };
                write!(f, "  decide {} {relation} {} at level {level}", Plain(left), Plain(right))
            }
            Self::Conflict { theory, backjump: (from, to) } => {
                write!(f, "  conflict in {theory}; backjump from level {from} to {to}")
            }
            Self::Accepted { equality } => write!(f, "  accept {equality}"),
            Self::Refuted { equality, theory, backjump, .. } => {
                write!(f, "  refute {equality} by {theory}")?;
                backjump.map_or(Ok(()), |(from, to)| write!(f, "; backjump from level {from} to {to}"))
            }
            Self::Arrangement { groups } => {
                f.write_str("  arrangement")?;
                groups.iter().try_for_each(|group| write!(f, " {{{}}}", Plain(&group.join(", "))))
            }
            Self::Recursive { function, measure: Some(kind) } => {
                write!(f, "  measure {}: {kind}", Plain(function))
            }
            Self::Recursive { function, measure: None } => {
                write!(f, "  unfold {}: it is no measure", Plain(function))
            }
            Self::Bridge { kind, claims, omitted } => {
                write!(f, "  {kind} lemma: {}", Plain(&claims.join(" or ")))?;
                if *omitted > 0 { write!(f, " or {omitted} more") } else { Ok(()) }
            }
            Self::Regions { asked, empty, first_empty } => {
                write!(f, "  regions asked for: {asked}; found empty: {empty}")?;
                first_empty.iter().try_for_each(|sets| write!(f, "; nothing in {}", Plain(&sets.join(" ∩ "))))
            }
            Self::LastConflict { theory, formulas, omitted } => {
                write!(f, "last conflict, in {theory}")?;
                match &formulas[..] {
                    [] => f.write_str(": the assertions contradict each other outright")?,
                    _ => write!(f, ": {}", Plain(&formulas.join(" and ")))?,
                }
                if *omitted > 0 { write!(f, " and {omitted} more") } else { Ok(()) }
            }
            Self::Agreed { coincidences: 0 } => f.write_str("  the models agree"),
            Self::Agreed { coincidences } => {
                write!(f, "  the models agree; harmless coincidences: {coincidences}")
            }
        }
    }
}
