//! A dialect's arithmetic: the size of its numbers, and what happens on overflow.

use crate::base::real::Real;

/// A dialect's number type. The VM's dispatch loop is monomorphised for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NumberKind {
    /// Signed 16 bits. `32767+1` is an error (Toy, Walker).
    Checked,
    /// As `Checked`, but `*` and `/` work on absolute values, so `-16384*2` overflows too (Palo
    /// Alto).
    CheckedMagnitude,
    /// Signed 16 bits. `32767+1` is -32768 (Allison, Pittman, TBX, NIBL).
    Wrapping,
    /// Unsigned 8 bits. `255+1` is 0 (MINOL).
    Bytes,
    /// Floating point, as [`Real`] (Level I). Where an integer is needed, a value is rounded down
    /// to 16 bits.
    Real,
}

impl NumberKind {
    pub(crate) fn faults(self) -> bool {
        !matches!(self, NumberKind::Wrapping | NumberKind::Bytes)
    }

    pub(crate) fn is_real(self) -> bool {
        self == NumberKind::Real
    }

    /// Wraps an exact integer result to the dialect's size, or returns `None` if it overflows.
    #[inline(always)]
    pub(crate) fn fit(self, exact: i32) -> Option<i32> {
        let narrowed = i32::from(exact as i16);
        match self {
            NumberKind::Wrapping => Some(narrowed),
            NumberKind::Bytes => Some(exact & 0xff),
            _ => (narrowed == exact).then_some(exact),
        }
    }

    /// As [`Self::fit`], for the result of `*` or `/`.
    #[inline(always)]
    pub(crate) fn fit_product(self, exact: i32) -> Option<i32> {
        self.fit(exact).filter(|&it| self != NumberKind::CheckedMagnitude || it != i16::MIN.into())
    }

    /// Truncates a value that arithmetic did not produce, such as a constant, to a variable's size.
    #[inline]
    pub(crate) fn narrow(self, value: i16) -> i16 {
        if self == NumberKind::Bytes { value & 0xff } else { value }
    }

    /// Converts a host's value to this number type, truncating toward zero. `None` if out of range.
    pub(crate) fn holding(self, value: f64) -> Option<Real> {
        let whole = value as i16;
        match self {
            NumberKind::Real => Real::chop(value),
            _ => (f64::from(self.narrow(whole)) == value.trunc()).then(|| whole.into()),
        }
    }
}
