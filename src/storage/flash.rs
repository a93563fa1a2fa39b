//! The flash image that `--flash` names.

use std::{
    fs::File,
    io::{self, Read},
    path::PathBuf,
};

use tinybasic_core::{FlashStorage, Storage};
use tinybasic_files::{with_lock, write_atomically};

use super::{FreeName, naming};

/// An image file. Each command reads the file again, since another process may have saved into it.
pub(crate) struct FlashFile {
    path: PathBuf,
    free_name: FreeName,
}

impl FlashFile {
    /// Opens an image. A missing file is made, as an erased chip.
    pub(crate) fn open(path: PathBuf) -> Result<FlashFile, String> {
        let file = FlashFile { path, free_name: FreeName::default() };
        let make = || match file.path.exists() {
            true => Ok(()),
            false => write_atomically(&file.path, FlashStorage::default().image()),
        };
        let opened = match file.read() {
            // Another process may make the file, and save a program, before this one has the lock.
            Err(error) if error.kind() == io::ErrorKind::NotFound => with_lock(&file.path, make),
            read => read.map(drop),
        };
        opened.map_err(|error| format!("cannot use {}: {error}", file.path.display()))?;
        Ok(file)
    }

    fn read(&self) -> io::Result<FlashStorage> {
        let (mut image, path) = (Vec::new(), self.path.clone());
        File::open(&path)?.take(FlashStorage::BYTES as u64 + 1).read_to_end(&mut image)?;
        Ok(FlashStorage::new(image)?.on_write(move |image| write_atomically(&path, image)))
    }

    /// Reads, changes and writes the image, under a lock.
    fn change(&self, change: impl FnOnce(&mut FlashStorage) -> io::Result<()>) -> io::Result<()> {
        self.naming(with_lock(&self.path, || change(&mut self.read()?)))
    }

    /// Puts the file's name into any error.
    fn naming<T>(&self, result: io::Result<T>) -> io::Result<T> {
        result.map_err(|error| naming(&self.path, &error))
    }
}

impl Storage for FlashFile {
    fn names(&self) -> io::Result<Vec<String>> {
        self.naming(self.read().and_then(|flash| flash.names()))
    }

    fn load(&self, name: &str) -> io::Result<Option<String>> {
        let found = self.naming(self.read().and_then(|flash| flash.load(name)))?;
        Ok(self.free_name.note(name, found))
    }

    fn save(&mut self, name: &str, program: &str) -> io::Result<()> {
        self.change(|flash| {
            self.free_name.check(name, || flash.load(name).is_ok_and(|it| it.is_some()))?;
            flash.save(name, program)
        })
    }

    fn delete(&mut self, name: &str) -> io::Result<()> {
        self.change(|flash| flash.delete(name))
    }
}
