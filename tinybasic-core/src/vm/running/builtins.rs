//! Calls builtins from the slow path, and checks their arguments.

use super::execute::Continuation;
use crate::{
    base::{
        fault::{Cause, FaultKind},
        halt::Halt,
    },
    codegen::bytecode::{MOST_OPERANDS, Register},
    devices::io::Io,
    spec::builtin::{Descriptor, Run},
    vm::Engine,
};

impl Engine {
    #[inline]
    pub(in crate::vm) fn call_builtin(
        &mut self,
        index: usize,
        io: &mut dyn Io,
    ) -> Result<Continuation, Halt> {
        let (call, mut values) = (&self.state.control.code.calls[index], [0; MOST_OPERANDS]);
        if let Some(builtin) = call.host {
            self.host.was_called = true;
            return self.call_host(index, builtin.into(), io);
        }
        self.state.machine.read_numbers(&call.arguments, &mut values);
        self.run_builtin(call.builtin, &values[..call.arguments.len()], call.to, io)
    }

    pub(in crate::vm) fn run_builtin(
        &mut self,
        builtin: Descriptor,
        arguments: &[i32],
        to: Register,
        io: &mut dyn Io,
    ) -> Result<Continuation, Halt> {
        let Run::Slow(run) = builtin.run else { return Ok(Continuation::Next) };
        self.with_runtime(io, to, |runtime| run(runtime, arguments))
    }

    /// The fault to raise if `argument` is outside the builtin's domain.
    pub(in crate::vm) fn refusal(&self, builtin: Descriptor, argument: Register) -> Option<Halt> {
        let value = self.state.machine.get(argument);
        let wants = builtin.domain.filter(|it| !(it.allows)(value))?.wants;
        let fault =
            self.dialect().fault(Cause { kind: FaultKind::BadArgument, within: builtin.kind });
        Some(fault.explained(format!("{} needs {wants}, not {value}", builtin.name())).into())
    }
}
