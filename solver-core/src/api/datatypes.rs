//! Declaring datatypes. Names are checked first and bound last, so a failure leaves no trace.

use entente_logic::{ConstructorDeclaration, SortId, SortKind, SortSymbolId};
use entente_smtlib::{NameError, Namespace};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Error, Sort};
use crate::Solver;

/// The description of a datatype, for [`Solver::declare_datatype`] and [`Solver::declare_datatypes`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Datatype {
    name: String,
    constructors: Vec<(String, Vec<(String, FieldSort)>)>,
}

/// The sort of a field of a [`Datatype`]. A [`Sort`] and a name both convert to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldSort {
    /// A sort that exists already.
    Sort(Sort),
    /// The name of a datatype in the same declaration, be it the field's own.
    Datatype(String),
}

impl From<Sort> for FieldSort {
    fn from(sort: Sort) -> Self {
        Self::Sort(sort)
    }
}

impl From<&str> for FieldSort {
    fn from(name: &str) -> Self {
        Self::Datatype(name.to_owned())
    }
}

impl Datatype {
    /// A datatype with no constructors yet.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), constructors: Vec::new() }
    }

    /// Adds a constructor, with the name of the selector and the sort of each field.
    pub fn constructor<'a>(
        mut self,
        name: &str,
        fields: impl IntoIterator<Item = (&'a str, FieldSort)>,
    ) -> Self {
        let fields = fields.into_iter().map(|(selector, sort)| (selector.to_owned(), sort)).collect();
        self.constructors.push((name.to_owned(), fields));
        self
    }

    fn names(&self) -> impl Iterator<Item = (Namespace, &str)> {
        let constructors = self.constructors.iter().map(|(name, _)| name);
        let selectors = self.constructors.iter().flat_map(|(_, fields)| fields).map(|(name, _)| name);
        let functions = constructors.chain(selectors).map(|name| (Namespace::Functions, name.as_str()));
        std::iter::once((Namespace::Sorts, self.name.as_str())).chain(functions)
    }
}

impl Solver {
    /// Declares a datatype, which may be recursive. [`constructor`](Self::constructor) gives its functions.
    ///
    /// For a datatype with sort parameters, declare it in a script and name an instance with
    /// [`parse_sort`](Self::parse_sort).
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let list = Datatype::new("List")
    ///     .constructor("nil", [])
    ///     .constructor("cons", [("head", Sort::INT.into()), ("tail", "List".into())]);
    /// let list = solver.declare_datatype(list)?;
    /// let cons = solver.constructor(list, "cons")?.function;
    /// let cycle = solver.declare_const("cycle", list)?;
    /// solver.assert(Op::Eq.of((cycle, cons.of((1, cycle)))))?;
    /// assert_eq!(solver.check()?, Answer::Unsat);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn declare_datatype(&mut self, datatype: Datatype) -> Result<Sort, Error> {
        Ok(self.declare_datatypes(&[datatype])?[0])
    }

    /// Declares datatypes that may hold each other, and gives their sorts in the same order.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let sorts = solver.declare_datatypes(&[
    ///     Datatype::new("Tree").constructor("node", [("children", "Forest".into())]),
    ///     Datatype::new("Forest")
    ///         .constructor("empty", [])
    ///         .constructor("grove", [("first", "Tree".into()), ("rest", "Forest".into())]),
    /// ])?;
    /// let leaf = solver.parse_term("(node empty)")?;
    /// assert_eq!(solver.sort_of(leaf)?, sorts[0]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn declare_datatypes(&mut self, datatypes: &[Datatype]) -> Result<Vec<Sort>, Error> {
        let mut claimed = FxHashSet::default();
        for (namespace, name) in datatypes.iter().flat_map(Datatype::names) {
            self.check_free(namespace, name)?;
            if !claimed.insert((namespace, name)) {
                return Err(Error::of_name(NameError::Taken(name.to_owned())));
            }
        }
        let mark = self.context.language.mark();
        let defined =
            self.define_datatypes(datatypes).inspect_err(|_| self.context.language.truncate(mark))?;
        for &(symbol, _) in &defined {
            self.environment.bind_sort(&self.context.language.signature, symbol);
        }
        Ok(defined.into_iter().map(|(_, sort)| self.sort_handle(sort)).collect())
    }

    fn define_datatypes(&mut self, datatypes: &[Datatype]) -> Result<Vec<(SortSymbolId, SortId)>, Error> {
        let signature = &mut self.context.language.signature;
        let (mut announced, mut by_name) = (Vec::new(), FxHashMap::default());
        for datatype in datatypes {
            let symbol = signature.declare_datatype(&datatype.name, 0);
            let sort =
                signature.sort(SortKind::Datatype(symbol, Box::default())).map_err(Error::of_declaration)?;
            announced.push((symbol, sort));
            by_name.insert(datatype.name.as_str(), sort);
        }
        let field = |(selector, sort): &(String, FieldSort)| {
            let sort = match sort {
                FieldSort::Sort(sort) => self.sort_id(*sort)?,
                FieldSort::Datatype(name) => *by_name
                    .get(name.as_str())
                    .ok_or_else(|| Error::Name(format!("{name} is not a datatype of this declaration")))?,
            };
            Ok((selector.as_str().into(), sort))
        };
        let mut definitions = Vec::new();
        for (datatype, &(symbol, _)) in datatypes.iter().zip(&announced) {
            let mut constructors = Vec::new();
            for (name, fields) in &datatype.constructors {
                let fields = fields.iter().map(field).collect::<Result<_, Error>>()?;
                constructors.push(ConstructorDeclaration { name: name.as_str().into(), fields });
            }
            definitions.push((symbol, constructors));
        }
        self.context.language.signature.define_datatypes(definitions).map_err(Error::of_declaration)?;
        Ok(announced)
    }
}
