//! The Tiny BASIC family as an embeddable library.

mod dialect;
mod fault;
pub mod limits;
pub mod syntax;
mod variable;

pub use dialect::{Dialect, LabelMode, Options, UnknownName};
pub use fault::{Fault, FaultKind, LoadError, Location};
pub use variable::Variable;
