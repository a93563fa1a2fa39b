//! The standard streams as a program's terminal.

use std::{
    io::{self, Read, Write},
    sync::atomic::{AtomicBool, Ordering},
};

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
    // If this fails, the flush at the end of the run fails too, and reports the error.
    _ = io.flush();
    say(format_args!("warning: {message}"));
}

/// Standard output, remembering whether a message would start in mid-line.
pub(crate) struct Stdout;

static IS_MID_LINE: AtomicBool = AtomicBool::new(false);

impl Stdout {
    /// Whether the output is in mid-line. Clears the flag, since the caller is about to end the
    /// line.
    pub(crate) fn take_mid_line() -> bool {
        IS_MID_LINE.swap(false, Ordering::Relaxed)
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        io::stdout().write_all(bytes)?;
        bytes.last().inspect(|&&last| IS_MID_LINE.store(last != b'\n', Ordering::Relaxed));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
