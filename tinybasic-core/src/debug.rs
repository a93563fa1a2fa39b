//! A debugger for any host and every dialect, which can also run backwards.
//!
//! ```
//! use tinybasic_core::debug::{Breakpoint, Debugger, Motion, Stop};
//! use tinybasic_core::{Budget, Dialect, Interpreter, MemoryIo, Variable, Vm};
//!
//! let (mut vm, mut io) = (Vm::new(Dialect::Toy), MemoryIo::new());
//! vm.load("10 FOR I=1 TO 9\n20 LET S=S+I\n30 NEXT I")?;
//! let mut debugger = Debugger::new(vm);
//! let fourth = debugger.add_breakpoint(Breakpoint::at_label(30).when("I=4"))?;
//!
//! let stop = debugger.go(Motion::Continue, &mut io, Budget::UNLIMITED)?;
//! assert_eq!(stop, Stop::Breakpoints(vec![fourth]));
//! assert_eq!(debugger.vm().variable(Variable::S), 10);
//!
//! debugger.go(Motion::StepBack, &mut io, Budget::UNLIMITED)?;
//! assert_eq!(debugger.vm().variable(Variable::S), 6);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! When the debugger replays history, it prints nothing, reads nothing and calls none of the host's
//! closures.

mod breakpoint;
mod history;
mod hits;
mod travel;

use std::{fmt, io, ops::RangeInclusive};

pub use self::breakpoint::{Breakpoint, BreakpointId};
use self::{history::History, hits::Breakpoints};
pub use crate::vm::{Array, Loop, Position, Trace, Value};
use crate::{
    base::{
        control::{Budget, Outcome},
        fault::{Fault, FaultKind},
    },
    devices::io::Io,
    host::embedding::Vm,
    lowered::Action,
};

/// Runs a [`Vm`] a statement at a time, and records the history.
pub struct Debugger {
    history: History,
    breakpoints: Breakpoints,
    goal: Goal,
    /// Whether breakpoints have yet to be checked for the first statement.
    is_fresh: bool,
    retries_faults: bool,
}

/// How far a debugger should run. Comments are skipped, and any breakpoint on the way stops the
/// run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Motion {
    /// Does not move. As the first motion, this is a stop on entry, and consumes a breakpoint on
    /// the first statement.
    Stay,
    /// To the end.
    Continue,
    /// To the next statement.
    Step,
    /// To the next statement, running through any GOSUB.
    StepOver,
    /// To just after the RETURN of the current subroutine.
    StepOut,
    /// To the last statement that ran.
    StepBack,
    /// To the start of the history.
    ContinueBack,
    /// To the next statement that is in another line, or that starts this line again.
    StepLine,
    /// As `StepLine`, but running through any GOSUB.
    StepOverLine,
    /// To the last moment at which a line was about to start.
    StepBackLine,
}

/// Why a debugger has returned.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The step is done.
    Arrived,
    /// These breakpoints stopped the run.
    Breakpoints(Vec<BreakpointId>),
    /// Running backwards reached the start of the history.
    StartOfHistory,
    /// The run returned this outcome. After a wait or a spent budget, [`Debugger::resume`]
    /// continues.
    Run(Outcome),
}

/// The main program, or a subroutine that is open.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The label that the frame's GOSUB called. `None` for the main program, and for a call made
    /// before the debugger was attached.
    pub subroutine: Option<u16>,
    /// The frame's current statement, which in an outer frame is a GOSUB. `None` if that line has
    /// been deleted.
    pub position: Option<Position>,
}

/// The motion in progress, with the moment, the GOSUB depth and the line's index at which it began.
#[derive(Clone, Copy)]
struct Goal {
    motion: Motion,
    moment: u64,
    open_calls: usize,
    entry: Option<usize>,
}

impl Debugger {
    /// The default for [`Debugger::set_history_bytes`].
    pub const HISTORY_BYTES: usize = 64 << 20;

    /// Attaches to a VM at its current position.
    pub fn new(vm: Vm) -> Debugger {
        Debugger {
            history: History::new(vm, Debugger::HISTORY_BYTES),
            breakpoints: Breakpoints::default(),
            goal: Goal { motion: Motion::Stay, moment: 0, open_calls: 0, entry: None },
            is_fresh: true,
            retries_faults: false,
        }
    }

    /// Detaches, and returns the VM so that it can continue at full speed.
    pub fn into_vm(self) -> Vm {
        self.history.vm
    }

    /// The VM, for reading values and for [`Vm::evaluate`].
    pub fn vm(&self) -> &Vm {
        &self.history.vm
    }

    /// Starts a motion. The budget counts statements.
    ///
    /// # Errors
    ///
    /// Any error from `io`. [`Debugger::resume`] then retries the call that failed.
    pub fn go(&mut self, motion: Motion, io: &mut dyn Io, budget: Budget) -> io::Result<Stop> {
        let (moment, open_calls) = (self.history.now.number, self.vm().engine.open_calls());
        let entry = self.vm().engine.current_entry();
        self.goal = Goal { motion, moment, open_calls, entry };
        self.resume(io, budget)
    }

    /// Continues the last motion.
    ///
    /// # Errors
    ///
    /// As [`Debugger::go`].
    pub fn resume(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Stop> {
        let stop = match self.goal.motion {
            Motion::StepBack | Motion::StepBackLine | Motion::ContinueBack => {
                self.go_backward(budget.amount)
            }
            _ => self.go_forward(io, budget.amount)?,
        };
        self.vm().engine.state.console.flush(io).map(|()| stop)
    }

    /// Lets the host change the `Vm`. On success, the history after this moment is discarded. On
    /// failure, `change` must leave the `Vm` unchanged.
    ///
    /// # Errors
    ///
    /// Any error from `change`.
    pub fn edit<T, E>(&mut self, change: impl FnOnce(&mut Vm) -> Result<T, E>) -> Result<T, E> {
        let present = self.history.now.number;
        // A run that has left its last line faults after a statement that succeeded.
        let can_retry = self.fault().is_some_and(|it| it.kind() != FaultKind::RanOffEnd);
        let undoes_fault = self.retries_faults && can_retry && self.history.last_kept().is_some();
        if undoes_fault {
            self.seek(present - 1);
        }
        let result = change(&mut self.history.vm).inspect_err(|_| {
            if undoes_fault {
                self.seek(present);
            }
        })?;
        self.history.rewrite_present();
        self.breakpoints.look(&self.history);
        self.breakpoints.forget_after(self.history.now.number);
        Ok(result)
    }

    /// Makes an [edit](Debugger::edit) at a fault first undo the statement that faulted, so that the
    /// run can try that statement again. This is off by default.
    ///
    /// ```
    /// use tinybasic_core::debug::{Debugger, Motion};
    /// use tinybasic_core::{Budget, Dialect, Interpreter, MemoryIo, Vm};
    ///
    /// let (mut vm, mut io) = (Vm::new(Dialect::Toy), MemoryIo::new());
    /// vm.load("10 PRINT 10/Z")?;
    /// let mut debugger = Debugger::new(vm);
    /// debugger.set_retries_faults(true);
    /// debugger.go(Motion::Continue, &mut io, Budget::UNLIMITED)?;
    /// assert!(debugger.fault().is_some());
    /// debugger.execute("LET Z=2")?;
    /// debugger.go(Motion::Continue, &mut io, Budget::UNLIMITED)?;
    /// assert_eq!(io.output(), "5\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_retries_faults(&mut self, retries: bool) {
        self.retries_faults = retries;
    }

    /// The fault that the run has stopped at, if any.
    pub fn fault(&self) -> Option<&Fault> {
        if let Some(Outcome::Fault(fault)) = &self.history.now.outcome { Some(fault) } else { None }
    }

    /// Runs [`Vm::execute`] as an [edit](Debugger::edit). A line that only prints is not an edit,
    /// and keeps the history.
    ///
    /// # Errors
    ///
    /// As [`Vm::execute`].
    pub fn execute(&mut self, statements: &str) -> Result<String, Fault> {
        let line = self.vm().engine.parse_while_paused(statements)?;
        match !line.draws && line.actions().all(|it| matches!(it, Action::Print(_))) {
            true => self.vm().engine.scratch_copy().run_while_paused(line),
            false => self.edit(|vm| vm.engine.run_while_paused(line)),
        }
    }

    /// Sets a breakpoint.
    ///
    /// # Errors
    ///
    /// If there is no statement at or after the breakpoint's line, or one of its expressions does
    /// not parse.
    pub fn add_breakpoint(&mut self, breakpoint: Breakpoint) -> Result<BreakpointId, Fault> {
        self.breakpoints.add(breakpoint, &self.history)
    }

    /// Clears a breakpoint, if it is set.
    pub fn remove_breakpoint(&mut self, id: BreakpointId) {
        self.breakpoints.remove(id);
    }

    /// The line of the text that a breakpoint was resolved to, from 1.
    pub fn line_of(&self, id: BreakpointId) -> Option<usize> {
        self.breakpoints.line_of(id)
    }

    /// The statements that a run can pause before, in a line of the loaded text. `line` counts from
    /// 1.
    pub fn statements_in(&self, line: usize) -> Vec<Position> {
        let engine = &self.vm().engine;
        let statements =
            hits::entry_of_line(engine, line).into_iter().flat_map(|it| engine.statements_of(it));
        statements.map(|it| it.position).collect()
    }

    /// The GOSUB stack, innermost first, and last the main program.
    pub fn frames(&self) -> Vec<Frame> {
        let engine = &self.vm().engine;
        let subroutines = [None].into_iter().chain(self.history.now.called.iter().copied());
        let frames = subroutines.zip(engine.callers().chain([engine.position()]));
        let mut frames: Vec<_> =
            frames.map(|(subroutine, position)| Frame { subroutine, position }).collect();
        frames.reverse();
        frames
    }

    /// The open loops, outermost first, and FOR loops before DO loops.
    pub fn loops(&self) -> Vec<Loop> {
        self.vm().engine.open_loops()
    }

    /// Each variable that the program mentions or that is not zero, and then any strings.
    pub fn variables(&self) -> Vec<(String, Value)> {
        self.vm().engine.variables()
    }

    /// Each string in memory that the program mentions, such as NIBL's `$A` or MINOL's `$(1,0)`.
    pub fn strings_in_memory(&self) -> Vec<(String, Value)> {
        self.vm().engine.strings_in_memory()
    }

    /// The addresses of RAM, in a dialect that can peek, as in Pittman. MINOL's memory is among the
    /// [arrays](Debugger::arrays).
    pub fn ram(&self) -> Option<RangeInclusive<u16>> {
        self.vm().engine.ram()
    }

    /// The byte that the program would read at `address`, in a dialect that has
    /// [RAM](Debugger::ram).
    pub fn peek(&self, address: u16) -> Option<u8> {
        self.ram().and_then(|_| self.vm().peek(address).ok())
    }

    /// The arrays that currently exist.
    pub fn arrays(&self) -> Vec<Array> {
        self.vm().engine.arrays()
    }

    /// How many lines of input the run has read. An edit in the past lowers the count, so that a
    /// host can supply the later lines again.
    pub fn lines_read(&self) -> usize {
        self.history.lines_read()
    }

    /// Whether the run is at an INPUT that is waiting, or that was stepped back over. The latter
    /// uses its old answer, unless an [edit](Debugger::edit) makes it ask again.
    pub fn is_at_input(&self) -> bool {
        self.history.is_at_input()
    }

    /// Limits the history to about this much memory. When it is full, the oldest part is discarded.
    pub fn set_history_bytes(&mut self, bytes: usize) {
        self.history.most_bytes = bytes;
    }
}

impl fmt::Debug for Debugger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Debugger").field("vm", self.vm()).finish_non_exhaustive()
    }
}
