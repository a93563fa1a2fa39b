//! Level I's screen, drawn live on a terminal, with input typed at the screen's cursor.

mod keyboard;
mod keystrokes;
mod picture;

use std::{
    io::{self, IsTerminal},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use crossterm::terminal;
use tinybasic_core::{Input, Interrupter, Io, Screen, StreamIo};

use self::{keyboard::Keyboard, picture::Picture};
use crate::terminal::{
    ctrl_c::{self, SecondPress},
    is_dumb, patient_stdin,
};

const FRAME: Duration = Duration::from_millis(8);
/// The longest wait for keys before checking for a signal or a resize.
const WAIT: Duration = Duration::from_millis(50);

pub(crate) struct Display {
    picture: Picture,
    input: Source,
    interrupter: Interrupter,
    signalled: Arc<AtomicBool>,
    /// Set by SIGCONT after a suspension, during which a shell may have overwritten the screen.
    resumed: Arc<AtomicBool>,
    last_frame: Instant,
}

enum Source {
    Keyboard(Keyboard),
    /// Standard input is a pipe or a file.
    Piped(Box<dyn Io>),
}

impl Display {
    /// Whether standard output is a terminal that can move its cursor.
    pub(crate) fn is_possible() -> bool {
        // This call also asks the console to obey escape sequences.
        #[cfg(windows)]
        if !crossterm::ansi_support::supports_ansi() {
            return false;
        }
        io::stdout().is_terminal() && !is_dumb()
    }

    /// Why the screen cannot be drawn just now, if the terminal is too small.
    pub(crate) fn lack_of_room() -> Option<String> {
        picture::lack_of_room(size())
    }

    pub(crate) fn new(interrupter: Interrupter) -> io::Result<Display> {
        let (signalled, resumed) = (ctrl_c::flag(SecondPress::IsIgnored)?, Arc::default());
        #[cfg(unix)]
        signal_hook::flag::register(signal_hook::consts::SIGCONT, Arc::clone(&resumed))?;
        let input = match io::stdin().is_terminal() {
            true => Source::Keyboard(Keyboard::new()?),
            false => Source::Piped(Box::new(StreamIo::new(patient_stdin(), io::sink()))),
        };
        // Hide the cursor only with a keyboard, whose signal handlers show it again on exit.
        let picture = Picture::new(matches!(input, Source::Keyboard(_)));
        Ok(Display {
            picture,
            input,
            interrupter,
            signalled,
            resumed,
            last_frame: Instant::now() - FRAME,
        })
    }

    /// Shows a line below the screen, if there is room, until the next line is entered.
    pub(crate) fn set_status(&mut self, text: &str) {
        self.picture.status = text.into();
    }

    /// Reads keys for up to `wait`. Returns whether the user asked for a break.
    fn listen(&mut self, wait: Duration) -> io::Result<bool> {
        let is_pressed = match &mut self.input {
            Source::Keyboard(keyboard) => keyboard.listen(wait)?,
            Source::Piped(_) => {
                std::thread::sleep(wait);
                false
            }
        };
        let is_break = self.signalled.swap(false, Ordering::Relaxed) || is_pressed;
        if is_break {
            self.interrupter.interrupt();
        }
        Ok(is_break)
    }

    /// Draws a frame. Returns whether the terminal is large enough for the screen.
    fn paint(&mut self, is_reading: bool) -> io::Result<bool> {
        self.last_frame = Instant::now();
        let typed = match &self.input {
            Source::Keyboard(keyboard) if !keyboard.has_terminal() => return Ok(true),
            Source::Keyboard(keyboard) if is_reading => Some(keyboard.typed()),
            _ => None,
        };
        if self.resumed.swap(false, Ordering::Relaxed) {
            self.picture.start_afresh();
        }
        let size = size();
        self.picture.paint(&mut io::stdout(), size, typed)?;
        Ok(picture::lack_of_room(size).is_none())
    }
}

impl Io for Display {
    /// Ignores the text, which also reaches `draw`, but paints if many rows have scrolled.
    fn write(&mut self, _: &str) -> io::Result<()> {
        if self.picture.is_far_behind() { self.paint(false).map(drop) } else { Ok(()) }
    }

    fn draw(&mut self, screen: &Screen) {
        self.picture.update(screen);
    }

    fn read_line(&mut self) -> io::Result<Input> {
        loop {
            let (input, wait) = match &mut self.input {
                Source::Keyboard(keyboard) => (keyboard.line(), WAIT),
                // Reading from the pipe has already waited.
                Source::Piped(pipe) => (pipe.read_line()?, Duration::ZERO),
            };
            if input != Input::Pending {
                self.picture.status.clear();
                return Ok(input);
            }
            self.paint(true)?;
            if self.listen(wait)? {
                return Ok(Input::Pending);
            }
        }
    }

    /// Paints a frame if one is due. Blocks while the terminal is too small, so that no output is
    /// missed.
    fn flush(&mut self) -> io::Result<()> {
        if self.last_frame.elapsed() < FRAME {
            return Ok(());
        }
        let mut wait = Duration::ZERO;
        while !self.listen(wait)? && !self.paint(false)? {
            wait = WAIT;
        }
        Ok(())
    }

    fn warn(&mut self, message: &str) {
        self.set_status(&format!("warning: {message}"));
    }
}

/// Leaves the last frame on the terminal, with the cursor below it.
impl Drop for Display {
    fn drop(&mut self) {
        self.picture.status.clear();
        // These fail only if the terminal is gone.
        _ = self.paint(false);
        _ = self.picture.leave(&mut io::stdout(), size());
    }
}

/// The terminal's columns and rows, or 80 by 24 if it reports none.
fn size() -> (u16, u16) {
    terminal::size().ok().filter(|&it| it != (0, 0)).unwrap_or((80, 24))
}
