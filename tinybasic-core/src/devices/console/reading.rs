//! Reading lines and characters, for INPUT and the REPL.

use std::{collections::VecDeque, io};

use super::Console;
use crate::{
    base::{
        control::{InterruptFlag, Outcome},
        fault::FaultKind,
        halt::Halt,
    },
    devices::io::{Input, Io},
};

impl Console {
    /// Shows the REPL's prompt and reads a line. If there is no line, the inner error holds the
    /// outcome to return, or `None` at the end of input.
    pub(crate) fn command(
        &mut self,
        io: &mut dyn Io,
        prompt: &str,
        interrupt: &InterruptFlag,
    ) -> io::Result<Result<String, Option<Outcome>>> {
        let asked = self.ask(io, prompt);
        self.flush(io)?;
        // Clear the interrupt, so that Ctrl-C at the prompt does not stop the next line entered.
        let interrupted = interrupt.take();
        Ok(match asked {
            Ok(line) => Ok(line),
            Err(Halt::Io(error)) => return Err(error),
            Err(Halt::Return(_)) if interrupted => {
                self.prompted = false;
                self.echo(io, "");
                Err(Some(Outcome::Interrupted))
            }
            Err(Halt::Return(outcome)) => Err(Some(outcome)),
            Err(_) => Err(None),
        })
    }

    /// Shows `prompt` and reads a line. A retry after pending input does not repeat the prompt.
    pub(crate) fn ask(&mut self, io: &mut dyn Io, prompt: &str) -> Result<String, Halt> {
        self.show_prompt(io, prompt)?;
        let edit = self.rules.edit;
        let typed = self.waiting_text(io)?;
        let (line, cancelled) = match edit {
            Some(edit) => edit(typed, io),
            None => (typed.iter().collect(), false),
        };
        if !cancelled {
            self.unread = None;
        }
        self.echo(io, &line);
        self.answered();
        Ok(line)
    }

    /// Reads one unedited character, or `None` at the end of a line.
    pub(crate) fn character(&mut self, io: &mut dyn Io) -> Result<Option<char>, Halt> {
        let character = self.waiting_text(io)?.pop_front();
        if character.is_none() {
            (self.unread, self.column) = (None, 0);
        }
        Ok(character)
    }

    /// Resets the state of an unfinished INPUT or PRINT, when a run ends.
    pub(crate) fn abandon_input(&mut self) {
        (self.prompted, self.number_width) = (false, self.rules.number_width);
        self.take_diverted();
        if self.rules.drops_type_ahead {
            self.drop_waiting_text();
        }
    }

    pub(crate) fn drop_waiting_text(&mut self) {
        self.unread = None;
    }

    pub(crate) fn answered(&mut self) {
        (self.prompted, self.column) = (false, self.screen().map_or(0, |it| it.cursor().0));
    }

    pub(crate) fn show_prompt(&mut self, io: &mut dyn Io, prompt: &str) -> io::Result<()> {
        if !self.prompted {
            self.unmargined(io, prompt)?;
            self.prompted = true;
        }
        Ok(())
    }

    /// The type-ahead if there is any, or else a newly read line.
    pub(crate) fn waiting_text(&mut self, io: &mut dyn Io) -> Result<&mut VecDeque<char>, Halt> {
        self.screen().into_iter().for_each(|screen| io.draw(screen));
        let text = match self.unread.take() {
            Some(text) => text,
            None => match io.read_line()? {
                Input::Line(line) => line.chars().collect(),
                Input::Pending => return Err(Halt::Return(Outcome::NeedsInput)),
                Input::Ended => return Err(FaultKind::EndOfInput.into()),
            },
        };
        Ok(self.unread.insert(text))
    }
}
