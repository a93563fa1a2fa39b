//! The REPL: stores or runs the lines that a user enters, and prints the dialect's messages. It
//! drives the VM.

mod commands;
mod edit_buffer;

use std::{io, sync::Arc};

use self::{commands::CommandContext, edit_buffer::EditBuffer};
use crate::{
    base::{
        control::{Budget, Outcome},
        fault::{Fault, FaultKind},
        halt::Halt,
        kind::SyntaxKind,
        lines::split_ending,
        syntax_error::SyntaxErrorKind,
    },
    devices::io::Io,
    lowered::{Action, Entry, Line, Step, label_of, lower_text},
    spec::{
        rules::{LineResult, ReplRules},
        runtime::Confirmation,
    },
    syntax::{LineSource, explain::explain},
    vm::{Engine, EngineRuntime, Status},
};

/// The REPL's state between lines.
#[derive(Clone)]
pub(crate) struct Session {
    rules: &'static ReplRules,
    /// Edits to the program that have not been compiled yet.
    edit_buffer: Option<EditBuffer>,
    /// Where Toy's CONTINUE would resume a stopped run.
    resume: Option<Resume>,
    /// Whether the current run was started by a command, such as Toy's RUN.
    runs_program: bool,
    confirmation: Option<Confirmation>,
}

/// A position to resume at, stored as a label because lines may be edited first.
#[derive(Clone, Copy)]
struct Resume {
    label: u16,
    after_line: bool,
}

/// A REPL session, borrowed together with its engine.
pub(crate) struct Repl<'a> {
    pub(crate) session: &'a mut Session,
    pub(crate) engine: &'a mut Engine,
}

impl Session {
    /// Starts a session, abandoning any run. `None` if the dialect has no REPL.
    pub(crate) fn open(engine: &mut Engine) -> Option<Session> {
        let rules = engine.rules().repl.as_ref()?;
        let session = Session {
            rules,
            edit_buffer: None,
            resume: None,
            runs_program: false,
            confirmation: None,
        };
        engine.state.is_in_repl = true;
        session.leave_run(engine);
        Some(session)
    }

    pub(crate) fn resume_label(&self) -> Option<u16> {
        self.resume.map(|resume| resume.label)
    }

    /// The program's lines, if the program has edits that are not compiled yet.
    pub(crate) fn edited_entries(&self) -> Option<impl Iterator<Item = &Entry>> {
        self.edit_buffer.as_ref().map(EditBuffer::entries)
    }

    /// Compiles any pending edits into the engine.
    pub(crate) fn compile_edits(&mut self, engine: &mut Engine) {
        if let Some(edit_buffer) = self.edit_buffer.take() {
            let listing = edit_buffer.into_listing(engine.language.clone());
            if engine.is_running() {
                engine.install_beside_run(listing)
            } else {
                engine.install(listing)
            }
        }
    }

    fn leave_run(&self, engine: &mut Engine) {
        engine.leave_run();

        if !self.rules.keeps_calls {
            engine.state.machine.forget_calls();
        }
    }
}

impl Repl<'_> {
    pub(crate) fn interact(
        &mut self,
        io: &mut dyn Io,
        budget: Budget,
    ) -> io::Result<Option<Outcome>> {
        if matches!(self.engine.state.status, Status::Running)
            || self.session.confirmation.is_some()
        {
            return self.run(io, budget).map(Some);
        }
        if std::mem::take(&mut self.engine.state.is_exiting) {
            return Ok(None);
        }
        match self.engine.state.console.command(
            io,
            self.session.rules.text,
            &self.engine.host.interrupt,
        )? {
            Ok(line) => self.enter(&line, io, budget).map(Some),
            Err(outcome) => Ok(outcome),
        }
    }

    pub(crate) fn enter(
        &mut self,
        line: &str,
        io: &mut dyn Io,
        budget: Budget,
    ) -> io::Result<Outcome> {
        if matches!(self.engine.state.status, Status::Running) {
            self.session.leave_run(self.engine);
        }
        (self.session.confirmation, self.session.runs_program) = (None, false);
        self.engine.state.is_exiting = false;
        self.engine.state.console.answered();
        let fault = match self.store_or_start(split_ending(line).0, io) {
            Ok(()) | Err(Halt::Again | Halt::Return(_)) => return self.run(io, budget),
            Err(Halt::Io(error)) => return Err(error),
            Err(Halt::Cause(cause)) => self.engine.dialect().fault(cause),
            Err(Halt::Fault(fault)) => fault,
        };
        self.say(io, LineResult::Faulted(&fault)).map(|()| Outcome::Fault(fault))
    }

    fn say(&mut self, io: &mut dyn Io, result: LineResult) -> io::Result<()> {
        match self.engine.state.is_exiting {
            true => Ok(()),
            false => {
                (self.session.rules.report_result)(&mut EngineRuntime::new(self.engine, io), result)
            }
        }
    }

    pub(crate) fn run(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome> {
        if !matches!(self.engine.state.status, Status::Running) {
            return self.ask_confirmation(io);
        }
        if self.engine.is_in_subroutine() {
            return self.engine.run(io, budget);
        }
        let outcome = self.engine.run(io, budget)?;
        self.report_result(io, &outcome).map(|()| outcome)
    }

    /// Stores a numbered line, or prepares to run a direct-mode line.
    fn store_or_start(&mut self, text: &str, io: &mut dyn Io) -> Result<(), Halt> {
        let (dialect, options) = (self.engine.dialect(), self.engine.options());
        if text.contains(['\r', '\n']) {
            let fault = dialect.fault(SyntaxErrorKind::TrailingText);
            return Err(fault.explained("enter one line at a time").into());
        }
        let intercept = self.session.rules.intercept;
        if intercept(&mut CommandContext::new(self, io), text)? {
            return Ok(());
        }
        let line = lower_text(text, &self.engine.language, LineSource::Repl);
        if let Some(error) = line.steps.iter().filter_map(Step::error).find(|it| {
            !dialect.checks_lines_as_they_run()
                || it.kind.is_checked_ahead()
                || it.kind == SyntaxErrorKind::LineTooLong
        }) {
            let fault = dialect.fault(error).located(None, text, error.range);
            return Err(explain(error, text, &self.engine.language, &[]).attach_to(fault).into());
        }
        if line.is_blank() {
            return Ok(self.say(io, LineResult::Blank)?);
        }
        let Some(label) = line.label else { return self.start_direct_line(line) };
        let label = label_of(label, options).map_err(FaultKind::Syntax)?;
        let edit_buffer = self
            .session
            .edit_buffer
            .get_or_insert_with(|| EditBuffer::of(&self.engine.state.control.code.listing));
        let entry = Entry { label, source: None, line };
        let result = edit_buffer.store(entry, self.engine.rules(), self.engine.room_for_text())?;
        Ok(self.say(io, result)?)
    }

    fn start_direct_line(&mut self, line: Arc<Line>) -> Result<(), Halt> {
        let keyword = |action: &Action| match action {
            Action::Print(_) => SyntaxKind::PrintKw,
            other => other.ending(),
        };
        if let Some(direct) = self.session.rules.direct
            && !line.actions().all(|it| direct.contains(&keyword(it)))
        {
            let names = direct.iter().filter_map(|&it| self.engine.rules().grammar.canonical(it));
            let why = format!(
                "only {} run without a line number",
                names.collect::<Vec<_>>().join(" and ")
            );
            return Err(self
                .engine
                .dialect()
                .fault(SyntaxErrorKind::LabelMissing)
                .explained(why)
                .into());
        }
        let stands_alone = |it: &Action| {
            matches!(
                it,
                Action::Assign(..)
                    | Action::Print(_)
                    | Action::Guard(..)
                    | Action::Comment
                    | Action::Fault(..)
            )
        };
        // If the dialect counts memory, even `PRINT SIZE` depends on the edited program.
        let sees_program = line.touches_memory || self.engine.rules().original.is_enforced;
        if sees_program || !line.actions().all(stands_alone) {
            self.session.compile_edits(self.engine);
        }
        self.engine.start_direct_line(line);
        Ok(())
    }

    /// Records where a run stopped, and prints the dialect's message for the outcome.
    pub(crate) fn report_result(&mut self, io: &mut dyn Io, outcome: &Outcome) -> io::Result<()> {
        let (session, engine) = (&mut *self.session, &mut *self.engine);
        let fault = match outcome {
            Outcome::Finished => None,
            Outcome::Fault(fault) | Outcome::Stopped(fault) => Some(fault.clone()),
            Outcome::Interrupted => {
                Some(engine.dialect().fault(FaultKind::Break).labelled(engine.paused_label()))
            }
            _ => return Ok(()),
        };
        if session.runs_program {
            let after_line = matches!(outcome, Outcome::Stopped(_));
            let label = fault.as_ref().and_then(Fault::label);
            session.resume = label.map(|label| Resume { label: label as u16, after_line });
        }
        session.leave_run(engine);
        let ran = LineResult::Ran { by_command: session.runs_program };
        self.say(io, fault.as_ref().map_or(ran, LineResult::Faulted))
    }

    /// Asks a command's pending question, if there is one. An interrupt counts as an empty answer.
    fn ask_confirmation(&mut self, io: &mut dyn Io) -> io::Result<Outcome> {
        let Some(confirmation) = &self.session.confirmation else { return Ok(Outcome::Finished) };
        let answer = match self.engine.state.console.ask(io, confirmation.prompt) {
            Ok(answer) => answer,
            Err(Halt::Io(error)) => return Err(error),
            Err(Halt::Return(outcome)) if !self.engine.host.interrupt.take() => return Ok(outcome),
            Err(_) => String::new(),
        };
        self.engine.state.console.abandon_input();
        let (confirmation, answered) =
            (self.session.confirmation.take(), self.session.rules.answered);
        let repl = &mut CommandContext::new(self, io);
        match confirmation.map_or(Ok(()), |it| answered(repl, &it, &answer)) {
            Ok(()) => Ok(Outcome::Finished),
            Err(fault) => self.say(io, LineResult::Faulted(&fault)).map(|()| Outcome::Fault(fault)),
        }
    }
}
