//! Mutations of S-expressions. Many keep a script well sorted, and so reach the interpreter and the search.

use fastrand::Rng;

use super::{pick, vocabulary};
use crate::{Sexp, list};

/// Nothing is grafted that has more atoms and lists, so that scripts stay small.
const MAX_GRAFT_SIZE: usize = 200;

/// Changes `commands` once, perhaps with a part of `donor`.
pub(super) fn mutate(commands: &mut Vec<Sexp>, donor: &[Sexp], rng: &mut Rng) {
    if commands.is_empty() {
        return commands.extend_from_slice(donor);
    }
    let (place, other) = (rng.usize(..commands.len()), rng.usize(..commands.len()));
    match rng.u8(..20) {
        0 => _ = commands.remove(place),
        1 => commands.swap(place, other),
        2 => commands.insert(place, commands[other].clone()),
        3 => _ = commands.splice(place..place, donor.iter().take(rng.usize(..30)).cloned()),
        4..6 => commands.insert(if rng.bool() { 0 } else { place }, vocabulary::option(rng)),
        6..9 => {
            let added = fill(vocabulary::commands(rng), commands, rng);
            commands.splice(place..place, added);
        }
        9..12 => ask_for_evidence(commands, rng),
        _ => {
            let mut countdown = rng.usize(..commands[place].size());
            commands[place] = commands[place].rewrite(&mut |part| {
                countdown = countdown.wrapping_sub(1);
                (countdown == usize::MAX).then(|| change(part, commands, rng))
            });
        }
    }
}

/// Puts a request behind each query, and the options that it needs in front of the script.
fn ask_for_evidence(commands: &mut Vec<Sexp>, rng: &mut Rng) {
    let (options, request) = vocabulary::request(rng);
    let mut extended = options;
    for command in commands.iter() {
        extended.push(command.clone());
        if command.head().starts_with("check-sat") {
            extended.extend(fill(request.clone(), commands, rng));
        }
    }
    *commands = extended;
}

fn change(part: &Sexp, script: &[Sexp], rng: &mut Rng) -> Sexp {
    let mut items = part.items().to_vec();
    if items.is_empty() {
        let relative = part.as_atom().and_then(|atom| vocabulary::relative(atom, rng));
        return match (relative, rng.u8(..4)) {
            (Some(relative), 1..) => relative.into(),
            (_, 0) => vocabulary::word(rng).into(),
            _ => any_part(script, rng),
        };
    }
    let (place, other) = (rng.usize(..items.len()), rng.usize(..items.len()));
    match rng.u8(..9) {
        0 => return items.swap_remove(place),
        1 => return any_part(script, rng),
        2 | 3 => return fill(vocabulary::wrapper(rng), script, rng)[0].replace(&"SELF".into(), part),
        4 => _ = items.remove(place),
        5 => items.swap(place, other),
        6 => items.push(items[place].clone()),
        7 => return chain(part, script, rng),
        _ => items[0] = change(&items[0], script, rng),
    }
    Sexp::list(items)
}

/// `start`, put through one step many times.
fn chain(start: &Sexp, script: &[Sexp], rng: &mut Rng) -> Sexp {
    let step = &fill(vocabulary::step(rng), script, rng)[0];
    let bind = |body: Sexp, value: &Sexp| list!["let", list![list!["k", value]], body];
    bind(std::iter::repeat_n(step, rng.usize(..80)).fold("k".into(), bind), start)
}

/// Replaces `TERM` by some part of `script`, and `NAME` by one of its labels.
fn fill(templates: Vec<Sexp>, script: &[Sexp], rng: &mut Rng) -> Vec<Sexp> {
    let mut labels: Vec<&Sexp> = script.iter().filter_map(label).collect();
    rng.shuffle(&mut labels);
    let mut replacement = |part: &Sexp| match part.as_atom()? {
        "TERM" => Some(any_part(script, rng)),
        "NAME" => labels.pop().cloned(),
        "OTHERS" => Some(Sexp::apply("and", labels.drain(..).cloned())),
        _ => None,
    };
    templates.iter().map(|template| template.rewrite(&mut replacement)).collect()
}

fn label(command: &Sexp) -> Option<&Sexp> {
    command.items().get(1).filter(|formula| formula.head() == "!")?.items().last()
}

/// Mostly a term, since the walk prefers assertions and avoids the heads of lists.
fn any_part(script: &[Sexp], rng: &mut Rng) -> Sexp {
    let assertion = (0..4).map(|_| pick(script, rng)).find(|command| command.head() == "assert");
    let mut part = assertion.unwrap_or_else(|| pick(script, rng));
    while let [_, arguments @ ..] = part.items()
        && !arguments.is_empty()
    {
        part = pick(arguments, rng);
        if rng.u8(..3) == 0 {
            break;
        }
    }
    if part.size() <= MAX_GRAFT_SIZE { part.clone() } else { "true".into() }
}
