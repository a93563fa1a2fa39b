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
    vm::to_dialect_integer,
};

/// Runs programs, a budget at a time. [`Vm`](crate::Vm) and
/// [`IlMachine`](crate::il::IlMachine) implement it.
///
/// A host may wrap an interpreter in its own. A wrapper must also forward
/// [`integer_variable`](Self::integer_variable),
/// [`set_integer_variable`](Self::set_integer_variable), [`screen`](Self::screen) and
/// [`draws`](Self::draws). Their defaults suit an interpreter with 16 bits and no screen, and would
/// read the 68000's 100000 as 32767. Any method that is added later will have a default.
///
/// Every method that runs something flushes `io` before it returns, and passes on any error that
/// `io` gives. A run that such an error stopped can be resumed, and repeats the call that failed.
pub trait Interpreter: Send {
    /// The dialect that this interpreter runs.
    fn dialect(&self) -> Dialect;

    /// Replaces the program, zeroes the variables, and gets ready to run from the first line.
    ///
    /// # Errors
    ///
    /// If the text is not a valid program in the dialect. The interpreter is then unchanged.
    fn load(&mut self, source: &str) -> Result<(), LoadError>;

    /// Runs, or resumes, until something stops it. Only the program's own output is written.
    ///
    /// After a fault, this returns the same fault again. With nothing to run, it returns
    /// [`Outcome::Finished`].
    fn run(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome>;

    /// Runs with no budget until the program ends or STOPs, or an unfinished
    /// [call](crate::Vm::call) returns. Any other outcome is an error.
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
            Outcome::Finished | Outcome::Stopped(_) | Outcome::Returned => Ok(()),
            Outcome::Fault(fault) => Err(RunError::Fault(fault)),
            outcome => Err(RunError::Unfinished(outcome)),
        }
    }

    /// Enters a line as if typed at the dialect's prompt: stores a numbered line, or starts to run
    /// any other.
    ///
    /// Any unfinished run is abandoned. From now on, the dialect's own messages, such as READY and
    /// its errors, are written too, and a fault or an interrupt returns to the prompt. Use
    /// [`run`](Interpreter::run) to continue after `NeedsInput` or `BudgetSpent`.
    fn enter(&mut self, line: &str, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome>;

    /// One step of the dialect's REPL: continues a run that [`enter`](Interpreter::enter) started,
    /// or shows the prompt and enters a line from `io`.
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

    /// The value of a variable, in 16 bits. On the 68000 and in Level I, a value beyond that gives
    /// -32768 or 32767, and Level I's fraction is rounded down.
    /// [`integer_variable`](Interpreter::integer_variable) has 32 bits.
    fn variable(&self, name: Variable) -> i16;

    /// The value of a variable, which is exact in every dialect but Level I. There the value is
    /// rounded down, and saturates. [`Vm::exact_variable`](crate::Vm::exact_variable) is exact.
    fn integer_variable(&self, name: Variable) -> i32 {
        self.variable(name).into()
    }

    /// Sets a variable. MINOL keeps only the low byte.
    #[deprecated = "use `set_integer_variable`, which reports a value that does not fit"]
    fn set_variable(&mut self, name: Variable, value: i16);

    /// Sets a variable, before a run or while the run is paused.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, Interpreter, Variable, Vm};
    ///
    /// let mut vm = Vm::new(Dialect::Minol);
    /// vm.set_integer_variable(Variable::A, 255)?;
    /// let refusal = vm.set_integer_variable(Variable::A, 300).unwrap_err();
    /// assert_eq!(refusal.to_string(), "minol has no number such as 300");
    /// # Ok::<(), tinybasic_core::Fault>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the dialect cannot hold the value exactly. The variable is then unchanged.
    fn set_integer_variable(&mut self, name: Variable, value: i32) -> Result<(), Fault> {
        to_dialect_integer(value, self.dialect())?;
        let value = i16::try_from(value).map_err(|_| self.dialect().fault(FaultKind::Overflow))?;
        #[expect(deprecated, reason = "this is the only setter that every implementation has")]
        self.set_variable(name, value);
        Ok(())
    }

    /// The label of the line where a paused run will continue, or where a run faulted.
    fn current_line(&self) -> Option<u16>;

    /// A handle by which another thread can interrupt this interpreter.
    fn interrupter(&mut self) -> Interrupter;

    /// The screen, in a dialect that has one. During a run, [`Io::draw`] receives the screen.
    fn screen(&self) -> Option<&Screen> {
        None
    }

    /// Whether the program, or the last line entered, uses the screen for more than printing, as
    /// Level I's `SET(X,Y)` does.
    fn draws(&self) -> bool {
        false
    }
}

/// Forwards every method, so that generic code takes a boxed interpreter.
impl Interpreter for Box<dyn Interpreter + '_> {
    fn dialect(&self) -> Dialect {
        (**self).dialect()
    }

    fn load(&mut self, source: &str) -> Result<(), LoadError> {
        (**self).load(source)
    }

    fn run(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome> {
        (**self).run(io, budget)
    }

    fn run_to_end(&mut self, io: &mut dyn Io) -> Result<(), RunError> {
        (**self).run_to_end(io)
    }

    fn enter(&mut self, line: &str, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome> {
        (**self).enter(line, io, budget)
    }

    fn interact(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Option<Outcome>> {
        (**self).interact(io, budget)
    }

    fn variable(&self, name: Variable) -> i16 {
        (**self).variable(name)
    }

    fn integer_variable(&self, name: Variable) -> i32 {
        (**self).integer_variable(name)
    }

    fn set_variable(&mut self, name: Variable, value: i16) {
        #[expect(deprecated, reason = "the boxed interpreter still implements this")]
        (**self).set_variable(name, value);
    }

    fn set_integer_variable(&mut self, name: Variable, value: i32) -> Result<(), Fault> {
        (**self).set_integer_variable(name, value)
    }

    fn current_line(&self) -> Option<u16> {
        (**self).current_line()
    }

    fn interrupter(&mut self) -> Interrupter {
        (**self).interrupter()
    }

    fn screen(&self) -> Option<&Screen> {
        (**self).screen()
    }

    fn draws(&self) -> bool {
        (**self).draws()
    }
}

/// Why [`Interpreter::run_to_end`] did not reach the end.
#[non_exhaustive]
pub enum RunError {
    /// The program stopped with an error.
    Fault(Fault),
    /// Input or output failed.
    Io(io::Error),
    /// The program is waiting for input or for a host's word, or was interrupted. Running again
    /// continues.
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

/// The same text as `Display`, because a `main` that returns this error prints its `Debug` form.
impl fmt::Debug for RunError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for RunError {}
