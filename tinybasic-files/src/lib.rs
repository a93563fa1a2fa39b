//! What `tinybasic`, `tbfmt` and `tinybasic-lsp` share, so that they treat files alike.
//!
//! It serves those commands alone, and may change in any release.

#![doc(hidden)]

#[cfg(feature = "commands")]
mod arguments;
#[cfg(feature = "commands")]
mod choice;
mod encoding;
mod form;
#[cfg(feature = "commands")]
pub mod framing;
mod guess;
#[cfg(feature = "commands")]
mod host;
#[cfg(feature = "commands")]
mod program;
mod reading;
#[cfg(feature = "commands")]
mod report;
#[cfg(feature = "commands")]
mod search;
#[cfg(feature = "commands")]
mod settings;
#[cfg(feature = "commands")]
mod toml_reader;
mod walker;
#[cfg(all(feature = "commands", windows))]
mod wildcards;
#[cfg(feature = "commands")]
mod writing;

#[cfg(feature = "commands")]
pub use self::{
    arguments::{Documentation, dialect_parser, label_mode_parser},
    choice::Choice,
    program::{Flags, ProgramFile, is_stdin},
    report::{Level, Reporter, note, say},
    search::{find_programs, has_program_name, is_same_file},
    settings::{SETTINGS_FILE, Settings},
    writing::{
        is_replaceable, real_path, remove_file, wait_for_writes, with_lock, write_atomically,
    },
};
pub use self::{
    encoding::{Encoding, Source},
    form::Form,
    guess::{Answers, keep_first_warnings, severity_in_guess, under_guess},
    reading::{
        MOST_FILE_BYTES, has_saved_name, read_file, read_named, read_stdin, read_tape, read_text,
    },
    walker::WalkerOptions,
};

/// The exit status for a fault in the program, or for findings.
pub const FOUND_FAULT: u8 = 1;

/// The exit status for bad usage, and for a file that cannot be read or written or is refused.
pub const TROUBLE: u8 = 2;

/// Whether this system's usual file system takes `GAME.BAS` and `game.bas` for the same file.
pub const NAMES_IGNORE_CASE: bool = cfg!(any(windows, target_os = "macos"));
