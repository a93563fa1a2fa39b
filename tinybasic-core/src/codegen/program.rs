//! A compiled program that hosts can share.

use std::sync::Arc;

use crate::{
    base::fault::LoadError,
    codegen::bytecode::Bytecode,
    lowered::load,
    spec::{language::Language, options::Options},
};

/// A compiled program. Clones share it, and any number of [`Vm`](crate::Vm)s can run it at once.
///
/// ```
/// use tinybasic_core::{Budget, Dialect, Interpreter, MemoryIo, Program, Variable, Vm};
///
/// let square = Program::compile("10 LET S=N*N", Dialect::Toy)?;
/// for n in 1..=3 {
///     let mut vm = Vm::with_program(&square);
///     vm.set_integer_variable(Variable::N, n.into())?;
///     vm.run(&mut MemoryIo::new(), Budget::UNLIMITED)?;
///     assert_eq!(vm.variable(Variable::S), n * n);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) code: Arc<Bytecode>,
}

impl Program {
    /// Compiles a program's text.
    ///
    /// # Errors
    ///
    /// If a label is invalid, a limit is exceeded, a host's word has the wrong number of arguments,
    /// or a line has a syntax error in a dialect that checks lines before running.
    pub fn compile(source: &str, language: impl Into<Language>) -> Result<Program, LoadError> {
        Ok(Program { code: Arc::new(Bytecode::new(load(source, &language.into())?, true)) })
    }

    /// The dialect and settings that the program was compiled with.
    pub fn options(&self) -> Options {
        self.code.listing.options()
    }
}
