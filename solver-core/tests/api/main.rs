//! The typed interface, always with models and invariants checked.

mod cloning;
mod datatypes;
mod definitions;
mod display;
mod errors;
mod expressions;
mod handles;
mod interpolants;
mod lemmas;
mod mixing;
mod orders;
mod points;
mod rounds;
mod settings;
mod shadowing;
mod solutions;
mod structures;
mod terms;
mod theories;
mod threads;
mod values;

use entente_core::{Channels, Solver, Sort, Term};

fn solver() -> Solver {
    solver_with(&[])
}

fn solver_with(switches: &[&str]) -> Solver {
    let mut solver = Solver::new();
    for switch in switches.iter().chain(&["check-models", "check-invariants"]) {
        solver.set_option(switch, "true").unwrap();
    }
    solver
}

#[track_caller]
fn constants<const N: usize>(solver: &mut Solver, names: [&str; N], sort: Sort) -> [Term; N] {
    names.map(|name| solver.declare_const(name, sort).unwrap())
}

/// What a script without errors prints.
#[track_caller]
fn script(solver: &mut Solver, text: &str) -> String {
    let mut output = Vec::new();
    solver.run_script(text.as_bytes(), Channels::new(&mut output)).unwrap();
    String::from_utf8(output).unwrap()
}
