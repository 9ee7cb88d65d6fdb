//! Model-based combination (de Moura and Bjørner): propose an equality only where the candidate models
//! need it.

use entente_logic::{Stop, TermId};
use entente_theory_api::Check;

use super::coincidences::{Judgement, judge, representatives_of};
use super::tables::Keys;
use super::{Config, Proposals, Strategy};
use crate::encode::Encoder;
use crate::report::{Event, show};
use crate::theories::TheoryId;

/// Beyond so many shared terms, a round can cost more than the proposals that it may waste.
const FEW_SHARED_TERMS: usize = 1024;
/// The work of a round and of a search that is hardly longer, for each shared term.
const CHEAP_SEARCH: u64 = 8;

pub(super) struct ModelBased {
    config: Config,
    /// The most proposals of the last round, and how many had been refuted before it.
    limit: usize,
    refuted: u64,
    /// The rounds of this query that have left coincidences for later.
    full_rounds: u64,
    /// Whether this query has had coincidences that matter all over its shared terms.
    is_wide: bool,
    /// The work of this query at its last round.
    work: u64,
    keys: Keys,
}

impl ModelBased {
    pub fn new(config: Config) -> Self {
        Self { config, limit: 0, refuted: 0, full_rounds: 0, is_wide: false, work: 0, keys: Keys::default() }
    }

    /// Proposals that mostly hold are cheap, and a round is not, so while they do each round makes more.
    fn next_limit(&mut self, refuted_so_far: u64, shared_terms: usize) -> usize {
        let refuted = refuted_so_far - std::mem::replace(&mut self.refuted, refuted_so_far);
        let grown = if 4 * refuted < self.limit as u64 { 2 * self.limit } else { self.limit / 2 };
        self.limit = grown.min(shared_terms / 8).max(self.config.proposals_per_round as usize);
        self.limit
    }

    /// A problem of many independent parts needs a proposal for each, whether those hold or not. So if a fixed share
    /// of the shared terms needs one, each round serves such a share, and the rounds are few. Where the search that a
    /// round causes costs far more than the round, the parts are not independent, and one refutation may settle many.
    fn next_judgement(&mut self, encoder: &mut Encoder<'_>, refuted: u64) -> Result<Judgement, Stop> {
        let limit = self.next_limit(refuted, encoder.shared.len());
        let share = encoder.shared.len().saturating_sub(FEW_SHARED_TERMS) / 8;
        let fills = |judgement: &Judgement, limit: usize| matches!(judgement, Judgement::Matter(equations, _) if 2 * equations.len() >= limit);
        let work = encoder.budget.work();
        let is_cheap = work.saturating_sub(std::mem::replace(&mut self.work, work))
            <= CHEAP_SEARCH * encoder.shared.len() as u64;
        let judgement = judge(encoder, if self.is_wide { limit.max(share) } else { limit })?;
        if self.is_wide || !is_cheap || share <= 2 * limit || !fills(&judgement, limit) {
            return Ok(judgement);
        }
        self.full_rounds += 1;
        if !self.full_rounds.is_power_of_two() {
            return Ok(judgement);
        }
        let wider = judge(encoder, share)?;
        self.is_wide = fills(&wider, share);
        Ok(if self.is_wide { wider } else { judgement })
    }
}

impl Strategy for ModelBased {
    fn begin_query(&mut self) {
        (self.full_rounds, self.is_wide, self.work, self.keys) = (0, false, 0, Keys::default());
    }

    fn reconcile(&mut self, encoder: &mut Encoder<'_>, proposals: &mut Proposals) -> Result<Check, Stop> {
        if self.config.mutation {
            TheoryId::ALL.iter().try_for_each(|&owner| mutate(owner, encoder, proposals))?;
        }
        match self.next_judgement(encoder, proposals.counts.refuted)? {
            Judgement::Harmless(check) => Ok(check),
            Judgement::Matter(equations, suspect) => {
                for equation in equations {
                    let equality = proposals.propose(encoder, equation, suspect)?;
                    encoder.assignment.suggest(equality);
                    for equation in self.keys.sequel(equation, encoder) {
                        encoder.budget.spend(32)?;
                        let equality = proposals.propose(encoder, equation, suspect)?;
                        encoder.assignment.suggest(equality);
                    }
                }
                Ok(Check::Progress)
            }
        }
    }
}

/// Has a theory move apart the values of its classes that something could tell apart.
fn mutate(owner: TheoryId, encoder: &mut Encoder<'_>, proposals: &mut Proposals) -> Result<(), Stop> {
    let constrained: Vec<TermId> = representatives_of(owner, encoder)
        .filter(|shared| encoder.graph.is_constrained(shared.node))
        .map(|shared| shared.term)
        .collect();
    if constrained.is_empty() {
        return Ok(());
    }
    let Encoder { theories, terms, language, reporter, budget, .. } = encoder;
    theories.get_mut(owner).mutate(&constrained, budget, &mut |term, from, to| {
        proposals.counts.mutations += 1;
        reporter.report(|| Event::Mutated {
            term: show(&language.signature, terms, term),
            from: from.to_string(),
            to: to.to_string(),
        });
    })
}
