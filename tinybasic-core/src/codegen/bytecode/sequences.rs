//! Superinstructions for adjacent statements, such as `I=I+1` and `IF I<N`. Each half keeps its
//! full effect, and only a dispatch is saved.

use super::{Bytecode, Comparison, Op, Operands, Register, Test, ZERO, fuse::is_temporary};

impl Bytecode {
    /// Fuses two adjacent instructions, if there is a superinstruction for them. `end` is the
    /// baseline address after the pair.
    pub(super) fn sequence(&self, first: Op, second: Op, end: u32) -> Option<Op> {
        match (first, second) {
            (_, Op::Branch { value, test, target })
                if let Some(op) = self.branch_on(first, value, test, target) =>
            {
                Some(op)
            }
            (Op::Branch { .. }, Op::Branch { .. }) => self.jump_outside_range(first, second),
            (Op::Branch { value, test, target }, _) if target == end => {
                Some(Op::AddUnless { sum: self.as_sum(second)?, value, test })
            }
            (Op::SumBranch { operands: first, test, target }, _) if target == end => {
                let sum = self.as_sum(second)?;
                Some(Op::AddThenAddUnless { first, sum, value: first.to, test })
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

    /// Fuses pairs such as `A=A+1` and `B=B+2`. This pass runs last, because either half may fuse
    /// more profitably with its other neighbour.
    pub(super) fn last_pairs(&self, first: Op, second: Op, _end: u32) -> Option<Op> {
        Some(match (first, second) {
            (Op::StoreElement(element), Op::StepLoop { counter }) => {
                Op::StoreThenStep { element, counter }
            }
            (Op::Poke { to, address, value }, Op::StepLoop { counter }) if is_temporary(to) => {
                Op::PokeThenStep { address, value, counter }
            }
            (Op::StoreElement(element), Op::SumBranch { operands, test, target }) => {
                Op::StoreThenSumBranch { element, operands, test, target }
            }
            (
                Op::Branch { value, test, target },
                Op::Branch { value: other, test: next_test, target: next_target },
            ) => Op::BranchTwice {
                first: Comparison::new(value, test)?,
                second: Comparison::new(other, next_test)?,
                targets: [target, next_target],
            },
            (_, Op::AddUnless { sum, value, test }) => {
                Op::AddThenAddUnless { first: self.as_sum(first)?, sum, value, test }
            }
            (_, Op::SumBranch { operands, test, target }) => {
                Op::AddThenSumBranch { first: self.as_sum(first)?, operands, test, target }
            }
            (_, Op::DifferenceBranch { operands, test, target }) => {
                Op::AddThenDifferenceBranch { first: self.as_sum(first)?, operands, test, target }
            }
            (_, Op::Until { value, test }) => {
                Op::SumUntil { sum: self.as_sum(first)?, value, test }
            }
            _ => Op::AddTwice(self.as_sum(first)?, self.as_sum(second)?),
        })
    }

    /// Fuses an operation with a branch that tests its result, on either side: `IF A*B>C` or
    /// `IF C<A*B`.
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

    /// Expresses `op` as an addition, so that `A=B` and `NEXT I` need no superinstructions of their
    /// own.
    fn as_sum(&self, op: Op) -> Option<Operands> {
        match op {
            Op::Add(operands) => Some(operands),
            Op::Move { to, from } => Some(Operands { to, left: from, right: ZERO }),
            // If the sum overflows, the VM deoptimises, and the baseline instruction leaves the
            // loop.
            Op::Advance { counter, step, .. } if self.numbers().faults() => {
                Some(Operands { to: counter, left: counter, right: step })
            }
            _ => None,
        }
    }
}
