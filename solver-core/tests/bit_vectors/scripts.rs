//! Bit-vectors in scripts: among the other theories, in replies, and as bad input.

use crate::dialogue;

#[test]
fn narrow_sorts_are_counted_under_every_strategy() {
    let problems = [
        "(declare-fun f (Int) (_ BitVec 1)) (assert (distinct (f 1) (f 2))) (check-sat) (assert (distinct (f 1) (f 2) (f 3)))",
        "(declare-const a (Array (_ BitVec 1) Int)) (declare-const b (Array (_ BitVec 1) Int)) (assert (distinct a b))
         (assert (= (select a #b0) (select b #b0))) (check-sat) (assert (= (select a #b1) (select b #b1)))",
        "(declare-datatype Box ((box (bit (_ BitVec 1))))) (declare-const a Box) (declare-const b Box) (declare-const c Box)
         (assert (distinct a b)) (assert (distinct b c)) (check-sat) (assert (distinct a c))",
        "(declare-const n Int) (declare-fun g ((_ BitVec 2)) Int) (assert (distinct (g ((_ int_to_bv 2) n)) (g #b11)))
         (check-sat) (assert (= (mod n 8) 7))",
    ];
    for strategy in ["model-based", "delayed", "propagate", "arrangements"] {
        for problem in problems {
            let replies = dialogue(&format!("(set-option :combination {strategy}) {problem} (check-sat)"));
            assert_eq!(replies, ["sat", "unsat"], "{strategy}: {problem}");
        }
    }
}

#[test]
fn a_set_has_at_most_as_many_members_as_there_are_bit_vectors() {
    for (width, size) in [(2, "4"), (64, "18446744073709551616")] {
        let script = format!(
            "(declare-const s (Set (_ BitVec {width}))) (assert (> (set.card s) {size})) (check-sat)"
        );
        assert_eq!(dialogue(&script), ["unsat"]);
    }
    let full = "(declare-const s (Set (_ BitVec 2))) (assert (= (set.card s) 4)) (check-sat)
        (assert (not (set.member #b10 s))) (check-sat)";
    assert_eq!(dialogue(full), ["sat", "unsat"]);
}

#[test]
fn a_recursive_function_takes_bit_vectors() {
    let script = "(define-fun-rec ones ((x (_ BitVec 8))) Int (ite (= x #x00) 0 (+ 1 (ones (bvand x (bvsub x #x01))))))
        (assert (distinct (ones #xa7) 5)) (check-sat)";
    assert_eq!(dialogue(script), ["unsat"]);
}

#[test]
fn values_are_literals_unless_a_client_asks_for_decimals() {
    let ask = "(check-sat) (get-value ((bvneg #x01) (bvnot #b010)))";
    assert_eq!(dialogue(ask)[1], "(((bvneg #x01) #xff) ((bvnot #b010) #b101))");
    for option in [":pp.bv_literals false", ":bv-print-consts-as-indexed-symbols true"] {
        let replies = dialogue(&format!("(set-option {option}) {ask}"));
        assert_eq!(replies[1], "(((bvneg #x01) (_ bv255 8)) ((bvnot #b010) (_ bv5 3)))");
    }
}

#[test]
fn the_older_names_of_conversions_are_read() {
    let script = "(assert (distinct (+ (bv2nat #xff) (bv2int ((_ int2bv 4) (- 1))) ((_ bv2int 4) #x1)) 271)) (check-sat)";
    assert_eq!(dialogue(script), ["unsat"]);
}

#[test]
fn a_script_may_use_the_names_of_the_operators_for_its_own() {
    let script = "(declare-sort U 0) (declare-fun concat (U U) U) (declare-const bvadd U)
        (assert (distinct (concat bvadd bvadd) bvadd)) (check-sat)";
    assert_eq!(dialogue(script), ["sat"]);
}

#[test]
fn errors_name_the_sorts() {
    for (command, parts) in [
        ("(assert (bvult #x0 #x00))", &["(_ BitVec 4)", "(_ BitVec 8)"][..]),
        ("(assert (= #b1 ((_ extract 4 4) #x0)))", &["from 4 down to 4", "(_ BitVec 4)"]),
        ("(declare-const x (_ BitVec 0))", &["(_ BitVec 0)", "from 1 to 1048576"]),
        ("(declare-const x (_ BitVec 1048577))", &["(_ BitVec 1048577)", "from 1 to 1048576"]),
    ] {
        let reply = dialogue(command).concat();
        assert!(parts.iter().all(|part| reply.contains(part)), "{reply}");
    }
}

#[test]
fn proofs_and_interpolants_are_refused_by_name() {
    for option in ["produce-proofs", "produce-interpolants"] {
        for formula in ["(bvult #x1 #x0)", "(distinct a a)"] {
            let script = format!(
                "(set-option :{option} true) (declare-const a (Array (_ BitVec 1) Bool)) (assert {formula}) (check-sat)"
            );
            let reply = dialogue(&script).concat();
            assert!(reply.contains("bit-vectors") && reply.contains(option), "{reply}");
        }
    }
}

#[test]
fn a_huge_product_stops_at_the_limit() {
    let script = "(set-option :work-limit 3000000) (declare-const x (_ BitVec 65536)) (declare-const y (_ BitVec 65536))
        (assert (bvugt x (_ bv1 65536))) (assert (bvugt y x)) (assert (= (bvmul x y) (_ bv77 65536))) (check-sat)";
    assert_eq!(dialogue(script), ["unknown"]);
}
