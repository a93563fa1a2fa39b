//! The lexer: functions that measure the token at the start of a text.
//!
//! logos recognises the tokens that all dialects share. Keywords may touch variables, as in Toy's
//! `FORT=STOTSTEPP`, so the parser asks for each with [`keyword`] where the grammar allows one.

use std::borrow::Cow;

use logos::Logos;

use crate::{
    base::kind::SyntaxKind::{self, Newline, Number, Quoted, Text},
    spec::rules::{Grammar, Spacing},
};

pub(crate) fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\u{a0}')
}

/// The length of the blanks that start `text`.
pub(crate) fn blanks(text: &str) -> usize {
    let spaces = text.bytes().take_while(|&byte| byte == b' ').count();
    match text.as_bytes().get(spaces) {
        Some(b'!'..=b'~') | None => spaces,
        _ => text.len() - text.trim_start_matches(is_blank).len(),
    }
}

/// The length of the run of letters that starts `text`.
pub(crate) fn word(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_alphabetic).count()
}

/// The digits that start a line, after any blanks.
pub(crate) fn label_digits(line: &str) -> &str {
    let line = &line[blanks(line)..];
    &line[..line.bytes().take_while(u8::is_ascii_digit).count()]
}

/// The kind and length of the first token. The end of the text is an empty [`Newline`].
pub(crate) fn token(text: &str, grammar: &Grammar) -> (SyntaxKind, usize) {
    let mut lexer = SyntaxKind::lexer(text);
    match lexer.next() {
        None => (Newline, 0),
        Some(Ok(Number)) if grammar.spacing.inside_numbers => (Number, scattered_digits(text)),

        Some(Ok(kind)) => (kind, lexer.span().end),
        Some(Err(())) if text.starts_with(grammar.strings.quotes) => {
            (Quoted, closed_string(text, grammar).unwrap_or(text.len()))
        }
        Some(Err(())) if sign_string(text, grammar).is_some() => (Quoted, 1),
        Some(Err(())) => (Text, text.chars().next().map_or(0, char::len_utf8)),
    }
}

/// The length of the keyword `spelling` at the start of `text`, allowing for the dialect's blanks
/// and abbreviations.
pub(crate) fn keyword(text: &str, spelling: &str, spacing: Spacing) -> Option<usize> {
    let mut length = 0;
    let may_end = |length| spacing.loose_abbreviations || (length > 0 && word(spelling) > 0);
    for expected in spelling.bytes() {
        if expected == b' ' || (spacing.inside_keywords && length > 0) {
            length += blanks(&text[length..]);
        }
        match text.as_bytes().get(length) {
            _ if expected == b' ' => {}
            Some(b'.') if spacing.abbreviations && may_end(length) => return Some(length + 1),
            Some(byte) if byte.to_ascii_uppercase() == expected => length += 1,
            _ => return None,
        }
    }
    length += usize::from(
        spacing.abbreviations && spacing.loose_abbreviations && text[length..].starts_with('.'),
    );
    let runs_on = spacing.whole_words && word(spelling) > 0 && word(&text[length..]) > 0;
    (!runs_on).then_some(length)
}

/// The length of the string that starts `text`, if its closing quote is there.
pub(crate) fn closed_string(text: &str, grammar: &Grammar) -> Option<usize> {
    if sign_string(text, grammar).is_some() {
        return Some(1);
    }
    let mut bytes = text.bytes().enumerate();
    let (_, quote) = bytes.next()?;
    while let Some((index, byte)) = bytes.next() {
        if byte == quote {
            return Some(index + 1);
        }
        if byte == b'\\' && grammar.strings.escapes {
            bytes.next();
        }
    }
    None
}

/// The text printed by a symbol that acts as a string, if one starts `text`: Palo Alto's `_`.
fn sign_string(text: &str, grammar: &Grammar) -> Option<&'static str> {
    grammar.strings.sign.filter(|it| text.starts_with(it.0)).map(|it| it.1)
}

/// What a [`Quoted`] token prints.
pub(crate) fn string_value(token: &str, grammar: &Grammar) -> String {
    if let Some(value) = sign_string(token, grammar) {
        return value.into();
    }
    if let Some(variables) = grammar.strings.variables {
        return (variables.unquoted)(&plain_blanks(token)).1;
    }
    let end = closed_string(token, grammar).map_or(token.len(), |length| length - 1);
    let inner = plain_blanks(token.get(1..end).unwrap_or_default());
    if !grammar.strings.escapes {
        return inner.into_owned();
    }
    let mut characters = inner.chars();
    std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next(),
        character => Some(character),
    })
    .collect()
}

/// Replaces no-break spaces with blanks. Text copied from a web page can have them even inside
/// strings.
pub(crate) fn plain_blanks(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.replace('\u{a0}', " ").into() }
}

/// Removes the blanks outside quotes, as MINOL does when a line is entered.
pub(crate) fn squeezed(text: &str) -> String {
    kept_characters(text, true).map(|it| it.1).collect()
}

/// The characters that are stored when a line is entered, with their offsets. `drops_blanks` is for
/// MINOL.
pub(crate) fn kept_characters(
    text: &str,
    drops_blanks: bool,
) -> impl Iterator<Item = (usize, char)> {
    let mut is_quoted = false;
    text.char_indices().filter(move |&(_, character)| {
        is_quoted ^= character == '"';
        !drops_blanks || is_quoted || !is_blank(character)
    })
}

pub(crate) fn has_odd_quotes(text: &str) -> bool {
    text.bytes().filter(|&it| it == b'"').count() % 2 == 1
}

/// The value of a run of digits, both saturated at `u32::MAX` and wrapped to 16 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Digits {
    pub(crate) saturated: u32,
    pub(crate) wrapped: u16,
}

impl Digits {
    /// Reads every digit in `text`, ignoring all other characters.
    pub(crate) fn of(text: &str) -> Digits {
        text.bytes().filter(u8::is_ascii_digit).fold(Digits::default(), |sum, byte| Digits {
            saturated: sum.saturated.saturating_mul(10).saturating_add(u32::from(byte - b'0')),
            wrapped: sum.wrapped.wrapping_mul(10).wrapping_add(u16::from(byte - b'0')),
        })
    }
}

fn scattered_digits(text: &str) -> usize {
    let end = text.find(|it: char| !it.is_ascii_digit() && !is_blank(it)).unwrap_or(text.len());
    text[..end].trim_end_matches(is_blank).len()
}
