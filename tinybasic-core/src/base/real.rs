//! Level I's floating point: a 24-bit mantissa, truncated toward zero and never rounded.
//!
//! Every value is held exactly in an `f64`. An operation computes in `f64`, and then truncates.

mod text;

pub(crate) use self::text::literal_length;
use crate::base::number::Number;

/// A Level I number. Never NaN, infinite or negative zero. Every `i16` converts exactly.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct Real(f64);

impl Eq for Real {}

/// How many low bits of the `f64` mantissa are always 0 in a [`Real`].
const SPARE_BITS: u64 = 53 - 24;
const EXPONENT_BITS: u64 = 0x7ff << 52;
/// The weight of a [`Real`]'s lowest mantissa bit, relative to its highest.
const LAST_BIT: f64 = two_to_the(-23);
const SMALLEST: f64 = two_to_the(-128);
const PAST_LARGEST: f64 = two_to_the(127);
/// An `f64` this large has no fraction bits, so adding this constant rounds to an integer.
const ROUNDER: f64 = 1.5 * two_to_the(52);
/// Subtracting this from a 24-bit absolute value turns round-to-nearest into round-down.
const NEARLY_HALF: f64 = 0.5 - two_to_the(-25);

pub(crate) const NOT_INTEGER: &str =
    "a value that is taken as a whole number must be less than 32768 in size";

impl Real {
    pub(crate) const ZERO: Real = Real(0.0);

    /// Converts a number that is known to be a Level I number.
    #[inline(always)]
    pub(crate) fn exactly(value: Number) -> Real {
        debug_assert_eq!(Real::chop(value.into()), Some(Real(value.into())));
        Real(value.into())
    }

    /// Truncates an `f64` to 24 bits. Overflow gives `None`, and underflow gives 0.
    #[inline(always)]
    pub(crate) fn chop(exact: f64) -> Option<Real> {
        if (SMALLEST..PAST_LARGEST).contains(&exact.abs()) {
            return Some(cut(exact));
        }
        (exact.abs() < SMALLEST).then_some(Real::ZERO)
    }

    /// Adds as Level I does: the smaller operand first loses the bits below the larger's lowest
    /// bit.
    #[inline(always)]
    pub(crate) fn plus(self, other: Real) -> Option<Real> {
        // With equal signs, truncating the sum loses the same bits as truncating the operand.
        if self.0 * other.0 >= 0.0 {
            let sum = self.0 + other.0;
            return (sum.abs() < PAST_LARGEST).then(|| cut(sum));
        }
        let (positive, negative) = (larger(self.0, other.0), larger(-self.0, -other.0));
        let top_bit = f64::from_bits(larger(positive, negative).to_bits() & EXPONENT_BITS);
        let (half, rounder) = (top_bit * (NEARLY_HALF * LAST_BIT), top_bit * (ROUNDER * LAST_BIT));
        let sum = (positive - half + rounder) - (negative - half + rounder);
        Some(if sum.abs() < SMALLEST { Real::ZERO } else { Real(sum) })
    }

    #[inline(always)]
    pub(crate) fn minus(self, other: Real) -> Option<Real> {
        self.plus(other.negated())
    }

    #[inline(always)]
    pub(crate) fn times(self, other: Real) -> Option<Real> {
        Real::chop(self.0 * other.0)
    }

    /// Divides, or returns `None` on overflow or division by zero. As in Level I, `0/0` is 0.
    #[inline(always)]
    pub(crate) fn over(self, other: Real) -> Option<Real> {
        Real::chop(self.0 / other.0).or((self.0 == 0.0).then_some(self))
    }

    #[inline(always)]
    pub(crate) fn negated(self) -> Real {
        Real(0.0 - self.0)
    }

    #[inline(always)]
    pub(crate) fn absolute(self) -> Real {
        Real(self.0.abs())
    }

    /// Rounds down, as INT does. `None` if the absolute value is 32768 or more.
    #[inline(always)]
    pub(crate) fn to_integer(self) -> Option<i32> {
        self.floor().map(Real::count)
    }

    /// As [`Self::to_integer`], but the result stays a [`Real`].
    #[inline(always)]
    pub(crate) fn floor(self) -> Option<Real> {
        let nearest = self.0 + ROUNDER - ROUNDER;
        (self.0.abs() < 32768.0).then_some(Real(nearest - if nearest > self.0 { 1.0 } else { 0.0 }))
    }

    /// Rounds down, saturating at the limits of `i16`.
    #[inline]
    pub(crate) fn clamped(self) -> i32 {
        self.to_integer().unwrap_or(if self.0 < 0.0 { i16::MIN } else { i16::MAX }.into())
    }

    /// Rounds down for use as a subscript. `None` unless the value is in `0..32768`. The caller may
    /// add an integer offset afterwards, with the same result as adding it first.
    #[inline(always)]
    pub(crate) fn index(self) -> Option<u32> {
        // Compared as bits, every negative number is above every positive number.
        (self.0.to_bits() < 32768f64.to_bits()).then_some(low_bits(self.0 - NEARLY_HALF + ROUNDER))
    }

    /// An integer with the sign of `self - other`, which is 0 only if the two are equal.
    #[inline(always)]
    pub(crate) fn order(self, other: Real) -> i32 {
        ((self.0 - other.0).to_bits() >> 32) as i32
    }

    /// The value as an integer, if there is no fraction and the absolute value is below 32768.
    #[inline(always)]
    pub(crate) fn as_integer(self) -> Option<i32> {
        let count = self.count() as i16;
        let is_exact = f64::from(count).to_bits() == self.0.to_bits();
        (is_exact && count != i16::MIN).then_some(count.into())
    }

    /// Converts a value that is known to be an integer.
    #[inline(always)]
    pub(crate) fn count(self) -> i32 {
        low_bits(self.0 + ROUNDER) as i32
    }

    /// Adds a FOR loop's step to a counter that is known to be an integer.
    #[inline(always)]
    pub(crate) fn stepped(self, step: i32) -> Real {
        Real(self.0 + f64::from(step))
    }

    /// The value as generated C stores it in a `long`: 8 bits of exponent and 23 of fraction, all
    /// negated for a negative value.
    pub(crate) fn packed(self) -> i32 {
        let size = (self.0.abs().to_bits().saturating_sub((SMALLEST / 2.0).to_bits()) >> SPARE_BITS)
            as i32;
        if self.0 < 0.0 { -size } else { size }
    }
}

#[inline(always)]
fn cut(exact: f64) -> Real {
    Real(f64::from_bits(exact.to_bits() >> SPARE_BITS << SPARE_BITS))
}

/// The maximum of two values. `f64::max` is slower, because it checks for NaN.
#[inline(always)]
fn larger(left: f64, right: f64) -> f64 {
    if left > right { left } else { right }
}

const fn two_to_the(power: i64) -> f64 {
    f64::from_bits(((1023 + power) as u64) << 52)
}

/// Extracts the integer from `x + ROUNDER`. An `as` cast would be slower, because it saturates.
#[inline(always)]
fn low_bits(rounded: f64) -> u32 {
    rounded.to_bits() as u32
}

impl From<Real> for Number {
    #[inline(always)]
    fn from(value: Real) -> Number {
        Number::from_float(value.0)
    }
}

/// Converts an integer of at most 24 bits.
impl From<i32> for Real {
    #[inline(always)]
    fn from(value: i32) -> Real {
        Real(value.into())
    }
}

impl From<Real> for f64 {
    #[inline(always)]
    fn from(value: Real) -> f64 {
        value.0
    }
}

#[cfg(test)]
mod tests;
