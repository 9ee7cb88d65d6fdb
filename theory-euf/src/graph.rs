//! The state of the e-graph, its levels and its scopes.
//!
//! Nodes may be made at any level and stay until their scope ends. Fitting one into the classes is a
//! *setup* step, which belongs to the level that ran it: backtracking undoes it, and it runs again.

use entente_logic::{Budget, Id, IdVec, Op, SortId, TermId, define_id};
use entente_sat::{Assignment, Interruption, Lit, Var};
use entente_theory_api::{Class, Graph, Theory};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::explain::{Edge, Explainer};
use crate::merge::{Merge, Undo};
use crate::table::Table;

define_id!(
    /// A node of the e-graph.
    pub NodeId
);

impl NodeId {
    /// The node of `true`, which is always a root.
    pub const TRUE: Self = Self(0);
    /// The node of `false`, which is always a root.
    pub const FALSE: Self = Self(1);

    #[inline]
    pub(crate) fn is_truth_value(self) -> bool {
        self <= Self::FALSE
    }
}

/// Switches and limits of the e-graph.
#[derive(Clone, Debug)]
pub struct Config {
    /// Ask for an Ackermann lemma once a congruence has been in so many explanations; 0 for never.
    pub ackermann_threshold: u64,
    /// Explain an equality by its own atom where that is already true.
    pub explain_by_atoms: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self { ackermann_threshold: 10, explain_by_atoms: true }
    }
}

/// What the e-graph has done so far.
#[derive(Clone, Debug, Default)]
#[expect(missing_docs, reason = "the names say it all")]
pub struct Statistics {
    pub merges: u64,
    pub propagations: u64,
    pub conflicts: u64,
}

/// Labels below [`FIRST_SYMBOL`] are the graph's own.
pub(crate) mod label {
    pub const TRUE: u32 = 0;
    pub const FALSE: u32 = 1;
    pub const EQUALS: u32 = 2;
    /// The left child is the condition, and the right one a pair of the branches.
    pub const ITE: u32 = 3;
    pub const PAIR: u32 = 4;
    pub const OPAQUE: u32 = 5;
    pub const DISTINCT: u32 = 6;
    pub const FIRST_SYMBOL: u32 = 7;
}

/// What congruence looks at. A unary application has its argument on both sides.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub label: u32,
    pub left: NodeId,
    pub right: NodeId,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub term: Option<TermId>,
    /// The next node of the class, in a ring.
    pub next: NodeId,
    pub lit: Option<Lit>,
    /// The previous node on the same Boolean variable.
    pub same_var: Option<NodeId>,
    pub is_shared: bool,
    /// For an equality atom: arithmetic learns of it through clauses.
    pub is_tied: bool,
}

/// What is known of a class. Valid at its root.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Facts {
    /// One bit for each true `distinct` that has an argument here.
    pub distinct: u64,
    /// A number, a constructor application or a truth value. Those with different labels differ.
    pub value: Option<NodeId>,
    /// A member that arithmetic knows too.
    pub shared: Option<NodeId>,
    pub size: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Setup {
    Attach(NodeId),
    Link(NodeId),
    Share(NodeId),
}

#[derive(Clone, Copy, Debug)]
struct Level {
    undo: usize,
    table: usize,
    setups_done: usize,
    literals_seen: usize,
}

#[derive(Clone, Copy, Debug)]
struct Scope {
    nodes: usize,
    setups: usize,
    distincts: usize,
    labels: usize,
    tied: usize,
}

/// The e-graph.
#[derive(Debug)]
pub struct EGraph {
    /// Switches and limits.
    pub config: Config,
    /// Counters.
    pub statistics: Statistics,
    pub(crate) roots: IdVec<NodeId, NodeId>,
    pub(crate) shapes: IdVec<NodeId, Shape>,
    pub(crate) nodes: IdVec<NodeId, Node>,
    pub(crate) facts: IdVec<NodeId, Facts>,
    /// At a root: nodes with a child in the class, at least one for each congruence key.
    pub(crate) parents: IdVec<NodeId, Vec<NodeId>>,
    /// The proof forest.
    pub(crate) edges: IdVec<NodeId, Option<Edge>>,
    pub(crate) table: Table,
    pub(crate) labels: IndexSet<(Op, SortId), FxBuildHasher>,
    pub(crate) node_of_term: IdVec<TermId, Option<NodeId>>,
    pub(crate) node_of_var: IdVec<Var, Option<NodeId>>,
    /// Equality atoms by their sides, the smaller first.
    pub(crate) equalities: FxHashMap<(NodeId, NodeId), NodeId>,
    /// Each `distinct` atom's node and arguments. Its place here is its bit.
    pub(crate) distincts: Vec<(NodeId, Vec<NodeId>)>,
    pub(crate) tied: Vec<NodeId>,
    pub(crate) setups: Vec<Setup>,
    pub(crate) setups_done: usize,
    pub(crate) literals_seen: usize,
    pub(crate) pending: Vec<Merge>,
    pub(crate) undo: Vec<Undo>,
    /// Shared nodes that have become equal, and that arithmetic has not heard of.
    pub(crate) shared_equalities: Vec<(NodeId, NodeId)>,
    pub(crate) explainer: Explainer,
    levels: Vec<Level>,
    scopes: Vec<Scope>,
}

impl Default for EGraph {
    fn default() -> Self {
        let mut graph = Self {
            config: Config::default(),
            statistics: Statistics::default(),
            roots: IdVec::default(),
            shapes: IdVec::default(),
            nodes: IdVec::default(),
            facts: IdVec::default(),
            parents: IdVec::default(),
            edges: IdVec::default(),
            table: Table::default(),
            labels: Default::default(),
            node_of_term: IdVec::default(),
            node_of_var: IdVec::default(),
            equalities: FxHashMap::default(),
            distincts: Vec::new(),
            tied: Vec::new(),
            setups: Vec::new(),
            setups_done: 0,
            literals_seen: 0,
            pending: Vec::new(),
            undo: Vec::new(),
            shared_equalities: Vec::new(),
            explainer: Explainer::default(),
            levels: Vec::new(),
            scopes: Vec::new(),
        };
        for (term, label) in [(TermId::TRUE, label::TRUE), (TermId::FALSE, label::FALSE)] {
            let node = graph.new_leaf(Some(term), label);
            graph.facts[node].value = Some(node);
        }
        graph
    }
}

impl EGraph {
    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Whether there is no node but `true` and `false`.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.nodes.len() == 2
    }

    /// The node of `term`, if it has one.
    #[inline]
    pub fn node(&self, term: TermId) -> Option<NodeId> {
        *self.node_of_term.lookup(term)?
    }

    /// The term of a node that was made for one.
    pub fn term(&self, node: NodeId) -> Option<TermId> {
        self.nodes[node].term
    }

    /// The representative of the class of `node`.
    #[inline]
    pub fn root(&self, node: NodeId) -> NodeId {
        self.roots[node]
    }

    /// Whether arithmetic knows `node` too.
    pub fn is_shared(&self, node: NodeId) -> bool {
        self.nodes[node].is_shared
    }

    /// The shared node that stands for the class of `node`.
    pub fn shared_member(&self, node: NodeId) -> Option<NodeId> {
        self.facts[self.roots[node]].shared
    }

    /// Whether anything has a member of the class of `node` as an argument, or sets it apart from others.
    pub fn is_constrained(&self, node: NodeId) -> bool {
        let root = self.roots[node];
        !self.parents[root].is_empty() || self.facts[root].distinct != 0
    }

    /// The applications that have a member of the class of `node` as an argument, up to congruence.
    pub fn applications_of(&self, node: NodeId) -> impl Iterator<Item = TermId> + '_ {
        let parents = |node: NodeId| self.parents[self.roots[node]].iter().copied();
        let application = move |mut parent: NodeId| {
            while self.shapes[parent].label == label::PAIR {
                parent = parents(parent).next()?;
            }
            self.nodes[parent].term
        };
        parents(node).filter_map(application)
    }

    /// The next two shared nodes whose equality arithmetic has to hear of.
    pub fn take_shared_equality(&mut self) -> Option<(NodeId, NodeId)> {
        self.shared_equalities.pop()
    }

    /// Whether nodes wait for the next call of `propagate` to take their place.
    pub fn has_new_nodes(&self) -> bool {
        self.setups_done < self.setups.len()
    }

    pub(crate) fn members_of(&self, first: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(Some(first), move |&node| {
            Some(self.nodes[node].next).filter(|&next| next != first)
        })
    }

    /// Panics unless the classes are consistent rings and closed under congruence. For tests, after a
    /// propagation with no conflict.
    pub fn check_invariants(&self) {
        for node in self.nodes.ids() {
            let root = self.roots[node];
            if root == node {
                assert!(self.members_of(root).all(|member| self.roots[member] == root));
                assert_eq!(self.members_of(root).count(), self.facts[root].size as usize);
            }
            let shape = self.shapes[node];
            if shape.left != node && shape.label >= label::PAIR {
                let twin = self.table.get(self.key(shape));
                assert_eq!(twin.map(|twin| self.roots[twin]), Some(root));
            }
        }
    }
}

impl Theory for EGraph {
    fn propagate(&mut self, assignment: &mut Assignment, budget: &Budget) -> Result<(), Interruption> {
        self.take_in(assignment, budget)
    }

    fn explain(&mut self, lit: Lit, tag: u32, assignment: &Assignment, reasons: &mut Vec<Lit>) {
        self.explain_implied(lit, NodeId::from_index(tag as usize), assignment, reasons);
    }

    #[inline]
    fn open_level(&mut self) {
        self.levels.push(Level {
            undo: self.undo.len(),
            table: self.table.len(),
            setups_done: self.setups_done,
            literals_seen: self.literals_seen,
        });
    }

    fn close_levels(&mut self, count: usize) {
        let level = self.levels[self.levels.len() - count];
        self.levels.truncate(self.levels.len() - count);
        self.undo_until(level.undo);
        self.table.truncate(level.table);
        self.setups_done = level.setups_done;
        self.literals_seen = level.literals_seen;
        self.pending.clear();
        self.shared_equalities.clear();
    }

    fn push_scope(&mut self) {
        self.scopes.push(Scope {
            nodes: self.nodes.len(),
            setups: self.setups.len(),
            distincts: self.distincts.len(),
            labels: self.labels.len(),
            tied: self.tied.len(),
        });
    }

    fn pop_scope(&mut self) {
        let Some(scope) = self.scopes.pop() else { return };
        for atom in self.tied.drain(scope.tied..) {
            self.nodes[atom].is_tied = false;
        }
        for setup in self.setups.drain(scope.setups..).rev() {
            match setup {
                Setup::Attach(_) => {}
                Setup::Share(node) => self.nodes[node].is_shared = false,
                Setup::Link(node) => {
                    if let Some(lit) = self.nodes[node].lit.take() {
                        self.node_of_var[lit.var()] = self.nodes[node].same_var;
                    }
                }
            }
        }
        for node in self.nodes.ids().skip(scope.nodes) {
            if let Some(term) = self.nodes[node].term {
                self.node_of_term[term] = None;
            }
            if self.shapes[node].label == label::EQUALS {
                self.equalities.remove(&(self.shapes[node].left, self.shapes[node].right));
            }
        }
        self.roots.truncate(scope.nodes);
        self.shapes.truncate(scope.nodes);
        self.nodes.truncate(scope.nodes);
        self.facts.truncate(scope.nodes);
        self.parents.truncate(scope.nodes);
        self.edges.truncate(scope.nodes);
        self.distincts.truncate(scope.distincts);
        self.labels.truncate(scope.labels);
        self.explainer.forget_congruences();
    }
}

impl Graph for EGraph {
    #[inline]
    fn class(&self, term: TermId) -> Class {
        debug_assert!(self.node(term).is_some());
        Class::from_index(self.node(term).map_or(0, |node| self.roots[node].index()))
    }

    fn class_limit(&self) -> usize {
        self.nodes.len()
    }

    fn constructor(&self, class: Class) -> Option<TermId> {
        self.nodes[self.facts[NodeId::from_index(class.index())].value?].term
    }

    fn members(&self) -> Box<dyn Iterator<Item = TermId> + '_> {
        Box::new(self.nodes.iter().filter_map(|node| node.term))
    }
}
