//! A real terminal: line editing, history, and keys that break a run.

use std::{
    collections::VecDeque,
    io::{self, BufWriter, Stdout, Write},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use rustyline::{Cmd, Config, DefaultEditor, KeyCode, KeyEvent, Modifiers, error::ReadlineError};
use tinybasic_core::{Input, Interrupter, Io};

use crate::streams::warn_after_output;

/// The line editor redraws the text before the cursor, which it can do only for a short line.
const LONGEST_PROMPT: usize = 78;

pub(crate) struct Terminal {
    editor: DefaultEditor,
    stdout: BufWriter<Stdout>,
    /// What has been written since the last line break.
    last_line: String,
    /// The later lines of a paste.
    pasted: VecDeque<String>,
    /// Whether the line editor has ended a line that the interpreter believes is still open.
    was_cut_short: bool,
    signalled: Arc<AtomicBool>,
    interrupter: Interrupter,
    #[cfg(unix)]
    _escape: Option<escape::BreakOnEscape>,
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
        let signalled = Arc::new(AtomicBool::new(false));
        signal_hook::flag::register(signal_hook::consts::SIGINT, signalled.clone())?;
        Ok(Terminal {
            editor,
            stdout: BufWriter::new(io::stdout()),
            last_line: String::new(),
            pasted: VecDeque::new(),
            was_cut_short: false,
            #[cfg(unix)]
            _escape: escape_breaks
                .then(|| escape::BreakOnEscape::new(signalled.clone()))
                .transpose()?,
            signalled,
            interrupter,
        })
    }

    fn pass_on_signal(&mut self) {
        if self.signalled.swap(false, Ordering::Relaxed) {
            self.interrupter.interrupt();
            // The terminal has echoed the key, and the message should not follow that.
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
        let mut prompt = std::mem::take(&mut self.last_line);
        if let Some(line) = self.pasted.pop_front() {
            writeln!(self.stdout, "{line}")?;
            return Ok(Input::Line(line));
        }
        if prompt.len() > LONGEST_PROMPT {
            prompt.clear();
            writeln!(self.stdout)?;
        }
        self.stdout.flush()?;
        match self.editor.readline(&prompt) {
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
            // Bytes that are not UTF-8 must not cost the program in memory.
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                self.last_line = prompt;
                Ok(Input::Pending)
            }
            Err(error) => Err(io::Error::other(error)),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.pass_on_signal();
        self.stdout.flush()
    }

    fn warn(&mut self, message: &str) {
        warn_after_output(self, message);
    }
}

#[cfg(unix)]
mod escape {
    use std::{
        io::{self, stdin},
        sync::{Arc, atomic::AtomicBool},
    };

    use rustix::termios::{OptionalActions, SpecialCodeIndex, Termios, tcgetattr, tcsetattr};

    /// Makes ESC the terminal's quit key, so that it reaches a run that is reading nothing.
    pub(super) struct BreakOnEscape(Termios);

    impl BreakOnEscape {
        pub(super) fn new(signalled: Arc<AtomicBool>) -> io::Result<BreakOnEscape> {
            signal_hook::flag::register(signal_hook::consts::SIGQUIT, signalled)?;
            let original = tcgetattr(stdin())?;
            let mut changed = original.clone();
            changed.special_codes[SpecialCodeIndex::VQUIT] = 0x1b;
            tcsetattr(stdin(), OptionalActions::Now, &changed)?;
            Ok(BreakOnEscape(original))
        }
    }

    impl Drop for BreakOnEscape {
        fn drop(&mut self) {
            _ = tcsetattr(stdin(), OptionalActions::Now, &self.0);
        }
    }
}
