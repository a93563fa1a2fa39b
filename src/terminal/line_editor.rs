//! A terminal that scrolls, for a prompt: line editing, history, and keys that break a run.

use std::{
    collections::VecDeque,
    io::{self, BufWriter, Stdout, Write},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use rustyline::{Cmd, Config, DefaultEditor, KeyCode, KeyEvent, Modifiers, error::ReadlineError};
use tinybasic_core::{Input, Interrupter, Io, StreamIo};

#[cfg(windows)]
use super::escape;
#[cfg(unix)]
use super::modes;
use super::{is_dumb, patient_stdin};
use crate::terminal::{
    ctrl_c::{self, SecondPress},
    streams::warn_after_output,
};

/// The longest prompt passed to the line editor, which cannot redraw a prompt that wraps.
const LONGEST_PROMPT: usize = 78;

/// The sequences that turn bracketed paste off and on. The line editor turns it on in raw mode.
#[cfg(unix)]
const PASTING_OFF_AND_ON: [&[u8]; 2] = [b"\x1b[?2004l", b"\x1b[?2004h"];

pub(crate) struct Terminal {
    editor: DefaultEditor,
    /// The reader used instead of the line editor on a dumb terminal.
    plain: Option<Box<dyn Io>>,
    stdout: BufWriter<Stdout>,
    /// What has been written since the last line break.
    last_line: String,
    /// The remaining lines of a multi-line paste.
    pasted: VecDeque<String>,
    /// Whether the line editor has ended a line that the interpreter believes is still open.
    was_cut_short: bool,
    signalled: Arc<AtomicBool>,
    interrupter: Interrupter,
    #[cfg(unix)]
    escaped: Arc<AtomicBool>,
    #[cfg(unix)]
    modes: modes::Modes,
    #[cfg(windows)]
    escape: Option<escape::EscapeWatch>,
}

impl Terminal {
    pub(crate) fn new(interrupter: Interrupter, escape_breaks: bool) -> io::Result<Terminal> {
        // Without a timeout, ESC would wait to see whether it starts an arrow key.
        let config =
            Config::builder().auto_add_history(true).keyseq_timeout(escape_breaks.then_some(50));
        let mut editor = DefaultEditor::with_config(config.build()).map_err(io::Error::other)?;
        if escape_breaks {
            editor.bind_sequence(KeyEvent(KeyCode::Esc, Modifiers::NONE), Cmd::Interrupt);
        }
        let signalled = ctrl_c::flag(SecondPress::IsIgnored)?;
        #[cfg(unix)]
        let escaped = Arc::new(AtomicBool::new(false));
        #[cfg(unix)]
        let mut modes =
            modes::Modes::new(escape_breaks.then(|| escaped.clone()), PASTING_OFF_AND_ON)?;
        #[cfg(unix)]
        if let Some((key, handler)) = modes.suspend_key() {
            editor.bind_sequence(key, rustyline::EventHandler::Conditional(handler));
        }
        Ok(Terminal {
            editor,
            plain: is_dumb().then(|| Box::new(StreamIo::new(patient_stdin(), io::sink())) as _),
            stdout: BufWriter::new(io::stdout()),
            last_line: String::new(),
            pasted: VecDeque::new(),
            was_cut_short: false,
            signalled,
            interrupter,
            #[cfg(unix)]
            escaped,
            #[cfg(unix)]
            modes,
            #[cfg(windows)]
            escape: (escape_breaks && !is_dumb()).then(escape::EscapeWatch::new),
        })
    }

    /// Queues the whole lines that were read during a run, and returns the start of the next line.
    fn take_typed_ahead(&mut self) -> String {
        #[cfg(windows)]
        if let Some(escape) = &mut self.escape {
            let lines = escape.typed.rfind('\n').map_or(0, |it| it + 1);
            self.pasted.extend(escape.typed.drain(..lines).as_str().lines().map(String::from));
            if self.pasted.is_empty() {
                return std::mem::take(&mut escape.typed);
            }
        }
        String::new()
    }

    fn pass_on_signal(&mut self) {
        #[cfg(unix)]
        if self.escaped.load(Ordering::Relaxed) {
            self.signalled.fetch_or(!self.modes.drop_key_sequence(), Ordering::Relaxed);
            // Clear the flag last, since a held key may have signalled again meanwhile.
            self.escaped.store(false, Ordering::Relaxed);
        }
        #[cfg(windows)]
        if self.escape.as_mut().is_some_and(escape::EscapeWatch::was_pressed) {
            self.interrupter.interrupt();
        }
        if self.signalled.swap(false, Ordering::Relaxed) {
            self.interrupter.interrupt();
            // Overwrite the terminal's echo of the key.
            if self.last_line.is_empty() {
                _ = self.stdout.write_all(b"\r");
            }
        }
    }
}

impl Io for Terminal {
    fn write(&mut self, text: &str) -> io::Result<()> {
        let is_ended = std::mem::take(&mut self.was_cut_short);
        let text = text.strip_prefix('\n').filter(|_| is_ended).unwrap_or(text);
        self.stdout.write_all(text.as_bytes())?;
        match text.rsplit_once('\n') {
            Some((_, last)) => last.clone_into(&mut self.last_line),
            None if self.last_line.len() <= LONGEST_PROMPT => self.last_line += text,
            None => {}
        }
        self.pass_on_signal();
        Ok(())
    }

    fn read_line(&mut self) -> io::Result<Input> {
        if let Some(plain) = &mut self.plain {
            self.stdout.flush()?;
            let input = plain.read_line()?;
            match input {
                Input::Pending => self.pass_on_signal(),
                _ => self.last_line.clear(),
            }
            return Ok(input);
        }
        let (mut prompt, typed) = (std::mem::take(&mut self.last_line), self.take_typed_ahead());
        if let Some(line) = self.pasted.pop_front() {
            writeln!(self.stdout, "{line}")?;
            return Ok(Input::Line(line));
        }
        if prompt.len() > LONGEST_PROMPT {
            prompt.clear();
            writeln!(self.stdout)?;
        }
        self.stdout.flush()?;
        match self.editor.readline_with_initial(&prompt, (&typed, "")) {
            Ok(text) => {
                self.pasted = text.lines().map(str::to_owned).collect();
                Ok(Input::Line(self.pasted.pop_front().unwrap_or_default()))
            }
            Err(ReadlineError::Interrupted) => {
                self.interrupter.interrupt();
                self.was_cut_short = true;
                Ok(Input::Pending)
            }
            Err(ReadlineError::Eof) => Ok(Input::Ended),
            // Ignore invalid UTF-8, since exiting would lose the program in memory.
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                self.last_line = prompt;
                Ok(Input::Pending)
            }
            Err(error) => Err(io::Error::other(error)),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        #[cfg(unix)]
        self.modes.take_back_if_due();
        self.pass_on_signal();
        self.stdout.flush()
    }

    fn warn(&mut self, message: &str) {
        warn_after_output(self, message);
    }
}
