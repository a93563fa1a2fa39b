//! The kinds of number that a dialect may have.

use crate::base::real::Real;

/// The hot loop is compiled once for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NumberKind {
    /// 16 bits, checked.
    Checked,
    /// The same, but products and quotients are worked out by size, and so cannot be -32768.
    CheckedMagnitude,
    /// 16 bits, wrapping.
    Wrapping,
    /// 8 bits with no sign, wrapping.
    Bytes,
    /// Each is a [`Real`]. Where a whole number is due, it is rounded down to 16 bits.
    Real,
}

impl NumberKind {
    pub(crate) fn faults(self) -> bool {
        !matches!(self, NumberKind::Wrapping | NumberKind::Bytes)
    }

    pub(crate) fn is_real(self) -> bool {
        self == NumberKind::Real
    }

    /// A whole result as the dialect keeps it.
    #[inline(always)]
    pub(crate) fn fit(self, exact: i32) -> Option<i32> {
        let narrowed = i32::from(exact as i16);
        match self {
            NumberKind::Wrapping => Some(narrowed),
            NumberKind::Bytes => Some(exact & 0xff),
            _ => (narrowed == exact).then_some(exact),
        }
    }

    /// As `fit`, for a product or a quotient.
    #[inline(always)]
    pub(crate) fn fit_product(self, exact: i32) -> Option<i32> {
        self.fit(exact).filter(|&it| self != NumberKind::CheckedMagnitude || it != i16::MIN.into())
    }

    /// A value from outside the arithmetic, as a variable would hold it.
    #[inline]
    pub(crate) fn narrow(self, value: i16) -> i16 {
        if self == NumberKind::Bytes { value & 0xff } else { value }
    }

    /// A host's value, cut toward zero to one of this kind. `None` if it is out of range.
    pub(crate) fn holding(self, value: f64) -> Option<Real> {
        let whole = value as i16;
        match self {
            NumberKind::Real => Real::chop(value),
            _ => (f64::from(self.narrow(whole)) == value.trunc()).then(|| whole.into()),
        }
    }
}
