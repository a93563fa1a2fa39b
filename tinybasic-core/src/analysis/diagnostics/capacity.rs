//! What would not fit the original machine.

use super::{Code, Context, Report, Severity};
use crate::{
    dialect::memory_map::{RESERVE, TEXT_START, TOP},
    lowered::Entry,
    records::record_bytes,
    rules::{Capacity, Typing},
    syntax::{lexer::is_blank, text_range},
};

pub(super) fn check(context: Context, report: &mut Report) {
    program_size(context, report);
    line_lengths(context, report);
    lower_case(context, report);
}

fn program_size(Context { analysis, listing, .. }: Context, report: &mut Report) {
    let rules = listing.rules();
    let source = |entry: &Entry| entry.source.unwrap_or(0) as usize;
    let (bytes, severity) = match rules.running.capacity {
        Capacity::Unknown => return,
        Capacity::Records { bytes } => (bytes, Severity::Warning),
        Capacity::TextAndArrays { bytes } => (bytes, Severity::Error),
        Capacity::Addressable => (usize::from(TOP - RESERVE - TEXT_START), Severity::Warning),
    };
    let cost = |entry: &Entry| match rules.running.capacity {
        Capacity::Records { .. } => {
            record_bytes(&analysis.parse.lines[source(entry)].tree(), analysis.dialect())
        }
        _ => entry.stored_bytes(rules),
    };
    if let Some(entry) = listing.first_past(bytes, cost) {
        report.add_as(severity, Code::ProgramTooLarge, analysis.label_range(source(entry)), || {
            format!("the original machine's {bytes} bytes run out at this line: shorten the program to fit it")
        });
    }
}

fn line_lengths(Context { analysis, listing, .. }: Context, report: &mut Report) {
    let Some(prompt) = &listing.rules().prompt else { return };
    let (Typing::Advised(most) | Typing::Refused(most) | Typing::Teletype(most)) = prompt.typing;
    for (entry, line) in
        listing.entries.iter().map(|it| &it.line).enumerate().filter(|it| it.1.text.len() > most)
    {
        let text = line.text.trim_end_matches(is_blank);
        let indent = usize::from(line.written_range().start());
        if let Some((start, _)) = text[indent..].char_indices().nth(most) {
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
    if !matches!(listing.rules().running.capacity, Capacity::Records { .. }) {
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
