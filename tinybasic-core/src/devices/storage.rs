//! Where Toy's SAVE keeps programs.

use std::{collections::BTreeMap, io};

/// A store of named programs, for Toy's SAVE, LOAD, DIR and DELETE.
///
/// A name is any 1 to 15 printing characters, such as `../X`, so escape it before using it as a
/// file name. A program is stored as the text that LIST prints.
pub trait Storage: Send {
    /// The names in use, in any order.
    fn names(&self) -> io::Result<Vec<String>>;

    /// The program with this name, if there is one.
    fn load(&self, name: &str) -> io::Result<Option<String>>;

    /// Stores a program. On failure, any earlier program with this name must be left intact.
    fn save(&mut self, name: &str, program: &str) -> io::Result<()>;

    /// Removes a program.
    fn delete(&mut self, name: &str) -> io::Result<()>;
}

/// Storage in memory, which is lost with the interpreter. This is a [`Vm`](crate::Vm)'s default.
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
