//! The one place where a file's bytes become text, and go back.

use std::io;

use tinybasic_core::tape::TapeError;
use yore::code_pages::CP1252;

use crate::Form;

/// A decoded file. A byte-order mark stays in the text, where the parser passes over it.
#[derive(Debug)]
pub struct Source {
    pub text: String,
    pub encoding: Encoding,
    pub form: Form,
    /// Whether a saved program lacks its closing mark, so that lines may be missing.
    pub is_cut_short: bool,
    /// The programs after the first, if the file is a tape.
    pub later_programs: Vec<Result<String, TapeError>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16LittleEndian,
    Utf16BigEndian,
    Windows1252,
}

impl Source {
    pub(crate) fn new(text: String, encoding: Encoding) -> Source {
        Source { text, encoding, form: Form::Text, is_cut_short: false, later_programs: Vec::new() }
    }

    /// The note for a file that holds more than `text`, or less than was saved.
    pub fn note(&self, name: &str) -> Option<String> {
        self.cut_short_note(name).or_else(|| self.later_programs_note(name))
    }

    pub fn cut_short_note(&self, name: &str) -> Option<String> {
        let note =
            || format!("{name} lacks the mark that ends a saved program, so it may be cut short");
        self.is_cut_short.then(note)
    }

    fn later_programs_note(&self, name: &str) -> Option<String> {
        let count = self.later_programs.len() + 1;
        (count > 1).then(|| format!(
            "{name} holds {count} programs, and this is the first; for another, start `tinybasic --dialect level1 --tape {name}`, type CLOAD until you get to it, and then RUN"
        ))
    }

    pub fn decode(bytes: Vec<u8>) -> io::Result<Source> {
        let invalid = |message: String| io::Error::new(io::ErrorKind::InvalidData, message);
        if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
            return Err(invalid("it is UTF-32; save it as UTF-8".into()));
        }
        let mut source = match utf16_order(&bytes) {
            Some(encoding) => {
                let is_big = encoding == Encoding::Utf16BigEndian;
                let unit = if is_big { u16::from_be_bytes } else { u16::from_le_bytes };
                let (pairs, odd) = bytes.as_chunks();
                let text = String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>());
                let text = text.ok().filter(|_| odd.is_empty()).ok_or_else(|| {
                    invalid("it starts as UTF-16 but is damaged, or is a binary file".into())
                })?;
                Source::new(text, encoding)
            }
            None => match String::from_utf8(bytes) {
                Ok(text) => Source::new(text, Encoding::Utf8),
                Err(error) if error.as_bytes().starts_with("\u{feff}".as_bytes()) => {
                    let valid = String::from_utf8_lossy(
                        &error.as_bytes()[..error.utf8_error().valid_up_to()],
                    );
                    return Err(invalid(format!(
                        "it is marked as UTF-8, but is not at {}",
                        place_after(&valid)
                    )));
                }
                Err(error) => {
                    let text = CP1252.decode(error.as_bytes()).into_owned();
                    Source::new(text, Encoding::Windows1252)
                }
            },
        };
        if source.text.contains('\0') {
            source.text = without_padding(&source.text);
        }
        match source.first_binary_character() {
            None => Ok(source),
            Some((offset, code)) => Err(invalid(format!(
                "it is a binary or tokenised file, not text (code {code:#04x} at {}); save the program as plain text",
                place_after(&source.text[..offset])
            ))),
        }
    }

    fn first_binary_character(&self) -> Option<(usize, u32)> {
        // Microsoft's BASICs start a tokenised or protected file with one of these bytes.
        let token_mark = self.text.chars().next().filter(|it| matches!(it, '\u{fe}' | '\u{ff}'));
        let marked =
            token_mark.filter(|_| self.encoding == Encoding::Windows1252).map(|it| (0, it.into()));
        marked.or_else(|| self.text.find('\0').map(|offset| (offset, 0)))
    }
}

impl Encoding {
    /// Encodes `text`. Formatting adds only ASCII, so a formatted file loses nothing.
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Encoding::Utf8 => text.into(),
            Encoding::Utf16LittleEndian => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16BigEndian => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Windows1252 => CP1252.encode_lossy(text, b'?').into_owned(),
        }
    }
}

/// Drops the NULs that pad a capture or a paper tape: those at the start of a line, and those at
/// the end of the text. A file that has nothing else is left as it is.
fn without_padding(text: &str) -> String {
    let lines = text.split_inclusive(['\r', '\n']).map(|line| line.trim_start_matches('\0'));
    let mut clean: String = lines.collect();
    let unpadded = clean.trim_end_matches(['\0', '\u{1a}', '\r', '\n']);
    // NULs after a bare label stand where a statement was lost.
    let last_line = unpadded.rsplit(['\r', '\n']).next().unwrap_or_default();
    if last_line.contains(|it: char| !it.is_ascii_digit() && !it.is_whitespace()) {
        let end = clean.split_off(unpadded.len());
        clean += &end.replace('\0', "");
    }
    if clean.is_empty() { text.into() } else { clean }
}

/// Detects UTF-16 by its byte-order mark, or else by the zero high bytes of mostly ASCII text.
fn utf16_order(bytes: &[u8]) -> Option<Encoding> {
    let is_mostly_ascii = |high: usize| {
        let ascii =
            bytes.chunks_exact(2).filter(|unit| unit[high] == 0 && unit[1 - high] != 0).count();
        bytes.len().is_multiple_of(2) && ascii * 4 > bytes.len()
    };
    match bytes {
        [0xff, 0xfe, ..] => Some(Encoding::Utf16LittleEndian),
        [0xfe, 0xff, ..] => Some(Encoding::Utf16BigEndian),
        [_, 0, ..] if is_mostly_ascii(1) => Some(Encoding::Utf16LittleEndian),
        [0, _, ..] if is_mostly_ascii(0) => Some(Encoding::Utf16BigEndian),
        _ => None,
    }
}

fn place_after(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let column = text.rsplit(['\r', '\n']).next().map_or(0, |line| line.chars().count());
    format!("line {}, column {}", text.matches(['\r', '\n']).count() + 1, column + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_of_an_old_file_is_written_back_as_it_was() {
        let bytes: Vec<u8> = (1..=255).collect();
        let Source { text, encoding, .. } = Source::decode(bytes.clone()).unwrap();
        assert!(text.contains("\x7f€\u{81}‚"));
        assert_eq!(encoding.encode(&text), bytes);
    }
}
