//! Escapes a user's text for C string literals and comments.

use std::fmt::Write;

pub(super) fn string_literal(text: &str) -> String {
    let mut literal = String::from('"');
    for byte in text.bytes() {
        match byte {
            b'"' | b'\\' => _ = write!(literal, "\\{}", char::from(byte)),
            // Two question marks could start a trigraph.
            b'?' if literal.ends_with('?') => literal += "\\?",
            b' '..=b'~' => literal.push(byte.into()),
            _ => _ = write!(literal, "\\{byte:03o}"),
        }
    }
    literal + "\""
}

pub(super) fn comment(text: &str) -> String {
    let mut comment = String::from("/* ");
    for character in text.trim().chars() {
        let pairs = [('*', '/'), ('/', '*'), ('?', '?')];
        if pairs.iter().any(|&(first, second)| comment.ends_with(first) && character == second) {
            comment.push(' ');
        }
        comment.push(match character {
            ' '..='~' => character,
            _ if character.is_whitespace() => ' ',
            _ => '.',
        });
    }
    comment + " */"
}
