//! All the checks of one script: two runs with their evidence, a third with checked proofs, and the peer.

use entente_core::Statistics;

use crate::evidence::{self, Core};
use crate::script::{Query, is_query};
use crate::session::{STRATEGY_LIMIT, Session};
use crate::{Answer, Failure, Kind, Peer, Script, Settings, Sexp, list, options};

/// Runs scripts and checks what the solver says.
#[derive(Debug)]
pub struct Checker {
    /// The solver to compare answers with.
    pub peer: Option<Peer>,
    /// The work that each query may take.
    pub work_limit: u64,
}

/// What was seen of a script that passed.
#[derive(Debug)]
pub struct Observations {
    /// The answers of the first run.
    pub answers: Vec<Answer>,
    /// How many of them the peer gave too.
    pub confirmed: usize,
    /// The statistics of the first run.
    pub statistics: Statistics,
}

struct Run {
    answers: Vec<Answer>,
    /// For each query, its model if it has one.
    models: Vec<Option<Sexp>>,
    statistics: Statistics,
}

impl Default for Checker {
    fn default() -> Self {
        Self { peer: None, work_limit: Self::WORK_LIMIT }
    }
}

impl Checker {
    /// About a second, where nearly every generated query takes less than a millisecond.
    pub const WORK_LIMIT: u64 = 20_000_000;

    /// The first check that fails, if any does.
    pub fn check(&mut self, script: &Script) -> Result<Observations, Failure> {
        let queries = script.queries();
        let run = self.run(&script.commands, &queries, &script.options)?;
        if script.rival_options != script.options {
            let rival = self.run(&script.commands, &queries, &script.rival_options)?;
            if let Some(place) = first_contradiction(&run.answers, &rival.answers) {
                let detail = format!("query {} is {}, but not for the rival", place + 1, run.answers[place]);
                return Err(Failure::new(Kind::OptionsDisagree, "a model refutes an unsat", detail));
            }
        }
        if run.answers.contains(&Answer::Unsat) {
            self.confirm_by_proofs(script, &queries, &run.answers)
                .map_err(|failure| Failure { needs_proofs: true, ..failure })?;
        }
        let mut confirmed = 0;
        if let Some(peer) = &mut self.peer {
            let theirs = peer.answers(&script.commands);
            if let Some(place) = first_contradiction(&run.answers, &theirs) {
                let (kind, cause) = settle(peer, &queries[place], run.models[place].as_ref());
                return Err(Failure::new(kind, cause, format!("query {}", place + 1)));
            }
            confirmed = run.answers.iter().zip(&theirs).filter(|(ours, theirs)| ours == theirs).count();
        }
        Ok(Observations { answers: run.answers, confirmed, statistics: run.statistics })
    }

    /// Proofs change the search, so they get a run of their own.
    fn confirm_by_proofs(
        &self,
        script: &Script,
        queries: &[Query],
        answers: &[Answer],
    ) -> Result<(), Failure> {
        let proved = self.run(&script.commands, queries, &options::with_checked_proofs(&script.options))?;
        let Some(place) = first_contradiction(answers, &proved.answers) else { return Ok(()) };
        let detail = format!("query {} is {}, but not with proofs", place + 1, answers[place]);
        Err(Failure::new(Kind::OptionsDisagree, "proofs change an answer", detail))
    }

    fn run(&self, commands: &[Sexp], queries: &[Query], settings: &Settings) -> Result<Run, Failure> {
        let mut session = Session::new(settings, self.work_limit)?;
        let (mut answers, mut models) = (Vec::new(), Vec::new());
        for command in commands {
            if !is_query(command) {
                session.tell(command)?;
                continue;
            }
            let (answer, query) = (session.check(command)?, &queries[answers.len()]);
            let model = (answer == Answer::Sat).then(|| session.ask(&list!["get-model"])).transpose()?;
            if let Some(model) = &model {
                evidence::check_model(query, model, self.work_limit)?;
            } else if answer == Answer::Unsat {
                self.check_cores(&mut session, query, settings)?;
            }
            answers.push(answer);
            models.push(model);
        }
        Ok(Run { answers, models, statistics: session.statistics() })
    }

    fn check_cores(&self, session: &mut Session, query: &Query, settings: &Settings) -> Result<(), Failure> {
        let is_on = |name: &str| settings.get(name).is_some_and(|value| value == "true");
        let named = is_on("produce-unsat-cores").then_some(Core::NamedAssertions);
        let assumed = (!query.assumptions.is_empty()).then_some(Core::Assumptions);
        // The two replies describe one refutation, and are minimal together rather than each on its own.
        let (mut replies, mut refuted) = (Vec::new(), query.clone());
        for core in named.into_iter().chain(assumed) {
            let reply = match session.ask(&list![core.request()]) {
                Err(failure) if failure.cause.contains(STRATEGY_LIMIT) => return Ok(()),
                reply => reply?,
            };
            refuted = core.restrict(&refuted, reply.items());
            replies.push((core, reply));
        }
        let is_minimal = is_on("minimal-unsat-cores");
        replies.iter().try_for_each(|(core, reply)| core.check(&refuted, reply, is_minimal, self.work_limit))
    }
}

fn first_contradiction(ours: &[Answer], theirs: &[Answer]) -> Option<usize> {
    ours.iter().zip(theirs).position(|(ours, &theirs)| ours.contradicts(theirs))
}

/// Decides who is to blame for a disagreement. `model` is ours, and has been checked.
fn settle(peer: &mut Peer, query: &Query, model: Option<&Sexp>) -> (Kind, &'static str) {
    match model {
        Some(model) if peer.answers(&evidence::with_model(query, model)) == [Answer::Sat] => {
            (Kind::PeerAtFault, "Z3 says unsat, but our model checks and Z3 accepts it")
        }
        Some(_) => (Kind::PeerAtFault, "Z3 says unsat, but our model checks"),
        None if peer.finds_valid_model(&query.commands()) => {
            (Kind::PeerDisagrees, "we say unsat, but Z3 has a model that it finds valid")
        }
        None => (Kind::PeerAtFault, "Z3 says sat, but has no valid model when asked again"),
    }
}
