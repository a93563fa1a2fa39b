//! Loads a program's text: lowers the lines, orders them, and reports what the dialect would
//! refuse.

use std::sync::Arc;

use super::{Line, Listing, arrange, lower_line};
use crate::{
    base::{
        fault::{Fault, FaultKind, LoadError},
        lines::{is_too_large, split_lines, split_marks},
        syntax_error::SyntaxErrorKind,
    },
    spec::language::Language,
    syntax::{LineSource, ParsedLine, TextRange, TreeBuilder, explain::size_limits},
};

/// Loads a program's text, giving its lines in execution order.
pub(crate) fn load(source: &str, language: &Language) -> Result<Listing, LoadError> {
    let lines = read_lines(source, language)?;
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
    let (body, dialect) = (split_marks(source).body, language.options.dialect());
    if is_too_large(body) {
        let kind = SyntaxErrorKind::ProgramTooLarge;
        let fault = dialect.fault(kind).explained(format!("{kind}: {}", size_limits()));
        return Err(LoadError(vec![fault]));
    }
    let mut tree = TreeBuilder::sharing();
    let lower = |text| {
        lower_line(&ParsedLine::new(text, language, LineSource::File, &mut tree), text, language)
    };
    Ok(split_lines(body).map(lower).collect())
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
