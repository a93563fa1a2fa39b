//! Inlining and strength reduction: replaces single instructions with faster equivalents.

use super::{Argument, ByConstant, Bytecode, Cold, Op, Operands, Test, ZERO};
use crate::{lowered::Relation, spec::builtin::Instruction};

impl Bytecode {
    /// Replaces a call such as `ABS(A)` with the dedicated instruction that the builtin's
    /// descriptor names.
    pub(super) fn inlined(&self, op: Op) -> Op {
        let inlined = match op {
            Op::Apply { builtin, operands } => {
                builtin.instruction.and_then(|it| named(it, operands))
            }
            Op::Cold(Cold::Builtin { call, .. }) => {
                let call = &self.calls[call as usize];
                let [left, right] = [0, 1].map(|index| match call.arguments.get(index) {
                    Some(&Argument::Number(register)) => register,
                    _ => ZERO,
                });
                let operands = Operands { to: call.to, left, right };
                call.builtin.instruction.and_then(|it| named(it, operands))
            }
            _ => None,
        };
        inlined.unwrap_or(op)
    }

    /// Specialises for a constant operand: `A/10` becomes a multiplication, and Pittman's
    /// `USR(276,A)` a peek. This runs after idiom recognition, which matches only the general
    /// forms.
    pub(super) fn specialised(&self, op: Op) -> Op {
        let by_constant = |it: Operands| {
            let divisor = self.constant(it.right).filter(|_| !self.numbers().has_fractions())?;
            ByConstant::new(it.to, it.left, divisor.try_into().ok()?)
        };
        let special = match op {
            Op::Divide(it) => by_constant(it).map(Op::DivideBy),
            Op::Remainder(it) => by_constant(it).map(Op::RemainderBy),
            Op::Modulus(it) => by_constant(it).map(Op::ModulusBy),
            Op::PeekOrPoke { to, arguments: [[routine, ZERO], address, value] } => {
                let known = self.listing.rules().memory.as_ref().zip(self.constant(routine));
                known.and_then(|(map, routine)| match value {
                    _ if map.peek.contains(&routine) => Some(Op::Peek { to, address }),
                    [value, ZERO] if map.poke.contains(&routine) => {
                        Some(Op::Poke { to, address, value })
                    }
                    _ => None,
                })
            }
            _ => None,
        };
        special.unwrap_or(op)
    }
}

fn named(instruction: Instruction, operands: Operands) -> Option<Op> {
    let Operands { to, left: from, .. } = operands;
    Some(match instruction {
        Instruction::Absolute => Op::Absolute { to, from },
        Instruction::ToInteger => Op::ToInteger { to, from },
        Instruction::Clamp(low, high) => Op::Clamp { to, from, low, high },
        Instruction::Modulus => Op::Modulus(operands),
        Instruction::Random => Op::Random { to, range: from },
        Instruction::Step16(multiplier, increment) => Op::Step16 { to, multiplier, increment },
        Instruction::LoadByte => Op::LoadByte { to, address: from },
        Instruction::StoreByte => Op::StoreByte { address: from, value: operands.right },
        Instruction::TextEnd => Op::TextEnd { to },
        Instruction::Do(deepest) => Op::Do { deepest },
        Instruction::Until => Op::Until { value: from, test: Test::new(Relation::NotEqual, ZERO) },
        Instruction::PeekOrPoke => return None,
    })
}
