//! What `tinybasic`, `tbfmt` and `tinybasic-lsp` share, so that they treat files alike.
//!
//! It serves those commands alone, and may change in any release.

#![doc(hidden)]

mod arguments;
mod choice;
mod encoding;
pub mod framing;
mod host;
mod program;
mod reading;
mod report;
mod search;
mod settings;
mod toml_reader;
mod writing;

pub use arguments::{Documentation, dialect_parser, label_mode_parser};
pub use choice::Choice;
pub use encoding::{Encoding, Source};
pub use program::{Flags, ProgramFile, is_stdin};
pub use reading::{has_tape_name, read_file, read_stdin, read_tape};
pub use report::{Level, Reporter, note, say};
pub use search::{find_programs, has_program_name};
pub use settings::{SETTINGS_FILE, Settings, WalkerOptions};
pub use writing::write_atomically;

/// The exit status for a fault in the program, or for findings.
pub const FOUND_FAULT: u8 = 1;

/// The exit status for bad usage, and for a file that cannot be read or written or is refused.
pub const TROUBLE: u8 = 2;
