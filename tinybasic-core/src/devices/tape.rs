//! Level I's cassettes, as a `.cas` file holds them.
//!
//! ```
//! use tinybasic_core::tape::{TapeError, read_program};
//!
//! let tape = b"\0\0\xa5\x42\x00\x42\x07\x0a\x00 P.1\r\x1a";
//! assert_eq!(read_program(tape)?, "10 P.1\n");
//! assert_eq!(read_program(&tape[..9]), Err(TapeError::CutShort));
//! # Ok::<(), TapeError>(())
//! ```

mod blocks;

use std::{cell::RefCell, error::Error, fmt, io};

pub(crate) use self::blocks::Kind;
use self::blocks::{MARK, Reader};
use crate::base::limits;

/// A cassette, for [`Vm::set_tape`](crate::Vm::set_tape). `Vec<u8>` implements a tape in memory.
pub trait Tape: Send {
    /// All the bytes on the tape.
    fn contents(&mut self) -> io::Result<&[u8]>;

    /// Appends bytes to the tape. On failure, the tape must be left unchanged.
    fn append(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Replaces all the bytes, for the 68000's SAVE. On failure, the tape must be left unchanged.
    /// The default refuses.
    fn replace(&mut self, _bytes: &[u8]) -> io::Result<()> {
        Err(io::Error::new(io::ErrorKind::Unsupported, "it cannot be recorded over"))
    }
}

impl Tape for Vec<u8> {
    fn contents(&mut self) -> io::Result<&[u8]> {
        Ok(self)
    }

    fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.extend_from_slice(bytes);
        Ok(())
    }

    fn replace(&mut self, bytes: &[u8]) -> io::Result<()> {
        bytes.clone_into(self);
        Ok(())
    }
}

/// Why a tape cannot be read or written. `Display` gives plain English.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TapeError {
    /// Nothing more is recorded.
    NoBlock,
    /// The tape ends in the middle of a block.
    CutShort,
    /// A block's checksum is wrong.
    BadSum,
    /// A block holds machine code.
    MachineCode,
    /// The tape was written by Level II BASIC.
    LevelTwo,
    /// A program was expected, but the block holds data.
    NoProgram,
    /// Data was expected, but the block holds a program.
    NoData,
    /// The recording is in no known format.
    Unreadable,
    /// A block or the tape would be too long.
    Full,
}

impl fmt::Display for TapeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            TapeError::NoBlock => "the tape has no block left to read",
            TapeError::CutShort => "the tape is cut short: it ends in the middle of a block",
            TapeError::BadSum => "the tape is damaged: a block has a bad checksum",
            TapeError::MachineCode => "the tape holds machine code, not Level I BASIC",
            TapeError::LevelTwo => "the tape holds Level II BASIC, not Level I",
            TapeError::NoProgram => "the tape holds data from PRINT# here, not a program",
            TapeError::NoData => "the tape holds a program here, not data from PRINT#",
            TapeError::Unreadable => "this is no Level I tape, or it is damaged",
            TapeError::Full => "the tape is full: a block holds about 48 KB, and a tape 1 MiB",
        })
    }
}

impl Error for TapeError {}

/// The text of the program that a tape starts with.
///
/// # Errors
///
/// If the tape's first block is not a complete Level I program.
pub fn read_program(tape: &[u8]) -> Result<String, TapeError> {
    program_text(&Reader::new(tape, 0).block_of(Kind::Program)?)
}

/// Every program on a tape, in order: its text, or why it cannot be read. Blocks of data and of
/// machine code are passed over, and so is noise.
///
/// ```
/// use tinybasic_core::tape::read_programs;
///
/// let block = b"\0\0\xa5\x42\x00\x42\x07\x0a\x00 P.1\r\x1a";
/// assert_eq!(read_programs(&block.repeat(2)), [Ok("10 P.1\n".into()), Ok("10 P.1\n".into())]);
/// ```
pub fn read_programs(tape: &[u8]) -> Vec<Result<String, TapeError>> {
    let mut reader = Reader::new(tape, 0);
    let texts = std::iter::from_fn(|| reader.next_program()).map(|data| program_text(&data?));
    texts.filter(|text| *text != Err(TapeError::MachineCode)).collect()
}

/// Checks that a new block could be read if it were appended to `tape`, which may be empty.
///
/// ```
/// use tinybasic_core::tape::{TapeError, check_blocks};
///
/// assert_eq!(check_blocks(b"\0\0\xa5\x42\x00\x42\x07\x0a\x00 P.1\r\x1a"), Ok(()));
/// assert_eq!(check_blocks(b"Buy milk\n"), Err(TapeError::Unreadable));
/// ```
///
/// # Errors
///
/// If the bytes are not a Level I tape, or end in the middle of a block.
pub fn check_blocks(tape: &[u8]) -> Result<(), TapeError> {
    // Text can hold a sync byte and a right checksum by chance. A tape starts with that byte, or
    // has a leader of zeros.
    if tape.first().is_some_and(|&it| it != MARK) && !tape.contains(&0) {
        return Err(TapeError::Unreadable);
    }
    Reader::new(tape, 0).pass_whole_blocks()
}

/// Encodes a program for a tape block. Each line is a little-endian label, the text, and a carriage
/// return.
pub(crate) fn program_data<'a>(lines: impl Iterator<Item = (u16, &'a str)>) -> Vec<u8> {
    let stored = |(label, text): (u16, &'a str)| {
        label.to_le_bytes().into_iter().chain(text.bytes()).chain([b'\r'])
    };
    lines.flat_map(stored).collect()
}

pub(crate) fn program_text(mut data: &[u8]) -> Result<String, TapeError> {
    let mut text = String::new();
    while !data.is_empty() {
        let (line, rest) = first_line(data).ok_or(TapeError::MachineCode)?;
        text += &line;
        data = rest;
    }
    Ok(text)
}

/// Decodes the first line, and returns the remaining bytes too. `None` if the bytes are not a valid
/// line.
fn first_line(data: &[u8]) -> Option<(String, &[u8])> {
    let (label, rest) = data.split_first_chunk()?;
    let label = Some(i16::from_le_bytes(*label)).filter(|&it| it > 0)?;
    let (body, rest) = rest.split_at(rest.iter().position(|&byte| byte == b'\r')?);
    if body.iter().any(|byte| matches!(byte, b'\0' | b'\n')) {
        return None;
    }
    // As text, a bare label would delete its line, and a digit would run into the label.
    let gap = if body.first().is_none_or(u8::is_ascii_digit) { " " } else { "" };
    Some((format!("{label}{gap}{}\n", decoded(body)), &rest[1..]))
}

/// Decodes a tape's text as UTF-8, which CSAVE writes, or else as Latin-1.
pub(crate) fn decoded(bytes: &[u8]) -> String {
    str::from_utf8(bytes)
        .map_or_else(|_| bytes.iter().map(|&it| char::from(it)).collect(), Into::into)
}

/// A tape, and how far it has been played.
pub(crate) struct TapeDrive {
    /// In a cell, because reading a [`Tape`] needs `&mut`, and a host reads through `&Vm`.
    tape: RefCell<Box<dyn Tape>>,
    /// The read position, in bits.
    played: usize,
    /// The position, in bits, up to which the tape is known to consist of complete blocks.
    checked: usize,
}

impl TapeDrive {
    pub(crate) fn tape(&mut self) -> &mut dyn Tape {
        &mut **self.tape.get_mut()
    }

    pub(crate) fn copy_contents(&self) -> io::Result<Vec<u8>> {
        self.tape.borrow_mut().contents().map(Vec::from)
    }

    pub(crate) fn played(&self) -> usize {
        self.played
    }

    pub(crate) fn wind_to(&mut self, played: usize) {
        self.played = played;
    }

    pub(crate) fn new(tape: impl Tape + 'static) -> TapeDrive {
        TapeDrive { tape: RefCell::new(Box::new(tape)), played: 0, checked: 0 }
    }

    /// Reads the next block's data. The position advances even if the block is of the wrong kind.
    pub(crate) fn play(&mut self, kind: Kind) -> io::Result<Result<Vec<u8>, TapeError>> {
        let mut reader = Reader::new(self.tape.get_mut().contents()?, self.played);
        let data = reader.block_of(kind);
        self.played = reader.position;
        Ok(data)
    }

    /// Appends a block. Fails if the tape ends in a damaged block, which would make the new block
    /// unreadable.
    pub(crate) fn record(&mut self, kind: Kind, data: &[u8]) -> io::Result<Result<(), TapeError>> {
        let contents = self.tape.get_mut().contents()?;
        let mut reader = Reader::new(contents, self.checked);
        if let Err(error) = reader.pass_whole_blocks() {
            return Ok(Err(error));
        }
        self.checked = reader.position;
        match blocks::block(kind, data).filter(|it| contents.len() + it.len() <= limits::TAPE_BYTES)
        {
            Some(block) => self.tape().append(&block).map(Ok),
            None => Ok(Err(TapeError::Full)),
        }
    }
}
