//! The options of a formatting.

use std::collections::HashMap;

use tinybasic_core::{
    analysis::{Code, Renumbering, Severity},
    syntax::TextRange,
};

/// What [`format_with`](crate::format_with) is to do. The default is what
/// [`format()`](crate::format()) does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    /// Formats only the lines that touch these bytes, and leaves them in their order. A
    /// renumbering formats them all.
    pub range: Option<TextRange>,
    /// Renumbers the text first.
    pub renumbering: Option<Renumbering>,
    /// Whether the dialect came from [`detect`](tinybasic_core::detect). If so, the result keeps
    /// any spelling needed for the same dialect to be detected again.
    pub is_guess: bool,
    /// The severities that the user has set, where `None` is off. Lines keep their spelling where
    /// formatting would raise a warning or an error, such as `line-too-long`.
    pub severities: HashMap<Code, Option<Severity>>,
}
