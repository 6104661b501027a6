//! Numbers at both widths: arithmetic beyond the four operators.
//!
//! Functions here work on `f64`, and the caller rounds the result to its width. A 32-bit result
//! is then as good as correctly rounded, so it doesn't vary with the platform's maths library.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Value;
use super::raw::{truncate_double, truncate_single};
pub use crate::numeral::{power, to_text, write};
use crate::options::FloatWidth;

/// `f32` or `f64`. The engine is compiled once for each.
pub trait Float:
    Copy
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + 'static
{
    /// How many significant bits it has.
    const PRECISION: u32;
    /// Up to this size, whole numbers and the sum of any two of them are exact.
    const MODEST: u64 = 1 << (Self::PRECISION - 1);

    /// The nearest number of this width.
    fn narrow(number: f64) -> Self;
    /// The same number, exactly.
    fn widen(self) -> f64;
    /// The nearest number of this width.
    fn from_integer(integer: i64) -> Self;
    /// Without its fraction; any integer if that doesn't fit.
    fn truncate(self) -> i64;
    /// Whether its sign bit is clear.
    fn is_sign_positive(self) -> bool;
    /// The greatest number that is less than it.
    fn next_down(self) -> Self;
    /// The number that `value` is, if it is one; otherwise nonsense, but harmless.
    fn reinterpret(value: Value) -> Self;
    /// The value that it is.
    fn value(self) -> Value;

    /// The integer that it is, if it is one that fits.
    #[inline(always)]
    fn integer(self) -> Option<i64> {
        let integer = self.truncate();
        // Where truncation saturates, 2^63 would pass for the integer just under it.
        (Self::from_integer(integer) == self
            && (cfg!(target_arch = "x86_64") || integer != i64::MAX))
            .then_some(integer)
    }

    /// The integer that it is to the bit, so not for `-0`, if that is [`Float::MODEST`].
    #[inline(always)]
    fn modest(self) -> Option<i64> {
        let integer = self.truncate();
        let is_same = Self::from_integer(integer).value() == self.value();
        (is_same && integer.unsigned_abs() <= Self::MODEST).then_some(integer)
    }

    /// The position that it names among `length` items, if any.
    #[inline(always)]
    fn position(self, length: usize) -> Option<usize> {
        // A negative integer is a huge one, unsigned.
        let integer = Some(self.truncate()).filter(|&it| (it as u64) < length as u64)?;
        let whole = Self::from_integer(integer);
        // On x86 NaN has become a huge one too, and a test that lets it pass takes one jump less.
        #[expect(clippy::double_comparisons, reason = "`!=` is true of NaN, and this is not")]
        let differs = whole < self || whole > self;
        let is_whole = if cfg!(target_arch = "x86_64") { !differs } else { whole == self };
        is_whole.then_some(integer as usize)
    }
}

impl Float for f32 {
    const PRECISION: u32 = f32::MANTISSA_DIGITS;

    #[inline(always)]
    fn narrow(number: f64) -> Self {
        number as f32
    }

    #[inline(always)]
    fn widen(self) -> f64 {
        f64::from(self)
    }

    #[inline(always)]
    fn from_integer(integer: i64) -> Self {
        integer as f32
    }

    #[inline(always)]
    fn truncate(self) -> i64 {
        truncate_single(self)
    }

    #[inline(always)]
    fn is_sign_positive(self) -> bool {
        f32::is_sign_positive(self)
    }

    fn next_down(self) -> Self {
        f32::next_down(self)
    }

    #[inline(always)]
    fn reinterpret(value: Value) -> Self {
        f32::from_bits(value.bits() as u32)
    }

    #[inline(always)]
    fn value(self) -> Value {
        Value::from_bits(u64::from(self.to_bits()))
    }
}

impl Float for f64 {
    const PRECISION: u32 = f64::MANTISSA_DIGITS;

    #[inline(always)]
    fn narrow(number: f64) -> Self {
        number
    }

    #[inline(always)]
    fn widen(self) -> f64 {
        self
    }

    #[inline(always)]
    fn from_integer(integer: i64) -> Self {
        integer as f64
    }

    #[inline(always)]
    fn truncate(self) -> i64 {
        truncate_double(self)
    }

    #[inline(always)]
    fn is_sign_positive(self) -> bool {
        f64::is_sign_positive(self)
    }

    fn next_down(self) -> Self {
        f64::next_down(self)
    }

    #[inline(always)]
    fn reinterpret(value: Value) -> Self {
        f64::from_bits(value.bits())
    }

    #[inline(always)]
    fn value(self) -> Value {
        Value::from_bits(self.to_bits())
    }
}

/// The number that `value` is at `width`.
#[inline]
pub fn of(value: Value, width: FloatWidth) -> f64 {
    debug_assert!(value.is_number());
    match width {
        FloatWidth::Bits32 => f32::reinterpret(value).widen(),
        FloatWidth::Bits64 => f64::reinterpret(value),
    }
}

/// `left % right`, with the sign of `left`. Whole numbers avoid `fmod`, which works bit by bit.
#[inline(always)]
pub fn remainder<N: Float>(left: N, right: N) -> N {
    match (left.integer(), right.integer()) {
        // The sign bit tells `0` from `-0`.
        (Some(dividend), Some(divisor @ 1..)) if left.is_sign_positive() => {
            N::from_integer((dividend as u64 % divisor as u64) as i64)
        }
        _ => N::narrow(any_remainder(left.widen(), right.widen())),
    }
}

/// `left % right == 0`, without making a number of the remainder.
#[inline(always)]
pub fn is_multiple<N: Float>(left: N, right: N) -> bool {
    match (left.integer(), right.integer()) {
        (Some(dividend), Some(2)) => dividend & 1 == 0,
        (Some(dividend), Some(divisor @ 1..)) => dividend % divisor == 0,
        _ => any_remainder(left.widen(), right.widen()) == 0.0,
    }
}

#[cold]
#[inline(never)]
fn any_remainder(left: f64, right: f64) -> f64 {
    match right.integer() {
        // The fraction passes through, as in `x - x % 1`, the way to round down. The true result
        // is a number of this width, so the sum is exact.
        Some(divisor @ 1..) if left.abs() <= f64::MODEST as f64 => {
            let whole = left.truncate();
            ((whole % divisor) as f64 + (left - whole as f64)).copysign(left)
        }
        _ => left % right,
    }
}

/// `log(base, number)`, exact where `number` is a whole power of `base` at the width of `N`.
pub fn logarithm<N: Float>(base: N, number: N) -> N {
    let quotient = number.widen().ln() / base.widen().ln();
    let nearest = quotient.round();
    let is_exact =
        (quotient - nearest).abs() < 1e-4 && N::narrow(power(base.widen(), nearest)) == number;
    N::narrow(if is_exact { nearest } else { quotient })
}

#[cfg(test)]
mod tests {
    use super::*;

    const AWKWARD: [f64; 17] = [
        0.0,
        -0.0,
        0.25,
        -0.5,
        1.0,
        2.0,
        -7.0,
        3.0,
        5.5,
        -9.3,
        1e-20,
        4_503_599_627_370_495.0,
        i64::MAX as f64,
        i64::MIN as f64,
        1e300,
        f64::INFINITY,
        f64::NAN,
    ];

    #[test]
    fn integer_accepts_exactly_the_whole_numbers_that_fit() {
        for number in AWKWARD {
            let expected = i64::try_from(number as i128).ok().filter(|_| number.fract() == 0.0);
            assert_eq!(number.integer(), expected, "{number}");
        }
    }

    #[test]
    fn remainder_agrees_with_fmod_to_the_bit() {
        for left in AWKWARD {
            for right in AWKWARD {
                let (ours, expected) = (remainder(left, right), left % right);
                assert!(
                    ours.to_bits() == expected.to_bits() || (ours.is_nan() && expected.is_nan()),
                    "{left} % {right}"
                );
                assert_eq!(is_multiple(left, right), expected == 0.0, "{left} % {right}");
            }
        }
    }
}
