//! Prompting for lines, and each dialect's way of editing them.

use std::{collections::VecDeque, io};

use super::{Console, Halt};
use crate::{
    FaultKind, Input, Io, Outcome,
    control::InterruptFlag,
    rules::{InputStyle, Typing},
    syntax::lexer::is_blank,
};

const RUB_OUT: char = '_';
const CANCEL: char = '\u{18}';
const SHOWN_OF_A_CUT_LINE: usize = 16;

impl Console {
    /// Shows the dialect's prompt and reads a line, or says why there is none.
    pub(crate) fn command(
        &mut self,
        io: &mut dyn Io,
        interrupt: &InterruptFlag,
    ) -> io::Result<Result<String, Option<Outcome>>> {
        let Some(prompt) = &self.rules.prompt else { return Ok(Err(None)) };
        let asked = self.ask(io, prompt.text);
        io.flush()?;
        // An interrupt at the prompt is not meant for the line that is typed next.
        let interrupted = interrupt.take();
        Ok(match asked {
            Ok(line) => Ok(line),
            Err(Halt::Io(error)) => return Err(error),
            Err(Halt::Return(_)) if interrupted => {
                self.prompted = false;
                Err(Some(Outcome::Interrupted))
            }
            Err(Halt::Return(outcome)) => Err(Some(outcome)),
            Err(_) => Err(None),
        })
    }

    /// Shows `prompt`, once however often this is retried, and reads a line.
    pub(crate) fn ask(&mut self, io: &mut dyn Io, prompt: &str) -> Result<String, Halt> {
        self.show_prompt(io, prompt)?;
        let typing = self.rules.prompt.as_ref().map(|it| it.typing);
        let typed = self.waiting_text(io)?;
        let (line, cancelled) = match typing {
            Some(Typing::Teletype(width)) => teletype_line(typed, width, io),
            _ => (typed.iter().collect(), false),
        };
        if !cancelled {
            self.unread = None;
        }
        self.answered();
        Ok(line)
    }

    /// One character as it was typed, or `None` for a line end.
    pub(crate) fn character(&mut self, io: &mut dyn Io) -> Result<Option<char>, Halt> {
        let character = self.waiting_text(io)?.pop_front();
        if character.is_none() {
            (self.unread, self.column) = (None, 0);
        }
        Ok(character)
    }

    /// Forgets an INPUT that was under way, as a run ends.
    pub(crate) fn abandon_input(&mut self) {
        (self.prompted, self.refused) = (false, false);
        if self.rules.running.input == InputStyle::Words {
            self.unread = None;
        }
    }

    pub(crate) fn answered(&mut self) {
        (self.prompted, self.column) = (false, 0);
    }

    pub(super) fn show_prompt(&mut self, io: &mut dyn Io, prompt: &str) -> io::Result<()> {
        if !self.prompted {
            self.unmargined(io, prompt)?;
            self.prompted = true;
        }
        Ok(())
    }

    /// The rest of a line that was read in part, or else a new line.
    pub(super) fn waiting_text(&mut self, io: &mut dyn Io) -> Result<&mut VecDeque<char>, Halt> {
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

/// The line that these keystrokes leave, and whether it was cancelled before they ran out.
fn teletype_line(keys: &mut VecDeque<char>, width: usize, io: &mut dyn Io) -> (String, bool) {
    let (mut line, mut lost) = (Vec::new(), 0);
    while let Some(key) = keys.pop_front() {
        match key {
            RUB_OUT if line.pop().is_some() => {}
            RUB_OUT | CANCEL => return (String::new(), true),
            '\0' | '\u{13}' | '\u{7f}' => {}
            _ if line.len() < width => line.push(key),
            _ => lost += usize::from(!is_blank(key)),
        }
    }
    if lost > 0 {
        let end: String = line[line.len().saturating_sub(SHOWN_OF_A_CUT_LINE)..].iter().collect();
        io.warn(&format!(
            "a typed line keeps only {width} characters, so this one was cut after `{end}`"
        ));
    }
    (line.into_iter().collect(), false)
}
