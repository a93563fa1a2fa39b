use std::sync::Arc;

use crate::{
    Fault, FaultKind, Language, LoadError, Options,
    bytecode::Code,
    lines::{is_too_large, split_lines, split_marks},
    lowered::{Line, Listing, arrange, lower_line},
    syntax::{Origin, ParsedLine, SyntaxErrorKind, TextRange, TreeBuilder, explain::size_limits},
};

/// A compiled program. Clones share it, and any number of [`Vm`](crate::Vm)s can run it at once.
///
/// ```
/// use tinybasic_core::{Budget, Dialect, Interpreter, MemoryIo, Program, Variable, Vm};
///
/// let square = Program::compile("10 LET S=N*N", Dialect::Toy)?;
/// for n in 1..=3 {
///     let mut vm = Vm::with_program(&square);
///     vm.set_variable(Variable::N, n);
///     vm.run(&mut MemoryIo::new(), Budget::UNLIMITED)?;
///     assert_eq!(vm.variable(Variable::S), n * n);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) code: Arc<Code>,
}

impl Program {
    /// Compiles a program's text.
    ///
    /// # Errors
    ///
    /// If a label is wrong, a limit is passed, a host's word has the wrong number of arguments, or
    /// a line is faulty in a dialect that checks its lines before it runs them.
    pub fn compile(source: &str, language: impl Into<Language>) -> Result<Program, LoadError> {
        Ok(Program { code: Arc::new(Code::new(load(source, &language.into())?, true)) })
    }

    /// The dialect and settings that it was compiled with.
    pub fn options(&self) -> Options {
        self.code.listing.options()
    }
}

/// Reads a text into its lines, as they would run.
pub(crate) fn load(source: &str, language: &Language) -> Result<Listing, LoadError> {
    let lines = read_lines(source, language)?;
    let arranged = arrange(&lines, language);
    match arranged.load_error(&lines).or_else(|| past_memory(&arranged.listing)) {
        Some(error) => Err(error),
        None => Ok(arranged.listing),
    }
}

/// The same for a text that is no file of the user's, so that its line numbers would mislead.
pub(crate) fn load_unfiled(source: &str, language: &Language) -> Result<Listing, Fault> {
    let mut listing = load(source, language).map_err(|mut error| error.0.swap_remove(0))?;
    listing.entries.iter_mut().for_each(|entry| entry.source = None);
    Ok(listing)
}

/// Lowers each line of a text, and keeps no trees.
pub(crate) fn read_lines(source: &str, language: &Language) -> Result<Vec<Arc<Line>>, LoadError> {
    let (body, dialect) = (split_marks(source).body, language.options.dialect());
    if is_too_large(body) {
        let kind = SyntaxErrorKind::ProgramTooLarge;
        let fault = dialect.fault(kind).explained(format!("{kind}: {}", size_limits()));
        return Err(LoadError(vec![fault]));
    }
    let mut tree = TreeBuilder::sharing();
    let lower = |text| {
        lower_line(&ParsedLine::new(text, language, Origin::File, &mut tree), text, language)
    };
    Ok(split_lines(body).map(lower).collect())
}

pub(crate) fn past_memory(listing: &Listing) -> Option<LoadError> {
    let bytes = listing.rules().original.enforced_bytes()?;
    let entry = listing.first_past(bytes, |entry| entry.stored_bytes(listing.rules()))?;
    let fault = listing
        .options()
        .dialect()
        .fault(FaultKind::OutOfMemory)
        .explained(format!("the program passes the {bytes} bytes of memory at this line"));
    let span = entry.line.label.map_or(TextRange::default(), |label| label.range);
    Some(LoadError(vec![entry.blame(fault, span, listing)]))
}
