//! A script under test, its form as a file, and the questions that it asks.

use std::fmt;

use crate::interpolation::REQUEST;
use crate::{Settings, Sexp, list};

/// Opens a comment that holds one of the rival's options, which other solvers then pass over.
const RIVAL_PREFIX: &str = "; rival ";

/// Commands, and two sets of options under which they must get the same answers.
///
/// The only `get-` command is `get-interpolants`: the checker asks for any other evidence that an answer allows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Script {
    /// The options of the first run.
    pub options: Settings,
    /// The options of the second run.
    pub rival_options: Settings,
    /// Declarations, assertions, levels and queries.
    pub commands: Vec<Sexp>,
}

/// One query with all that is in scope at it, so that it can be asked on its own.
#[derive(Clone, Default)]
pub(crate) struct Query {
    pub declarations: Vec<Sexp>,
    pub assertions: Vec<Assertion>,
    pub assumptions: Vec<Sexp>,
}

#[derive(Clone)]
pub(crate) struct Assertion {
    pub formula: Sexp,
    pub name: Option<Sexp>,
}

impl Script {
    /// Reads what [`Display`](fmt::Display) writes. Options hold from the start, wherever they stand.
    pub fn parse(text: &str) -> Option<Self> {
        let rival: String = text.lines().filter_map(|line| line.strip_prefix(RIVAL_PREFIX)).collect();
        let (options, mut commands): (Vec<Sexp>, Vec<Sexp>) =
            Sexp::parse_all(text)?.into_iter().partition(|command| command.head() == "set-option");
        let is_idle = |head: &str| head == "exit" || (head.starts_with("get-") && head != REQUEST);
        commands.retain(|command| !is_idle(command.head()));
        let (options, rival_options) = (settings(&options)?, settings(&Sexp::parse_all(&rival)?)?);
        Some(Self { options, rival_options, commands })
    }

    /// Whether it has a recursive function, a set or a modal operator, and so is one for the oracle.
    pub(crate) fn is_nondisjoint(&self) -> bool {
        let set = Sexp::from("Set");
        self.commands.iter().any(|command| is_recursive_definition(command) || command.contains(&set))
    }

    /// Modal operators and bit-vectors have none.
    pub(crate) fn can_have_proofs(&self) -> bool {
        let bits = Sexp::from("BitVec");
        !self
            .commands
            .iter()
            .any(|command| command.head() == "declare-modal-operator" || command.contains(&bits))
    }

    /// The queries in their order.
    pub(crate) fn queries(&self) -> Vec<Query> {
        let (mut queries, mut levels, mut scope) = (Vec::new(), Vec::new(), Query::default());
        for command in &self.commands {
            let argument = command.items().get(1);
            let level_count = argument.and_then(|count| count.as_atom()?.parse().ok()).unwrap_or(1);
            match command.head() {
                "push" => levels.extend(std::iter::repeat_n(scope.clone(), level_count)),
                "pop" => {
                    let kept = levels.len().saturating_sub(level_count);
                    scope = levels.drain(kept..).next().unwrap_or(scope);
                }
                "reset" | "reset-assertions" => (levels, scope) = Default::default(),
                "assert" => scope.assertions.extend(argument.map(Assertion::new)),
                REQUEST => {}
                _ if is_query(command) => {
                    let assumptions = argument.map(Sexp::items).unwrap_or_default().to_vec();
                    queries.push(Query { assumptions, ..scope.clone() });
                }
                _ => scope.declarations.push(command.clone()),
            }
        }
        queries
    }
}

/// The command by which a script says that it lies outside the fragments that the solver decides.
pub(crate) fn undecided_mark() -> Sexp {
    list!["set-info", ":notes", "undecided"]
}

pub(crate) fn is_recursive_definition(command: &Sexp) -> bool {
    matches!(command.head(), "define-fun-rec" | "define-funs-rec")
}

pub(crate) fn is_query(command: &Sexp) -> bool {
    matches!(command.head(), "check-sat" | "check-sat-assuming")
}

fn settings(commands: &[Sexp]) -> Option<Settings> {
    let setting = |command: &Sexp| match command.items() {
        [_, name, value] => Some((name.as_atom()?.strip_prefix(':')?.to_owned(), value.to_string())),
        _ => None,
    };
    commands.iter().map(setting).collect()
}

impl Assertion {
    fn new(term: &Sexp) -> Self {
        match term.items() {
            [_, formula, keyword, name] if keyword.as_atom() == Some(":named") => {
                Self { formula: formula.clone(), name: Some(name.clone()) }
            }
            _ => Self { formula: term.clone(), name: None },
        }
    }
}

impl Query {
    /// The query as a script without levels, names or assumptions.
    pub fn commands(&self) -> Vec<Sexp> {
        let formulas = self.assertions.iter().map(|assertion| &assertion.formula).chain(&self.assumptions);
        let assertions = formulas.map(|formula| list!["assert", formula]);
        self.declarations.iter().cloned().chain(assertions).chain([list!["check-sat"]]).collect()
    }
}

impl fmt::Display for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (prefix, options) in [(RIVAL_PREFIX, &self.rival_options), ("", &self.options)] {
            for (name, value) in options {
                writeln!(f, "{prefix}(set-option :{name} {value})")?;
            }
        }
        self.commands.iter().try_for_each(|command| writeln!(f, "{command}"))
    }
}
