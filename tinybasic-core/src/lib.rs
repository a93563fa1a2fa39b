//! The Tiny BASIC family as an embeddable library.
//!
//! ```
//! use tinybasic_core::{Budget, Dialect, Interpreter, StreamIo, Vm};
//!
//! let mut vm = Vm::new(Dialect::Toy);
//! vm.load("10 PRINT \"HELLO, WORLD\"")?;
//! vm.run(&mut StreamIo::new(std::io::stdin(), std::io::stdout()), Budget::UNLIMITED)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To run programs, start with [`Vm`] and the [`Interpreter`] trait. To write tools, see
//! [`syntax`] and [`analysis`].
//!
//! The crate touches no stdio, file or clock. It has no global state and no `unsafe`, and it holds
//! any input within its [`limits`].

pub mod analysis;
mod bytecode;
mod c;

mod console;
mod control;
mod detect;
mod dialect;
mod dialects;
mod embedding;
mod fault;
mod halt;
pub mod il;
mod interpreter;
mod io;
mod kind;
pub mod limits;
mod lines;
mod lowered;
mod memory;
mod options;
mod program;
mod prompt;
mod random;
mod rules;
mod runtime;
mod shebang;
mod storage;
pub mod syntax;
mod syntax_error;
mod variable;
mod vm;
mod word;

pub use control::{Budget, Interrupter, Outcome};
pub use detect::{Detection, detect};
pub use dialect::{Dialect, UnknownName};
pub use embedding::Vm;
pub use fault::{Fault, FaultKind, LoadError, Location};
pub use interpreter::Interpreter;
pub use io::{Input, Io, MemoryIo, StreamIo};
pub use options::{LabelMode, Options};
pub use program::Program;
pub use storage::{MemoryStorage, Storage};
pub use variable::Variable;

/// Runs the examples in the guides.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../../docs/embedding.md")]
struct Guides;
