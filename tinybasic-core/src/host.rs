//! What a host application sees: the `Interpreter` trait, and the `Vm` that implements it.

pub(crate) mod embedding;
pub(crate) mod interpreter;
pub(crate) mod trial;
