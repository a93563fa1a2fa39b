//! The operand types of instructions.

use std::ops::RangeInclusive;

use super::{Register, ZERO};
use crate::{base::limits, lowered::Relation, spec::builtin::Descriptor};

/// The most operands of one instruction, and so the most arguments of a builtin.
pub(crate) const MOST_OPERANDS: usize = limits::WORD_ARGUMENTS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operands {
    pub(crate) to: Register,
    pub(crate) left: Register,
    pub(crate) right: Register,
}

/// A call of a builtin that runs on the slow path.
#[derive(Clone, Debug)]
pub(crate) struct BuiltinCall {
    pub(crate) builtin: Descriptor,
    /// The index into the host's words, if the builtin is one of those.
    pub(crate) host: Option<u16>,
    pub(crate) arguments: Box<[Argument]>,
    /// The register for the result, if there is one.
    pub(crate) to: Register,
}

#[derive(Clone, Debug)]
pub(crate) enum Argument {
    Number(Register),
    Text(Box<str>),
}

/// An element of a one-dimensional array, and the register that it is loaded into or stored from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(Rust, packed)]
pub(crate) struct Element {
    pub(crate) value: Register,
    pub(crate) array: u8,
    pub(crate) subscript: Register,
    /// Added to the subscript to give an index from 0. The optimiser also folds in the `+1` of
    /// `A(I+1)`.
    pub(crate) offset: i16,
}

/// As [`Element`], in two dimensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Element2d {
    pub(crate) value: Register,
    pub(crate) array: u8,
    pub(crate) row: Register,
    pub(crate) column: Register,
}

/// The second half of a fused instruction: `to = value * scale + base`. With the constants 1, -1
/// and 0, this also covers a lone addition, subtraction or multiplication.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MultiplyAdd {
    pub(crate) to: Register,
    pub(crate) scale: Register,
    pub(crate) base: Register,
}

/// A division by a constant, such as `A/10`, done as a multiplication by the reciprocal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ByConstant {
    pub(crate) to: Register,
    pub(crate) from: Register,
    pub(crate) divisor: i16,
    /// 2³² / `divisor`, rounded up, which gives exact quotients for all 16-bit values.
    reciprocal: u32,
}

impl ByConstant {
    pub(crate) fn new(to: Register, from: Register, divisor: i16) -> Option<ByConstant> {
        let reciprocal = (divisor > 1).then(|| ((1 << 32) / i64::from(divisor) + 1) as u32)?;
        Some(ByConstant { to, from, divisor, reciprocal })
    }

    /// Divides, truncating toward zero. The shift rounds down, so a negative quotient is corrected
    /// by 1.
    #[inline(always)]
    pub(crate) fn quotient(&self, value: i32) -> i32 {
        ((i64::from(value) * i64::from(self.reciprocal)) >> 32) as i32 - (value >> 31)
    }
}

/// `value * scale + base`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scaled {
    pub(crate) value: Register,
    pub(crate) scale: Register,
    pub(crate) base: Register,
}

/// Compares a value with a register.
///
/// The comparison is one unsigned range check on the difference, so one instruction serves all six
/// relations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(Rust, packed)]
pub(crate) struct Test {
    pub(crate) other: Register,
    lowest: i32,
    width: u32,
}

impl Test {
    pub(crate) fn new(relation: Relation, other: Register) -> Test {
        const HALF: u32 = i32::MAX as u32;
        let range = |lowest, width| Test { other, lowest, width };
        match relation {
            Relation::Equal => range(0, 0),
            Relation::Greater => range(1, HALF),
            Relation::GreaterEqual => range(0, HALF),
            Relation::NotEqual => range(0, 0).negated(),
            Relation::LessEqual => range(1, HALF).negated(),
            Relation::Less => range(0, HALF).negated(),
        }
    }

    /// Tests whether a 16-bit value is in `range`. `None` if the range is empty.
    pub(crate) fn within(range: RangeInclusive<i32>) -> Option<Test> {
        let width = u32::try_from(range.end() - range.start()).ok()?;
        Some(Test { other: ZERO, lowest: *range.start(), width })
    }

    /// The 16-bit values that pass when compared with `other`. `None` if there are none, or if
    /// they are on both sides of a gap, as for `A<>5`.
    pub(crate) fn passing(self, other: i32) -> Option<RangeInclusive<i32>> {
        let (lowest, highest) = (i64::from(i16::MIN), i64::from(i16::MAX));
        let low = i64::from(self.lowest) + i64::from(other);
        let high = low + i64::from(self.width);
        let wraps_round = high - (1 << 32) >= lowest;
        (!wraps_round && low <= highest && high >= lowest)
            .then(|| low.max(lowest) as i32..=high.min(highest) as i32)
    }

    pub(crate) fn negated(self) -> Test {
        let lowest = self.lowest.wrapping_add_unsigned(self.width).wrapping_add(1);
        Test { lowest, width: !self.width - 1, ..self }
    }

    /// The same comparison with its operands swapped: `A<B` becomes `B>A`.
    pub(crate) fn mirrored(self, other: Register) -> Test {
        Test { other, lowest: self.lowest.wrapping_add_unsigned(self.width).wrapping_neg(), ..self }
    }

    #[inline(always)]
    pub(crate) fn holds(&self, value: i32, other: i32) -> bool {
        value.wrapping_sub(other).wrapping_sub(self.lowest) as u32 <= self.width
    }
}

/// A [`Test`] and the register that it tests, in few enough bytes for an instruction to hold two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(Rust, packed)]
pub(crate) struct Comparison {
    pub(crate) value: Register,
    pub(crate) other: Register,
    lowest: u8,
    width: u32,
}

impl Comparison {
    /// `A<B` is stored as `B>A`, whose range starts at 0 or 1.
    pub(crate) fn new(value: Register, test: Test) -> Option<Comparison> {
        let compact = |(value, Test { other, lowest, width })| {
            Some(Comparison { value, other, lowest: u8::try_from(lowest).ok()?, width })
        };
        [(value, test), (test.other, test.mirrored(value))].into_iter().find_map(compact)
    }

    #[inline(always)]
    pub(crate) fn test(&self) -> Test {
        Test { other: self.other, lowest: self.lowest.into(), width: self.width }
    }
}
