//! Finds a shortest schedule for a job shop: the tasks of a job run in order, and a machine runs one at a time.

use std::time::Duration;

use entente_core::{Answer, Error, Model, Setting, Solver, Sort, TermOps};

/// The machine and the duration of each task of each job.
const JOBS: [&[(usize, i64)]; 3] = [&[(0, 3), (1, 2), (2, 2)], &[(0, 2), (2, 1), (1, 4)], &[(1, 4), (2, 3)]];

/// Asks for a shorter schedule than the last, until there is none.
fn shortest_schedule() -> Result<Option<Model>, Error> {
    let mut solver = Solver::new();
    solver.configure(Setting::TimeLimit(Some(Duration::from_secs(60))))?;
    let makespan = solver.declare_const("makespan", Sort::INT)?;
    let mut tasks = Vec::new();
    for (job, steps) in JOBS.iter().enumerate() {
        let mut ready = 0.into();
        for (step, &(machine, duration)) in steps.iter().enumerate() {
            let start = solver.declare_const(&format!("job{job}.task{step}"), Sort::INT)?;
            solver.assert(start.at_least(ready))?;
            ready = start + duration;
            for (_, other_start, other_end) in tasks.iter().filter(|(other, _, _)| *other == machine) {
                solver.assert(ready.at_most(other_start) | start.at_least(other_end))?;
            }
            tasks.push((machine, start, ready.clone()));
        }
        solver.assert(ready.at_most(makespan))?;
    }
    let mut best = None;
    loop {
        match solver.check()? {
            Answer::Sat => best = Some(solver.model()?),
            Answer::Unsat => return Ok(best),
            Answer::Unknown(reason) => return Err(Error::Unknown(reason)),
        }
        let length = solver.value(makespan)?;
        solver.assert(makespan.less_than(length))?;
    }
}

fn main() -> Result<(), Error> {
    if let Some(schedule) = shortest_schedule()? {
        println!("{schedule}");
    }
    Ok(())
}

#[test]
fn the_shortest_schedule_takes_eleven() -> Result<(), Error> {
    let schedule = shortest_schedule()?.expect("every job shop has a schedule");
    assert_eq!(schedule.to_string().lines().next(), Some("makespan = 11"));
    main()
}
