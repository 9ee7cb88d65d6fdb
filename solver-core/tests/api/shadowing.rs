//! A program that gave `Term` methods of its own keeps them.

use entente_core::{Solver, Sort, Term};

trait Own {
    fn equals(&self, other: Term) -> bool;
}

impl Own for Term {
    fn equals(&self, other: Term) -> bool {
        *self == other
    }
}

#[test]
fn a_method_of_the_program_is_not_shadowed() {
    let x = Solver::new().declare_const("x", Sort::INT).unwrap();
    assert!(x.equals(x) && !x.equals(Term::TRUE));
}
