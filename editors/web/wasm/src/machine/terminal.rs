//! A machine's input and output, and the playground's own messages about a run.

use std::io;

use tinybasic_core::{Dialect, Fault, Input, Io, MemoryIo, analysis::Analysis};
use tinybasic_files::{Answers, keep_first_warnings, under_guess};

/// A [`MemoryIo`] that also keeps warnings, and the answers that the run has read.
#[derive(Default)]
pub(super) struct Terminal {
    pub(super) io: MemoryIo,
    pub(super) messages: String,
    pub(super) lines_read: usize,
    answers: Answers,
}

impl Terminal {
    /// Warns of the lines of `text` that the guessed `dialect` may misread.
    pub(super) fn warn_of_guess(&mut self, text: &str, dialect: Dialect) {
        let analysis = Analysis::new(text, dialect);
        let mut suspicions = under_guess(analysis.suspicions(), &analysis);
        let more = keep_first_warnings(&mut suspicions, &analysis);
        for found in &suspicions {
            let line = analysis.locate(found.range).map(|it| format!(", in {}", it.text.trim()));
            self.warn(&format!("(warning: {}{})", found.message, line.unwrap_or_default()));
        }
        if more > 0 {
            self.warn(&format!("(The editor marks {more} more like these.)"));
        }
        if !suspicions.is_empty() {
            self.warn(&format!(
                "(This runs as {dialect}, which is a guess. The dialect menu has others.)"
            ));
        }
    }

    /// Names any dialects that would have run `text` with the same answers, and without `fault`.
    pub(super) fn name_better_dialects(&mut self, text: &str, guess: Dialect, fault: &Fault) {
        if let Some(better) = self.answers.better_dialects(text, &guess.into(), fault) {
            self.warn(&format!("({better}.)"));
        }
    }
}

impl Io for Terminal {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.io.write(text)
    }

    fn read_line(&mut self) -> io::Result<Input> {
        let input = self.answers.read_from(&mut self.io)?;
        self.lines_read += usize::from(matches!(input, Input::Line(_)));
        Ok(input)
    }

    fn warn(&mut self, message: &str) {
        self.messages += &format!("{message}\n");
    }
}

/// A fault's cause in plain English, with the faulty line.
pub(super) fn cause(fault: &Fault) -> String {
    let line = fault.location().map(|it| format!(", in {}", it.text.trim()));
    format!("({fault}{})", line.unwrap_or_default())
}
