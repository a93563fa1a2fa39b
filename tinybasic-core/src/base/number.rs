//! A value of any kind of number.

/// A number of any [kind](super::numbers::NumberKind), exactly. Constants, the slow path and the
/// host's API carry this, so that they need not know the kind. Never NaN, infinite or negative zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct Number(f64);

impl Eq for Number {}

impl Number {
    pub(crate) const ZERO: Number = Number(0.0);

    /// Wraps a float that a kind of number has already rounded and checked.
    pub(super) fn from_float(value: f64) -> Number {
        Number(value)
    }

    pub(crate) fn negated(self) -> Number {
        Number(0.0 - self.0)
    }

    /// The value as an integer, if that is exact.
    pub(crate) fn as_integer(self) -> Option<i32> {
        Some(self.0 as i32).filter(|&it| f64::from(it) == self.0)
    }

    /// Rounds down, saturating at the limits of `i32`.
    #[inline]
    pub(crate) fn saturated(self) -> i32 {
        // `floor` is a library call on some processors, and most values are whole already.
        self.as_integer().unwrap_or_else(|| self.0.floor() as i32)
    }
}

impl From<i32> for Number {
    #[inline]
    fn from(value: i32) -> Number {
        Number(value.into())
    }
}

impl From<Number> for f64 {
    #[inline]
    fn from(value: Number) -> f64 {
        value.0
    }
}
