//! What a host can ask of anything that runs Tiny BASIC.

use std::io;

use crate::{Budget, Dialect, Interrupter, Io, LoadError, Outcome, Variable};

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

    /// The value of a variable.
    fn variable(&self, name: Variable) -> i16;

    /// Sets a variable, before a run or between its slices.
    fn set_variable(&mut self, name: Variable, value: i16);

    /// The label of the line that a paused run goes on in, or that a run faulted in.
    fn current_line(&self) -> Option<u16>;

    /// A handle by which another thread can interrupt this interpreter.
    fn interrupter(&mut self) -> Interrupter;
}
