//! A host's peeks and pokes of a dialect's memory.

use crate::{
    base::{
        fault::{Fault, FaultKind},
        slot::Slot,
        variable::Variable,
    },
    devices::io::MemoryIo,
    spec::{builtin::Run, rules::PLAIN_BYTES},
    vm::{Engine, EngineRuntime, state::Status},
};

impl Engine {
    /// The byte that the program would read at `address`.
    pub(crate) fn peek(&self, address: u16) -> Result<u8, Fault> {
        if self.has_memory_as_array() {
            let byte = self.state.machine.arrays.get(
                Slot::IMPLICIT_ARRAY,
                &cell_at(address),
                self.dialect(),
            );
            // The array is allocated on first use, and all zero until then.
            return Ok(byte.map_or(0, |it| it.saturated() as u8));
        }
        if let Some(first_values) = self.rules().execution.plain_memory {
            let first = || first_values.iter().find(|it| it.0 == address).map_or(0, |it| it.1);
            let index = self.plain_index(address)?;
            return Ok(self.state.machine.plain_memory.get(index).copied().unwrap_or_else(first));
        }
        let stored = self
            .state
            .machine
            .memory
            .as_ref()
            .and_then(|it| it.plain(address, self.state.machine.depth));
        stored.or_else(|| self.peek_while_paused(address)).ok_or_else(|| self.lacks_memory())
    }

    /// Stores a byte as the program would, so a poke into the program's text edits the program.
    pub(crate) fn poke(&mut self, address: u16, byte: u8) -> Result<(), Fault> {
        let dialect = self.dialect();
        if self.has_memory_as_array() {
            self.make_implicit_array();
            return self.state.machine.set_element(
                Variable::A,
                &cell_at(address),
                byte.into(),
                dialect,
            );
        }
        if self.rules().execution.plain_memory.is_some() {
            let index = self.plain_index(address)?;
            self.plain_memory()[index] = byte;
            return Ok(());
        }
        let map = self.rules().memory.as_ref().ok_or_else(|| self.lacks_memory())?;
        if !map.ram.contains(&address) {
            return Err(self.lacks_ram(address));
        }
        self.state.control.address = self.state.control.code.baseline(self.state.control.address);
        if let Some(Run::Slow(access)) = self.peek_builtin().map(|it| it.run) {
            let arguments = [map.poke[0], address.into(), byte.into()];
            // A poke neither faults nor does any I/O.
            _ = access(&mut EngineRuntime::new(self, &mut MemoryIo::new()), &arguments);
        }
        if matches!(self.state.status, Status::Idle) {
            self.adopt_poked_text();
        }
        Ok(())
    }

    /// The bytes for PEEK and POKE, which are allocated on first use.
    pub(in crate::vm) fn plain_memory(&mut self) -> &mut [u8] {
        if self.state.machine.plain_memory.is_empty() {
            self.state.machine.plain_memory = vec![0; PLAIN_BYTES].into();
            for &(address, byte) in self.rules().execution.plain_memory.unwrap_or_default() {
                self.state.machine.plain_memory[usize::from(address)] = byte;
            }
        }
        &mut self.state.machine.plain_memory
    }

    fn plain_index(&self, address: u16) -> Result<usize, Fault> {
        Some(address.into()).filter(|&it| it < PLAIN_BYTES).ok_or_else(|| self.lacks_ram(address))
    }

    fn lacks_ram(&self, address: u16) -> Fault {
        let why = format!("{} has no RAM at address {address}", self.dialect());
        self.dialect().fault(FaultKind::BadArgument).explained(why)
    }

    fn has_memory_as_array(&self) -> bool {
        self.rules().grammar.implicit_array.is_some_and(|it| it.is_memory)
    }

    fn lacks_memory(&self) -> Fault {
        let why = format!("{} has no memory to peek or poke", self.dialect());
        self.dialect().fault(FaultKind::BadArgument).explained(why)
    }
}

/// The subscripts of MINOL's `(high,low)` for an address.
fn cell_at(address: u16) -> [i16; 2] {
    address.to_be_bytes().map(i16::from)
}
