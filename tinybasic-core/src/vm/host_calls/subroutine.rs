//! A host's call of a BASIC subroutine, such as an event handler.
//!
//! The call suspends the current run, and gets GOSUB and loop stacks of its own, whose first frame
//! returns to the host. However the call ends, the run is put back.

use std::{mem, sync::Arc};

use crate::{
    base::{
        fault::{Fault, FaultKind},
        kind::SyntaxKind,
        limits,
    },
    vm::{
        Engine,
        running::relocation::HOST,
        state::{
            ControlState, PendingCall, Status,
            suspended::{Stacks, SuspendedRun},
        },
    },
};

/// How much room for GOSUBs a call inherits from the previous call.
const KEPT_FRAMES: usize = 16;

impl Engine {
    /// Whether a call is unfinished.
    pub(crate) fn is_in_subroutine(&self) -> bool {
        self.state.suspended.as_ref().is_some_and(|it| it.open > 0)
    }

    /// Suspends the run, and prepares to run the subroutine at `label`. On error, changes nothing.
    pub(crate) fn begin_subroutine(&mut self, label: u16) -> Result<(), Fault> {
        let entry = self.subroutine_entry(label)?;
        let mut suspended = self.state.suspended.take().unwrap_or_default();
        if suspended.open == suspended.runs.len() {
            suspended.runs.push(SuspendedRun::default());
        }
        self.suspend(&mut suspended.runs[suspended.open]);
        suspended.open += 1;
        self.state.suspended = Some(suspended);
        // A longer stack would let the hot loop pass the GOSUB limit, which a poke may have lowered.
        self.state.machine.calls.truncate(KEPT_FRAMES);
        match self.state.machine.calls.first_mut() {
            Some(frame) => *frame = HOST,
            None => self.state.machine.calls.push(HOST),
        }
        self.state.machine.depth = 1;
        self.start_at(entry);
        Ok(())
    }

    /// Ends the innermost call, and puts back the run under it. Returns false if no call is open.
    pub(crate) fn end_subroutine(&mut self) -> bool {
        let Some(mut suspended) = self.state.suspended.take_if(|it| it.open > 0) else {
            return false;
        };
        suspended.open -= 1;
        self.resume(&mut suspended.runs[suspended.open]);
        self.state.suspended = Some(suspended);
        true
    }

    /// The index of the line with exactly this label, if a call of that line is possible.
    fn subroutine_entry(&self, label: u16) -> Result<usize, Fault> {
        let (dialect, listing) = (self.dialect(), self.listing());
        if self.state.suspended.as_ref().is_some_and(|it| it.open == limits::UNFINISHED_CALLS) {
            let why = format!("the host has {} calls unfinished", limits::UNFINISHED_CALLS);
            return Err(dialect.fault(FaultKind::GosubTooDeep).explained(why));
        }
        if !self.rules().grammar.statements.iter().any(|it| it.kind == SyntaxKind::GosubKw) {
            let why = format!("{dialect} has no GOSUB, and so no subroutines to call");
            return Err(dialect.fault(FaultKind::BadArgument).explained(why));
        }
        listing.find_exactly(label).ok_or_else(|| {
            let fault = dialect.missing_line(SyntaxKind::GosubKw, label as i32);
            fault.explained(format!("there is no line {label}"))
        })
    }

    fn suspend(&mut self, run: &mut SuspendedRun) {
        run.has_stacks = Stacks::are_in_use(&self.state.machine);
        if run.has_stacks {
            run.stacks.swap_with(&mut self.state.machine);
        }
        run.console = self.state.console.suspend_statement();
        run.memory = self.state.machine.memory.as_ref().map(|it| (it.page, it.stack_pointer));
        run.is_in_repl = mem::take(&mut self.state.is_in_repl);
        self.host.tracer.iter_mut().for_each(|it| it.forget_wait());
        if matches!(self.state.status, Status::Idle) {
            return;
        }
        let ControlState { code, address, pending_call, .. } = &self.state.control;
        run.is_in_statement =
            code.source_info[code.baseline(*address)].starts.is_none() || pending_call.times > 0;
        if run.is_in_statement {
            run.temporaries.save(&self.state.machine);
        }
        run.paused =
            Some((mem::replace(&mut self.state.status, Status::Idle), self.state.control.clone()));
        (self.state.control.pending_call, self.state.control.retry_address) =
            (PendingCall::default(), None);
        self.adopt_poked_text();
    }

    fn resume(&mut self, run: &mut SuspendedRun) {
        self.state.machine.forget_calls();
        self.state.machine.spilled.clear();
        self.adopt_poked_text();
        if self.state.machine.memory.is_some() {
            self.turn_to_page(run.memory.map_or(0, |(page, _)| page));
        }
        if run.has_stacks {
            run.stacks.swap_with(&mut self.state.machine);
        }
        self.restore_stack_in_memory(run.memory.map(|(_, pointer)| pointer));
        self.state.console.resume_statement(mem::take(&mut run.console));
        self.state.is_in_repl = run.is_in_repl;
        (self.state.status, self.state.control.pending_call.times) = (Status::Idle, 0);

        let Some((state, control)) = run.paused.take() else { return };
        let after_call = mem::replace(&mut self.state.control, control).code;
        self.state.status = state;
        if run.is_in_statement {
            run.temporaries.restore(&mut self.state.machine);
        }
        // The call may have changed the program. The run then finishes its line in the old code.
        if !Arc::ptr_eq(&after_call.listing, &self.state.control.code.listing) {
            self.state.machine.load_constants(&self.state.control.code.constants);
            self.replace_after_line(Arc::unwrap_or_clone(after_call.listing.clone()));
        }
    }

    /// Drops the call's frames from Pittman's stack in memory. With no `pointer`, the memory was
    /// allocated during the call, and still lacks the run's own frames.
    fn restore_stack_in_memory(&mut self, pointer: Option<u16>) {
        match (&mut self.state.machine.memory, pointer) {
            (Some(memory), Some(pointer)) => memory.stack_pointer = pointer,
            (Some(_), None) => self.write_stack_to_memory(),
            (None, _) => {}
        }
    }
}
