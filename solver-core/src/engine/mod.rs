//! One search state: the encoding, the clauses and the strategy, with a scope for each pushed level.
//!
//! An [`Engine`] is the state. A [`Run`] is the engine at work for one request, with the user's terms and a
//! budget. Inside that, a [`Search`](search::Search) is what the SAT core calls back.

mod config;
mod driver;
mod failure;
mod final_check;
mod intake;
mod model;
mod profiler;
mod refutation;
mod run;
mod search;
mod statistics;

use entente_logic::{Budget, Language, Stop};
use entente_preprocess::Preprocessor;
use entente_sat::Lit;
use entente_theory_euf::EGraph;

pub(crate) use self::config::Config;
pub use self::config::SatEngine;
use self::driver::Driver;
pub(crate) use self::failure::Failure;
use self::failure::Premise;
pub(crate) use self::intake::Assertion;
pub(crate) use self::profiler::{ASSUMPTIONS, Findings, Share};
pub(crate) use self::run::{Run, Verdict};
use self::search::{Search, SearchState};
use self::statistics::PhaseTimes;
use crate::combination::Combiner;
use crate::encode::{Clausifier, Encoding};
use crate::report::Reporter;
use crate::theories::{Setup, Theories};

/// What is known of the formulas that an engine will get.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    /// Those of its first query are likely to be all, so it may use techniques that no later formula survives.
    SingleQuery,
    Incremental,
}

pub(crate) struct Engine {
    sat: Driver,
    state: SearchState,
    usage: Usage,
    tracks_names: bool,
    /// How many of the user's assertions it has.
    assertions: usize,
    /// The literal that switches on each tracked assertion.
    guards: Vec<(Lit, Premise)>,
    scopes: Vec<Scope>,
    /// Whether it holds clauses that suit one query only, or was stopped halfway through a change.
    is_spent: bool,
    /// An internal error in a `pop`, which cannot fail. The next request does in its place.
    fault: Option<Stop>,
    times: PhaseTimes,
    most_shared_terms: usize,
}

struct Scope {
    assertions: usize,
    guards: usize,
}

impl Engine {
    pub fn new(config: &Config, usage: Usage) -> Self {
        let config = &config.in_effect();
        let (random_seed, wants_proofs) = (config.random_seed, config.wants_proofs());
        let mut graph = EGraph::default();
        graph.config = config.euf.clone();
        let mut encoding = Encoding::new(
            Preprocessor::new(config.preprocess.clone()),
            graph,
            Theories::new(Setup { config: &config.theories, random_seed, wants_proofs }),
            Clausifier::new(config.encode.clone(), wants_proofs),
        );
        encoding.clausifier.provenance = config.profile.then(Default::default);
        Self {
            sat: Driver::new(config),
            state: SearchState::new(encoding, Combiner::new(config.combination, config.combine)),
            usage,
            tracks_names: config.produce_unsat_cores,
            assertions: 0,
            guards: Vec::new(),
            scopes: Vec::new(),
            is_spent: false,
            fault: None,
            times: PhaseTimes::default(),
            most_shared_terms: 0,
        }
    }

    pub fn run<'a>(
        &'a mut self,
        language: &'a Language,
        reporter: &'a mut Reporter,
        budget: &'a Budget,
        is_timed: bool,
    ) -> Run<'a> {
        let is_timed = is_timed || self.state.profiler.is_some();
        Run { engine: self, language, reporter, budget, is_timed }
    }

    /// Starts the record of a query, if there is a profile.
    pub fn begin_query(&mut self) {
        if let Some(profiler) = &mut self.state.profiler {
            profiler.begin_query(self.sat.assignment().var_count(), self.times.clone());
        }
    }

    /// Whether the engine cannot serve another query.
    pub fn is_spent(&self) -> bool {
        self.is_spent || self.fault.is_some() || self.state.encoding.clausifier.is_interrupted()
    }

    pub fn take_fault(&mut self) -> Option<Stop> {
        self.is_spent |= self.fault.is_some();
        self.fault.take()
    }

    /// Whether a failure holds only premises that the refutation used.
    pub fn traces_premises(&self) -> bool {
        self.sat.traces_assumptions()
    }

    /// How many lemmas of the user's theories it has.
    pub fn user_lemma_count(&self) -> usize {
        self.state.encoding.theories.user.lemma_count()
    }

    pub fn depth(&self) -> usize {
        self.scopes.len()
    }

    pub fn pop(&mut self, language: &Language, reporter: &mut Reporter) {
        let Some(scope) = self.scopes.pop().filter(|_| !self.is_spent()) else { return };
        self.most_shared_terms = self.most_shared_terms.max(self.state.encoding.shared.len());
        self.sat.pop(&mut Search { state: &mut self.state, language, reporter, is_timed: false });
        let SearchState { encoding, combiner, profiler, .. } = &mut self.state;
        self.fault = encoding.pop_scope().err();
        let variables = self.sat.assignment().var_count();
        combiner.truncate(variables, encoding.shared.len());
        encoding.clausifier.provenance.iter_mut().for_each(|provenance| provenance.truncate(variables));
        profiler.iter_mut().for_each(|profiler| profiler.truncate(scope.assertions));
        self.assertions = scope.assertions;
        self.guards.truncate(scope.guards);
    }
}
