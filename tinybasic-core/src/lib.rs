//! The Tiny BASIC family as an embeddable library.
//!
//! ```
//! use tinybasic_core::{Dialect, Interpreter, StreamIo, Vm};
//!
//! let mut vm = Vm::new(Dialect::Toy);
//! vm.load("10 PRINT \"HELLO, WORLD\"")?;
//! vm.run_to_end(&mut StreamIo::new(std::io::stdin(), std::io::stdout()))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To run programs, start with [`Vm`] and the [`Interpreter`] trait, and to give them words of your
//! own with [`Vm::define_function`]. To write tools, see [`syntax`] and [`analysis`].
//!
//! The crate touches no stdio, file or clock. It has no global state and no `unsafe`, and it holds
//! any input within its [`limits`].

pub mod analysis;
mod base;
mod codegen;
pub mod debug;
mod devices;
mod dialects;
mod host;
pub mod il;
mod lowered;
mod repl;
mod spec;
pub mod syntax;
mod vm;

pub use analysis::detect::{Detection, detect};
pub use base::{
    control::{Budget, Interrupter, Outcome},
    fault::{Fault, FaultKind, LoadError, Location},
    limits,
    variable::Variable,
};
pub use codegen::program::Program;
pub use devices::{
    io::{Input, Io, MemoryIo, StreamIo},
    screen::{Cell, Screen},
    storage::{MemoryStorage, Storage},
    tape,
};
pub use host::{
    embedding::{Snapshot, Vm},
    interpreter::{Interpreter, RunError},
};
pub use spec::{
    dialect::{Dialect, UnknownName},
    language::Language,
    options::{LabelMode, Options},
};
pub use syntax::declare::BadWord;
pub use vm::{Call, WordError};

/// Runs the examples in the guides.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../../docs/debugging.md")]
#[doc = include_str!("../../docs/embedding.md")]
#[doc = include_str!("../../docs/host-words.md")]
struct Guides;
