//! Splits a text into lines.

use crate::base::limits;

const BYTE_ORDER_MARK: char = '\u{feff}';
const CONTROL_Z: char = '\u{1a}';

/// A text split into a leading byte-order mark, the lines, and a trailing Ctrl-Z.
pub(crate) struct Marked<'a> {
    pub(crate) start: &'a str,
    pub(crate) body: &'a str,
    pub(crate) end: &'a str,
}

pub(crate) fn split_marks(text: &str) -> Marked<'_> {
    let rest = text.trim_start_matches(BYTE_ORDER_MARK);
    // Some editors add a line end after the Ctrl-Z.
    let unended = rest.trim_end_matches(['\r', '\n']);
    let body =
        if unended.ends_with(CONTROL_Z) { unended.trim_end_matches(CONTROL_Z) } else { rest };
    Marked { start: &text[..text.len() - rest.len()], body, end: &rest[body.len()..] }
}

/// Adds a closing Ctrl-Z if the last line ends in Ctrl-Z, which would otherwise be taken for the
/// end of the file. `lines` must end in a line end.
pub(crate) fn with_last_line_whole(mut lines: String) -> String {
    lines.extend((!split_marks(&lines).end.is_empty()).then_some(CONTROL_Z));
    lines
}

/// The lines of `body`, each with its LF, CR or CR LF.
pub(crate) fn split_lines(mut body: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let length = match body.bytes().position(|byte| matches!(byte, b'\r' | b'\n')) {
            Some(end) if body[end..].starts_with("\r\n") => end + 2,
            Some(end) => end + 1,
            None => body.len(),
        };
        let (line, rest) = body.split_at(length);
        body = rest;
        (length > 0).then_some(line)
    })
}

/// A line's content and its line end.
pub(crate) fn split_ending(line: &str) -> (&str, &str) {
    line.split_at(line.trim_end_matches(['\r', '\n']).len())
}

pub(crate) fn is_too_large(body: &str) -> bool {
    body.len() > limits::PROGRAM_BYTES
        || (body.len() > limits::PROGRAM_LINES
            // Counting bytes is much quicker than splitting, and rules out most texts.
            && body.bytes().filter(|it| matches!(it, b'\n' | b'\r')).count() >= limits::PROGRAM_LINES
            && split_lines(body).nth(limits::PROGRAM_LINES).is_some())
}
