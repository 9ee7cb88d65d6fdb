//! A whole model, copied out of the solver.

use std::{fmt, slice, vec};

use entente_logic::{FunctionKind, Op};
use entente_smtlib::print;

use super::{Error, FunctionValue, Term, Value};
use crate::Solver;

/// The declared constants and functions with their values, from [`Solver::model`]. It owns its data, and so outlives
/// the query.
///
/// Iterating gives the name and the value of each constant, in the order of declaration. Printing gives a line for
/// each constant, and then for each function.
///
/// ```
/// # use entente_core::*;
/// let mut solver = Solver::new();
/// let (x, p) = (solver.declare_const("x", Sort::INT)?, solver.declare_const("p", Sort::BOOL)?);
/// solver.check_assuming(x.equals(-2) & p)?;
/// let model = solver.model()?;
/// assert_eq!(model.to_string(), "x = -2\np = true");
/// for (name, value) in &model {
///     println!("{name} is {value}");
/// }
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Model {
    constants: Vec<(String, Value)>,
    /// Each constant with its place, sorted.
    places: Vec<(Term, usize)>,
    functions: Vec<(String, FunctionValue)>,
}

impl Model {
    /// The value of a declared constant. [`Solver::value`] evaluates other terms.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let p = solver.declare_const("p", Sort::BOOL)?;
    /// solver.check_assuming(!p)?;
    /// assert_eq!(solver.model()?.get(p), Some(&Value::Bool(false)));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn get(&self, constant: Term) -> Option<&Value> {
        let found = self.places.binary_search_by_key(&constant, |entry| entry.0).ok()?;
        Some(&self.constants[self.places[found].1].1)
    }

    /// The name and the value of each constant. See [`Model`] for an example.
    pub fn iter(&self) -> slice::Iter<'_, (String, Value)> {
        self.constants.iter()
    }

    /// The name and the table of each declared function with parameters.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let f = solver.declare_fun("f", &[Sort::INT], Sort::INT)?;
    /// solver.check_assuming(f.of(1).equals(5))?;
    /// for (name, table) in solver.model()?.functions() {
    ///     assert_eq!(format!("{name} = {table}"), "f = [1 -> 5, else -> 0]");
    /// }
    /// # Ok::<(), Error>(())
    /// ```
    pub fn functions(&self) -> slice::Iter<'_, (String, FunctionValue)> {
        self.functions.iter()
    }
}

impl<'a> IntoIterator for &'a Model {
    type Item = &'a (String, Value);
    type IntoIter = slice::Iter<'a, (String, Value)>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl IntoIterator for Model {
    type Item = (String, Value);
    type IntoIter = vec::IntoIter<(String, Value)>;

    fn into_iter(self) -> Self::IntoIter {
        self.constants.into_iter()
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let constants = self.iter().map(|(name, value)| (name, value as &dyn fmt::Display));
        let functions = self.functions().map(|(name, table)| (name, table as &dyn fmt::Display));
        for (line, (name, value)) in constants.chain(functions).enumerate() {
            write!(f, "{}{} = {value}", if line == 0 { "" } else { "\n" }, print::symbol(name))?;
        }
        Ok(())
    }
}

impl Solver {
    /// The model of the last query. See [`Model`] for an example.
    ///
    /// It leaves out what has no table: recursive functions, modal operators, which have a [`frame`](Self::frame),
    /// and the functions with parameters that a [`Theory`](crate::Theory) interprets.
    pub fn model(&mut self) -> Result<Model, Error> {
        let (mut names, mut terms, mut functions) = (Vec::new(), Vec::new(), Vec::new());
        for id in self.context.language.signature.functions() {
            let language = &mut self.context.language;
            let declared = language.signature.function(id);
            if declared.kind != FunctionKind::Open {
                continue;
            }
            let name = declared.name.to_string();
            if declared.parameters.is_empty() {
                let constant = language.terms.make(Op::Apply(id), &[], declared.result);
                terms.push(self.term_handle(constant));
                names.push(name);
            } else if self.owner(id).is_none() {
                functions.push((name, self.function_value(self.function_handle(id))?));
            }
        }
        let constants = names.into_iter().zip(self.values(&terms)?).collect();
        let mut places: Vec<_> = terms.into_iter().zip(0..).collect();
        places.sort_unstable();
        Ok(Model { constants, places, functions })
    }
}
