//! Warns of text that parses, but almost surely does something unintended.

use super::{Code, Context, Report};
use crate::{
    lowered::Action,
    spec::builtin::Control,
    syntax::{misread::MisreadingKind, text_range},
};

pub(super) fn check(context: Context, report: &mut Report) {
    for (entry, _) in context.sound_lines() {
        for found in context.analysis.misreadings(context.analysis.source(entry)) {
            let code = match found.kind {
                MisreadingKind::OtherMeaning => Code::MisreadSyntax,
                MisreadingKind::IgnoredText => Code::IgnoredText,
                MisreadingKind::RunOnString => Code::RunOnString,
                MisreadingKind::CutString => Code::CutString,
            };
            report.add_at(context, entry, code, found.range, || found.message.clone());
        }
    }
    erasures(context, report);
    if context.listing.rules().grammar.strings.escapes {
        dropped_backslashes(context, report);
    }
}

/// CLEAR zeroes the variables in most BASICs, but Pittman's `10 CLEAR` erases the program. It is
/// reported if there is more to run after it, and no other way to get there.
fn erasures(context: Context, report: &mut Report) {
    let entries = &context.listing.entries;
    for (entry, line) in context.sound_lines() {
        let Some(index) = line.actions().position(|it| it.control() == Control::Erases) else {
            continue;
        };
        let strands_next_line = entry + 1 < entries.len() && !context.flow.reached[entry + 1];
        if index + 1 < line.steps.len() || strands_next_line {
            let range = line.steps[index].span.0;
            report.add_at(context, entry, Code::ErasesProgram, range, || {
                let dialect = context.analysis.dialect();
                format!("in {dialect} this erases the program and ends the run, so nothing after it runs: remove it, since variables start at 0")
            });
        }
    }
}

/// Walker's `PRINT "A\nB"` prints `AnB`. Only the first backslash of a line is reported.
fn dropped_backslashes(context: Context, report: &mut Report) {
    for (entry, line) in context.sound_lines().filter(|it| it.1.text.contains('\\')) {
        let Some(step) = line.steps.iter().find(|it| matches!(it.action, Action::Print(_))) else {
            continue;
        };
        let mut characters = line.text[step.span.0].char_indices();
        let mut escapes = std::iter::from_fn(|| {
            characters.find(|it| it.1 == '\\')?;
            characters.next()
        });
        if let Some((at, escaped)) = escapes.find(|it| !matches!(it.1, '\\' | '"')) {
            let range = text_range(at - 1, at + escaped.len_utf8()) + step.span.0.start();
            report.add_at(context, entry, Code::UnknownEscape, range, || {
                let cure = match escaped {
                    'n' => "for a new line, use another PRINT",
                    _ => "for a backslash, write two",
                };
                format!("`\\{escaped}` prints just `{escaped}`: {cure}")
            });
        }
    }
}
