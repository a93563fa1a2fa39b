//! Where Toy's SAVE keeps programs.

use std::{collections::BTreeMap, io};

/// A place for programs under names, for SAVE, LOAD, DIR and DELETE.
///
/// A name is any 1 to 15 printing characters, such as `../X`, so it is not fit to be a file
/// name as it stands. A program is its listing.
pub trait Storage: Send {
    /// The names in use, in any order.
    fn names(&self) -> io::Result<Vec<String>>;

    /// The program with this name, if there is one.
    fn load(&self, name: &str) -> io::Result<Option<String>>;

    /// Stores a program. If that fails, one that had the name must be left whole.
    fn save(&mut self, name: &str, program: &str) -> io::Result<()>;

    /// Removes a program.
    fn delete(&mut self, name: &str) -> io::Result<()>;
}

/// Storage that lasts as long as its interpreter. A [`Vm`](crate::Vm) starts with one.
#[derive(Clone, Debug, Default)]
pub struct MemoryStorage(BTreeMap<String, String>);

impl Storage for MemoryStorage {
    fn names(&self) -> io::Result<Vec<String>> {
        Ok(self.0.keys().cloned().collect())
    }

    fn load(&self, name: &str) -> io::Result<Option<String>> {
        Ok(self.0.get(name).cloned())
    }

    fn save(&mut self, name: &str, program: &str) -> io::Result<()> {
        self.0.insert(name.to_owned(), program.to_owned());
        Ok(())
    }

    fn delete(&mut self, name: &str) -> io::Result<()> {
        self.0.remove(name);
        Ok(())
    }
}
