//! The three kinds of [`Io`](tinybasic_core::Io) that a program can get, and what they share.
//!
//! `streams` is for a file's run and for pipes. `line_editor` is for a prompt on a terminal, and
//! `display` for Level I's screen, where input is edited in place on the machine's own 16 rows.

pub(crate) mod ctrl_c;
pub(crate) mod display;
#[cfg(windows)]
mod escape;
#[cfg(unix)]
mod keys;
pub(crate) mod line_editor;
#[cfg(unix)]
mod modes;
pub(crate) mod streams;

use std::io::Read;

/// The terminals that cannot move their cursor, as the line editor knows them.
const DUMB_TERMINALS: [&str; 3] = ["dumb", "cons25", "emacs"];

pub(crate) fn is_dumb() -> bool {
    std::env::var("TERM").is_ok_and(|it| DUMB_TERMINALS.contains(&&*it.to_ascii_lowercase()))
}

/// Standard input with a timeout on Unix: a read gives `WouldBlock` after a while, so that a break
/// is noticed.
pub(crate) fn patient_stdin() -> impl Read {
    #[cfg(unix)]
    return keys::Keys;
    #[cfg(not(unix))]
    std::io::stdin()
}
