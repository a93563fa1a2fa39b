//! Neighbours that run with one dispatch, and each still have their whole effect.

use super::{Bytecode, Op, Operands, Register, Test, ZERO, fuse::is_temporary};
use crate::base::numbers::NumberKind;

impl Bytecode {
    /// `end` is the plain address after the second instruction.
    pub(super) fn sequence(&self, first: Op, second: Op, end: u32) -> Option<Op> {
        match (first, second) {
            (_, Op::Branch { value, test, target })
                if let Some(op) = self.branch_on(first, value, test, target) =>
            {
                Some(op)
            }
            (Op::Branch { value, test, target }, _) if target == end => {
                Some(Op::AddUnless { sum: self.as_sum(second)?, value, test })
            }
            (Op::LoadElement(other), Op::ElementBranch { element, test, target }) => {
                let compares_them = test.other == other.value
                    && is_temporary(other.value)
                    && is_temporary(element.value);
                (compares_them && element.subscript != other.value).then_some(Op::ElementsBranch {
                    element,
                    other,
                    test,
                    target,
                })
            }
            (_, Op::Call { target }) => Some(Op::AddThenCall { sum: self.as_sum(first)?, target }),
            (_, Op::Return) => Some(Op::AddThenReturn(self.as_sum(first)?)),
            _ => None,
        }
    }

    /// Comes last, since it would keep either addition from a better neighbour.
    pub(super) fn two_sums(&self, first: Op, second: Op, _end: u32) -> Option<Op> {
        Some(Op::AddTwice(self.as_sum(first)?, self.as_sum(second)?))
    }

    /// An operation, and a branch that has its result on either side.
    fn branch_on(&self, first: Op, value: Register, test: Test, target: u32) -> Option<Op> {
        let of = |result| {
            if result == value {
                Some(test)
            } else {
                (result == test.other).then(|| test.mirrored(value))
            }
        };
        Some(match first {
            Op::Subtract(operands) => {
                Op::DifferenceBranch { operands, test: of(operands.to)?, target }
            }
            Op::Multiply(operands) => {
                Op::ProductBranch { operands, test: of(operands.to)?, target }
            }
            Op::RoundDown(operands) => {
                Op::RoundedBranch { operands, test: of(operands.to)?, target }
            }
            Op::LoadElement(element) => {
                Op::ElementBranch { element, test: of(element.value)?, target }
            }
            Op::LoadElement2d(cell) => Op::Element2dBranch { cell, test: of(cell.value)?, target },
            Op::Peek { to, address } => Op::PeekBranch { to, address, test: of(to)?, target },
            Op::RemainderBy(by) => Op::RemainderBranch { by, test: of(by.to)?, target },
            Op::ModulusBy(by) => Op::ModulusBranch { by, test: of(by.to)?, target },
            _ => {
                let operands = self.as_sum(first)?;
                Op::SumBranch { operands, test: of(operands.to)?, target }
            }
        })
    }

    /// One addition serves for several instructions, and so keeps the sequences few.
    fn as_sum(&self, op: Op) -> Option<Operands> {
        match op {
            Op::Add(operands) => Some(operands),
            Op::Move { to, from } => Some(Operands { to, left: from, right: ZERO }),
            // If the sum overflows, the plain instruction takes over and leaves the loop.
            Op::Advance { counter, step, .. }
                if self.listing.rules().execution.numbers == NumberKind::Checked =>
            {
                Some(Operands { to: counter, left: counter, right: step })
            }
            _ => None,
        }
    }
}
