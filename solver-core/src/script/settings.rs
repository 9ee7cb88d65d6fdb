//! `set-option` and `get-option`: the interpreter's own options, and the way to the solver's table.

use entente_smtlib::{Attribute, AttributeValue, print};

use super::channels::Channel;
use super::reply::{Fault, Reply};
use super::{Interpreter, reading_budget};
use crate::{OptionError, Solver};

/// The options that shape replies, and those that are only remembered because what they ask for is always on.
#[derive(Default)]
pub(super) struct Settings {
    pub print_success: bool,
    global_declarations: bool,
    produce_assertions: bool,
    produce_assignments: bool,
    produce_models: bool,
    produce_unsat_assumptions: bool,
    incremental: bool,
    verbosity: u64,
}

impl Settings {
    /// A client that waits for `success` would hang if `reset` took it away.
    pub fn after_reset(&self) -> Self {
        Self { print_success: self.print_success, ..Self::default() }
    }

    fn switch(&mut self, keyword: &str) -> Option<&mut bool> {
        Some(match keyword {
            "print-success" => &mut self.print_success,
            "global-declarations" => &mut self.global_declarations,
            "produce-assertions" => &mut self.produce_assertions,
            "produce-assignments" => &mut self.produce_assignments,
            "produce-models" => &mut self.produce_models,
            "produce-unsat-assumptions" => &mut self.produce_unsat_assumptions,
            "incremental" => &mut self.incremental,
            _ => return None,
        })
    }
}

/// Our name for an option that the standard or another solver spells differently.
fn own_name(keyword: &str) -> &str {
    match keyword {
        "timeout" | "tlimit-per" => "time-limit",
        "rlimit" | "rlimit-per" | "reproducible-resource-limit" => "work-limit",
        "interactive-mode" => "produce-assertions",
        "global-decls" => "global-declarations",
        _ => keyword,
    }
}

fn channel(keyword: &str) -> Option<Channel> {
    match keyword {
        "regular-output-channel" => Some(Channel::Regular),
        "diagnostic-output-channel" => Some(Channel::Diagnostic),
        _ => None,
    }
}

fn unsupported(keyword: &str) -> Reply {
    Reply::unknown_keyword("the option", keyword)
}

fn wrong_value(keyword: &str, expected: &str) -> Fault {
    Fault::Refused(format!("option :{keyword} takes {expected}"))
}

impl Interpreter<'_, '_> {
    pub(super) fn set_option(&mut self, Attribute { keyword, value }: &Attribute) -> Result<Reply, Fault> {
        let name = own_name(keyword);
        if let Some(channel) = channel(name) {
            return self.redirect(channel, value.as_str().ok_or_else(|| wrong_value(keyword, "a string"))?);
        }
        let Solver { environment, script, .. } = &mut *self.solver;
        if let Some(switch) = script.settings.switch(name) {
            let is_on = value.as_bool().ok_or_else(|| wrong_value(keyword, "true or false"))?;
            match name {
                "global-declarations" => environment.set_global_declarations(is_on)?,
                "produce-assertions" => environment.keep_assertion_text(is_on),
                _ => {}
            }
            *switch = is_on;
        } else if name == "verbosity" {
            script.settings.verbosity = value.as_u64().ok_or_else(|| wrong_value(keyword, "a number"))?;
        } else {
            return self.set_solver_option(keyword, value);
        }
        Ok(Reply::Success)
    }

    fn set_solver_option(&mut self, keyword: &str, value: &AttributeValue) -> Result<Reply, Fault> {
        let text = match value {
            AttributeValue::Other(text) => text,
            _ => value.as_str().unwrap_or_default(),
        };
        match self.solver.context.set_option(own_name(keyword), text) {
            Ok(()) => {
                self.reading_budget = reading_budget(self.solver);
                Ok(Reply::Success)
            }
            Err(OptionError::Unknown(_)) => Ok(unsupported(keyword)),
            Err(OptionError::Value { expected, .. }) => Err(wrong_value(keyword, expected)),
        }
    }

    fn redirect(&mut self, channel: Channel, name: &str) -> Result<Reply, Fault> {
        match self.channels.borrow_mut().redirect(channel, name) {
            Ok(true) => Ok(Reply::Success),
            Ok(false) => Ok(Reply::Unsupported("a file as a channel".to_owned())),
            Err(error) => Err(Fault::Refused(format!("cannot write to {name}: {error}"))),
        }
    }

    pub(super) fn option(&mut self, keyword: &str) -> Reply {
        let name = own_name(keyword);
        let Solver { context, script, .. } = &mut *self.solver;
        let value = if let Some(channel) = channel(name) {
            Some(print::string(self.channels.borrow().name(channel)))
        } else if let Some(switch) = script.settings.switch(name) {
            Some(switch.to_string())
        } else if name == "verbosity" {
            Some(script.settings.verbosity.to_string())
        } else {
            context.options().get(name)
        };
        value.map_or_else(|| unsupported(keyword), Reply::Text)
    }
}
