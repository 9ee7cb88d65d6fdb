//! Greatest common divisors. num-bigint's own removes one bit a step, which dominates a simplex on
//! large coefficients, so large numbers use Lehmer's method.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

#[inline]
pub(super) fn gcd_u64(a: u64, b: u64) -> u64 {
    let (mut small, large) = (a.min(b), a.max(b));
    if small <= 1 {
        return if small == 0 { large } else { 1 };
    }
    // One division evens out the sizes, which the binary method does only bit by bit.
    let mut other = large % small;
    if other == 0 {
        return small;
    }
    let shift = (small | other).trailing_zeros();
    small >>= small.trailing_zeros();
    while other != 0 {
        other >>= other.trailing_zeros();
        (small, other) = (small.min(other), small.abs_diff(other));
    }
    small << shift
}

pub(super) fn gcd_big(a: &BigInt, b: &BigInt) -> BigInt {
    let (large, small) = if a.magnitude() < b.magnitude() { (b, a) } else { (a, b) };
    if small.is_zero() {
        return large.abs();
    }
    let (mut large, mut small) = (small.abs(), (large % small).abs());
    loop {
        if let Some(word) = small.to_u64() {
            return match word {
                0 => large,
                _ => gcd_u64(word, (large.magnitude() % word).to_u64().unwrap_or(0)).into(),
            };
        }
        let shift = large.bits() - 62;
        let leading = |n: &BigInt| (n >> shift).to_i64().unwrap_or(0);
        (large, small) = match euclid_on_leading_bits(leading(&large), leading(&small)) {
            [_, 0, _, _] => {
                let remainder = large % &small;
                (small, remainder)
            }
            [p, q, r, s] => (&large * p + &small * q, large * r + small * s),
        };
    }
}

/// The product of those Euclidean steps that the leading bits alone determine.
fn euclid_on_leading_bits(mut x: i64, mut y: i64) -> [i64; 4] {
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while y + r != 0 && y + s != 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) {
            break;
        }
        [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
        (x, y) = (y, x - quotient * y);
    }
    [p, q, r, s]
}
