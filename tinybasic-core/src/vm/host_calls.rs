//! Calls between a run and its host, in both directions.

pub(super) mod call;
mod memory;
mod subroutine;
mod words;

use self::call::{Call, WordError};
use crate::{
    base::control::InterruptFlag,
    devices::{
        storage::{MemoryStorage, Storage},
        tape::TapeDrive,
    },
    spec::runtime::Callback,
    vm::Tracer,
};

pub(crate) type Closure = Box<dyn FnMut(&mut Call) -> Result<i16, WordError> + Send>;

/// What the host has supplied. It survives loading a new program.
#[derive(Default)]
pub(crate) struct Host {
    /// The closures that stand in for machine code and ports.
    pub(crate) callbacks: Vec<(Callback, Closure)>,
    /// Where SAVE keeps programs. Memory is used until the host supplies a store.
    pub(crate) storage: Option<Box<dyn Storage>>,
    /// The closure for each of the host's words, by the word's index. `None` for a word that is
    /// only declared.
    pub(crate) closures: Vec<Option<Closure>>,
    /// The tape drive, created on first use.
    pub(crate) tape_drive: Option<Box<TapeDrive>>,
    pub(crate) interrupt: InterruptFlag,
    pub(crate) tracer: Option<Box<Tracer>>,
    /// Set when baseline code calls the host or uses the tape. The debugger must not replay such a
    /// statement.
    pub(super) was_called: bool,
}

impl Host {
    pub(crate) fn storage(&mut self) -> &mut dyn Storage {
        self.storage.get_or_insert_with(|| Box::new(MemoryStorage::default())).as_mut()
    }

    pub(crate) fn tape_drive(&mut self) -> &mut TapeDrive {
        self.tape_drive.get_or_insert_with(|| Box::new(TapeDrive::new(Vec::new())))
    }
}
