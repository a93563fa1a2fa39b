//! Reads a program, within the limit on its size.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use tinybasic_core::{limits, tape};

use crate::{Encoding, Source};

/// No more is read: enough for the largest program as UTF-16, and one byte more.
pub const MOST_FILE_BYTES: usize = 2 * limits::PROGRAM_BYTES + 3;

pub fn read_file(path: &Path) -> io::Result<Source> {
    read_named(path, File::open(path)?)
}

/// The name tells a tape, which gives the text of its first program.
pub fn read_named(name: &Path, contents: impl Read) -> io::Result<Source> {
    if !has_tape_name(name) {
        return read(contents);
    }
    let text = tape::read_program(&tape_bytes(contents)?);
    let text = text.map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error))?;
    Ok(Source { text, encoding: Encoding::Utf8 })
}

pub fn has_tape_name(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("cas"))
}

pub fn read_tape(path: &Path) -> io::Result<Vec<u8>> {
    tape_bytes(File::open(path)?)
}

fn tape_bytes(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match reader.take(limits::TAPE_BYTES as u64 + 1).read_to_end(&mut bytes)? {
        ..=limits::TAPE_BYTES => Ok(bytes),
        _ => Err(too_large(limits::TAPE_BYTES)),
    }
}

pub fn read_stdin() -> io::Result<Source> {
    read(io::stdin().lock())
}

fn read(reader: impl Read) -> io::Result<Source> {
    let mut bytes = Vec::new();
    let source = match reader.take(MOST_FILE_BYTES as u64).read_to_end(&mut bytes)? {
        length if length < MOST_FILE_BYTES => Some(Source::decode(bytes)?),
        _ => None,
    };
    source
        .filter(|it| it.text.trim_start_matches('\u{feff}').len() <= limits::PROGRAM_BYTES)
        .ok_or_else(|| too_large(limits::PROGRAM_BYTES))
}

fn too_large(limit: usize) -> io::Error {
    io::Error::new(
        io::ErrorKind::FileTooLarge,
        format!("it is too large: the limit is {} MiB", limit >> 20),
    )
}
