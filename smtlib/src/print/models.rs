//! Writing a model, as one `define-fun` for each thing that it chooses.

use std::collections::{BTreeMap, BTreeSet};

use entente_logic::{
    ArithOp, Budget, FunctionId, FunctionKind, Id, Language, Model, Op, SetOp, Signature, SortId, Stop,
    TermId, ValueId,
};

use super::sharing::{subterms, unused_prefix};
use super::terms::BYTES_PER_UNIT;
use super::values::{Notation, Scratch};
use super::{sort, symbol};

/// Z3's names for the results of dividing by zero.
const DIVISIONS: [(Op, &str, SortId); 3] = [
    (Op::Arith(ArithOp::Div), "div0", SortId::INT),
    (Op::Arith(ArithOp::Mod), "mod0", SortId::INT),
    (Op::Arith(ArithOp::Divide), "/0", SortId::REAL),
];

/// The reply to `get-model`, with no final line break: a `define-fun` for each of `functions` that is not
/// recursive, for each kind of division by zero that the model lists, and for each universe that `language` uses.
/// This may add witnesses to the model's values.
pub fn model(
    language: &Language,
    model: &mut Model,
    functions: impl IntoIterator<Item = FunctionId>,
    notation: Notation,
    budget: &Budget,
) -> Result<String, Stop> {
    let signature = &language.signature;
    let mut printer = Printer { signature, model, notation, budget };
    let mut text = String::from("(\n");
    for id in functions {
        let function = signature.function(id);
        text += &match function.kind {
            FunctionKind::Open => {
                printer.table(Op::Apply(id), &function.name, &function.parameters, function.result)?
            }
            FunctionKind::Modal(_) => printer.frame(id)?,
            FunctionKind::Recursive(_) => continue,
        };
    }
    for (op, name, sort) in DIVISIONS {
        if printer.model.table(op).is_some() {
            text += &printer.table(op, name, &[sort; 2], sort)?;
        }
    }
    for sets in universes_in_use(language) {
        text += &printer.universe(sets)?;
    }
    Ok(text + ")")
}

/// The sorts of sets that have a modal operator, or whose universe or complement some term takes.
fn universes_in_use(Language { signature, terms }: &Language) -> BTreeSet<SortId> {
    if !signature.has_sets() {
        return BTreeSet::new();
    }
    let mut sorts: BTreeSet<SortId> =
        signature.modal_operators().iter().map(|&operator| signature.function(operator).result).collect();
    for store in [terms, signature.bodies()] {
        let needs_universe =
            |&term: &TermId| matches!(store.op(term), Op::Set(SetOp::Universe | SetOp::Complement));
        let users = (0..store.count()).map(TermId::from_index).filter(needs_universe);
        sorts.extend(users.map(|term| store.sort(term)));
    }
    sorts
}

struct Printer<'a> {
    signature: &'a Signature,
    model: &'a mut Model,
    notation: Notation,
    budget: &'a Budget,
}

impl Printer<'_> {
    fn table(&mut self, op: Op, name: &str, parameters: &[SortId], result: SortId) -> Result<String, Stop> {
        let Self { signature, model, notation, budget } = self;
        let default = model.get(op, &[]).unwrap_or_else(|| model.values.witness(signature, result));
        let mut scratch = Scratch::new(signature, &model.values, *notation, budget);
        let variables: Vec<TermId> =
            parameters.iter().map(|&sort| scratch.variable(String::new(), sort)).collect();
        let mut body = scratch.term_for(default, result)?;
        for (point, &value) in model.table(op).into_iter().flatten().rev().filter(|entry| *entry.1 != default)
        {
            let branches = [scratch.is_at(&variables, point)?, scratch.term_for(value, result)?, body];
            body = scratch.terms.make(Op::Ite, &branches, result);
        }
        definition(signature, scratch, name, parameters, body, budget)
    }

    /// A box is the union of the worlds whose successors lie in its argument. Worlds with the same successors are
    /// written together, so that an equivalence takes linear room.
    fn frame(&mut self, operator: FunctionId) -> Result<String, Stop> {
        let Self { signature, model, notation, budget } = self;
        let (name, sets) = (&signature.function(operator).name, signature.function(operator).result);
        let universe = model.universe(sets);
        let worlds = model.values.elements(universe).ok_or(Stop::Internal("a universe is no set"))?.to_vec();
        let mut groups: BTreeMap<ValueId, Vec<ValueId>> = BTreeMap::new();
        for world in worlds {
            groups.entry(model.successors(operator, sets, world)).or_default().push(world);
        }
        let groups: Vec<_> = groups
            .into_iter()
            .map(|(successors, worlds)| (successors, model.values.set(sets, worlds)))
            .collect();
        let mut scratch = Scratch::new(signature, &model.values, *notation, budget);
        let (argument, empty) = (scratch.variable(String::new(), sets), scratch.union_of(Vec::new(), sets));
        let mut cases = Vec::new();
        for (successors, worlds) in groups {
            let (successors, worlds) = (scratch.term_for(successors, sets)?, scratch.term_for(worlds, sets)?);
            let lie_within =
                scratch.terms.make(Op::Set(SetOp::Subset), &[successors, argument], SortId::BOOL);
            cases.push(scratch.terms.make(Op::Ite, &[lie_within, worlds, empty], sets));
        }
        let body = scratch.union_of(cases, sets);
        definition(signature, scratch, name, &[sets], body, budget)
    }

    fn universe(&mut self, sets: SortId) -> Result<String, Stop> {
        let Self { signature, model, notation, budget } = self;
        let is_taken = signature.functions().any(|own| *signature.function(own).name == *"set.universe");
        let universe = model.universe(sets);
        let mut scratch = Scratch::new(signature, &model.values, *notation, budget);
        let body = scratch.term_for(universe, sets)?;
        definition(
            signature,
            scratch,
            if is_taken { "@set.universe" } else { "set.universe" },
            &[],
            body,
            budget,
        )
    }
}

/// One line of a model. The parameters are the first variables of `scratch`.
fn definition(
    signature: &Signature,
    mut scratch: Scratch<'_>,
    name: &str,
    parameters: &[SortId],
    body: TermId,
    budget: &Budget,
) -> Result<String, Stop> {
    let prefix = unused_prefix(signature, &scratch.terms, &subterms(&scratch.terms, body), "x!");
    let mut declared = Vec::new();
    for (position, &parameter) in parameters.iter().enumerate() {
        scratch.variables[position] = format!("{prefix}{position}");
        let parameter = sort(signature, parameter);
        budget.spend(1 + parameter.len() / BYTES_PER_UNIT)?;
        declared.push(format!("({prefix}{position} {parameter})"));
    }
    let (name, result) = (symbol(name), sort(signature, scratch.terms.sort(body)));
    budget.spend(result.len() / BYTES_PER_UNIT)?;
    Ok(format!("  (define-fun {name} ({}) {result} {})\n", declared.join(" "), scratch.write(body)?))
}
