//! The tape that `--tape` names.

use std::{io, path::PathBuf};

use tinybasic_core::{
    limits, saved,
    tape::{self, Tape, TapeError},
};
use tinybasic_files::{read_tape, with_lock, write_atomically};

use super::naming;

/// A tape file. Each use reads the file again, since another process may have recorded on it.
pub(crate) struct FileTape {
    path: PathBuf,
    /// The file as this process last read or wrote it.
    contents: Vec<u8>,
    /// Whether `contents` is known to be a Level I tape that ends in a whole block.
    takes_blocks: bool,
}

impl FileTape {
    /// Opens a tape file. A missing file is an empty tape.
    pub(crate) fn open(path: PathBuf) -> Result<FileTape, String> {
        let mut tape = FileTape { path, contents: Vec::new(), takes_blocks: false };
        tape.read().map_err(|error| format!("cannot read {}: {error}", tape.path.display()))?;
        Ok(tape)
    }

    /// Reads the file, and says whether the contents changed.
    fn read(&mut self) -> io::Result<bool> {
        let contents = match read_tape(&self.path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
            read => read?,
        };
        let has_changed = contents != self.contents;
        self.contents = contents;
        self.takes_blocks &= !has_changed;
        Ok(has_changed)
    }

    /// As [`FileTape::read`], but a pipe, which can be read only once, keeps its contents.
    fn read_again(&mut self) -> io::Result<bool> {
        if self.path.exists() && !self.path.is_file() { Ok(false) } else { self.read() }
    }

    /// Under a lock, reads the file, and writes the bytes that `record` returns. `record` is told
    /// whether another process has changed the file.
    fn rewrite(
        &mut self,
        record: impl FnOnce(&FileTape, bool) -> io::Result<Vec<u8>>,
    ) -> io::Result<()> {
        let path = self.path.clone();
        let change = || {
            let has_changed = self.read_again()?;
            let contents = record(self, has_changed)?;
            write_atomically(&path, &contents)?;
            self.contents = contents;
            Ok(())
        };
        with_lock(&path, change).map_err(|error| naming(&path, &error))
    }
}

impl Tape for FileTape {
    fn contents(&mut self) -> io::Result<&[u8]> {
        self.read_again().map_err(|error| naming(&self.path, &error))?;
        Ok(&self.contents)
    }

    fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.rewrite(|FileTape { contents, takes_blocks, .. }, _| {
            if !takes_blocks {
                tape::check_blocks(contents).map_err(io::Error::other)?;
            }
            let longer = [contents, bytes].concat();
            let fits = longer.len() <= limits::TAPE_BYTES;
            fits.then_some(longer).ok_or_else(|| io::Error::other(TapeError::Full))
        })?;
        self.takes_blocks = true;
        Ok(())
    }

    fn replace(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.takes_blocks = false;
        self.rewrite(|tape, has_changed| {
            let why = if !tape.contents.trim_ascii().is_empty() && !is_only_hex(&tape.contents) {
                "it holds something other than a saved program, which SAVE would erase"
            } else if has_changed {
                "something else has changed it meanwhile; SAVE again to record over that"
            } else {
                return Ok(bytes.to_vec());
            };
            Err(io::Error::other(why))
        })
    }
}

/// Whether a file holds what the 68000's SAVE sends, and otherwise only a serial line's noise. LOAD
/// is more lenient, and skips any text between the lines.
fn is_only_hex(bytes: &[u8]) -> bool {
    let is_noise = |byte: &u8| byte.is_ascii() && !byte.is_ascii_alphanumeric();
    let is_saved_line = |line: &[u8]| {
        let before_label = line.split(|&byte| byte == b':').next().unwrap_or_default();
        before_label.iter().all(is_noise) && (before_label == line || saved::is_hex(line))
    };
    let lines = || bytes.split(|byte| matches!(byte, b'\r' | b'\n'));
    // LOAD never shows a second program, which would follow the first `@`.
    let has_more = lines().skip_while(|it| !it.trim_ascii().starts_with(b"@")).any(saved::is_hex);
    saved::read_hex(bytes).is_ok() && lines().all(is_saved_line) && !has_more
}
