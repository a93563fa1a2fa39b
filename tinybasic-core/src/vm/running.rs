//! Runs bytecode: the hot loop, and the slow path for whatever that loop stops at.

mod builtins;
mod cold;
pub(super) mod execute;
mod gosub;
mod hot;
pub(super) mod loops;
mod paced;
mod poked;
mod program;
pub(super) mod relocation;
pub(super) mod runtime;
