//! Runs one process under a time limit, and measures its wall time and peak memory.
//!
//! Linux starts a child's peak memory at its parent's, so this crate streams scripts and replies through
//! files and stays a few megabytes small. The child stays in our process group, so that Ctrl-C ends it;
//! a wrapper script must therefore `exec` its solver for the time limit to reach it.

use std::fs::File;
use std::io::{self, Seek};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use rustix::io::retry_on_intr;
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process, waitid};
use wait4::Wait4;

/// A process that has ended, by itself or at the limit.
pub struct Finished {
    pub status: ExitStatus,
    pub elapsed: Duration,
    pub peak_bytes: u64,
    /// Its standard output, from the start.
    pub output: File,
}

/// Runs `command`, and kills it once `limit` has passed.
pub fn run(command: &mut Command, limit: Duration) -> io::Result<Finished> {
    let mut output = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(Stdio::null());
    let start = Instant::now();
    let mut child = command.spawn()?;
    let elapsed = await_exit(&child, limit)? - start;
    let usage = child.wait4()?;
    output.rewind()?;
    Ok(Finished { status: usage.status, elapsed, peak_bytes: usage.rusage.maxrss, output })
}

/// The moment at which `child` ends. It is left unreaped, so a late kill cannot hit a reused process id.
fn await_exit(child: &Child, limit: Duration) -> io::Result<Instant> {
    let pid = Pid::from_child(child);
    thread::scope(|scope| {
        let (_alive, watch) = mpsc::channel::<()>();
        scope.spawn(move || {
            if watch.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
                // This fails only if the child has just ended by itself.
                let _ = kill_process(pid, Signal::KILL);
            }
        });
        retry_on_intr(|| waitid(WaitId::Pid(pid), WaitIdOptions::EXITED | WaitIdOptions::NOWAIT))?;
        Ok(Instant::now())
    })
}
