//! The semantics of the operators, for constant folding and the VM's slow path.

use crate::base::{
    fault::FaultKind,
    kind::SyntaxKind,
    number::Number,
    numbers::{NumberKind, Representation},
    real::Real,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    /// A comparison, which gives 1 or 0.
    Compare(Relation),
}

impl Operator {
    pub(crate) fn apply(
        self,
        left: i32,
        right: i32,
        numbers: NumberKind,
    ) -> Result<i32, FaultKind> {
        let result = match self {
            Operator::Compare(relation) => Some(relation.holds(left, right).into()),
            Operator::Add => numbers.add(left, right),
            Operator::Subtract => numbers.subtract(left, right),
            Operator::Multiply => numbers.multiply(left, right),
            Operator::Divide if right == 0 => return Err(FaultKind::DivisionByZero),
            Operator::Divide => numbers.divide(left, right),
            Operator::Power => match (left, u32::try_from(right)) {
                (_, Ok(exponent)) => left.checked_pow(exponent).and_then(|it| numbers.fit(it)),
                // A negative exponent is an integer division: Toy's `2^-1` is 0.
                (0, _) => return Err(FaultKind::DivisionByZero),
                (1 | -1, _) => Some(left.pow(right.unsigned_abs())),
                _ => Some(0),
            },
        };
        result.ok_or(FaultKind::Overflow)
    }

    /// As [`Self::apply`], for any kind of number.
    pub(crate) fn apply_to_numbers(
        self,
        left: Number,
        right: Number,
        numbers: NumberKind,
    ) -> Result<Number, FaultKind> {
        match numbers.representation() {
            Representation::Short | Representation::Long => {
                self.apply(left.saturated(), right.saturated(), numbers).map(Number::from)
            }
            Representation::Real => {
                self.apply_to_reals(Real::exactly(left), Real::exactly(right)).map(Number::from)
            }
        }
    }

    /// The mathematical result of `+`, `-`, `*` or a whole `/`, whatever its size.
    pub(crate) fn exact(self, left: i32, right: i32) -> Option<i64> {
        let (left, right) = (i64::from(left), i64::from(right));
        match self {
            Operator::Add => Some(left + right),
            Operator::Subtract => Some(left - right),
            Operator::Multiply => Some(left * right),
            Operator::Divide => left.checked_div(right),
            Operator::Power | Operator::Compare(_) => None,
        }
    }

    /// Level I has no power operator.
    fn apply_to_reals(self, left: Real, right: Real) -> Result<Real, FaultKind> {
        let result = match self {
            Operator::Compare(relation) => Some(i32::from(relation.holds(left, right)).into()),
            Operator::Add => left.plus(right),
            Operator::Subtract => left.minus(right),
            Operator::Multiply => left.times(right),
            Operator::Divide => left.over(right),
            Operator::Power => None,
        };
        result.ok_or(if right == Real::ZERO {
            FaultKind::DivisionByZero
        } else {
            FaultKind::Overflow
        })
    }

    pub(crate) fn is_product(self) -> bool {
        matches!(self, Operator::Multiply | Operator::Divide)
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
    pub(crate) fn of(kind: SyntaxKind) -> Option<Relation> {
        Some(match kind {
            SyntaxKind::Equal => Relation::Equal,
            SyntaxKind::NotEqual => Relation::NotEqual,
            SyntaxKind::Less => Relation::Less,
            SyntaxKind::LessEqual => Relation::LessEqual,
            SyntaxKind::Greater => Relation::Greater,
            SyntaxKind::GreaterEqual => Relation::GreaterEqual,
            _ => return None,
        })
    }

    /// The opposite relation: `<` becomes `>=`.
    pub(crate) fn negated(self) -> Relation {
        match self {
            Relation::Equal => Relation::NotEqual,
            Relation::NotEqual => Relation::Equal,
            Relation::Less => Relation::GreaterEqual,
            Relation::LessEqual => Relation::Greater,
            Relation::Greater => Relation::LessEqual,
            Relation::GreaterEqual => Relation::Less,
        }
    }

    /// The relation with its operands swapped: `<` becomes `>`.
    pub(crate) fn mirrored(self) -> Relation {
        match self {
            Relation::Less => Relation::Greater,
            Relation::LessEqual => Relation::GreaterEqual,
            Relation::Greater => Relation::Less,
            Relation::GreaterEqual => Relation::LessEqual,
            other => other,
        }
    }

    pub(crate) fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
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
