//! What no theory should ever hand the encoder. Each such thing is an internal error, and not another formula.

use entente_logic::{ArithOp, Budget, Language, Op, SortId, Stop, TermId};
use entente_sat::Assignment;
use entente_theory_api::{Lemma, Rule};

use super::{Clausifier, Encoder, Encoding, Polarity};
use crate::report::Reporter;
use crate::theories::{Setup, Theories, TheoryId};

/// Runs a request about two integer constants, and the tasks that it leaves.
fn encode<T>(request: impl FnOnce(&mut Encoder<'_>, [TermId; 2]) -> Result<T, Stop>) -> Result<T, Stop> {
    let mut language = Language::default();
    let symbols = ["x", "y"].map(|name| language.signature.declare_function(name, &[], SortId::INT));
    let theories = Theories::new(Setup { config: &Default::default(), random_seed: 0, wants_proofs: false });
    let mut encoding = Encoding::new(Default::default(), Default::default(), theories, Clausifier::default());
    let constants = symbols.map(|symbol| encoding.terms.make(Op::Apply(symbol), &[], SortId::INT));
    let (mut assignment, mut reporter, budget) =
        (Assignment::default(), Reporter::default(), Budget::unlimited());
    let mut encoder = encoding.encoder(&language, &mut assignment, &mut reporter, &budget);
    let result = request(&mut encoder, constants)?;
    encoder.finish().map(|()| result)
}

#[track_caller]
fn assert_internal<T: std::fmt::Debug>(result: Result<T, Stop>, cause: &str) {
    assert!(matches!(result, Err(Stop::Internal(fault)) if fault.contains(cause)), "{result:?}");
}

#[test]
fn both_sides_of_a_comparison_count() {
    let literals = encode(|encoder, [x, y]| {
        let zero = encoder.terms.number(0.into(), SortId::INT);
        let [with_y, with_zero] =
            [y, zero].map(|right| encoder.terms.make(Op::Arith(ArithOp::Le), &[x, right], SortId::BOOL));
        Ok([encoder.literal(with_y, Polarity::BOTH)?, encoder.literal(with_zero, Polarity::BOTH)?])
    });
    assert!(matches!(literals, Ok([with_y, with_zero]) if with_y.var() != with_zero.var()));
}

#[test]
fn an_operator_without_an_owner_is_neither_a_free_boolean_nor_a_constant() {
    let less = |encoder: &mut Encoder<'_>, sides: [TermId; 2]| {
        let formula = encoder.terms.make(Op::Arith(ArithOp::Lt), &sides, SortId::BOOL);
        encoder.literal(formula, Polarity::BOTH)
    };
    assert_internal(encode(less), "no theory owns");
    let product = |encoder: &mut Encoder<'_>, sides: [TermId; 2]| {
        encoder.terms.make(Op::Arith(ArithOp::Mul), &sides, SortId::INT)
    };
    let in_graph = |encoder: &mut Encoder<'_>, sides| {
        let product = product(encoder, sides);
        encoder.node(product)
    };
    assert_internal(encode(in_graph), "no theory owns");
    let as_leaf = |encoder: &mut Encoder<'_>, sides: [TermId; 2]| {
        let sides = [product(encoder, sides), sides[0]];
        let formula = encoder.terms.make(Op::Arith(ArithOp::Le), &sides, SortId::BOOL);
        encoder.literal(formula, Polarity::BOTH)
    };
    assert_internal(encode(as_leaf), "no theory owns");
}

#[test]
fn a_premise_that_does_not_hold_is_not_dropped() {
    for has_nodes in [false, true] {
        let result = encode(|encoder, [x, y]| {
            if has_nodes {
                encoder.node(x)?;
                encoder.node(y)?;
            }
            encoder.add_lemmas(
                &[Lemma { premises: vec![(x, y)], ..Lemma::one_of(Rule::Acyclicity, []) }],
                &[TheoryId::User],
            )
        });
        assert_internal(result, "does not hold in the e-graph");
    }
}

#[test]
fn an_ill_sorted_lemma_is_refused() {
    let equation = |encoder: &mut Encoder<'_>, [x, _]: [TermId; 2]| {
        encoder.add_lemmas(&[Lemma::one_of(Rule::User, [(x, TermId::TRUE)])], &[TheoryId::User])
    };
    assert_internal(encode(equation), "different sorts");
    let term = |encoder: &mut Encoder<'_>, [x, _]: [TermId; 2]| {
        encoder.add_lemmas(&[Lemma::formula(Rule::User, x)], &[TheoryId::User])
    };
    assert_internal(encode(term), "no formula");
}
