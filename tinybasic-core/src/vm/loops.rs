//! Loops that are kept on a stack, where the hot loop cannot handle them alone.

use super::{Engine, execute::Flow};
use crate::{
    FaultKind, Variable,
    bytecode::Register,
    halt::Halt,
    rules::{Counter, OpenLoop},
};

impl Engine {
    /// The counter that a register is, or that it holds the subscript of.
    pub(super) fn counter(&self, register: Register, is_cell: bool) -> Counter {
        let cell = || Variable::COUNT as u16 + self.machine.get(register) as u16;
        self.machine.counter(if is_cell { cell() } else { register.into() })
    }

    pub(super) fn open_loop(
        &mut self,
        counter: Counter,
        limit: i32,
        step: i32,
    ) -> Result<(), Halt> {
        let Some(rules) = self.rules().grammar.loops else { return Ok(()) };
        rules.named.iter().for_each(|named| (named.make_way)(&mut self.machine.loops, counter));
        if self.machine.loops.len() == rules.deepest {
            let why = format!("more than {} FOR loops are open at once", rules.deepest);
            return Err(self.dialect().fault(FaultKind::ForTooDeep).explained(why).into());
        }
        let body = self.resume_address();
        self.machine.loops.push(OpenLoop { limit, step, body, counter });
        Ok(())
    }

    /// A loop whose counter would overflow is over, and the counter stays as it is.
    pub(super) fn step_loop(&mut self, counter: Counter) -> Result<Flow, Halt> {
        let (named, machine) =
            (self.rules().grammar.loops.and_then(|it| it.named), &mut self.machine);
        named.map_or(Ok(()), |named| (named.find)(&mut machine.loops, counter))?;
        let open = *machine.loops.last().ok_or(FaultKind::NextWithoutFor)?;
        let (place, numbers) = (usize::from(counter.place), machine.numbers);
        let step = |old: i32| numbers.fit(old + open.step);
        let value = match place.checked_sub(Variable::COUNT) {
            None => step(machine.registers[place]).inspect(|&it| machine.registers[place] = it),
            Some(index) => {
                let cell = &mut machine.arrays.cells()[index];
                step((*cell).into()).inspect(|&it| *cell = it as i16)
            }
        };
        if value.is_some_and(|it| open.goes_on_at(it)) {
            return Ok(Flow::Jump(open.body as usize));
        }
        machine.loops.pop();
        Ok(Flow::Next)
    }
}
