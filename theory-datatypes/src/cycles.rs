//! Acyclicity: a depth-first search from each class through the fields of its constructor.

use entente_logic::{Id, TermId};
use entente_theory_api::{Inspection, Lemma, Rule};

use crate::Datatypes;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Color {
    Unseen,
    OnPath,
    Done,
}

impl Datatypes {
    /// Gives a lemma for the first cycle found.
    pub(crate) fn refute_cycles(&self, inspection: &mut Inspection<'_>) {
        let (classes, terms) = (inspection.graph, &*inspection.terms);
        let mut colors = vec![Color::Unseen; classes.class_limit()];
        // Each constructor on the path, with the number of its fields that have been entered.
        let mut path: Vec<(TermId, usize)> = Vec::new();
        let mut starts = self.members.iter().copied();
        loop {
            let next = match path.last_mut() {
                None => starts.next(),
                Some((constructor, entered)) if *entered == terms.arguments(*constructor).len() => {
                    colors[classes.class(*constructor).index()] = Color::Done;
                    path.pop();
                    continue;
                }
                Some((constructor, entered)) => {
                    *entered += 1;
                    Some(terms.arguments(*constructor)[*entered - 1])
                }
            };
            let Some(class) = next.map(|term| classes.class(term)) else { return };
            match (colors[class.index()], classes.constructor(class)) {
                (Color::Unseen, Some(constructor)) => {
                    colors[class.index()] = Color::OnPath;
                    path.push((constructor, 0));
                }
                (Color::OnPath, Some(first)) => {
                    let cycle = &path[path.iter().position(|step| step.0 == first).unwrap_or(0)..];
                    let fields =
                        cycle.iter().map(|&(constructor, entered)| terms.arguments(constructor)[entered - 1]);
                    let premises: Vec<_> =
                        fields.zip(cycle[1..].iter().map(|step| step.0).chain([first])).collect();
                    let mut path: Vec<TermId> =
                        [first].into_iter().chain(premises.iter().flat_map(|&(a, b)| [a, b])).collect();
                    path.dedup();
                    return inspection.lemmas.push(Lemma {
                        premises,
                        path,
                        ..Lemma::one_of(Rule::Acyclicity, [])
                    });
                }
                _ => {}
            }
        }
    }
}
