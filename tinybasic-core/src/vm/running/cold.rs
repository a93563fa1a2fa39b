//! The slow path for [`Cold`] instructions, such as PRINT, INPUT and DIM.

use std::io;

use super::execute::Continuation;
use crate::{
    base::{control::Outcome, fault::FaultKind, halt::Halt},
    codegen::bytecode::{Cold, Op, Print, Register},
    devices::io::Io,
    vm::{Engine, EngineRuntime},
};

impl Engine {
    pub(in crate::vm) fn run_cold(
        &mut self,
        cold: Cold,
        io: &mut dyn Io,
    ) -> Result<Continuation, Halt> {
        let (input, machine) = (&self.rules().grammar.input, &mut self.state.machine);
        match cold {
            Cold::Print(_) => self.print_items(io)?,

            Cold::BeginInput { count } => {
                let Some(hooks) = input.hooks() else { return Ok(Continuation::Next) };
                self.state.control.retry_address =
                    hooks.asks_again.then_some(self.state.control.address as u32);
                (hooks.begin)(&mut EngineRuntime::new(self, io), count as usize)?
            }
            Cold::Input { to } => {
                let Some(hooks) = input.hooks() else { return Ok(Continuation::Next) };
                return self.with_runtime(io, to, hooks.value);
            }
            Cold::ReadData { to } => {
                machine.set(
                    to,
                    self.state
                        .control
                        .code
                        .data
                        .get(self.state.data_read)
                        .ok_or(FaultKind::OutOfData)?
                        .1,
                );
                self.state.data_read += 1;
            }

            Cold::CallFromDirectLine { label } => return self.call_from_direct_line(label),
            Cold::StepElementLoop { subscript } => {
                return self.step_loop(self.counter(subscript, true));
            }
            Cold::Dim { array, rows, columns } => return self.dim(array, rows, columns),

            Cold::Load { to, slot } => machine.set_number(to, machine.variable(slot)),
            Cold::Store { slot, from } => machine.set_variable(slot, machine.get_number(from)),
            Cold::Spill { from } => machine.spilled.push(machine.get_number(from)),
            Cold::Unspill { to } => {
                let value = machine.spilled.pop().unwrap_or_default();
                machine.set_number(to, value);
            }

            Cold::Builtin { call, .. } => return self.call_builtin(call as usize, io),
            Cold::CheckArgument { builtin, argument } => {
                self.refusal(builtin, argument).map_or(Ok(()), Err)?
            }
            Cold::Finish => return Err(Halt::Return(Outcome::Finished)),
            Cold::ReturnToHost => return Err(Halt::Return(Outcome::Returned)),
            Cold::Fault(cause) => return Err(Halt::Cause(cause)),
        }
        Ok(Continuation::Next)
    }

    /// Runs consecutive print instructions of one statement, leaving the address at the last.
    fn print_items(&mut self, io: &mut dyn Io) -> io::Result<()> {
        let (code, console) = (&*self.state.control.code, &mut self.state.console);
        for (address, op) in code.ops.iter().enumerate().skip(self.state.control.address) {
            let &Op::Cold(Cold::Print(item)) = op else { break };
            self.state.control.address = address;
            match item {
                Print::Text { text } => console.field(io, &code.texts[text as usize]),
                Print::Number { from } if let Some(reals) = &self.state.machine.reals => {
                    console.real(io, reals[from])
                }
                Print::Number { from } => console.number(io, self.state.machine.get(from)),
                Print::Comma => console.comma(io),
                Print::Semicolon => console.semicolon(io),
                Print::Newline => console.newline(io),
            }?;
            // Stop at the next statement, which has its own cost and may have been changed by a
            // poke.
            if code.source_info[address + 1].starts.is_some() {
                break;
            }
        }
        Ok(())
    }

    fn dim(
        &mut self,
        array: u8,
        rows: Register,
        columns: Option<Register>,
    ) -> Result<Continuation, Halt> {
        let bound = |register| {
            usize::try_from(self.state.machine.get(register)).map_err(|_| FaultKind::BadSubscript)
        };
        let (rows, columns) = (bound(rows)?, columns.map(bound).transpose()?);
        let original = &self.rules().original;
        if let Some(of) = original.array_bytes.filter(|_| original.is_enforced) {
            let bytes = of(rows, columns);
            if bytes > self.memory_use().1 {
                return Err(FaultKind::OutOfMemory.into());
            }
            self.state.machine.arrays.reserved_bytes += bytes;
        }
        let first = self.rules().grammar.arrays.map_or(0, |it| it.first_subscript as usize);
        self.state.machine.arrays.make(array, rows + 1 - first, columns.map(|it| it + 1 - first));
        Ok(Continuation::Next)
    }
}
