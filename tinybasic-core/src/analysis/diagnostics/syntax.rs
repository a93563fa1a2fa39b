//! Reports lines that do not parse or do not load.

use super::{Code, Context, Report, Severity};
use crate::base::syntax_error::SyntaxErrorKind;

pub(super) fn check(context: Context, report: &mut Report) {
    let Context { analysis, listing, .. } = context;

    for &(line, error) in &analysis.arranged.refusals {
        let code = match error.kind {
            SyntaxErrorKind::LabelMissing => Code::MissingLabel,
            SyntaxErrorKind::LabelOutOfOrder => Code::LabelOutOfOrder,
            SyntaxErrorKind::LabelOutOfRange => Code::LabelOutOfRange,
            SyntaxErrorKind::LineTooLong => Code::LineTooLong,
            SyntaxErrorKind::ProgramTooLarge => Code::ProgramTooLarge,
            _ => Code::SyntaxError,
        };
        report.add_with(Severity::Error, code, || analysis.explain(line, error));
    }
    if !analysis.dialect().checks_lines_as_they_run() {
        return;
    }
    let faulty = listing.entries.iter().enumerate().filter(|it| it.1.line.error.is_some());
    let errors = faulty.flat_map(|(index, entry)| {
        let severity = analysis.traced_severity(index);
        entry.line.steps.iter().filter_map(move |step| Some((index, step.error()?, severity)))
    });
    for (entry, error, severity) in errors {
        if error.kind.is_checked_ahead() {
            continue;
        }
        let line = analysis.source(entry);
        match severity {
            Severity::Hint => report.add_with(severity, Code::UnreachedText, || {
                let (range, message) = analysis.explain(line, error);
                let why = match analysis.traced_flow().may_reach(entry) {
                    true => "no jump is known to lead here",
                    false => "harmless while no run gets here",
                };
                (range, format!("{message} ({why})"))
            }),
            _ => report.add_with(severity, Code::SyntaxError, || analysis.explain(line, error)),
        }
    }
}
