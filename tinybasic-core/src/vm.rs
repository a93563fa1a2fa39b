//! The bytecode VM, which runs every dialect. It knows nothing of the REPL.

mod host_calls;
mod inspection;
mod running;
mod state;

use std::{io, sync::Arc};

pub use self::{
    host_calls::call::{Call, WordError},
    inspection::{
        paused_run::{Array, Loop, Position},
        trace::Trace,
    },
    state::values::Value,
};
pub(crate) use self::{
    host_calls::{Closure, Host},
    inspection::{stepping::Stepped, trace::Tracer, watch::WatchExpression},
    running::runtime::EngineRuntime,
    state::{
        RunState, Seeds, Status,
        values::{saturated, to_dialect_integer},
    },
};
use crate::{
    base::{
        control::{Budget, Outcome},
        random::Generator,
    },
    codegen::bytecode::Bytecode,
    devices::io::Io,
    lowered::Line,
    spec::{dialect::Dialect, language::Language, options::Options, rules::Rules},
};

/// The VM: a run, and what the host has supplied for the run.
pub(crate) struct Engine {
    pub(crate) state: RunState,
    /// The program's language, and any words that the host has defined since it was compiled.
    pub(crate) language: Language,
    pub(crate) host: Host,
}

impl Engine {
    /// An engine that is ready to run `code` from its first line.
    pub(crate) fn new(code: Arc<Bytecode>, seeds: Seeds, host: Host) -> Engine {
        let language = code.listing.language.clone();
        let mut engine = Engine { state: RunState::new(code, seeds), language, host };
        engine.fit_implicit_array();
        engine
    }

    /// A copy of the run that cannot reach the host, for trying something out.
    pub(crate) fn scratch_copy(&self) -> Engine {
        Engine { state: self.state.clone(), language: self.language.clone(), host: Host::default() }
    }

    /// Goes back to an earlier state, or on to a later state.
    pub(crate) fn restore(&mut self, state: RunState) {
        let old = std::mem::replace(&mut self.state, state);
        if let (Some(screen), Some(shown)) = (self.state.console.screen_mut(), old.console.screen())
        {
            screen.follow(shown);
        }
    }

    pub(crate) fn options(&self) -> Options {
        self.language.options
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.options().dialect()
    }

    pub(crate) fn rules(&self) -> &'static Rules {
        self.dialect().rules()
    }

    pub(crate) fn run(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome> {
        let outcome = match &self.state.status {
            Status::Idle => return Ok(Outcome::Finished),
            Status::Faulted(fault) => return Ok(Outcome::Fault(fault.clone())),
            Status::Running => self.execute(io, budget)?,
        };
        self.note_outcome(&outcome);
        Ok(outcome)
    }

    fn note_outcome(&mut self, outcome: &Outcome) {
        if self.host.tracer.is_some() {
            self.trace_outcome(outcome);
        }
        match outcome {
            Outcome::Finished | Outcome::Returned | Outcome::Fault(_)
                if self.is_in_subroutine() =>
            {
                self.end_subroutine();
            }
            Outcome::Finished => self.leave_run(),
            Outcome::Fault(fault) => self.state.status = Status::Faulted(fault.clone()),
            _ => {}
        }
    }

    /// Prepares to run from the first line as a file does, keeping the variables. No run may be in
    /// progress.
    pub(crate) fn restart(&mut self) {
        self.state.machine.forget_calls();
        if !self.state.is_in_repl {
            self.turn_to_page(0);
        }
        (self.state.own_state, self.state.is_in_repl, self.state.is_exiting) = (None, false, false);
        self.rewind();
        self.start_at(0);
    }

    /// Prepares to run from the line with index `entry`, which may be just past the last line.
    pub(crate) fn start_at(&mut self, entry: usize) {
        let address =
            if entry == 0 { 0 } else { self.state.control.code.line_starts[entry] as usize };
        (self.state.control.address, self.state.status) = (address, Status::Running);
    }

    pub(crate) fn start_direct_line(&mut self, line: Arc<Line>) {
        self.state.control.address =
            Arc::make_mut(&mut self.state.control.code).add_direct_line(line);
        self.state.status = Status::Running;
        self.fit_implicit_array();
    }

    /// The label of the line where a paused run will continue.
    pub(crate) fn paused_label(&self) -> Option<u16> {
        self.state.control.code.paused_label(self.state.control.address)
    }

    /// Ends the run and any calls by the host. Open GOSUBs and loops are converted to a form that
    /// survives edits to the program.
    pub(crate) fn leave_run(&mut self) {
        while self.end_subroutine() {}
        self.detach_calls();
        self.adopt_poked_text();
        self.state.machine.spilled.clear();
        self.state.control.pending_call.times = 0;
        self.state.console.abandon_input();
        self.state.status = Status::Idle;
    }

    pub(crate) fn restart_generator(&mut self) {
        let first = self.rules().execution.first_seed;
        self.state.machine.random = Generator::starting_at(first, self.state.seeds.fixed);
    }

    /// Discards DIM's arrays, and rewinds READ.
    fn rewind(&mut self) {
        if self.rules().grammar.implicit_array.is_none() {
            self.state.machine.arrays = Default::default();
        }
        self.state.data_read = 0;
    }
}
