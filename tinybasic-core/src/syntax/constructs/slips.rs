//! Recognises slips of the keyboard, such as `PRNT` for PRINT.

use super::{
    features::missing_feature,
    signs::{comment_start, lacks_opening_quote},
};
use crate::{
    base::{
        kind::SyntaxKind,
        syntax_error::{
            SyntaxError,
            SyntaxErrorKind::{MisspeltJump, UnknownStatement},
        },
    },
    spec::language::Language,
    syntax::{TextRange, lexer, text_range},
};

/// Whether an error is only a misspelt keyword, a missing opening quote or another BASIC's comment.
/// None of these says that the line is in some other dialect.
pub(crate) fn is_slip(error: SyntaxError, line: &str, language: &Language) -> bool {
    comment_start(error, line).is_some()
        || lacks_opening_quote(error, line)
        || intended_keywords(error, line, language).is_some()
}

/// The range of a misspelt keyword that starts the faulty statement, and the keywords that may have
/// been meant, of which there is at least one.
pub(crate) fn intended_keywords(
    error: SyntaxError,
    line: &str,
    language: &Language,
) -> Option<(TextRange, Vec<String>)> {
    let letter = |it: char| it.is_ascii_alphabetic();
    let start = line.get(..error.range.start().into())?.trim_end_matches(letter).len();
    let end = start + lexer::word(&line[start..]);
    let word = line[start..end].to_ascii_uppercase();
    let first_word = !line[..start].contains(letter);
    let starts_statement = first_word || matches!(error.kind, UnknownStatement | MisspeltJump(_));
    // WEND is one letter away from END, but is not a typo.
    if word.is_empty() || !starts_statement || missing_feature(error, line, language).is_some() {
        return None;
    }
    // A blank may split the keyword, as in Toy's `GO TO 10`.
    let second = end + lexer::blanks(&line[end..]);
    let second = second..second + lexer::word(&line[second..]);
    let joined = word.clone() + &line[second.clone()].to_ascii_uppercase();
    if !second.is_empty() && statement_keywords(language).any(|it| it == joined) {
        return Some((text_range(start, second.end), vec![joined]));
    }
    let keywords: Vec<_> = nearest_keywords(&word, language).collect();
    (!keywords.is_empty()).then(|| (text_range(start, end), keywords))
}

/// The statement keywords that are one slip away from `word`, unless `word` is a keyword.
pub(super) fn nearest_keywords(word: &str, language: &Language) -> impl Iterator<Item = String> {
    let is_misspelt = word.len() >= 3 && statement_keywords(language).all(|it| it != word);
    statement_keywords(language)
        .filter(move |it| is_misspelt && one_slip_apart(word.as_bytes(), it.as_bytes()))
}

fn statement_keywords(language: &Language) -> impl Iterator<Item = String> {
    let own = language.options.dialect().rules().grammar.statements.iter().map(|it| it.name());
    own.chain(language.host_builtins(SyntaxKind::WordKw).map(|it| it.name()))
}

/// Whether two words differ by one insertion, deletion, substitution or transposition.
fn one_slip_apart(a: &[u8], b: &[u8]) -> bool {
    let same = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    match (&a[same..], &b[same..]) {
        ([], []) => false,
        ([a0, a1, a @ ..], [b0, b1, b @ ..]) if (a0, a1, a) == (b1, b0, b) => true,
        (a, b) => a.get(1..) == Some(b) || b.get(1..) == Some(a) || a.get(1..) == b.get(1..),
    }
}
