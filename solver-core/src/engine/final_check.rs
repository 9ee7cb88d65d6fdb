//! The final check: every active variable has a value, and no propagation has found a conflict.
//!
//! The first stage that gives the search something to do ends the check. A theory that gives up does not, since
//! a later stage may still refute the candidate model.

use entente_logic::{Budget, Stop};
use entente_sat::{Assignment, Interruption};
use entente_theory_api::{Check, Claim, Guidance};

use super::search::{Search, SearchState};
use super::statistics::timed;
use crate::combination::{Proposals, with_agreed_classes};
use crate::encode::{Activity, Encoder, Polarity};
use crate::inspect::Findings;
use crate::theories::TheoryId;

impl Search<'_> {
    /// Whether the search is over.
    pub(super) fn check_all_stages(
        &mut self,
        assignment: &mut Assignment,
        budget: &Budget,
    ) -> Result<bool, Interruption> {
        (self.state.has_given_up, self.state.is_waiting) = (false, false);
        let SearchState { encoding, combiner, .. } = &mut *self.state;
        combiner.proposals.begin_final_check(&mut encoding.encoder(
            self.language,
            assignment,
            self.reporter,
            budget,
        ));
        Ok(self.check_alone(assignment, budget)?
            && self.check_classes(assignment, budget)?
            && self.reconcile(assignment, budget)?
            && self.last_call(assignment, budget)?)
    }

    /// Whether a suspended search is over.
    pub(super) fn repeat_last_call(
        &mut self,
        assignment: &mut Assignment,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        self.state.is_waiting = false;
        self.last_call(assignment, budget)
    }

    /// Notes the answer of a stage, and tells whether the check goes on.
    fn passes(&mut self, check: Check, stage: Activity) -> Result<bool, Stop> {
        self.state.has_given_up |= check == Check::GaveUp;
        if let Some(profiler) = self.state.profiler.as_mut().filter(|_| check == Check::Progress) {
            profiler.note_objection(stage, &self.state.times);
        }
        match check {
            Check::Done | Check::GaveUp => Ok(true),
            Check::Progress => Ok(false),
            Check::Waiting => Err(Stop::Internal("a theory waits before the last call")),
        }
    }

    fn check_alone(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<bool, Interruption> {
        for &id in TheoryId::ALL {
            let SearchState { encoding, combiner, times, profiler, .. } = &mut *self.state;
            let encoder = &mut encoding.encoder(self.language, assignment, self.reporter, budget);
            let stage = Activity::FinalCheck(id);
            let check = timed(self.is_timed, &mut times.of(id).final_check, || {
                encoder.on_behalf_of(stage, |encoder| check_alone(id, encoder))
            })
            .inspect_err(|_| {
                combiner.proposals.tracer.conflict = Some(encoder.theories.get(id).name());
                profiler.iter_mut().for_each(|profiler| profiler.finder = Some(stage));
            })?;
            if !self.passes(check, stage)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn check_classes(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<bool, Stop> {
        let SearchState { encoding, times, .. } = &mut *self.state;
        let encoder = &mut encoding.encoder(self.language, assignment, self.reporter, budget);
        let mut findings = Findings::default();
        for &id in TheoryId::ALL {
            timed(self.is_timed, &mut times.of(id).final_check, || findings.check_classes(encoder, id))?;
        }
        let author = findings.authors.first().copied();
        if let Some(author) = author {
            timed(self.is_timed, &mut times.of(author).final_check, || findings.add_lemmas(encoder))?;
        }
        self.passes(findings.verdict(), author.map_or(Activity::Graph, Activity::FinalCheck))
    }

    fn reconcile(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<bool, Stop> {
        let SearchState { encoding, combiner, times, .. } = &mut *self.state;
        let encoder = &mut encoding.encoder(self.language, assignment, self.reporter, budget);
        let check = timed(self.is_timed, &mut times.combination, || {
            encoder.on_behalf_of(Activity::Combination, |encoder| {
                let check = combiner.reconcile(encoder)?;
                encoder.finish().map(|()| check)
            })
        })?;
        self.passes(check, Activity::Combination)
    }

    fn last_call(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<bool, Stop> {
        for &id in TheoryId::ALL {
            let SearchState { encoding, combiner, times, is_waiting, .. } = &mut *self.state;
            if !encoding.theories.get(id).wants_last_call() {
                continue;
            }
            let encoder = &mut encoding.encoder(self.language, assignment, self.reporter, budget);
            let check = timed(self.is_timed, &mut times.of(id).final_check, || {
                encoder.on_behalf_of(Activity::FinalCheck(id), |encoder| {
                    hear(id, encoder, &mut combiner.proposals)
                })
            })?;
            if check == Check::Waiting {
                *is_waiting = true;
                return Ok(true);
            }
            if !self.passes(check, Activity::FinalCheck(id))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn check_alone(id: TheoryId, encoder: &mut Encoder<'_>) -> Result<Check, Interruption> {
    encoder.assignment.set_source(id.source());
    let check = encoder.call(id, |theory, host| theory.check_alone(host));
    let has_requests = encoder.has_tasks();
    encoder.finish()?;
    check.map(|check| if has_requests { Check::Progress } else { check })
}

/// Shows one theory the agreed model, and takes in its objections.
fn hear(id: TheoryId, encoder: &mut Encoder<'_>, proposals: &mut Proposals) -> Result<Check, Stop> {
    let mut findings = Findings::default();
    let check = with_agreed_classes(encoder, |encoder| {
        findings.show(encoder, id, |theory, inspection| theory.last_call(inspection))
    })
    // A theory may count on every lemma that it has given here.
    .inspect_err(|_| encoder.clausifier.is_unfinished |= !findings.lemmas.is_empty())?;
    let Guidance { proposals: guesses, preferences, watches, forgets_preferences } =
        std::mem::take(&mut findings.guidance);
    let has_objected = !findings.lemmas.is_empty() || !guesses.is_empty() || !watches.is_empty();
    // A premise may have held only by a merge that is now undone, and so have no explanation.
    for lemma in &mut findings.lemmas {
        lemma.conclusions.extend(lemma.premises.drain(..).map(|(a, b)| Claim::Distinct(a, b)));
    }
    findings.add_lemmas(encoder)?;
    for formula in watches {
        let formula = encoder.normalize(formula)?;
        encoder.literal(formula, Polarity::BOTH)?;
    }
    if forgets_preferences {
        encoder.assignment.forget_preferences();
    }
    for formula in preferences {
        let formula = encoder.normalize(formula)?;
        let lit = encoder.passive_literal(formula, Polarity::POSITIVE)?;
        encoder.assignment.prefer(lit);
    }
    guesses.into_iter().try_for_each(|equation| proposals.guess(encoder, equation))?;
    encoder.finish()?;
    Ok(if has_objected { Check::Progress } else { check })
}
