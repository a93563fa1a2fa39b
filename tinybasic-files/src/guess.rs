//! What the commands and the playground say when a dialect is only a guess.

use std::io;

use tinybasic_core::{
    Dialect, Fault, FaultKind, Input, Io, Language,
    analysis::{Analysis, Code, Diagnostic, Severity},
    limits,
};

/// The most warnings shown before a run. More would push its output off the screen.
const MOST_WARNINGS: usize = 3;

/// A diagnostic's severity when the dialect is a guess. The original machine's limits become hints,
/// since the program may not be meant for that machine.
pub fn severity_in_guess(code: Code, severity: Severity) -> Severity {
    match severity {
        Severity::Warning if code.concerns_original_machine() => Severity::Hint,
        other => other,
    }
}

/// Adapts diagnostics to a dialect that is only a guess, and adds the warnings about the guess.
pub fn under_guess(mut found: Vec<Diagnostic>, analysis: &Analysis) -> Vec<Diagnostic> {
    // Whoever writes `PRINT "é"`, and names no dialect, has no ASCII terminal in mind.
    let is_ascii = |it: &Diagnostic| analysis.parse().text()[it.range].is_ascii();
    found.retain(|it| it.code != Code::UntypableCharacter || is_ascii(it));
    found.iter_mut().for_each(|it| it.severity = severity_in_guess(it.code, it.severity));
    found.extend(analysis.guess_warnings());
    found.sort_by_key(|it| it.range.start());
    found
}

/// Cuts a program's suspicions down to those that are shown before it runs, at most one for a line.
/// Returns how many more lines have any.
pub fn keep_first_warnings(suspicions: &mut Vec<Diagnostic>, analysis: &Analysis) -> usize {
    suspicions.dedup_by_key(|it| analysis.locate(it.range).map(|it| it.line));
    let dropped = suspicions.len().saturating_sub(MOST_WARNINGS);
    suspicions.truncate(MOST_WARNINGS);
    dropped
}

/// The answers that a run has read, so that other dialects can be tried with them if it faults.
#[derive(Debug, Default)]
pub struct Answers {
    lines: Vec<String>,
    /// The total size of the answers, with line ends. Beyond the input limit, no more are recorded.
    bytes: usize,
}

impl Answers {
    /// Reads a line from `io`, and records it.
    pub fn read_from(&mut self, io: &mut dyn Io) -> io::Result<Input> {
        let input = io.read_line()?;
        if let Input::Line(line) = &input {
            self.bytes = self.bytes.saturating_add(line.len() + 1);
            self.lines.extend((self.bytes <= limits::INPUT_BYTES).then(|| line.clone()));
        }
        Ok(input)
    }

    /// Names the dialects that run `text` without this fault, as in "level1 would have run it".
    pub fn better_dialects(&self, text: &str, guess: &Language, fault: &Fault) -> Option<String> {
        if self.bytes > limits::INPUT_BYTES || fault.kind() == FaultKind::EndOfInput {
            return None;
        }
        // Wrapping only hides an overflow, so dialects that wrap are named separately.
        let hides_fault =
            |it: &Dialect| fault.kind() == FaultKind::Overflow && it.wraps_on_overflow();
        let (wrapping, others): (Vec<_>, _) =
            guess.dialects_that_run(text, &self.lines).into_iter().partition(hides_fault);
        let names =
            |all: &[Dialect]| all.iter().map(|it| it.name()).collect::<Vec<_>>().join(" or ");
        let wrapping = (!wrapping.is_empty())
            .then(|| format!("{}, where numbers wrap round", names(&wrapping)));
        match (others.is_empty(), wrapping) {
            (true, None) => None,
            (true, Some(wrapping)) => Some(format!("{wrapping}, would have run it")),
            (false, None) => Some(format!("{} would have run it", names(&others))),
            (false, Some(wrapping)) => {
                Some(format!("{} would have run it, as would {wrapping}", names(&others)))
            }
        }
    }
}
