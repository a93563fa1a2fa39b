//! SAVE's programs, as plain `.bas` files in one folder.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use percent_encoding::{
    AsciiSet, CONTROLS, percent_decode_str, percent_encode_byte, utf8_percent_encode,
};
use tinybasic_core::Storage;
use tinybasic_files::{
    Form, Source, read_file, real_path, remove_file, with_lock, write_atomically,
};

use super::{FreeName, naming};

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
    free_name: FreeName,
}

impl FolderStorage {
    pub(crate) fn new(folder: Option<PathBuf>) -> FolderStorage {
        FolderStorage { folder, free_name: FreeName::default() }
    }

    fn folder(&self) -> io::Result<PathBuf> {
        let folder = self.folder.clone().or_else(|| Some(dirs::data_dir()?.join("tinybasic")));
        folder
            .ok_or_else(|| io::Error::other("there is no data folder for this user; pass --store"))
    }

    /// The names of the files in the folder.
    fn files(&self) -> io::Result<Vec<String>> {
        let folder = self.folder()?;
        let entries =
            unless_missing(fs::read_dir(&folder)).map_err(|error| naming(&folder, &error))?;
        let names =
            entries.into_iter().flatten().map(|entry| Ok(entry?.file_name().into_string().ok()));
        names.filter_map(Result::transpose).collect()
    }

    /// The file that holds a program. The folder's listing is searched, since the file system itself
    /// may take `game.bas` for `GAME.bas`.
    fn find(&self, name: &str) -> io::Result<Option<String>> {
        let files = self.files()?;
        Ok(file_names(name).into_iter().find(|it| files.contains(it)))
    }

    /// Acts on a file in the folder, and names that file in any error.
    fn with_file<T>(&self, file: &str, act: impl FnOnce(&Path) -> io::Result<T>) -> io::Result<T> {
        let folder = self.folder()?;
        // Under a canonical path, which starts with `\\?\`, Windows takes `CON.bas` as a file.
        let path = real_path(&folder).and_then(|it| act(&it.join(file)));
        path.map_err(|error| naming(&folder.join(file), &error))
    }
}

impl Storage for FolderStorage {
    fn names(&self) -> io::Result<Vec<String>> {
        let mut names: Vec<_> = self.files()?.iter().filter_map(|it| program_name(it)).collect();
        names.sort();
        names.dedup();
        Ok(names)
    }

    fn load(&self, name: &str) -> io::Result<Option<String>> {
        let read = |file: String| self.with_file(&file, |path| Ok(read_file(path)?.text));
        Ok(self.free_name.note(name, self.find(name)?.map(read).transpose()?))
    }

    fn save(&mut self, name: &str, program: &str) -> io::Result<()> {
        let ([usual, spelt_out], folder) = (file_names(name), self.folder()?);
        fs::create_dir_all(&folder).map_err(|error| naming(&folder, &error))?;
        let is_taken = || (cfg!(windows) && is_device(&usual)) || folder.join(&usual).exists();
        let replace = |file: String| {
            self.with_file(&file, |path| {
                self.free_name.check(name, || path.exists())?;
                check_is_listing(path)?;
                write_atomically(path, program.as_bytes())
            })
        };
        // One lock serves the whole folder, since the choice of a file is part of the change.
        with_lock(&folder.join("programs"), || {
            replace(
                self.find(name)?
                    .unwrap_or_else(|| if is_taken() { spelt_out } else { usual.clone() }),
            )
        })
    }

    fn delete(&mut self, name: &str) -> io::Result<()> {
        while let Some(file) = self.find(name)? {
            self.with_file(&file, remove_file)?;
        }
        Ok(())
    }
}

/// Refuses a file that is there, and holds anything but numbered lines.
fn check_is_listing(path: &Path) -> io::Result<()> {
    let is_numbered = |line: &str| {
        line.trim_start().chars().next().is_none_or(|it| it.is_ascii_digit() || it == '\u{1a}')
    };
    let is_listing =
        |it: Source| it.form == Form::Text && it.text.split(['\r', '\n']).all(is_numbered);
    if !path.is_file() || read_file(path).is_ok_and(is_listing) {
        return Ok(());
    }
    Err(io::Error::other("it is not a plain listing, and SAVE would erase it; use another name"))
}

/// A program's usual file name, and the name with every byte percent-encoded. The second is used
/// where the system takes the first for a device, or for another program's file.
fn file_names(name: &str) -> [String; 2] {
    let stem = utf8_percent_encode(name, ESCAPED).to_string();
    // A leading dot would hide the file.
    let usual = stem.strip_prefix('.').map_or(stem.clone(), |rest| format!("%2E{rest}"));
    [usual, name.bytes().map(percent_encode_byte).collect()].map(|it| it + ".bas")
}

/// Whether Windows takes this file name for a device, as it does `CON.bas` and `com1 .x.bas`.
fn is_device(file: &str) -> bool {
    let stem = file.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let port = stem.strip_suffix(|it: char| it.is_ascii_digit());
    matches!(&*stem, "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$")
        || matches!(port, Some("COM" | "LPT"))
}

/// The program name that a file name encodes, if LOAD could find the file by that name.
fn program_name(file: &str) -> Option<String> {
    let name = percent_decode_str(file.strip_suffix(".bas")?).decode_utf8().ok()?;
    (file_names(&name).iter().any(|it| it == file)
        && !name.is_empty()
        && !name.contains(char::is_control))
    .then(|| name.into_owned())
}

fn unless_missing<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}
