//! Values that own their data, and so outlive the model.
//!
//! The layers of an array or a datatype value lie in one flat, shared list, each after its parts. However
//! deep a value is, and however often it repeats a part, dropping, comparing and converting it are loops.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{BitVector, Error, Function, IntoTerm, Op, Sort, Term};
use crate::Solver;

/// The value of a term in a model. Two values of one model are equal exactly when the model makes them so.
///
/// A value can be printed. It is also an [`IntoTerm`], unless it holds an element of a declared sort.
///
/// ```
/// # use entente_core::*;
/// let mut solver = Solver::new();
/// let x = solver.declare_const("x", Sort::INT)?;
/// solver.assert((x + 3).equals(1))?;
/// solver.check()?;
/// let value = solver.value(x)?;
/// assert_eq!(value.to_string(), "-2");
/// assert_eq!(solver.check_assuming(x.differs_from(value))?, Answer::Unsat);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A truth value.
    Bool(bool),
    /// An integer.
    Int(BigInt),
    /// A real, which in linear arithmetic is always a fraction.
    Real(BigRational),
    /// An element of a declared sort. Its number only tells it from the other elements of that sort.
    Element(Sort, u64),
    /// An array.
    Array(ArrayValue),
    /// A value of a datatype.
    Data(DataValue),
    /// A finite set.
    Set(SetValue),
    /// A bit-vector.
    BitVector(BitVector),
}

impl Value {
    /// The truth value, if this is one.
    ///
    /// ```
    /// assert_eq!(entente_core::Value::Bool(true).to_bool(), Some(true));
    /// ```
    pub fn to_bool(&self) -> Option<bool> {
        if let Self::Bool(truth) = *self { Some(truth) } else { None }
    }

    /// The number, if this is a whole one that fits. A bit-vector counts as unsigned.
    ///
    /// ```
    /// # use entente_core::Value;
    /// assert_eq!(Value::Int((-7).into()).to_i64(), Some(-7));
    /// assert_eq!(Value::Int(u64::MAX.into()).to_i64(), None);
    /// ```
    pub fn to_i64(&self) -> Option<i64> {
        match self {
            Self::Int(integer) => integer.to_i64(),
            Self::Real(real) if real.is_integer() => real.numer().to_i64(),
            Self::BitVector(bits) => bits.to_u64()?.to_i64(),
            _ => None,
        }
    }

    /// The nearest float, if this is a number.
    ///
    /// ```
    /// # use entente_core::{BigRational, Value};
    /// assert_eq!(Value::Real(BigRational::new(1.into(), 4.into())).to_f64(), Some(0.25));
    /// ```
    pub fn to_f64(&self) -> Option<f64> {
        match self {
            Self::Int(integer) => integer.to_f64(),
            Self::Real(real) => real.to_f64(),
            _ => None,
        }
    }

    /// Combines the layers from the bottom up, each once.
    pub(super) fn fold<T: Copy>(
        &self,
        mut combine: impl FnMut(&Head, Vec<T>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let head = match self {
            Self::Bool(truth) => Head::Bool(*truth),
            Self::Int(integer) => Head::Int(integer.clone()),
            Self::Real(real) => Head::Real(real.clone()),
            Self::BitVector(bits) => Head::BitVector(bits.clone()),
            Self::Element(sort, number) => Head::Element(*sort, *number),
            Self::Array(ArrayValue(place))
            | Self::Set(SetValue(place))
            | Self::Data(DataValue { place, .. }) => {
                return place.fold(combine);
            }
        };
        combine(&head, Vec::new())
    }
}

/// An array that holds one element everywhere but at finitely many indices.
///
/// ```
/// # use entente_core::*;
/// let mut solver = Solver::new();
/// let array = solver.parse_term("(store ((as const (Array Int Int)) 0) 3 7)")?;
/// solver.check()?;
/// let Value::Array(array) = solver.value(array)? else { panic!("not an array") };
/// assert_eq!(array.default(), Value::Int(0.into()));
/// assert_eq!(array.entries(), [(Value::Int(3.into()), Value::Int(7.into()))]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ArrayValue(pub(super) Place);

impl ArrayValue {
    /// The element at every index that is not among the entries.
    pub fn default(&self) -> Value {
        self.0.part(self.0.parts()[0])
    }

    /// Each index that holds another element, with that element, in no particular order.
    pub fn entries(&self) -> Vec<(Value, Value)> {
        self.0.parts()[1..]
            .chunks_exact(2)
            .map(|entry| (self.0.part(entry[0]), self.0.part(entry[1])))
            .collect()
    }
}

/// A finite set.
///
/// ```
/// # use entente_core::*;
/// let mut solver = Solver::new();
/// solver.check()?;
/// let Value::Set(set) = solver.value(Op::Insert.of((7, Op::Singleton.of(7))))? else { unreachable!() };
/// assert_eq!(set.elements(), [Value::Int(7.into())]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SetValue(pub(super) Place);

impl SetValue {
    /// The elements, in no particular order.
    pub fn elements(&self) -> Vec<Value> {
        self.0.parts().iter().map(|&part| self.0.part(part)).collect()
    }
}

/// A constructor with the values of its fields.
///
/// ```
/// # use entente_core::*;
/// let mut solver = Solver::new();
/// let pair = Datatype::new("Pair").constructor("pair", [("key", Sort::INT.into()), ("flag", Sort::BOOL.into())]);
/// let sort = solver.declare_datatype(pair)?;
/// let pair = solver.constructor(sort, "pair")?.function;
/// solver.check()?;
/// let Value::Data(data) = solver.value(pair.of((4, true)))? else { panic!("not a pair") };
/// assert_eq!((data.constructor(), data.name()), (pair, "pair"));
/// assert_eq!(data.fields(), [Value::Int(4.into()), Value::Bool(true)]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DataValue {
    constructor: Function,
    name: Arc<str>,
    pub(super) place: Place,
}

impl DataValue {
    /// The constructor.
    pub fn constructor(&self) -> Function {
        self.constructor
    }

    /// The name of the constructor.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The values of the fields.
    pub fn fields(&self) -> Vec<Value> {
        self.place.parts().iter().map(|&part| self.place.part(part)).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Bool(bool),
    Int(BigInt),
    Real(BigRational),
    BitVector(BitVector),
    Element(Sort, u64),
    /// Its parts are the default, and then each index and element in turn.
    Array(Sort),
    Data(Function, Arc<str>),
    Set(Sort),
}

/// One layer of a value, and where its parts lie.
pub(super) struct Layer {
    pub head: Head,
    pub parts: Vec<usize>,
}

/// A value in a list of layers.
#[derive(Clone)]
pub(super) struct Place {
    pub layers: Arc<[Layer]>,
    pub root: usize,
}

impl Place {
    pub fn value(self) -> Value {
        match self.layers[self.root].head.clone() {
            Head::Bool(truth) => Value::Bool(truth),
            Head::Int(integer) => Value::Int(integer),
            Head::Real(real) => Value::Real(real),
            Head::BitVector(bits) => Value::BitVector(bits),
            Head::Element(sort, number) => Value::Element(sort, number),
            Head::Array(_) => Value::Array(ArrayValue(self)),
            Head::Set(_) => Value::Set(SetValue(self)),
            Head::Data(constructor, name) => Value::Data(DataValue { constructor, name, place: self }),
        }
    }

    fn parts(&self) -> &[usize] {
        &self.layers[self.root].parts
    }

    fn part(&self, root: usize) -> Value {
        Self { layers: self.layers.clone(), root }.value()
    }

    /// Combines the layers from the bottom up, each once.
    fn fold<'a, T: Copy>(
        &'a self,
        mut combine: impl FnMut(&'a Head, Vec<T>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (mut results, mut stack) = (FxHashMap::default(), vec![self.root]);
        while let Some(&place) = stack.last() {
            if results.contains_key(&place) {
                stack.pop();
                continue;
            }
            let (Layer { head, parts }, height) = (&self.layers[place], stack.len());
            stack.extend(parts.iter().filter(|&part| !results.contains_key(part)));
            if stack.len() == height {
                results.insert(place, combine(head, parts.iter().map(|part| results[part]).collect())?);
            }
        }
        Ok(results[&self.root])
    }
}

/// The layers of both sides are numbered in one table, in which equal values meet.
impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        let mut numbers = FxHashMap::default();
        let [own, others] = [self, other].map(|place| {
            place.fold(|head, parts| {
                let next = numbers.len();
                Ok(*numbers.entry((head, in_order(head, parts))).or_insert(next))
            })
        });
        own == others
    }
}

impl Eq for Place {}

impl Hash for Place {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let digest = self.fold(|head, parts| Ok(FxBuildHasher.hash_one((head, in_order(head, parts)))));
        digest.ok().hash(state);
    }
}

/// The entries of an array or a set come in no particular order, so equal ones have them sorted.
fn in_order<T: Ord>(head: &Head, mut parts: Vec<T>) -> Vec<T> {
    match head {
        Head::Array(_) => parts[1..].as_chunks_mut::<2>().0.sort_unstable(),
        Head::Set(_) => parts.sort_unstable(),
        _ => {}
    }
    parts
}

/// Only the heads of the parts, since the whole may be very deep or very large.
impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.parts().iter().map(|&part| &self.layers[part].head)).finish()
    }
}

impl IntoTerm for Value {
    fn into_term(self, solver: &mut Solver) -> Result<Term, Error> {
        (&self).into_term(solver)
    }
}

impl IntoTerm for &Value {
    fn into_term(self, solver: &mut Solver) -> Result<Term, Error> {
        self.fold(|head, parts: Vec<Term>| match head {
            Head::Bool(truth) => solver.term(*truth),
            Head::Int(integer) => solver.term(integer.clone()),
            Head::Real(real) => solver.term(real.clone()),
            Head::BitVector(bits) => solver.term(bits),
            Head::Element(..) => {
                Err(Error::Refused("no term denotes an element of a declared sort".to_owned()))
            }
            Head::Set(sort) if parts.is_empty() => solver.term(Op::EmptySet(*sort).of(())),
            Head::Set(sort) => {
                let empty = solver.term(Op::EmptySet(*sort).of(()))?;
                solver.term(Op::Insert.of([parts, vec![empty]].concat()))
            }
            Head::Data(constructor, _) => solver.term(constructor.of(parts)),
            Head::Array(sort) => {
                let constant = solver.term(Op::ConstArray(*sort).of(parts[0]))?;
                let store = |array, entry: &[Term]| solver.term(Op::Store.of([array, entry[0], entry[1]]));
                parts[1..].chunks_exact(2).try_fold(constant, store)
            }
        })
    }
}
