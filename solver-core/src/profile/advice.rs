//! What a user can try. Each piece of advice needs a count that is too large to be chance, and not just a share of
//! the time, which any kind of work can have in a short run.

use super::Profile;
use super::sentences::{capitalized, count, label, list, percent, time_share};
use super::sources::Sources;
use super::totals::Totals;
use crate::report::{Advice, Breakdown, Cost};
use crate::{Combination, Options};

/// The conflicts or repetitions below which nothing is advised. So many new atoms count as one conflict.
const MIN_COUNT: u64 = 100;
const ATOMS_PER_CONFLICT: u64 = 10;
/// The percentage of the time from which a kind of work is worth a user's effort.
const MIN_SHARE: u32 = 30;
/// The percentage of the conflicts from which an assertion is to blame.
const MOST: u32 = 70;

pub(super) fn advice(
    profile: &Profile,
    sources: &Sources,
    totals: &Totals,
    options: &Options,
) -> Vec<Advice> {
    let total = &profile.total;
    let is_heavy = |cost: &&Cost| {
        cost.conflicts + cost.atoms / ATOMS_PER_CONFLICT >= MIN_COUNT && time_share(cost, total) >= MIN_SHARE
    };
    let on_costs = total.costs.iter().filter(is_heavy).filter_map(|cost| on_cost(cost, options));
    on_costs.chain(on_assertions(total, sources, totals)).chain(on_repetition(profile, sources)).collect()
}

fn on_assertions(total: &Breakdown, sources: &Sources, totals: &Totals) -> Option<Advice> {
    let share = |place: usize| {
        total.assertions.get(place).map_or(0, |own| percent(own.conflicts as f64, total.conflicts as f64))
    };
    let label = label(total.assertions.first()?);
    if total.conflicts < MIN_COUNT || share(0) < MOST || 2 * share(1) > share(0) {
        None
    } else if totals.is_led_by_conjunction() {
        let text = format!(
            "{} is a conjunction. Assert its parts one by one, and the profile will rank them.",
            capitalized(&label)
        );
        Some(Advice { kind: "conjunction", text })
    } else {
        let text = format!(
            "Look at {label} first: no other assertion took part in more than {}% of the conflicts. A simpler form, or a query for each part, may be faster.",
            share(1).max(1)
        );
        (sources.count > 1).then_some(Advice { kind: "assertion", text })
    }
}

fn on_cost(cost: &Cost, options: &Options) -> Option<Advice> {
    let strategy = options.engine.combination;
    if cost.name == "combination" && strategy != Combination::ModelBased {
        let text = format!(
            "The strategy {strategy} added {} atoms. Try the default, model-based, which adds only those that a model needs.",
            count(cost.atoms)
        );
        return Some(Advice { kind: "strategy", text });
    }
    let template = cost.advice?;
    let (gap, symbols) = if template.contains("{functions}") {
        ("{functions}", &cost.functions)
    } else {
        ("{constants}", &cost.constants)
    };
    let text = Some(template.replace(gap, &list(symbols))).filter(|_| !symbols.is_empty())?;
    Some(Advice { kind: cost.name, text })
}

fn on_repetition(profile: &Profile, sources: &Sources) -> Option<Advice> {
    let intake = profile
        .total
        .costs
        .iter()
        .filter(|cost| ["reading", "preprocessing", "encoding"].contains(&cost.name));
    let share: u32 = intake.map(|cost| time_share(cost, &profile.total)).sum();
    let is_repetitive = sources.repetitions >= MIN_COUNT.max(sources.count / 2) && profile.queries.len() > 1;
    let text = format!(
        "{} of the {} assertions repeat an earlier one. Assert what the queries share once, and put only the rest between push and pop.",
        count(sources.repetitions),
        count(sources.count)
    );
    (is_repetitive && share >= MIN_SHARE).then_some(Advice { kind: "repetition", text })
}
