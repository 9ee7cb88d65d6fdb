//! A pseudo-terminal, and errors as it shows them.

use std::fs::{self, File};
use std::io::Read;
use std::os::fd::OwnedFd;
use std::process::{Command, Stdio};

use rustix::fs::{Mode, OFlags};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

use crate::process::BINARY;

/// The end that shows what is written, and the device for a process to write to.
pub fn open() -> (File, OwnedFd) {
    let terminal = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    grantpt(&terminal).and_then(|()| unlockpt(&terminal)).unwrap();
    let name = ptsname(&terminal, Vec::new()).unwrap();
    let device = rustix::fs::open(name, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty());
    (terminal.into(), device.unwrap())
}

/// What a terminal on standard error shows of a misspelt name, while the replies go elsewhere.
fn screen(flags: &[&str]) -> String {
    let script = tempfile::NamedTempFile::new().unwrap();
    fs::write(&script, "(declare-const count Int)\n(assert (> cuont 0))\n").unwrap();
    let (mut terminal, device) = open();
    let mut child = Command::new(BINARY)
        .args(flags)
        .arg(script.path())
        .stdout(Stdio::null())
        .stderr(device)
        .spawn()
        .unwrap();
    let mut screen = Vec::new();
    // On Linux a terminal that has been closed ends with an error.
    let _ = terminal.read_to_end(&mut screen);
    child.wait().unwrap();
    String::from_utf8(screen).unwrap()
}

#[test]
fn an_error_in_a_file_shows_its_line() {
    let caret =
        "; 2 | (assert (> cuont 0))\r\n;   |            ^ unknown symbol `cuont`; did you mean `count`?\r\n";
    assert!(screen(&[]).ends_with(caret));
}

#[test]
fn a_client_that_shares_its_terminal_is_left_to_show_errors_itself() {
    assert!(!screen(&["--interactive"]).contains("cuont"));
}
