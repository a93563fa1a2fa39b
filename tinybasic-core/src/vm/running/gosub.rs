//! The slow path for GOSUB and RETURN.
//!
//! A frame on the GOSUB stack is normally a return address. Before the program changes or a peek
//! can see the stack, each frame is *detached*: converted to the label of its GOSUB.

use super::{execute::Continuation, relocation::HOST};
use crate::{
    base::{fault::FaultKind, halt::Halt, kind::SyntaxKind},
    codegen::bytecode::Register,
    lowered::Jump,
    vm::Engine,
};

impl Engine {
    pub(in crate::vm) fn call(
        &mut self,
        target: impl FnOnce(&Engine) -> Result<usize, Halt>,
    ) -> Result<Continuation, Halt> {
        self.make_call_room()?;
        let target = target(self)?;
        self.state.machine.calls[self.state.machine.depth] = self.resume_address();
        self.state.machine.depth += 1;
        Ok(Continuation::Jump(target))
    }

    /// The return address for the current instruction. After a poke into the program, this is a
    /// baseline address.
    pub(in crate::vm) fn resume_address(&self) -> u32 {
        let next = self.state.control.address + 1;
        (if self.state.control.poked.is_some() {
            next
        } else {
            self.state.control.code.entry_point(next)
        }) as u32
    }

    pub(in crate::vm) fn call_from_direct_line(
        &mut self,
        label: Register,
    ) -> Result<Continuation, Halt> {
        let flow = self.call(|vm| vm.line_address(Jump::Gosub, label))?;
        // The frame gets the label 0, which RETURN will fail to find.
        self.detach_calls();
        Ok(flow)
    }

    pub(in crate::vm) fn make_call_room(&mut self) -> Result<(), Halt> {
        let limit = self.state.control.code.gosub_limit();
        let machine = &mut self.state.machine;
        let room = limit.saturating_sub(machine.calls_by_label.len());
        if machine.depth >= room {
            let fault = self.dialect().fault(FaultKind::GosubTooDeep);
            return Err(fault
                .explained(format!("more than {limit} GOSUBs are open at once"))
                .into());
        }
        if machine.depth == machine.calls.len() {
            machine.calls.resize((machine.depth * 2).max(16).min(room), 0);
        }
        Ok(())
    }

    pub(in crate::vm) fn detach_calls(&mut self) {
        if self.rules().execution.relocates_returns {
            return self.make_addresses_relocatable();
        }
        let machine = &mut self.state.machine;
        for &address in &machine.calls[..machine.depth] {
            let label = if address == HOST {
                0
            } else {
                self.state.control.code.label(address as usize - 1)
            };
            machine.calls_by_label.push(label);
            machine
                .memory
                .iter_mut()
                .for_each(|memory| memory.map.layout.push_frame(memory, label));
        }
        machine.depth = 0;
        machine.calls.clear();
    }

    /// RETURN, for a frame that has been detached, an empty stack, or single-stepping.
    pub(in crate::vm) fn return_slowly(&mut self) -> Result<Continuation, Halt> {
        let machine = &mut self.state.machine;
        if let Some(depth) = machine.depth.checked_sub(1) {
            machine.depth = depth;
            return Ok(Continuation::Jump(machine.calls[depth] as usize));
        }
        let pushed = machine.calls_by_label.pop().ok_or(FaultKind::ReturnWithoutGosub)?;
        // Prefer the label in memory, which a poke may have changed.
        let shown = machine.memory.as_mut().and_then(|memory| memory.map.layout.pop_frame(memory));
        if self.open_calls() == 0 && self.is_in_subroutine() {
            return Ok(Continuation::Jump(HOST as usize));
        }
        let label = shown.unwrap_or(pushed);
        let listing = &self.state.control.code.listing;
        if listing.rules().execution.gosubs_outlast_lines && listing.find(label as i32).is_none() {
            let fault = self.dialect().fault(FaultKind::ReturnWithoutGosub);
            return Err(fault.explained("the line of the GOSUB to return to is gone").into());
        }
        match (listing.at_or_above(i32::from(label) + 1), listing.off_the_end(SyntaxKind::GosubKw))
        {
            (None, Some(cause)) => Err(Halt::Cause(cause)),
            (next, _) => Ok(Continuation::Jump(
                self.state.control.code.line_starts[next.unwrap_or(listing.entries.len())] as usize,
            )),
        }
    }
}
