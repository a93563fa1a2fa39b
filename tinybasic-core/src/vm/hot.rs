//! The hot loop. It runs the instructions that need only the machine, for as long as all goes well.
//!
//! At any other instruction, or one that cannot complete, it changes nothing and returns.

use super::machine::Machine;
use crate::{
    bytecode::{NO_TARGET, Op, Operands},
    dialect::rules::Overflow,
    lowered::Operator,
};

/// The parts of the code that the loop reads.
pub(super) struct HotCode<'a> {
    pub(super) ops: &'a [Op],
    pub(super) jump_table: &'a [u32],
    pub(super) choices: &'a [i16],
}

impl Machine {
    /// Runs from `address` and returns where it stopped. Each jump takes one from `fuel`, which
    /// must not be 0, and the jump that takes the last is the last thing done.
    #[inline(never)]
    pub(super) fn run<const WRAP: bool>(
        &mut self,
        code: &HotCode,
        mut address: usize,
        fuel: &mut u32,
    ) -> usize {
        let (ops, mut left) = (code.ops, *fuel);
        macro_rules! register {
            ($register:expr) => {
                self.registers[usize::from($register)]
            };
        }
        macro_rules! or_leave {
            ($option:expr) => {
                match $option {
                    Some(value) => value,
                    None => break,
                }
            };
        }
        macro_rules! fit {
            ($value:expr) => {{
                let value: i32 = $value;
                if !WRAP && i32::from(value as i16) != value {
                    break;
                }
                i32::from(value as i16)
            }};
        }
        macro_rules! jump {
            ($target:expr) => {{
                address = $target as usize;
                left -= 1;
                if left == 0 {
                    break;
                }
                continue;
            }};
        }
        macro_rules! call {
            ($target:expr) => {{
                *or_leave!(self.calls.get_mut(self.depth)) = address as u32 + 1;
                self.depth += 1;
                jump!($target)
            }};
        }
        macro_rules! look_up {
            ($label:expr) => {
                *or_leave!(
                    code.jump_table.get(usize::from($label as u16)).filter(|&&it| it != NO_TARGET)
                )
            };
        }
        macro_rules! element {
            ($array:expr, $subscript:expr, $offset:expr) => {
                *or_leave!(
                    or_leave!(self.arrays.vectors.get_mut(usize::from($array)))
                        .get_mut(register!($subscript).wrapping_add($offset) as usize)
                )
            };
        }

        while let Some(op) = ops.get(address) {
            match *op {
                Op::Nop => {}
                Op::Constant { to, value } => register!(to) = value.into(),
                Op::Move { to, from } => register!(to) = register!(from),
                Op::Negate { to, from } => register!(to) = fit!(-register!(from)),
                Op::Abs { to, from } => register!(to) = fit!(register!(from).abs()),
                Op::Sign { to, from } => register!(to) = register!(from).signum(),
                Op::Add(Operands { to, left, right }) => {
                    register!(to) = fit!(register!(left) + register!(right))
                }
                Op::Subtract(Operands { to, left, right }) => {
                    register!(to) = fit!(register!(left) - register!(right))
                }
                Op::Multiply(Operands { to, left, right }) => {
                    register!(to) = fit!(register!(left) * register!(right))
                }
                Op::Divide(Operands { to, left, right }) => {
                    register!(to) = fit!(or_leave!(register!(left).checked_div(register!(right))));
                }
                Op::Power(Operands { to, left, right }) => {
                    let power =
                        Operator::Power.apply(self.get(left), self.get(right), Overflow::Fault);
                    register!(to) = or_leave!(power.ok()).into();
                }

                Op::Jump { target } => jump!(target),
                Op::Branch { test, target } => {
                    if test.holds(register!(test.left), register!(test.right)) {
                        jump!(target)
                    }
                }
                Op::Call { target } => call!(target),
                Op::JumpToLabel { label } => jump!(look_up!(register!(label))),
                Op::CallLabel { label } => {
                    let target = look_up!(register!(label));
                    call!(target)
                }
                Op::Return => {
                    let target = *or_leave!(self.calls.get(self.depth.wrapping_sub(1)));
                    self.depth -= 1;
                    jump!(target)
                }
                Op::CheckCallRoom => _ = or_leave!(self.calls.get(self.depth)),
                Op::Choose { to, selector, first, count, target } => {
                    let index = (register!(selector) - 1) as u32;
                    if index >= count {
                        jump!(target)
                    }
                    register!(to) =
                        i32::from(*or_leave!(code.choices.get((first + index) as usize)));
                }

                Op::Advance { counter, step, target } => {
                    let next = register!(counter) + register!(step);
                    if i32::from(next as i16) != next {
                        jump!(target)
                    }
                    register!(counter) = next;
                }
                Op::Remaining { operands: Operands { to, left, right }, step } => {
                    let ahead = (register!(left) - register!(right)).signum();
                    register!(to) = if register!(step) < 0 { -ahead } else { ahead };
                }
                Op::CloseLoop { counter } => {
                    let (open, old) = (*or_leave!(self.loops.last()), register!(counter));
                    register!(counter) = fit!(old + 1);
                    if old < open.limit {
                        jump!(open.body)
                    }
                    self.loops.pop();
                }

                Op::LoadElement { to, array, subscript, offset } => {
                    register!(to) = i32::from(element!(array, subscript, offset));
                }
                Op::StoreElement { from, array, subscript, offset } => {
                    element!(array, subscript, offset) = register!(from) as i16;
                }
                Op::LoadCell { to, array, row, column } => {
                    register!(to) = i32::from(*or_leave!(self.arrays.cell(
                        array,
                        register!(row),
                        register!(column)
                    )));
                }
                Op::StoreCell { from, array, row, column } => {
                    *or_leave!(self.arrays.cell(array, register!(row), register!(column))) =
                        register!(from) as i16;
                }

                Op::Random { to, range } => {
                    register!(to) =
                        self.random.below(or_leave!(Some(register!(range)).filter(|&it| it > 0)));
                }
                Op::StepSeed { to } => register!(to) = self.random.step_seed(),
                Op::ReduceSeed(Operands { to, left, right }) => {
                    register!(to) = or_leave!(register!(left).checked_rem(register!(right))).abs();
                }
                Op::Usr { to, address, x, a } => {
                    register!(to) = or_leave!(self.peek_or_poke(
                        register!(address),
                        register!(x),
                        register!(a)
                    ));
                }
                _ => break,
            }
            address += 1;
        }
        *fuel = left;
        address
    }
}
