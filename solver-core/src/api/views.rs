//! Looking into terms, sorts and functions, one layer at a time.

use entente_logic::{
    ConstructorId, DataOp, FunctionKind as StoredKind, ModalLogic, Op as Stored, Signature, SortId, SortKind,
};
use num_rational::BigRational;

use super::operators::unmatched;
use super::{BitVector, Error, Function, Op, Sort, Term};
use crate::Solver;

/// The outermost layer of a term, from [`Solver::view_term`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TermView {
    /// `true` or `false`.
    Bool(bool),
    /// A number of sort `Int` or `Real`.
    Number(BigRational),
    /// A declared constant, with its name.
    Constant(String),
    /// An operator and its arguments, which [`Op::of`] puts together again.
    Application(Op, Vec<Term>),
    /// A bit-vector that is given bit by bit, such as `#xff`.
    BitVector(BitVector),
}

/// The outermost layer of a sort, from [`Solver::view_sort`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SortView {
    /// `Bool`.
    Bool,
    /// `Int`.
    Int,
    /// `Real`.
    Real,
    /// Arrays from the first sort to the second.
    Array(Sort, Sort),
    /// Finite sets of this sort.
    Set(Sort),
    /// An uninterpreted sort, with its name and its sort arguments.
    Declared(String, Vec<Sort>),
    /// A datatype, with its name and its sort arguments. [`Solver::constructors`] tells the rest.
    Datatype(String, Vec<Sort>),
    /// Bit-vectors of this width.
    BitVector(u32),
}

/// What a [`Function`] is, from [`Solver::view_function`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FunctionView {
    /// Its name. A tester has that of its constructor.
    pub name: String,
    /// Where it comes from.
    pub kind: FunctionKind,
    /// The sorts of its arguments.
    pub parameters: Vec<Sort>,
    /// The sort of its result.
    pub result: Sort,
}

/// Where a [`Function`] comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FunctionKind {
    /// It is declared and uninterpreted.
    Declared,
    /// It builds a value of a datatype.
    Constructor,
    /// It reads a field.
    Selector,
    /// It tells whether a value was built by one constructor.
    Tester,
    /// It is defined by recursion.
    Recursive,
    /// It is a modal operator of this logic.
    Modal(ModalLogic),
}

/// The functions that come with one constructor of a datatype, from [`Solver::constructor`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constructor {
    /// The constructor itself.
    pub function: Function,
    /// Its tester.
    pub tester: Function,
    /// The selector of each field.
    pub selectors: Vec<Function>,
}

impl Solver {
    /// The sort of a term.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let half = solver.term(Op::Divide.of((1, 2)))?;
    /// assert_eq!(solver.sort_of(half)?, Sort::REAL);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn sort_of(&self, term: Term) -> Result<Sort, Error> {
        Ok(self.sort_handle(self.context.language.terms.sort(self.term_id(term)?)))
    }

    /// The outermost layer of a term. Terms share their subterms, so a walk should note where it has been.
    ///
    /// ```
    /// # use entente_core::*;
    /// # use std::collections::HashSet;
    /// let mut solver = Solver::new();
    /// solver.declare_const("x", Sort::INT)?;
    /// let formula = solver.parse_term("(or (< x 0) (> x 9))")?;
    /// let (mut pending, mut seen, mut constants) = (vec![formula], HashSet::new(), Vec::new());
    /// while let Some(term) = pending.pop() {
    ///     match solver.view_term(term)? {
    ///         TermView::Constant(name) => constants.push(name),
    ///         TermView::Application(_, parts) => pending.extend(parts.iter().filter(|&&p| seen.insert(p))),
    ///         _ => {}
    ///     }
    /// }
    /// assert_eq!(constants, ["x"]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn view_term(&self, term: Term) -> Result<TermView, Error> {
        let (term, language) = (self.term_id(term)?, &self.context.language);
        if let Some(word) = language.terms.as_word(term) {
            return Ok(TermView::BitVector(BitVector(word)));
        }
        if let Some(number) = language.terms.as_number(term) {
            return Ok(TermView::Number(number.to_big().into_owned()));
        }
        Ok(match (language.terms.op(term), language.terms.arguments(term)) {
            (Stored::True, _) => TermView::Bool(true),
            (Stored::False, _) => TermView::Bool(false),
            (Stored::Apply(constant), []) => {
                TermView::Constant(language.signature.function(constant).name.to_string())
            }
            _ => {
                let arguments =
                    language.terms.split_indices(term).0.iter().map(|&argument| self.term_handle(argument));
                TermView::Application(self.public_op(term)?, arguments.collect())
            }
        })
    }

    /// The outermost layer of a sort.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let set = solver.parse_sort("(Array Int Bool)")?;
    /// assert_eq!(solver.view_sort(set)?, SortView::Array(Sort::INT, Sort::BOOL));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn view_sort(&self, sort: Sort) -> Result<SortView, Error> {
        let signature = &self.context.language.signature;
        let name = |&symbol| signature.symbol(symbol).name.to_string();
        let sort = self.sort_id(sort)?;
        Ok(match signature.kind(sort) {
            SortKind::Bits => SortView::BitVector(sort.width().ok_or_else(|| unmatched(sort))?),
            SortKind::Bool => SortView::Bool,
            SortKind::Int => SortView::Int,
            SortKind::Real => SortView::Real,
            &SortKind::Array(index, element) => {
                SortView::Array(self.sort_handle(index), self.sort_handle(element))
            }
            &SortKind::Set(element) => SortView::Set(self.sort_handle(element)),
            SortKind::Declared(symbol, parts) => SortView::Declared(name(symbol), self.sort_handles(parts)),
            SortKind::Datatype(symbol, parts) => SortView::Datatype(name(symbol), self.sort_handles(parts)),
            parameter @ SortKind::Parameter(_) => return Err(unmatched(parameter)),
        })
    }

    /// The name, kind and sorts of a function.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let f = solver.declare_fun("f", &[Sort::INT], Sort::REAL)?;
    /// let view = solver.view_function(f)?;
    /// assert_eq!((view.name.as_str(), view.kind, view.result), ("f", FunctionKind::Declared, Sort::REAL));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn view_function(&self, function: Function) -> Result<FunctionView, Error> {
        let (op, signature) = (self.function_op(function)?, &self.context.language.signature);
        let datatype = |constructor| signature.constructor(constructor).sort;
        let (kind, parameters, result) = match op {
            Stored::Apply(id) | Stored::Call(id) | Stored::Modal(id) => {
                let declared = signature.function(id);
                let kind = match declared.kind {
                    StoredKind::Open => FunctionKind::Declared,
                    StoredKind::Recursive(_) => FunctionKind::Recursive,
                    StoredKind::Modal(logic) => FunctionKind::Modal(logic),
                };
                (kind, declared.parameters.to_vec(), declared.result)
            }
            Stored::Data(DataOp::Construct(id)) => {
                (FunctionKind::Constructor, signature.field_sorts(id).collect(), datatype(id))
            }
            Stored::Data(DataOp::Is(id)) => (FunctionKind::Tester, vec![datatype(id)], SortId::BOOL),
            Stored::Data(DataOp::Field(id)) => {
                let selector = signature.selector(id);
                (FunctionKind::Selector, vec![datatype(selector.constructor)], selector.sort)
            }
            _ => return Err(unmatched(op)),
        };
        let name = symbol_name(signature, op).unwrap_or_default().to_owned();
        Ok(FunctionView {
            name,
            kind,
            parameters: self.sort_handles(&parameters),
            result: self.sort_handle(result),
        })
    }

    /// The constructors of a datatype in the order of their declaration. Any other sort has none.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let light = solver.declare_datatype(Datatype::new("Light").constructor("on", []).constructor("off", []))?;
    /// assert_eq!(solver.constructors(light)?[1], solver.constructor(light, "off")?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn constructors(&self, datatype: Sort) -> Result<Vec<Constructor>, Error> {
        let constructors = self.context.language.signature.constructors(self.sort_id(datatype)?);
        Ok(constructors.map(|constructor| self.functions_of(constructor)).collect())
    }

    /// The constructor of a datatype that has this name.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let cell = Datatype::new("Cell").constructor("cell", [("content", Sort::INT.into())]);
    /// let sort = solver.declare_datatype(cell)?;
    /// let cell = solver.constructor(sort, "cell")?;
    /// solver.assert(Op::Distinct.of((cell.selectors[0].of(cell.function.of(5)), 5)))?;
    /// assert_eq!(solver.check()?, Answer::Unsat);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn constructor(&self, datatype: Sort, name: &str) -> Result<Constructor, Error> {
        let (sort, signature) = (self.sort_id(datatype)?, &self.context.language.signature);
        let found = signature.constructors(sort).find(|&each| *signature.constructor(each).name == *name);
        found
            .map(|constructor| self.functions_of(constructor))
            .ok_or_else(|| Error::Name(format!("{} has no constructor {name}", signature.describe(sort))))
    }

    fn functions_of(&self, constructor: ConstructorId) -> Constructor {
        let handle = |op| self.member_handle(constructor, op);
        let selectors = &self.context.language.signature.constructor(constructor).selectors;
        Constructor {
            function: handle(Stored::Data(DataOp::Construct(constructor))),
            tester: handle(Stored::Data(DataOp::Is(constructor))),
            selectors: selectors
                .iter()
                .map(|&selector| handle(Stored::Data(DataOp::Field(selector))))
                .collect(),
        }
    }

    fn sort_handles(&self, sorts: &[SortId]) -> Vec<Sort> {
        sorts.iter().map(|&sort| self.sort_handle(sort)).collect()
    }
}

/// The name of an operator that is not built in.
pub(super) fn symbol_name(signature: &Signature, op: Stored) -> Option<&str> {
    match op {
        Stored::Apply(function) | Stored::Call(function) | Stored::Modal(function) => {
            Some(&signature.function(function).name)
        }
        Stored::Data(DataOp::Construct(constructor) | DataOp::Is(constructor)) => {
            Some(&signature.constructor(constructor).name)
        }
        Stored::Data(DataOp::Field(selector)) => Some(&signature.selector(selector).name),
        _ => None,
    }
}
