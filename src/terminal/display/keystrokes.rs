//! Reads keystrokes from a terminal in raw mode.

#[cfg(not(unix))]
mod console;
#[cfg(unix)]
mod tty;

#[cfg(not(unix))]
pub(super) use console::KeyReader;
#[cfg(unix)]
pub(super) use tty::KeyReader;

/// A key that the line editor acts on. Other keys are dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Key {
    Text(char),
    /// Ctrl with this lower-case letter.
    Control(char),
    Enter,
    /// Backspace, or the left arrow, which is the TRS-80's backspace.
    Erase,
    Up,
    Down,
}
