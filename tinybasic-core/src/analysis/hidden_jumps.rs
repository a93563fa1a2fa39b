//! Finds the jumps in text that did not parse, such as `GTO 40`.

use crate::{
    base::syntax_error::SyntaxErrorKind,
    lowered::{Action, Line, Listing},
    spec::builtin::Trailing,
    syntax::{TextRange, lexer, text_range},
};

/// Keywords that always take a line number, in any BASIC.
const JUMPS: &[&str] = &["GOTO", "GOSUB", "G.", "GO.", "GOT.", "GOS.", "GOSU.", "LIST", "LST"];

/// Keywords that take a line number if a number follows, as in `THEN 40`.
const BRANCHES: &[&str] = &["THEN", "ELSE", "RUN", "RESTORE", "RESUME"];

/// Keywords after which a number is a value, and not a label.
const TAKE_VALUES: &[&str] = &["PRINT", "PR", "P.", "PR.", "IF", "STEP", "AND", "OR", "DATA"];

/// The unparsed part of a line, if that may contain a line number. Less evidence is needed where
/// the line `may_run`, since the line is then not prose.
pub(super) fn hidden_reference(line: &Line, listing: &Listing, may_run: bool) -> Option<TextRange> {
    let range = unread_part(line)?;
    let code = bare_code(&line.text[range]);
    let may_jump = || JUMPS.iter().any(|it| code.contains(it)) || has_stray_label(line, listing);
    (has_whole_jump(&code) || (may_run && may_jump())).then_some(range)
}

/// The indices of the lines that a faulty line is probably meant to jump to: line 40, for `GTO 40`
/// or `IF A THEN GOSUB 40`.
pub(super) fn meant_targets(line: &Line, listing: &Listing) -> Vec<usize> {
    let Some(range) = line.error.and_then(|_| unread_part(line)) else { return Vec::new() };
    let code = bare_code(&line.text[range]);
    let lacks_statement =
        line.error.is_some_and(|it| it.kind == SyntaxErrorKind::ExpectedStatement);
    let is_digit = |it: char| it.is_ascii_digit();
    let starts =
        code.match_indices(is_digit).map(|it| it.0).filter(|&it| !code[..it].ends_with(is_digit));
    let is_label = |&at: &usize| {
        let before = &code[..at];
        // However GOTO or GOSUB is misspelt or shortened, its G is among the last few letters.
        let word = before.bytes().rev().take_while(|&it| it.is_ascii_alphabetic() || it == b'.');
        word.take("GOSUBB".len()).any(|it| it == b'G')
            || BRANCHES.iter().any(|it| before.ends_with(it))
            || (at == 0 && lacks_statement)
    };
    let label = |at: usize| code[at..at + digits(&code[at..])].parse().ok();
    starts.filter(is_label).filter_map(label).filter_map(|it| listing.find_exactly(it)).collect()
}

/// The text after the last jump that was parsed, if the line is faulty or ends in ignored text.
fn unread_part(line: &Line) -> Option<TextRange> {
    let first_fault = line.steps.iter().position(|it| it.error().is_some());
    let (last, before) =
        line.steps[..first_fault.map_or(line.steps.len(), |it| it + 1)].split_last()?;
    let start = match last.action {
        Action::Fault(..) => {
            let mut jumps = before.iter().filter(|it| it.action.names_lines());
            let label_end = line.text.len() - line.body().len();
            jumps.next_back().map_or(label_end, |it| it.span.0.end().into())
        }
        Action::Return => last.span.0.start().into(),
        // Level I ignores the text after `THEN 100`.
        Action::Jump(..) => last.span.0.end().into(),
        Action::Builtin(ref call) if call.builtin.rest == Trailing::Ignored => {
            last.span.0.start().into()
        }
        _ => return None,
    };
    let end = line.written_range().end().into();
    Some(text_range((start + lexer::blanks(&line.text[start..])).min(end), end))
}

/// `text` in capitals, without blanks or the contents of strings. An unclosed string is kept, since
/// it may have swallowed code.
fn bare_code(text: &str) -> String {
    let parts: Vec<_> = text.split('"').collect();
    let is_code = |index: usize| index.is_multiple_of(2) || parts.len().is_multiple_of(2);
    let code = parts.iter().enumerate().map(|(index, part)| if is_code(index) { part } else { "" });
    code.collect::<Vec<_>>().join("\"").replace(lexer::is_blank, "").to_ascii_uppercase()
}

/// Whether a jump is there with its target, as in `GOTO 40` but not in `GO TO THE STORE`.
fn has_whole_jump(code: &str) -> bool {
    let ends_target = |rest: &str| {
        rest.is_empty()
            || rest.starts_with(|it| ":;$,\\'+-*/()".contains(it))
            || ["ELSE", "REM"].iter().any(|it| rest.starts_with(it))
    };
    let is_number = |rest: &str| digits(rest) > 0 && ends_target(&rest[digits(rest)..]);
    let is_computed = |rest: &str| {
        let letters = lexer::word(rest);
        rest[letters..].starts_with('(') || (letters == 1 && ends_target(&rest[1..]))
    };
    let after = |words: &'static [&str]| {
        words.iter().flat_map(|word| code.match_indices(word).map(|it| &code[it.0 + it.1.len()..]))
    };
    after(JUMPS).chain(after(BRANCHES)).any(is_number) || after(&["GOTO", "GOSUB"]).any(is_computed)
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// Whether a faulty line has one of the program's labels where a statement should be, or after
/// an unknown word, as in `GTO 40`.
fn has_stray_label(line: &Line, listing: &Listing) -> bool {
    let Some(error) = line.error else { return false };
    let is_letter = |it: char| it.is_ascii_alphabetic();
    let start = line.text[..error.range.start().into()].trim_end_matches(is_letter).len();
    let code = bare_code(&line.text[start..]);
    let has_loop = code.contains("FOR");
    let mut numbers = code.match_indices(|it: char| it.is_ascii_digit());
    numbers.any(|(at, _)| {
        let before = &code[..at];
        let last_letters = before.trim_end_matches('.').bytes().rev();
        let follows_word = last_letters.take_while(u8::is_ascii_alphabetic).count()
            >= if before.ends_with('.') { 1 } else { 2 };
        let is_value = TAKE_VALUES.iter().any(|it| before.ends_with(it))
            || (before.ends_with("TO") && has_loop);
        let is_stray = (follows_word && !is_value)
            || (at == 0 && error.kind == SyntaxErrorKind::ExpectedStatement);
        let label = || code[at..at + digits(&code[at..])].parse::<u16>().ok();
        is_stray && label().is_some_and(|it| listing.find(it as i32).is_some())
    })
}
