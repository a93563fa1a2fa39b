//! Numbers with fractions, as Level I has them: 24 bits that are cut toward zero, never rounded.
//!
//! Each is exactly an `f64`, whose result may stand for the exact one until it is cut.

mod text;

pub(crate) use self::text::literal_length;

/// Never NaN, infinite or a negative zero. Every `i16` is one too.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct Real(f64);

impl Eq for Real {}

/// The low bits of an `f64` that are always 0 here.
const SPARE_BITS: u64 = 53 - 24;
const EXPONENT_BITS: u64 = 0x7ff << 52;
/// The last bit of a number, as a share of its first.
const LAST_BIT: f64 = two_to_the(-23);
const SMALLEST: f64 = two_to_the(-128);
const PAST_LARGEST: f64 = two_to_the(127);
/// An `f64` of this size has no bits for a fraction, so a sum with it is rounded to a whole number.
const ROUNDER: f64 = 1.5 * two_to_the(52);
/// With this taken from a size of 24 bits, rounding it goes down.
const NEARLY_HALF: f64 = 0.5 - two_to_the(-25);

pub(crate) const TOO_LARGE: &str = "the value is too large: the limit is about 1.7E38";
pub(crate) const NOT_INTEGER: &str =
    "a value that is taken as a whole number must be less than 32768 in size";

impl Real {
    pub(crate) const ZERO: Real = Real(0.0);

    /// `None` if it is too large. One that is too small becomes 0.
    #[inline(always)]
    pub(crate) fn chop(exact: f64) -> Option<Real> {
        if (SMALLEST..PAST_LARGEST).contains(&exact.abs()) {
            return Some(cut(exact));
        }
        (exact.abs() < SMALLEST).then_some(Real::ZERO)
    }

    /// Each first loses the bits that lie below the larger's last.
    #[inline(always)]
    pub(crate) fn plus(self, other: Real) -> Option<Real> {
        // With like signs, cutting the sum loses just the same bits.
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

    /// 0 divided by 0 is 0.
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

    /// Rounded down, if its size is less than 32768.
    #[inline(always)]
    pub(crate) fn to_integer(self) -> Option<i16> {
        self.floor().map(|it| low_bits(it.0 + ROUNDER) as i16)
    }

    /// The same, as a number of this kind.
    #[inline(always)]
    pub(crate) fn floor(self) -> Option<Real> {
        let nearest = self.0 + ROUNDER - ROUNDER;
        (self.0.abs() < 32768.0).then_some(Real(nearest - if nearest > self.0 { 1.0 } else { 0.0 }))
    }

    /// Rounded down, or else the nearest `i16`.
    #[inline]
    pub(crate) fn clamped(self) -> i16 {
        self.to_integer().unwrap_or(if self.0 < 0.0 { i16::MIN } else { i16::MAX })
    }

    /// Rounded down, if it is neither negative nor 32768 or more. Adding a whole number first would
    /// give just that much more.
    #[inline(always)]
    pub(crate) fn index(self) -> Option<u32> {
        // As bits, a negative number is above all the others.
        (self.0.to_bits() < 32768f64.to_bits()).then_some(low_bits(self.0 - NEARLY_HALF + ROUNDER))
    }

    /// Has the sign of the difference, and is 0 only if the two are equal.
    #[inline(always)]
    pub(crate) fn order(self, other: Real) -> i32 {
        ((self.0 - other.0).to_bits() >> 32) as i32
    }

    /// If it is a whole number as it stands, and its size is less than 32768.
    #[inline(always)]
    pub(crate) fn as_integer(self) -> Option<i16> {
        let count = self.count() as i16;
        (Real::from(count).0.to_bits() == self.0.to_bits() && count != i16::MIN).then_some(count)
    }

    /// A loop's counter plus its step, which has at most 17 bits.
    #[inline(always)]
    pub(crate) fn counted(value: i32) -> Real {
        Real(value.into())
    }

    /// The way back, for a number that is known to be whole.
    #[inline(always)]
    pub(crate) fn count(self) -> i32 {
        low_bits(self.0 + ROUNDER) as i32
    }

    /// A whole counter after NEXT.
    #[inline(always)]
    pub(crate) fn stepped(self, step: i32) -> Real {
        Real(self.0 + f64::from(step))
    }

    /// As compiled C holds it: 8 bits of exponent and 23 of fraction, negated if it is negative.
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

/// `f64::max` would take longer, since it looks for NaN.
#[inline(always)]
fn larger(left: f64, right: f64) -> f64 {
    if left > right { left } else { right }
}

const fn two_to_the(power: i64) -> f64 {
    f64::from_bits(((1023 + power) as u64) << 52)
}

/// The whole number that [`ROUNDER`] was added to. A cast would check for much that cannot happen.
#[inline(always)]
fn low_bits(rounded: f64) -> u32 {
    rounded.to_bits() as u32
}

impl From<i16> for Real {
    #[inline(always)]
    fn from(value: i16) -> Real {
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
