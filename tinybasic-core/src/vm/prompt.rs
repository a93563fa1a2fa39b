//! Typed lines, and what a prompt says when a run ends.

use std::{io, sync::Arc};

use super::{State, Vm, commands::Question};
use crate::{
    Fault, FaultKind, Interpreter, Io, Outcome,
    console::Halt,
    lines::split_ending,
    lowered::{Action, Entry, Line, label_of, lower_text},
    rules::{Prompt, Typing},
    syntax::{Origin, SyntaxErrorKind, SyntaxKind, explain::explain},
};

#[derive(Default)]
pub(super) struct Session {
    /// Where CONTINUE goes on.
    pub(super) resume: Option<Resume>,
    /// Whether the run under way is the program's, not a typed statement's.
    pub(super) runs_program: bool,
    pub(super) question: Option<Question>,
}

/// A place that is named by label, since lines may be edited before the run goes on.
#[derive(Clone, Copy)]
pub(super) struct Resume {
    pub(super) label: u16,
    pub(super) after_line: bool,
}

impl Vm {
    pub(super) fn is_busy(&self) -> bool {
        self.session
            .as_ref()
            .is_some_and(|it| matches!(self.state, State::Running) || it.question.is_some())
    }

    pub(super) fn open_session(&mut self) -> &mut Session {
        if self.session.is_none() {
            self.return_to_prompt();
        }
        self.session.get_or_insert_default()
    }

    /// Stores a typed line or gets ready to run it. Returns a fault if it is refused.
    pub(super) fn take_line(&mut self, line: &str, io: &mut dyn Io) -> io::Result<Option<Fault>> {
        let Some(prompt) = &self.rules().prompt else {
            return Ok(Some(self.dialect().fault(FaultKind::NoPrompt)));
        };
        if matches!(self.state, State::Running) {
            self.return_to_prompt();
        }
        let session = self.open_session();
        (session.question, session.runs_program) = (None, false);
        self.console.answered();
        let fault = match self.understand(split_ending(line).0, prompt, io) {
            Ok(()) | Err(Halt::Again | Halt::Return(_)) => return Ok(None),
            Err(Halt::Io(error)) => return Err(error),
            Err(Halt::Cause(cause)) => self.dialect().fault(cause),
            Err(Halt::Fault(fault)) => fault,
        };
        self.console.report(io, &fault)?;
        Ok(Some(fault))
    }

    fn understand(&mut self, text: &str, prompt: &Prompt, io: &mut dyn Io) -> Result<(), Halt> {
        let refusal =
            |kind: SyntaxErrorKind, why: String| self.dialect().fault(kind).explained(why).into();
        if let Typing::Refused(most) = prompt.typing
            && text.chars().count() > most
        {
            return Err(refusal(
                SyntaxErrorKind::LineTooLong,
                format!("a typed line has at most {most} characters"),
            ));
        }
        if text.contains(['\r', '\n']) {
            return Err(refusal(SyntaxErrorKind::TrailingText, "enter one line at a time".into()));
        }
        if prompt.commands && self.command(text, io)? {
            return Ok(());
        }
        self.typed.fill(text);
        let line = lower_text(text, self.options(), Origin::Prompt);
        if let Some(error) = line.error.filter(|it| {
            !self.dialect().checks_lines_as_they_run() || it.kind == SyntaxErrorKind::LineTooLong
        }) {
            let fault = self.dialect().fault(error).located(None, text, error.range);
            return Err(fault.explained(explain(error, text, self.options(), &[])).into());
        }
        match line.label {
            Some(label) => {
                let label = label_of(label, self.options()).map_err(FaultKind::Syntax)?;
                Ok(self.store(Entry { label, source: None, line })?)
            }
            None if prompt.commands
                && !line
                    .actions()
                    .all(|it| matches!(it, Action::Assign(..) | Action::Print(_))) =>
            {
                let why = "only LET and PRINT run without a line number";
                Err(self.dialect().fault(SyntaxErrorKind::LabelMissing).explained(why).into())
            }
            None => {
                self.start_typed(line);
                Ok(())
            }
        }
    }

    fn start_typed(&mut self, line: Arc<Line>) {
        let stands_alone = |it: &Action| {
            matches!(
                it,
                Action::Assign(..)
                    | Action::Print(_)
                    | Action::Guard(..)
                    | Action::Comment
                    | Action::Fault(_)
            )
        };
        if line.calls_usr || !line.actions().all(stands_alone) {
            self.compile_draft();
        }
        self.address = Arc::make_mut(&mut self.code).add_typed_line(line);
        self.state = State::Running;
    }

    /// Notes how a run stopped, and at a prompt says so.
    pub(super) fn conclude(&mut self, io: &mut dyn Io, outcome: &Outcome) -> io::Result<()> {
        let interrupted;
        let fault = match (outcome, &self.session) {
            (Outcome::Finished, _) => None,
            (Outcome::Fault(fault), None) => {
                self.state = State::Faulted(fault.clone());
                return Ok(());
            }
            (Outcome::Fault(fault) | Outcome::Stopped(fault), Some(_)) => Some(fault),
            (Outcome::Interrupted, Some(_)) => {
                interrupted = self
                    .dialect()
                    .fault(FaultKind::Break)
                    .labelled(self.code.paused_label(self.address));
                Some(&interrupted)
            }
            _ => return Ok(()),
        };
        let Some(session) = &mut self.session else {
            self.leave_run();
            return Ok(());
        };
        let ran_program = session.runs_program;
        if ran_program {
            let after_line = matches!(outcome, Outcome::Stopped(_));
            let label = fault.and_then(|it| it.label());
            session.resume = label.map(|label| Resume { label: label as u16, after_line });
        }
        self.return_to_prompt();
        match fault {
            Some(fault) => self.console.report(io, fault),
            None if ran_program => self.ready(io),
            None => Ok(()),
        }
    }

    /// Prints the line break that a statement adds at the prompt.
    pub(super) fn break_after(&mut self, io: &mut dyn Io, keyword: SyntaxKind) -> io::Result<()> {
        let adds = self.rules().prompt.as_ref().is_some_and(|it| it.break_after.contains(&keyword));
        if adds && self.session.is_some() { self.console.newline(io) } else { Ok(()) }
    }

    fn return_to_prompt(&mut self) {
        self.leave_run();
        self.machine.loops.clear();
        let can_continue = self.rules().prompt.as_ref().is_some_and(|it| it.commands);
        if !can_continue && !self.rules().running.lasting_gosubs {
            self.machine.forget_calls();
        }
    }
}
