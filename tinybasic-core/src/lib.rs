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
mod bytecode;
mod c;
mod console;
mod control;
pub mod debug;
mod declare;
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
mod language;
pub mod limits;
mod lines;
mod lowered;
mod memory;
mod options;
mod program;
mod prompt;
mod random;
mod real;
mod rules;
mod runtime;
mod screen;
mod shebang;
mod storage;
pub mod syntax;
mod syntax_error;
pub mod tape;
mod trial;
mod variable;
mod vm;
mod word;

pub use control::{Budget, Interrupter, Outcome};
pub use declare::BadWord;
pub use detect::{Detection, detect};
pub use dialect::{Dialect, UnknownName};
pub use embedding::{Snapshot, Vm};
pub use fault::{Fault, FaultKind, LoadError, Location};
pub use interpreter::{Interpreter, RunError};
pub use io::{Input, Io, MemoryIo, StreamIo};
pub use language::Language;
pub use options::{LabelMode, Options};
pub use program::Program;
pub use screen::{Cell, Screen};
pub use storage::{MemoryStorage, Storage};
pub use variable::Variable;
pub use vm::{Call, WordError};

/// Runs the examples in the guides.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../../docs/debugging.md")]
#[doc = include_str!("../../docs/embedding.md")]
#[doc = include_str!("../../docs/host-words.md")]
struct Guides;
