//! The value of a bit-vector, with the operations from which all others are made.

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer as _;
use num_traits::{One, ToPrimitive, Zero};

use crate::Integer;

/// Some bits. Operands must have one width.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    width: u32,
    bits: Bits,
}

/// Small exactly if the width is at most 64. No bit beyond the width is set.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Bits {
    Small(u64),
    Large(BigUint),
}

fn power_of_two(exponent: u32) -> BigUint {
    BigUint::one() << exponent
}

impl Word {
    /// The low bits of a number.
    #[inline]
    pub fn from_u64(value: u64, width: u32) -> Self {
        let bits = if width <= 64 {
            Bits::Small(value & u64::MAX >> (64 - width))
        } else {
            Bits::Large(value.into())
        };
        Self { width, bits }
    }

    fn from_big(value: BigUint, width: u32) -> Self {
        match width {
            ..=64 => Self::from_u64(value.iter_u64_digits().next().unwrap_or(0), width),
            _ if value.bits() <= width.into() => Self { width, bits: Bits::Large(value) },
            _ => Self { width, bits: Bits::Large(value & (power_of_two(width) - 1u8)) },
        }
    }

    /// A number modulo 2 to the width.
    #[inline]
    pub fn wrapping(value: &Integer, width: u32) -> Self {
        match value.to_i64() {
            Some(small) if width <= 64 || small >= 0 => Self::from_u64(small as u64, width),
            _ => {
                let size = Self::from_big(value.to_big().magnitude().clone(), width);
                if value.is_negative() { size.neg() } else { size }
            }
        }
    }

    /// From the least significant bit on. There must be at least one.
    pub fn from_bits(bits: impl ExactSizeIterator<Item = bool>) -> Self {
        let width = bits.len() as u32;
        if width <= 64 {
            return Self::from_u64(
                bits.zip(0..).fold(0, |value, (bit, place)| value | u64::from(bit) << place),
                width,
            );
        }
        let mut digits = vec![0u32; width.div_ceil(32) as usize];
        bits.enumerate().for_each(|(place, bit)| digits[place / 32] |= u32::from(bit) << (place % 32));
        Self::from_big(BigUint::new(digits), width)
    }

    /// No bit is set.
    pub fn zero(width: u32) -> Self {
        Self::from_u64(0, width)
    }

    /// The number 1.
    pub fn one(width: u32) -> Self {
        Self::from_u64(1, width)
    }

    /// Every bit is set.
    pub fn ones(width: u32) -> Self {
        Self::zero(width).not()
    }

    /// The least signed number.
    pub fn sign_bit(width: u32) -> Self {
        Self::one(width).shl(width - 1)
    }

    /// The number of its bits.
    #[inline]
    pub fn width(&self) -> u32 {
        self.width
    }

    fn big(&self) -> BigUint {
        match &self.bits {
            &Bits::Small(value) => value.into(),
            Bits::Large(value) => value.clone(),
        }
    }

    /// The number from 0 to 2 to the width, less 1.
    pub fn unsigned(&self) -> Integer {
        match self.to_u64().and_then(|value| i64::try_from(value).ok()) {
            Some(small) => small.into(),
            None => BigInt::from(self.big()).into(),
        }
    }

    /// The number in two's complement.
    #[inline]
    pub fn signed(&self) -> Integer {
        match self.bits {
            Bits::Small(value) => (((value << (64 - self.width)) as i64) >> (64 - self.width)).into(),
            Bits::Large(_) if self.is_negative() => -&self.neg().unsigned(),
            Bits::Large(_) => self.unsigned(),
        }
    }

    /// The unsigned number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        match &self.bits {
            &Bits::Small(value) => Some(value),
            Bits::Large(value) => value.to_u64(),
        }
    }

    /// The unsigned number as the distance of a shift, which is at most the width.
    pub fn distance(&self) -> u32 {
        self.to_u64().map_or(self.width, |value| value.min(self.width.into()) as u32)
    }

    /// The bit at a place below the width, counted from the least significant.
    #[inline]
    pub fn bit(&self, place: u32) -> bool {
        match &self.bits {
            Bits::Small(value) => value >> place & 1 == 1,
            Bits::Large(value) => value.bit(place.into()),
        }
    }

    /// From the least significant on.
    pub fn bits(&self) -> impl DoubleEndedIterator<Item = bool> + ExactSizeIterator {
        (0..self.width).map(|place| self.bit(place))
    }

    /// Whether its most significant bit is set.
    pub fn is_negative(&self) -> bool {
        self.bit(self.width - 1)
    }

    /// How many bits are set.
    pub fn count_ones(&self) -> u32 {
        match &self.bits {
            Bits::Small(value) => value.count_ones(),
            Bits::Large(value) => value.count_ones() as u32,
        }
    }

    /// Whether no bit is set.
    pub fn is_zero(&self) -> bool {
        self.to_u64() == Some(0)
    }

    /// Whether it is the number 1.
    pub fn is_one(&self) -> bool {
        self.to_u64() == Some(1)
    }

    /// Whether every bit is set.
    pub fn is_ones(&self) -> bool {
        self.count_ones() == self.width
    }

    /// The place of its only set bit, if it has just one.
    pub fn logarithm(&self) -> Option<u32> {
        self.bits().position(|bit| bit).filter(|_| self.count_ones() == 1).map(|place| place as u32)
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: fn(u64, u64) -> u64,
        large: fn(&BigUint, &BigUint) -> BigUint,
    ) -> Self {
        debug_assert_eq!(self.width, other.width);
        match (&self.bits, &other.bits) {
            (&Bits::Small(a), &Bits::Small(b)) => Self::from_u64(small(a, b), self.width),
            (Bits::Large(a), Bits::Large(b)) => Self::from_big(large(a, b), self.width),
            _ => Self::from_big(large(&self.big(), &other.big()), self.width),
        }
    }

    /// `bvnot`.
    pub fn not(&self) -> Self {
        match &self.bits {
            Bits::Small(value) => Self::from_u64(!value, self.width),
            Bits::Large(value) => Self::from_big(power_of_two(self.width) - 1u8 - value, self.width),
        }
    }

    /// `bvneg`.
    pub fn neg(&self) -> Self {
        self.not().add(&Self::one(self.width))
    }

    /// `bvand`.
    pub fn and(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a & b, |a, b| a & b)
    }

    /// `bvor`.
    pub fn or(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a | b, |a, b| a | b)
    }

    /// `bvxor`.
    pub fn xor(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a ^ b, |a, b| a ^ b)
    }

    /// `bvadd`.
    pub fn add(&self, other: &Self) -> Self {
        self.combine(other, u64::wrapping_add, |a, b| a + b)
    }

    /// `bvsub`.
    pub fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    /// `bvmul`.
    pub fn mul(&self, other: &Self) -> Self {
        self.combine(other, u64::wrapping_mul, |a, b| a * b)
    }

    /// `bvudiv`, which gives all ones for a divisor of 0.
    pub fn udiv(&self, divisor: &Self) -> Self {
        if divisor.is_zero() {
            Self::ones(self.width)
        } else {
            self.combine(divisor, |a, b| a / b, |a, b| a / b)
        }
    }

    /// `bvurem`, which gives the dividend for a divisor of 0.
    pub fn urem(&self, divisor: &Self) -> Self {
        self.combine(
            divisor,
            |a, b| a.checked_rem(b).unwrap_or(a),
            |a, b| if b.is_zero() { a.clone() } else { a.mod_floor(b) },
        )
    }

    /// Shifts towards the most significant bit.
    pub fn shl(&self, distance: u32) -> Self {
        match &self.bits {
            Bits::Small(value) => Self::from_u64(value.checked_shl(distance).unwrap_or(0), self.width),
            Bits::Large(value) => Self::from_big(value << distance, self.width),
        }
    }

    /// So many bits from the place `low` on. Those beyond its own width are 0.
    pub fn slice(&self, low: u32, width: u32) -> Self {
        match &self.bits {
            Bits::Small(value) => Self::from_u64(value.checked_shr(low).unwrap_or(0), width),
            Bits::Large(value) => Self::from_big(value >> low, width),
        }
    }

    /// Its own bits above those of `low`.
    pub fn concat(&self, low: &Self) -> Self {
        let width = self.width + low.width;
        self.slice(0, width).shl(low.width).or(&low.slice(0, width))
    }

    /// Compares the unsigned numbers.
    pub fn cmp_unsigned(&self, other: &Self) -> Ordering {
        self.bits.cmp(&other.bits)
    }

    /// Compares the numbers in two's complement.
    pub fn cmp_signed(&self, other: &Self) -> Ordering {
        other.is_negative().cmp(&self.is_negative()).then_with(|| self.cmp_unsigned(other))
    }
}
