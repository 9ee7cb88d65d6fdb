//! A long life of `push` and `pop` does not wear the solver down.

// An allocator is the only exact measure of memory, and implementing one is unsafe.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use entente_core::{Answer, Error, Op, Sort};

use crate::datatypes::list;
use crate::solver;

thread_local! {
    /// What this thread has allocated and not freed.
    static HELD_BYTES: Cell<isize> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call is passed on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HELD_BYTES.set(HELD_BYTES.get() + layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD_BYTES.set(HELD_BYTES.get() - layout.size() as isize);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[test]
fn the_ten_thousandth_round_needs_no_more_than_the_tenth() -> Result<(), Error> {
    let mut solver = solver();
    let x = solver.declare_const("x", Sort::INT)?;
    let f = solver.declare_fun("f", &[Sort::INT], Sort::INT)?;
    solver.assert(Op::Ge.of((f.of(x), x)))?;
    // The limit is on each query, so a search that grew with the rounds would run into it.
    solver.set_option("work-limit", "3000")?;
    let mut held_early = 0;
    for round in 1..=10_000 {
        solver.push()?;
        let sort = solver.declare_datatype(list())?;
        let head = solver.constructor(sort, "cons")?.selectors[0];
        let y = solver.declare_const(&format!("y{round}"), sort)?;
        solver.assert_named("step", Op::Eq.of((x, head.of(y), round)))?;
        assert_eq!(solver.check()?, Answer::Sat);
        assert_eq!(solver.value(head.of(y))?.to_i64(), Some(round));
        assert_eq!(solver.check_assuming(Op::Lt.of((f.of(head.of(y)), round)))?, Answer::Unsat);
        solver.pop()?;
        if round == 10 {
            held_early = HELD_BYTES.get();
        }
    }
    // A table may still double once, but a byte lost in each round would show.
    let growth = HELD_BYTES.get() - held_early;
    assert!(growth < 5000, "{growth} bytes more");
    Ok(())
}
