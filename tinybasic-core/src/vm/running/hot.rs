//! The hot loop: the VM's dispatch loop for instructions that need only the [`Machine`], with no
//! I/O.
//!
//! At any other instruction, or at one that would fault, the loop changes nothing and returns to
//! the slow path.

mod loops;
mod memory;
mod operands;
mod real;

use std::hint::{black_box, cold_path};

use self::operands::{compare, divided};
use crate::{
    base::numbers::{ForEachKind, Numbers, Representation},
    codegen::bytecode::{NO_TARGET, Op, Register, Test},
    lowered::Operator,
    spec::{
        builtin::Run,
        rules::{Counter, Loops, OpenLoop},
    },
    vm::state::machine::Machine,
};

/// The parts of the bytecode that the hot loop reads.
#[derive(Clone, Copy)]
pub(in crate::vm) struct HotCode<'a> {
    pub(in crate::vm) ops: &'a [Op],
    pub(in crate::vm) jump_table: &'a [u32],
    pub(in crate::vm) choices: &'a [i32],
    pub(in crate::vm) loops: &'a Option<Loops>,
}

impl HotCode<'_> {
    #[inline(always)]
    fn address_of<N: Numbers>(&self, label: i32) -> Option<u32> {
        let label = if N::KIND.has_headroom() { (label as u16).into() } else { label as usize };
        self.jump_table.get(label).copied().filter(|&it| it != NO_TARGET)
    }
}

/// A call of the hot loop, for whichever kind of number the machine has.
struct Start<'a> {
    machine: &'a mut Machine,
    code: &'a HotCode<'a>,
    at: Cursor,
}

impl ForEachKind for Start<'_> {
    type Output = Cursor;

    #[inline(always)]
    fn call<N: Numbers>(self) -> Cursor {
        match N::KIND.representation() {
            Representation::Short | Representation::Long => {
                self.machine.run_with::<N>(self.code, self.at)
            }
            Representation::Real => self.machine.run_with_reals::<N>(self.code, self.at),
        }
    }
}

/// The hot loop's program counter, and the number of jumps that it may still take.
struct Cursor {
    next: usize,
    fuel: u32,
}

impl Cursor {
    /// Jumps and spends one unit of fuel. Returns `None` if the fuel has run out.
    #[inline(always)]
    fn jump(&mut self, target: u32) -> Option<()> {
        (self.next, self.fuel) = (target as usize, self.fuel - 1);
        if self.fuel == 0 {
            cold_path();
            return None;
        }
        Some(())
    }

    #[inline(always)]
    fn jump_if(&mut self, holds: bool, target: &u32) -> Option<()> {
        if holds { self.jump(*target) } else { Some(()) }
    }
}

impl Machine {
    /// Runs from `address`, and returns the address at which it stopped. Each jump spends one unit
    /// of `fuel`, which must not start at 0. The loop stops just after the jump that spends the
    /// last unit.
    #[inline]
    pub(in crate::vm) fn run(&mut self, code: &HotCode, address: usize, fuel: &mut u32) -> usize {
        let at = Cursor { next: address, fuel: *fuel };
        let end = self.numbers.instantiate(Start { machine: self, code, at });
        *fuel = end.fuel;
        end.next
    }

    #[inline(never)]
    fn run_with<N: Numbers>(&mut self, code: &HotCode, start: Cursor) -> Cursor {
        self.note_innermost();
        // This keeps the seldom-used tables on the stack, where they take up no processor register.
        let (ops, code) = (code.ops, *code);
        black_box(&code);
        self.drive(
            ops,
            start,
            #[inline(always)]
            |it, op, at| it.perform::<N>(op, &code, at),
        )
    }

    #[inline(always)]
    fn drive(
        &mut self,
        ops: &[Op],
        mut at: Cursor,
        mut perform: impl FnMut(&mut Self, &Op, &mut Cursor) -> Option<()>,
    ) -> Cursor {
        while let Some(op) = ops.get(at.next) {
            at.next += 1;
            if perform(self, op, &mut at).is_none() {
                // If fuel is left, the instruction did not complete, so step back to it.
                at.next -= usize::from(at.fuel > 0);
                break;
            }
        }
        at
    }

    #[inline(always)]
    fn perform<N: Numbers>(&mut self, op: &Op, code: &HotCode, at: &mut Cursor) -> Option<()> {
        let (fit, add) = (|exact| N::KIND.fit(exact), |left, right| N::KIND.add(left, right));
        match op {
            Op::Nop => {}
            &Op::Constant { to, value } => self[to] = value,
            &Op::Move { to, from } => self[to] = self[from],
            &Op::Negate { to, from } => self[to] = N::KIND.subtract(0, self[from])?,

            Op::Add(it) => self[it.to] = self.sum::<N>(it)?,
            Op::Subtract(it) => self[it.to] = self.difference::<N>(it)?,
            Op::Multiply(it) => self[it.to] = self.product::<N>(it)?,
            Op::Divide(it) => self[it.to] = self.quotient::<N>(it)?,
            Op::Power(it) => {
                cold_path();
                self[it.to] = Operator::Power.apply(self[it.left], self[it.right], N::KIND).ok()?;
            }

            Op::Compare { to, value, test } => {
                self[*to] = self.passes::<N>(self[*value], test).into()
            }

            &Op::Jump { target } => return at.jump(target),
            Op::Branch { value, test, target } => {
                return self.branch::<N>(self[*value], test, target, at);
            }
            &Op::Call { target } => return self.call(target, at),
            &Op::JumpToLabel { label } => return at.jump(code.address_of::<N>(self[label])?),
            &Op::CallLabel { label } => return self.call(code.address_of::<N>(self[label])?, at),
            Op::Return => return self.leave_call(at),
            Op::CheckCallRoom => _ = self.calls.get(self.depth)?,
            &Op::Choose { to, selector, first, count, target } => {
                let index = (self[selector] - 1) as u32;
                if index >= count {
                    return at.jump(target);
                }
                self[to] = *code.choices.get((first + index) as usize)?;
            }

            &Op::Advance { counter, step, target } => match add(self[counter], self[step]) {
                Some(value) => self[counter] = value,
                None => return at.jump(target),
            },
            &Op::Remaining { operands: it, step } => {
                let ahead = (self[it.left] - self[it.right]).signum();
                self[it.to] = if self[step] < 0 { -ahead } else { ahead };
            }
            &Op::CloseLoop { counter } => return self.close_loop::<N>(counter, at),
            &Op::OpenLoop { limit } => {
                let (limit, counter) = (self[limit], Counter::default());
                self.push_loop(code, OpenLoop { limit, step: 1, body: at.next as u32, counter })?
            }
            &Op::OpenNamedLoop { counter, is_element: false, start, limit, step } => {
                self.open_named_loop(code, counter, [self[limit], self[step]], at.next)?;
                self[counter] = self[start.unwrap_or(counter)];
            }
            &Op::StepLoop { counter } => return self.step_loop::<N>(code, counter, at),
            Op::LeaveLoops => self.leave_loops(),
            &Op::Do { deepest } => self.open_do(deepest, at.next)?,
            Op::Until { value, test } => {
                return self.until(self.passes::<N>(self[*value], test), at);
            }

            Op::CheckElement(it) => _ = self.element(it)?,
            Op::LoadElement(it) => self[it.value] = *self.element(it)?,
            Op::StoreElement(it) => *self.element(it)? = self[it.value],
            Op::LoadElement2d(it) => self[it.value] = *self.cell(it)?,
            Op::StoreElement2d(it) => *self.cell(it)? = self[it.value],

            Op::Apply { builtin, operands: it } => {
                cold_path();
                let (Run::Quick(run), left, right) = (builtin.run, self[it.left], self[it.right])
                else {
                    return None;
                };
                self[it.to] = fit(run(&mut self.random, left, right)?)?;
            }
            &Op::Absolute { to, from } => self[to] = N::KIND.absolute(self[from])?,
            &Op::Clamp { to, from, low, high } => {
                self[to] = self[from].max(low.into()).min(high.into())
            }
            Op::Modulus(it) => self[it.to] = self[it.left].checked_rem(self[it.right])?.abs(),
            &Op::Step16 { to, multiplier, increment } => {
                self[to] = self.random.step_16(multiplier, increment)
            }
            &Op::Random { to, range } => {
                self[to] = self.random.below(self.registers[usize::from(range)])?
            }
            Op::PeekOrPoke { to, arguments } => self[*to] = self.peek_or_poke_by::<N>(arguments)?,
            Op::Peek { to, address } => self[*to] = self.peek::<N>(address)?,
            Op::Poke { to, address, value } => self[*to] = self.poke::<N>(address, self[*value])?,
            &Op::LoadByte { to, address } => {
                self[to] = (*self.plain_memory.get(self[address] as usize)?).into()
            }
            &Op::StoreByte { address, value } => {
                let (address, value) = (self[address] as usize, self[value] as u8);
                *self.plain_memory.get_mut(address)? = value
            }
            &Op::TextEnd { to } => self[to] = (self.memory.as_ref()?.text.end as i16).into(),

            Op::DivideBy(it) => self[it.to] = divided::<N>(self[it.from], it),
            Op::RemainderBy(it) => self[it.to] = self.remainder::<N>(it)?,
            Op::ModulusBy(it) => self[it.to] = self.remainder::<N>(it)?.abs(),
            Op::DivideScaled(scaled, by) => {
                self[by.to] = divided::<N>(self.scaled::<N>(scaled)?, by)
            }
            Op::AddThree(it, multiply_add) => {
                self[multiply_add.to] = add(self.sum::<N>(it)?, self[multiply_add.base])?
            }
            Op::QuotientMultiplyAdd(it, multiply_add) => {
                self.multiply_add_into::<N>(divided::<N>(self[it.from], it), multiply_add)?
            }
            Op::CompareMultiplyAdd(value, test, multiply_add) => self.multiply_add_into::<N>(
                self.passes::<N>(self[*value], test).into(),
                multiply_add,
            )?,
            Op::ElementMultiplyAdd(it, multiply_add) => {
                let value = *self.element(it)?;
                self.multiply_add_into::<N>(value, multiply_add)?
            }
            Op::Element2dMultiplyAdd(it, multiply_add) => {
                let value = *self.cell(it)?;
                self.multiply_add_into::<N>(value, multiply_add)?
            }
            Op::AddElement(it, multiply_add) => {
                self[multiply_add.to] = add(*self.element(it)?, self[multiply_add.base])?
            }
            Op::PeekMultiplyAdd(address, multiply_add) => {
                let value = self.peek::<N>(address)?;
                self.multiply_add_into::<N>(value, multiply_add)?
            }
            Op::Element2dBranch { cell, test, target } => {
                let value = *self.cell(cell)?;
                return self.branch_on::<N>(cell.value, value, test, target, at);
            }
            Op::PeekBranch { to, address, test, target } => {
                let value = self.peek::<N>(address)?;
                return self.branch_on::<N>(*to, value, test, target, at);
            }
            Op::RemainderBranch { by, test, target } => {
                return self.branch_on::<N>(by.to, self.remainder::<N>(by)?, test, target, at);
            }
            Op::ModulusBranch { by, test, target } => {
                return self.branch_on::<N>(
                    by.to,
                    self.remainder::<N>(by)?.abs(),
                    test,
                    target,
                    at,
                );
            }
            Op::RoundDown(it) => self[it.to] = self.rounded::<N>(it)?,
            Op::Remainder(it) => self[it.to] = self[it.left] - self.rounded::<N>(it)?,
            Op::AddScaled { to, scaled } => self[*to] = self.scaled::<N>(scaled)?,
            Op::JumpScaled(it) => return at.jump(code.address_of::<N>(self.scaled::<N>(it)?)?),
            Op::CallScaled(it) => {
                return self.call(code.address_of::<N>(self.scaled::<N>(it)?)?, at);
            }
            Op::SumBranch { operands, test, target } => {
                return self.branch_on::<N>(
                    operands.to,
                    self.sum::<N>(operands)?,
                    test,
                    target,
                    at,
                );
            }
            Op::DifferenceBranch { operands, test, target } => {
                let value = self.difference::<N>(operands)?;
                return self.branch_on::<N>(operands.to, value, test, target, at);
            }
            Op::ProductBranch { operands, test, target } => {
                return self.branch_on::<N>(
                    operands.to,
                    self.product::<N>(operands)?,
                    test,
                    target,
                    at,
                );
            }
            Op::RoundedBranch { operands, test, target } => {
                return self.branch_on::<N>(
                    operands.to,
                    self.rounded::<N>(operands)?,
                    test,
                    target,
                    at,
                );
            }
            Op::ElementBranch { element, test, target } => {
                let value = *self.element(element)?;
                return self.branch_on::<N>(element.value, value, test, target, at);
            }
            Op::ElementsBranch { element, other, test, target } => {
                let (left, right) = (*self.element(element)?, *self.element(other)?);
                let holds = compare::<N>(test, left, right);
                return at.jump_if(holds, target);
            }
            Op::AddThenCall { sum, target } => {
                self.calls.get(self.depth)?;
                self[sum.to] = self.sum::<N>(sum)?;
                return self.call(*target, at);
            }
            Op::AddThenReturn(sum) => {
                self.calls.get(self.depth.wrapping_sub(1))?;
                self[sum.to] = self.sum::<N>(sum)?;
                return self.leave_call(at);
            }
            Op::AddTwice(first, second) => {
                self[second.to] = self.after_sum::<N, _>(first, |it| it.sum::<N>(second))?
            }
            Op::AddUnless { sum, value, test } => {
                if !self.passes::<N>(self[*value], test) {
                    self[sum.to] = self.sum::<N>(sum)?;
                }
            }
            Op::AddThenAddUnless { first, sum, value, test } => {
                self.after_sum::<N, _>(first, |it| {
                    if !it.passes::<N>(it[*value], test) {
                        it[sum.to] = it.sum::<N>(sum)?;
                    }
                    Some(())
                })?
            }
            Op::AddThenSumBranch { first, operands, test, target } => {
                let value = self.after_sum::<N, _>(first, |it| it.sum::<N>(operands))?;
                return self.branch_on::<N>(operands.to, value, test, target, at);
            }
            Op::AddThenDifferenceBranch { first, operands, test, target } => {
                let value = self.after_sum::<N, _>(first, |it| it.difference::<N>(operands))?;
                return self.branch_on::<N>(operands.to, value, test, target, at);
            }
            Op::StoreThenStep { element, counter } => {
                *self.element(element)? = self[element.value];
                return self.step_loop::<N>(code, *counter, at);
            }
            Op::PokeThenStep { address, value, counter } => {
                *self.spare_byte::<N>(address)? = self[*value] as u8;
                return self.step_loop::<N>(code, *counter, at);
            }
            Op::StoreThenSumBranch { element, operands, test, target } => {
                *self.element(element)? = self[element.value];
                let sum = self.sum::<N>(operands)?;
                return self.branch_on::<N>(operands.to, sum, test, target, at);
            }
            Op::SumUntil { sum, value, test } => {
                self.do_stack.last()?;
                self[sum.to] = self.sum::<N>(sum)?;
                return self.until(self.passes::<N>(self[*value], test), at);
            }
            Op::BranchTwice { first, second, targets: [early, late] } => {
                return match self.is_true::<N>(first) {
                    true => at.jump(*early),
                    false => at.jump_if(self.is_true::<N>(second), late),
                };
            }
            Op::Cold(_)
            | Op::OpenNamedLoop { .. }
            | Op::RealConstant { .. }
            | Op::ToInteger { .. } => {
                return None;
            }
        }
        Some(())
    }

    #[inline(always)]
    fn branch<N: Numbers>(
        &self,
        value: i32,
        test: &Test,
        target: &u32,
        at: &mut Cursor,
    ) -> Option<()> {
        at.jump_if(self.passes::<N>(value, test), target)
    }

    #[inline(always)]
    fn branch_on<N: Numbers>(
        &mut self,
        to: Register,
        value: i32,
        test: &Test,
        target: &u32,
        at: &mut Cursor,
    ) -> Option<()> {
        self[to] = value;
        self.branch::<N>(value, test, target, at)
    }

    #[inline(always)]
    fn call(&mut self, target: u32, at: &mut Cursor) -> Option<()> {
        *self.calls.get_mut(self.depth)? = at.next as u32;
        self.depth += 1;
        at.jump(target)
    }

    #[inline(always)]
    fn leave_call(&mut self, at: &mut Cursor) -> Option<()> {
        let back = *self.calls.get(self.depth.wrapping_sub(1))?;
        self.depth -= 1;
        at.jump(back)
    }
}
