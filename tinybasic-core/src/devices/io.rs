//! How text gets in and out of a running program.

use std::{
    any::Any,
    collections::VecDeque,
    io::{self, BufRead, BufReader, BufWriter, Read, Write},
};

use crate::{
    base::{
        limits,
        lines::{split_ending, split_lines},
    },
    devices::screen::Screen,
};

/// The terminal that a program sees.
///
/// An `Io` that wraps another must forward every method, including those with defaults.
pub trait Io {
    /// Shows text. Lines end in `\n`.
    fn write(&mut self, text: &str) -> io::Result<()>;

    /// Reads the next line of input. An implementation that blocks should flush its output first.
    fn read_line(&mut self) -> io::Result<Input>;

    /// Shows all buffered output. Called whenever a run returns.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// Receives a warning that is not part of the dialect's own output, such as that an input line
    /// was truncated. The default discards the warning.
    fn warn(&mut self, _message: &str) {}

    /// Shows the screen, in a dialect that has one (Level I). Called before a line is read, before
    /// a row scrolls away, and before `flush`. The same text also goes to `write`, as plain lines.
    fn draw(&mut self, _screen: &Screen) {}

    /// The host's own state, for [`Call::state`](crate::Call::state). [`Lending`](crate::Lending)
    /// implements this.
    fn lent_state(&mut self) -> Option<&mut dyn Any> {
        None
    }
}

/// Implements `Io` for a boxed trait object. A generic `impl` would conflict with a host's own for
/// `Box<TheirIo>`.
macro_rules! forward_io {
    ($boxed:ty) => {
        impl Io for $boxed {
            fn write(&mut self, text: &str) -> io::Result<()> {
                (**self).write(text)
            }

            fn read_line(&mut self) -> io::Result<Input> {
                (**self).read_line()
            }

            fn flush(&mut self) -> io::Result<()> {
                (**self).flush()
            }

            fn warn(&mut self, message: &str) {
                (**self).warn(message)
            }

            fn draw(&mut self, screen: &Screen) {
                (**self).draw(screen)
            }

            fn lent_state(&mut self) -> Option<&mut dyn Any> {
                (**self).lent_state()
            }
        }
    };
}

forward_io!(Box<dyn Io + '_>);
forward_io!(Box<dyn Io + Send + '_>);

/// What [`Io::read_line`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// A line, without its line end.
    Line(String),
    /// Nothing yet. The run returns [`Outcome::NeedsInput`](crate::Outcome::NeedsInput), and asks
    /// again when it is resumed.
    Pending,
    /// No more will come.
    Ended,
}

/// I/O in memory, for tests and for hosts that draw their own screen.
///
/// ```
/// use tinybasic_core::{Budget, Dialect, Interpreter, MemoryIo, Outcome, Vm};
///
/// let (mut vm, mut io) = (Vm::new(Dialect::Toy), MemoryIo::new());
/// vm.load("10 INPUT N\n20 PRINT N+1")?;
/// assert_eq!(vm.run(&mut io, Budget::UNLIMITED)?, Outcome::NeedsInput);
/// io.push_input("41");
/// assert_eq!(vm.run(&mut io, Budget::UNLIMITED)?, Outcome::Finished);
/// assert_eq!(io.take_output(), "?42\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct MemoryIo {
    input: VecDeque<String>,
    ended: bool,
    output: String,
}

impl MemoryIo {
    /// Starts with no input. Reads are pending until [`MemoryIo::push_input`].
    pub fn new() -> MemoryIo {
        MemoryIo::default()
    }

    /// Starts with the lines of `text` as the whole input.
    pub fn with_input(text: &str) -> MemoryIo {
        let input = split_lines(text).map(|line| split_ending(line).0.to_owned()).collect();
        MemoryIo { input, ended: true, output: String::new() }
    }

    /// Adds one line of input.
    pub fn push_input(&mut self, line: impl Into<String>) {
        self.input.push_back(line.into());
    }

    /// Marks the end of input, which a program reaches after reading the queued lines.
    pub fn end_input(&mut self) {
        self.ended = true;
    }

    /// What was written and not yet taken.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// Takes what was written.
    pub fn take_output(&mut self) -> String {
        std::mem::take(&mut self.output)
    }
}

impl Io for MemoryIo {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.output.push_str(text);
        Ok(())
    }

    fn read_line(&mut self) -> io::Result<Input> {
        let none = if self.ended { Input::Ended } else { Input::Pending };
        Ok(self.input.pop_front().map_or(none, Input::Line))
    }
}

/// I/O on any reader and writer, with buffers of its own.
///
/// Input lines may end in LF, CR LF, CR or nothing. A line over [`limits::INPUT_BYTES`] is an
/// error. A reader's `WouldBlock` or `Interrupted` becomes [`Input::Pending`].
#[derive(Debug)]
pub struct StreamIo<R, W: Write> {
    reader: BufReader<R>,
    writer: BufWriter<W>,
    line: Vec<u8>,
    after_carriage_return: bool,
}

impl<R: Read, W: Write> StreamIo<R, W> {
    /// Reads from `reader` and writes to `writer`.
    pub fn new(reader: R, writer: W) -> Self {
        let (reader, writer) = (BufReader::new(reader), BufWriter::with_capacity(32 << 10, writer));
        StreamIo { reader, writer, line: Vec::new(), after_carriage_return: false }
    }

    fn take_line(&mut self) -> Input {
        let line = String::from_utf8_lossy(&self.line).trim_start_matches('\u{feff}').to_owned();
        self.line.clear();
        Input::Line(line)
    }
}

impl<R: Read, W: Write> Io for StreamIo<R, W> {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.writer.write_all(text.as_bytes())
    }

    fn read_line(&mut self) -> io::Result<Input> {
        loop {
            if self.reader.buffer().is_empty() {
                self.writer.flush()?;
            }
            let bytes = match self.reader.fill_buf() {
                Ok([]) if self.line.is_empty() => return Ok(Input::Ended),
                Ok([]) => return Ok(self.take_line()),
                Ok(bytes) => bytes,
                Err(error)
                    if matches!(
                        error.kind(),
                        io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted
                    ) =>
                {
                    return Ok(Input::Pending);
                }
                Err(error) => return Err(error),
            };
            if std::mem::take(&mut self.after_carriage_return) && bytes[0] == b'\n' {
                self.reader.consume(1);
                continue;
            }
            let end = bytes.iter().position(|byte| matches!(byte, b'\r' | b'\n'));
            let length = end.unwrap_or(bytes.len());
            if self.line.len() + length > limits::INPUT_BYTES {
                let message = format!("a line of input is over {} bytes long", limits::INPUT_BYTES);
                return Err(io::Error::new(io::ErrorKind::InvalidData, message));
            }
            self.line.extend_from_slice(&bytes[..length]);
            self.after_carriage_return = bytes.get(length) == Some(&b'\r');
            self.reader.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(self.take_line());
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
