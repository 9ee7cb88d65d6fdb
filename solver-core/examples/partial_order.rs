//! A theory of the user's own: a partial order over a declared sort, combined with functions and integers.
//!
//! Its candidate model is the least order that has the comparisons which the search has made true. That can
//! clash with the search's model in two ways. A comparison that is false there may follow from a chain of true
//! ones, and then the chain is a lemma. Or two elements may lie on a cycle, and so coincide in the candidate.
//! Their equality is proposed, and only if the search refutes it is the cycle spelled out.

use std::collections::{HashMap, VecDeque};

use entente_core::{Answer, Error, FinalCheck, Function, Occurrence, Op, Solver, Sort, Term, Theory, Value};

/// Makes a predicate of two arguments reflexive, transitive and antisymmetric.
#[derive(Default)]
pub struct PartialOrder {
    /// For each element, those strictly above it, each with the last link of a shortest chain to it.
    above: HashMap<Value, HashMap<Value, Occurrence>>,
}

impl Theory for PartialOrder {
    fn check(&mut self, occurrences: &[Occurrence], search: &mut FinalCheck<'_>) -> Result<(), Error> {
        self.build_candidate(occurrences);
        for Occurrence { term, arguments, values, result, .. } in occurrences {
            let (low, high) = ((arguments[0], &values[0]), (arguments[1], &values[1]));
            if *result == Value::Bool(false) {
                if self.is_below(low.1, high.1) {
                    let chain = self.chain(low, high, search)?;
                    search.lemma(Op::Implies.of((chain, *term)))?;
                }
            } else if low.1 != high.1 && self.is_below(high.1, low.1) {
                if search.is_refuted(low.0, high.0)? {
                    let cycle = Op::And.of((*term, self.chain(high, low, search)?));
                    search.lemma(Op::Implies.of((cycle, Op::Eq.of((low.0, high.0)))))?;
                } else {
                    search.propose(low.0, high.0)?;
                }
            }
        }
        Ok(())
    }

    fn value(&self, _: Function, arguments: &[Value]) -> Value {
        Value::Bool(self.is_below(&arguments[0], &arguments[1]))
    }
}

impl PartialOrder {
    /// Searches breadth first from each element, along the comparisons that are true.
    fn build_candidate(&mut self, occurrences: &[Occurrence]) {
        let mut links: HashMap<&Value, Vec<&Occurrence>> = HashMap::new();
        for link in occurrences.iter().filter(|occurrence| occurrence.result == Value::Bool(true)) {
            links.entry(&link.values[0]).or_default().push(link);
        }
        self.above.clear();
        for &start in links.keys() {
            let above = self.above.entry(start.clone()).or_default();
            let mut queue = VecDeque::from([start]);
            while let Some(element) = queue.pop_front() {
                for &link in links.get(element).into_iter().flatten() {
                    let next = &link.values[1];
                    if next != start && !above.contains_key(next) {
                        above.insert(next.clone(), link.clone());
                        queue.push_back(next);
                    }
                }
            }
        }
    }

    fn is_below(&self, low: &Value, high: &Value) -> bool {
        low == high || self.above.get(low).is_some_and(|above| above.contains_key(high))
    }

    /// A formula that is true in the search's model and puts one term below another. The links meet in equal
    /// values, which may belong to different terms, so the formula says that those terms are equal.
    fn chain(
        &self,
        (low, start): (Term, &Value),
        (mut term, mut element): (Term, &Value),
        search: &mut FinalCheck<'_>,
    ) -> Result<Term, Error> {
        let mut premises = Vec::new();
        while element != start {
            let link = &self.above[start][element];
            premises.extend([link.term, search.term(Op::Eq.of((link.arguments[1], term)))?]);
            (term, element) = (link.arguments[0], &link.values[0]);
        }
        premises.push(search.term(Op::Eq.of((low, term)))?);
        search.term(Op::And.of(premises))
    }
}

/// Asks about a hierarchy of types, each of which has a size.
pub fn main() -> Result<(), Error> {
    let mut solver = Solver::new();
    let types = solver.declare_sort("Type")?;
    let subtype = solver.declare_fun("subtype", &[types, types], Sort::BOOL)?;
    solver.add_theory(&[subtype], PartialOrder::default())?;

    let size = solver.declare_fun("size", &[types], Sort::INT)?;
    let type_of = solver.declare_fun("type_of", &[Sort::INT], types)?;
    let (shape, circle) = (solver.declare_const("shape", types)?, solver.declare_const("circle", types)?);
    let slot = solver.declare_const("slot", Sort::INT)?;
    solver.assert(subtype.of((circle, shape)))?;
    solver.assert(Op::Gt.of((size.of(circle), size.of(shape))))?;
    solver.assert(Op::Le.of((1, slot, 2)))?;
    solver.assert(subtype.of((type_of.of(slot), circle)))?;
    solver.assert(subtype.of((shape, type_of.of(1))))?;

    // In slot 1 the three types would lie on a cycle, and so be one type with one size.
    assert_eq!(solver.check()?, Answer::Sat);
    assert_eq!(solver.value(slot)?.to_i64(), Some(2));
    println!("the slot is 2");

    // No assertion compares these two, and the model knows all the same.
    assert_eq!(solver.value(subtype.of((type_of.of(2), type_of.of(1))))?, Value::Bool(true));
    println!("type_of(2) is a subtype of type_of(1)");

    assert_eq!(solver.check_assuming(subtype.of((shape, type_of.of(2))))?, Answer::Unsat);
    println!("shape cannot be a subtype of type_of(2)");
    Ok(())
}
