//! What `tinybasic`, `tbfmt` and `tinybasic-lsp` share, so that they treat files alike.
//!
//! This is no part of the crate's API, and may change in any release.

mod arguments;
mod encoding;
mod files;
mod report;
mod settings;

pub use arguments::{Documentation, dialect_parser, label_mode_parser};
pub use encoding::{Encoding, Source};
pub use files::{find_programs, read_file, read_stdin, write_atomically};
pub use report::{Level, Reporter, say};
pub use settings::{Choice, SETTINGS_FILE, Settings};

/// The exit status for a fault in the program, or for findings.
pub const FOUND_FAULT: u8 = 1;

/// The exit status for bad usage, and for a file that cannot be read or written or is refused.
pub const TROUBLE: u8 = 2;
