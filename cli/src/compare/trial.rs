//! One strategy on one script, in a solver of its own.

use std::time::{Duration, Instant};

use entente_core::{Channels, Combination, OptionError, Options, RunError, Solver};
use serde::Serialize;

use super::answers::{Answer, AnswerSieve};
use crate::progress::Progress;
use crate::summary::{Method, Summary};

pub struct Contender {
    pub name: String,
    combination: Combination,
    mutation: bool,
    options: Options,
}

impl Contender {
    pub fn new(combination: Combination, mutation: bool, mut options: Options) -> Result<Self, OptionError> {
        options.set("combination", &combination.to_string())?;
        options.set("mutation", &mutation.to_string())?;
        let name = if mutation { combination.to_string() } else { "no-mutation".to_owned() };
        Ok(Self { name, combination, mutation, options })
    }

    fn uses(&self, method: &Method) -> bool {
        method.combination == self.combination.to_string() && method.mutation == self.mutation
    }
}

#[derive(Default, Serialize)]
pub struct Trial {
    pub strategy: String,
    /// One for each query that was reached.
    pub answers: Vec<Answer>,
    /// As in the statistics.
    pub ending: String,
    /// Why the last answer is `unknown`.
    pub reason_unknown: Option<String>,
    pub error: Option<String>,
    #[serde(skip)]
    pub has_wrong_evidence: bool,
    /// Whether the script chose another strategy for itself.
    pub overridden: bool,
    pub seconds: f64,
    pub equalities_proposed: u64,
    pub final_checks: u64,
    pub conflicts: u64,
}

impl Trial {
    pub fn run(
        contender: &Contender,
        script: &[u8],
        time_limit: Option<Duration>,
        progress: &Progress,
    ) -> Self {
        let start = Instant::now();
        let mut solver = Solver::with_options(contender.options.clone());
        solver.set_deadline(time_limit.and_then(|limit| start.checked_add(limit)));
        solver.set_observer(Some(Box::new(progress.clone())));
        let mut sieve = AnswerSieve::default();
        let result = solver.run_script(script, Channels::new(&mut sieve));
        let summary = Summary::of(&solver, result.as_ref().ok().copied(), start);
        let is_undecided = sieve.answers.last() == Some(&Answer::Unknown);
        Self {
            strategy: contender.name.clone(),
            answers: sieve.answers,
            reason_unknown: is_undecided.then(|| reason_unknown(&mut solver)).flatten(),
            has_wrong_evidence: matches!(result, Err(RunError::WrongEvidence(_))),
            error: result.err().map(|error| error.to_string()),
            overridden: Method::of(&mut solver).is_some_and(|method| !contender.uses(&method)),
            seconds: summary.total.as_secs_f64(),
            equalities_proposed: summary.count("combination", "equalities_proposed"),
            final_checks: summary.count("combination", "final_checks"),
            conflicts: summary.count("sat", "conflicts"),
            ending: summary.ending,
        }
    }

    /// The answer, or how many there were of each kind, and whatever cut the run short.
    pub fn outcome(&self) -> String {
        let tally = |kind: Answer| {
            let count = self.answers.iter().filter(|&&answer| answer == kind).count();
            (count > 0).then(|| format!("{count} {}", kind.word()))
        };
        let answers = match self.answers[..] {
            [] => "none".to_owned(),
            [only] => only.word().to_owned(),
            _ => Answer::ALL.into_iter().filter_map(tally).collect::<Vec<_>>().join(", "),
        };
        let remarks = [
            self.reason_unknown.as_deref(),
            self.error.is_some().then_some("error"),
            self.overridden.then_some("strategy set by the script"),
        ];
        remarks.into_iter().flatten().fold(answers, |outcome, remark| format!("{outcome} ({remark})"))
    }

    /// Whether every query got `sat` or `unsat`.
    pub fn is_complete(&self) -> bool {
        self.error.is_none() && !self.answers.contains(&Answer::Unknown)
    }

    /// Whether the script failed for a reason other than asking for the evidence of an `unknown`.
    pub fn has_failed(&self) -> bool {
        self.error.is_some() && self.answers.last() != Some(&Answer::Unknown)
    }
}

fn reason_unknown(solver: &mut Solver) -> Option<String> {
    let mut reply = Vec::new();
    solver.set_deadline(None);
    solver.run_script(&b"(get-info :reason-unknown)"[..], Channels::new(&mut reply)).ok()?;
    let reply = String::from_utf8(reply).ok()?;
    Some(reply.strip_prefix("(:reason-unknown ")?.trim_end().strip_suffix(')')?.to_owned())
}
