//! Raw keyboard input with line editing. As on the TRS-80, a line is edited only at its end.

use std::{collections::VecDeque, io, time::Duration};

use crossterm::terminal;
use tinybasic_core::{Input, limits};

use super::keystrokes::{Key, KeyReader};
#[cfg(unix)]
use crate::terminal::modes::Modes;

/// Shows the cursor, and takes it below the screen.
#[cfg(unix)]
const ON_LEAVING: &[u8] = b"\x1b[?25h\x1b[16;1H\r\n";
/// The longest input line. This exceeds any dialect's width, so that the dialect can warn of
/// truncation.
const LONGEST_LINE: usize = 255;

pub(super) struct Keyboard {
    reader: KeyReader,
    /// Keys that have been pressed, but not yet added to the line.
    waiting: VecDeque<Key>,
    typed: String,
    history: Vec<String>,
    /// The index of the history line being shown, or the history's length for a new line.
    recalled: usize,
    #[cfg(unix)]
    modes: Modes,
}

impl Keyboard {
    pub(super) fn new() -> io::Result<Keyboard> {
        let (reader, waiting, typed, history, recalled) = Default::default();
        let keyboard = Keyboard {
            reader,
            waiting,
            typed,
            history,
            recalled,
            #[cfg(unix)]
            modes: Modes::new(None, [ON_LEAVING, b""])?,
        };
        terminal::enable_raw_mode().map(|()| keyboard)
    }

    /// Whether the process has the terminal. False while it is suspended or in the background.
    pub(super) fn has_terminal(&self) -> bool {
        #[cfg(unix)]
        return self.modes.take_back_if_due();
        #[cfg(not(unix))]
        true
    }

    /// Queues the keys pressed within `wait`. Returns whether Ctrl-C was pressed.
    pub(super) fn listen(&mut self, mut wait: Duration) -> io::Result<bool> {
        let mut is_break = false;
        while self.waiting.len() < limits::INPUT_BYTES
            && let Some(keys) = self.reader.read(std::mem::take(&mut wait))?
        {
            for key in keys {
                match key {
                    Key::Control('c') => {
                        self.waiting.clear();
                        self.typed.clear();
                        is_break = true;
                    }
                    #[cfg(unix)]
                    Key::Control('z') => {
                        _ = rustix::process::kill_current_process_group(
                            rustix::process::Signal::TSTP,
                        )
                    }
                    _ => self.waiting.push_back(key),
                }
            }
        }
        Ok(is_break)
    }

    pub(super) fn typed(&self) -> &str {
        &self.typed
    }

    pub(super) fn line(&mut self) -> Input {
        while let Some(key) = self.waiting.pop_front() {
            match key {
                Key::Enter | Key::Control('j') => return Input::Line(self.enter()),
                Key::Control('d') if self.typed.is_empty() => return Input::Ended,
                Key::Control('u') => self.typed.clear(),
                Key::Erase | Key::Control('h') => _ = self.typed.pop(),
                Key::Up => self.recall(self.recalled.saturating_sub(1)),
                Key::Down => self.recall(self.history.len().min(self.recalled + 1)),
                Key::Text(character) if self.typed.len() < LONGEST_LINE => {
                    self.typed.push(character)
                }
                _ => {}
            }
        }
        Input::Pending
    }

    fn enter(&mut self) -> String {
        if !self.typed.is_empty() && self.history.last() != Some(&self.typed) {
            self.history.push(self.typed.clone());
        }
        self.recalled = self.history.len();
        std::mem::take(&mut self.typed)
    }

    fn recall(&mut self, index: usize) {
        (self.typed, self.recalled) = (self.history.get(index).cloned().unwrap_or_default(), index);
    }
}

impl Drop for Keyboard {
    fn drop(&mut self) {
        // This fails only if the terminal is gone.
        _ = terminal::disable_raw_mode();
    }
}
