//! Z3 as a second opinion.
//!
//! Starting it costs more than most scripts do, so one process takes script after script. One that hangs or
//! dies is replaced, and has no opinion on the queries that it did not reach.

use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use crate::{Answer, Sexp, list};

const QUERY_TIME: Duration = Duration::from_millis(300);
/// Z3 does not always heed its own time limit.
const LONGEST_SILENCE: Duration = Duration::from_secs(2);
const END_OF_REPLIES: &str = "end-of-replies";

/// An installed Z3.
#[derive(Debug)]
pub struct Peer {
    program: PathBuf,
    process: Option<Process>,
}

#[derive(Debug)]
struct Process {
    child: Child,
    /// A thread serves each pipe, so that neither can block us.
    input: Sender<String>,
    lines: Receiver<String>,
}

impl Peer {
    /// Starts `program`, which is looked up on the `PATH` if it is a bare name.
    pub fn start(program: &Path) -> io::Result<Self> {
        let mut peer = Self { program: program.to_owned(), process: Some(Process::start(program)?) };
        if peer.answers(&[list!["check-sat"]]) == [Answer::Sat] {
            Ok(peer)
        } else {
            Err(io::Error::other("it does not answer as Z3 does"))
        }
    }

    /// Its answers up to its first error, after which they would be answers to another script.
    pub(crate) fn answers(&mut self, commands: &[Sexp]) -> Vec<Answer> {
        self.replies(commands, false).iter().map_while(|line| Answer::parse(line)).collect()
    }

    /// Whether it answers the one query with `sat`, and with a model that passes its own check.
    pub(crate) fn finds_valid_model(&mut self, commands: &[Sexp]) -> bool {
        self.replies(commands, true) == ["sat"]
    }

    /// The lines that it prints.
    pub(crate) fn replies(&mut self, commands: &[Sexp], validates_models: bool) -> Vec<String> {
        let mut replies = Vec::new();
        let Some(process) = self.process.take().or_else(|| Process::start(&self.program).ok()) else {
            return replies;
        };
        let mut text = format!("(reset)\n(set-option :model_validate {validates_models})\n");
        text.extend(commands.iter().map(|command| format!("{command}\n")));
        text += &format!("(echo \"{END_OF_REPLIES}\")\n");
        if process.input.send(text).is_ok() {
            while let Ok(line) = process.lines.recv_timeout(LONGEST_SILENCE) {
                if line.contains(END_OF_REPLIES) {
                    self.process = Some(process);
                    break;
                }
                replies.push(line);
            }
        }
        replies
    }
}

impl Process {
    fn start(program: &Path) -> io::Result<Self> {
        let mut child = Command::new(program)
            .args(["-in", &format!("-t:{}", QUERY_TIME.as_millis())])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let (stdin, stdout) = child.stdin.take().zip(child.stdout.take()).expect("both streams are piped");
        let ((input, texts), (output, lines)) = (mpsc::channel(), mpsc::channel());
        thread::spawn(move || feed(stdin, &texts));
        thread::spawn(move || {
            BufReader::new(stdout).lines().map_while(Result::ok).try_for_each(|line| output.send(line))
        });
        Ok(Self { child, input, lines })
    }
}

fn feed(mut stdin: ChildStdin, texts: &Receiver<String>) -> io::Result<()> {
    texts.iter().try_for_each(|text| stdin.write_all(text.as_bytes()))
}

impl Drop for Process {
    fn drop(&mut self) {
        // Either fails only if the process is gone already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
