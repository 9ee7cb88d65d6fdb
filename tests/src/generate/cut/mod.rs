//! Unsatisfiable problems from seeds, cut into partitions for interpolation.
//!
//! Random partitions nearly always have trivial interpolants. So a problem starts as a minimal contradiction,
//! whose formulas and subterms are dealt out to the partitions. Each partition then gets its own copy of most
//! constants, and neighbouring copies are tied so that only both partitions together show them equal. What
//! was an inference about one constant thus becomes one about terms that are local to different partitions.

mod contradiction;
mod layout;
mod motifs;
mod partitions;
mod tags;
mod ties;

use super::dice::Dice;
use super::profile::Profile;
use super::sorts::Sort;
use super::vocabulary::{Symbol, Vocabulary};
use crate::script::Query;
use crate::session::Session;
use crate::{Answer, Checker, Script, Sexp, options};

/// A script that asks for interpolants.
#[derive(Debug, PartialEq, Eq)]
pub struct Problem {
    /// Its last query is unsatisfiable, though no partition is on its own.
    pub script: Script,
    /// The theories that it may use.
    pub mix: String,
    /// What else it has that makes interpolation hard.
    pub features: Vec<&'static str>,
}

/// The interpolation problem of a seed.
pub fn generate_problem(seed: u64) -> Problem {
    let mut dice = Dice::new(seed);
    loop {
        // A copy of a constant could not reach into a macro, and large problems only repeat the small ones.
        let profile = Profile { has_binders: false, is_large: false, ..Profile::draw(&mut dice) };
        let mut cutter = Cutter::new(profile, Dice::new(dice.fork().u64(..)));
        if let Some(problem) = cutter.problem() {
            return problem;
        }
    }
}

struct Cutter {
    vocabulary: Vocabulary,
    declarations: Vec<Sexp>,
    /// The constants that partitions may get copies of.
    constants: Vec<Symbol>,
    features: Vec<&'static str>,
}

/// Formulas by partition.
struct Cut {
    partitions: Vec<Vec<Sexp>>,
    background: Vec<Sexp>,
}

impl Cutter {
    fn new(profile: Profile, dice: Dice) -> Self {
        let mut vocabulary = Vocabulary::new(profile, dice);
        let declarations =
            [vocabulary.declare_sorts(), vocabulary.declare_constants(), vocabulary.declare_functions()];
        let symbols = vocabulary.scope.symbols.iter().chain(&vocabulary.scope.single_use);
        let constants = symbols.filter(|symbol| symbol.parameters.is_empty()).cloned().collect();
        Self { vocabulary, declarations: declarations.concat(), constants, features: Vec::new() }
    }

    /// Nothing if these sorts and symbols gave no problem worth testing.
    fn problem(&mut self) -> Option<Problem> {
        let contradiction = self.contradiction()?;
        let cut = self.cut(contradiction)?;
        let is_refuted_alone = |partition: &Vec<Sexp>| {
            self.answer(&[&partition[..], &cut.background].concat()) == Some(Answer::Unsat)
        };
        if cut.partitions.iter().any(is_refuted_alone) {
            return None;
        }
        let commands = self.lay_out(cut);
        let mut options = options::draw(&mut self.dice().fork());
        options.retain(|name, value| !options::is_other_method(name, value) || self.dice().chance(25));
        let request = if self.dice().chance(90) { "produce-interpolants" } else { "produce-proofs" };
        options.insert(request.to_owned(), true.to_string());
        let script = Script { options, commands, ..Script::default() };
        Some(Problem { mix: self.mix(), features: self.features_of(&script), script })
    }

    fn answer(&self, formulas: &[Sexp]) -> Option<Answer> {
        let query = Query {
            declarations: self.declarations.clone(),
            assumptions: formulas.to_vec(),
            ..Query::default()
        };
        Session::solve(&query.commands(), Checker::WORK_LIMIT).ok()
    }

    /// Declares a symbol that random terms will not use.
    fn declare(&mut self, stem: &str, parameters: &[Sort], result: &Sort) -> Sexp {
        let name = self.vocabulary.fresh_name(stem);
        let symbol = Symbol { name, parameters: parameters.to_vec(), result: result.clone() };
        self.declarations.push(symbol.declaration());
        symbol.name
    }

    /// Declares a constant that partitions may get copies of.
    fn constant(&mut self, sort: &Sort) -> Sexp {
        let name = self.declare("c", &[], sort);
        self.constants.push(Symbol::constant(name.clone(), sort.clone()));
        name
    }

    fn dice(&mut self) -> &mut Dice {
        &mut self.vocabulary.dice
    }
}
