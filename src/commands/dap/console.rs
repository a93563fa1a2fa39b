//! The Debug Console as a program's terminal.

use std::{collections::VecDeque, io};

use tinybasic_core::{Input, Interrupter, Io};

use super::client::Client;

/// The most output buffered in one slice. Beyond this, the slice is interrupted.
const MOST_BYTES_HELD: usize = 32 << 10;

pub(super) struct Console {
    /// The lines of the launch request's `input`, of which `used` have been read.
    given: Vec<String>,
    used: usize,
    typed: VecDeque<String>,
    /// Buffered output, with the DAP category of each piece.
    held: Vec<(&'static str, String)>,
    bytes_held: usize,
    interrupter: Interrupter,
}

impl Console {
    pub(super) fn new(given: Vec<String>, interrupter: Interrupter) -> Console {
        let (typed, held) = Default::default();
        Console { given, used: 0, typed, held, bytes_held: 0, interrupter }
    }

    pub(super) fn type_in(&mut self, text: &str) {
        let lines = text.strip_suffix('\n').unwrap_or(text).split('\n');
        self.typed.extend(lines.map(|it| it.trim_end_matches('\r').to_owned()));
    }

    /// Rewinds input after an edit to the run's past. The launch's `input` is supplied again, but
    /// typed answers are asked for anew.
    pub(super) fn rewind_to(&mut self, lines_read: usize) {
        self.used = self.used.min(lines_read);
    }

    /// Makes `text` the next answer, in place of the launch's line if that would have been next.
    pub(super) fn replace_next_answer(&mut self, text: &str) {
        self.typed.clear();
        match self.given.get_mut(self.used) {
            Some(given) => *given = text.into(),
            None => self.type_in(text),
        }
    }

    /// Sends the buffered output, and returns its size in bytes.
    pub(super) fn send(&mut self, client: &mut Client) -> usize {
        self.held.drain(..).for_each(|(category, text)| client.output(category, &text));
        std::mem::take(&mut self.bytes_held)
    }

    fn hold(&mut self, category: &'static str, text: &str) {
        match self.held.last_mut().filter(|it| it.0 == category) {
            Some((_, held)) => held.push_str(text),
            None if text.is_empty() => {}
            None => self.held.push((category, text.into())),
        }
        self.bytes_held += text.len();
        if self.bytes_held > MOST_BYTES_HELD {
            self.interrupter.interrupt();
        }
    }
}

impl Io for Console {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.hold("stdout", text);
        Ok(())
    }

    fn read_line(&mut self) -> io::Result<Input> {
        let given = self.given.get(self.used).cloned().inspect(|_| self.used += 1);
        // An editor shows a typed answer by itself. The echo is not the program's output.
        given.iter().for_each(|it| self.hold("console", &format!("{it}\n")));
        Ok(given.or_else(|| self.typed.pop_front()).map_or(Input::Pending, Input::Line))
    }

    fn warn(&mut self, message: &str) {
        self.hold("console", &format!("{message}\n"));
    }
}
