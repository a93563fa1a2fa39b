//! Evaluates an expression or runs a statement while a run is paused, without disturbing the run.

use std::sync::Arc;

use crate::{
    base::{
        control::Outcome,
        fault::{Fault, FaultKind},
        halt::Halt,
        number::Number,
        syntax_error::SyntaxError,
    },
    codegen::bytecode::{Cold, FIRST_CONSTANT, FIRST_TEMPORARY, Op},
    devices::io::MemoryIo,
    lowered::{Action, Expr, Line, Step, lower_text},
    spec::{builtin::Control, language::Language},
    syntax::{LineSource, explain::explain},
    vm::{Engine, RunState, state::ControlState},
};

pub(in crate::vm) fn refusal(error: SyntaxError, text: &str, language: &Language) -> Fault {
    language.options.dialect().fault(error).explained(explain(error, text, language, &[]).message)
}

impl Engine {
    pub(in crate::vm) fn evaluate_in_copy(&self, expr: &Expr) -> Result<Number, Fault> {
        let mut copy = self.scratch_copy();
        let end = copy.start_while_paused(lower_text("", &self.language, LineSource::Repl));
        let code = Arc::make_mut(&mut copy.state.control.code);
        copy.state.control.address = code.add_input_expression(Ok(expr), FIRST_TEMPORARY, end, end);
        copy.fit_implicit_array();
        copy.finish_while_paused(end).map(|_| copy.state.machine.get_number(FIRST_TEMPORARY))
    }

    /// Parses a line for [`Self::run_while_paused`], refusing any statement that jumps, loops or
    /// ends the run.
    pub(crate) fn parse_while_paused(&self, text: &str) -> Result<Arc<Line>, Fault> {
        if text.contains(['\r', '\n']) {
            return Err(self.cannot("be more than one line"));
        }
        let line = lower_text(text, &self.language, LineSource::Memory);
        if let Some(error) = line.steps.iter().find_map(Step::error) {
            return Err(refusal(error, text, &self.language));
        }
        let steers = |it: &Action| {
            matches!(it, Action::Return | Action::For(_) | Action::Next(_))
                || it.jump_targets().is_some()
                || it.control() != Control::GoesOn
        };
        if line.actions().any(steers) {
            return Err(self.cannot("jump, loop or end it"));
        }
        Ok(line)
    }

    /// Runs a line while the run is paused, and returns what the line prints. A fault leaves the
    /// run unchanged.
    pub(crate) fn run_while_paused(&mut self, line: Arc<Line>) -> Result<String, Fault> {
        let (paused, draws) = (self.state.clone(), line.draws);
        let start = self.start_while_paused(line);
        if !draws {
            self.state.console.column = 0;
        }
        self.fit_implicit_array();
        let printed = self.finish_while_paused(start);
        if printed.is_err() {
            self.restore(paused);
            return printed;
        }
        // A run that is paused in mid-statement still needs its temporaries.
        for register in FIRST_TEMPORARY..FIRST_CONSTANT {
            self.state.machine.set_number(register, paused.machine.get_number(register));
        }
        if let (Some(reals), Some(old)) = (&mut self.state.machine.reals, &paused.machine.reals) {
            reals.arguments = old.arguments;
        }
        // No `..` here: a new field must be put back, or listed among those that a statement may
        // change.
        let RunState {
            control,
            console,
            machine: _,
            data_read: _,
            own_state: _,
            seeds: _,
            status: _,
            time_owed: _,
            is_in_repl: _,
            is_exiting: _,
            suspended: _,
        } = paused;
        self.state.control = control;
        if !draws {
            self.state.console = console;
        }
        printed
    }

    /// Compiles `line` after all the existing code, and jumps to it. Returns the line's address.
    fn start_while_paused(&mut self, line: Arc<Line>) -> usize {
        let mut code = self.state.control.code.clone();
        let start = Arc::make_mut(&mut code).add_line_while_paused(line);
        self.state.control = ControlState::new(code, start);
        start
    }

    fn finish_while_paused(&mut self, start: usize) -> Result<String, Fault> {
        let (mut io, listing) = (MemoryIo::new(), self.state.control.code.listing.clone());
        while self.state.control.code.ops[self.state.control.address] != Op::Cold(Cold::Finish) {
            self.run_baseline(&mut io).map_err(|halt| match halt {
                Halt::Cause(cause) => self.dialect().fault(cause),
                Halt::Fault(fault) => fault,
                Halt::Io(error) => {
                    self.dialect().fault(FaultKind::WordFailed).explained(error.to_string())
                }
                Halt::Return(Outcome::Finished) => self.cannot("end it"),
                Halt::Return(_) | Halt::Again => self.cannot("wait for an answer"),
            })?;
            if self.state.control.poked.is_some()
                || !Arc::ptr_eq(&listing, &self.state.control.code.listing)
            {
                return Err(self.cannot("change the program"));
            }
            if self.state.control.address < start {
                return Err(self.cannot("jump"));
            }
        }
        Ok(io.take_output())
    }

    fn cannot(&self, what: &str) -> Fault {
        let why = format!("what runs beside a paused run cannot {what}");
        self.dialect().fault(FaultKind::NotBesideRun).explained(why)
    }
}
