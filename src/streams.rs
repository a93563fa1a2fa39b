//! The standard streams as a program's terminal.

use std::io::{self, Read, Write};

use tinybasic_core::{Input, Io, StreamIo};
use tinybasic_files::say;

pub(crate) struct Streams<R, W: Write>(StreamIo<R, W>);

impl<R: Read, W: Write> Streams<R, W> {
    pub(crate) fn new(stdin: R, stdout: W) -> Self {
        Streams(StreamIo::new(stdin, stdout))
    }
}

impl<R: Read, W: Write> Io for Streams<R, W> {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.0.write(text)
    }

    fn read_line(&mut self) -> io::Result<Input> {
        self.0.read_line()
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }

    fn warn(&mut self, message: &str) {
        warn_after_output(self, message);
    }
}

pub(crate) fn warn_after_output(io: &mut dyn Io, message: &str) {
    // If this fails, so does the flush that ends the run, and that one is reported.
    _ = io.flush();
    say(format_args!("warning: {message}"));
}
