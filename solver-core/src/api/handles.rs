//! Handles: ids with a stamp, and the ways between the two.

use entente_logic::{ConstructorId, FunctionId, Id, Op, SortId, TermId};

use super::Error;
use super::bit_vectors::sort_of_width;
use super::generations::Stamp;
use crate::Solver;

/// A sort of one solver. Two handles are equal when they stand for the same sort.
///
/// Like a [`Term`], it lives until the level at which it was first made is popped. The three constants
/// and the sorts of bit-vectors belong to every solver, and for good.
///
/// ```
/// # use entente_core::*;
/// let mut solver = Solver::new();
/// let memory = solver.array_sort(Sort::INT, Sort::BOOL)?;
/// assert_eq!(solver.parse_sort("(Array Int Bool)")?, memory);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sort {
    id: SortId,
    stamp: Stamp,
}

impl Sort {
    /// `Bool`.
    pub const BOOL: Self = Self { id: SortId::BOOL, stamp: Stamp::BUILT_IN };
    /// `Int`.
    pub const INT: Self = Self { id: SortId::INT, stamp: Stamp::BUILT_IN };
    /// `Real`.
    pub const REAL: Self = Self { id: SortId::REAL, stamp: Stamp::BUILT_IN };

    /// The bit-vectors of a width from 1 to 1,048,576.
    ///
    /// ```
    /// # use entente_core::*;
    /// assert_eq!(Solver::new().parse_sort("(_ BitVec 32)")?, Sort::bit_vector(32)?);
    /// assert!(Sort::bit_vector(0).is_err());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn bit_vector(width: u32) -> Result<Self, Error> {
        Ok(Self { id: sort_of_width(width)?, stamp: Stamp::BUILT_IN })
    }
}

/// A term of one solver. Two handles are equal when their terms are built alike.
///
/// A term lives until the level at which it was first built is popped, or the solver is reset. After that
/// its handle gives [`Error::FreedHandle`]; in another solver it gives [`Error::ForeignHandle`], unless that is a
/// later [copy](Solver::try_clone).
///
/// Terms combine by [operators](crate::Expr) and by the methods of [`TermOps`](crate::TermOps).
///
/// ```
/// # use entente_core::*;
/// let mut solver = Solver::new();
/// let x = solver.declare_const("x", Sort::INT)?;
/// solver.push()?;
/// let positive = solver.term(Op::Gt.of((x, 0)))?;
/// solver.pop()?;
/// assert_eq!(solver.assert(positive), Err(Error::FreedHandle));
/// assert_eq!(Solver::new().sort_of(x), Err(Error::ForeignHandle));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    id: TermId,
    stamp: Stamp,
}

impl Term {
    /// `true`, in every solver.
    pub const TRUE: Self = Self { id: TermId::TRUE, stamp: Stamp::BUILT_IN };
    /// `false`, in every solver.
    pub const FALSE: Self = Self { id: TermId::FALSE, stamp: Stamp::BUILT_IN };
}

/// A declared or recursive function, a modal operator, or a constructor, selector or tester of a datatype. It lives
/// as a [`Term`] does.
///
/// ```
/// # use entente_core::*;
/// let mut solver = Solver::new();
/// let f = solver.declare_fun("f", &[Sort::INT, Sort::BOOL], Sort::REAL)?;
/// let applied = solver.term(f.of((3, true)))?;
/// assert_eq!(solver.term_text(applied)?, "(f 3 true)");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    op: Op,
    /// The datatype that it belongs to, whose stamp it then has.
    datatype: Option<SortId>,
    stamp: Stamp,
}

impl Solver {
    pub(super) fn sort_handle(&self, id: SortId) -> Sort {
        Sort {
            id,
            stamp: id.width().map_or_else(|| self.generations.sorts.stamp(id.index()), |_| Stamp::BUILT_IN),
        }
    }

    pub(super) fn term_handle(&self, id: TermId) -> Term {
        Term { id, stamp: self.generations.terms.stamp(id.index()) }
    }

    pub(super) fn function_handle(&self, id: FunctionId) -> Function {
        let op = self.context.language.signature.op_of(id);
        Function { op, datatype: None, stamp: self.generations.functions.stamp(id.index()) }
    }

    /// The handle of `op`, which is `constructor` itself, its tester or one of its selectors.
    pub(super) fn member_handle(&self, constructor: ConstructorId, op: Op) -> Function {
        let sort = self.context.language.signature.constructor(constructor).sort;
        Function { op, datatype: Some(sort), stamp: self.generations.sorts.stamp(sort.index()) }
    }

    pub(super) fn sort_id(&self, Sort { id, stamp }: Sort) -> Result<SortId, Error> {
        if id.width().is_some() {
            Ok(id)
        } else {
            self.generations.sorts.check(id.index(), stamp).map(|()| id)
        }
    }

    pub(super) fn term_id(&self, Term { id, stamp }: Term) -> Result<TermId, Error> {
        self.generations.terms.check(id.index(), stamp).map(|()| id)
    }

    pub(super) fn term_ids(&self, terms: &[Term]) -> Result<Vec<TermId>, Error> {
        terms.iter().map(|&term| self.term_id(term)).collect()
    }

    pub(super) fn function_op(&self, Function { op, datatype, stamp }: Function) -> Result<Op, Error> {
        match (op, datatype) {
            (Op::Apply(id) | Op::Call(id) | Op::Modal(id), _) => {
                self.generations.functions.check(id.index(), stamp)?
            }
            (_, sort) => self.generations.sorts.check(sort.ok_or(Error::ForeignHandle)?.index(), stamp)?,
        }
        Ok(op)
    }
}
