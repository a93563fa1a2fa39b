//! Decodes keystrokes from the bytes that a Unix terminal sends.
//!
//! crossterm's reader does not serve here. It is edge-triggered, so it stalls on a paste that
//! overflows its buffer, and it blocks on an escape sequence that it does not know.

use std::{
    io::{self, ErrorKind},
    time::{Duration, Instant},
};

use utf8parse::{Parser, Receiver};

use super::Key;
use crate::terminal::keys::read_within;

/// An escape sequence that is still incomplete after this long was a key by itself, such as Alt-[.
const ESCAPE_TIMEOUT: Duration = Duration::from_millis(40);

#[derive(Default)]
pub(in crate::terminal::display) struct KeyReader {
    utf8: Parser,
    decoder: Decoder,
    last_input: Option<Instant>,
}

impl KeyReader {
    /// The keys in the next input to arrive within `wait`, or `None` if no input arrives.
    pub(in crate::terminal::display) fn read(
        &mut self,
        wait: Duration,
    ) -> io::Result<Option<Vec<Key>>> {
        let mut buffer = [0; 1024];
        let bytes = match read_within(wait, &mut buffer) {
            Ok(0) => return Err(io::Error::new(ErrorKind::UnexpectedEof, "the terminal is gone")),
            Ok(length) => &buffer[..length],
            Err(it) if matches!(it.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                if self.last_input.is_some_and(|it| it.elapsed() >= ESCAPE_TIMEOUT) {
                    self.decoder.state = State::Ground;
                }
                return Ok(None);
            }
            Err(error) => return Err(error),
        };
        self.last_input = Some(Instant::now());
        bytes.iter().for_each(|&byte| self.utf8.advance(&mut self.decoder, byte));
        Ok(Some(std::mem::take(&mut self.decoder.keys)))
    }
}

#[derive(Default)]
struct Decoder {
    state: State,
    keys: Vec<Key>,
}

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Ground,
    /// After CR. An LF here is the rest of a pasted CR LF.
    AfterReturn,
    AfterEscape,
    /// After `ESC [` or `ESC O`, and before the sequence's final character.
    InSequence,
    /// After `ESC [ [`, where the Linux console sends one letter for F1 to F5.
    InFunctionKey,
}

impl Receiver for Decoder {
    fn codepoint(&mut self, character: char) {
        let (state, key) = match (self.state, character) {
            // A control character ends any sequence, so Ctrl-C is never lost in one.
            (_, '\x1b') => (State::AfterEscape, None),
            (_, '\r') => (State::AfterReturn, Some(Key::Enter)),
            (State::AfterReturn, '\n') => (State::Ground, None),
            (_, '\t') => (State::Ground, Some(Key::Text(' '))),
            (_, '\x7f') => (State::Ground, Some(Key::Erase)),
            (_, '\0'..' ') => (State::Ground, Some(Key::Control((character as u8 | 0x60).into()))),
            (State::AfterEscape, '[' | 'O') | (State::InSequence, ' '..='?') => {
                (State::InSequence, None)
            }
            (State::InSequence, '[') => (State::InFunctionKey, None),
            (State::InSequence, 'A') => (State::Ground, Some(Key::Up)),
            (State::InSequence, 'B') => (State::Ground, Some(Key::Down)),
            (State::InSequence, 'D') => (State::Ground, Some(Key::Erase)),
            (State::InSequence | State::InFunctionKey, _) => (State::Ground, None),
            _ => (State::Ground, Some(Key::Text(character))),
        };
        self.state = state;
        self.keys.extend(key);
    }

    fn invalid_sequence(&mut self) {}
}

#[cfg(test)]
mod tests {
    use super::{Key::*, *};

    fn keys(text: &str) -> Vec<Key> {
        let mut decoder = Decoder::default();
        text.chars().for_each(|it| decoder.codepoint(it));
        decoder.keys
    }

    #[test]
    fn arrows_are_decoded_and_other_sequences_are_dropped() {
        assert_eq!(keys("\x1b[A\x1bOB\x1b[1;5D"), [Up, Down, Erase]);
        assert_eq!(keys("\x1b[Ea\x1b[15~b\x1b[[Ac"), [Text('a'), Text('b'), Text('c')]);
    }

    #[test]
    fn a_control_character_survives_an_incomplete_sequence() {
        assert_eq!(keys("\x1b[\x03\x1b[1;\r\né"), [Control('c'), Enter, Text('é')]);
    }
}
