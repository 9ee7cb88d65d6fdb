//! Lemmas and models, judged by the evaluator, which shares no reasoning with any theory.

use entente_logic::{
    ArrayOp, Budget, Cardinalities, Evaluator, Id, Model, Op, Signature, SortId, SortKind, TermId, Value,
    ValueId, Values,
};
use fastrand::Rng;

use super::Harness;
use crate::{Claim, Graph, Lemma, Theory, Valuation};

/// In how many random models a lemma is evaluated.
const MODELS: usize = 12;

impl<T: Theory> Harness<T> {
    /// Panics unless the model gives all members of a class its value, and satisfies every disequality.
    pub(super) fn audit_model(&self, model: &mut Model, valuation: &Valuation) {
        let mut evaluator = Evaluator::new(&self.signature, &self.terms, model);
        for (term, class) in self.graph.members() {
            // The witnesses that a theory makes up are no part of the model.
            let op = self.terms.op(term);
            if matches!(op, Op::Variable(_)) || op == Op::Array(ArrayOp::Diff) && !self.input.has_diff {
                evaluator.known.insert(term, valuation.value(class).expect("a witness has a value"));
            }
        }
        let mut of_class = vec![None; self.graph.class_limit()];
        for (term, class) in self.graph.members() {
            let value = evaluate(&mut evaluator, term);
            let expected = *of_class[class.index()].get_or_insert(valuation.get(class).unwrap_or(value));
            assert_eq!(value, expected, "{term:?} does not have the value of its class");
        }
        for &(a, b) in &self.graph.disequalities {
            assert_ne!(
                evaluate(&mut evaluator, a),
                evaluate(&mut evaluator, b),
                "{a:?} and {b:?} must differ"
            );
        }
    }

    /// Panics if some small random model refutes the lemma, or the graph does not hold what it rests on.
    pub fn audit_validity(&self, lemma: &Lemma, random: &mut Rng) {
        let (signature, terms) = (&self.signature, &self.terms);
        let mut grounds = lemma.premises.iter().chain(&lemma.occasion);
        assert!(
            grounds.all(|&(a, b)| self.graph.are_equal(a, b)),
            "the graph does not give rise to {lemma:?}"
        );
        let is_constant = |term: TermId| {
            matches!(terms.op(term), Op::Apply(_) | Op::Variable(_)) && terms.arguments(term).is_empty()
        };
        for _ in 0..MODELS {
            let sorts = (0..signature.sort_count()).map(SortId::from_index);
            let declared = sorts.filter(|&sort| matches!(signature.kind(sort), SortKind::Declared(..)));
            let sizes = Cardinalities::with_universes(declared.map(|sort| (sort, random.u64(1..=3))));
            let mut model = Model::new(Values::new(sizes));
            let constants = (0..terms.count()).map(TermId::from_index).filter(|&term| is_constant(term));
            let values =
                constants.map(|c| (c, random_value(signature, &mut model.values, terms.sort(c), 2, random)));
            let values = values.collect();
            let mut evaluator = Evaluator::new(signature, terms, &mut model);
            evaluator.known = values;
            // Chance alone would seldom satisfy the premises.
            for &(a, b) in &lemma.premises {
                let (constant, other) = if is_constant(a) { (a, b) } else { (b, a) };
                if is_constant(constant) {
                    let value = evaluate(&mut evaluator, other);
                    evaluator.known.retain(|&term, _| is_constant(term));
                    evaluator.known.insert(constant, value);
                }
            }
            let mut holds = |claim| match claim {
                Claim::Equal(a, b) => evaluate(&mut evaluator, a) == evaluate(&mut evaluator, b),
                Claim::Distinct(a, b) => evaluate(&mut evaluator, a) != evaluate(&mut evaluator, b),
                Claim::Holds(formula) => evaluate(&mut evaluator, formula) == ValueId::TRUE,
            };
            let denials = lemma.premises.iter().map(|&(a, b)| Claim::Distinct(a, b));
            assert!(
                denials.chain(lemma.conclusions.iter().copied()).any(&mut holds),
                "a model refutes {lemma:?}"
            );
        }
    }
}

fn evaluate(evaluator: &mut Evaluator<'_>, term: TermId) -> ValueId {
    evaluator.evaluate_all([term], &Budget::unlimited()).expect("the budget has no end")[0]
}

/// One of few values, so that terms often coincide. Below `depth` constructors, datatypes take their witness.
fn random_value(
    signature: &Signature,
    values: &mut Values,
    sort: SortId,
    depth: usize,
    random: &mut Rng,
) -> ValueId {
    match *signature.kind(sort) {
        SortKind::Int | SortKind::Real => values.make(Value::Number(random.i64(0..3).into())),
        SortKind::Array(index, element) => {
            let count = random.usize(..3);
            let mut part = |sort| random_value(signature, values, sort, depth, random);
            let (default, entries) =
                (part(element), (0..count).map(|_| (part(index), part(element))).collect());
            values.array(signature, sort, default, entries)
        }
        SortKind::Set(element) => {
            let count = random.usize(..3);
            let elements =
                (0..count).map(|_| random_value(signature, values, element, depth, random)).collect();
            values.set(sort, elements)
        }
        SortKind::Datatype(..) if depth == 0 => values.witness(signature, sort),
        SortKind::Datatype(..) => {
            let constructor =
                random.choice(signature.constructors(sort)).expect("a datatype has a constructor");
            let sorts = signature.field_sorts(constructor);
            let fields =
                sorts.map(|field| random_value(signature, values, field, depth - 1, random)).collect();
            values.make(Value::Data(constructor, fields))
        }
        SortKind::Bool | SortKind::Bits | SortKind::Declared(..) | SortKind::Parameter(_) => {
            random.choice(values.enumerate(signature, sort, 3)).expect("a sort has a value")
        }
    }
}
