//! The theories as one propagator of the SAT core.

use std::time::{Duration, Instant};

use entente_logic::{Budget, Signature};
use entente_sat::{Assignment, Interruption, Lit, Propagator, Var};
use entente_theory_api::Theory;
use entente_theory_arith::Arithmetic;

use crate::combination::{self, Proposals, Strategy, Table};
use crate::options::EngineOptions;
use crate::report::{Reporter, show_equality};
use crate::theories::{Surroundings, Theories};
use crate::{Event, TheoryName};

/// Conflicts between two reports of progress.
const PROGRESS_INTERVAL: u64 = 256;

/// The time spent in each part, if it is being measured.
#[derive(Clone, Debug, Default)]
pub(crate) struct TheoryTimes {
    pub functions: Duration,
    pub arithmetic: Duration,
    pub integers: Duration,
    pub lemmas: Duration,
    pub combination: Duration,
}

/// All that takes part in the search beside the clauses.
pub(crate) struct Participants {
    pub theories: Theories,
    pub proposals: Proposals,
    pub times: TheoryTimes,
    strategy: Box<dyn Strategy>,
    config: combination::Config,
    /// The number of shared terms when the strategy last looked.
    admitted: usize,
    conflicts: u64,
}

impl Participants {
    pub fn new(options: &EngineOptions) -> Self {
        Self {
            theories: Theories::new(options),
            proposals: Proposals::default(),
            times: TheoryTimes::default(),
            strategy: combination::strategy(options.combination),
            config: options.combine.clone(),
            admitted: 0,
            conflicts: 0,
        }
    }

    pub fn begin_query(&mut self) {
        self.strategy.begin_query();
    }

    pub fn table<'t, 'a>(&'t mut self, around: &'t mut Surroundings<'a>) -> Table<'t, 'a> {
        Table { theories: &mut self.theories, proposals: &mut self.proposals, around, config: &self.config }
    }

    pub fn pop_scope(&mut self, var_count: usize) {
        self.theories.pop_scope();
        self.proposals.truncate(var_count);
        self.strategy.truncate(self.theories.shared.len());
        self.admitted = 0;
    }
}

/// The participants during one call of the SAT core.
pub(crate) struct Search<'a> {
    pub participants: &'a mut Participants,
    pub signature: &'a Signature,
    pub reporter: &'a mut Reporter,
    pub is_timed: bool,
}

#[inline]
pub(crate) fn timed<T>(is_timed: bool, total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let start = is_timed.then(Instant::now);
    let result = work();
    *total += start.map_or(Duration::ZERO, |start| start.elapsed());
    result
}

impl Propagator for Search<'_> {
    fn propagate(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<(), Interruption> {
        let Participants { theories, proposals, times, strategy, config, admitted, .. } =
            &mut *self.participants;
        let known = assignment.trail().len();
        let around =
            &mut Surroundings { signature: self.signature, assignment, reporter: self.reporter, budget };
        proposals.follow_trail(theories, around);
        if *admitted != theories.shared.len() {
            let table = &mut Table { theories, proposals, around, config };
            timed(self.is_timed, &mut times.combination, || strategy.admit_shared_terms(table))?;
            *admitted = theories.shared.len();
        }
        if !theories.graph.is_empty() {
            timed(self.is_timed, &mut times.functions, || propagate_graph(theories, around))
                .inspect_err(|_| proposals.narrator.conflict = Some(TheoryName::Functions))?;
        }
        // Clauses are cheaper than pivots, so they come first.
        if !theories.arithmetic.is_empty()
            && around.assignment.trail().len() == known
            && !around.assignment.has_queued_clauses()
        {
            timed(self.is_timed, &mut times.arithmetic, || propagate_arithmetic(theories, around))
                .inspect_err(|_| proposals.narrator.conflict = Some(TheoryName::Arithmetic))?;
        }
        Ok(())
    }

    fn explain(&mut self, lit: Lit, tag: u32, assignment: &Assignment, reasons: &mut Vec<Lit>) {
        let theories = &mut self.participants.theories;
        match tag & Arithmetic::TAG {
            0 => theories.graph.explain(lit, tag, assignment, reasons),
            _ => theories.arithmetic.explain(lit, tag, assignment, reasons),
        }
    }

    fn final_check(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<bool, Interruption> {
        let Participants { theories, proposals, times, strategy, config, .. } = &mut *self.participants;
        let around =
            &mut Surroundings { signature: self.signature, assignment, reporter: self.reporter, budget };
        proposals.narrator.tell_acceptances(theories, around);
        proposals.counts.final_checks += 1;
        around.reporter.report(|| Event::FinalCheck { number: proposals.counts.final_checks });

        if !timed(self.is_timed, &mut times.integers, || {
            theories.arithmetic.check_integers(around.assignment, budget)
        })
        .inspect_err(|_| proposals.narrator.conflict = Some(TheoryName::Arithmetic))?
        {
            return Ok(false);
        }
        let table = &mut Table { theories, proposals, around, config };
        let lemmas =
            timed(self.is_timed, &mut times.lemmas, || table.theories.violated_lemmas(table.around))?;
        if !lemmas.is_empty() {
            timed(self.is_timed, &mut times.lemmas, || table.add_lemmas(&lemmas))?;
            return Ok(false);
        }
        Ok(timed(self.is_timed, &mut times.combination, || strategy.reconcile(table))?)
    }

    #[inline]
    fn open_level(&mut self) {
        self.participants.theories.graph.open_level();
        self.participants.theories.arithmetic.open_level();
    }

    fn close_levels(&mut self, count: usize, assignment: &Assignment) {
        let Participants { theories, proposals, strategy, .. } = &mut *self.participants;
        theories.graph.close_levels(count);
        theories.arithmetic.close_levels(count);
        proposals.backtrack(count, assignment);
        strategy.backtrack();
    }

    #[inline]
    fn note_conflict(&mut self) {
        let Participants { proposals, conflicts, .. } = &mut *self.participants;
        *conflicts += 1;
        if conflicts.is_multiple_of(PROGRESS_INTERVAL)
            && let Some(observer) = &mut self.reporter.observer
        {
            observer.progress(*conflicts, proposals.counts.final_checks);
        }
    }

    #[inline]
    fn phase(&mut self, var: Var, seeks_model: bool) -> Option<bool> {
        let Theories { graph, arithmetic, encoder, .. } = &mut self.participants.theories;
        let Some((a, b)) = graph.sides_of(Lit::new(var, true)) else { return arithmetic.phase(var) };
        // A false equality merges nothing, which makes for short refutations. But a proposal that holds
        // is best left so.
        if !seeks_model && !self.participants.proposals.is_standing(var) {
            return Some(false);
        }
        let value = |node| encoder.value_of(graph.shared_member(node)?, graph, arithmetic);
        Some(value(a)? == value(b)?)
    }
}

fn propagate_graph(theories: &mut Theories, around: &mut Surroundings<'_>) -> Result<(), Interruption> {
    loop {
        theories.graph.propagate(around.assignment, around.budget)?;
        while let Some((a, b)) = theories.graph.take_shared_equality() {
            if let Some(equation) = theories.graph.term(a).zip(theories.graph.term(b)) {
                exchange(theories, equation, TheoryName::Functions, around);
            }
        }
        while let Some((a, b)) = theories.graph.take_frequent_congruence() {
            if let Some((a, b)) = theories.graph.term(a).zip(theories.graph.term(b)) {
                theories.add_ackermann_lemma(a, b, around);
                theories.finish_encoding(around)?;
            }
        }
        if !theories.graph.has_new_nodes() {
            return Ok(());
        }
    }
}

fn propagate_arithmetic(theories: &mut Theories, around: &mut Surroundings<'_>) -> Result<(), Interruption> {
    theories.arithmetic.propagate(around.assignment, around.budget)?;
    while let Some((a, b)) = theories.arithmetic.take_implied_equality() {
        let ((a, x), (b, y)) = (theories.shared[a], theories.shared[b]);
        let graph = &theories.graph;
        if graph.root(x) != graph.root(y) && graph.is_constrained(x) && graph.is_constrained(y) {
            exchange(theories, (a, b), TheoryName::Arithmetic, around);
        }
    }
    Ok(())
}

/// Passes on an equality that one theory has deduced. A tied atom is all it takes: the theory implies one
/// end of the tie, and the clauses do the rest.
fn exchange(
    theories: &mut Theories,
    equation: (entente_logic::TermId, entente_logic::TermId),
    theory: TheoryName,
    around: &mut Surroundings<'_>,
) {
    let known = around.assignment.var_count();
    theories.tied_equality(equation.0, equation.1, around);
    if around.assignment.var_count() > known {
        around.reporter.report(|| Event::Exchanged {
            equality: show_equality(around.signature, &theories.terms, equation),
            theory,
        });
    }
}
