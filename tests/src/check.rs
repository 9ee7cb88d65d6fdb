//! All the checks of one script: two runs with their evidence, a third with checked proofs, and the peer
//! or the oracle.

use entente_core::Statistics;

use crate::evidence::{self, Core};
use crate::interpolation::{Interpolants, REQUEST, Tree};
use crate::script::{Query, is_query, undecided_mark};
use crate::session::{STRATEGY_LIMIT, Session};
use crate::{Answer, Failure, Kind, Peer, Script, Settings, Sexp, Verdicts, list, options};

/// Runs scripts and checks what the solver says.
#[derive(Debug)]
pub struct Checker {
    /// The solver to compare answers with.
    pub peer: Option<Peer>,
    /// The work that each query may take.
    pub work_limit: u64,
    /// Whether each `unsat` is found again with a checked proof.
    pub checks_proofs: bool,
}

/// What was seen of a script that passed.
#[derive(Debug)]
pub struct Observations {
    /// The answers of the first run.
    pub answers: Vec<Answer>,
    /// How many of them the peer gave too.
    pub confirmed: usize,
    /// What the oracle said, if the script is one for it.
    pub verdicts: Option<Verdicts>,
    /// Its replies to requests for interpolants.
    pub interpolants: Vec<Interpolants>,
    /// Whether the peer checked all of these too.
    pub are_interpolants_confirmed: bool,
    /// The statistics of the first run.
    pub statistics: Statistics,
}

/// How the runs of one script are judged.
#[derive(Clone, Copy)]
struct Rules {
    uses_oracle: bool,
    may_give_up: bool,
    work_limit: u64,
}

struct Run {
    verdicts: Verdicts,
    answers: Vec<Answer>,
    /// For each query, its model if it has one.
    models: Vec<Option<Sexp>>,
    interpolants: Vec<Interpolants>,
    statistics: Statistics,
}

impl Default for Checker {
    fn default() -> Self {
        Self { peer: None, work_limit: Self::WORK_LIMIT, checks_proofs: true }
    }
}

impl Checker {
    /// About a second, where nearly every generated query takes less than a millisecond.
    pub const WORK_LIMIT: u64 = 20_000_000;

    /// The limit where a function may be unfolded for ever.
    pub(crate) const UNDECIDED_WORK_LIMIT: u64 = 50_000;

    /// The first check that fails, if any does.
    pub fn check(&mut self, script: &Script) -> Result<Observations, Failure> {
        let queries = script.queries();
        let plain: Vec<Sexp> =
            script.commands.iter().filter(|command| command.head() != REQUEST).cloned().collect();
        let may_give_up = script.commands.contains(&undecided_mark());
        let work_limit = self.work_limit.min(if may_give_up { Self::UNDECIDED_WORK_LIMIT } else { u64::MAX });
        let rules = Rules { uses_oracle: script.is_nondisjoint(), may_give_up, work_limit };
        let mut run = rules.run(&script.commands, &queries, &script.options)?;
        if rules.uses_oracle {
            run.verdicts.compare(&queries, &run.answers)?;
        }
        if script.rival_options != script.options {
            let rival = rules.run(&script.commands, &queries, &script.rival_options)?;
            if let Some(place) = first_contradiction(&run.answers, &rival.answers) {
                let detail = format!("query {} is {}, but not for the rival", place + 1, run.answers[place]);
                return Err(Failure::new(Kind::OptionsDisagree, "a model refutes an unsat", detail));
            }
        }
        if self.checks_proofs && run.answers.contains(&Answer::Unsat) && script.can_have_proofs() {
            rules
                .confirm_by_proofs(&plain, &script.options, &queries, &run.answers)
                .map_err(|failure| Failure { needs_proofs: true, ..failure })?;
        }
        let (mut confirmed, mut are_interpolants_confirmed) = (0, self.peer.is_some());
        if let Some(peer) = self.peer.as_mut().filter(|_| !rules.uses_oracle) {
            let mut theirs = peer.hasty_answers(&plain);
            if theirs.len() != run.answers.len() {
                theirs = peer.answers(&plain);
            }
            if let Some(place) = first_contradiction(&run.answers, &theirs) {
                let (kind, cause) = settle(peer, &queries[place], run.models[place].as_ref());
                return Err(Failure::new(kind, cause, format!("query {}", place + 1)));
            }
            confirmed = run.answers.iter().zip(&theirs).filter(|(ours, theirs)| ours == theirs).count();
            // A peer that cannot read the script cannot be blamed for not reading its interpolants.
            are_interpolants_confirmed = theirs.len() == run.answers.len();
            for reply in &run.interpolants {
                are_interpolants_confirmed = are_interpolants_confirmed && reply.are_confirmed_by(peer)?;
            }
        }
        let Run { answers, verdicts, interpolants, statistics, .. } = run;
        let verdicts = rules.uses_oracle.then_some(verdicts);
        Ok(Observations {
            answers,
            confirmed,
            verdicts,
            interpolants,
            are_interpolants_confirmed,
            statistics,
        })
    }
}

impl Rules {
    /// Proofs change the search, so they get a run of their own.
    fn confirm_by_proofs(
        &self,
        commands: &[Sexp],
        settings: &Settings,
        queries: &[Query],
        answers: &[Answer],
    ) -> Result<(), Failure> {
        let proved = self.run(commands, queries, &options::with_checked_proofs(settings))?;
        let Some(place) = first_contradiction(answers, &proved.answers) else { return Ok(()) };
        let detail = format!("query {} is {}, but not with proofs", place + 1, answers[place]);
        Err(Failure::new(Kind::OptionsDisagree, "proofs change an answer", detail))
    }

    /// A search that forgets its clauses every few conflicts cannot finish a problem that takes thousands. So that
    /// option is dropped before the work limit counts as a failure.
    fn run(&self, commands: &[Sexp], queries: &[Query], settings: &Settings) -> Result<Run, Failure> {
        let outcome = self.run_once(commands, queries, settings);
        let mut remembering = settings.clone();
        match outcome {
            Err(failure)
                if failure.kind == Kind::WorkLimit && remembering.remove("sat.reduce-interval").is_some() =>
            {
                self.run_once(commands, queries, &remembering)
            }
            outcome => outcome,
        }
    }

    fn run_once(&self, commands: &[Sexp], queries: &[Query], settings: &Settings) -> Result<Run, Failure> {
        let mut session = Session::new(settings, self.work_limit)?;
        let (mut answers, mut models, mut interpolants) = (Vec::new(), Vec::new(), Vec::new());
        // The query just refuted. Without one a request is passed over, as shrinking may have left it behind.
        let mut refuted = None;
        let mut verdicts = Verdicts::default();
        for command in commands {
            if command.head() == REQUEST {
                if let Some(query) = refuted.filter(|_| options::allows_interpolants(settings)) {
                    interpolants.extend(self.interpolate(&mut session, command, query)?);
                }
                continue;
            }
            refuted = None;
            if !is_query(command) {
                session.tell(command)?;
                continue;
            }
            let answer = self.excuse(session.check(command))?.unwrap_or(Answer::Unknown);
            let query = &queries[answers.len()];
            let model = self
                .excuse((answer == Answer::Sat).then(|| session.ask(&list!["get-model"])).transpose())?
                .flatten();
            if let Some(model) = &model {
                self.excuse(if self.uses_oracle {
                    verdicts.check_model(query, model)
                } else {
                    evidence::check_model(query, model, self.work_limit)
                })?;
            } else if answer == Answer::Unsat {
                self.excuse(self.check_cores(&mut session, query, settings))?;
                refuted = Some(query);
            }
            answers.push(answer);
            models.push(model);
        }
        Ok(Run { verdicts, answers, models, interpolants, statistics: session.statistics() })
    }

    /// Gives nothing in place of a failure that is none in this script.
    fn excuse<T>(&self, outcome: Result<T, Failure>) -> Result<Option<T>, Failure> {
        match outcome {
            Err(failure) if self.may_give_up && failure.is_giving_up() => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    fn interpolate(
        &self,
        session: &mut Session,
        request: &Sexp,
        query: &Query,
    ) -> Result<Option<Interpolants>, Failure> {
        let Some(tree) = Tree::read(request, query) else { return Ok(None) };
        match session.ask(request) {
            Ok(reply) => Interpolants::check(query, &tree, &reply, self.work_limit).map(Some),
            Err(failure) if failure.cause.contains(STRATEGY_LIMIT) => Ok(None),
            Err(failure) if failure.kind == Kind::Error => Err(Failure { kind: Kind::Refused, ..failure }),
            Err(failure) => Err(failure),
        }
    }

    fn check_cores(&self, session: &mut Session, query: &Query, settings: &Settings) -> Result<(), Failure> {
        let is_on = |name: &str| options::is_on(settings, name);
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
