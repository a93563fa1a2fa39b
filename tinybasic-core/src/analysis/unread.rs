//! Judges text that did not parse: how serious the error is, and whether the text may hide a jump.

use super::{Analysis, Severity, hidden_jumps::hidden_reference};
use crate::{
    base::kind::SyntaxKind,
    lowered::{Action, Line},
    syntax::{TextRange, constructs::is_slip},
};

impl Analysis {
    /// The severity of a line's syntax error, in a dialect that checks only the lines that it runs.
    /// Unreachable prose gets a hint.
    pub(super) fn fault_severity(&self, entry: usize) -> Severity {
        let flow = self.flow();
        // A computed jump could land anywhere. A faulty line straight after code is then probably
        // code, and not prose.
        let follows_code = entry
            .checked_sub(1)
            .is_some_and(|above| flow.falls_through[above] && self.is_code(above));
        if !runs_into_error(&self.listing().entries[entry].line) {
            Severity::Hint
        } else if flow.reached[entry] {
            Severity::Error
        } else if flow.is_open && follows_code {
            Severity::Warning
        } else {
            Severity::Hint
        }
    }

    /// As [`Self::fault_severity`], but also follows computed jumps and faulty jumps.
    pub(super) fn traced_severity(&self, entry: usize) -> Severity {
        let (severity, line) = (self.fault_severity(entry), &self.listing().entries[entry].line);
        if severity == Severity::Error || !self.flow().is_open || !runs_into_error(line) {
            return severity;
        }
        // Prose seldom both starts with a keyword and has code straight after it.
        let has_keyword = line.error.is_some_and(|it| {
            (it.within.is_keyword() && it.within != SyntaxKind::LetKw)
                || is_slip(it, &line.text, self.language())
        });
        let traced = self.traced_flow();
        if traced.reached_narrowly[entry] {
            Severity::Error
        } else if has_keyword
            && (traced.reached[entry] || traced.has_unknown_jump)
            && self.is_code(entry + 1)
        {
            Severity::Warning
        } else {
            severity
        }
    }

    /// Whether there is a line with this index, and the line parses and is not a comment.
    fn is_code(&self, entry: usize) -> bool {
        let line = self.listing().entries.get(entry).map(|it| &it.line);
        line.is_some_and(|it| it.error.is_none() && !it.is_comment())
    }

    /// Whether the text loads, and some run might never reach a syntax error.
    pub(crate) fn may_run_without_error(&self) -> bool {
        self.arranged.refusals.is_empty() && self.flow().may_avoid_errors
    }

    /// Whether a run can reach a syntax error, in a dialect that checks only the lines that it
    /// runs.
    pub(crate) fn reaches_error(&self) -> bool {
        let mut entries = self.listing().entries.iter().enumerate();
        entries.any(|(index, entry)| {
            entry.line.error.is_some() && self.fault_severity(index) == Severity::Error
        })
    }

    /// Whether a line is faulty, and is not just prose that no run reaches. This needs no value
    /// analysis, so detection may ask.
    pub(super) fn is_broken_code(&self, line: usize) -> bool {
        let entry = self.index.entry(line).filter(|_| self.dialect().checks_lines_as_they_run());
        self.lines[line].error.is_some()
            && entry.is_none_or(|entry| self.fault_severity(entry) != Severity::Hint)
    }

    /// The unparsed part of a line, if that may contain a line number which renumbering would miss.
    pub(super) fn hidden_reference(&self, index: usize) -> Option<TextRange> {
        let (line, entry) = (&self.lines[index], self.index.entry(index));
        // Ignore a line that is replaced by a later line with the same label.
        (entry.is_some() || line.label.is_none()).then_some(())?;
        let is_reached =
            |it| self.is_broken_code(index) || self.traced_severity(it) != Severity::Hint;
        hidden_reference(
            line,
            self.listing(),
            line.error.is_some() && entry.is_some_and(is_reached),
        )
    }
}

/// Whether a run that starts a faulty line can get as far as the error.
fn runs_into_error(line: &Line) -> bool {
    let mut is_cut_off = false;
    line.actions().any(|action| {
        is_cut_off = match action {
            Action::Rejoin => false,
            Action::Guard(left, relation, right) => {
                let constants = left.constant().zip(right.constant());
                is_cut_off || constants.is_some_and(|(left, right)| !relation.holds(left, right))
            }
            other => is_cut_off || other.leaves(),
        };
        !is_cut_off && matches!(action, Action::Fault(..))
    })
}
