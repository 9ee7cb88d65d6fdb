//! What came of interpolation problems, by theory mix and by feature.

use std::collections::BTreeMap;
use std::fmt;

use super::Interpolants;
use crate::{Failure, Kind, Observations, Problem};

/// The problems of a campaign.
#[derive(Debug, Default)]
pub struct Tally {
    /// All of them.
    pub total: Counts,
    by_mix: BTreeMap<String, Counts>,
    by_feature: BTreeMap<&'static str, Counts>,
    refusals_by_mix: BTreeMap<(String, String), usize>,
}

/// Numbers of problems.
#[derive(Debug, Default)]
pub struct Counts {
    /// All of them.
    pub problems: usize,
    /// Those whose interpolants passed every check.
    pub checked: usize,
    /// Of the checked, those with no interpolant but `true` and `false`.
    pub trivial: usize,
    /// Of the checked, those that the peer checked too.
    confirmed: usize,
    refused: usize,
    limited: usize,
    wrong: usize,
    other: usize,
}

type Outcome = Result<Observations, Failure>;

impl Tally {
    pub(crate) fn record(&mut self, problem: &Problem, outcome: &Outcome) {
        self.total.record(outcome);
        self.by_mix.entry(problem.mix.clone()).or_default().record(outcome);
        for feature in &problem.features {
            self.by_feature.entry(feature).or_default().record(outcome);
        }
        if let Err(Failure { kind: Kind::Refused, cause, .. }) = outcome {
            *self.refusals_by_mix.entry((cause.clone(), problem.mix.clone())).or_default() += 1;
        }
    }
}

impl Counts {
    fn record(&mut self, outcome: &Outcome) {
        self.problems += 1;
        match outcome {
            // A classic strategy gave up.
            Ok(seen) if seen.interpolants.is_empty() => self.limited += 1,
            Ok(seen) => {
                self.checked += 1;
                self.trivial += usize::from(seen.interpolants.iter().all(Interpolants::are_trivial));
                self.confirmed += usize::from(seen.are_interpolants_confirmed);
            }
            Err(failure) => match failure.kind {
                Kind::Refused => self.refused += 1,
                Kind::WorkLimit => self.limited += 1,
                Kind::WrongInterpolant => self.wrong += 1,
                _ => self.other += 1,
            },
        }
    }

    fn columns(&self) -> [(&'static str, usize); 8] {
        [
            ("problems", self.problems),
            ("checked", self.checked),
            ("trivial", self.trivial),
            ("by Z3", self.confirmed),
            ("refused", self.refused),
            ("limit", self.limited),
            ("wrong", self.wrong),
            ("other", self.other),
        ]
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        table(f, "feature", self.by_feature.iter().map(|(name, counts)| (*name, counts)))?;
        let mixes = self.by_mix.iter().map(|(name, counts)| (name.as_str(), counts));
        table(f, "theory mix", mixes.chain([("all", &self.total)]))?;
        let mut last_message = "";
        for ((message, mix), count) in &self.refusals_by_mix {
            if std::mem::replace(&mut last_message, message) != message {
                writeln!(f, "refused: {message}")?;
            }
            writeln!(f, "{count:>9} {mix}")?;
        }
        Ok(())
    }
}

fn table<'a>(
    f: &mut fmt::Formatter<'_>,
    title: &str,
    rows: impl Iterator<Item = (&'a str, &'a Counts)>,
) -> fmt::Result {
    writeln!(f, "{title:<32}{}", Counts::default().columns().map(|(name, _)| format!("{name:>9}")).concat())?;
    for (name, counts) in rows {
        writeln!(f, "{name:<32}{}", counts.columns().map(|(_, count)| format!("{count:>9}")).concat())?;
    }
    writeln!(f)
}
