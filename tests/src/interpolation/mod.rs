//! Checks of a reply to `get-interpolants`: its length, its symbols, and each implication.

mod symbols;
mod tally;
mod tree;

use self::symbols::Symbols;
pub use self::tally::{Counts, Tally};
pub(crate) use self::tree::Tree;
use crate::script::Query;
use crate::session::Session;
use crate::{Answer, Failure, Kind, Peer, Sexp, list};

pub(crate) const REQUEST: &str = "get-interpolants";

/// A reply that has passed the checks that need no peer.
#[derive(Debug)]
pub struct Interpolants {
    terms: Vec<Sexp>,
    /// For each node, a script that is unsatisfiable.
    implications: Vec<Vec<Sexp>>,
}

impl Interpolants {
    pub(crate) fn check(query: &Query, tree: &Tree, reply: &Sexp, work_limit: u64) -> Result<Self, Failure> {
        let wrong = |cause: &str, detail: &str| {
            Failure::new(Kind::WrongInterpolant, cause, format!("{detail}{reply}"))
        };
        let terms = reply.items().to_vec();
        if terms.len() + 1 != tree.nodes.len() {
            return Err(wrong("there are too many or too few", ""));
        }
        let symbols = Symbols::new(&query.declarations);
        for (node, term) in terms.iter().enumerate() {
            if let Some(symbol) = symbols.first_unshared(term, tree, node) {
                return Err(wrong("a symbol is not shared", &format!("{symbol} in number {} of ", node + 1)));
            }
        }
        let implications: Vec<_> =
            (0..tree.nodes.len()).map(|node| implication(query, tree, &terms, node)).collect();
        for (node, commands) in implications.iter().enumerate() {
            match Session::solve(commands, work_limit) {
                Ok(Answer::Unsat) => {}
                Ok(_) => {
                    return Err(wrong("an implication fails", &format!("at partition {} of ", node + 1)));
                }
                Err(failure) if failure.kind == Kind::Error => {
                    return Err(wrong(&failure.cause, "cannot read "));
                }
                Err(failure) => {
                    return Err(Failure { cause: format!("{} to an implication", failure.cause), ..failure });
                }
            }
        }
        Ok(Self { terms, implications })
    }

    /// Whether each is `true` or `false`.
    pub fn are_trivial(&self) -> bool {
        self.terms.iter().all(|term| matches!(term.as_atom(), Some("true" | "false")))
    }

    /// Whether the peer proves every implication too. It knows no `@diff`.
    pub(crate) fn are_confirmed_by(&self, peer: &mut Peer) -> Result<bool, Failure> {
        if self.terms.iter().any(|term| term.contains(&"@diff".into())) {
            return Ok(false);
        }
        let in_level =
            |commands: &Vec<Sexp>| [&[list!["push", "1"]], &commands[..], &[list!["pop", "1"]]].concat();
        let replies = peer.replies(&self.implications.iter().flat_map(in_level).collect::<Vec<_>>(), false);
        let reply = Sexp::list(self.terms.clone());
        for (line, commands) in replies.iter().zip(&self.implications) {
            match Answer::parse(line) {
                None => {
                    return Err(Failure::new(
                        Kind::PeerDisagrees,
                        "Z3 cannot read an interpolant",
                        format!("{line} {reply}"),
                    ));
                }
                Some(Answer::Sat) if peer.finds_valid_model(commands) => {
                    return Err(Failure::new(Kind::PeerDisagrees, "Z3 refutes an implication", reply));
                }
                Some(_) => {}
            }
        }
        Ok(replies == vec!["unsat"; self.implications.len()])
    }
}

/// Denies that a node's formulas and the interpolants of its children imply its own, which at the root is false.
fn implication(query: &Query, tree: &Tree, terms: &[Sexp], node: usize) -> Vec<Sexp> {
    let children = tree.nodes[node].children.iter().map(|&child| terms[child].clone());
    let premises = tree.background.iter().chain(&tree.nodes[node].formulas).cloned().chain(children);
    let assumptions = premises.chain(terms.get(node).map(|term| list!["not", term])).collect();
    Query { declarations: query.declarations.clone(), assertions: Vec::new(), assumptions }.commands()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Checker, Script};

    const PROBLEM: &str = "
        (declare-const a Int) (declare-const x Int) (declare-const y Int) (declare-const z Int)
        (assert (! (< 0 a x) :named A)) (assert (! (< 0 y) :named B)) (assert (! (< (+ x y) z) :named C))
        (assert (< z 0)) (check-sat)";

    fn fault(request: &str, reply: &str) -> Option<String> {
        let parse = |text| Sexp::parse_all(text).unwrap().remove(0);
        let query = Script::parse(PROBLEM).unwrap().queries().remove(0);
        let tree = Tree::read(&parse(request), &query).unwrap();
        Interpolants::check(&query, &tree, &parse(reply), Checker::WORK_LIMIT)
            .err()
            .map(|failure| failure.cause)
    }

    #[test]
    fn only_right_interpolants_pass() {
        let (sequence, tree) = ("(get-interpolants A B C)", "(get-interpolants A (B) C)");
        assert_eq!(fault(sequence, "(true (< 0 (+ x y)))").unwrap(), "an implication fails");
        assert_eq!(fault(sequence, "((< 0 x) (< z (+ x y)))"), None);
        assert_eq!(fault(tree, "((< 0 x) (< 0 y))"), None);
        assert_eq!(fault("(get-interpolants (and A B) C)", "((< 0 (+ x y)))"), None);
        assert_eq!(fault(sequence, "((< 0 x) (< 0 y))").unwrap(), "an implication fails");
        assert_eq!(fault(tree, "((< 0 x) (< 0 (+ x y)))").unwrap(), "a symbol is not shared");
        assert_eq!(fault(tree, "((< 0 a x) (< 0 y))").unwrap(), "a symbol is not shared");
        assert_eq!(fault(tree, "((< 0 x))").unwrap(), "there are too many or too few");
    }
}
