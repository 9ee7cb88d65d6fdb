//! Upper bounds on the sizes of sorts, which hold in every model.

use entente_logic::{Integer, Signature, SortId, SortKind};
use rustc_hash::FxHashMap;

/// Counts that stop at a ceiling, which stands for any number from there on. A declared sort reaches it.
pub(super) struct Sizes<'a> {
    signature: &'a Signature,
    ceiling: Integer,
    known: FxHashMap<SortId, Integer>,
}

impl<'a> Sizes<'a> {
    /// The ceiling is raised to 2 if it is lower, so that it is never taken for the size 1.
    pub fn new(signature: &'a Signature, ceiling: Integer) -> Self {
        Self { signature, ceiling: ceiling.max(2.into()), known: FxHashMap::default() }
    }

    pub fn of(&mut self, sort: SortId) -> Integer {
        if let Some(known) = self.known.get(&sort) {
            return known.clone();
        }
        // A datatype that is met again while it is being counted is recursive, hence infinite.
        self.known.insert(sort, self.ceiling.clone());
        let signature = self.signature;
        let size = match *signature.kind(sort) {
            SortKind::Bool => 2.into(),
            SortKind::Bits => sort
                .width()
                .map_or(self.ceiling.clone(), |width| self.power(2.into(), &i64::from(width).into())),
            SortKind::Int | SortKind::Real | SortKind::Declared(..) | SortKind::Parameter(_) => {
                self.ceiling.clone()
            }
            SortKind::Array(index, element) => {
                let (base, exponent) = (self.of(element), self.of(index));
                self.power(base, &exponent)
            }
            SortKind::Set(element) => {
                let exponent = self.of(element);
                self.power(2.into(), &exponent)
            }
            SortKind::Datatype(..) => signature.constructors(sort).fold(Integer::ZERO, |sum, constructor| {
                let fields: Vec<Integer> =
                    signature.field_sorts(constructor).map(|field| self.of(field)).collect();
                self.capped(
                    sum + &fields.iter().fold(Integer::ONE, |product, size| self.capped(&product * size)),
                )
            }),
        };
        self.known.insert(sort, size.clone());
        size
    }

    fn capped(&self, size: Integer) -> Integer {
        if size < self.ceiling { size } else { self.ceiling.clone() }
    }

    /// No ceiling has `i64::MAX` bits, so a larger exponent changes nothing.
    fn power(&self, mut base: Integer, exponent: &Integer) -> Integer {
        let (mut result, mut rest) = (Integer::ONE, exponent.to_i64().unwrap_or(i64::MAX));
        while rest > 0 && result < self.ceiling {
            if rest % 2 == 1 {
                result = self.capped(&result * &base);
            }
            (base, rest) = (self.capped(&base * &base), rest / 2);
        }
        result
    }
}
