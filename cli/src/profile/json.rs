//! `--profile json`.

use entente_core::{Advice, Answer, Breakdown, Cost, Profile, QueryProfile, Suspect};
use serde_json::{Value, json};

use crate::summary::Summary;

/// Changes when a member is removed or changes its meaning.
const VERSION: u32 = 1;

pub fn json(profile: &Profile, summary: &Summary) -> Value {
    let advice = |advice: &Advice| json!({ "kind": advice.kind, "text": advice.text });
    let answers = |&(own, queries): &(Answer, u64)| joined(answer(own), json!({ "queries": queries }));
    let query = |query: &QueryProfile| {
        let place = json!({ "number": query.number, "line": query.line });
        joined(joined(place, answer(query.answer)), breakdown(&query.breakdown))
    };
    let head = json!({
        "version": VERSION,
        "ending": summary.ending,
        "summary": profile.summary,
        "advice": Value::from_iter(profile.advice.iter().map(advice)),
        "answers": Value::from_iter(profile.answers.iter().map(answers)),
        "slowest_queries": Value::from_iter(profile.queries.iter().map(query)),
    });
    joined(head, breakdown(&profile.total))
}

fn answer(answer: Answer) -> Value {
    let reason = if let Answer::Unknown(reason) = answer { Some(reason.to_string()) } else { None };
    json!({ "answer": answer.to_string(), "reason_unknown": reason })
}

fn breakdown(breakdown: &Breakdown) -> Value {
    let cost = |cost: &Cost| {
        json!({
            "name": cost.name,
            "description": cost.description,
            "seconds": cost.time.as_secs_f64(),
            "conflicts": cost.conflicts,
            "atoms": cost.atoms,
            "symbols": cost.symbols,
        })
    };
    let assertion = |own: &Suspect| json!({ "line": own.line, "name": own.name, "text": own.text, "conflicts": own.conflicts });
    let symbol = |own: &Suspect| json!({ "name": own.text, "conflicts": own.conflicts });
    json!({
        "seconds": breakdown.time.as_secs_f64(),
        "conflicts": breakdown.conflicts,
        "is_estimate": breakdown.is_estimate,
        "costs": Value::from_iter(breakdown.costs.iter().map(cost)),
        "assertions": Value::from_iter(breakdown.assertions.iter().map(assertion)),
        "symbols": Value::from_iter(breakdown.symbols.iter().map(symbol)),
    })
}

/// The members of two objects.
fn joined(mut first: Value, second: Value) -> Value {
    if let (Value::Object(members), Value::Object(more)) = (&mut first, second) {
        members.extend(more);
    }
    first
}
