//! The record of a query, in the user's terms.

use std::time::Duration;

use entente_logic::{Id, Op, Signature};
use entente_sat::{Lit, Var};
use entente_smtlib::print;
use entente_theory_api::Topic;

use super::blame::{is_declared, symbols_in};
use super::tally::{Share, Tally};
use crate::encode::{Activity, Encoding};
use crate::engine::Engine;
use crate::report::Cost;

/// A query hands on so many assertions, and so many symbols.
const MAX_SUSPECTS: usize = 100;
/// The subject of an activity is told by so many symbols, from a sample of so many atoms.
const MAX_SUBJECTS: usize = 4;
const MAX_ATOMS: usize = 200;
/// And not at all if it took less time.
const MIN_TIME: Duration = Duration::from_micros(200);

const CLAUSES: Topic = Topic {
    name: "Boolean search",
    description: "trying the cases that the formulas leave open",
    advice: None,
};
const GRAPH: Topic =
    Topic { name: "functions", description: "following equalities through functions", advice: None };
const COMBINATION: Topic = Topic {
    name: "combination",
    description: "settling which arguments of functions and indices of arrays are equal",
    advice: Some(
        "Arguments made of {constants} keep getting equal values. If you know that they differ, assert that with distinct.",
    ),
};

#[derive(Debug, Default)]
pub(crate) struct Findings {
    pub conflicts: u64,
    /// The shares and the conflicts of the costs are out of so many.
    pub covered: u64,
    /// Whether some conflicts were passed over.
    pub is_estimate: bool,
    /// Some may have the same name.
    pub costs: Vec<Cost>,
    /// By their places.
    pub assertions: Vec<(usize, Share)>,
    pub symbols: Vec<(String, Share)>,
}

impl Engine {
    /// What the profile has recorded since the query began.
    pub fn take_findings(&mut self, signature: &Signature) -> Option<Findings> {
        let (query, encoding) =
            (std::mem::take(&mut self.state.profiler.as_mut()?.query), &self.state.encoding);
        let name = |op| Some(print::symbol(print::declared_name(signature, op)?).into_owned());
        let new_variables = (query.variables..self.sat.assignment().var_count()).map(Var::from_index);
        let provenance = encoding.clausifier.provenance.as_ref()?;
        let made: Vec<(Var, Activity)> =
            new_variables.filter_map(|var| Some((var, provenance.maker(var)?))).collect();
        let cost = |&(activity, time, conflicts): &(Activity, Duration, u64)| {
            let atoms: Vec<Var> =
                made.iter().filter(|entry| entry.1 == activity).map(|entry| entry.0).collect();
            let subjects = if time < MIN_TIME { Vec::new() } else { subjects(activity, &atoms, encoding) };
            let names = |is_wanted: &dyn Fn(Op) -> bool| -> Vec<String> {
                subjects
                    .iter()
                    .copied()
                    .filter(|&op| is_wanted(op))
                    .filter_map(name)
                    .take(MAX_SUBJECTS)
                    .collect()
            };
            Cost {
                conflicts,
                atoms: atoms.len() as u64,
                symbols: names(&|_| true),
                constants: names(&|op| is_plain_constant(signature, op)),
                functions: names(&|op| !is_plain_constant(signature, op)),
                ..Cost::of(topic(activity, encoding), time)
            }
        };
        let phases = [
            ("preprocessing", "simplifying the assertions", self.times.preprocess - query.phases.preprocess),
            (
                "encoding",
                "turning the assertions into clauses and atoms",
                self.times.encode - query.phases.encode,
            ),
        ];
        let phases =
            phases.map(|(name, description, time)| Cost { name, description, time, ..Cost::default() });
        let symbols = query.symbols.leaders(MAX_SUSPECTS).into_iter();
        Some(Findings {
            conflicts: query.conflicts,
            covered: query.covered,
            is_estimate: query.samples < query.conflicts,
            costs: query.costs.iter().map(cost).chain(phases).collect(),
            assertions: query.assertions.leaders(MAX_SUSPECTS),
            symbols: symbols.filter_map(|(op, share)| Some((name(op)?, share))).collect(),
        })
    }
}

impl Cost {
    fn of(Topic { name, description, advice }: Topic, time: Duration) -> Self {
        Self { name, description, advice, time, ..Self::default() }
    }
}

fn is_plain_constant(signature: &Signature, op: Op) -> bool {
    let Op::Apply(function) = op else { return false };
    let declared = signature.function(function);
    declared.parameters.is_empty() && signature.array_parts(declared.result).is_none()
}

fn topic(activity: Activity, encoding: &Encoding) -> Topic {
    match activity {
        Activity::Clauses => CLAUSES,
        Activity::Graph => GRAPH,
        Activity::Combination => COMBINATION,
        Activity::Propagation(id) => encoding.theories.get(id).topics().propagation,
        Activity::FinalCheck(id) => encoding.theories.get(id).topics().final_check,
    }
}

/// The symbols that the atoms mention most. A proposed equality is about the functions over its sides too.
fn subjects(activity: Activity, atoms: &[Var], encoding: &Encoding) -> Vec<Op> {
    let (Encoding { terms, graph, .. }, mut tally) = (encoding, Tally::default());
    for (&var, number) in atoms.iter().step_by(1 + atoms.len() / MAX_ATOMS).zip(1..) {
        tally.add(&symbols_in(terms, &encoding.terms_behind(var)), number, 1);
        if let Some((a, b)) =
            graph.sides_of(Lit::new(var, true)).filter(|_| activity == Activity::Combination)
        {
            let applications =
                [a, b].into_iter().flat_map(|side| graph.applications_of(side).take(MAX_SUBJECTS));
            let functions: Vec<Op> =
                applications.map(|term| terms.op(term)).filter(|&op| is_declared(op)).collect();
            tally.add(&functions, number, 1);
        }
    }
    tally.leaders(MAX_SUSPECTS).into_iter().map(|entry| entry.0).collect()
}
