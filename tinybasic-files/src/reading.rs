//! Reads a program, within the limit on its size.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use tinybasic_core::{limits, tape};

use crate::{Encoding, Source};

/// The most bytes read from a file: the largest program as UTF-16, plus one to detect excess.
pub const MOST_FILE_BYTES: usize = 2 * limits::PROGRAM_BYTES + 3;

pub fn read_file(path: &Path) -> io::Result<Source> {
    read_named(path, File::open(path)?)
}

/// Decodes a file's contents. If `name` ends in `.cas`, the file is a tape, and the text is its
/// first program.
pub fn read_named(name: &Path, contents: impl Read) -> io::Result<Source> {
    if !has_tape_name(name) {
        return read(contents);
    }
    let bytes = tape_bytes(contents)?;
    let text = tape::read_program(&bytes);
    let text = text.map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error))?;
    let later_programs = tape::read_programs(&bytes).into_iter().skip(1).collect();
    Ok(Source { later_programs, ..Source::new(text, Encoding::Utf8) })
}

pub fn has_tape_name(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("cas"))
}

pub fn read_tape(path: &Path) -> io::Result<Vec<u8>> {
    tape_bytes(File::open(path)?)
}

fn tape_bytes(reader: impl Read) -> io::Result<Vec<u8>> {
    let bytes = read_unless_audio(reader, limits::TAPE_BYTES + 1)?;
    if bytes.len() <= limits::TAPE_BYTES { Ok(bytes) } else { Err(too_large(limits::TAPE_BYTES)) }
}

/// Reads up to `most` bytes. A sound file is named as such, however large it is.
fn read_unless_audio(reader: impl Read, most: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(most as u64).read_to_end(&mut bytes)?;
    let format = match (bytes.get(..4), bytes.get(8..12)) {
        (Some(b"RIFF" | b"RF64"), Some(b"WAVE")) => "WAV",
        (Some(b"FORM"), Some(b"AIFF" | b"AIFC")) => "AIFF",
        (Some(b"fLaC"), _) => "FLAC",
        (Some(b"OggS"), _) => "Ogg",
        (Some([b'I', b'D', b'3', 2..=4]), _) => "MP3",
        _ => return Ok(bytes),
    };
    let message = format!(
        "it is audio ({format}); if it is a recording of a Level I tape, convert it to a .cas file first"
    );
    Err(io::Error::new(io::ErrorKind::InvalidData, message))
}

pub fn read_stdin() -> io::Result<Source> {
    read(io::stdin().lock())
}

fn read(reader: impl Read) -> io::Result<Source> {
    let bytes = read_unless_audio(reader, MOST_FILE_BYTES)?;
    let source = (bytes.len() < MOST_FILE_BYTES).then(|| Source::decode(bytes)).transpose()?;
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
