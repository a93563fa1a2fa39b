//! Reads and writes the `Content-Length` framed JSON of LSP and DAP. A damaged message does not
//! affect later messages.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

/// Room for the largest program with every character escaped, and then some.
const LARGEST_MESSAGE: usize = 64 << 20;
const LENGTH_HEADER: &str = "content-length:";

/// The next message, or why it cannot be read. `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Value, String>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let line = header_line(input)?;
        if line.trim().is_empty() && has_header {
            break;
        }
        has_header |= !line.trim().is_empty();
        // After a damaged message, the rest of its body comes before this header.
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse::<usize>().ok();
        }
    }
    let Some(length) = length.filter(|&it| it <= LARGEST_MESSAGE) else {
        return Some(Err(format!("a message needs a Content-Length of at most {LARGEST_MESSAGE}")));
    };
    let mut body = Vec::new();
    input.take(length as u64).read_to_end(&mut body).ok().filter(|&read| read == length)?;
    // Decode lossily: dropping an edit would leave the document out of step with the editor.
    let text = String::from_utf8_lossy(&body);
    let parsed = serde_json::from_str(&text)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)));
    Some(parsed.map_err(|error| format!("the message is not JSON: {error}")))
}

/// Sends a message.
pub fn write(output: &mut impl Write, message: &impl serde::Serialize) -> io::Result<()> {
    let body = serde_json::to_string(message)?;
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}

/// Reads a header line in lower case, keeping only the end of a very long line.
fn header_line(input: &mut impl BufRead) -> Option<String> {
    const KEPT: usize = 256;
    let mut line = Vec::new();
    while !line.ends_with(b"\n") {
        line.drain(..line.len().saturating_sub(KEPT));
        input.take(4096).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
    }
    Some(String::from_utf8_lossy(&line).to_ascii_lowercase())
}

/// Replaces escaped lone surrogates, which JavaScript editors can send but JSON parsers refuse.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(escape) = rest.find('\\') {
        mended += &rest[..escape];
        rest = &rest[escape..];
        let (length, is_lone) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, false),
            (Some(0xd800..0xe000), _) => (6, true),
            _ => (if rest.starts_with("\\\\") { 2 } else { 1 }, false),
        };
        mended += if is_lone { "\\ufffd" } else { &rest[..length] };
        rest = &rest[length..];
    }
    mended + rest
}
