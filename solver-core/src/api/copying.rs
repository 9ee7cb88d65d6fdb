//! Between the values of a model's store and those that own their data.

use std::sync::Arc;

use entente_logic::{
    Cardinality, DataOp, Integer, Op, SortId, SortKind, Value as Stored, ValueId, Values, Word,
};
use rustc_hash::FxHashMap;

use super::expressions::fraction;
use super::terms::mismatch;
use super::value::{Head, Layer, Place};
use super::{BitVector, Error, Value};
use crate::Solver;

/// A value with its sort, which tells an `Int` from a `Real`.
pub(super) type Sorted = (ValueId, SortId);

impl Solver {
    pub(super) fn copy_values(&self, values: &Values, roots: &[Sorted]) -> Vec<Value> {
        let (mut places, mut found) = (FxHashMap::default(), Vec::new());
        let mut stack = roots.to_vec();
        while let Some(&(value, sort)) = stack.last() {
            if places.contains_key(&(value, sort)) {
                stack.pop();
                continue;
            }
            let (parts, height) = (values.parts(&self.context.language.signature, value), stack.len());
            stack.extend(parts.iter().filter(|&part| !places.contains_key(part)));
            if stack.len() == height {
                let parts: Vec<usize> = parts.iter().map(|part| places[part]).collect();
                places.insert((value, sort), found.len());
                found.push((values.get(value).clone(), sort, parts));
            }
        }
        let layer = |(value, sort, parts)| Layer { head: self.head(value, sort), parts };
        let layers: Arc<[Layer]> = found.into_iter().map(layer).collect();
        roots.iter().map(|root| Place { layers: layers.clone(), root: places[root] }.value()).collect()
    }

    fn head(&self, value: Stored, sort: SortId) -> Head {
        match value {
            Stored::Bool(truth) => Head::Bool(truth),
            Stored::Number(number) if sort == SortId::INT => {
                Head::Int(number.numerator().to_big().into_owned())
            }
            Stored::Number(number) => match sort.width() {
                Some(width) => Head::BitVector(BitVector(Word::wrapping(&number.numerator(), width))),
                None => Head::Real(number.to_big().into_owned()),
            },
            Stored::Element(_, number) => Head::Element(self.sort_handle(sort), number),
            Stored::Array { .. } => Head::Array(self.sort_handle(sort)),
            Stored::Set(..) => Head::Set(self.sort_handle(sort)),
            Stored::Data(constructor, _) => {
                let name = &*self.context.language.signature.constructor(constructor).name;
                Head::Data(
                    self.member_handle(constructor, Op::Data(DataOp::Construct(constructor))),
                    name.into(),
                )
            }
        }
    }

    /// Puts a value that comes from outside into a store, if it has the `wanted` sort.
    pub(super) fn store_value(
        &self,
        value: &Value,
        wanted: SortId,
        values: &mut Values,
    ) -> Result<ValueId, Error> {
        let (id, sort) = value.fold(|head, parts: Vec<Sorted>| {
            self.store_layer(head, parts.into_iter().map(|part| part.0).collect(), values)
        })?;
        if sort == wanted || (sort, wanted) == (SortId::INT, SortId::REAL) {
            return Ok(id);
        }
        Err(mismatch(&self.context.language.signature, wanted, sort))
    }

    fn store_layer(&self, head: &Head, parts: Vec<ValueId>, values: &mut Values) -> Result<Sorted, Error> {
        let signature = &self.context.language.signature;
        let (stored, sort) = match *head {
            Head::Bool(truth) => (Stored::Bool(truth), SortId::BOOL),
            Head::Int(ref integer) => (Stored::Number(Integer::from(integer.clone()).into()), SortId::INT),
            Head::Real(ref real) => (Stored::Number(fraction(real.clone())?), SortId::REAL),
            Head::BitVector(ref bits) => return Ok((values.word(&bits.0), SortId::bits(bits.width()))),
            Head::Element(sort, number) => {
                let sort = self.sort_id(sort)?;
                let is_beyond = matches!(values.cardinality(signature, sort), Cardinality::Finite(size) if number >= size);
                if is_beyond || !matches!(signature.kind(sort), SortKind::Declared(..)) {
                    return Err(Error::Sort(format!("{} has no element {number}", signature.describe(sort))));
                }
                (Stored::Element(sort, number), sort)
            }
            Head::Array(sort) => {
                let entries = parts[1..].chunks_exact(2).map(|entry| (entry[0], entry[1])).collect();
                let sort = self.sort_id(sort)?;
                return Ok((values.array(signature, sort, parts[0], entries), sort));
            }
            Head::Set(sort) => {
                let sort = self.sort_id(sort)?;
                return Ok((values.set(sort, parts), sort));
            }
            Head::Data(constructor, _) => {
                let Op::Data(DataOp::Construct(id)) = self.function_op(constructor)? else {
                    return Err(Error::ForeignHandle);
                };
                (Stored::Data(id, parts.into()), signature.constructor(id).sort)
            }
        };
        Ok((values.make(stored), sort))
    }
}
