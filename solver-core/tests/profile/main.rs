//! Profiles of problems that were built to have one cause.

mod advice;
mod blame;
mod problems;
mod queries;

use entente_core::{Channels, Profile, Solver};

fn solver_after(script: &str) -> Solver {
    let mut solver = Solver::new();
    for (name, value) in [("profile", "true"), ("check-models", "true"), ("work-limit", "2000000")] {
        solver.set_option(name, value).unwrap();
    }
    solver.run_script(script.as_bytes(), Channels::new(std::io::sink())).unwrap();
    solver
}

fn profile(script: &str) -> Profile {
    solver_after(script).profile().unwrap()
}

/// The parts for the numbers below `count`, with spaces between them.
fn each(count: usize, part: impl FnMut(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(" ")
}
