//! Scripts with recursive functions, sets and modal operators. Their queries stand at an edge, as the others do.

mod datatypes;
mod grammar;
mod measures;
mod modal;
mod recursion;
mod sets;

use self::grammar::Grammar;
use super::dice::Dice;
use super::draft::{Draft, Edge, HardQueries, Search};
use crate::script::{Query, undecided_mark};
use crate::{Failure, Script, Sexp, list, options, oracle};

/// What a script is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Family {
    /// Datatypes with measures, and functions that just miss being one
    Measures,
    /// Other recursive functions
    Recursion,
    /// Finite sets with cardinalities
    Sets,
    /// Fusions of modal logics
    Modal,
    /// Two or three of the others
    Mixed,
}

impl Family {
    /// The family of a seed, where none is asked for.
    pub fn of_seed(seed: u64) -> Self {
        use Family::{Measures, Mixed, Modal, Recursion, Sets};
        [Measures, Sets, Modal, Measures, Mixed, Recursion, Sets, Measures, Modal, Mixed]
            [(seed % 10) as usize]
    }

    fn grammar(self, dice: Dice) -> Grammar {
        let mut grammar = Grammar::new(dice);
        grammar.constants("Int", 0, usize::from(self != Self::Modal));
        match self {
            Self::Measures => _ = measures::add(&mut grammar),
            Self::Recursion => _ = recursion::add(&mut grammar),
            Self::Sets => sets::add(&mut grammar, None),
            Self::Modal => modal::add(&mut grammar),
            Self::Mixed => {
                let element = match grammar.dice.roll(10) {
                    0..6 => Some(measures::add(&mut grammar)),
                    6..8 => Some(recursion::add(&mut grammar)),
                    _ => None,
                };
                let has_sets = element.is_none() || grammar.dice.chance(75);
                if has_sets {
                    sets::add(&mut grammar, element);
                }
                if element.is_none() || !has_sets || grammar.dice.chance(10) {
                    modal::add(&mut grammar);
                }
            }
        }
        grammar
    }
}

/// The script of a seed in a family.
pub fn generate_nondisjoint(family: Family, seed: u64) -> Script {
    let mut dice = Dice::new(seed);
    let mut option_source = dice.fork();
    // A second problem gives the names of the first new meanings.
    let count = if dice.chance(8) { 2 } else { 1 };
    let mut grammars: Vec<Grammar> =
        (0..count).map(|_| family.grammar(Dice::new(dice.fork().u64(..)))).collect();
    let is_undecided = grammars.iter().any(|grammar| grammar.is_undecided);
    let mut draft = Draft::hasty(if is_undecided { HardQueries::Drop } else { HardQueries::Keep });
    let names_assertions = dice.chance(25);
    grammars[0].commands.splice(..0, is_undecided.then(undecided_mark));
    for (place, grammar) in grammars.into_iter().enumerate() {
        let mut author = Author { grammar, draft: &mut draft, names_assertions, levels: 0 };
        if author.write_problem(place + 1 < count).is_err() {
            return draft.into_failed_probe();
        }
    }
    let mut script = Script {
        options: options::draw(&mut option_source),
        rival_options: options::draw(&mut option_source),
        commands: draft.into_commands(),
    };
    let is_modal = !script.can_have_proofs();
    for settings in [&mut script.options, &mut script.rival_options] {
        settings.retain(|name, value| options::suits_nondisjoint(name, value));
        settings.retain(|name, _| !is_modal || !options::asks_for_proofs(name));
        // The offline loop is slow at counting, so it gets the scripts that have none or may end in a limit.
        settings.retain(|name, value| {
            family == Family::Modal || is_undecided || !options::is_other_method(name, value)
        });
    }
    if names_assertions {
        script.options.insert("produce-unsat-cores".to_owned(), true.to_string());
    }
    // The oracle is the second opinion, so most scripts save the rival's run.
    if dice.chance(75) {
        script.rival_options = script.options.clone();
    }
    script
}

/// Mostly a formula that has a model by itself, so that a refutation needs several assertions.
fn formula_for_edge(grammar: &mut Grammar) -> Sexp {
    loop {
        let formula = grammar.formula();
        let (declarations, assumptions) = (grammar.commands.clone(), vec![formula.clone()]);
        if grammar.dice.chance(15)
            || !oracle::refutes_at_once(&Query { declarations, assumptions, ..Query::default() })
        {
            return formula;
        }
    }
}

struct Author<'a> {
    grammar: Grammar,
    draft: &'a mut Draft,
    names_assertions: bool,
    /// The open levels above the declarations.
    levels: usize,
}

impl Author<'_> {
    fn write_problem(&mut self, is_popped: bool) -> Result<(), Failure> {
        if is_popped {
            self.draft.write(list!["push", "1"])?;
        }
        self.draft.write_all(self.grammar.commands.clone())?;
        for formula in std::mem::take(&mut self.grammar.background) {
            self.draft.write(list!["assert", formula])?;
        }
        if self.chance(70) {
            let Edge { mut compatible, refuting } = self.find_edge()?;
            compatible.extend(refuting.filter(|_| self.chance(57)));
            self.assert_and_check(compatible)?;
        } else {
            (0..self.grammar.dice.between(2, 3)).try_for_each(|_| self.write_round())?;
        }
        if is_popped { self.draft.write(list!["pop", (self.levels + 1).to_string()]) } else { Ok(()) }
    }

    /// One step of an incremental script. It leaves the assertions satisfiable.
    fn write_round(&mut self) -> Result<(), Failure> {
        if self.chance(50) {
            self.levels += 1;
            self.draft.write(list!["push", "1"])?;
        }
        let Edge { mut compatible, refuting } = self.find_edge()?;
        let mut passing = compatible.split_off(self.grammar.dice.between(0, compatible.len() / 2));
        self.assert_all(compatible)?;
        passing.extend(refuting.filter(|_| self.chance(70)));
        if self.chance(45) {
            self.draft.write_query(list!["check-sat-assuming", Sexp::list(passing)]);
        } else {
            self.draft.write(list!["push", "1"])?;
            self.assert_and_check(passing)?;
            self.draft.write(list!["pop", "1"])?;
        }
        if self.levels > 0 && self.chance(50) {
            self.levels -= 1;
            self.draft.write(list!["pop", "1"])?;
        }
        if self.chance(15) {
            self.draft.write_query(list!["check-sat"]);
        }
        Ok(())
    }

    fn find_edge(&mut self) -> Result<Edge, Failure> {
        let search = Search { stride: self.grammar.dice.between(1, 2), flips: 1, room: 200 };
        self.draft.find_edge(search, || formula_for_edge(&mut self.grammar))
    }

    fn assert_and_check(&mut self, mut formulas: Vec<Sexp>) -> Result<(), Failure> {
        self.grammar.dice.shuffle(&mut formulas);
        self.assert_all(formulas)?;
        self.draft.write_query(list!["check-sat"]);
        Ok(())
    }

    fn assert_all(&mut self, formulas: Vec<Sexp>) -> Result<(), Failure> {
        for mut formula in formulas {
            if self.names_assertions && self.chance(75) {
                formula = list!["!", formula, ":named", self.grammar.fresh_name("n")];
            }
            self.draft.write(list!["assert", formula])?;
        }
        Ok(())
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.grammar.dice.chance(percent)
    }
}
