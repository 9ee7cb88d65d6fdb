//! The choice among commands, and those that change the assertions or query them.

use std::time::Instant;

use entente_logic::MemoryLimit;
use entente_smtlib::{Command, Logic, SourceTerm, print};

use super::reply::{Fault, Reply};
use super::{Interpreter, Written, reading_budget};

pub(super) fn asks_for_evidence(command: &Command) -> bool {
    use Command::*;
    matches!(
        command,
        GetModel
            | GetValue(_)
            | GetAssignment
            | GetUnsatCore
            | GetUnsatAssumptions
            | GetProof
            | GetInterpolants(_)
    )
}

impl Interpreter<'_, '_> {
    pub(super) fn execute(&mut self, command: Command) -> Result<Reply, Fault> {
        // These take a few bytes to ask for, and as long as the problem is large to answer.
        if let Command::GetModel | Command::GetValue(_) | Command::GetAssignment | Command::GetAssertions =
            command
        {
            self.watch.check()?;
        }
        match command {
            Command::SetInfo(_) | Command::Define => Ok(Reply::Success),
            Command::DeclareFunction(function) => {
                self.solver.context.note_declaration(function);
                Ok(Reply::Success)
            }
            Command::SetLogic { name, logic } => self.set_logic(&name, logic),
            Command::SetOption(attribute) => self.set_option(&attribute),
            Command::Assert { term, name, text } => {
                self.solver.add_assertion(Written { term, text: text.map(Into::into) }, name);
                Ok(Reply::Success)
            }
            Command::Push(levels) => {
                self.solver.require_definitions()?;
                Ok(self.solver.push_levels(levels).map(|()| Reply::Success)?)
            }
            Command::Pop(levels) => Ok(self.solver.pop_levels(levels).map(|()| Reply::Success)?),
            Command::ResetAssertions => {
                self.solver.reset_assertions();
                Ok(Reply::Success)
            }
            Command::Reset => Ok(self.reset()),
            Command::CheckSat => self.check(Vec::new()),
            Command::CheckSatAssuming(assumptions) => self.check(assumptions),
            Command::GetModel => self.model(),
            Command::GetValue(terms) => self.values(&terms),
            Command::GetAssignment => self.assignment(),
            Command::GetUnsatCore => self.unsat_core(),
            Command::GetUnsatAssumptions => self.unsat_assumptions(),
            Command::GetAssertions => self.assertions(),
            Command::GetInfo(keyword) => Ok(self.info(&keyword)),
            Command::GetOption(keyword) => Ok(self.option(&keyword)),
            Command::Echo(text) => Ok(Reply::Text(print::string(&text))),
            Command::Exit => Ok(Reply::Farewell),
            Command::GetProof => self.proof(),
            Command::GetInterpolants(tree) => self.interpolants(&tree),
            Command::Unsupported(name) => Ok(Reply::Unsupported(name)),
        }
    }

    fn set_logic(&mut self, name: &str, logic: Option<Logic>) -> Result<Reply, Fault> {
        if self.solver.script.has_logic {
            return Err(Fault::Refused("the logic is already set; only reset allows another".to_owned()));
        }
        let Some(logic) = logic else {
            let (what, meant) = (format!("the logic {name}"), name.to_ascii_uppercase());
            let is_case = Logic::from_name(&meant).is_some();
            return Ok(if is_case { Reply::WrongCase { what, meant } } else { Reply::Unsupported(what) });
        };
        self.solver.environment.set_logic(logic);
        self.solver.script.has_logic = true;
        Ok(Reply::Success)
    }

    fn reset(&mut self) -> Reply {
        self.solver.start_over();
        self.channels.borrow_mut().reset();
        self.reading_budget = reading_budget(self.solver);
        Reply::Success
    }

    fn check(&mut self, assumptions: Vec<SourceTerm>) -> Result<Reply, Fault> {
        if !self.show_replies_so_far() {
            return Ok(Reply::Farewell);
        }
        let written = |SourceTerm { term, text }| Written { term, text: Some(text.into()) };
        let (earlier_reason, start) = (self.solver.script.reason_unknown, Instant::now());
        let answer = self.solver.query(assumptions.into_iter().map(written).collect())?;
        if self.solver.script.reason_unknown != earlier_reason {
            self.reading_budget = reading_budget(self.solver);
        } else if start.elapsed() >= MemoryLimit::INTERVAL {
            // This query has watched its own memory. What shorter ones pile up is for the reader to notice.
            self.reading_budget.renew_memory_share();
        }
        Ok(Reply::Answer(answer))
    }

    /// Flushes before work that may take long, and tells whether anyone is still listening.
    pub(super) fn show_replies_so_far(&mut self) -> bool {
        let mut channels = self.channels.borrow_mut();
        channels.flush();
        !channels.has_failed()
    }
}
