//! What the operators mean.

use crate::{FaultKind, rules::Overflow};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

impl Operator {
    pub(crate) fn apply(self, left: i16, right: i16, overflow: Overflow) -> Result<i16, FaultKind> {
        let (left, right) = (i32::from(left), i32::from(right));
        let exact = match self {
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide => left.checked_div(right).ok_or(FaultKind::DivisionByZero)?,
            Operator::Power => match (left, u32::try_from(right)) {
                (_, Ok(exponent)) => left.checked_pow(exponent).ok_or(FaultKind::Overflow)?,
                // A negative power is a division, and truncates as one.
                (0, _) => return Err(FaultKind::DivisionByZero),
                (1 | -1, _) => left.pow(right.unsigned_abs()),
                _ => 0,
            },
        };
        match overflow {
            Overflow::Wrap => Ok(exact as i16),
            Overflow::Fault => i16::try_from(exact).map_err(|_| FaultKind::Overflow),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

impl Relation {
    pub(crate) fn holds(self, left: i16, right: i16) -> bool {
        match self {
            Relation::Equal => left == right,
            Relation::NotEqual => left != right,
            Relation::Less => left < right,
            Relation::LessEqual => left <= right,
            Relation::Greater => left > right,
            Relation::GreaterEqual => left >= right,
        }
    }
}
