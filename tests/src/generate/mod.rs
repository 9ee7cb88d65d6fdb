//! Scripts from seeds.
//!
//! Random formulas are nearly all trivially satisfiable or trivially not. So formulas are added until the
//! answer flips, and a query stands on one side of that edge or the other, with equal chance. There every
//! assertion counts, and a wrong inference in either direction changes the answer.
//!
//! A seed's script depends on the solver only through its answers and its table of options.

mod arithmetic;
mod bit_vectors;
mod cut;
mod dice;
mod draft;
mod formulas;
mod nondisjoint;
mod profile;
mod sorts;
mod terms;
mod vocabulary;

pub use self::cut::{Problem, generate_problem};
use self::dice::Dice;
use self::draft::{Draft, Edge, Search};
pub use self::nondisjoint::{Family, generate_nondisjoint};
use self::profile::Profile;
use self::vocabulary::{Scope, Vocabulary};
use crate::{Failure, Script, Sexp, list, options};

/// The classic strategies and the offline loop are complete but slow, so they get scripts of few nodes.
const LARGEST_FOR_OTHER_METHODS: usize = 600;

/// The script of a seed.
pub fn generate(seed: u64) -> Script {
    generate_with(seed, Profile::draw)
}

/// The script of a seed that has bit-vectors, alone or among the other sorts. They have no proofs.
pub fn generate_bit_vectors(seed: u64) -> Script {
    let mut script = generate_with(seed, Profile::draw_with_bit_vectors);
    for settings in [&mut script.options, &mut script.rival_options] {
        settings.retain(|name, _| !options::asks_for_proofs(name));
    }
    script
}

fn generate_with(seed: u64, draw_profile: fn(&mut Dice) -> Profile) -> Script {
    let mut dice = Dice::new(seed);
    let mut option_source = dice.fork();
    let profile = draw_profile(&mut dice);
    let mut author =
        Author { vocabulary: Vocabulary::new(profile, dice), draft: Draft::new(), levels: Vec::new() };
    if author.write_script().is_err() {
        return author.draft.into_failed_probe();
    }
    let mut script = Script {
        options: options::draw(&mut option_source),
        rival_options: options::draw(&mut option_source),
        commands: author.draft.into_commands(),
    };
    if script.commands.iter().map(Sexp::size).sum::<usize>() > LARGEST_FOR_OTHER_METHODS {
        for settings in [&mut script.options, &mut script.rival_options] {
            settings.retain(|name, value| !options::is_other_method(name, value));
        }
    }
    if profile.names_assertions {
        script.options.insert("produce-unsat-cores".to_owned(), true.to_string());
    }
    script
}

struct Author {
    vocabulary: Vocabulary,
    draft: Draft,
    /// What was in scope at each open `push`.
    levels: Vec<Scope>,
}

impl Author {
    fn write_script(&mut self) -> Result<(), Failure> {
        let Profile { rounds, shares_late, .. } = self.vocabulary.profile;
        self.draft.write_all(self.vocabulary.declare_sorts())?;
        self.declare_constants()?;
        let first_mixed_round = if shares_late { rounds / 2 } else { 0 };
        for round in 0..rounds {
            if round == first_mixed_round {
                self.draft.write_all(self.vocabulary.declare_functions())?;
            }
            if rounds == 1 {
                let Edge { compatible, refuting } = self.find_edge()?;
                let refuting = refuting.filter(|_| self.chance(55));
                let formulas = self.shuffled(compatible, refuting);
                self.assert_and_check(formulas)?;
            } else {
                self.write_round()?;
            }
        }
        Ok(())
    }

    /// One step of an incremental script. It leaves the assertions satisfiable.
    fn write_round(&mut self) -> Result<(), Failure> {
        while self.chance(45) {
            self.push()?;
            if self.chance(20) {
                self.declare_constants()?;
            }
        }
        let Edge { mut compatible, refuting } = self.find_edge()?;
        let lasting = self.vocabulary.dice.between(0, compatible.len());
        let passing = compatible.split_off(lasting);
        self.assert_all(compatible)?;
        let refuting = refuting.filter(|_| self.chance(75));
        let formulas = self.shuffled(passing, refuting);
        if self.chance(40) {
            self.draft.write_query(list!["check-sat-assuming", Sexp::list(formulas)]);
        } else {
            self.push()?;
            self.assert_and_check(formulas)?;
            self.pop(1)?;
        }
        if !self.levels.is_empty() && self.chance(50) {
            let count = self.vocabulary.dice.between(1, self.levels.len());
            self.pop(count)?;
        }
        if self.chance(30) {
            self.draft.write_query(list!["check-sat"]);
        }
        Ok(())
    }

    fn declare_constants(&mut self) -> Result<(), Failure> {
        let known = self.vocabulary.scope.symbols.len();
        self.draft.write_all(self.vocabulary.declare_constants())?;
        let domains = self.vocabulary.domains_of_symbols_from(known);
        self.assert_all(domains)
    }

    fn find_edge(&mut self) -> Result<Edge, Failure> {
        let vocabulary = &mut self.vocabulary;
        let Profile { is_large, is_symmetric, rounds, .. } = vocabulary.profile;
        // A later round may break the symmetry, which the solver must then stop relying on.
        let is_symmetric = is_symmetric && vocabulary.dice.chance(80);
        let search = if is_large {
            Search { stride: 32, flips: 1, room: 6000 / rounds }
        } else {
            Search { stride: 1, flips: vocabulary.dice.between(1, 4), room: 700 / rounds }
        };
        self.draft.find_edge(search, || {
            let formula = vocabulary.assertion();
            if is_symmetric { vocabulary.symmetric_closure(&formula) } else { formula }
        })
    }

    fn assert_and_check(&mut self, formulas: Vec<Sexp>) -> Result<(), Failure> {
        self.assert_all(formulas)?;
        self.draft.write_query(list!["check-sat"]);
        Ok(())
    }

    fn assert_all(&mut self, formulas: Vec<Sexp>) -> Result<(), Failure> {
        for mut formula in formulas {
            if self.vocabulary.profile.names_assertions && self.chance(75) {
                formula = list!["!", formula, ":named", self.vocabulary.fresh_name("n")];
            }
            self.draft.write(list!["assert", formula])?;
        }
        Ok(())
    }

    fn push(&mut self) -> Result<(), Failure> {
        self.levels.push(self.vocabulary.scope.clone());
        self.draft.write(list!["push", "1"])
    }

    fn pop(&mut self, count: usize) -> Result<(), Failure> {
        self.vocabulary.scope = self.levels.split_off(self.levels.len() - count).swap_remove(0);
        self.draft.write(list!["pop", count.to_string()])
    }

    fn shuffled(&mut self, mut formulas: Vec<Sexp>, extra: Option<Sexp>) -> Vec<Sexp> {
        formulas.extend(extra);
        self.vocabulary.dice.shuffle(&mut formulas);
        formulas
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.vocabulary.dice.chance(percent)
    }
}
