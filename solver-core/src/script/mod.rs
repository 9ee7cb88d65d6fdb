//! The SMT-LIB interpreter: read a command, carry it out, reply.
//!
//! A command that fails changes nothing, except that a refused assertion is remembered. A limit that is
//! reached inside a query makes its answer `unknown`. One that is reached between queries ends the run with
//! an `unknown` that stands for all that was not read.

mod caret;
mod channels;
mod commands;
mod input;
mod omission;
mod reply;
mod requests;
mod settings;
mod stack;

use std::cell::RefCell;
use std::io::{self, Read};
use std::time::{Duration, Instant};

use entente_logic::{Budget, Limits, MemoryLimit};
use entente_smtlib::{Command, ErrorKind, Position, Reader};

pub use self::channels::Channels;
use self::input::{Input, Watch};
use self::omission::Stage;
use self::reply::{Fault, Reply};
pub(crate) use self::stack::Written;
use crate::context::RequestError;
use crate::{Answer, Reason, Solver};

/// How long a stopped run waits for a client to ask why.
const GRACE: Duration = Duration::from_millis(40);

/// How a run came to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The input ended, or said `exit`.
    Finished,
    /// A limit or an interrupt left the rest of the input unread. The last answer is `unknown`.
    Stopped(Reason),
}

/// Why a run failed. Unless the output is the cause, the last reply is an `(error …)` that says the same.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// A command of a script failed, or the input could not be read.
    #[error("line {line} column {column}: {message}")]
    #[non_exhaustive]
    Command {
        /// The line, counted from 1.
        line: u32,
        /// The character in the line, counted from 1.
        column: u32,
        /// The cause, on one line.
        message: String,
    },
    /// A model, a proof or an interpolant failed its check, or an invariant is broken: a fault of the solver.
    #[error("{0}")]
    WrongEvidence(String),
    /// A reply could not be written.
    #[error("cannot write a reply: {0}")]
    Output(#[from] io::Error),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Script,
    Dialogue,
}

/// What a script has said that the solver proper has no use for. It lasts from one run to the next.
#[derive(Clone, Default)]
pub(crate) struct State {
    has_logic: bool,
    /// Each assertion, after the number of levels that were pushed when it was made.
    assertions: Vec<(u64, Written)>,
    /// The assumptions of the last query.
    assumptions: Vec<Written>,
    /// Why the last query has no answer.
    reason_unknown: Option<Reason>,
}

struct Interpreter<'run, 'sink> {
    solver: &'run mut Solver,
    mode: Mode,
    /// Shared with the input, which flushes them before it reads.
    channels: &'run RefCell<Channels<'sink>>,
    watch: &'run Watch,
    /// What building terms may spend. The limits on each query have no part in it.
    reading_budget: Budget,
}

pub(crate) fn run(
    solver: &mut Solver,
    input: impl Read,
    channels: Channels<'_>,
    mode: Mode,
) -> Result<Ending, RunError> {
    let channels = &RefCell::new(channels);
    let watch = &Watch::new(solver.context.deadline, solver.interrupter());
    let reading_budget = reading_budget(solver);
    let input = Input { source: input, channels, watch };
    let mut reader =
        if channels.borrow().shows_source_lines { Reader::with_history(input) } else { Reader::new(input) };
    let result = Interpreter { solver, mode, channels, watch, reading_budget }.run(&mut reader);
    let written = channels.borrow_mut().finish();
    // Wrong evidence must be heard of, whatever became of the output.
    if !matches!(result, Err(RunError::WrongEvidence(_))) {
        written?;
    }
    result
}

/// After a query has filled the memory, a client must still be able to say `pop` and go on.
fn reading_budget(solver: &Solver) -> Budget {
    let memory = match solver.context.options().query.memory_limit.limit() {
        MemoryLimit::Resident(_) if solver.script.reason_unknown == Some(Reason::MemoryLimit) => {
            MemoryLimit::OfSystem
        }
        limit => limit,
    };
    Budget::new(Limits { deadline: solver.context.deadline, work: None, memory }, solver.interrupter())
}

impl Interpreter<'_, '_> {
    fn run(&mut self, reader: &mut Reader<'_>) -> Result<Ending, RunError> {
        let mut stage = Stage::default();
        while !self.channels.borrow().has_failed() {
            let command = match self.read(reader) {
                Ok(Some(command)) => command,
                Ok(None) => {
                    if let (Mode::Script, Some(omission)) = (self.mode, stage.omission()) {
                        self.channels.borrow_mut().remark(omission);
                    }
                    break;
                }
                Err(error) => match self.reject(&error, reader)? {
                    Some(ending) => return Ok(ending),
                    None => continue,
                },
            };
            let position = reader.command_position();
            stage = stage.after(&command);
            match self.execute_at(command, position) {
                Ok(Reply::Success) if !self.solver.context.options().script.print_success => {}
                Ok(Reply::Farewell) => {
                    self.send(Reply::Success, position);
                    break;
                }
                Ok(Reply::Answer(Answer::Unknown(reason))) if self.ends_run(reason) => {
                    self.channels.borrow_mut().reply("unknown");
                    self.answer_last_questions(reader);
                    return Ok(self.stop(reason));
                }
                Ok(reply) => self.send(reply, position),
                Err(Fault::Stopped(reason)) if self.ends_run(reason) => return Ok(self.give_up(reason)),
                Err(fault) => self.fail(fault, reader)?,
            }
        }
        Ok(Ending::Finished)
    }

    /// A profile wants the line of each command, and the time of those that ask for evidence.
    fn execute_at(&mut self, command: Command, position: Position) -> Result<Reply, Fault> {
        if !self.solver.is_profiling() {
            return self.execute(command);
        }
        let start = commands::asks_for_evidence(&command).then(Instant::now);
        self.solver.recording.line = Some(position.line);
        let reply = self.execute(command);
        self.solver.recording.line = None;
        self.solver.recording.replies += start.map_or(Duration::ZERO, |start| start.elapsed());
        reply
    }

    fn read(&mut self, reader: &mut Reader<'_>) -> Result<Option<Command>, entente_smtlib::Error> {
        let Solver { environment, context, parse_time, .. } = &mut *self.solver;
        let start = Instant::now();
        let command = reader.next_command(environment, &mut context.language, &self.reading_budget);
        *parse_time += start.elapsed().saturating_sub(self.watch.take_time_waited());
        command
    }

    /// Deals with a command that could not be read, and tells whether a limit was the cause.
    fn reject(
        &mut self,
        error: &entente_smtlib::Error,
        reader: &Reader<'_>,
    ) -> Result<Option<Ending>, RunError> {
        if error.is_refused_assertion() {
            self.solver.context.refuse_assertion();
        }
        let stop = match error.kind() {
            ErrorKind::Stopped(stop) => Some(stop),
            ErrorKind::Internal => None,
            _ => self.watch.stop(),
        };
        match stop.map(Fault::from) {
            Some(Fault::Stopped(reason)) => return Ok(Some(self.give_up(reason))),
            Some(fault) => return self.fail(fault, reader).map(|()| None),
            None => {}
        }
        let failure = self.report(error.message(), error.position());
        if error.kind() == ErrorKind::Internal {
            return Err(RunError::WrongEvidence(failure.to_string()));
        }
        if error.kind() != ErrorKind::Io {
            self.point_at(error.position(), error.message(), reader);
        }
        if self.mode == Mode::Script || error.kind() == ErrorKind::Io { Err(failure) } else { Ok(None) }
    }

    /// Deals with a command that was read but could not be carried out.
    fn fail(&mut self, fault: Fault, reader: &Reader<'_>) -> Result<(), RunError> {
        let position = reader.command_position();
        let message = match fault {
            Fault::WrongEvidence(message) => {
                return Err(RunError::WrongEvidence(self.report(&message, position).to_string()));
            }
            Fault::Stopped(reason) => RequestError::Stopped(reason).to_string(),
            Fault::Refused(message) => message,
        };
        self.undo_command();
        let failure = self.report(&message, position);
        self.point_at(position, &message, reader);
        if self.mode == Mode::Script { Err(failure) } else { Ok(()) }
    }

    fn report(&mut self, message: &str, Position { line, column }: Position) -> RunError {
        let failure = RunError::Command { line, column, message: reply::one_line(message) };
        self.channels.borrow_mut().reply(&reply::error(&failure.to_string()));
        failure
    }

    /// The caret repeats the message, since the replies may be going elsewhere.
    fn point_at(&mut self, position: Position, message: &str, reader: &Reader<'_>) {
        let line = reader.source_line(position);
        if let Some(text) = line.and_then(|line| caret::draw(position.line, &line, &reply::one_line(message)))
        {
            self.channels.borrow_mut().show(&text);
        }
    }

    fn send(&mut self, reply: Reply, position: Position) {
        let mut channels = self.channels.borrow_mut();
        if let Some(text) = reply.text(self.solver.context.options().script.print_success) {
            channels.reply(text);
        }
        // A client can ask for what it wants to know, and may have joined the two channels.
        if (self.mode == Mode::Script || channels.shows_source_lines)
            && let Some(remark) = reply.remark()
        {
            channels.remark(&format!("{position}: {remark}"));
        }
    }

    /// Whether what stopped a query applies to all that follows too.
    fn ends_run(&self, reason: Reason) -> bool {
        match reason {
            Reason::Interrupted => self.mode == Mode::Script,
            Reason::Timeout => self.solver.context.deadline.is_some_and(|end| Instant::now() >= end),
            _ => false,
        }
    }

    /// Answers the `get-info` commands that directly follow the last query of a stopped run.
    fn answer_last_questions(&mut self, reader: &mut Reader<'_>) {
        self.watch.set_deadline(Instant::now() + GRACE);
        let limits = Limits { work: Some(0), ..Limits::default() };
        self.reading_budget = Budget::new(limits, Default::default());
        while let Ok(Some(Command::GetInfo(keyword))) = self.read(reader) {
            let reply = self.info(&keyword);
            self.send(reply, reader.command_position());
        }
        self.undo_command();
    }

    /// Frees the terms of the last command. Their ids will be used again, so their values must go too.
    fn undo_command(&mut self) {
        self.solver.environment.undo_command(&mut self.solver.context.language);
        self.solver.context.forget_values();
    }

    /// Ends the run outside a query.
    fn give_up(&mut self, reason: Reason) -> Ending {
        self.solver.note_unknown(reason);
        self.channels.borrow_mut().reply("unknown");
        self.stop(reason)
    }

    fn stop(&mut self, reason: Reason) -> Ending {
        self.channels.borrow_mut().remark(&format!("the run is stopped: {reason}"));
        Ending::Stopped(reason)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No input is known to give a wrong model, so the fault is handed in directly.
    #[test]
    fn a_wrong_model_ends_even_a_dialogue() {
        let (mut solver, mut output) = (Solver::new(), Vec::new());
        let channels = RefCell::new(Channels::new(&mut output));
        let result = Interpreter {
            watch: &Watch::new(None, solver.interrupter()),
            solver: &mut solver,
            mode: Mode::Dialogue,
            channels: &channels,
            reading_budget: Budget::unlimited(),
        }
        .fail(RequestError::Internal("|p\nq|".to_owned()).into(), &Reader::new(io::empty()));
        drop(channels);
        assert!(matches!(result, Err(RunError::WrongEvidence(_))));
        let output = String::from_utf8(output).unwrap();
        assert!(
            output.starts_with("(error \"line 1 column 1: ") && output.ends_with("|p\\nq|\")\n"),
            "{output}"
        );
    }
}
