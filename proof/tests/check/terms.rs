use entente_logic::{ConstructorId, FunctionId, Id, NumberId, Op, SelectorId, SortId};
use entente_proof::CheckError;

use crate::Draft;

#[test]
fn ill_formed_terms_are_refused() {
    let cases = [
        (Op::Linear, "0 1 x", SortId::INT),
        (Op::Linear, "0 0.5 i", SortId::INT),
        (Op::Linear, "0 i j", SortId::INT),
        (Op::Linear, "0 1", SortId::INT),
        (Op::Ite, "p x y", SortId::INT),
        (Op::Eq, "u i", SortId::BOOL),
        (Op::Le, "u v", SortId::BOOL),
        (Op::Not, "p q", SortId::BOOL),
        (Op::Div, "x 2", SortId::INT),
        (Op::Select, "a i", SortId::INT),
        (Op::Variable(0), "", SortId::from_index(999)),
        (Op::Number(NumberId::from_index(999)), "", SortId::INT),
        (Op::Apply(FunctionId::from_index(0)), "", SortId::INT),
        (Op::Apply(FunctionId::from_index(999)), "", SortId::INT),
        (Op::Construct(ConstructorId::from_index(999)), "", SortId::INT),
        (Op::Field(SelectorId::from_index(999)), "l", SortId::INT),
    ];
    for (op, arguments, sort) in cases {
        let mut draft = Draft::new();
        let arguments = draft.terms(arguments);
        let term = draft.proof.terms.make(op, &arguments, sort);
        assert_eq!(draft.check(), Err(CheckError::Term(term.index())), "{op:?}");
    }
}
