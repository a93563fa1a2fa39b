//! The slow path for FOR and NEXT, in dialects with a loop stack.

use super::execute::Continuation;
use crate::{
    base::{
        fault::{Cause, Fault, FaultKind},
        halt::Halt,
        kind::SyntaxKind,
        number::Number,
        slot::Slot,
    },
    codegen::bytecode::{REGISTERS, Register},
    spec::rules::{Counter, OpenLoop},
    vm::Engine,
};

/// The [`Counter::place`] of the implicit array's first element. Lower places are registers.
pub(in crate::vm) const FIRST_ELEMENT: u16 = REGISTERS as u16;

impl Engine {
    /// The loop counter that `register` is, or with `is_element`, whose subscript `register` holds.
    pub(in crate::vm) fn counter(&self, register: Register, is_element: bool) -> Counter {
        let cell = || FIRST_ELEMENT + self.state.machine.get(register) as u16;
        self.state.machine.counter(if is_element { cell() } else { register.into() })
    }

    pub(in crate::vm) fn open_loop(
        &mut self,
        counter: Counter,
        limit: i32,
        step: i32,
    ) -> Result<Continuation, Halt> {
        let Some(rules) = self.rules().grammar.loops else { return Ok(Continuation::Next) };
        rules
            .named()
            .iter()
            .for_each(|named| (named.make_way)(&mut self.state.machine.loops, counter));
        if self.state.machine.loops.len() == rules.deepest {
            let why = format!("more than {} FOR loops are open at once", rules.deepest);
            return Err(self.dialect().fault(FaultKind::ForTooDeep).explained(why).into());
        }
        let body = self.resume_address();
        self.state.machine.loops.push(OpenLoop { limit, step, body, counter });
        Ok(Continuation::Next)
    }

    /// Runs NEXT. If the counter would overflow, the counter keeps its value, and in most
    /// dialects the loop ends.
    pub(in crate::vm) fn step_loop(&mut self, counter: Counter) -> Result<Continuation, Halt> {
        let (named, machine) = (self.rules().grammar.named_loops(), &mut self.state.machine);
        named.map_or(Ok(()), |named| (named.find)(&mut machine.loops, counter))?;
        let open = *machine.loops.last().ok_or(FaultKind::NextWithoutFor)?;
        let value = self.advance(counter.place, open.step)?;
        if value.is_none() && named.is_some_and(|it| it.overflow_faults) {
            return Err(Halt::Cause(Cause {
                kind: FaultKind::Overflow,
                within: SyntaxKind::NextKw,
            }));
        }
        if value.is_some_and(|it| open.goes_on_at(it)) {
            return Ok(Continuation::Jump(open.body as usize));
        }
        self.state.machine.loops.pop();
        Ok(Continuation::Next)
    }

    /// Adds a step to a counter. `None` if the sum does not fit.
    fn advance(&mut self, place: u16, step: i32) -> Result<Option<i32>, Fault> {
        let (dialect, machine) = (self.dialect(), &mut self.state.machine);
        let cell = place.checked_sub(FIRST_ELEMENT).map(|it| [it]);
        let old = match &cell {
            Some(cell) => machine.arrays.get(Slot::IMPLICIT_ARRAY, cell, dialect)?,
            None => machine.get_number(place as Register),
        };
        let numbers = machine.numbers;
        let old = numbers.to_integer(old).ok_or_else(|| dialect.not_integer())?;
        // A float can hold a sum that is too large to be used as an integer.
        let value = if numbers.has_fractions() { Some(old + step) } else { numbers.add(old, step) };
        match (value.map(Number::from), &cell) {
            (Some(new), Some(cell)) => {
                machine.arrays.set(Slot::IMPLICIT_ARRAY, cell, new, dialect)?
            }
            (Some(new), None) => machine.set_number(place as Register, new),
            (None, _) => {}
        }
        Ok(value)
    }
}
