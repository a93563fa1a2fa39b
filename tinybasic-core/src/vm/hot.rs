//! The hot loop. It runs the instructions that need only the machine, for as long as all goes well.
//!
//! At any other instruction, or one that cannot complete, it changes nothing and returns.

mod real;

use super::machine::Machine;
use crate::{
    bytecode::{Element, NO_TARGET, Op, Operands, Register, Scaled, Test},
    lowered::Operator,
    rules::{Loops, NumberKind, OpenLoop},
    word::Run,
};

/// The parts of the code that the loop reads.
pub(super) struct HotCode<'a> {
    pub(super) ops: &'a [Op],
    pub(super) jump_table: &'a [u32],
    pub(super) choices: &'a [i16],
    pub(super) loops: &'a Option<Loops>,
}

impl HotCode<'_> {
    #[inline(always)]
    fn address_of(&self, label: i32) -> Option<u32> {
        self.jump_table.get(usize::from(label as u16)).copied().filter(|&it| it != NO_TARGET)
    }
}

/// A kind of number as a type, so that each gets a loop of its own.
trait Numbers {
    const KIND: NumberKind;
}

macro_rules! numbers {
    ($($name:ident)*) => {$(
        struct $name;

        impl Numbers for $name {
            const KIND: NumberKind = NumberKind::$name;
        }
    )*};
}

numbers!(Checked CheckedBySize Wrapping Bytes);

/// What follows an instruction that has completed.
enum Then {
    Next,
    Jump(u32),
}

impl Machine {
    /// Runs from `address` and returns where it stopped. Each jump takes one from `fuel`, which
    /// must not be 0, and the jump that takes the last is the last thing done.
    #[inline]
    pub(super) fn run(&mut self, code: &HotCode, address: usize, fuel: &mut u32) -> usize {
        match self.numbers {
            NumberKind::Checked => self.run_with::<Checked>(code, address, fuel),
            NumberKind::CheckedBySize => self.run_with::<CheckedBySize>(code, address, fuel),
            NumberKind::Wrapping => self.run_with::<Wrapping>(code, address, fuel),
            NumberKind::Bytes => self.run_with::<Bytes>(code, address, fuel),
            NumberKind::Real => self.run_with_reals(code, address, fuel),
        }
    }

    #[inline(never)]
    fn run_with<N: Numbers>(&mut self, code: &HotCode, address: usize, fuel: &mut u32) -> usize {
        self.drive(
            code.ops,
            address,
            fuel,
            #[inline(always)]
            |it, op, next| it.perform::<N>(op, code, next),
        )
    }

    #[inline(always)]
    fn drive(
        &mut self,
        ops: &[Op],
        mut address: usize,
        fuel: &mut u32,
        mut perform: impl FnMut(&mut Self, &Op, usize) -> Option<Then>,
    ) -> usize {
        let mut left = *fuel;
        while let Some(op) = ops.get(address) {
            match perform(self, op, address + 1) {
                Some(Then::Next) => address += 1,
                Some(Then::Jump(target)) => {
                    (address, left) = (target as usize, left - 1);
                    if left == 0 {
                        break;
                    }
                }
                None => break,
            }
        }
        *fuel = left;
        address
    }

    #[inline(always)]
    fn perform<N: Numbers>(&mut self, op: &Op, code: &HotCode, next: usize) -> Option<Then> {
        let fit = |exact| N::KIND.fit(exact);
        match op {
            Op::Nop => {}
            &Op::Constant { to, value } => self[to] = value.into(),
            &Op::Move { to, from } => self[to] = self[from],
            &Op::Negate { to, from } => self[to] = fit(-self[from])?,

            Op::Add(it) => self[it.to] = self.sum::<N>(it)?,
            Op::Subtract(it) => self[it.to] = self.difference::<N>(it)?,
            Op::Multiply(it) => self[it.to] = self.product::<N>(it)?,
            Op::Divide(it) => self[it.to] = self.quotient::<N>(it)?,
            Op::Power(it) => {
                self[it.to] = Operator::Power
                    .apply(self[it.left] as i16, self[it.right] as i16, NumberKind::Checked)
                    .ok()?
                    .into();
            }

            Op::Compare { to, value, test } => {
                self[*to] = test.holds(self[*value], self[test.other]).into()
            }

            &Op::Jump { target } => return Some(Then::Jump(target)),
            Op::Branch { value, test, target } => return self.branch(self[*value], test, target),
            &Op::Call { target } => return self.call(target, next),
            &Op::JumpToLabel { label } => return code.address_of(self[label]).map(Then::Jump),
            &Op::CallLabel { label } => return self.call(code.address_of(self[label])?, next),
            Op::Return => return self.leave_call(),
            Op::CheckCallRoom => _ = self.calls.get(self.depth)?,
            &Op::Choose { to, selector, first, count, target } => {
                let index = (self[selector] - 1) as u32;
                if index >= count {
                    return Some(Then::Jump(target));
                }
                self[to] = i32::from(*code.choices.get((first + index) as usize)?);
            }

            &Op::Advance { counter, step, target } => {
                match NumberKind::Checked.fit(self[counter] + self[step]) {
                    Some(value) => self[counter] = value,
                    None => return Some(Then::Jump(target)),
                }
            }
            &Op::Remaining { operands: it, step } => {
                let ahead = (self[it.left] - self[it.right]).signum();
                self[it.to] = if self[step] < 0 { -ahead } else { ahead };
            }
            &Op::CloseLoop { counter } => {
                let (open, old) = (*self.loops.last()?, self[counter]);
                self[counter] = fit(old + 1)?;
                if old < open.limit {
                    return Some(Then::Jump(open.body));
                }
                self.loops.pop();
            }

            &Op::StepLoop { counter } => {
                let open =
                    *self.loops.last().filter(|it| it.counter == self.counter(counter.into()))?;
                self[counter] = fit(self[counter] + open.step)?;
                if open.goes_on_at(self[counter]) {
                    return Some(Then::Jump(open.body));
                }
                self.loops.pop();
            }
            Op::LeaveLoops => self.leave_loops(),

            Op::CheckElement(it) => _ = self.element(it)?,
            Op::LoadElement(it) => self[it.value] = i32::from(*self.element(it)?),
            Op::StoreElement(it) => *self.element(it)? = self[it.value] as i16,
            &Op::LoadCell { to, array, row, column } => {
                self[to] = i32::from(*self.arrays.cell(array, self[row], self[column])?);
            }
            &Op::StoreCell { from, array, row, column } => {
                *self.arrays.cell(array, self[row], self[column])? = self[from] as i16;
            }

            Op::Apply { word, operands: it } => {
                let (Run::Quick(run), left, right) = (word.run, self[it.left], self[it.right])
                else {
                    return None;
                };
                self[it.to] = fit(run(&mut self.random, left, right)?)?;
            }
            &Op::Magnitude { to, from } => self[to] = fit(self[from].abs())?,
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
            Op::PeekOrPoke { to, arguments: [routine, x, a] } => {
                let sum = |[left, right]: &[Register; 2]| fit(self[*left] + self[*right]);
                self[*to] = self.peek_or_poke([sum(routine)?, sum(x)?, sum(a)?])?
            }

            Op::RoundDown(it) => self[it.to] = self.rounded::<N>(it)?,
            Op::Remainder(it) => self[it.to] = self[it.left] - self.rounded::<N>(it)?,
            Op::AddScaled { to, scaled } => self[*to] = self.scaled::<N>(scaled)?,
            Op::JumpScaled(it) => return code.address_of(self.scaled::<N>(it)?).map(Then::Jump),
            Op::CallScaled(it) => {
                return self.call(code.address_of(self.scaled::<N>(it)?)?, next);
            }
            Op::SumBranch { operands, test, target } => {
                return self.branch_on(operands.to, self.sum::<N>(operands)?, test, target);
            }
            Op::DifferenceBranch { operands, test, target } => {
                return self.branch_on(operands.to, self.difference::<N>(operands)?, test, target);
            }
            Op::ProductBranch { operands, test, target } => {
                return self.branch_on(operands.to, self.product::<N>(operands)?, test, target);
            }
            Op::RoundedBranch { operands, test, target } => {
                return self.branch_on(operands.to, self.rounded::<N>(operands)?, test, target);
            }
            Op::ElementBranch { element, test, target } => {
                let value = i32::from(*self.element(element)?);
                return self.branch_on(element.value, value, test, target);
            }
            Op::ElementsBranch { element, other, test, target } => {
                let holds = test
                    .holds(i32::from(*self.element(element)?), i32::from(*self.element(other)?));
                return Some(if holds { Then::Jump(*target) } else { Then::Next });
            }
            Op::AddThenBranch { sum, value, test, target } => {
                self[sum.to] = self.sum::<N>(sum)?;
                return self.branch(self[*value], test, target);
            }
            Op::AddThenSumBranch { sum, operands, test, target } => {
                let value = self.add_then::<N, _>(sum, |it| it.sum::<N>(operands))?;
                return self.branch_on(operands.to, value, test, target);
            }
            Op::AddThenDifferenceBranch { sum, operands, test, target } => {
                let value = self.add_then::<N, _>(sum, |it| it.difference::<N>(operands))?;
                return self.branch_on(operands.to, value, test, target);
            }
            Op::AddThenProductBranch { sum, operands, test, target } => {
                let value = self.add_then::<N, _>(sum, |it| it.product::<N>(operands))?;
                return self.branch_on(operands.to, value, test, target);
            }
            Op::AddThenCall { sum, target } => {
                let (value, then) = (self.sum::<N>(sum)?, self.call(*target, next)?);
                self[sum.to] = value;
                return Some(then);
            }
            Op::AddThenReturn(sum) => {
                let (value, then) = (self.sum::<N>(sum)?, self.leave_call()?);
                self[sum.to] = value;
                return Some(then);
            }
            Op::AddUnless { sum, value, test } => self.add_unless::<N>(sum, *value, test)?,
            Op::AddThenAddUnless { first, sum, value, test } => {
                self.add_then::<N, _>(first, |it| it.add_unless::<N>(sum, *value, test))?;
            }
            Op::AddTwice(first, second) => {
                self[second.to] = self.add_then::<N, _>(first, |it| it.sum::<N>(second))?
            }
            Op::LoadThenStore(load, store) => {
                let value = i32::from(*self.element(load)?);
                self.set_then(load.value, value, |it| {
                    *it.element(store)? = it[store.value] as i16;
                    Some(())
                })?;
            }
            Op::Cold(_) | Op::RealConstant { .. } | Op::Whole { .. } => return None,
        }
        Some(Then::Next)
    }

    /// Sets a register, and undoes that if what follows cannot complete.
    #[inline(always)]
    fn set_then<T>(
        &mut self,
        to: Register,
        value: i32,
        rest: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let old = std::mem::replace(&mut self[to], value);
        rest(self).or_else(|| {
            self[to] = old;
            None
        })
    }

    #[inline(always)]
    fn sum<N: Numbers>(&self, it: &Operands) -> Option<i32> {
        N::KIND.fit(self[it.left] + self[it.right])
    }

    #[inline(always)]
    fn quotient<N: Numbers>(&self, it: &Operands) -> Option<i32> {
        // Narrowed first, so that the compiler knows the division cannot trap on overflow.
        N::KIND.fit_product(i32::from(self[it.left] as i16).checked_div(self[it.right])?)
    }

    #[inline(always)]
    fn rounded<N: Numbers>(&self, it: &Operands) -> Option<i32> {
        // These two divisors can fault, so they are left to the plain instructions.
        let (left, right) = (self[it.left], self[it.right]);
        let rounded = (!matches!(right, -1 | 0)).then(|| left - left % right)?;
        if N::KIND == NumberKind::CheckedBySize {
            N::KIND.fit_product(rounded)
        } else {
            Some(rounded)
        }
    }

    #[inline(always)]
    fn scaled<N: Numbers>(&self, it: &Scaled) -> Option<i32> {
        N::KIND.fit(N::KIND.fit_product(self[it.value] * self[it.scale])? + self[it.base])
    }

    #[inline(always)]
    fn element(&mut self, it: &Element) -> Option<&mut i16> {
        let index = (self[it.subscript] + i32::from(it.offset)) as usize;
        self.arrays.vectors.get_mut(usize::from(it.array))?.get_mut(index)
    }

    #[inline(always)]
    fn add_then<N: Numbers, T>(
        &mut self,
        sum: &Operands,
        rest: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        self.set_then(sum.to, self.sum::<N>(sum)?, rest)
    }

    #[inline(always)]
    fn add_unless<N: Numbers>(
        &mut self,
        sum: &Operands,
        value: Register,
        test: &Test,
    ) -> Option<()> {
        if !test.holds(self[value], self[test.other]) {
            self[sum.to] = self.sum::<N>(sum)?;
        }
        Some(())
    }

    #[inline(always)]
    fn difference<N: Numbers>(&self, it: &Operands) -> Option<i32> {
        N::KIND.fit(self[it.left] - self[it.right])
    }

    #[inline(always)]
    fn product<N: Numbers>(&self, it: &Operands) -> Option<i32> {
        N::KIND.fit_product(self[it.left] * self[it.right])
    }

    #[inline(always)]
    fn branch(&self, value: i32, test: &Test, target: &u32) -> Option<Then> {
        Some(if test.holds(value, self[test.other]) { Then::Jump(*target) } else { Then::Next })
    }

    #[inline(always)]
    fn branch_on(&mut self, to: Register, value: i32, test: &Test, target: &u32) -> Option<Then> {
        self[to] = value;
        self.branch(value, test, target)
    }

    #[inline(always)]
    fn call(&mut self, target: u32, back: usize) -> Option<Then> {
        *self.calls.get_mut(self.depth)? = back as u32;
        self.depth += 1;
        Some(Then::Jump(target))
    }

    /// The loop that gives way to a new one is gone even if there is then no room, which faults.
    #[inline(always)]
    fn open_named_loop(&mut self, code: &HotCode, open: OpenLoop) -> Option<()> {
        let loops = code.loops.as_ref()?;
        (loops.named.as_ref()?.make_way)(&mut self.loops, open.counter);
        (self.loops.len() < loops.deepest).then(|| self.loops.push(open))
    }

    /// The loop that NEXT names. Closing those inside it is harmless to do twice.
    #[inline(always)]
    fn named_loop(&mut self, code: &HotCode, counter: Register) -> Option<OpenLoop> {
        let counter = self.counter(counter.into());
        if self.loops.last()?.counter != counter {
            (code.loops.as_ref()?.named.as_ref()?.find)(&mut self.loops, counter).ok()?;
        }
        self.loops.last().copied()
    }

    #[inline(always)]
    fn leave_loops(&mut self) {
        let depth = self.depth;
        while self.loops.pop_if(|it| usize::from(it.counter.calls) >= depth).is_some() {}
    }

    #[inline(always)]
    fn leave_call(&mut self) -> Option<Then> {
        let back = *self.calls.get(self.depth.wrapping_sub(1))?;
        self.depth -= 1;
        Some(Then::Jump(back))
    }
}
