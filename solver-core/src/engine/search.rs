//! The e-graph, the theories and the strategy as one propagator of the SAT core.

use entente_logic::{Budget, Language, Stop};
use entente_sat::{Assignment, Interruption, Lit, Propagator, Tag, Var, WeightedSum};
use entente_theory_api::TheoryName;

use super::profiler::Profiler;
use super::statistics::{SearchTimes, timed};
use crate::combination::Combiner;
use crate::encode::{Activity, Encoder, Encoding, FrameSchedule};
use crate::report::Reporter;
use crate::theories::TheoryId;

/// Conflicts between two reports of progress.
const PROGRESS_INTERVAL: u64 = 256;

/// All that takes part in the search beside the clauses.
pub(super) struct SearchState {
    pub encoding: Encoding,
    pub combiner: Combiner,
    pub frames: FrameSchedule,
    pub times: SearchTimes,
    pub profiler: Option<Box<Profiler>>,
    /// Whether a theory gave up in the last final check.
    pub has_given_up: bool,
    /// Whether that check ended with a theory waiting for an answer from outside.
    pub is_waiting: bool,
    /// The last conflict that the trace has shown, with the theory that found it.
    pub last_conflict: (Vec<Lit>, TheoryName),
    conflicts: u64,
}

impl SearchState {
    pub fn new(encoding: Encoding, combiner: Combiner) -> Self {
        Self {
            profiler: encoding.clausifier.provenance.is_some().then(Box::default),
            encoding,
            combiner,
            frames: FrameSchedule::default(),
            times: SearchTimes::default(),
            has_given_up: false,
            is_waiting: false,
            last_conflict: Default::default(),
            conflicts: 0,
        }
    }
}

/// The state during one call of the SAT core.
pub(super) struct Search<'a> {
    pub state: &'a mut SearchState,
    pub language: &'a Language,
    pub reporter: &'a mut Reporter,
    pub is_timed: bool,
}

impl Propagator for Search<'_> {
    fn propagate(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<(), Interruption> {
        let SearchState { encoding, combiner, frames, times, profiler, .. } = &mut *self.state;
        let known = assignment.trail().len();
        let encoder = &mut encoding.encoder(self.language, assignment, self.reporter, budget);
        combiner.proposals.follow_trail(encoder);
        if !combiner.has_admitted(encoder.shared.len()) {
            timed(self.is_timed, &mut times.combination, || {
                encoder.on_behalf_of(Activity::Combination, |encoder| combiner.admit_shared_terms(encoder))
            })?;
        }
        let mut note_finder = |theory, activity| {
            combiner.proposals.tracer.conflict = Some(theory);
            profiler.iter_mut().for_each(|profiler| profiler.finder = Some(activity));
        };
        if !encoder.graph.is_empty() {
            timed(self.is_timed, &mut times.graph, || propagate_graph(encoder, frames))
                .inspect_err(|_| note_finder(TheoryName::Functions, Activity::Graph))?;
        }
        for &id in TheoryId::ALL {
            // Clauses are cheaper than any theory, so they come first.
            if encoder.theories.propagates(id)
                && encoder.assignment.trail().len() == known
                && !encoder.assignment.has_queued_clauses()
            {
                timed(self.is_timed, &mut times.of(id).propagation, || propagate_theory(id, encoder))
                    .inspect_err(|_| {
                        note_finder(encoder.theories.get(id).name(), Activity::Propagation(id))
                    })?;
            }
        }
        Ok(())
    }

    fn explain(
        &mut self,
        lit: Lit,
        tag: Tag,
        assignment: &Assignment,
        reasons: &mut Vec<Lit>,
    ) -> Result<(), Stop> {
        let Encoding { graph, theories, .. } = &mut self.state.encoding;
        if tag.source == TheoryId::GRAPH_SOURCE {
            return graph.explain(lit, tag.note, assignment, reasons);
        }
        let id = TheoryId::of_source(tag.source).ok_or(Stop::Internal("no theory has implied a literal"))?;
        theories.explain(id, lit, tag.note, assignment, reasons)
    }

    fn final_check(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<bool, Interruption> {
        self.check_all_stages(assignment, budget)
    }

    #[inline]
    fn open_level(&mut self) {
        self.state.encoding.graph.open_level();
        self.state.encoding.theories.open_level();
    }

    fn close_levels(&mut self, count: usize, assignment: &Assignment) {
        self.state.encoding.graph.close_levels(count);
        self.state.encoding.theories.close_levels(count);
        self.state.combiner.backtrack(count, assignment);
    }

    fn check_invariants(&self) -> Result<(), Stop> {
        self.language.signature.check_invariants()?;
        self.state
            .profiler
            .iter()
            .try_for_each(|profiler| profiler.check_invariants(&self.state.encoding.terms))?;
        self.state.encoding.check_invariants()
    }

    fn check_size(&self) -> usize {
        self.language.signature.function_count() + self.state.encoding.terms.count()
    }

    fn joins_cases(&self) -> bool {
        self.state.encoding.theories.all().iter().any(|theory| theory.joins_cases())
    }

    fn is_informative(&self, case: &[Lit]) -> bool {
        let theories = self.state.encoding.theories.all().into_iter().filter(|theory| theory.joins_cases());
        theories.into_iter().any(|theory| case.iter().any(|&lit| theory.is_informative(lit)))
    }

    fn three_way_splits(&self) -> Vec<[Lit; 2]> {
        self.state.encoding.theories.all().iter().flat_map(|theory| theory.three_way_splits()).collect()
    }

    fn join_cases(
        &mut self,
        cases: &[Vec<Lit>],
        seeks_covers: bool,
        assignment: &mut Assignment,
        budget: &Budget,
    ) -> Result<Vec<Lit>, Stop> {
        let mut common = Vec::new();
        for theory in self.state.encoding.theories.all_mut().into_iter().filter(|theory| theory.joins_cases())
        {
            theory.join_cases(cases, seeks_covers, assignment, budget, &mut common)?;
        }
        Ok(common)
    }

    fn has_weighted_sums(&self) -> bool {
        self.state.encoding.theories.all().iter().any(|theory| theory.has_weighted_sums())
    }

    fn weighted_sums(&self, assignment: &Assignment, budget: &Budget) -> Result<Vec<WeightedSum>, Stop> {
        let mut sums = Vec::new();
        for theory in self.state.encoding.theories.all() {
            sums.extend(theory.weighted_sums(assignment, budget)?);
        }
        Ok(sums)
    }

    #[inline]
    fn note_conflict(&mut self) {
        let SearchState { combiner, conflicts, frames, profiler, .. } = &mut *self.state;
        profiler.iter_mut().for_each(|profiler| profiler.note_conflict());
        *conflicts += 1;
        frames.conflicts += 1;
        if conflicts.is_multiple_of(PROGRESS_INTERVAL)
            && let Some(observer) = &mut self.reporter.observer
        {
            observer.progress(*conflicts, combiner.proposals.counts.final_checks);
        }
    }

    #[inline]
    fn wants_participants(&self) -> bool {
        self.state.profiler.as_ref().is_some_and(|profiler| profiler.wants_participants())
    }

    fn note_participants(&mut self, variables: &[Var]) {
        let SearchState { encoding, times, profiler, .. } = &mut *self.state;
        profiler.iter_mut().for_each(|profiler| profiler.note_participants(variables, encoding, times));
    }

    #[inline]
    fn phase(&mut self, var: Var, seeks_model: bool) -> Option<bool> {
        let Encoding { graph, theories, .. } = &mut self.state.encoding;
        let Some((a, b)) = graph.sides_of(Lit::new(var, true)) else { return theories.phase(var) };
        // A false equality merges nothing, which makes for short refutations. But a proposal that holds
        // is best left so.
        if !seeks_model && !self.state.combiner.proposals.is_standing(var) {
            return Some(false);
        }
        let value = |node| theories.candidate(graph.term(graph.shared_member(node)?)?);
        Some(value(a)? == value(b)?)
    }
}

fn propagate_graph(encoder: &mut Encoder<'_>, frames: &mut FrameSchedule) -> Result<(), Interruption> {
    loop {
        encoder.assignment.set_source(TheoryId::GRAPH_SOURCE);
        encoder.graph.propagate(encoder.assignment, encoder.budget)?;
        while let Some(nodes) = encoder.graph.take_shared_equality() {
            encoder.exchange(encoder.terms_of(nodes)?, TheoryName::Functions)?;
        }
        while let Some(nodes) = encoder.graph.take_frequent_congruence() {
            encoder.add_ackermann_lemma(encoder.terms_of(nodes)?)?;
            encoder.finish()?;
        }
        encoder.probe_frames_if_due(frames)?;
        if encoder.has_tasks() {
            encoder.finish()?;
        }
        if !encoder.graph.has_new_nodes() {
            return Ok(());
        }
    }
}

#[inline]
fn propagate_theory(id: TheoryId, encoder: &mut Encoder<'_>) -> Result<(), Interruption> {
    encoder.assignment.set_source(id.source());
    encoder.theories.propagate(id, encoder.assignment, encoder.budget)?;
    while let Some((a, b)) = encoder.theories.take_implied_equality(id) {
        let graph = &encoder.graph;
        let (x, y) = graph.node(a).zip(graph.node(b)).ok_or(Stop::Internal("a shared term has no node"))?;
        if graph.root(x) != graph.root(y) && graph.is_constrained(x) && graph.is_constrained(y) {
            encoder.exchange((a, b), encoder.theories.get(id).name())?;
            encoder.finish()?;
        }
    }
    Ok(())
}
