//! What a host can ask of anything that runs Tiny BASIC.

use std::{
    io,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use crate::{Dialect, Fault, Io, LoadError, Variable};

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

/// Why a run returned.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The program or the typed line is done.
    Finished,
    /// The program ran STOP. The fault has the dialect's message, and a further run goes on.
    Stopped(Fault),
    /// The program waits for input that is not there yet.
    NeedsInput,
    /// The budget is used up.
    BudgetSpent,
    /// An [`Interrupter`] asked for a stop.
    Interrupted,
    /// The program cannot go on.
    Fault(Fault),
}

/// How much a call may do before it returns.
///
/// The VM counts a step for each jump that it takes, so every loop spends steps. How many a
/// given program needs may change between releases. The IL machine counts its instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget(pub(crate) u64);

impl Budget {
    /// More steps than any run can take.
    pub const UNLIMITED: Budget = Budget(u64::MAX);

    /// At most this many steps. With one or more, a call always makes progress.
    pub const fn steps(steps: u64) -> Budget {
        Budget(steps)
    }
}

/// Stops a run from another thread, or from a signal handler.
///
/// ```
/// use tinybasic_core::{Budget, Dialect, Interpreter, MemoryIo, Outcome, Vm};
///
/// let mut vm = Vm::new(Dialect::Toy);
/// vm.load("10 GOTO 10")?;
/// let interrupter = vm.interrupter();
/// std::thread::spawn(move || interrupter.interrupt());
/// assert_eq!(vm.run(&mut MemoryIo::new(), Budget::UNLIMITED)?, Outcome::Interrupted);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Makes the present run, or else the next, return [`Outcome::Interrupted`].
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// The interpreter's end of its [`Interrupter`]s. It costs nothing until one is asked for.
#[derive(Debug, Default)]
pub(crate) struct InterruptFlag(Option<Interrupter>);

impl InterruptFlag {
    pub(crate) fn interrupter(&mut self) -> Interrupter {
        self.0.get_or_insert_with(|| Interrupter(Arc::default())).clone()
    }

    pub(crate) fn take(&self) -> bool {
        self.0
            .as_ref()
            .is_some_and(|it| it.0.load(Ordering::Relaxed) && it.0.swap(false, Ordering::Relaxed))
    }
}
