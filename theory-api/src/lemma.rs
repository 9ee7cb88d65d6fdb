//! Valid formulas, each with the rule that makes it valid.

use entente_logic::{Linear, TermId};
use smallvec::SmallVec;

/// Two terms of one sort, said to be equal.
pub type Equation = (TermId, TermId);

/// Why a lemma holds.
///
/// The rules of sets share some notation. `x ∈ A` is the claim `Equal(set.member(x, A), true)`, and `x ∉ A` is
/// `Equal(set.member(x, A), false)`. `|A|` is the `Card` or the `Region` of `A`. A comparison is `Holds` of one `<=`,
/// each side of which is a size, a number, or an `Add` of two or more of those. A side condition speaks of one
/// element: read each set as the statement that the element is in it, `set.union`, `set.inter`, `set.minus` and
/// `set.empty` as connectives, every other set as an atom, and each premise between sets as an equivalence. Unit
/// propagation, up and down the terms, then proves the condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    /// Equal arguments give equal results.
    Congruence,
    /// A store holds its element at its index.
    ReadOwnWrite,
    /// Arrays joined by a path of stores agree wherever no store of the path writes.
    StorePath,
    /// A constant array holds its element everywhere.
    ReadConstant,
    /// A chain of stores at constant indices holds, at each of those, the element that was stored last. No proof can
    /// follow it.
    TableEntry,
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
    /// Two of these terms are equal, as they are more than their sort has values. No proof can follow it.
    Pigeonhole,
    /// It states nothing, and becomes no clause. It only has the search try its one claim, which must be open.
    Guess,
    /// Like a guess, but the search first takes back its decisions, so that a failure teaches it a short clause.
    Probe,
    /// A clause of claims `x ∈ A`, `x ∉ A`, `Equal(x, a)` and `Distinct(x, a)` about one element `x`. It is a tautology
    /// if `x ∈ {a}` is read as `x = a`, and `x ∈ {x}` as true.
    SetMembership,
    /// `Equal(A, B)`, or `Distinct(set.member(d, A), set.member(d, B))`, where `d` is `Diff(A, B)`.
    SetExtensionality,
    /// `Equal(set.minus(A, set.universe), set.empty)`, where `A` is any `Apply`, or else a `Call`, a `select` or
    /// a selector that occurs in the input.
    SetUniverse,
    /// `|X1| + … + |Xn| <= |Y|`, for `n ≥ 0`. By the premises, each `Xi` is inside `Y`, and no two have a common
    /// element.
    SetPacking,
    /// `|X| <= |Y1| + … + |Yn|` with `n ≥ 1`, where every element of `X` is in some `Yi`. Or else `|X| <= k`, followed
    /// by claims `a ∈ A` and `a ∉ A`. The path then lists singletons, and by the premises every element of `X` is in
    /// one of those. For each of them, `{a}`, either `a` is not in `X` if the claims about `a` are false, or a premise
    /// `(a, b)` equates it with an earlier `{b}` of the path, or it is one of the `k` others.
    SetCovering,
    /// `k <= |X|`, followed by further claims. The path lists `k` elements, each of which is in `X` if the claims
    /// `x ∈ A` and `x ∉ A` about it are false. Any two of them are different numbers, or the sides of a claim `Equal`,
    /// or two arguments of the `distinct` in a claim `Holds(not (distinct …))`.
    SetMembers,
    /// `|X| + k <= n`, where the sort of the elements has `n` values in every model. The path and the further claims
    /// are as for [`SetMembers`](Self::SetMembers), but show `k ≥ 0` different elements that are not in `X`.
    SetCapacity,
    /// A claim and its negation. It only makes the search try the first.
    SetGuess,
    /// A call equals the body of its function: `call = body`, with the arguments for the parameters. The body is as
    /// written but for three steps, taken from the leaves up: a selector of an application of its own constructor
    /// is the field, a tester of a constructor application is `true` or `false`, and an `ite` on `true` or `false`
    /// is its branch.
    Unfolding,
    /// No value has such measures. The lemma is about one term `x`. Let `m` be its counting or height measure. The
    /// first claims say that `m` is outside a *stretch*: any of `m < low`, `m > high`, `mod m period < first`
    /// and `mod m period > last`. There are none if the stretch is all numbers, or the lemma has no such measure. A
    /// height may add any constant that is not negative to the largest height of the fields. At most one claim follows: `sum(x) = 0`,
    /// `elements(x) = set.empty`, its negation, or `p * set.card(elements(x)) <= d * m + b` (or `<= b` with no `m`).
    Range,
    /// Fewer values have such measures than there are terms `x0 … xc`. The claims are: that `m(x0)` is outside a
    /// stretch, as for [`Range`](Self::Range); `not (f(xi) = f(x0))` for each `i` above 0 and each of the one or two
    /// measures `f`; at most one of `sum(x0) = 0`, `not (elements(x0) = set.empty)` and
    /// `not (set.card(elements(x0)) = 1)`; and `xi = xj` for each pair.
    Counting,
    /// The same for many terms at once. The claims are `not (distinct x0 … xn)`, and that the sum of all
    /// `ite(m(xi) <= k, 1, 0) - ite(m(xi) <= k - 1, 1, 0)` is at most the number of values whose measure is `k`.
    Crowding,
    /// `ubv_to_int(int_to_bv(n)) = n mod 2^w`. No proof can follow it.
    Conversion,
    /// Two sets of worlds are equal in every frame in which the premises hold. No proof can follow it.
    Modal,
    /// A theory of the user's says so. No proof can follow it.
    User,
}

impl Rule {
    /// For a rule by which a theory speaks of sizes that it shares with arithmetic, its name in the trace.
    pub fn bridge_name(self) -> Option<&'static str> {
        match self {
            Self::Range => Some("range"),
            Self::Counting | Self::Crowding => Some("counting"),
            Self::SetPacking | Self::SetCovering | Self::SetMembers | Self::SetCapacity => Some("size"),
            _ => None,
        }
    }

    /// The counters of the group `lemmas` in the statistics, each with the rules that it counts.
    pub const COUNTERS: &[(&str, &[Self])] = &[
        ("ackermann", &[Self::Congruence]),
        ("store_paths", &[Self::StorePath, Self::TableEntry]),
        ("constant_arrays", &[Self::ReadConstant, Self::SameDefault]),
        ("extensionality", &[Self::Extensionality]),
        ("constructor_splits", &[Self::Exhaustiveness]),
        ("cycles", &[Self::Acyclicity]),
        ("set_members", &[Self::SetMembership, Self::SetUniverse]),
        ("set_extensionality", &[Self::SetExtensionality]),
        ("set_sizes", &[Self::SetPacking, Self::SetCovering, Self::SetMembers, Self::SetCapacity]),
        ("unfoldings", &[Self::Unfolding]),
        ("ranges", &[Self::Range]),
        ("counting", &[Self::Counting, Self::Crowding, Self::Pigeonhole]),
        ("conversions", &[Self::Conversion]),
        ("modal", &[Self::Modal]),
        ("user", &[Self::User]),
    ];
}

/// One way to satisfy a lemma.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// Two terms are equal. Both enter the e-graph as they are written, so their arguments must be in normal form.
    Equal(TermId, TermId),
    /// Two terms differ. They enter the e-graph likewise.
    Distinct(TermId, TermId),
    /// Any formula holds. The core rewrites it first, but for the terms in it that it has encoded already.
    Holds(TermId),
}

/// The formula "if all premises hold, so does some conclusion".
#[derive(Clone, Debug)]
pub struct Lemma {
    /// Why it holds.
    pub rule: Rule,
    /// Equations that hold in the graph now. The literals that explain them go into the clause.
    pub premises: Vec<Equation>,
    /// The alternatives.
    pub conclusions: SmallVec<[Claim; 2]>,
    /// Whether the search should try the first conclusion before its own choices.
    pub suggests_first: bool,
    /// Further equations of the graph that made the lemma necessary, and are not part of it.
    pub occasion: Vec<Equation>,
    /// For a rule about a path or a cycle, the terms along it.
    pub path: Vec<TermId>,
}

impl Lemma {
    /// The lemma that one of the claims holds.
    pub fn new(rule: Rule, conclusions: impl IntoIterator<Item = Claim>) -> Self {
        Self {
            rule,
            premises: Vec::new(),
            conclusions: conclusions.into_iter().collect(),
            suggests_first: false,
            occasion: Vec::new(),
            path: Vec::new(),
        }
    }

    /// The lemma that one of the equations holds.
    pub fn one_of(rule: Rule, equations: impl IntoIterator<Item = Equation>) -> Self {
        Self::new(rule, equations.into_iter().map(|(a, b)| Claim::Equal(a, b)))
    }

    /// The lemma that a formula holds.
    pub fn formula(rule: Rule, formula: TermId) -> Self {
        Self::new(rule, [Claim::Holds(formula)])
    }
}

/// What the search knew about a clause, where the literals alone do not show why it holds.
#[derive(Clone, Debug)]
pub enum Hint {
    /// It states this lemma, with explanations in place of the premises.
    Lemma(Lemma),
    /// It holds whichever branch this `ite` takes.
    Branches(TermId),
    /// It bounds this `div` or `to_int`.
    Floor(TermId),
    /// It holds over the reals if this form over integers is at most 0, and also if it is not.
    Split(Linear<TermId>),
    /// It is one of the clauses that state this formula, which preprocessing has made of the input.
    Asserted(TermId),
}

/// What a literal says that a theory made for itself. It becomes a term only if a proof needs it.
#[derive(Clone, Debug)]
pub enum Meaning {
    /// The form is at most 0.
    AtMostZero(Linear<TermId>),
    /// The form is below 0.
    BelowZero(Linear<TermId>),
}
