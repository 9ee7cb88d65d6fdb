//! The names that SMT-LIB 2.7, Z3 or cvc5 know and the solver does not.
//!
//! A command that uses one is refused, where an unknown name would be a mistake. The tables are consulted
//! only once a name has failed, so they cost valid input nothing, and scripts are free to declare `concat`
//! or `List` for themselves.

/// Something that the solver lacks, with its names by where they stand.
///
/// Names are separated by spaces. A final `*` stands for any ending, and a final `#` for an integer.
struct Feature {
    /// For messages, in the plural.
    title: &'static str,
    sorts: &'static str,
    constants: &'static str,
    functions: &'static str,
    /// What follows `_` in a term.
    indexed: &'static str,
}

const NONE: Feature = Feature { title: "", sorts: "", constants: "", functions: "", indexed: "" };

pub(crate) const HIGHER_ORDER: &str = "higher-order functions";
pub(crate) const LISTS: &str = "built-in lists";
pub(crate) const FINITE_FIELDS: &str = "finite fields";

const FEATURES: &[Feature] = &[
    Feature {
        title: "non-standard spellings of bit-vectors",
        sorts: "BitVec bv",
        constants: "bit0 bit1 mkbv",
        functions: "bvite bvneg* bvudiv* bvurem* bvsdiv* bvsrem* bvsmod* bvred* bvumul* bvsmul*",
        indexed: "bv* bit2bool",
    },
    Feature {
        title: "floating-point numbers",
        sorts: "FloatingPoint Float16 Float32 Float64 Float128 RoundingMode",
        constants: "RNE RNA RTP RTN RTZ roundNearest* roundToward*",
        functions: "fp fp.* to_ieee_bv",
        indexed: "to_fp* +oo -oo +zero -zero NaN",
    },
    Feature {
        title: "strings",
        sorts: "String StringSequence RegLan RegEx Unicode",
        constants: "re.*",
        functions: "str.* char.* int.to.str",
        indexed: "char Char",
    },
    Feature { title: "sequences", sorts: "Seq", constants: "seq.empty", functions: "seq.*", ..NONE },
    Feature {
        title: "other solvers' operations on sets",
        sorts: "FiniteSet",
        constants: "set.*",
        functions: "union intersection setminus complement subset",
        ..NONE
    },
    // There `Set` is taken for a datatype that is still to come. Anywhere else it has a meaning.
    Feature { title: "sets in the old spelling of parametric datatypes", sorts: "Set", ..NONE },
    Feature {
        title: "bags and relations",
        sorts: "Bag Relation Table",
        constants: "bag.empty",
        functions: "bag bag.* rel.* table.*",
        ..NONE
    },
    Feature {
        title: "tuples",
        sorts: "Tuple UnitTuple",
        constants: "tuple tuple.unit",
        functions: "tuple.*",
        ..NONE
    },
    Feature {
        title: LISTS,
        sorts: "List",
        constants: "nil",
        functions: "insert head tail is-nil is-insert",
        ..NONE
    },
    Feature {
        title: "nullable sorts",
        sorts: "Nullable",
        constants: "nullable.null",
        functions: "nullable.*",
        ..NONE
    },
    Feature { title: "datatype updates", indexed: "update update-field", ..NONE },
    Feature { title: FINITE_FIELDS, sorts: "FiniteField", constants: "ff#", functions: "ff.*", ..NONE },
    Feature { title: "complex numbers", sorts: "Complex", functions: "complex.*", ..NONE },
    Feature { title: HIGHER_ORDER, sorts: "-> =>", functions: "lambda @", indexed: "map as-array", ..NONE },
    Feature { title: "choice terms", functions: "choice", ..NONE },
    Feature {
        title: "Z3's controls of recursive functions",
        constants: "case-def recfun-num-rounds",
        ..NONE
    },
    Feature {
        title: "powers and transcendental functions",
        constants: "pi euler real.pi",
        functions: "^ ** exp ln log sqrt sin cos tan csc sec cot arcsin arccos arctan arctan2 arccsc arcsec \
                    arccot asin acos atan atan2 sinh cosh tanh asinh acosh atanh int.pow2 int.log2",
        ..NONE
    },
    Feature { title: "algebraic numbers", functions: "root-obj", ..NONE },
    Feature { title: "bitwise operations on integers", functions: "piand", indexed: "iand", ..NONE },
    Feature {
        title: "other solvers' variants of division",
        functions: "rem div0 mod0 /0 div_total mod_total /_total",
        ..NONE
    },
    Feature { title: "other solvers' operations on arrays", functions: "default array-ext eqrange", ..NONE },
    Feature {
        title: "other solvers' spellings",
        sorts: "bool",
        constants: "&&",
        functions: "~ if equals equiv",
        ..NONE
    },
    Feature { title: "pseudo-Boolean constraints", indexed: "at-most at-least pble pbge pbeq", ..NONE },
    Feature {
        title: "special relations and operators",
        functions: "partial-order linear-order piecewise-linear-order tree-order",
        indexed: "transitive-closure ac-op",
        ..NONE
    },
    Feature { title: "constraints on the size of a sort", indexed: "fmf.card", ..NONE },
    Feature {
        title: "formulas of separation logic",
        constants: "sep.emp sep.nil",
        functions: "sep pto wand",
        ..NONE
    },
    Feature { title: "proof terms", sorts: "Proof", ..NONE },
];

/// Where a name stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Sort,
    /// Alone, as a term.
    Constant,
    /// Before arguments, or after `as`.
    Function,
    /// After `_` in a term.
    Indexed,
}

/// The title of the feature that has `name` in that place. Z3 lets any function take indices, and some
/// constants take arguments, so each place in a term includes those before it.
pub(crate) fn feature(name: &[u8], place: Place) -> Option<&'static str> {
    let has_name = |feature: &&Feature| {
        let lists: &[&str] = match place {
            Place::Sort => &[feature.sorts],
            Place::Constant => &[feature.constants],
            Place::Function => &[feature.constants, feature.functions],
            Place::Indexed => &[feature.constants, feature.functions, feature.indexed],
        };
        lists.iter().any(|patterns| is_among(name, patterns))
    };
    FEATURES.iter().find(has_name).map(|feature| feature.title)
}

/// The operator on sets that Z3, or CVC4 before it became cvc5, calls `name`.
pub(crate) fn set_operator(name: &[u8]) -> Option<&'static str> {
    Some(match name {
        b"emptyset" => "set.empty",
        b"univset" => "set.universe",
        b"singleton" => "set.singleton",
        b"insert" => "set.insert",
        b"member" => "set.member",
        b"subset" => "set.subset",
        b"union" => "set.union",
        b"intersection" => "set.inter",
        b"setminus" => "set.minus",
        b"complement" => "set.complement",
        b"card" => "set.card",
        _ => return None,
    })
}

/// What a command would have done to later queries.
#[derive(Clone, Copy)]
pub(crate) enum Effect {
    /// Nothing that bears on which assertions hold, so it can be skipped.
    None,
    Asserts,
    /// It declares the name that comes first in it.
    DeclaresFunction,
    DeclaresSort,
}

const COMMANDS: [(Effect, &str); 4] = [
    (Effect::Asserts, "assert-not block-model block-model-values include"),
    (
        Effect::DeclaresFunction,
        "declare-map declare-oracle-fun declare-pool declare-rel declare-var model-add synth-fun synth-inv",
    ),
    (Effect::DeclaresSort, "declare-sort-parameter declare-type-var"),
    (
        Effect::None,
        "get-* apply assert-soft assume check-allsat check-sat-assuming-model check-sat-using check-synth \
         check-synth-next compute-interpolant constraint declare-heap declare-tactic del display display-dimacs \
         display-tactic eval find-synth find-synth-next help help-simplifier help-tactic infer inv-constraint \
         labels maximize minimize model-del prefer query reset-preferences rule set-feature set-initial-value \
         set-simplifier simplify",
    ),
];

/// The effect of a command that the solver lacks; none if no other solver has it either.
pub(crate) fn command(name: &[u8]) -> Option<Effect> {
    // `get-Model` is a slip of the pen, and no request of another solver.
    let is_lowercase = !name.iter().any(u8::is_ascii_uppercase);
    COMMANDS.iter().find(|entry| is_lowercase && is_among(name, entry.1)).map(|entry| entry.0)
}

fn is_among(name: &[u8], patterns: &str) -> bool {
    patterns.split_ascii_whitespace().any(|pattern| match pattern.as_bytes() {
        b"**" => name == b"**",
        [stem @ .., b'*'] => name.starts_with(stem),
        [stem @ .., b'#'] => name.strip_prefix(stem).is_some_and(|rest| {
            let digits = rest.strip_prefix(b"-").unwrap_or(rest);
            !digits.is_empty() && digits.iter().all(u8::is_ascii_digit)
        }),
        word => name == word,
    })
}
