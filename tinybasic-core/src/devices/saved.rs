//! The files that SAVE writes on the originals of Tasty BASIC and the 68000's Tiny BASIC.
//!
//! ```
//! use tinybasic_core::saved::{read_hex, read_tba};
//!
//! assert_eq!(read_tba(b"\x0a\x00END\r\x1a")?.text, "10 END\n");
//! assert_eq!(read_hex(b"\r\n:012CSTOP\r\n@\r\n\x1a")?.text, "300 STOP\n");
//! # Ok::<(), tinybasic_core::saved::SavedError>(())
//! ```

use std::{error::Error, fmt};

use super::tape::decoded;

/// CP/M's mark for the end of a file, Ctrl-Z.
const END_OF_FILE: u8 = 26;
/// The size of a CP/M record, to which a file is padded.
const RECORD: usize = 128;

/// A saved program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Saved {
    /// The program as a plain listing.
    pub text: String,
    /// Whether the file lacks its closing mark, so that lines may be missing.
    pub is_cut_short: bool,
}

/// Why a saved program cannot be read. `Display` gives plain English.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SavedError {
    /// The line at this byte offset has an invalid line number.
    BadLabel(usize),
    /// The line at this byte offset has a control character that no listing can hold.
    BadText(usize),
    /// A `.tba` file is a plain listing.
    PlainText,
    /// The file has neither a whole line nor a closing mark.
    NoProgram,
}

/// Reads Tasty BASIC's `.tba` form. Each line is its label, low byte first, then its text and a
/// carriage return. A last line with no carriage return is dropped.
///
/// # Errors
///
/// If the bytes are not in that form.
pub fn read_tba(bytes: &[u8]) -> Result<Saved, SavedError> {
    if is_plain_text(bytes) {
        return Err(SavedError::PlainText);
    }
    let (mut text, mut rest) = (String::new(), bytes);
    while let Some((label, body, after)) = first_tba_line(rest) {
        text += &listed(Some(label).filter(|&it| it <= 32767), body, bytes.len() - rest.len())?;
        rest = after;
    }
    finished(text, !is_tba_end(rest))
}

/// The label and the text of the first line, and the bytes after that line.
fn first_tba_line(bytes: &[u8]) -> Option<(u16, &[u8], &[u8])> {
    let (label, rest) = bytes.split_first_chunk().filter(|_| !is_tba_end(bytes))?;
    let length = rest.iter().position(|&byte| byte == b'\r')?;
    Some((u16::from_le_bytes(*label), &rest[..length], &rest[length + 1..]))
}

/// Whether `rest` is what follows the last line: a Ctrl-Z and the rest of a record, or padding.
fn is_tba_end(rest: &[u8]) -> bool {
    // Earlier in the file, a Ctrl-Z is the low byte of a label, such as 1050.
    (rest.first() == Some(&END_OF_FILE) && rest.len() <= RECORD)
        || (!rest.is_empty() && rest.iter().all(|&byte| matches!(byte, 0 | END_OF_FILE)))
}

/// Whether a file is a listing in plain text, which may be padded as a `.tba` file is.
fn is_plain_text(bytes: &[u8]) -> bool {
    let length = bytes.iter().rposition(|&byte| !matches!(byte, 0 | END_OF_FILE));
    let (text, padding) = bytes.split_at(length.map_or(0, |last| last + 1));
    if text.is_empty() || !text.iter().all(|byte| matches!(byte, b'\t' | b'\n' | b'\r' | b' '..)) {
        return false;
    }
    // Both bytes of a high label are printable: 9000 is `(#`.
    let lines = || std::iter::successors(first_tba_line(text), |line| first_tba_line(line.2));
    let is_tba = lines().last().is_some_and(|last| last.2.is_empty())
        && lines().all(|(label, body, _)| label <= 32767 && !body.contains(&b'\n'))
        && lines().map(|line| line.0).is_sorted_by(|above, below| above < below);
    let starts_as_text = |line: &[u8]| match line.trim_ascii_start() {
        [] | [b'#', b'!', ..] => true,
        [b'1'..=b'9', second, ..] => second.is_ascii_alphanumeric() || *second == b' ',
        [b'0', second, ..] => second.is_ascii_digit(),
        [first, ..] => first.is_ascii_alphabetic() && padding.is_empty(),
    };
    !is_tba || text.split(|&byte| byte == b'\r').all(starts_as_text)
}

/// Whether a file is in the 68000's hex form: its first `:` has no letter or digit before it, and
/// four hex digits after it.
pub fn is_hex(bytes: &[u8]) -> bool {
    let start = bytes.iter().position(|&byte| byte == b':' || byte.is_ascii_alphanumeric());
    start.is_some_and(|at| bytes[at] == b':' && hex_label(&bytes[at + 1..]).is_some())
}

/// Reads the 68000's hex form. Each line is `:`, the label as four hex digits, and the text. An `@`
/// between lines ends the program, and anything else there is skipped.
///
/// # Errors
///
/// If a line is invalid, or the bytes hold no program.
pub fn read_hex(bytes: &[u8]) -> Result<Saved, SavedError> {
    let (mut text, mut rest) = (String::new(), bytes);
    while let Some(start) = rest.iter().position(|byte| matches!(byte, b':' | b'@')) {
        if rest[start] == b'@' {
            return finished(text, false);
        }
        let (line, offset) = (&rest[start + 1..], bytes.len() - rest.len() + start);
        let ends_line = |byte: &u8| matches!(*byte, b'\r' | b'\n' | END_OF_FILE);
        let (line, after) = line.split_at(line.iter().position(ends_line).unwrap_or(line.len()));
        let label = hex_label(line).filter(|&it| it != u16::MAX);
        text += &listed(label, line.get(4..).unwrap_or_default(), offset)?;
        rest = after;
    }
    finished(text, true)
}

/// Writes a program in the 68000's hex form, as its SAVE does.
pub(crate) fn hex_form(lines: &[(u16, String)]) -> Vec<u8> {
    let text: String =
        lines.iter().map(|(label, text)| format!("\r\n:{label:04X}{text}")).collect();
    (text + "\r\n@\r\n\x1a").into()
}

fn hex_label(line: &[u8]) -> Option<u16> {
    let digit = |value: u16, &byte| Some(value << 4 | char::from(byte).to_digit(16)? as u16);
    line.get(..4)?.iter().try_fold(0, digit)
}

/// A line of a listing. `offset` is the line's position in the file.
fn listed(label: Option<u16>, body: &[u8], offset: usize) -> Result<String, SavedError> {
    let label = label.filter(|&it| it > 0).ok_or(SavedError::BadLabel(offset))?;
    if body.iter().any(|byte| matches!(byte, b'\0' | b'\n')) {
        return Err(SavedError::BadText(offset));
    }
    Ok(format!("{label} {}\n", decoded(body)))
}

fn finished(text: String, is_cut_short: bool) -> Result<Saved, SavedError> {
    match text.is_empty() && is_cut_short {
        true => Err(SavedError::NoProgram),
        false => Ok(Saved { text, is_cut_short }),
    }
}

impl fmt::Display for SavedError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SavedError::BadLabel(at) => {
                write!(f, "it is damaged: the saved line at byte {at} has no valid line number")
            }
            SavedError::BadText(at) => {
                write!(f, "it is damaged: the saved line at byte {at} holds a control character")
            }
            SavedError::PlainText => {
                f.write_str("it is a plain listing, not what Tasty BASIC saves")
            }
            SavedError::NoProgram => f.write_str("it holds no saved program"),
        }
    }
}

impl Error for SavedError {}
