//! The interpretive language (IL) of Allison's design note: an assembler and a machine.
//!
//! The machine runs an IL program, which in turn reads and runs BASIC. To change the language,
//! change the IL:
//!
//! ```
//! use tinybasic_core::il::{IlMachine, IlProgram};
//! use tinybasic_core::{Budget, Interpreter, MemoryIo};
//!
//! let french = IlProgram::assemble(&IlProgram::STANDARD.replace("'PRINT'", "'ECRIS'"))?;
//! let (mut machine, mut io) = (IlMachine::new(french), MemoryIo::new());
//! machine.load("10 ECRIS 6*7")?;
//! machine.run(&mut io, Budget::UNLIMITED)?;
//! assert_eq!(io.output(), "42\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assembler;
mod execute;
mod machine;

use std::sync::Arc;

pub use assembler::{AssemblyError, AssemblyMistake};
pub use machine::IlMachine;

use crate::lowered::Operator;

/// An assembled IL program. Clones share it.
#[derive(Clone, Debug)]
pub struct IlProgram {
    instructions: Arc<[Instruction]>,
    /// The addresses of `CO` and `STMT`.
    collect: usize,
    statement: usize,
}

impl IlProgram {
    /// The IL text for the `allison` dialect.
    pub const STANDARD: &str = include_str!("il/allison.il");

    /// Assembles IL text.
    ///
    /// # Errors
    ///
    /// On an unknown opcode, a wrong operand, or a label that is undefined or repeated.
    pub fn assemble(text: &str) -> Result<IlProgram, AssemblyError> {
        assembler::assemble(text)
    }
}

#[derive(Debug)]
struct Instruction {
    opcode: Opcode,
    /// Where it branches, if it does.
    target: usize,
    /// What TST matches.
    text: Box<str>,
    /// Its line in the IL text, from 1, and how it was written there.
    line: usize,
    written: Box<str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Opcode {
    Test,
    TestVariable,
    TestNumber,
    TestLabel,
    Call,
    Jump,
    Return,
    Done,
    Error,
    Literal(i16),
    Arithmetic(Operator),
    Negate,
    Index,
    Store,
    Compare,
    PrintString,
    PrintNumber,
    Space,
    Newline,
    InputNumber,
    Next,
    Transfer,
    Save,
    Restore,
    Finish,
    Run,
    List,
    Initialise,
    GetLine,
    Insert,
    StartStatement,
}
