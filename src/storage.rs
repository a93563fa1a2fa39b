//! The files that a running program reads and writes.

pub(crate) mod flash;
pub(crate) mod folder;
pub(crate) mod screen_file;
pub(crate) mod tape;

use std::{cell::RefCell, io, path::Path};

/// The last name that a store did not find. Toy's SAVE asks before it overwrites, unless the name
/// was free, and another process may take the name before this one writes.
#[derive(Default)]
struct FreeName(RefCell<Option<String>>);

impl FreeName {
    fn note(&self, name: &str, found: Option<String>) -> Option<String> {
        self.0.replace(found.is_none().then(|| name.into()));
        found
    }

    /// Refuses a name that was free, and now `is_taken`.
    fn check(&self, name: &str, is_taken: impl FnOnce() -> bool) -> io::Result<()> {
        match self.0.take().is_some_and(|it| it == name) && is_taken() {
            true => Err(io::Error::other(
                "something else has just saved a program of this name; SAVE again to replace that",
            )),
            false => Ok(()),
        }
    }
}

/// Puts a file's name into an error.
fn naming(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}
