//! Recognises, by its first bytes, a file that an earlier `-O` wrote and that may be replaced.

use std::path::Path;

/// The start of an executable for Linux, Windows, macOS, WebAssembly, sim65 and the Commodore 64.
const EXECUTABLE_MARKS: [&[u8]; 7] =
    [b"\x7fELF", b"MZ", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe", b"\0asm", b"sim65", b"\x01\x08"];

/// A string that every compiled program has.
const OUR_TEXT: &[u8] = b"cannot write the output";

/// Whether each line is as `-O lst` writes it: a label in five columns, a blank and a keyword.
pub(super) fn is_listing(head: &[u8]) -> bool {
    let is_listed = |line: &[u8]| {
        let Some((label, statement)) = line.split_at_checked(5) else { return false };
        let keywords = ["LET ", "IF ", "GOTO ", "GOSUB ", "RETURN", "END", "PRINT ", "INPUT "];
        let starts_with = |keyword: &&str| statement[1..].starts_with(keyword.as_bytes());
        label.trim_ascii_start().iter().all(u8::is_ascii_digit)
            && statement.starts_with(b" ")
            && keywords.iter().any(starts_with)
    };
    let mut lines = head.split_inclusive(|&byte| byte == b'\n');
    // `head` may stop in the middle of a later line.
    lines.next().is_some_and(is_listed) && lines.filter(|it| it.ends_with(b"\n")).all(is_listed)
}

pub(super) fn is_c(head: &[u8]) -> bool {
    head.starts_with(b"/* Compiled by tinybasic ")
}

/// Whether `target` is a binary file that was built from our C. The file has our text in it, or is
/// no older than the C in `source`, or is an executable with that C beside it.
pub(super) fn is_executable(head: &[u8], target: &Path, source: &Path) -> bool {
    let modified = |path: &Path| path.metadata().and_then(|it| it.modified()).ok();
    let follows_source = modified(source).is_some_and(|time| modified(target) >= Some(time));
    let is_beside_source =
        source.exists() && EXECUTABLE_MARKS.iter().any(|it| head.starts_with(it));
    let has_our_text = head.windows(OUR_TEXT.len()).any(|it| it == OUR_TEXT);
    head.contains(&0) && (has_our_text || follows_source || is_beside_source)
}
