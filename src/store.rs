//! SAVE's programs, as plain `.bas` files in one folder.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use tinybasic_core::Storage;
use tinybasic_files::{read_file, write_atomically};

/// The characters percent-encoded in file names: those invalid on some system, and `%`. Stored
/// programs are found by this encoding, so it must never change.
const ESCAPED: &AsciiSet = &CONTROLS
    .add(b'%')
    .add(b'/')
    .add(b'\\')
    .add(b':')
    .add(b'*')
    .add(b'?')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'|');

pub(crate) struct FolderStorage {
    /// The folder, or `None` for the user's data folder, which is looked up on first use.
    folder: Option<PathBuf>,
}

impl FolderStorage {
    pub(crate) fn new(folder: Option<PathBuf>) -> FolderStorage {
        FolderStorage { folder }
    }

    fn folder(&self) -> io::Result<PathBuf> {
        let folder = self.folder.clone().or_else(|| Some(dirs::data_dir()?.join("tinybasic")));
        folder
            .ok_or_else(|| io::Error::other("there is no data folder for this user; pass --store"))
    }

    /// Acts on the file for `name`, and names that file in any error.
    fn with_file<T>(&self, name: &str, act: impl FnOnce(&Path) -> io::Result<T>) -> io::Result<T> {
        let path = self.folder()?.join(file_name(name));
        act(&path).map_err(|error| naming(&path, &error))
    }
}

impl Storage for FolderStorage {
    fn names(&self) -> io::Result<Vec<String>> {
        let folder = self.folder()?;
        let entries =
            unless_missing(fs::read_dir(&folder)).map_err(|error| naming(&folder, &error))?;
        let files = entries
            .into_iter()
            .flatten()
            .map(|entry| Ok(entry?.file_name()))
            .collect::<io::Result<Vec<_>>>()?;
        Ok(files.iter().filter_map(|file| program_name(file.to_str()?)).collect())
    }

    fn load(&self, name: &str) -> io::Result<Option<String>> {
        self.with_file(name, |path| unless_missing(read_file(path).map(|source| source.text)))
    }

    fn save(&mut self, name: &str, program: &str) -> io::Result<()> {
        let folder = self.folder()?;
        self.with_file(name, |path| {
            fs::create_dir_all(folder).and_then(|()| write_atomically(path, program.as_bytes()))
        })
    }

    fn delete(&mut self, name: &str) -> io::Result<()> {
        self.with_file(name, |path| fs::remove_file(path))
    }
}

fn file_name(name: &str) -> String {
    let stem = utf8_percent_encode(name, ESCAPED).to_string();
    // A leading dot would hide the file.
    stem.strip_prefix('.').map_or(format!("{stem}.bas"), |rest| format!("%2E{rest}.bas"))
}

/// The program name that a file name encodes, if LOAD could find the file by that name.
fn program_name(file: &str) -> Option<String> {
    let name = percent_decode_str(file.strip_suffix(".bas")?).decode_utf8().ok()?;
    (file_name(&name) == file && !name.is_empty() && !name.contains(char::is_control))
        .then(|| name.into_owned())
}

fn unless_missing<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}

fn naming(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}
