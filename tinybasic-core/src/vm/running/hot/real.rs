//! The hot loop for floating point (Level I).

use super::{Cursor, HotCode, Numbers};
use crate::{
    base::real::Real,
    codegen::bytecode::{Element, Op, Register, Test},
    spec::builtin::Run,
    vm::state::machine::{Machine, Reals},
};

impl Machine {
    #[inline(never)]
    pub(super) fn run_with_reals<N: Numbers>(&mut self, code: &HotCode, start: Cursor) -> Cursor {
        // The registers are moved out, so that the compiler knows that stores to them alias nothing
        // else.
        let Some(mut reals) = self.reals.take() else { return start };
        let end = self.drive(
            code.ops,
            start,
            #[inline(always)]
            |it, op, at| it.perform_on::<N>(&mut reals, op, code, at),
        );
        self.reals = Some(reals);
        end
    }

    #[inline(always)]
    fn perform_on<N: Numbers>(
        &mut self,
        reals: &mut Reals,
        op: &Op,
        code: &HotCode,
        at: &mut Cursor,
    ) -> Option<()> {
        let address_of = |label: Register| code.address_of::<N>(reals[label].to_integer()?);
        match *op {
            Op::Nop => {}
            Op::RealConstant { to, value } => reals[to] = value,
            Op::Move { to, from } => reals[to] = reals[from],
            Op::Negate { to, from } => reals[to] = reals[from].negated(),
            Op::Absolute { to, from } => reals[to] = reals[from].absolute(),
            Op::ToInteger { to, from } => reals[to] = reals[from].floor()?,
            Op::Add(it) => reals[it.to] = reals[it.left].plus(reals[it.right])?,
            Op::Subtract(it) => reals[it.to] = reals[it.left].minus(reals[it.right])?,
            Op::Multiply(it) => reals[it.to] = reals[it.left].times(reals[it.right])?,
            Op::Divide(it) => reals[it.to] = reals[it.left].over(reals[it.right])?,
            Op::Compare { to, value, ref test } => {
                reals[to] = i32::from(holds(reals, value, test)).into()
            }
            Op::Jump { target } => return at.jump(target),
            Op::Branch { value, ref test, target } => {
                return branch(reals, value, test, target, at);
            }
            Op::AddScaled { to, scaled: it } => {
                reals[to] = reals[it.value].times(reals[it.scale])?.plus(reals[it.base])?
            }
            Op::SumBranch { operands: it, ref test, target } => {
                reals[it.to] = reals[it.left].plus(reals[it.right])?;
                return branch(reals, it.to, test, target, at);
            }
            Op::Call { target } => return self.call(target, at),
            Op::JumpToLabel { label } => return at.jump(address_of(label)?),
            Op::CallLabel { label } => return self.call(address_of(label)?, at),
            Op::Return => return self.leave_call(at),
            Op::Choose { to, selector, first, count, target } => {
                let index = (reals[selector].to_integer()? - 1) as u32;
                if index >= count {
                    return at.jump(target);
                }
                reals[to] = (*code.choices.get((first + index) as usize)?).into();
            }
            Op::StepLoop { counter } => {
                let open = self.named_loop(code, counter)?;
                let old = reals[counter].as_integer()?;
                reals[counter] = reals[counter].stepped(open.step);
                if open.goes_on_at(old + open.step) {
                    return at.jump(open.body);
                }
                self.loops.pop();
            }
            Op::OpenNamedLoop { counter, is_element: false, start: None, limit, step } => self
                .open_named_loop(
                    code,
                    counter,
                    [reals[limit].count(), reals[step].count()],
                    at.next,
                )?,
            Op::LeaveLoops => self.leave_loops(),
            Op::CheckElement(ref it) => _ = self.real_element(reals, it)?,
            Op::LoadElement(ref it) => reals[it.value] = *self.real_element(reals, it)?,
            Op::StoreElement(ref it) => *self.real_element(reals, it)? = reals[it.value],
            Op::Apply { builtin, operands: it } => {
                let (left, right) = (reals[it.left], reals[it.right]);
                reals[it.to] = match builtin.run {
                    Run::Real(run) => run(&mut self.random, left)?,
                    Run::Quick(run) => {
                        let value = run(&mut self.random, left.to_integer()?, right.to_integer()?)?;
                        N::KIND.fit(value)?.into()
                    }
                    _ => return None,
                }
            }
            _ => return None,
        }
        Some(())
    }

    #[inline(always)]
    fn real_element(&mut self, reals: &Reals, it: &Element) -> Option<&mut Real> {
        let index = reals[it.subscript].index()?.wrapping_add_signed(it.offset.into());
        self.arrays.reals.get_mut(index as usize)
    }
}

#[inline(always)]
fn holds(reals: &Reals, value: Register, test: &Test) -> bool {
    test.holds(reals[value].order(reals[test.other]), 0)
}

#[inline(always)]
fn branch(reals: &Reals, value: Register, test: &Test, target: u32, at: &mut Cursor) -> Option<()> {
    at.jump_if(holds(reals, value, test), &target)
}
