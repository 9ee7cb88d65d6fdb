//! The tester's loop: generate, check, and shrink the first few failures of each cause.

use std::fmt;

use crate::{
    Checker, Failure, Family, Kind, Observations, Problem, Script, Settings, Summary, Tally, generate,
    generate_bit_vectors, generate_nondisjoint, options, shrink,
};

/// Later failures with the same cause are only counted.
const FINDINGS_PER_CAUSE: usize = 2;

/// Every successful step in shrinking an endless search uses up the work limit, so it is divided by this.
const IMPATIENCE: u64 = 20;

/// Shrinking stops after so many attempts. They cost most where the script is near the work limit.
const MOST_ATTEMPTS: usize = 20_000;
const MOST_ATTEMPTS_AT_LIMIT: usize = 400;

/// A run of the tester over many scripts.
#[derive(Debug, Default)]
pub struct Campaign {
    /// What checks each script.
    pub checker: Checker,
    /// Options that the first run of every script has, whatever was drawn.
    pub forced_options: Settings,
    /// What has been seen so far.
    pub summary: Summary,
    /// What has come of the interpolation problems.
    pub tally: Tally,
}

/// A shrunk script with its failure. It is displayed as a file that any solver can run.
#[derive(Debug)]
pub struct Finding {
    /// What fails.
    pub script: Script,
    /// How it fails.
    pub failure: Failure,
}

impl Campaign {
    /// The script of a seed, with the forced options.
    pub fn script(&self, seed: u64) -> Script {
        let mut script = generate(seed);
        script.options.extend(self.forced_options.clone());
        script
    }

    /// The same with bit-vectors.
    pub fn bit_vector_script(&self, seed: u64) -> Script {
        let mut script = generate_bit_vectors(seed);
        script.options.extend(self.forced_options.clone());
        script
    }

    /// The same in a family of the non-disjoint theories.
    pub fn nondisjoint_script(&self, family: Family, seed: u64) -> Script {
        let mut script = generate_nondisjoint(family, seed);
        for settings in [&mut script.options, &mut script.rival_options] {
            settings.retain(|name, _| self.checker.checks_proofs || !options::asks_for_proofs(name));
        }
        script.options.extend(self.forced_options.clone());
        script
    }

    /// Tests a script, which the summary will know by `label`.
    pub fn test(&mut self, label: &str, script: Script) -> Option<Finding> {
        let outcome = self.checker.check(&script);
        self.record(label, script, outcome)
    }

    /// Tests an interpolation problem, with the forced options.
    pub fn test_problem(&mut self, label: &str, mut problem: Problem) -> Option<Finding> {
        problem.script.options.extend(self.forced_options.clone());
        let outcome = self.checker.check(&problem.script);
        self.tally.record(&problem, &outcome);
        self.record(label, problem.script, outcome)
    }

    fn record(
        &mut self,
        label: &str,
        script: Script,
        outcome: Result<Observations, Failure>,
    ) -> Option<Finding> {
        match outcome {
            Ok(observations) => {
                self.summary.record_pass(&observations);
                None
            }
            Err(failure) => {
                let is_news = self.summary.record_failure(label, &failure) <= FINDINGS_PER_CAUSE;
                is_news.then(|| self.reduce(Finding { script, failure }))
            }
        }
    }

    fn reduce(&mut self, original: Finding) -> Finding {
        let needs_peer = matches!(original.failure.kind, Kind::PeerDisagrees | Kind::PeerAtFault);
        let (divisor, mut attempts) = match original.failure.kind {
            Kind::WorkLimit => (IMPATIENCE, 0..MOST_ATTEMPTS_AT_LIMIT),
            _ => (1, 0..MOST_ATTEMPTS),
        };
        let peer = self.checker.peer.take_if(|_| needs_peer);
        let mut checker =
            Checker { peer, work_limit: self.checker.work_limit.div_ceil(divisor), ..self.checker };
        let script = shrink(original.script.clone(), |candidate| {
            attempts.next().is_some()
                && checker.check(candidate).is_err_and(|failure| failure.is_like(&original.failure))
        });
        self.checker.peer = self.checker.peer.take().or(checker.peer);
        match self.checker.check(&script) {
            Err(failure) if failure.is_like(&original.failure) => Finding { script, failure },
            _ => original,
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut script = self.script.clone();
        if self.failure.needs_proofs {
            script.options = options::with_checked_proofs(&script.options);
        }
        script.options.extend(options::self_checks().map(|name| (name.to_owned(), true.to_string())));
        write!(f, "; {}\n{script}", self.failure)
    }
}
