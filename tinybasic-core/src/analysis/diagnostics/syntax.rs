//! Lines that do not parse or do not load.

use super::{Code, Context, Report, Severity};
use crate::syntax::SyntaxErrorKind;

pub(super) fn check(context: Context, report: &mut Report) {
    let Context { analysis, listing, flow, .. } = context;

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
            analysis.explain(line, error)
        });
    }
    if !analysis.dialect().checks_lines_as_they_run() {
        return;
    }
    for (entry, error) in
        listing.entries.iter().enumerate().filter_map(|(index, it)| Some((index, it.line.error?)))
    {
        if error.kind.is_checked_ahead() {
            continue;
        }
        let line = analysis.source(entry);
        let range = analysis.absolute(line, error.range);
        match analysis.fault_severity(flow, entry) {
            Severity::Hint => report.add(Code::UnreachedText, range, || {
                format!("{} (harmless while no run gets here)", analysis.explain(line, error))
            }),
            severity => {
                report.add_as(severity, Code::SyntaxError, range, || analysis.explain(line, error))
            }
        }
    }
}
