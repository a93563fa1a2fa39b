//! Reads keystrokes from the Windows console.

use std::{io, time::Duration};

use crossterm::event::{self, Event, KeyCode, KeyModifiers};

use super::Key;

#[derive(Default)]
pub(in crate::terminal::display) struct KeyReader {}

impl KeyReader {
    /// The keys in the next input to arrive within `wait`, or `None` if no input arrives.
    pub(in crate::terminal::display) fn read(
        &mut self,
        wait: Duration,
    ) -> io::Result<Option<Vec<Key>>> {
        if !event::poll(wait)? {
            return Ok(None);
        }
        Ok(Some(key_of(event::read()?).into_iter().collect()))
    }
}

fn key_of(event: Event) -> Option<Key> {
    let pressed = event.as_key_event().filter(|it| !it.is_release())?;
    Some(match pressed.code {
        KeyCode::Char(letter) if pressed.modifiers == KeyModifiers::CONTROL => Key::Control(letter),
        KeyCode::Char(character) => Key::Text(character),
        KeyCode::Tab => Key::Text(' '),
        KeyCode::Enter => Key::Enter,
        KeyCode::Backspace | KeyCode::Left => Key::Erase,
        KeyCode::Up => Key::Up,
        KeyCode::Down => Key::Down,
        _ => return None,
    })
}
