//! The choice among commands, and those that change the assertions or query them.
//!
//! Names live in the environment and assertions in the context. The environment changes first, because only
//! it can refuse.

use entente_logic::TermId;
use entente_smtlib::{Command, Declarations, Environment, Logic, SourceTerm, print};

use super::reply::{Fault, Reply};
use super::{Interpreter, State, WrittenAssertion, reading_budget};
use crate::{Answer, Solver};

impl Interpreter<'_, '_> {
    pub(super) fn execute(&mut self, command: Command) -> Result<Reply, Fault> {
        // These take a few bytes to ask for, and as long as the problem is large to answer.
        if let Command::GetModel | Command::GetValue(_) | Command::GetAssignment | Command::GetAssertions =
            command
        {
            self.watch.check().map_err(|stop| Fault::Stopped(stop.into()))?;
        }
        match command {
            Command::SetInfo(_) | Command::DeclareFunction(_) | Command::Define => Ok(Reply::Success),
            Command::SetLogic { name, logic } => self.set_logic(&name, logic),
            Command::SetOption(attribute) => self.set_option(&attribute),
            Command::Assert { term, name, text } => Ok(self.assert(term, name, text)),
            Command::Push(levels) => self.push(levels),
            Command::Pop(levels) => self.pop(levels),
            Command::ResetAssertions => Ok(self.reset_assertions()),
            Command::Reset => Ok(self.reset()),
            Command::CheckSat => self.check(Vec::new()),
            Command::CheckSatAssuming(assumptions) => self.check(assumptions),
            Command::GetModel => self.model(),
            Command::GetValue(terms) => self.values(&terms),
            Command::GetAssignment => self.assignment(),
            Command::GetUnsatCore => self.unsat_core(),
            Command::GetUnsatAssumptions => self.unsat_assumptions(),
            Command::GetAssertions => Ok(self.assertions()),
            Command::GetInfo(keyword) => Ok(self.info(&keyword)),
            Command::GetOption(keyword) => Ok(self.option(&keyword)),
            Command::Echo(text) => Ok(Reply::Text(print::string(&text))),
            Command::Exit => Ok(Reply::Farewell),
            Command::GetProof => Ok(Reply::Unsupported("get-proof".to_owned())),
            Command::GetInterpolants(_) => Ok(Reply::Unsupported("get-interpolants".to_owned())),
            Command::Unsupported(name) => Ok(Reply::Unsupported(name)),
            _ => Ok(Reply::Unsupported("this command".to_owned())),
        }
    }

    fn set_logic(&mut self, name: &str, logic: Option<Logic>) -> Result<Reply, Fault> {
        if self.solver.script.has_logic {
            return Err(Fault::Refused("the logic is already set; only reset allows another".to_owned()));
        }
        let Some(logic) = logic else { return Ok(Reply::Unsupported(format!("the logic {name}"))) };
        self.solver.environment.set_logic(logic);
        self.solver.script.has_logic = true;
        Ok(Reply::Success)
    }

    fn assert(&mut self, term: TermId, name: Option<String>, text: Option<String>) -> Reply {
        let Solver { context, environment, script, .. } = &mut *self.solver;
        context.assert(term, name);
        let (depth, text) = (environment.depth(), text.map(String::into_boxed_str));
        script.assertions.push(WrittenAssertion { depth, term, text });
        Reply::Success
    }

    fn push(&mut self, levels: u64) -> Result<Reply, Fault> {
        self.solver.environment.push(levels)?;
        self.solver.context.push(levels);
        Ok(Reply::Success)
    }

    fn pop(&mut self, levels: u64) -> Result<Reply, Fault> {
        let Solver { context, environment, script, .. } = &mut *self.solver;
        context.pop(levels, environment.pop(levels)? == Declarations::Kept);
        let kept = script.assertions.partition_point(|assertion| assertion.depth <= environment.depth());
        script.assertions.truncate(kept);
        Ok(Reply::Success)
    }

    fn reset_assertions(&mut self) -> Reply {
        let Solver { context, environment, script, .. } = &mut *self.solver;
        context.reset_assertions(environment.reset_assertions() == Declarations::Kept);
        script.assertions.clear();
        Reply::Success
    }

    fn reset(&mut self) -> Reply {
        let Solver { context, environment, script, initial_options, .. } = &mut *self.solver;
        context.reset(initial_options.clone());
        *environment = Environment::default();
        *script = State { settings: script.settings.after_reset(), ..State::default() };
        self.channels.borrow_mut().reset();
        self.reading_budget = reading_budget(self.solver);
        Reply::Success
    }

    fn check(&mut self, assumptions: Vec<SourceTerm>) -> Result<Reply, Fault> {
        if !self.show_replies_so_far() {
            return Ok(Reply::Farewell);
        }
        let Solver { context, script, .. } = &mut *self.solver;
        let terms: Vec<TermId>;
        (terms, script.assumptions) = assumptions.into_iter().map(|each| (each.term, each.text)).unzip();
        let answer = context.check(&terms)?;
        let reason = if let Answer::Unknown(reason) = answer { Some(reason) } else { None };
        if std::mem::replace(&mut script.reason_unknown, reason) != reason {
            self.reading_budget = reading_budget(self.solver);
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
