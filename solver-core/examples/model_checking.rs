//! Bounded model checking of a lock that two threads share. Testing the lock and taking it in separate steps lets
//! both in, and doing so in one step does not, within the bound.

use entente_core::{Answer, Error, Expr, Solver, Sort, Term, TermOps, Value};

const BOUND: usize = 8;

/// Where a thread is.
const IDLE: i64 = 0;
const SAW_FREE: i64 = 1;
const CRITICAL: i64 = 2;

/// Where each thread is, and whether the lock is held.
type State = [Term; 3];

fn declare_state(solver: &mut Solver, time: usize) -> Result<State, Error> {
    let mut declare = |name, sort| solver.declare_const(&format!("{name}{time}"), sort);
    Ok([declare("a", Sort::INT)?, declare("b", Sort::INT)?, declare("held", Sort::BOOL)?])
}

/// Thread `me` takes a step, and the other stays where it is.
fn step(now: State, next: State, me: usize, is_atomic: bool) -> Expr {
    let goes = |from, to| now[me].equals(from) & next[me].equals(to);
    let (held, will_be_held) = (now[2], next[2]);
    let enters = if is_atomic {
        goes(IDLE, CRITICAL) & !held & will_be_held
    } else {
        goes(IDLE, SAW_FREE) & !held & !will_be_held | goes(SAW_FREE, CRITICAL) & will_be_held
    };
    (enters | goes(CRITICAL, IDLE) & !will_be_held) & next[1 - me].equals(now[1 - me])
}

/// A shortest run that ends with both threads in the critical section.
fn find_bug(is_atomic: bool) -> Result<Option<Vec<Vec<Value>>>, Error> {
    let mut solver = Solver::new();
    let mut run = vec![declare_state(&mut solver, 0)?];
    solver.assert(run[0][0].equals(IDLE) & run[0][1].equals(IDLE) & !run[0][2])?;
    for time in 1..=BOUND {
        let (now, next) = (run[time - 1], declare_state(&mut solver, time)?);
        solver.assert(step(now, next, 0, is_atomic) | step(now, next, 1, is_atomic))?;
        run.push(next);
        match solver.check_assuming(next[0].equals(CRITICAL) & next[1].equals(CRITICAL))? {
            Answer::Sat => return run.iter().map(|state| solver.values(state).map(Some)).collect(),
            Answer::Unsat => {}
            Answer::Unknown(reason) => return Err(Error::Unknown(reason)),
        }
    }
    Ok(None)
}

fn main() -> Result<(), Error> {
    for (name, is_atomic) in [("test, then set", false), ("test-and-set", true)] {
        let run = find_bug(is_atomic)?;
        println!("{name}: {}", if run.is_some() { "both threads get in" } else { "safe within the bound" });
        for state in run.iter().flatten() {
            println!("  a = {}, b = {}, held = {}", state[0], state[1], state[2]);
        }
    }
    Ok(())
}

#[test]
fn only_the_lock_of_two_steps_fails() -> Result<(), Error> {
    let run = find_bug(false)?.expect("both threads can see the lock free");
    assert_eq!((run.len(), run[4][0].to_i64(), run[4][1].to_i64()), (5, Some(CRITICAL), Some(CRITICAL)));
    assert_eq!(find_bug(true)?, None);
    main()
}
