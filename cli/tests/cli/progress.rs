//! The line of progress, on a terminal and off it.

use std::fs;
use std::io::Read;
use std::process::{Command, Stdio};

use rustix::process::{Pid, Signal, kill_process};

use crate::process::{BINARY, hard_problem, on_file};
use crate::terminal;

/// What a terminal on standard error shows of a hard problem. Ctrl-C follows as soon as `awaited` is seen.
fn screen(flags: &[&str], awaited: &str) -> String {
    let script = tempfile::NamedTempFile::new().unwrap();
    fs::write(&script, hard_problem() + "(check-sat)").unwrap();
    let (mut terminal, device) = terminal::open();
    let mut child = Command::new(BINARY)
        .args(flags)
        .arg(script.path())
        .env("TERM", "xterm")
        .env_remove("RUST_LOG")
        .env_remove("NO_COLOR")
        .stdout(Stdio::null())
        .stderr(device)
        .spawn()
        .unwrap();
    let (mut screen, mut buffer) = (String::new(), [0; 4096]);
    let mut is_interrupted = false;
    while let Ok(count @ 1..) = terminal.read(&mut buffer) {
        screen += &String::from_utf8_lossy(&buffer[..count]);
        if !is_interrupted && screen.contains(awaited) {
            kill_process(Pid::from_child(&child), Signal::INT).unwrap();
            is_interrupted = true;
        }
    }
    child.wait().unwrap();
    screen
}

#[test]
fn a_long_solve_shows_progress_and_wipes_it_before_the_end() {
    let screen = screen(&["--time-limit=60"], " conflicts, ");
    assert!(screen.contains(" s  solving: "), "{screen:?}");
    assert!(screen.ends_with("\x1b[2K; the run is stopped: interrupted\r\n"), "{screen:?}");
}

#[test]
fn a_comparison_shows_which_run_it_is_at() {
    assert!(screen(&["compare"], "run 1 of 5").contains("run 1 of 5, model-based on "));
}

#[test]
fn a_pipe_gets_no_progress() {
    let run = on_file(&["--time-limit=2"], hard_problem() + "(check-sat)");
    assert_eq!(run.stderr, "; the run is stopped: timeout\n");
}
