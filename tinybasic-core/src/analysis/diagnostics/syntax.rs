//! Lines that do not parse or do not load.

use super::{Code, Context, Report, Severity};
use crate::{
    analysis::{Analysis, flow::Flow},
    lowered::Action,
    syntax::{SyntaxErrorKind, explain::explain},
};

pub(super) fn check(context: Context, report: &mut Report) {
    let Context { analysis, listing, flow, .. } = context;
    let explained =
        |line: usize, error| explain(error, &analysis.lines[line].text, listing.options);
    for &(line, error) in &analysis.arranged.refusals {
        let code = match error.kind {
            SyntaxErrorKind::LabelMissing => Code::MissingLabel,
            SyntaxErrorKind::LabelOutOfOrder => Code::LabelOutOfOrder,
            SyntaxErrorKind::LabelOutOfRange => Code::LabelOutOfRange,
            SyntaxErrorKind::LineTooLong => Code::LineTooLong,
            SyntaxErrorKind::ProgramTooLarge => Code::ProgramTooLarge,
            _ => Code::SyntaxError,
        };
        report.add_as(Severity::Error, code, analysis.absolute(line, error.range), || {
            explained(line, error)
        });
    }
    if !analysis.dialect().checks_lines_as_they_run() {
        return;
    }
    for (entry, error) in
        listing.entries.iter().enumerate().filter_map(|(index, it)| Some((index, it.line.error?)))
    {
        let line = analysis.source(entry);
        let range = analysis.absolute(line, error.range);
        match severity(analysis, flow, entry) {
            Severity::Hint => report.add(Code::UnreachedText, range, || {
                format!("{} (harmless while no run gets here)", explained(line, error))
            }),
            severity => {
                report.add_as(severity, Code::SyntaxError, range, || explained(line, error))
            }
        }
    }
}

/// How much a faulty entry matters, in a dialect that checks only the lines it runs.
pub(super) fn severity(analysis: &Analysis, flow: &Flow, entry: usize) -> Severity {
    let entries = &analysis.listing().entries;
    let is_never_true = |action: &Action| match action {
        Action::Guard(left, relation, right) => left
            .constant()
            .zip(right.constant())
            .is_some_and(|(left, right)| !relation.holds(left, right)),
        _ => false,
    };
    // Where a computed jump may land is not known, but prose does not follow on from code.
    let follows_code = entry.checked_sub(1).is_some_and(|above| {
        let line = &entries[above].line;
        flow.falls_through[above] && line.error.is_none() && !line.is_comment()
    });
    if entries[entry].line.actions().any(is_never_true) {
        Severity::Hint
    } else if flow.reached[entry] {
        Severity::Error
    } else if flow.is_open && follows_code {
        Severity::Warning
    } else {
        Severity::Hint
    }
}
