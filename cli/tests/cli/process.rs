//! Ways to run the binary, and a problem that keeps it busy.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

pub const BINARY: &str = env!("CARGO_BIN_EXE_entente");
/// Only a hang takes this long.
const HANG: Duration = Duration::from_secs(120);

/// A run that has ended.
#[derive(Debug)]
pub struct Run {
    pub stdout: String,
    pub stderr: String,
    pub status: Option<i32>,
}

impl Run {
    pub fn of(command: &mut assert_cmd::Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { stdout: text(output.stdout), stderr: text(output.stderr), status: output.status.code() }
    }

    /// The lines of a run that went well.
    #[track_caller]
    pub fn replies(&self) -> Vec<&str> {
        assert_eq!(self.status, Some(0), "{self:?}");
        self.stdout.lines().collect()
    }
}

fn command(flags: &[&str]) -> Command {
    let mut command = Command::new(BINARY);
    // A subcommand has to come first.
    let (subcommand, flags) = flags.split_at(usize::from(flags.first() == Some(&"compare")));
    command.args(subcommand).arg("--check-models").args(flags).env_remove("RUST_LOG");
    command
}

pub fn entente(flags: &[&str]) -> assert_cmd::Command {
    let mut command = assert_cmd::Command::from_std(command(flags));
    command.timeout(HANG);
    command
}

pub fn on_file(flags: &[&str], script: impl AsRef<[u8]>) -> Run {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(script.as_ref()).unwrap();
    Run::of(entente(flags).arg(file.path()))
}

pub fn on_stdin(flags: &[&str], script: &str) -> Run {
    Run::of(entente(flags).write_stdin(script))
}

/// A running process with a pipe for each stream. Its own time limit turns a hang into a failed test.
pub struct Dialogue {
    pub child: Child,
    stdout: Option<BufReader<ChildStdout>>,
}

impl Dialogue {
    pub fn start(flags: &[&str]) -> Self {
        let mut command = command(&["--time-limit", &HANG.as_secs().to_string()]);
        command.args(flags).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        Self { stdout: child.stdout.take().map(BufReader::new), child }
    }

    pub fn say(&mut self, text: &str) {
        self.child.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    }

    pub fn hear(&mut self) -> String {
        let mut line = String::new();
        self.stdout.as_mut().unwrap().read_line(&mut line).unwrap();
        line.trim_end().to_owned()
    }

    pub fn ask(&mut self, text: &str) -> String {
        self.say(text);
        self.hear()
    }

    pub fn stop_listening(&mut self) {
        self.stdout = None;
    }

    /// Waits for the process to end by itself: its input stays open.
    pub fn end(mut self) -> Run {
        let (mut stdout, mut stderr) = (String::new(), String::new());
        if let Some(pipe) = &mut self.stdout {
            pipe.read_to_string(&mut stdout).unwrap();
        }
        self.child.stderr.take().unwrap().read_to_string(&mut stderr).unwrap();
        Run { stdout, stderr, status: self.child.wait().unwrap().code() }
    }
}

impl Drop for Dialogue {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// Random clauses of five literals at the threshold of satisfiability. They have no structure to exploit, and
/// are far too many to search.
pub fn hard_problem() -> String {
    const VARIABLES: usize = 500;
    let mut random = fastrand::Rng::with_seed(1);
    let mut literal = || match (random.usize(..VARIABLES), random.bool()) {
        (variable, true) => format!(" p{variable}"),
        (variable, false) => format!(" (not p{variable})"),
    };
    let declarations = (0..VARIABLES).map(|variable| format!("(declare-const p{variable} Bool)\n"));
    let clauses = (0..22 * VARIABLES)
        .map(|_| format!("(assert (or{}))\n", (0..5).map(|_| literal()).collect::<String>()));
    declarations.chain(clauses).collect()
}
