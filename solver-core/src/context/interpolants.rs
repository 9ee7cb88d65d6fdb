//! Interpolants of the last `unsat`.
//!
//! They come from the proof of the query, for all cuts at once. That search knew no partitions, and may have
//! relied on a term that joins two of them. Then the cuts are solved one after the other, each by a search
//! that knows its two sides, with the interpolants found so far in place of their subtrees.

use entente_logic::{Budget, FunctionId, Language, Op, SortId, TermId, Terms};
use entente_proof::{Obstacle, Tree, interpolants};
use entente_smtlib::{Partition, print};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, RequestError};
use crate::engine::{Engine, Verdict};
use crate::options::EngineOptions;
use crate::report::Reporter;

impl From<Obstacle> for RequestError {
    fn from(obstacle: Obstacle) -> Self {
        match obstacle {
            Obstacle::Stopped(stop) => Self::Stopped(stop),
            _ => Self::NoInterpolant(obstacle.to_string()),
        }
    }
}

/// The formulas of a request.
struct Problem {
    /// Those of each node, and the first node of its subtree.
    nodes: Vec<(Vec<TermId>, usize)>,
    background: Vec<TermId>,
}

impl Problem {
    fn new(formulas: &[TermId], tree: &Tree) -> Self {
        let nodes = tree.subtree_starts.iter().map(|&start| (Vec::new(), start)).collect();
        let mut problem = Self { nodes, background: Vec::new() };
        for (&formula, node) in formulas.iter().zip(&tree.nodes) {
            node.map_or(&mut problem.background, |node| &mut problem.nodes[node].0).push(formula);
        }
        problem
    }

    /// The nodes before `end` whose parents are not, from `start` on.
    fn roots(&self, start: usize, end: usize) -> impl Iterator<Item = usize> {
        let earlier = |&end: &usize| self.nodes.get(end.checked_sub(1)?).map(|node| node.1);
        std::iter::successors(Some(end), earlier).take_while(move |&end| end > start).map(|end| end - 1)
    }

    /// What implies the interpolant of `node`: its formulas, and the interpolants of its children.
    fn premises(&self, node: usize, found: &[TermId]) -> Vec<TermId> {
        let (own, start) = &self.nodes[node];
        own.iter().copied().chain(self.roots(*start, node).map(|child| found[child])).collect()
    }

    fn formulas_of(&self, nodes: impl Iterator<Item = usize>) -> Vec<TermId> {
        nodes.flat_map(|node| &self.nodes[node].0).copied().collect()
    }
}

impl Context {
    /// An interpolant for each node of a tree in post-order, but for its root.
    pub fn interpolants(&mut self, partitions: &[Partition]) -> Result<Vec<TermId>, RequestError> {
        if !self.options.engine.produce_interpolants && !self.options.engine.produce_proofs {
            return Err(RequestError::InterpolantsAreOff);
        }
        let (budget, mut tree) = (self.budget(), self.tree(partitions)?);
        let (language, formulas, proof) = self.proof()?;
        tree.nodes.resize(formulas.len(), None);
        let problem = Problem::new(&formulas, &tree);
        let found = match interpolants(language, &formulas, proof, &tree, &budget) {
            Ok(found) => found,
            Err(Obstacle::Stopped(stop)) => return Err(RequestError::Stopped(stop)),
            Err(_) => cut_by_cut(&problem, &mut self.language, &self.options.engine, &budget)?,
        };
        if self.options.query.check_interpolants {
            verify(&problem, &found, &mut self.language, &budget)?;
        }
        Ok(found)
    }

    fn tree(&self, partitions: &[Partition]) -> Result<Tree, RequestError> {
        let named = self
            .assertions
            .iter()
            .enumerate()
            .filter_map(|(place, assertion)| Some((assertion.name.as_deref()?, place)));
        let places: FxHashMap<&str, usize> = named.collect();
        let mut tree = Tree { subtree_starts: Vec::new(), nodes: vec![None; self.assertions.len()] };
        for (node, Partition { names, children }) in partitions.iter().enumerate() {
            let mut start = node;
            for &child in children.iter().rev() {
                start = *tree
                    .subtree_starts
                    .get(child)
                    .filter(|_| child + 1 == start)
                    .ok_or(RequestError::NoTree)?;
            }
            tree.subtree_starts.push(start);
            for name in names {
                let shown = || print::symbol(name).into_owned();
                let &place = places.get(name.as_str()).ok_or_else(|| RequestError::UnknownName(shown()))?;
                if tree.nodes[place].replace(node).is_some() {
                    return Err(RequestError::RepeatedName(shown()));
                }
            }
        }
        if tree.subtree_starts.last() == Some(&0) { Ok(tree) } else { Err(RequestError::NoTree) }
    }
}

fn cut_by_cut(
    problem: &Problem,
    language: &mut Language,
    options: &EngineOptions,
    budget: &Budget,
) -> Result<Vec<TermId>, RequestError> {
    let mut found = Vec::new();
    for node in 0..problem.nodes.len() - 1 {
        let inside = problem.premises(node, &found);
        let mut outside = problem.formulas_of(node + 1..problem.nodes.len());
        outside.extend(problem.roots(0, problem.nodes[node].1).map(|root| found[root]));
        found.push(interpolant([&inside, &outside, &problem.background], language, options, budget)?);
    }
    Ok(found)
}

/// The interpolant of the inside, the outside and the background.
fn interpolant(
    parts: [&[TermId]; 3],
    language: &mut Language,
    options: &EngineOptions,
    budget: &Budget,
) -> Result<TermId, RequestError> {
    let nodes =
        parts.iter().zip([Some(0), Some(1), None]).flat_map(|(part, node)| part.iter().map(move |_| node));
    let (formulas, tree) = (parts.concat(), Tree { subtree_starts: vec![0, 0], nodes: nodes.collect() });
    let [inside, outside, background] = parts.map(|part| symbols(&language.terms, part));
    let locals = inside.symmetric_difference(&outside).filter(|symbol| !background.contains(symbol));
    let homes: FxHashMap<FunctionId, bool> =
        locals.map(|&symbol| (symbol, inside.contains(&symbol))).collect();

    let mut options = EngineOptions { produce_interpolants: true, ..options.clone() };
    let mut result = Err(Obstacle::MixedTerm);
    // Cuts and thin branches make wide interpolants. Without them the search may take far longer.
    for is_plain in [false, true] {
        if is_plain {
            (options.arith.cut_period, options.arith.reduction_delay) = (0, 0);
        }
        let (mut engine, reporter) = (Engine::new(&options, false), &mut Reporter::default());
        engine.respect_sides(homes.clone());
        let mut work = engine.work(language, reporter, budget, false);
        let Verdict::Unsatisfiable(failure) = work.solve_all(&formulas)? else { break };
        let proof = work.proof(&formulas, &failure)?;
        result = interpolants(language, &formulas, &proof, &tree, budget);
        if !matches!(result, Err(Obstacle::WideCut | Obstacle::RoundedReal)) {
            break;
        }
    }
    Ok(result?[0])
}

/// Checks symbols and implications, with an engine that has the default options and keeps no log.
fn verify(
    problem: &Problem,
    found: &[TermId],
    language: &mut Language,
    budget: &Budget,
) -> Result<(), RequestError> {
    let everywhere = symbols(&language.terms, &problem.background);
    for (node, &(_, start)) in problem.nodes.iter().enumerate() {
        let interpolant = found.get(node).copied().unwrap_or(TermId::FALSE);
        let wrong = |fault: &str| RequestError::WrongProof(format!("interpolant {} {fault}", node + 1));
        let outside = (0..start).chain(node + 1..problem.nodes.len());
        let sides = [problem.formulas_of(start..=node), problem.formulas_of(outside)]
            .map(|side| symbols(&language.terms, &side));
        let is_shared =
            |symbol| everywhere.contains(symbol) || sides.iter().all(|side| side.contains(symbol));
        if !symbols(&language.terms, &[interpolant]).iter().all(is_shared) {
            return Err(wrong("has a symbol that is not shared"));
        }
        let denial = language.terms.make(Op::Not, &[interpolant], SortId::BOOL);
        let formulas = [&problem.premises(node, found)[..], &problem.background, &[denial]].concat();
        let mut engine = Engine::new(&EngineOptions::default(), true);
        if let Verdict::Satisfiable =
            engine.work(language, &mut Reporter::default(), budget, false).solve_all(&formulas)?
        {
            return Err(wrong("does not follow"));
        }
    }
    Ok(())
}

fn symbols(terms: &Terms, formulas: &[TermId]) -> FxHashSet<FunctionId> {
    let (mut symbols, mut seen, mut pending) =
        (FxHashSet::default(), FxHashSet::default(), formulas.to_vec());
    while let Some(term) = pending.pop() {
        if seen.insert(term) {
            pending.extend(terms.arguments(term));
            symbols.extend(if let Op::Apply(symbol) = terms.op(term) { Some(symbol) } else { None });
        }
    }
    symbols
}
