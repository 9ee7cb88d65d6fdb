//! Solves a Sudoku, and tells whether it has only one solution.

use entente_core::{Error, Expr, Solver, Sort, TermOps};

const PUZZLE: &str = "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79";

/// Up to two solutions, each as 81 digits.
fn solve(puzzle: &str) -> Result<Vec<String>, Error> {
    let mut solver = Solver::new();
    let mut cells = Vec::new();
    for (place, clue) in puzzle.chars().enumerate() {
        let cell = solver.declare_const(&format!("cell{place}"), Sort::INT)?;
        solver.assert(clue.to_digit(10).map_or(cell.between(1, 9), |digit| cell.equals(digit)))?;
        cells.push(cell);
    }
    for i in 0..9 {
        let corner = i / 3 * 27 + i % 3 * 3;
        solver.assert(Expr::distinct((0..9).map(|j| cells[9 * i + j])))?;
        solver.assert(Expr::distinct((0..9).map(|j| cells[9 * j + i])))?;
        solver.assert(Expr::distinct((0..9).map(|j| cells[corner + j / 3 * 9 + j % 3])))?;
    }
    solver
        .solutions(&cells)?
        .take(2)
        .map(|grid| Ok(grid?.iter().map(ToString::to_string).collect()))
        .collect()
}

fn main() -> Result<(), Error> {
    match &solve(PUZZLE)?[..] {
        [] => println!("no solution"),
        [grid] => (0..9).for_each(|row| println!("{}", &grid[9 * row..][..9])),
        _ => println!("more than one solution"),
    }
    Ok(())
}

#[test]
fn the_puzzle_has_one_solution() -> Result<(), Error> {
    let grid = "534678912672195348198342567859761423426853791713924856961537284287419635345286179";
    assert_eq!(solve(PUZZLE)?, [grid]);
    main()
}

#[test]
fn a_wrong_clue_leaves_none_and_too_few_leave_several() -> Result<(), Error> {
    assert_eq!(solve(&PUZZLE.replacen('.', "1", 1))?.len(), 0);
    assert_eq!(solve(&PUZZLE.replace(['1', '2'], "."))?.len(), 2);
    Ok(())
}
