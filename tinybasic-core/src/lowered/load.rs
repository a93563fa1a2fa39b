//! Loads a program's text: lowers the lines, orders them, and reports what the dialect would
//! refuse.

use std::{collections::BTreeMap, sync::Arc};

use super::{Line, Listing, arrange, lower_line};
use crate::{
    base::{
        fault::{Fault, FaultKind, LoadError},
        lines::{is_too_large, split_lines, split_marks},
        syntax_error::SyntaxErrorKind,
    },
    spec::language::Language,
    syntax::{
        Digits, LineSource, ParsedLine, TextRange, TreeBuilder, explain::size_limits,
        lexer::label_digits,
    },
};

/// Loads a program's text, giving its lines in execution order.
pub(crate) fn load(source: &str, language: &Language) -> Result<Listing, LoadError> {
    let last = last_label_to_load(source, language);
    let lines =
        read_lines_where(source, language, |line| written_label(line).is_none_or(|it| it <= last))?;
    let arranged = arrange(&lines, language);
    match arranged.load_error(&lines).or_else(|| past_memory(&arranged.listing)) {
        Some(error) => Err(error),
        None => Ok(arranged.listing),
    }
}

/// As [`load`], for text that is not the user's file, such as a tape. Faults then carry no position
/// in a file.
pub(crate) fn load_unfiled(source: &str, language: &Language) -> Result<Listing, Fault> {
    let mut listing = load(source, language).map_err(|mut error| error.0.swap_remove(0))?;
    listing.entries.iter_mut().for_each(|entry| entry.source = None);
    Ok(listing)
}

/// Parses and lowers each line of a text, discarding the syntax trees.
pub(crate) fn read_lines(source: &str, language: &Language) -> Result<Vec<Arc<Line>>, LoadError> {
    read_lines_where(source, language, |_| true)
}

/// As [`read_lines`], but a line that is not `wanted` is read as blank.
fn read_lines_where(
    source: &str,
    language: &Language,
    wanted: impl Fn(&str) -> bool,
) -> Result<Vec<Arc<Line>>, LoadError> {
    let (body, dialect) = (split_marks(source).body, language.options.dialect());
    if is_too_large(body) {
        let kind = SyntaxErrorKind::ProgramTooLarge;
        let fault = dialect.fault(kind).explained(format!("{kind}: {}", size_limits()));
        return Err(LoadError(vec![fault]));
    }
    let mut tree = TreeBuilder::sharing();
    let mut lower = |text| {
        lower_line(&ParsedLine::new(text, language, LineSource::File, &mut tree), text, language)
    };
    let mut blank = None;
    let read = |line| match wanted(line) {
        true => lower(line),
        false => blank.get_or_insert_with(|| lower("")).clone(),
    };
    Ok(split_lines(body).map(read).collect())
}

/// A label by which the text has surely outgrown the dialect's memory. Such a text is refused, so
/// later lines need no parsing. `u32::MAX` means that every line must be parsed.
fn last_label_to_load(source: &str, language: &Language) -> u32 {
    let room = language.options.dialect().rules().original.enforced_bytes();
    let Some(mut room) = room.filter(|&it| source.len() > it && !is_too_large(source)) else {
        return u32::MAX;
    };
    for (label, bytes) in least_line_sizes(split_lines(source)) {
        let Some(left) = room.checked_sub(bytes) else { return label };
        room = left;
    }
    u32::MAX
}

/// For each label, the fewest bytes in which any dialect could store the last line with that label.
pub(crate) fn least_line_sizes<'a>(lines: impl Iterator<Item = &'a str>) -> BTreeMap<u32, usize> {
    let size = |line: &str| {
        let marks = line.bytes().filter(u8::is_ascii_graphic).count();
        Some((written_label(line)?, marks - label_digits(line).len()))
    };
    // Of two equal keys, `collect` keeps the later.
    lines.filter_map(size).collect()
}

fn written_label(line: &str) -> Option<u32> {
    Some(label_digits(line)).filter(|it| !it.is_empty()).map(|it| Digits::of(it).saturated)
}

pub(crate) fn past_memory(listing: &Listing) -> Option<LoadError> {
    let bytes = listing.rules().original.enforced_bytes()?;
    let entry = listing.first_past(bytes, |entry| entry.stored_bytes(listing.rules()))?;
    let fault = listing
        .options()
        .dialect()
        .fault(FaultKind::OutOfMemory)
        .explained(format!("the program passes the {bytes} bytes of memory at this line"));
    let span = entry.line.label.map_or(TextRange::default(), |label| label.range);
    Some(LoadError(vec![entry.blame(fault, span, listing)]))
}
