//! What a host can ask of anything that runs Tiny BASIC.

use std::{error::Error, fmt, io};

use crate::{
    base::{
        control::{Budget, Interrupter, Outcome},
        fault::{Fault, FaultKind, LoadError},
        variable::Variable,
    },
    devices::{io::Io, screen::Screen},
    spec::dialect::Dialect,
};

/// Runs programs, a budget at a time. [`Vm`](crate::Vm) and
/// [`IlMachine`](crate::il::IlMachine) implement it.
///
/// Any method that is added later will have a default, so a host may wrap an interpreter in its own.
///
/// Every method that runs something flushes `io` before it returns, and passes on any error that
/// `io` gives. A run that such an error stopped can be resumed, and repeats the call that failed.
pub trait Interpreter: Send {
    /// The dialect that it runs.
    fn dialect(&self) -> Dialect;

    /// Replaces the program, zeroes the variables, and gets ready to run from the first line.
    ///
    /// # Errors
    ///
    /// If the text is no program of the dialect. Nothing is changed then.
    fn load(&mut self, source: &str) -> Result<(), LoadError>;

    /// Runs, or resumes, until something stops it. Only the program's own output is written.
    ///
    /// After a fault it reports the same fault again, and with nothing to run it has finished.
    fn run(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome>;

    /// Runs with no budget until the program ends or STOPs, and takes all else as an error.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, Interpreter, MemoryIo, Vm};
    ///
    /// let mut vm = Vm::new(Dialect::Toy);
    /// vm.load("10 PRINT 1/Z")?;
    /// let error = vm.run_to_end(&mut MemoryIo::new()).unwrap_err();
    /// assert_eq!(error.to_string(), "DIVIDE BY ZERO AT 0010: division by zero");
    /// # Ok::<(), tinybasic_core::LoadError>(())
    /// ```
    fn run_to_end(&mut self, io: &mut dyn Io) -> Result<(), RunError> {
        match self.run(io, Budget::UNLIMITED).map_err(RunError::Io)? {
            Outcome::Finished | Outcome::Stopped(_) => Ok(()),
            Outcome::Fault(fault) => Err(RunError::Fault(fault)),
            outcome => Err(RunError::Unfinished(outcome)),
        }
    }

    /// Takes a line as if typed at the dialect's prompt: stores it, or starts to run it.
    ///
    /// Any unfinished run is given up. From here on the dialect's own messages, such as READY
    /// and its errors, are written too, and a fault or an interrupt returns to the prompt. Use
    /// [`run`](Interpreter::run) to go on after `NeedsInput` or `BudgetSpent`.
    fn enter(&mut self, line: &str, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome>;

    /// Does the next thing that the dialect's prompt would: goes on with a run that
    /// [`enter`](Interpreter::enter) started, or shows the prompt and enters a line from `io`.
    ///
    /// Returns `None` when the input ends at the prompt.
    ///
    /// ```
    /// use tinybasic_core::{Budget, Dialect, Interpreter, MemoryIo, Vm};
    ///
    /// let mut io = MemoryIo::with_input("10;6*7\nLIST\nRUN\n");
    /// let mut vm = Vm::new(Dialect::Toy);
    /// while vm.interact(&mut io, Budget::UNLIMITED)?.is_some() {}
    /// assert_eq!(io.output(), "**0010 PRINT 6*7\n*42\nREADY\n*");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    fn interact(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Option<Outcome>>;

    /// The value of a variable. In Level I it is rounded down, and one beyond 16 bits gives -32768 or
    /// 32767. [`Vm::exact_variable`](crate::Vm::exact_variable) loses nothing.
    fn variable(&self, name: Variable) -> i16;

    /// Sets a variable, before a run or between its slices.
    fn set_variable(&mut self, name: Variable, value: i16);

    /// The label of the line that a paused run goes on in, or that a run faulted in.
    fn current_line(&self) -> Option<u16>;

    /// A handle by which another thread can interrupt this interpreter.
    fn interrupter(&mut self) -> Interrupter;

    /// The screen, in a dialect that has one. [`Io::draw`] is shown it during a run.
    fn screen(&self) -> Option<&Screen> {
        None
    }

    /// Whether the program, or the last typed line, uses the screen for more than printing.
    fn draws(&self) -> bool {
        false
    }
}

/// Why [`Interpreter::run_to_end`] did not get there.
#[non_exhaustive]
pub enum RunError {
    /// The program cannot go on.
    Fault(Fault),
    /// Its input or output has failed.
    Io(io::Error),
    /// It waits for input or for a word, or was interrupted. A further run goes on.
    Unfinished(Outcome),
}

impl fmt::Display for RunError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RunError::Fault(fault) if fault.kind() == FaultKind::WordFailed => {
                f.write_str(&fault.message())
            }
            RunError::Fault(fault) => write!(f, "{}: {fault}", fault.message()),
            RunError::Io(error) => write!(f, "the program's input or output failed: {error}"),
            RunError::Unfinished(Outcome::NeedsInput) => f.write_str("the program waits for input"),
            RunError::Unfinished(Outcome::Waiting) => {
                f.write_str("the program waits for a word of its host")
            }
            RunError::Unfinished(_) => f.write_str("the run was stopped before its end"),
        }
    }
}

/// The same words, since this is what a `main` that returns the error prints.
impl fmt::Debug for RunError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for RunError {}
