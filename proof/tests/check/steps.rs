use entente_logic::{Budget, Id, Interrupter, Limits, Op, Rational, SortId, Stop, TermId};
use entente_proof::{CheckError, Literal, Rule, Step, StepId, check};

use crate::Draft;

/// Sees that `rule` accepts each valid clause, and refuses each invalid one.
#[track_caller]
fn judge(rule: impl Fn(&mut Draft) -> Rule, valid: &[&str], invalid: &[&str]) {
    for (clauses, verdict) in [(valid, CheckError::Unfinished), (invalid, CheckError::Step(0))] {
        for clause in clauses.iter() {
            let mut draft = Draft::new();
            let rule = rule(&mut draft);
            draft.step(clause, rule);
            assert_eq!(draft.check(), Err(verdict), "{clause}");
        }
    }
}

/// A refutation of `p ∨ q`, `¬p` and `¬q`, in five steps.
fn refutation() -> Draft {
    let mut draft = Draft::new();
    draft.formulas = draft.inputs("(or p q) (not p) (not q)");
    draft.formulas.clone().into_iter().for_each(|formula| draft.keep(formula));
    let inputs = [(0, "(or p q)"), (1, "(not p)"), (2, "(not q)")];
    let chain =
        inputs.map(|(place, formula)| (draft.clause(formula)[0], draft.step(formula, Rule::Input(place))));
    let split = draft.step("(not (or p q)) p q", Rule::Connective);
    draft.step("", Rule::Resolution(split, chain.into()));
    draft
}

#[test]
fn a_proof_ends_in_the_empty_clause() {
    let mut draft = refutation();
    assert_eq!(draft.check(), Ok(()));
    draft.proof.steps.pop();
    assert_eq!(draft.check(), Err(CheckError::Unfinished));
    assert_eq!(Draft::new().check(), Err(CheckError::Unfinished));
}

#[test]
fn a_spent_budget_is_no_verdict() {
    let draft = refutation();
    let verdict = |work| {
        let budget = Budget::new(Limits { work: Some(work), ..Limits::default() }, Interrupter::default());
        check(&draft.language, &draft.formulas, &draft.proof, &budget)
    };
    let first = (1..1000).map(verdict).find(|&verdict| verdict != Err(CheckError::Stopped(Stop::WorkLimit)));
    assert_eq!((verdict(1).is_err(), first), (true, Some(Ok(()))));
}

#[test]
fn input() {
    let corruptions: [fn(&mut Draft); 4] = [
        |draft| draft.formulas.swap(1, 2),
        |draft| draft.formulas.truncate(1),
        |draft| draft.formulas[1] = draft.inputs("p")[0],
        |draft| draft.formulas[1] = draft.inputs("r")[0],
    ];
    for corrupt in corruptions {
        let mut draft = refutation();
        corrupt(&mut draft);
        assert_eq!(draft.check(), Err(CheckError::Step(1)));
    }
}

#[test]
fn resolution() {
    type Corruption = fn(&mut StepId, &mut Vec<(Literal, StepId)>);
    let corruptions: [Corruption; 6] = [
        |_, chain| chain.truncate(2),
        |_, chain| chain[1].0 = !chain[1].0,
        |_, chain| chain[1].1 = chain[2].1,
        |_, chain| chain[1].0.atom = TermId::from_index(9999),
        |_, chain| chain[1].1 = StepId::from_index(9999),
        |first, chain| (*first, *chain) = (StepId::from_index(4), Vec::new()),
    ];
    for corrupt in corruptions {
        let mut draft = refutation();
        let Some(Rule::Resolution(first, chain)) = draft.proof.steps.last_mut().map(|step| &mut step.rule)
        else {
            unreachable!()
        };
        let mut links = chain.to_vec();
        corrupt(first, &mut links);
        *chain = links.into();
        assert_eq!(draft.check(), Err(CheckError::Step(4)));
    }
}

#[test]
fn truth() {
    judge(|_| Rule::Truth, &["true", "true p"], &["false", "p", ""]);
}

#[test]
fn connective() {
    judge(
        |_| Rule::Connective,
        &[
            "(or p (not q)) q",
            "(not (or p (not q))) p (not q)",
            "(ite p q r) p (not r)",
            "(not (ite p q r)) q r",
            "(= p true) (not p)",
            "(= (not p) q) p (not q)",
            "(not (= p q)) p (not q)",
        ],
        &[
            "(or p (not q)) (not q)",
            "(or p q) (not r)",
            "(not (or p q)) p",
            "(ite p q r) p (not q)",
            "(not (ite p q r)) q",
            "(= p true) p",
            "(= p q) p (not q)",
            "(= u u)",
        ],
    );
}

#[test]
fn a_wide_disjunction_takes_linear_work() {
    let mut draft = Draft::new();
    let terms = &mut draft.proof.terms;
    let disjuncts: Vec<TermId> =
        (0..100_000).map(|k| terms.make(Op::Variable(k), &[], SortId::BOOL)).collect();
    let head = Literal { atom: terms.make(Op::Or, &disjuncts, SortId::BOOL), value: true };
    for &atom in &disjuncts {
        draft
            .proof
            .steps
            .add(Step { clause: [head, Literal { atom, value: false }].into(), rule: Rule::Connective });
    }
    let budget = Budget::unlimited();
    assert_eq!(check(&draft.language, &[], &draft.proof, &budget), Err(CheckError::Unfinished));
    assert!(budget.work() < 1_000_000);
}

#[test]
fn branch() {
    judge(
        |_| Rule::Branch,
        &["(= (ite p u v) u) (not p)", "(= v (ite p u v)) p"],
        &["(= (ite p u v) u) p", "(= (ite p u v) w) p", "(not (= (ite p u v) v)) p", "(= (ite p u v) u)"],
    );
}

#[test]
fn distinct() {
    judge(
        |_| Rule::Distinct,
        &[
            "(not (distinct u v w)) (not (= w u))",
            "(not (distinct u u w)) (not (= u u))",
            "(distinct u v w) (= v u) (= u w) (= v w)",
        ],
        &[
            "(not (distinct u v w)) (not (= u u))",
            "(not (distinct u v w)) (not (= u (f u)))",
            "(not (distinct u v w)) (= u v)",
            "(distinct u v w) (= u v) (= u w)",
            "(distinct u u w) (= u w)",
        ],
    );
}

#[test]
fn transitivity() {
    judge(
        |draft| Rule::Transitivity(draft.terms("u v w")),
        &["(= w u) (not (= v u)) (not (= v w))"],
        &[
            "(= u w) (not (= u v))",
            "(= u w) (not (= u v)) (= v w)",
            "(= u (f u)) (not (= u v)) (not (= v w))",
        ],
    );
    judge(|draft| Rule::Transitivity(draft.terms("u")), &["(= u u)"], &["(= u v)"]);
    judge(|_| Rule::Transitivity([].into()), &[], &["(= u v)"]);
}

#[test]
fn congruence() {
    judge(
        |_| Rule::Congruence,
        &["(= (f u) (f v)) (not (= v u))", "(= (ite p u w) (ite q u w)) (not (= p q))"],
        &[
            "(= (f u) (f v))",
            "(= (f u) (g v)) (not (= u v))",
            "(= (or p q) (or p q r))",
            "(= 1 2)",
            "(= u v)",
        ],
    );
}

#[test]
fn clash() {
    judge(
        |_| Rule::Clash,
        &["(not (= true false))", "(not (= 1 2))", "(not (= nil (cons u l)))"],
        &["(= 1 2)", "(not (= 1 1))", "(not (= i 1))", "(not (= (cons v m) (cons u l)))"],
    );
}

#[test]
fn farkas() {
    let factors = |factors: &'static [i64]| {
        move |_: &mut Draft| Rule::Farkas(factors.iter().map(|&f| Rational::from(f)).collect())
    };
    judge(
        factors(&[1, 1]),
        &[
            "(<= x 1) (>= x 1)",
            "(not (<= x 1)) (not (>= x 2))",
            "(<= i 0) (>= i 1)",
            "(<= (* 2 i) 1) (>= (* 2 i) 2)",
        ],
        &[
            "(not (<= x 1)) (not (>= x 1))",
            "(<= x 0) (>= x 1)",
            "(<= i 0) (>= i 2)",
            "(<= x 1) (>= y 1)",
            "(= x 2) (not (>= x 3))",
            "(<= x 1)",
            "p q",
        ],
    );
    judge(factors(&[-1, 1]), &["(not (= x 2)) (not (<= x 1))"], &["(not (<= x 2)) (not (<= x 1))"]);
    judge(factors(&[0, 0]), &[], &["(<= x 1) (<= y 1)"]);
}

#[test]
fn trichotomy() {
    judge(
        |_| Rule::Trichotomy,
        &["(= x 1) (not (<= x 1)) (not (>= (* 2 x) 2))", "(= i 1) (not (<= i 1)) (<= i 0)"],
        &[
            "(= x 1) (not (<= x 1)) (<= x 0)",
            "(= x 1) (not (<= x 1)) (not (<= x 1))",
            "(= x 1) (not (<= x 2)) (not (>= x 1))",
            "(= x 1) (not (<= x 1)) (not (>= y 1))",
        ],
    );
}

#[test]
fn floor() {
    judge(
        |draft| Rule::Floor(draft.term("(div i 3)")),
        &["(<= (* 3 (div i 3)) i)", "(not (<= (+ (* 3 (div i 3)) 3) i))"],
        &["(not (<= (* 3 (div i 3)) i))", "(not (<= (+ (* 3 (div i 3)) 2) i))", "(<= (* 3 (div i 3)) j)"],
    );
    judge(|draft| Rule::Floor(draft.term("(to_int x)")), &["(<= (to_int x) x)"], &["(<= x (to_int x))"]);
    judge(|draft| Rule::Floor(draft.term("(div i 0)")), &[], &["(<= 0 i)"]);
}

#[test]
fn reads() {
    judge(
        |_| Rule::ReadOwnWrite,
        &["(= u (select (store a i u) i))"],
        &["(= (select (store a i u) j) u)", "(= (select (store a i u) i) v)"],
    );
    judge(
        |_| Rule::ReadConstant,
        &["(= (select ((as const (Array Int U)) u) i) u)"],
        &["(= (select ((as const (Array Int U)) u) i) v)", "(= (select a i) u)"],
    );
}

#[test]
fn store_path() {
    judge(
        |draft| Rule::StorePath(draft.term("i"), draft.terms("a (store a 0 u) b")),
        &["(= (select b j) (select a i)) (not (= i j)) (= i 0) (not (= b (store a 0 u)))"],
        &[
            "(= (select a i) (select b j)) (= i 0) (not (= b (store a 0 u)))",
            "(= (select a i) (select b i)) (not (= b (store a 0 u)))",
            "(= (select a i) (select b i)) (= i 0)",
            "(= (select a j) (select b j)) (= i 0) (not (= b (store a 0 u)))",
        ],
    );
    judge(
        |draft| Rule::StorePath(draft.term("i"), draft.terms("a (store a i u)")),
        &[],
        &["(= (select a i) (select (store a i u) i))"],
    );
}

#[test]
fn same_default() {
    for (index, [one, other], is_large) in
        [("Int", ["i", "j"], true), ("Bool", ["p", "q"], false), ("U", ["u", "v"], false)]
    {
        let [first, last] = ["u", "v"].map(|element| format!("((as const (Array {index} U)) {element})"));
        let (left, right) = (format!("(store {first} {one} v)"), format!("(store {last} {other} u)"));
        let rule =
            |draft: &mut Draft| Rule::SameDefault(draft.terms(&format!("{first} {left} {right} {last}")));
        let [clause, wrong_head] =
            ["v", "w"].map(|element| format!("(= u {element}) (not (= {left} {right}))"));
        if is_large {
            judge(rule, &[&clause], &["(= u v)", &wrong_head])
        } else {
            judge(rule, &[], &[&clause])
        }
    }
}

#[test]
fn both_indices() {
    judge(
        |_| Rule::BothIndices,
        &["(= d c) (not (= (select c false) (select d false))) (not (= (select d true) (select c true)))"],
        &[
            "(= c d) (not (= (select c false) (select d false)))",
            "(= c d) (not (= (select c false) (select d false))) (not (= (select c p) (select d p)))",
            "(= c d) (not (= (select c false) (select d false))) (not (= (select c true) (select c true)))",
            "(= c d) (not (= (select c false) (select d false))) (= (select c true) (select d true))",
            "(= a b) (not (= (select c false) (select d false))) (not (= (select c true) (select d true)))",
        ],
    );
}

#[test]
fn extensionality() {
    judge(
        |_| Rule::Extensionality,
        &["(= b a) (not (= (select a (@diff a b)) (select b (@diff a b))))"],
        &[
            "(= a b) (not (= (select a i) (select b i)))",
            "(= a b) (not (= (select a (@diff a b)) (select b i)))",
            "(= a b) (not (= (select a (@diff a a)) (select a (@diff a a))))",
            "(= a b) (= (select a (@diff a b)) (select b (@diff a b)))",
        ],
    );
}

#[test]
fn projection() {
    judge(
        |_| Rule::Projection,
        &["(= l (tail (cons u l)))"],
        &["(= (tail (cons u l)) m)", "(= (tail nil) nil)", "(= (h (cons u l)) l)"],
    );
}

#[test]
fn exhaustiveness() {
    judge(
        |draft| Rule::Exhaustiveness(draft.term("l")),
        &["(= l nil) (= (cons (head l) (tail l)) l)"],
        &["(= l (cons (head l) (tail l)))", "(= l nil) (= l (cons (head m) (tail l)))"],
    );
    judge(|draft| Rule::Exhaustiveness(draft.term("u")), &[], &[""]);
}

#[test]
fn acyclicity() {
    let along = |path: &'static str| move |draft: &mut Draft| Rule::Acyclicity(draft.terms(path));
    judge(along("(cons u l) l (cons u l)"), &["(not (= l (cons u l)))"], &["(= l (cons u l))", ""]);
    judge(along("(cons u l) m (cons u l)"), &[], &["(not (= m (cons u l)))"]);
    judge(along("(h l) l (h l)"), &[], &["(not (= l (h l)))"]);
    judge(along("(cons u l) l"), &[], &[""]);
    judge(along("l"), &[], &[""]);
}
