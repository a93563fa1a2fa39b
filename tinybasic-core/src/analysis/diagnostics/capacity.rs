//! What would not fit the original machine.

use super::{Code, Context, Report, Severity};
use crate::{
    lowered::Entry,
    syntax::{
        lexer::{is_blank, kept_characters},
        text_range,
    },
};

pub(super) fn check(context: Context, report: &mut Report) {
    program_size(context, report);
    line_lengths(context, report);
    lower_case(context, report);
}

fn program_size(Context { analysis, listing, .. }: Context, report: &mut Report) {
    let rules = listing.rules();
    let source = |entry: &Entry| entry.source.unwrap_or(0) as usize;
    let Some(bytes) = rules.original.bytes else { return };
    let severity = rules.original.enforced_bytes().map_or(Severity::Warning, |_| Severity::Error);
    let cost = |entry: &Entry| {
        rules
            .original
            .line_bytes
            .map_or_else(|| entry.stored_bytes(rules), |of| of(&entry.line.text))
    };
    if let Some(entry) = listing.first_past(bytes, cost) {
        report.add_as(severity, Code::ProgramTooLarge, analysis.label_range(source(entry)), || {
            format!("the original machine's {bytes} bytes run out at this line: shorten the program to fit it")
        });
    }
}

fn line_lengths(Context { analysis, listing, .. }: Context, report: &mut Report) {
    let Some(most) = listing.rules().original.line_width else { return };
    for (entry, line) in
        listing.entries.iter().map(|it| &it.line).enumerate().filter(|it| it.1.text.len() > most)
    {
        let text = line.text.trim_end_matches(is_blank);
        let indent = usize::from(line.written_range().start());
        let drops_blanks = listing.rules().grammar.spacing.dropped;
        if let Some((start, _)) = kept_characters(&text[indent..], drops_blanks).nth(most) {
            let range =
                analysis.absolute(analysis.source(entry), text_range(indent + start, text.len()));
            report.add(Code::LineTooLong, range, || {
                format!("the original machine takes {most} characters a line: split this one to type it in there")
            });
        }
    }
}

/// Once is enough to say it.
fn lower_case(Context { analysis, listing, .. }: Context, report: &mut Report) {
    if !listing.rules().original.capitals_only {
        return;
    }
    let first = analysis.lines().filter(|line| line.is_in_program() && !line.is_faulty()).find_map(
        |line| {
            let start = line.text().bytes().position(|it| it.is_ascii_lowercase())?;
            let length = line.text().bytes().skip(start).take_while(u8::is_ascii_lowercase).count();
            Some(analysis.absolute(line.index, text_range(start, start + length)))
        },
    );
    if let Some(range) = first {
        report.add(Code::LowerCase, range, || {
            "the original machine has only capitals: use them throughout to type this in there"
                .into()
        });
    }
}
