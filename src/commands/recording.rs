//! Records what a run reads, for advice if the run faults.

use std::io;

use tinybasic_core::{Input, Io, Screen};
use tinybasic_files::Answers;

/// Passes everything on to `io`, and notes each line that is read.
pub(crate) struct Recording<'a, I> {
    pub(crate) io: &'a mut I,
    pub(crate) answers: &'a mut Answers,
}

impl<I: Io> Io for Recording<'_, I> {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.io.write(text)
    }

    fn read_line(&mut self) -> io::Result<Input> {
        self.answers.read_from(self.io)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.io.flush()
    }

    fn warn(&mut self, message: &str) {
        self.io.warn(message);
    }

    fn draw(&mut self, screen: &Screen) {
        self.io.draw(screen);
    }
}
