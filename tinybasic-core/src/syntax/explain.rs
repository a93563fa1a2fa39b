//! Turns a syntax error into advice: what to type instead, or which dialects would accept it.

use super::{SyntaxError, SyntaxErrorKind::*, SyntaxKind, TextRange, lexer, scan_line, text_range};
use crate::{Dialect, Options, dialect::in_words, limits};

/// Characters that word processors put in, their names, and what was meant.
const TYPOGRAPHY: &[(&[char], &str, char)] = &[
    (&['\u{201c}', '\u{201d}', '\u{201e}'], "a curly quote", '"'),
    (&['\u{2018}', '\u{2019}'], "a curly quote", '"'),
    (&['\u{2212}', '\u{2013}', '\u{2014}', '\u{2010}', '\u{2011}'], "a typographic minus", '-'),
    (&['\u{d7}'], "a multiplication sign", '*'),
    (&['\u{f7}'], "a division sign", '/'),
];

/// The error in plain words. `line` is the text that its range counts in.
pub(crate) fn explain(error: SyntaxError, line: &str, options: Options) -> String {
    match advice(error, line, options) {
        Some(advice) => format!("{}: {advice}", error.kind),
        None => error.kind.to_string(),
    }
}

fn advice(error: SyntaxError, line: &str, options: Options) -> Option<String> {
    let dialect = options.dialect();
    match error.kind {
        LabelOutOfRange => return Some(format!("use 1 to {}", options.highest_label)),
        LineTooLong => return Some(format!("the limit is {} bytes", limits::LINE_BYTES)),
        ProgramTooLarge => return Some(size_limits()),
        BadArraySize => {
            return Some(format!("use 1 to {}", dialect.rules().grammar.arrays?.constant_size?));
        }
        LabelMissing | LabelOutOfOrder | TooComplex => return None,
        _ => {}
    }
    if let Some(advice) = odd_character(error, line) {
        return Some(advice);
    }
    let others = Dialect::ALL.iter().filter(|&&other| other != dialect && accepts(other, line));
    let others = in_words(others.map(|other| other.name()), "and");
    if !others.is_empty() {
        return Some(format!("this line is valid in {others}, but not in {dialect}"));
    }
    intended_keyword(error, line, dialect).map(|(_, keyword)| format!("did you mean {keyword}?"))
}

pub(crate) fn size_limits() -> String {
    format!(
        "the limits are {} MiB and {} lines",
        limits::PROGRAM_BYTES >> 20,
        limits::PROGRAM_LINES
    )
}

fn accepts(dialect: Dialect, line: &str) -> bool {
    let verdict = scan_line(line, dialect.into());
    // Text that a dialect skips is not text that it understands.
    let skips =
        verdict.kinds.contains(SyntaxKind::Text) && !verdict.kinds.contains(SyntaxKind::RemKw);
    verdict.error.is_none() && !skips
}

fn odd_character(error: SyntaxError, line: &str) -> Option<String> {
    let mut blamed = line.get(std::ops::Range::<usize>::from(error.range))?.chars();
    let odd = match error.kind {
        UnclosedString => blamed.rfind(|&it| plain_character(it) == Some('"'))?,
        _ => blamed.next().filter(|it| !it.is_ascii_graphic())?,
    };
    Some(match TYPOGRAPHY.iter().find(|it| it.0.contains(&odd)) {
        Some((_, name, plain)) => format!("{odd} is {name}; type {plain} instead"),
        None => format!("the character U+{:04X} has no meaning here", u32::from(odd)),
    })
}

/// The ASCII character that a typographic one stands for.
pub(crate) fn plain_character(character: char) -> Option<char> {
    TYPOGRAPHY.iter().find(|it| it.0.contains(&character)).map(|it| it.2)
}

/// The misspelt word that starts the line's faulty statement, and the keyword it is nearest to.
pub(crate) fn intended_keyword(
    error: SyntaxError,
    line: &str,
    dialect: Dialect,
) -> Option<(TextRange, String)> {
    let letter = |it: char| it.is_ascii_alphabetic();
    let start = line.get(..error.range.start().into())?.trim_end_matches(letter).len();
    let end = start + lexer::word(&line[start..]);
    let word = line[start..end].to_ascii_uppercase();
    let first_word = !line[..start].contains(letter);
    if word.len() < 3 || !(first_word || matches!(error.kind, UnknownStatement | MisspeltJump(_))) {
        return None;
    }
    let grammar = &dialect.rules().grammar;
    let mut keywords = grammar.statements.iter().filter_map(|it| grammar.canonical(it.1));
    let keyword = keywords.find(|keyword| one_slip_apart(word.as_bytes(), keyword.as_bytes()))?;
    Some((text_range(start, end), keyword))
}

/// Whether one letter added, dropped, changed or swapped turns one word into the other.
fn one_slip_apart(a: &[u8], b: &[u8]) -> bool {
    let same = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    match (&a[same..], &b[same..]) {
        ([], []) => false,
        ([a0, a1, a @ ..], [b0, b1, b @ ..]) if (a0, a1, a) == (b1, b0, b) => true,
        (a, b) => a.get(1..) == Some(b) || b.get(1..) == Some(a) || a.get(1..) == b.get(1..),
    }
}
