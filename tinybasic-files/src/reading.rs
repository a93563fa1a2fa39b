//! Reads a program, within the limit on its size.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use tinybasic_core::limits;

use crate::Source;

pub fn read_file(path: &Path) -> io::Result<Source> {
    read(File::open(path)?)
}

pub fn read_stdin() -> io::Result<Source> {
    read(io::stdin().lock())
}

fn read(reader: impl Read) -> io::Result<Source> {
    // Enough for the largest program as UTF-16, and one byte more.
    let most = 2 * limits::PROGRAM_BYTES + 3;
    let mut bytes = Vec::new();
    let source = match reader.take(most as u64).read_to_end(&mut bytes)? {
        length if length < most => Some(Source::decode(bytes)?),
        _ => None,
    };
    source
        .filter(|it| it.text.trim_start_matches('\u{feff}').len() <= limits::PROGRAM_BYTES)
        .ok_or_else(|| {
            let message =
                format!("it is too large: the limit is {} MiB", limits::PROGRAM_BYTES >> 20);
            io::Error::new(io::ErrorKind::FileTooLarge, message)
        })
}
