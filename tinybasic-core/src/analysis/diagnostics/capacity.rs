//! Warns of programs and lines that would not fit the original machine.

use std::cell::OnceCell;

use super::{Code, Context, Report, Severity};
use crate::{
    analysis::Analysis,
    lowered::{Action, Entry},
    spec::dialect::Dialect,
    syntax::{
        TextRange,
        lexer::{is_blank, kept_characters},
        text_range,
    },
};

impl Dialect {
    /// Whether this line is short enough to be typed on the original machine.
    pub fn takes_line(self, line: &str) -> bool {
        self.overlong_part(line).is_none()
    }

    /// The range of a line that exceeds the original machine's line width, if any.
    fn overlong_part(self, line: &str) -> Option<TextRange> {
        let most = self.rules().original.line_width.filter(|&most| line.len() > most)?;
        let text = line.trim_end_matches(is_blank);
        let indent = text.len() - text.trim_start_matches(is_blank).len();
        let drops_blanks = self.rules().grammar.spacing.dropped;
        let (start, _) = kept_characters(&text[indent..], drops_blanks).nth(most)?;
        Some(text_range(indent + start, text.len()))
    }
}

pub(super) fn check(context: Context, report: &mut Report) {
    program_size(context, report);
    line_lengths(context, report);
    lower_case(context, report);
    untypable_characters(context, report);
}

fn program_size(Context { analysis, listing, .. }: Context, report: &mut Report) {
    let rules = listing.rules();
    let source = |entry: &Entry| entry.source.unwrap_or(0) as usize;
    let Some(bytes) = rules.original.bytes else { return };
    let severity = rules.original.enforced_bytes().map_or(Severity::Warning, |_| Severity::Error);
    if let Some(entry) = listing.first_past(bytes, |it| it.original_bytes(rules)) {
        report.add_as(severity, Code::ProgramTooLarge, analysis.label_range(source(entry)), || {
            let cure = match analysis.fits_if_crunched(bytes.saturating_sub(analysis.array_bytes()))
            {
                true => "`tbfmt --crunch` makes the program fit",
                false => "shorten the program to fit it",
            };
            format!("the original machine's {bytes} bytes run out at this line: {cure}")
        });
        return;
    }
    let mut arrays = analysis.array_sizes().peekable();
    let mut used = arrays.peek().map_or(0, |_| analysis.stored_bytes());
    let overflows = |array: &(usize, TextRange, usize)| {
        used = used.saturating_add(array.2);
        used > bytes
    };
    if let Some((entry, range, _)) = arrays.find(overflows) {
        report.add(Code::ProgramTooLarge, analysis.absolute(analysis.source(entry), range), || {
            format!("the program and its arrays share the original machine's {bytes} bytes, which run out at this array: use fewer or smaller arrays")
        });
    }
}

impl Analysis {
    /// The bytes that the program's DIMs take from its original machine's memory, if each runs
    /// once. An array of computed size is not counted.
    pub fn array_bytes(&self) -> usize {
        self.array_sizes().fold(0, |sum, it| sum.saturating_add(it.2))
    }

    /// For each array of constant size in a DIM: its line's index, its range, and its bytes.
    fn array_sizes(&self) -> impl Iterator<Item = (usize, TextRange, usize)> {
        let bytes_of = self.listing().rules().original.array_bytes;
        let entries = self.listing().entries.iter().enumerate();
        let actions = entries.flat_map(|(index, it)| it.line.actions().map(move |it| (index, it)));
        actions.filter_map(move |(entry, action)| {
            let Action::Dim(array) = action else { return None };
            let mut bounds = array.subscripts.iter().map(|it| usize::try_from(it.constant()?).ok());
            let (rows, columns) =
                (bounds.next()??, bounds.next().map_or(Some(None), |it| it.map(Some))?);
            Some((entry, array.span.0, bytes_of?(rows, columns)))
        })
    }
}

fn line_lengths(Context { analysis, listing, .. }: Context, report: &mut Report) {
    let Some(most) = listing.rules().original.line_width else { return };
    let reading = OnceCell::new();
    for (index, entry) in listing.entries.iter().enumerate() {
        if let Some(part) = analysis.dialect().overlong_part(&entry.line.text) {
            report.add(Code::LineTooLong, analysis.absolute(analysis.source(index), part), || {
                let cure = match analysis.line_fits_if_crunched(
                    analysis.source(index),
                    reading.get_or_init(|| analysis.self_reading()).as_ref(),
                ) {
                    true => "`tbfmt --crunch` makes this one fit",
                    false => "split this one to type it in there",
                };
                format!("the original machine takes {most} characters a line: {cure}")
            });
        }
    }
}

/// Warns of the first lower-case letter, if the original machine had only capitals (Toy).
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

/// Warns of the first character in each line that the original machine could not take.
fn untypable_characters(context: Context, report: &mut Report) {
    let can_type = context.listing.rules().original.can_type;
    let is_untypable = |it: char| !(can_type(it) || it.is_ascii_lowercase() || is_blank(it));
    for (entry, line) in context.sound_lines() {
        let Some((at, character)) = line.text.char_indices().find(|it| is_untypable(it.1)) else {
            continue;
        };
        let range = text_range(at, at + character.len_utf8());
        report.add_at(context, entry, Code::UntypableCharacter, range, || {
            let shown = if character.is_control() { character.escape_debug().to_string() } else { character.into() };
            format!("`{shown}` cannot be typed into a line on the original machine: use another character")
        });
    }
}
