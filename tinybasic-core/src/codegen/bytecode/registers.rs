//! How the registers are shared out. They limit speed, and not a program's size: further variables
//! live in memory, further temporaries are spilled, and further constants are loaded where used.

use crate::base::slot::Slot;

/// A register number. Every value of the type is a register, so indexing needs no bounds check.
pub(crate) type Register = u8;

pub(crate) const REGISTERS: usize = Register::MAX as usize + 1;
/// Registers below this hold the variables with the first slots.
pub(crate) const FIRST_TEMPORARY: Register = 26;
/// Registers from this on hold the program's constants.
pub(crate) const FIRST_CONSTANT: Register = 64;
/// The first three constant registers of every program hold 0, 1 and -1.
pub(super) const ZERO: Register = FIRST_CONSTANT;
pub(super) const ONE: Register = ZERO + 1;
pub(super) const MINUS_ONE: Register = ZERO + 2;

/// Where a run keeps a variable.
#[derive(Clone, Copy)]
pub(crate) enum Home {
    Register(Register),
    /// An index among the variables that have no register.
    Memory(usize),
}

impl Home {
    #[inline]
    pub(crate) fn of(slot: Slot) -> Home {
        match slot.index().checked_sub(FIRST_TEMPORARY.into()) {
            None => Home::Register(slot.index() as Register),
            Some(index) => Home::Memory(index),
        }
    }
}
