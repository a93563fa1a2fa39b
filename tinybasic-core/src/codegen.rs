//! The two back ends, which both compile lowered lines: bytecode for the VM, and C.

pub(crate) mod bytecode;
pub(crate) mod c;
pub(crate) mod program;
