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
//! Where a run goes over its past again, it prints nothing, reads nothing and calls none of the
//! host's closures.

mod breakpoint;
mod history;
mod hits;
mod travel;

use std::{fmt, io};

pub use self::breakpoint::{Breakpoint, BreakpointId};
use self::{history::History, hits::Breakpoints};
pub use crate::vm::{Array, Loop, Position, Trace, Value};
use crate::{
    base::{
        control::{Budget, Outcome},
        fault::Fault,
    },
    devices::io::Io,
    host::embedding::Vm,
    lowered::Action,
};

/// Runs a [`Vm`] a statement at a time, and remembers where it has been.
pub struct Debugger {
    history: History,
    breakpoints: Breakpoints,
    goal: Goal,
    /// Whether the breakpoints have yet to see the first statement.
    is_fresh: bool,
}

/// Where a debugger is to go. Comments are passed over, and any breakpoint on the way stops it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Motion {
    /// Nowhere. As the first motion, it is a stop on entry, so a breakpoint there has had its turn.
    Stay,
    /// To the end.
    Continue,
    /// To the next statement.
    Step,
    /// The same, but through any GOSUB.
    StepOver,
    /// To just after the RETURN of the present subroutine.
    StepOut,
    /// To the last statement that ran.
    StepBack,
    /// To the start of the history.
    ContinueBack,
}

/// Why a debugger has returned.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The step is done.
    Arrived,
    /// These have stopped it.
    Breakpoints(Vec<BreakpointId>),
    /// Nothing earlier is remembered.
    StartOfHistory,
    /// The run has returned. After a wait or a spent budget, [`Debugger::resume`] goes on.
    Run(Outcome),
}

/// The main program, or a subroutine that is open.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The label that its GOSUB has called. The main program has none, and nor has a subroutine that
    /// was open before the debugger came.
    pub subroutine: Option<u16>,
    /// The statement that is due or at fault, or else the GOSUB that it waits in. `None` if that is gone.
    pub position: Option<Position>,
}

/// A motion, with where it began.
#[derive(Clone, Copy)]
struct Goal {
    motion: Motion,
    moment: u64,
    open_calls: usize,
}

impl Debugger {
    /// About how much memory the history may take, until [`Debugger::set_history_bytes`].
    pub const HISTORY_BYTES: usize = 64 << 20;

    /// Takes over a run where it is.
    pub fn new(vm: Vm) -> Debugger {
        Debugger {
            history: History::new(vm, Debugger::HISTORY_BYTES),
            breakpoints: Breakpoints::default(),
            goal: Goal { motion: Motion::Stay, moment: 0, open_calls: 0 },
            is_fresh: true,
        }
    }

    /// Gives the run back, to go on at full speed from where it now is.
    pub fn into_vm(self) -> Vm {
        self.history.vm
    }

    /// For reading values, and for [`Vm::evaluate`].
    pub fn vm(&self) -> &Vm {
        &self.history.vm
    }

    /// Sets off. The budget counts statements.
    ///
    /// # Errors
    ///
    /// Those of `io`, after which [`Debugger::resume`] repeats the call that failed.
    pub fn go(&mut self, motion: Motion, io: &mut dyn Io, budget: Budget) -> io::Result<Stop> {
        let (moment, open_calls) = (self.history.now.number, self.vm().engine.open_calls());
        self.goal = Goal { motion, moment, open_calls };
        self.resume(io, budget)
    }

    /// Goes on with the last motion.
    ///
    /// # Errors
    ///
    /// As [`Debugger::go`].
    pub fn resume(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Stop> {
        let stop = match self.goal.motion {
            Motion::StepBack | Motion::ContinueBack => self.go_backward(budget.amount),
            _ => self.go_forward(io, budget.amount)?,
        };
        self.vm().engine.console.flush(io).map(|()| stop)
    }

    /// Lets the host change the `Vm`. Unless that fails, all that came after this moment is
    /// forgotten, and will run afresh. `change` must leave the `Vm` as it was if it fails.
    ///
    /// # Errors
    ///
    /// That of `change`.
    pub fn edit<T, E>(&mut self, change: impl FnOnce(&mut Vm) -> Result<T, E>) -> Result<T, E> {
        let result = change(&mut self.history.vm)?;
        self.history.rewrite_present();
        self.breakpoints.look(&self.history);
        self.breakpoints.forget_after(self.history.now.number);
        Ok(result)
    }

    /// [`Vm::execute`] as an edit. A line that only prints is none, and changes nothing.
    ///
    /// # Errors
    ///
    /// As that.
    pub fn execute(&mut self, statements: &str) -> Result<String, Fault> {
        let line = self.vm().engine.parse_while_paused(statements)?;
        match !line.draws && line.actions().all(|it| matches!(it, Action::Print(_))) {
            true => self.vm().engine.copy().run_while_paused(line),
            false => self.edit(|vm| vm.engine.run_while_paused(line)),
        }
    }

    /// Sets a breakpoint.
    ///
    /// # Errors
    ///
    /// If no statement is at or after its place, or an expression in it cannot be read.
    pub fn add_breakpoint(&mut self, breakpoint: Breakpoint) -> Result<BreakpointId, Fault> {
        self.breakpoints.add(breakpoint, &self.history)
    }

    /// Clears a breakpoint, if it is set.
    pub fn remove_breakpoint(&mut self, id: BreakpointId) {
        self.breakpoints.remove(id);
    }

    /// The line of the text that a breakpoint has come to lie on, from 1.
    pub fn line_of(&self, id: BreakpointId) -> Option<usize> {
        self.breakpoints.line_of(id)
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

    /// The arrays that exist by now.
    pub fn arrays(&self) -> Vec<Array> {
        self.vm().engine.arrays()
    }

    /// How many lines of input the run has read. An edit in the past takes the later ones away, and
    /// a host can then give them again.
    pub fn lines_read(&self) -> usize {
        self.history.lines_read()
    }

    /// Bounds the history. As it fills, its oldest part is forgotten.
    pub fn set_history_bytes(&mut self, bytes: usize) {
        self.history.most_bytes = bytes;
    }
}

impl fmt::Debug for Debugger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Debugger").field("vm", self.vm()).finish_non_exhaustive()
    }
}
