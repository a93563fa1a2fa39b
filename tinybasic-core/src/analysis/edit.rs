//! Text edits, as refactorings and quick fixes return them.

use crate::syntax::TextRange;

/// A replacement of part of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// The range to replace.
    pub range: TextRange,
    /// The new text.
    pub text: String,
}

impl Edit {
    /// Replaces `range` with `text`.
    pub fn new(range: TextRange, text: impl Into<String>) -> Edit {
        Edit { range, text: text.into() }
    }
}

/// Applies `edits` to `text`. The edits must be sorted, and must not overlap.
///
/// # Panics
///
/// If the edits are out of order, overlap, or lie outside `text`.
pub fn apply_edits(text: &str, edits: &[Edit]) -> String {
    let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
    for edit in edits {
        result += &text[copied..edit.range.start().into()];
        result += &edit.text;
        copied = edit.range.end().into();
    }
    result + &text[copied..]
}
