//! Single-stepping for the debugger. It runs baseline code, so the visible state is exact after
//! each statement.

use std::io;

use crate::{
    base::{control::Outcome, halt::Halt},
    codegen::bytecode::Op,
    devices::io::Io,
    vm::{Engine, running::execute::Continuation, state::Status},
};

/// The result of single-stepping one statement.
#[derive(Default)]
pub(crate) struct Stepped {
    pub(crate) outcome: Option<Outcome>,
    /// Whether the next step continues the same statement, as when INPUT waits.
    pub(crate) is_unfinished: bool,
    /// Whether the statement called the host or used the tape.
    pub(crate) called_host: bool,
    /// The label of the line that control reached next, even if that line is only a comment.
    pub(crate) landing: Option<u16>,
}

impl Engine {
    /// Runs up to the next statement that has any code. A run must be in progress.
    pub(crate) fn step(&mut self, io: &mut dyn Io) -> io::Result<Stepped> {
        let mut stepped = Stepped::default();
        self.host.was_called = false;
        if let Err(halt) = self.run_statement(io, &mut stepped.landing) {
            stepped.outcome = self.outcome_of(halt, io)?;
            match &stepped.outcome {
                None | Some(Outcome::NeedsInput | Outcome::Waiting) => stepped.is_unfinished = true,
                Some(Outcome::Stopped(_)) => self.pass_comments(),
                Some(outcome) => self.note_outcome(outcome),
            }
        }
        stepped.called_host = self.host.was_called;
        Ok(stepped)
    }

    fn run_statement(&mut self, io: &mut dyn Io, landing: &mut Option<u16>) -> Result<(), Halt> {
        self.go_to_baseline();
        loop {
            self.run_baseline(io)?;
            self.go_to_baseline();
            let info = &self.state.control.code.source_info[self.state.control.address];
            if info.starts.is_some() {
                landing.get_or_insert(self.state.control.code.label(self.state.control.address));
                if self.state.control.code.ops[self.state.control.address] != Op::Nop {
                    return Ok(());
                }
            }
        }
    }

    /// Moves a paused run past the lines that do nothing.
    pub(crate) fn pass_comments(&mut self) {
        if self.is_running() {
            self.go_to_baseline();
            self.state.control.address += self.state.control.code.ops[self.state.control.address..]
                .iter()
                .take_while(|it| **it == Op::Nop)
                .count();
        }
    }

    pub(crate) fn is_running(&self) -> bool {
        matches!(self.state.status, Status::Running)
    }

    /// The index of the line that the run is in.
    pub(crate) fn current_entry(&self) -> Option<usize> {
        self.state
            .control
            .code
            .entry_around(self.state.control.code.baseline(self.state.control.address))
    }

    /// The index of the line that a paused run is about to start, or `None` in mid-line.
    pub(crate) fn entry_due(&self) -> Option<usize> {
        let (entry, statement) = self.statement_due()?;
        (statement == 0).then_some(entry)
    }

    /// The statement that a paused run is about to start, as the index of its line and its index
    /// within that line. `None` in mid-statement.
    pub(crate) fn statement_due(&self) -> Option<(usize, usize)> {
        let (code, address) = (&self.state.control.code, self.state.control.address);
        let entry = code.entry_around(address).filter(|_| self.is_running())?;
        let before = &code.source_info[code.line_starts[entry] as usize..address];
        let statement = before.iter().filter(|it| it.starts.is_some()).count();
        (before.is_empty() || code.source_info[address].starts.is_some())
            .then_some((entry, statement))
    }

    /// Deoptimises to the current baseline instruction, and applies any pending poke to the
    /// program.
    #[inline]
    pub(in crate::vm) fn go_to_baseline(&mut self) {
        self.state.control.address = self.state.control.code.baseline(self.state.control.address);
        if self.state.control.poked.is_some() {
            self.leave_poked_line();
        }
    }

    /// Runs one baseline instruction, and advances the address.
    #[inline]
    pub(in crate::vm) fn run_baseline(&mut self, io: &mut dyn Io) -> Result<Continuation, Halt> {
        let flow = self.run_one(io)?;
        self.state.control.address = match flow {
            Continuation::Next | Continuation::NextAfterSlowWork => self.state.control.address + 1,
            Continuation::Jump(target) => self.resolve_target(target),
        };
        Ok(flow)
    }
}
