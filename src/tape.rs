//! The tape that `--tape` names.

use std::{fs, io, path::PathBuf};

use tinybasic_core::tape::Tape;
use tinybasic_files::{read_tape, write_atomically};

pub(crate) struct FileTape {
    path: PathBuf,
    contents: Vec<u8>,
}

impl FileTape {
    /// Opens a tape file. A missing file is an empty tape.
    pub(crate) fn open(path: PathBuf) -> Result<FileTape, String> {
        match read_tape(&path) {
            Ok(contents) => Ok(FileTape { path, contents }),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Ok(FileTape { path, contents: Vec::new() })
            }
            Err(error) => Err(format!("cannot read {}: {error}", path.display())),
        }
    }

    fn replace(&self, contents: &[u8]) -> io::Result<()> {
        if fs::metadata(&self.path).map_or(0, |it| it.len()) != self.contents.len() as u64 {
            return Err(io::Error::other("something else has changed it meanwhile"));
        }
        write_atomically(&self.path, contents)
    }
}

impl Tape for FileTape {
    fn contents(&mut self) -> io::Result<&[u8]> {
        Ok(&self.contents)
    }

    fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        let longer = [&self.contents, bytes].concat();
        self.replace(&longer).map_err(|error| {
            io::Error::new(error.kind(), format!("{}: {error}", self.path.display()))
        })?;
        self.contents = longer;
        Ok(())
    }
}
